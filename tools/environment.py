"""Set up the virtual environment that make uses.

    python -m tools.environment VENV EXTRA [--switch]       install an extra there
    VENV/bin/python -m tools.environment --check [PYTHON]   print "ok" if it works here

With --switch, or with PYTHON, the reader has named a Python, and the environment must have
that version. An environment is never repaired. It holds only relative paths, and so
survives a move as it is. If it does not work, it is put aside and a new one is built.

This runs before anything is installed, so it uses only the standard library.
"""

import os
import shutil
import subprocess
import sys
import sysconfig
import venv
from contextlib import suppress
from pathlib import Path

from .folders import checksum, locked, place_to_keep, write_anew
from .heartbeat import say
from .install import LOCK, MARK, install
from .settings import ROOT
from .watch import clean_up_when_stopped

LINK = "bo.pth"  # in site-packages, it names the folder from which `bo` is imported


def output(*command: str | Path) -> bytes:
    """What the command prints, or nothing if it does not start."""
    try:
        return subprocess.run(command, capture_output=True).stdout.strip()
    except OSError:
        return b""


def version(python: str | Path) -> bytes:
    return output(python, "-c", "import sys; print(sys.version_info[:2], sys.abiflags)")


def leads_here(link: Path) -> bool:
    """As Python reads the path: ".." takes one name off, even that of a symbolic link."""
    path = link.parent / os.fsdecode(link.read_bytes().strip())
    return os.path.abspath(path) == str(ROOT)


def works(named: str | None = None) -> bool:
    """Asked of the environment's own Python. It raises an error if there is no link."""
    same_version = not named or version(named) == version(sys.executable)
    return same_version and leads_here(Path(sysconfig.get_path("purelib"), LINK))


def find_link(folder: Path) -> Path | None:
    return next(folder.glob(f"lib/*/site-packages/{LINK}"), None)


def is_inside(folder: Path) -> bool:
    return folder.resolve().is_relative_to(ROOT)


def is_anothers(folder: Path) -> bool:
    """Whether it lies outside this folder, and serves another copy of the project."""
    link = find_link(folder)
    return link is not None and not (is_inside(folder) or leads_here(link.resolve()))


def is_usable(folder: Path, switch: bool) -> bool:
    """Whether its Python starts, is the right one, and imports no other folder's `bo`."""
    python = folder / "bin/python"
    if find_link(folder) and not output(python, "-m", "tools.environment", "--check"):
        return False
    return version(python) == version(sys.executable) if switch else bool(version(python))


def put_aside(folder: Path) -> None:
    """A reader may have put packages or files in it. Of a link, only the link moves."""
    why = f"{folder} was set up for another folder or another Python"
    if not folder.is_symlink() and (is_anothers(folder) or not (folder / MARK).exists()):
        sys.exit(
            f"{why}. make did not create it here, and so leaves it alone.\n"
            "Move it away, or name another folder, as in VENV=.venv2."
        )
    kept = place_to_keep(folder.name)
    shutil.move(folder, kept)
    say(f"{why}, so it is made again. The old one is now {kept}.")


def mark_if_from_release_0_3(folder: Path) -> None:
    """Until then make left only an empty stamp, in an environment made without pip."""
    with suppress(FileNotFoundError):
        stamp = (folder / "installed-figures").read_text()
        if not stamp and b"--without-pip" in (folder / "pyvenv.cfg").read_bytes():
            (folder / MARK).touch()


def make_link_relative(folder: Path) -> None:
    """An earlier release's keeps its absolute link, so that a move is noticed."""
    link = find_link(folder)
    mark = folder / MARK
    is_earlier = mark.exists() and not mark.read_text()
    if link and is_inside(folder) and not is_earlier:
        write_anew(link, os.fsencode(os.path.relpath(ROOT, link.parent)))


def set_up(folder: Path, extra: str, switch: bool) -> None:
    """A stamp holds a checksum of what was asked for, since a copy gets new dates."""
    asked = checksum(Path("pyproject.toml"), Path(LOCK)).encode()
    stamp = folder / f"installed-{extra}"

    with locked(Path("build", folder.name), wait=True):
        is_current = find_link(folder) and stamp.exists() and stamp.read_bytes() == asked
        if is_anothers(folder):  # it may be used, but never changed
            if is_current and is_usable(folder, switch):
                return
            put_aside(folder)
        mark_if_from_release_0_3(folder)
        is_there = any(folder.iterdir()) if folder.exists() else folder.is_symlink()
        if is_there and not is_usable(folder, switch):
            put_aside(folder)
        if not (folder / "bin").exists():
            venv.create(folder.resolve(), symlinks=True)
            (folder / MARK).write_text("It can be moved.\n")
        if not (is_current and stamp.exists()):
            if not install(folder, extra):
                sys.exit(f"The packages for {extra} could not be installed.")
            make_link_relative(folder)
        write_anew(stamp, asked)


if __name__ == "__main__":
    _, first, *rest = sys.argv
    if first == "--check":
        print("ok" if works(*rest) else "")
    else:
        clean_up_when_stopped()
        try:
            set_up(Path(first), rest[0], "--switch" in rest)
        except KeyboardInterrupt:
            sys.exit("The set-up was stopped. The next make goes on with it.")
        except OSError as error:
            sys.exit(f"The set-up failed: {error}")
