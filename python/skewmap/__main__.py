"""The `skewmap` command that pip installs, and `python -m skewmap`."""

import os
import signal
import subprocess
import sys

from ._program import PROGRAM
from ._runner import LIBRARY_NOT_FOUND, NO_RUNTIME, environment


def main() -> None:
    command = [str(PROGRAM), *sys.argv[1:]]
    if os.name != "nt":
        os.execv(PROGRAM, command)
    # Windows cannot replace a process. Ctrl-C reaches the program too, which tidies up and ends.
    signal.signal(signal.SIGINT, lambda *_: None)
    status = subprocess.call(command, env=environment())
    sys.exit(f"error: {NO_RUNTIME}" if status == LIBRARY_NOT_FOUND else status)


if __name__ == "__main__":
    main()
