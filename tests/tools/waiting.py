"""Two jobs that want the same folder."""

import threading
from contextlib import contextmanager
from unittest.mock import patch

from tools import folders


@contextmanager
def while_another_waits(folder, job, *arguments):
    """Hold the folder's lock, start the job, and enter once it says that it waits."""
    waiting = threading.Event()
    thread = threading.Thread(target=job, args=arguments)
    with folders.locked(folder, wait=True), patch.object(folders, "say") as say:
        say.side_effect = lambda text: waiting.set()
        thread.start()
        while not waiting.wait(0.01):
            assert thread.is_alive(), "The job did not wait."
        yield
    thread.join()
