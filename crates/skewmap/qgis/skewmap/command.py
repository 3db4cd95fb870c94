"""Runs the skewmap command, and passes on its messages and progress."""

from __future__ import annotations

import contextlib
import os
import queue
import re
import shutil
import subprocess
import tempfile
import threading
from collections.abc import Iterable
from pathlib import Path

from processing.core.ProcessingConfig import ProcessingConfig
from qgis.core import QgsProcessingException, QgsProcessingFeedback

PATH_SETTING = "SKEWMAP_COMMAND"
PROGRESS = re.compile(r"progress: (\d+)% (.*)")


def find() -> str:
    """A desktop launcher's PATH often lacks Cargo's folder, so that is searched too."""
    folders = os.pathsep.join([os.environ.get("PATH", ""), str(Path.home() / ".cargo" / "bin")])
    found = shutil.which(ProcessingConfig.getSetting(PATH_SETTING) or "skewmap", path=folders)
    if found is None:
        raise QgsProcessingException(
            "The skewmap command was not found. Install it, or give its path under "
            "Settings > Options > Processing > Providers > skewmap."
        )
    return found


def run(arguments: list[str], feedback: QgsProcessingFeedback) -> str | None:
    """The command's standard output, or None if it was cancelled. No shell is involved."""
    with (
        tempfile.TemporaryFile() as output,
        subprocess.Popen(
            [find(), *arguments],
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=subprocess.PIPE,
            encoding="utf-8",
            errors="replace",
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        ) as process,
    ):
        lines: queue.Queue[str] = queue.Queue()
        reader = threading.Thread(target=read_into, args=(lines, process.stderr or []))
        reader.start()
        failure: list[str] = []
        while reader.is_alive() or not lines.empty():
            if feedback.isCanceled():
                process.terminate()
                reader.join()
                return None
            with contextlib.suppress(queue.Empty):
                pass_on(lines.get(timeout=0.05), failure, feedback)
        if process.wait() != 0:
            raise QgsProcessingException(
                "\n".join(failure) or f"skewmap ended with status {process.returncode}"
            )
        output.seek(0)
        return output.read().decode("utf-8")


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
