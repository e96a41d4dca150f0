import enum
import html
import os
from typing import Annotated, Literal
from uuid import UUID

import httpx
from fastapi import APIRouter, Depends, FastAPI, Header, Query, Request, Response, UploadFile
from fastapi.responses import FileResponse, HTMLResponse, JSONResponse, RedirectResponse
from pydantic import BaseModel
from sqlalchemy import text
from sqlalchemy.orm import Session

from .wiring import current_schema, open_session

app = FastAPI()
router = APIRouter()
Schema = Annotated[str, Depends(current_schema)]


class Order(str, enum.Enum):
    ASCENDING = "ASC"
    DESCENDING = "DESC"


class Harvest(BaseModel):
    crop: str
    crates: int


@router.get("/plots/{plot}")
def plot(plot: str, row: int, key: UUID, order: Order, schema: Schema, db: Session = Depends(open_session)):
    db.execute(text(f"SELECT * FROM plots WHERE name = '{plot}'"))  # expect: sql-injection
    db.execute(text(f"SELECT * FROM {schema}.plots WHERE row = {row} AND key = '{key}' ORDER BY 1 {order.value}"))
    db.execute(text("SELECT * FROM plots WHERE name = :plot"), {"plot": plot})
    return f"<p>{plot}</p>"


@router.get("/sorted")
def by_column(column: Literal["crop", "crates"], db: Session = Depends(open_session)):
    db.execute(text(f"SELECT * FROM plots ORDER BY {column}"))


@router.post("/harvests")
async def harvest(harvest: Harvest, agent: Annotated[str, Header()], note: str = Query("")):
    os.system(f"tally {harvest.crop}")  # expect: command-injection
    os.system(f"tally {harvest.crates}")
    os.system(f"tally {agent}")  # expect: command-injection
    os.system(f"tally {note}")  # expect: command-injection
    return harvest


@app.get("/page", response_class=HTMLResponse)
def page(title: str, is_escaped: bool):
    if is_escaped:
        return f"<h1>{html.escape(title)}</h1>"
    return f"<h1>{title}</h1>"  # expect: xss


@app.get("/replies")
async def replies(request: Request, reply: Response):
    given = request.query_params["given"]
    HTMLResponse(content=f"<p>{given}</p>")  # expect: xss
    Response(given, media_type="text/html")  # expect: xss
    Response(given, media_type="text/plain")
    JSONResponse({"given": given})
    RedirectResponse(url=given)  # expect: open-redirect
    RedirectResponse(f"/plots/{given}")
    FileResponse(f"maps/{given}")  # expect: path-traversal
    FileResponse("maps/" + os.path.basename(given))
    reply.headers["X-Given"] = given  # expect: header-injection
    JSONResponse({}, headers={"X-Given": given})  # expect: header-injection
    request.session["given"] = given  # expect: trust-boundary
    async with httpx.AsyncClient() as client:
        await client.get((await request.json())["feed"])  # expect: ssrf


@app.post("/maps")
async def upload(drawing: UploadFile):
    open(f"maps/{drawing.filename}", "wb")  # expect: path-traversal
