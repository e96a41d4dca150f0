import ast
import asyncio
import importlib
import os
import shlex
import subprocess

import jinja2
import paramiko
from flask import request
from mako.template import Template


def run(command, shell=False):
    return subprocess.run(command, shell=shell)  # expect: command-injection


async def commands():
    clip = request.args["clip"]
    os.system("ffprobe " + clip)  # expect: command-injection
    os.popen(f"ffprobe {clip}")  # expect: command-injection
    subprocess.check_output(f"ffprobe {clip}", shell=True)  # expect: command-injection
    subprocess.Popen([clip, "--version"])  # expect: command-injection
    subprocess.run(["/bin/sh", "-c", "ffprobe " + clip])  # expect: command-injection
    await asyncio.create_subprocess_shell("ffprobe " + clip)  # expect: command-injection
    paramiko.SSHClient().exec_command("ffprobe " + clip)  # expect: command-injection
    run("ffprobe " + clip, shell=True)

    subprocess.run(["ffprobe", clip])
    subprocess.run(args=["ffprobe", "-i", clip], shell=False)
    subprocess.run(["sh", "-c", 'ffprobe "$0"', clip])
    subprocess.run("ffprobe -", shell=True, input=clip)
    os.system("ffprobe " + shlex.quote(clip))
    await asyncio.create_subprocess_exec("ffprobe", clip)


def code():
    formula = request.form["formula"]
    eval(formula)  # expect: code-injection
    exec(compile(formula, "<form>", "exec"))  # expect: code-injection
    importlib.import_module(formula)  # expect: code-injection
    jinja2.Template(formula).render()  # expect: code-injection
    jinja2.Environment().from_string(formula)  # expect: code-injection
    Template(formula)  # expect: code-injection
    eval(shlex.quote(formula))  # expect: code-injection

    ast.literal_eval(formula)
    eval("a + 1", {"a": formula})
    jinja2.Template("{{ formula }}").render(formula=formula)
