"""Runs the skewmap program, for the QGIS plugin and the Python package alike."""

from __future__ import annotations

import contextlib
import os
import queue
import subprocess  # nosec B404
import sys
import tempfile
import threading
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path

# Windows ends a program with this status when a library that it needs is missing.
LIBRARY_NOT_FOUND = 0xC0000135
NO_RUNTIME = (
    "skewmap needs the Microsoft Visual C++ Redistributable, which this computer lacks. "
    "Install it from https://aka.ms/vs/17/release/vc_redist.x64.exe, and try again."
)


@dataclass
class Ended:
    """How a run went. `error` is empty unless it failed."""

    status: int
    output: str
    error: str


def run(
    command: list[str],
    on_line: Callable[[str], None] = lambda _: None,
    is_cancelled: Callable[[], bool] = lambda: False,
    variables: Mapping[str, str] = {},
) -> Ended:
    """Passes on each message that comes before an error. Raises OSError if it cannot start."""
    with tempfile.TemporaryDirectory() as scratch, tempfile.TemporaryFile() as output:
        stop_file = Path(scratch, "stop")
        # The arguments go as a list, and no shell reads them.
        with subprocess.Popen(  # nosec B603
            command,
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=subprocess.PIPE,
            encoding="utf-8",
            errors="replace",
            env={**environment(), **variables, "SKEWMAP_STOP_FILE": str(stop_file)},
            # Keeps a console window from flashing up on Windows.
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        ) as process:
            lines: queue.Queue[str | None] = queue.Queue()
            reader = threading.Thread(target=read_into, args=(lines, process.stderr or []))
            reader.start()
            has_ended = False
            try:
                error, has_ended = follow(lines, on_line, is_cancelled)
            finally:
                if not has_ended:
                    stop(process, stop_file)
                reader.join()
        output.seek(0)
        printed = output.read().decode("utf-8-sig", errors="replace")
    return Ended(process.returncode, printed, error_text(process.returncode, error))


def environment() -> dict[str, str]:
    """Without QGIS's settings for Python, which would break the launcher that pip installs."""
    variables = dict(os.environ)
    for name in ("PYTHONHOME", "PYTHONPATH"):
        variables.pop(name, None)
    if os.name == "nt":
        # Python and QGIS may have Microsoft's runtime where Windows does not.
        variables["PATH"] = os.pathsep.join([variables.get("PATH", ""), sys.base_prefix])
    return variables


def read_into(lines: queue.Queue[str | None], stream: Iterable[str]) -> None:
    """None marks the end."""
    for line in stream:
        lines.put(line.rstrip())
    lines.put(None)


def follow(
    lines: queue.Queue[str | None], on_line: Callable[[str], None], is_cancelled: Callable[[], bool]
) -> tuple[list[str], bool]:
    """Returns the lines of any error, which runs to the end, and whether that end was reached."""
    error: list[str] = []
    while not is_cancelled():
        with contextlib.suppress(queue.Empty):
            line = lines.get(timeout=0.05)
            if line is None:
                return error, True
            if error or line.startswith("error: "):
                error.append(line)
            else:
                on_line(line)
    return error, False


def stop(process: subprocess.Popen[str], stop_file: Path) -> None:
    """The file lets the program remove its draft, which on Windows no signal does."""
    stop_file.touch()
    try:
        process.wait(timeout=10)
    except subprocess.TimeoutExpired:
        process.kill()


def error_text(status: int, lines: list[str]) -> str:
    if status == 0:
        return ""
    if status == LIBRARY_NOT_FOUND:
        return NO_RUNTIME
    return "\n".join(lines) or f"skewmap ended with status {status}"
