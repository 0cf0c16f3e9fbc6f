"""A progress bar, shown only where somebody can watch it."""

import multiprocessing
import sys
import threading
from typing import Any

from tqdm import tqdm

DELAY_SECONDS = 2  # seconds before a bar appears unasked


class Bar(tqdm):  # type: ignore[misc]
    monitor_interval = 0  # no thread: a browser has none


def watched() -> bool:
    """Whether output goes to a terminal or a live notebook, and not from a worker."""
    if multiprocessing.parent_process() or threading.current_thread().name != "MainThread":
        return False
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    if hasattr(shell, "kernel"):  # papermill, nbval and nbconvert allow no input
        request = getattr(shell, "parent_header", None) or {}
        return bool(request.get("content", {}).get("allow_stdin", True))
    return bool(sys.stderr and sys.stderr.isatty())


def progress_bar(t0: float, T: float, progress: bool | None) -> Any:
    """A bar for a run from t0 to T, to be updated with the time that has passed."""
    shown = watched() if progress is None else progress
    return Bar(
        total=T - t0,
        delay=0 if progress else DELAY_SECONDS,
        leave=False,
        file=sys.stdout if "ipykernel" in sys.modules else None,  # stderr leaves a pink box
        bar_format="{l_bar}{bar}| t = "
        + (f"{t0:g} + " if t0 else "")
        + "{n:.4g} [{elapsed}<{remaining}]",
        # Unless told, leave tqdm to honour TQDM_DISABLE.
        **({} if shown and progress is None else {"disable": not shown}),
    )
