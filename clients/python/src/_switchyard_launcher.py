"""The command ``switchyard``. It lies outside the package, so that it starts
without importing NumPy."""

import os
import signal
import sys


def main() -> int:
    program = os.path.join(os.path.dirname(__file__), "switchyard_graphs",
                           "bin", "switchyard")
    if os.name != "nt":
        os.execv(program, ["switchyard", *sys.argv[1:]])
    import subprocess
    signal.signal(signal.SIGINT, lambda *_: None)  # the program handles it
    return subprocess.call([program + ".exe", *sys.argv[1:]])
