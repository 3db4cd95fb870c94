"""Turns inputs and keywords into a command line."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from typing import TypeGuard

from ._copies import Copies
from ._files import needs_file

FOR_GAUGES = {"low-threshold", "perception", "flow-interval", "historic-period", "extend"}
# These take one value at a time, since a value may hold a comma. Other lists are joined by commas.
REPEATED = {"dem", "overlay", "boundary-where", "regions-where", "covariate-raster", "area"}
REPEATED |= FOR_GAUGES


def command_line(
    command: str, inputs: Iterable[object], options: Mapping[str, object], copies: Copies
) -> list[str]:
    arguments = [command]
    for keyword, value in options.items():
        name = keyword.rstrip("_").replace("_", "-")
        arguments += [f"--{name}={text}" for text in texts_of(name, value, copies)]
    files: list[object] = []
    for given in inputs:
        files += list(given) if is_list(given) else [given]
    paths = [text_of(f"input-{place}", file, copies) for place, file in enumerate(files, 1)]
    return [*arguments, "--", *paths] if paths else arguments


def texts_of(name: str, value: object, copies: Copies) -> list[str]:
    """One for each time that the flag is given."""
    if value is None:
        return []
    if isinstance(value, Mapping) and name == "variogram":
        return [variogram_text(value)]
    if isinstance(value, Mapping):
        return entries_of(name, value, copies)
    if not is_list(value):
        return [text_of(name, value, copies)]
    items = list(value)
    texts = [text_of(f"{name}-{place}", item, copies) for place, item in enumerate(items, 1)]
    if name in REPEATED or all(is_list(item) for item in items):
        return texts
    return [",".join(texts)]


def entries_of(name: str, table: Mapping[object, object], copies: Copies) -> list[str]:
    """As `key=value`. A table within the table gives `key.inner=value`."""
    entries = []
    for place, (key, each) in enumerate(table.items(), 1):
        if isinstance(each, Mapping):
            entries += [f"{key}.{entry}" for entry in entries_of(name, each, copies)]
        elif name in FOR_GAUGES and is_list(each):
            entries += [f"{key}={item}" for item in each]
        elif each is not None:
            entries.append(f"{key}={text_of(f'{name}-{place}', each, copies)}")
    return entries


def variogram_text(parts: Mapping[str, object]) -> str:
    given = {key: each for key, each in parts.items() if each is not None}
    shape = [str(given.pop("shape"))] if "shape" in given else []
    return ",".join([*shape, *(f"{key}={each}" for key, each in given.items())])


def text_of(name: str, value: object, copies: Copies) -> str:
    if needs_file(value):
        return str(copies.add(name, value))
    if is_list(value):
        return ",".join(text_of(name, item, copies) for item in value)
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    text = str(value)
    # NumPy's truth values are no `bool`, but are spelled alike.
    return text.lower() if text in ("True", "False") and not isinstance(value, str) else text


def is_list(value: object) -> TypeGuard[Iterable[object]]:
    is_single = isinstance(value, str | bytes | os.PathLike) or needs_file(value)
    return isinstance(value, Iterable) and not is_single
