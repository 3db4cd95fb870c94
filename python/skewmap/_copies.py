"""Keeps the tables, shapes and arrays that were given as inputs, so that a map's settings.toml can
make it again."""

from __future__ import annotations

import contextlib
from pathlib import Path

from ._files import write

PREFIX = "inputs-from-python-"


class Copies:
    """A folder of its own within `parent`. An earlier map keeps its own until it is replaced."""

    def __init__(self, parent: Path) -> None:
        self.earlier = list(parent.glob(f"{PREFIX}*"))
        number = 1
        while parent / f"{PREFIX}{number}" in self.earlier:
            number += 1
        self.folder = parent / f"{PREFIX}{number}"

    def add(self, name: str, value: object) -> Path:
        self.folder.mkdir(parents=True, exist_ok=True)
        return write(value, self.folder / f"table-{name}")

    def discard(self) -> None:
        remove(self.folder)

    def discard_earlier(self) -> None:
        settings = self.folder.with_name("settings.toml").read_text(encoding="utf-8")
        for folder in self.earlier:
            if f"{folder.name}/" not in settings:
                remove(folder)


def remove(folder: Path) -> None:
    """Only what was put there by `add`."""
    with contextlib.suppress(OSError):
        for copy in folder.glob("table-*"):
            copy.unlink()
        folder.rmdir()
