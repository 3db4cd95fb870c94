"""Runs the program that the wheel holds."""

import os
import subprocess
import tempfile
from pathlib import Path

from ._messages import Messages, SkewmapError

PROGRAM = Path(__file__).with_name("bin") / ("skewmap.exe" if os.name == "nt" else "skewmap")


def run(arguments: list[str], messages: Messages) -> str:
    """Returns its standard output. No shell is involved."""
    with tempfile.TemporaryDirectory() as scratch, tempfile.TemporaryFile() as output:
        stop_file = Path(scratch, "stop")
        try:
            process = subprocess.Popen(
                [PROGRAM, *arguments],
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=subprocess.PIPE,
                encoding="utf-8",
                errors="replace",
                env=os.environ | {"SKEWMAP_STOP_FILE": str(stop_file)},
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            )
        except OSError as error:
            raise SkewmapError(f"{PROGRAM} cannot be run ({error})") from error
        with process:
            try:
                for line in process.stderr or []:
                    messages.add(line.rstrip())
            except BaseException:
                # After Ctrl-C the program removes its draft, and leaves the earlier map whole.
                stop_file.touch()
                process.communicate()
                raise
        if process.returncode != 0:
            raise messages.failure(process.returncode)
        output.seek(0)
        return output.read().decode("utf-8-sig")
