"""Install the project and some extras from the lock: python -m tools.install VENV EXTRAS.

uv is several times quicker than pip, but reads none of pip's settings. So it is given
them, and pip does the work if a setting has no counterpart or if uv fails. This runs
before anything is installed, and so uses only the standard library.
"""

import ast
import os
import subprocess
import sys
from pathlib import Path
from typing import Any

from .heartbeat import heartbeat, say

LOCK = "requirements.lock"
MARK = "made-by-make"  # up to release 0.4 this file was empty, and the paths absolute
FOR_UV = {
    "index-url": "UV_DEFAULT_INDEX",
    "extra-index-url": "UV_INDEX",
    "find-links": "UV_FIND_LINKS",
    "trusted-host": "UV_INSECURE_HOST",
    "cert": "SSL_CERT_FILE",
    "client-cert": "SSL_CLIENT_CERT",
    "proxy": "ALL_PROXY",
    "timeout": "UV_HTTP_TIMEOUT",
    "default-timeout": "UV_HTTP_TIMEOUT",
    "constraint": "UV_CONSTRAINT",
    "no-cache-dir": "UV_NO_CACHE",
}
# uv can do without these. What a config-file holds is listed beside its name.
IGNORED_SETTINGS = {
    "break-system-packages", "cache-dir", "config-file", "disable-pip-version-check",
    "progress-bar", "quiet", "require-virtualenv", "retries", "root-user-action", "verbose",
}  # fmt: skip


def uv_settings(listing: str) -> dict[str, str] | None:
    """uv's environment for the output of `pip config list`, or None if pip must do it."""
    lines = [line.partition("=") for line in listing.splitlines()]
    settings = {
        key.removeprefix(section): str(ast.literal_eval(value))
        for section in ("global.", "install.", ":env:.")  # each overrides the last
        for key, _, value in lines
        if key.startswith(section)
    }
    if set(settings) - set(FOR_UV) - IGNORED_SETTINGS:
        return None
    environment = {
        "UV_INDEX_STRATEGY": "unsafe-best-match"
    }  # pip's way with several indexes
    for key in settings.keys() & FOR_UV:
        environment[FOR_UV[key]] = settings[key]
        if key not in ("cert", "client-cert"):  # a list, perhaps over several lines
            separator = "," if key == "find-links" else " "
            environment[FOR_UV[key]] = separator.join(settings[key].split())
    return environment


def install_with_uv(python: Path, arguments: list[str]) -> str | None:
    """Why it failed, if it did. Without pip in the environment, this Python's is used."""
    uv = python.with_name("uv")
    pip: list[Any] = [python, "-m", "pip"]
    if not python.with_name("pip").exists():
        pip = [sys.executable, "-m", "pip", "--python", python]
    listing = subprocess.run([*pip[:3], "config", "list"], capture_output=True, text=True)
    if listing.returncode:
        return listing.stderr
    if (settings := uv_settings(listing.stdout)) is None:
        return "One of pip's settings has no counterpart in uv."
    fetch = [*pip, "install", "--no-compile", "--only-binary", "uv", "-c", LOCK, "uv"]
    if not uv.exists():
        if error := failure(fetch):
            return error
        folder = python.parents[1]
        if (folder / MARK).exists():  # give its scripts and `activate` relative paths
            failure([uv, "venv", "--relocatable", "--allow-existing", "-p", python, folder])
    constraints = [
        f"--constraint={file}" for file in settings.pop("UV_CONSTRAINT", "").split()
    ]
    command = [uv, "pip", "install", "--python", python, *constraints, *arguments]
    return failure([*command, "pip>=23"], os.environ | settings)


def failure(command: list[Any], environment: dict[str, str] | None = None) -> str | None:
    """Run the command, and return what it said if it failed."""
    result = subprocess.run(command, env=environment, capture_output=True, text=True)
    if not result.returncode:
        return None
    return result.stderr.strip() or f"It exited with {result.returncode}."


def install(folder: str | Path, extras: str, resolution: str | None = None) -> bool:
    """Whether it worked. With a `resolution`, such as highest, uv ignores the lock."""
    python = Path(folder, "bin", "python")
    versions = ["--resolution", resolution] if resolution else ["--constraint", LOCK]
    arguments = ["--quiet", *versions, "--editable", f".[{extras}]"]
    say(f"Installing the packages for {extras} into {folder} ...")
    with heartbeat("installing"):
        if (error := install_with_uv(python, arguments)) is None:
            return True
        say(error)
        if resolution:
            return False
        say("uv could not do it, so pip will. That takes longer.")
        subprocess.run([python, "-m", "ensurepip", "--default-pip"])  # unless it has pip
        if failure([python, "-m", "pip", "--version"]):
            sys.exit(
                "This Python has no pip. On Debian, Ubuntu and WSL, install python3-venv."
            )
        pip = [str(python), "-m", "pip", "install", "--disable-pip-version-check"]
        return subprocess.call([*pip, "--no-compile", *arguments]) == 0


if __name__ == "__main__":
    sys.exit(not install(*sys.argv[1:]))
