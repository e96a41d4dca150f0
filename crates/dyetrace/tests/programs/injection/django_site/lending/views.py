import os

from django.db import connection
from django.db.models.expressions import RawSQL
from django.http import FileResponse, HttpResponse, HttpResponseRedirect, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.template import Context, Template
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.html import escape, format_html
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.safestring import mark_safe
from django.views import View

from .models import Loan


def shelf(request, shelf, row):
    HttpResponse(f"<p>Row {row} for {request.user}</p>")
    return HttpResponse(f"<p>{shelf}</p>")  # expect: xss


def not_a_view(request, heading):
    return HttpResponse(f"<h1>{heading}</h1>")


def search(request):
    tool = request.GET.get("tool")
    Loan.objects.raw(f"SELECT * FROM loan WHERE tool = '{tool}'")  # expect: sql-injection
    Loan.objects.raw("SELECT * FROM loan WHERE tool = %s", [tool])
    Loan.objects.all().extra(where=["tool = '%s'" % tool])  # expect: sql-injection
    Loan.objects.extra(where=["tool = %s"], params=[tool])
    Loan.objects.annotate(size=RawSQL("SELECT " + tool, []))  # expect: sql-injection
    Loan.objects.filter(tool=tool)
    with connection.cursor() as cursor:
        cursor.execute("DELETE FROM loan WHERE tool = '" + tool + "'")  # expect: sql-injection
        cursor.execute("DELETE FROM loan WHERE tool = %s", [tool])


def pages(request):
    note = request.POST["note"]
    mark_safe(f"<b>{note}</b>")  # expect: xss
    format_html("<b>" + note + "</b>")  # expect: xss
    Template(note).render(Context())  # expect: code-injection
    HttpResponse(request.META["HTTP_USER_AGENT"])  # expect: xss
    HttpResponse(request.META["REMOTE_ADDR"])
    HttpResponse(format_html("<b>{}</b>", note))
    HttpResponse(escape(note))
    HttpResponse(note, content_type="text/plain")
    HttpResponse(render_to_string("note.html", {"note": note}))
    HttpResponse(get_object_or_404(Loan, tool=note).tool)
    JsonResponse({"note": note})
    return render(request, "note.html", {"note": note})


def leave(request):
    target = request.GET["next"]
    HttpResponseRedirect(target)  # expect: open-redirect
    redirect(request.headers.get("Referer"))  # expect: open-redirect
    redirect("shelf", shelf=target)
    redirect(reverse("shelf", args=[target]))
    redirect(request.path)
    if not url_has_allowed_host_and_scheme(target, allowed_hosts={request.get_host()}):
        target = "/"
    return redirect(target)


def manual(request):
    name = request.GET["name"]
    reply = FileResponse(open(os.path.join("manuals", name), "rb"))  # expect: path-traversal
    reply["Content-Disposition"] = f"attachment; filename={name}"  # expect: header-injection
    reply["Cache-Control"] = "no-store"
    request.session["manual"] = name  # expect: trust-boundary
    request.session["member"] = request.user.pk
    return reply


class Tool(View):
    def get(self, request, name):
        return HttpResponse(name)  # expect: xss

    def title(self):
        mark_safe(self.kwargs["name"])  # expect: xss
        return mark_safe(self.request.GET["title"])  # expect: xss


def back(request):
    target = request.GET.get("next")
    if target and not url_has_allowed_host_and_scheme(url=target, allowed_hosts=None):
        target = "/"
    return redirect(target)
