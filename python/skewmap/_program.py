"""Runs the program that the wheel holds."""

import os
from pathlib import Path

from . import _runner
from ._messages import Messages, SkewmapError, failure

PROGRAM = Path(__file__).with_name("bin") / ("skewmap.exe" if os.name == "nt" else "skewmap")


def run(arguments: list[str], messages: Messages) -> str:
    """Returns its standard output. After Ctrl-C it leaves an earlier map whole."""
    try:
        ended = _runner.run([str(PROGRAM), *arguments], messages.add)
    except OSError as error:
        raise SkewmapError(f"{PROGRAM} cannot be run ({error})") from error
    if ended.status != 0:
        raise failure(ended.status, ended.error)
    return ended.output
