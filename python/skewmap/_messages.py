"""skewmap's errors, warnings and notes, as Python's own."""

import inspect
import logging
import warnings
from dataclasses import dataclass, field

LOG = logging.getLogger("skewmap")
WRONG_USAGE = 2


class SkewmapError(Exception):
    """A command failed. The message names the file, the line, the value and the remedy."""


class UsageError(SkewmapError, ValueError):
    """An option is unknown, or its value is wrong."""


class NotFittedError(ValueError, AttributeError):
    """An estimator was read before its `fit`. It has the bases of scikit-learn's own."""


class SkewmapWarning(UserWarning):
    """Something to check before the result is used."""


@dataclass
class Messages:
    """What a command has said on its standard error, before any error."""

    warnings: list[str] = field(default_factory=list)

    def add(self, line: str) -> None:
        if line.startswith("warning: "):
            self.warnings.append(line.removeprefix("warning: "))
        elif line.startswith("progress: "):
            LOG.debug(line)
        else:
            LOG.info(line.removeprefix("note: "))

    def warn(self) -> None:
        for warning in self.warnings:
            warn(warning)


def warn(text: str) -> None:
    warnings.warn(text, SkewmapWarning, stacklevel=depth_of_caller())


def failure(status: int, error: str) -> SkewmapError:
    # What follows these is advice on typing at a prompt.
    text = error.removeprefix("error: ")
    for advice in ("\n  tip: to pass", "\nUsage:", "\nFor more information"):
        text = text.partition(advice)[0]
    kind = UsageError if status == WRONG_USAGE else SkewmapError
    return kind(text.strip())


def depth_of_caller() -> int:
    """So that a warning points at the user's line."""
    depth, frame = 0, inspect.currentframe()
    while frame and frame.f_globals.get("__package__") == __package__:
        depth, frame = depth + 1, frame.f_back
    return depth
