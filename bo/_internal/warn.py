"""Warnings that point at the reader's own line, by whichever route they were reached."""

import sys
import traceback
import warnings


def warn(message: str, category: type[Warning] = UserWarning) -> None:
    level = 1
    for frame, _ in traceback.walk_stack(sys._getframe()):
        package = frame.f_globals.get("__name__", "").partition(".")[0]
        if package not in ("bo", "functools"):  # functools dispatches `sampling.placed`
            break
        level += 1
    warnings.warn(message, category, stacklevel=level)
