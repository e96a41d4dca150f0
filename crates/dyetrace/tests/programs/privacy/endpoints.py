from fastapi import Depends, FastAPI
from flask import Flask, jsonify
from flask_login import login_required

from rolls import find, verify_token

site = Flask(__name__)
api = FastAPI()


@site.route("/members/<int:number>")
def show(number):
    return jsonify(to=find(number).email)  # expect: unauthenticated-exposure


@site.route("/private/<int:number>")
@login_required
def show_privately(number):
    return jsonify(to=find(number).email)


@api.get("/members/{number}")
def read(number: int):
    return {"to": find(number).email}  # expect: unauthenticated-exposure


@api.get("/private/{number}", dependencies=[Depends(verify_token)])
def read_privately(number: int):
    return {"to": find(number).email}


@api.get("/mine")
def read_own(member=Depends(verify_token)):
    return {"to": member.email}


@api.post("/subscribe")
def subscribe(email: str):
    return {"to": email}
