"""The `skewmap` command that pip installs, and `python -m skewmap`."""

import os
import signal
import subprocess
import sys

from ._program import PROGRAM


def main() -> None:
    command = [str(PROGRAM), *sys.argv[1:]]
    if os.name != "nt":
        os.execv(PROGRAM, command)
    # Windows cannot replace a process. Ctrl-C reaches the program too, which tidies up and ends.
    signal.signal(signal.SIGINT, lambda *_: None)
    sys.exit(subprocess.call(command))


if __name__ == "__main__":
    main()
