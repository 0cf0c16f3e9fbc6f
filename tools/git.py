"""Ask git, where there is one."""

import subprocess


def git(*arguments: str) -> bytes | None:
    """What git prints, or None if it cannot answer. A downloaded archive has no git."""
    command = ["git", "--no-optional-locks", *arguments]
    try:
        return subprocess.check_output(command, stderr=subprocess.DEVNULL)
    except (OSError, subprocess.CalledProcessError):
        return None
