"""Run a command, and if it is stopped, say why and what is left, in a line or two.

    python -m tools.watch FOLDER[,FOLDER] COMMAND...

The folders are where the command puts its results. Its error messages are held back until
it ends, since every job that is stopped would print a traceback of its own. This runs
before anything is installed, so it uses only the standard library.
"""

from __future__ import annotations  # an old Python must get as far as make's message

import errno
import os
import re
import signal
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

STOPS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)
DISK_FULL = [os.strerror(number) for number in (errno.ENOSPC, errno.EDQUOT)]
JOB_FAILED = re.compile(r"^\S*make\[\d+\]: \*\*\* (\[|Waiting|Deleting).*\n", re.M)


def clean_up_when_stopped() -> None:
    """Treat `kill` like Ctrl-C, and let no second signal interrupt the cleaning up."""

    def stop(*_: object) -> None:
        for number in STOPS:
            signal.signal(number, signal.SIG_IGN)
        raise KeyboardInterrupt

    for number in STOPS:
        if signal.getsignal(number) != signal.SIG_IGN:  # as it is under nohup
            signal.signal(number, stop)


def dates(folders: list[str]) -> dict[str, int]:
    paths = (path for folder in folders for path in Path(folder).glob("[!.]*"))
    return {str(path): path.lstat().st_mtime_ns for path in paths}


def what_is_left(folders: list[str], before: dict[str, int]) -> str:
    where = " and ".join(f"{folder}/" for folder in folders)
    new = sorted(path for path, date in dates(folders).items() if date != before.get(path))
    if new:
        return (
            f"This run changed {', '.join(new)}. All else in {where} is an earlier run's."
        )
    return f"Nothing in {where} has changed, so any results there are an earlier run's."


def messages_of(job: subprocess.Popen[bytes]) -> str:
    """Wait until the job, and all that it started, have ended."""
    make = os.getppid()
    while os.getppid() == make:
        with suppress(subprocess.TimeoutExpired):
            return job.communicate(timeout=1)[1].decode(errors="replace")
    raise KeyboardInterrupt  # make was killed, and had no time to tell us


def main(folders: list[str], command: list[str]) -> None:
    before = dates(folders)
    clean_up_when_stopped()
    # make shares out its jobs through open files.
    job = subprocess.Popen(command, stderr=subprocess.PIPE, close_fds=False)
    try:
        messages = messages_of(job)
    except KeyboardInterrupt:
        job.terminate()
        job.communicate()
        sys.exit(f"Stopped. {what_is_left(folders, before)}")
    if job.returncode and any(words in messages for words in DISK_FULL):
        sys.exit(f"Stopped, because the disk is full. {what_is_left(folders, before)}")
    sys.stderr.write(JOB_FAILED.sub("", messages))
    if JOB_FAILED.search(messages):
        sys.exit(what_is_left(folders, before))
    sys.exit(job.returncode)


if __name__ == "__main__":
    main(sys.argv[1].split(","), sys.argv[2:])
