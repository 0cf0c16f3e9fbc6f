"""Run one notebook through papermill: python -m tools.run FOLDER NOTEBOOK [PARAMS [NAME…]].

The executed copy and the files that it writes go to FOLDER/NOTEBOOK/. Each NAME is a
further parameter, whose value make has put in the environment.
"""

import os
import sys
from pathlib import Path
from typing import Any

from nbclient.exceptions import DeadKernelError
from papermill import PapermillExecutionError

from . import record
from .execute import execute
from .folders import locked, publish, scratch_beside, written_earlier
from .heartbeat import heartbeat, say
from .parameters import declared, overrides
from .settings import ignore_personal_settings
from .watch import clean_up_when_stopped

NOTEBOOKS = Path("notebooks")
# The copy's name until it succeeds, so that make sees a failure.
UNFINISHED_NAME = "unfinished.ipynb"


def main(parent: str, name: str, text: str | None = None, *variables: str) -> None:
    names = sorted(path.stem for path in NOTEBOOKS.glob("*.ipynb"))
    name = name.removeprefix("notebooks/").removesuffix(".ipynb")
    if name not in names:
        sys.exit(f"There is no notebook {name!r}. NOTEBOOK is one of: {', '.join(names)}.")
    source, folder = NOTEBOOKS / f"{name}.ipynb", Path(parent, name)
    try:
        values = overrides(text or "", source, {v: os.environ[v] for v in variables})
    except ValueError as error:
        sys.exit(str(error))

    ignore_personal_settings()
    # `make run` may not wait: it would replace the other's results before they are read.
    by_make_run = text is not None
    with locked(folder, wait=not by_make_run):
        refuse_to_replace_an_input(values, folder)
        say(f"Running {source} ...")
        written = run(source, values, folder, printing=by_make_run)
    if by_make_run:
        say("\n".join(f"Wrote {path}" for path in written))


def refuse_to_replace_an_input(values: dict[str, Any], folder: Path) -> None:
    for old in written_earlier(folder):
        for value in values.values():
            path = os.path.expanduser(str(value))
            if os.path.exists(path) and old.samefile(path):
                sys.exit(f"This run would replace {value}. Copy it out of {folder} first.")


def run(
    source: Path, values: dict[str, Any], folder: Path, *, printing: bool
) -> list[Path]:
    """Return the files that it wrote. Unless it succeeds, the last run's stay."""
    with scratch_beside(folder) as scratch:
        began = scratch.stat().st_mtime
        about = record.begin(source, values)
        copy = scratch / UNFINISHED_NAME
        if "output_dir" in declared(source):
            values = values | {"output_dir": str(scratch)}
        try:
            with heartbeat(f"running {source.stem}"):
                execute(source, copy, values, printing=printing)
        except (PapermillExecutionError, DeadKernelError) as error:
            publish(scratch, folder, only=UNFINISHED_NAME)
            message = (
                f"{source.stem} failed. {cause(error)}\nSee {folder / UNFINISHED_NAME}."
            )
            if len(written_earlier(folder)) > 1:
                message += " The other results there are those of an earlier run."
            sys.exit(message)
        executed = copy.read_text("utf-8").replace(str(scratch), str(folder))
        copy = copy.rename(scratch / source.name)
        copy.write_text(executed, "utf-8")
        # Date it by its start, so that make sees whatever was edited while it ran.
        os.utime(copy, (began, began))
        record.write(about, scratch)
        return publish(scratch, folder)


def cause(error: Exception) -> str:
    if isinstance(error, PapermillExecutionError):
        return f"{error.ename}: {error.evalue}"
    return "Its kernel died. It may have been killed, or have run out of memory."


if __name__ == "__main__":
    clean_up_when_stopped()
    main(*sys.argv[1:])
