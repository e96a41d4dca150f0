import os
import shutil
from pathlib import Path

from flask import request

ROOT = Path("/srv/scores")


def unchecked():
    name = request.args["name"]
    open(os.path.join("/srv/scores", name))  # expect: path-traversal
    os.remove(f"/srv/scores/{name}")  # expect: path-traversal
    shutil.copy("/srv/blank", name)  # expect: path-traversal
    (ROOT / name).read_text()  # expect: path-traversal
    (ROOT / "parts" / name).open()  # expect: path-traversal
    Path("/srv/scores", name).unlink()  # expect: path-traversal
    open(os.path.normpath(name))  # expect: path-traversal

    open(os.path.join("/srv/scores", os.path.basename(name)))
    (ROOT / Path(name).name).read_text()
    (ROOT / "latest").write_text(name)


def without_dots():
    name = request.args["name"]
    if ".." in name:
        return
    open("/srv/scores/" + name)


def by_prefix():
    path = os.path.realpath(os.path.join("/srv/scores", request.args["name"]))
    if path.startswith("/srv/scores/"):
        open(path)


def by_prefix_alone():
    path = os.path.join("/srv/scores", request.args["name"])
    if path.startswith("/srv/scores/"):
        open(path)  # expect: path-traversal


def by_relation():
    path = (ROOT / request.args["name"]).resolve()
    if not path.is_relative_to(ROOT):
        raise PermissionError
    path.read_bytes()


def by_parents():
    path = (ROOT / request.args["name"]).resolve()
    if ROOT in path.parents:
        path.read_bytes()


def by_common_path():
    path = os.path.abspath(request.args["name"])
    if os.path.commonpath([path, "/srv/scores"]) == "/srv/scores":
        open(path)
