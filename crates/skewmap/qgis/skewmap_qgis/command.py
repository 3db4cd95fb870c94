"""Runs the skewmap command, and passes on its messages and progress."""

from __future__ import annotations

import re

from processing.core.ProcessingConfig import ProcessingConfig
from qgis.core import QgsProcessingException, QgsProcessingFeedback

from . import program, runner

PATH_SETTING = "SKEWMAP_COMMAND"
PROGRESS = re.compile(r"progress: (\d+)% (.*)")


def run(arguments: list[str], feedback: QgsProcessingFeedback) -> str | None:
    """The command's standard output, or None if it was cancelled."""
    try:
        command = program.find(ProcessingConfig.getSetting(PATH_SETTING) or "")
    except program.UnusableError as error:
        raise QgsProcessingException(str(error)) from error
    ended = runner.run(
        [command, *arguments],
        lambda line: pass_on(line, feedback),
        feedback.isCanceled,
        {"SKEWMAP_PLUGIN_VERSION": program.plugin_version()},
    )
    if ended.status == 0:
        return ended.output
    if feedback.isCanceled():
        return None
    raise QgsProcessingException(ended.error)


def pass_on(line: str, feedback: QgsProcessingFeedback) -> None:
    if progress := PROGRESS.fullmatch(line):
        feedback.setProgress(int(progress[1]))
        feedback.setProgressText(progress[2])
    elif line.startswith("warning:"):
        feedback.pushWarning(line)
    else:
        feedback.pushInfo(line)
