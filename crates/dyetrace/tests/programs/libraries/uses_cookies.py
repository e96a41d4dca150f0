import json

from django.http import HttpResponse
from fastapi import Response
from flask import make_response


def with_flask(user):
    response = make_response("welcome")
    response.set_cookie("who", user.email, httponly=True)  # expect: unsanitized-storage
    response.set_cookie("email", "remembered")
    response.set_cookie("id", str(user.id))
    return response


def with_django(user):
    response = HttpResponse()
    response.set_signed_cookie("profile", json.dumps({"number": user.phone}), salt="profile")  # expect: unsanitized-storage
    response.delete_cookie("email")
    return response


def with_fastapi(user, response: Response):
    response.set_cookie(key="who", value=user.ssn, secure=True)  # expect: unsanitized-storage
    response.set_cookie(key="greeting", value=user.first_name)
