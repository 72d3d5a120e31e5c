"""The planner, which pip installs as the command `newsvendor`."""

import os
import signal
import sys

from . import _core


def main() -> int:
    # Python catches or ignores these two, but the planner expects them as a shell leaves them.
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    return _core.run_program([b"newsvendor", *map(os.fsencode, sys.argv[1:])])


if __name__ == "__main__":
    sys.exit(main())
