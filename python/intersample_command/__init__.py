"""The command ``intersample`` that pip installs. It hands over to the launcher, which the wheel holds in this folder with the jars."""

import os
import sys


def main() -> None:
    folder = os.path.join(os.path.dirname(os.path.abspath(__file__)), "bin")
    if os.name != "nt":
        os.execv("/bin/sh", ["sh", os.path.join(folder, "intersample"), *sys.argv[1:]])
    import signal
    import subprocess

    # Ctrl-C reaches Java too, which ends in its own time.
    signal.signal(signal.SIGINT, lambda *_: None)
    # Quotes keep cmd from acting on an & in a word. Before a closing quote, Java reads two backslashes as one.
    words = [word + "\\" * (len(word) - len(word.rstrip("\\"))) for word in [os.path.join(folder, "intersample.cmd"), *sys.argv[1:]]]
    sys.exit(subprocess.call(" ".join('"' + word.replace('"', '""') + '"' for word in words), shell=True))
