import html
import os
import sqlite3
from urllib.parse import quote, urlparse

from flask import (
    Blueprint, Flask, Response, abort, jsonify, make_response, redirect, render_template,
    render_template_string, request, send_file, send_from_directory, session, url_for,
)
from flask.views import MethodView
from markupsafe import Markup, escape
from werkzeug.utils import secure_filename

app = Flask(__name__)
birds = Blueprint("birds", __name__)
db = sqlite3.connect("birds.db")
PARTNERS = {"ringing.example", "atlas.example"}


@app.route("/hello/<name>")
def hello(name):
    return f"<h1>Hello {name}</h1>"  # expect: xss


@birds.get("/birds/<int:ring>/<colour>")
def by_ring(ring, colour):
    db.execute(f"SELECT * FROM birds WHERE ring = {ring}")
    db.execute(f"SELECT * FROM birds WHERE colour = '{colour}'")  # expect: sql-injection
    return f"<p>{ring}</p>"


@app.route("/pages")
def pages():
    term = request.args.get("term", "")
    match request.args["kind"]:
        case "status":
            return "<p>No " + term + "</p>", 404  # expect: xss
        case "made":
            return make_response(term)  # expect: xss
        case "typed":
            return Response(term, mimetype="text/html")  # expect: xss
        case "marked":
            return render_template("page.html", term=Markup(term))  # expect: xss
        case "source":
            return render_template_string("<p>" + term + "</p>")  # expect: code-injection
        case "escaped":
            return f"<p>{escape(term)} {html.escape(term)}</p>"
        case "template":
            return render_template("page.html", term=term)
        case "inline":
            return render_template_string("<p>{{ term }}</p>", term=term)
        case "json":
            return jsonify(term=term)
        case "dict":
            return {"term": term}, 200
        case "echo":
            return request.get_json()
        case "plain":
            return term, 200, {"Content-Type": "text/plain"}
    return Response(term, mimetype="text/plain")


@app.errorhandler(404)
def missing(error):
    return f"<p>Nothing at {request.path}</p>", 404  # expect: xss


@app.post("/escaped")
def escaping_is_per_rule():
    name = html.escape(request.form["name"])
    db.execute(f"SELECT * FROM birds WHERE name = '{name}'")  # expect: sql-injection
    return f"<p>{name}</p>"


@app.route("/leave")
def leave():
    target = request.args["next"]
    redirect(target)  # expect: open-redirect
    redirect("/" + target)  # expect: open-redirect
    redirect("https://birds.example" + target)  # expect: open-redirect
    redirect("/birds/" + target)
    redirect(f"https://birds.example/?from={target}")
    redirect(url_for("hello", name=target))
    redirect(request.url)
    if not urlparse(target).netloc:
        return redirect(target)
    if urlparse(target).netloc not in PARTNERS:
        abort(400)
    return redirect(target)


@app.route("/headers")
def headers():
    label = request.cookies.get("label")
    reply = make_response("done")
    reply.headers["X-Label"] = label  # expect: header-injection
    reply.headers.add("X-Label", label)  # expect: header-injection
    reply.headers["Location"] = label  # expect: open-redirect
    reply.headers["X-Label"] = quote(label)
    reply.set_cookie("label", label)
    return reply


@app.post("/remember")
def remember():
    session["role"] = request.form["role"]  # expect: trust-boundary
    session.update(request.json)  # expect: trust-boundary
    session["row"] = request.form.get("row", type=int)
    session["page"] = int(request.form["page"])
    theme = request.form["theme"]
    if theme in ("light", "dark"):
        session["theme"] = theme
    return ""


@app.route("/files", methods=["GET", "POST"])
def files():
    name = request.values["name"]
    send_file(os.path.join("/srv/calls", name))  # expect: path-traversal
    send_from_directory("/srv/calls", name)
    recording = request.files["recording"]
    recording.save(os.path.join("/srv/calls", recording.filename))  # expect: path-traversal
    recording.save(os.path.join("/srv/calls", secure_filename(recording.filename)))
    for each in request.files.getlist("more"):
        each.save("/srv/calls/" + each.filename)  # expect: path-traversal
    return ""


class Sighting(MethodView):
    def get(self, place):
        return "<p>" + place + "</p>"  # expect: xss

    def describe(self, place):
        return "<p>" + place + "</p>"


def added_later(place):
    return "<p>" + place + "</p>"  # expect: xss


app.add_url_rule("/places/<place>", view_func=added_later)


def is_local(target):
    return not urlparse(target).netloc


@app.route("/back")
def back():
    target = request.args["next"]
    return redirect(target if is_local(target) else "/")
