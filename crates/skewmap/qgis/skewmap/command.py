"""Runs the skewmap command, and passes on its messages and progress."""

from __future__ import annotations

import contextlib
import queue
import re
import subprocess
import tempfile
import threading
from collections.abc import Iterable
from pathlib import Path

from processing.core.ProcessingConfig import ProcessingConfig
from qgis.core import QgsProcessingException, QgsProcessingFeedback

from . import program

PATH_SETTING = "SKEWMAP_COMMAND"
PROGRESS = re.compile(r"progress: (\d+)% (.*)")


def run(arguments: list[str], feedback: QgsProcessingFeedback) -> str | None:
    """The command's standard output, or None if it was cancelled."""
    try:
        command = program.find(ProcessingConfig.getSetting(PATH_SETTING) or "")
    except program.UnusableError as error:
        raise QgsProcessingException(str(error)) from error
    with tempfile.TemporaryDirectory() as scratch, tempfile.TemporaryFile() as output:
        stop_file = Path(scratch, "stop")
        with program.start([command, *arguments], output, stop_file) as process:
            failure = follow(process, stop_file, feedback)
        if process.returncode == 0:
            output.seek(0)
            return output.read().decode("utf-8-sig")
    if feedback.isCanceled():
        return None
    raise QgsProcessingException(
        "\n".join(failure) or f"skewmap ended with status {process.returncode}"
    )


def follow(
    process: subprocess.Popen[str], stop_file: Path, feedback: QgsProcessingFeedback
) -> list[str]:
    """Waits for the command to end, and returns the lines of any error."""
    lines: queue.Queue[str] = queue.Queue()
    reader = threading.Thread(target=read_into, args=(lines, process.stderr or []))
    reader.start()
    failure: list[str] = []
    while reader.is_alive() or not lines.empty():
        if feedback.isCanceled():
            program.stop(process, stop_file)
        with contextlib.suppress(queue.Empty):
            pass_on(lines.get(timeout=0.05), failure, feedback)
    return failure


def read_into(lines: queue.Queue[str], stream: Iterable[str]) -> None:
    for line in stream:
        lines.put(line.rstrip())


def pass_on(line: str, failure: list[str], feedback: QgsProcessingFeedback) -> None:
    """An error runs from its first line to the end of the messages."""
    if progress := PROGRESS.fullmatch(line):
        feedback.setProgress(int(progress[1]))
        feedback.setProgressText(progress[2])
    elif failure or line.startswith("error:"):
        failure.append(line)
    elif line.startswith("warning:"):
        feedback.pushWarning(line)
    else:
        feedback.pushInfo(line)
