"""A stopped run ends in a line or two, loses nothing, and leaves nothing running."""

import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from .. import project
from ..project import long, make, write_notebook

RESULTS = ("figure1", "figure2", "table1", "table2")
HALF_DONE = """
import os, time
from pathlib import Path
Path(output_dir, "table1.csv").write_text("half")
Path(f"kernel-{os.getpid()}").touch()
time.sleep(100)
"""


@pytest.fixture
def folder(tmp_path):
    return project.copy(tmp_path)


def figures(folder):
    return {path.name: path.read_bytes() for path in folder.glob("figures/*")}


def own_lines(text):
    """Without the news of progress, and without the last word, which is make's."""
    skip = ("Running ", "  still running", "make: ***")
    return [line for line in text.splitlines() if not line.startswith(skip)]


def is_running(pid):
    command = ["ps", "-o", "stat=", "-p", str(pid)]
    state = subprocess.run(command, capture_output=True, text=True).stdout.strip()
    return state != "" and not state.startswith("Z")


@pytest.mark.parametrize(
    ("goal", "send", "number"),
    [
        ("figures", os.killpg, signal.SIGINT),  # Ctrl-C
        long("figures", os.kill, signal.SIGTERM),
        long("figures", os.kill, signal.SIGKILL),
        long("figures", os.killpg, signal.SIGHUP),
        long("refresh NOTEBOOK=table1", os.killpg, signal.SIGINT),
        long("run NOTEBOOK=table1", os.killpg, signal.SIGINT),
        long("run NOTEBOOK=table1", os.kill, signal.SIGTERM),
    ],
)
def test_a_signal_ends_every_job_and_one_line_says_so(folder, goal, send, number):
    for name in RESULTS:
        write_notebook(folder / f"notebooks/{name}.ipynb", HALF_DONE)
    before, jobs = figures(folder), 2 if goal == "figures" else 1
    with project.start_make(folder, *goal.split(), "JOBS=2") as process:
        while len(kernels := list(folder.glob("kernel-*"))) < jobs:
            assert process.poll() is None, process.stdout.read()
            time.sleep(0.1)
        send(process.pid, number)
        (line,) = own_lines(process.communicate()[0])
    assert process.returncode != 0
    assert "Stopped" in line and "earlier run" in line
    assert not any(is_running(path.name.removeprefix("kernel-")) for path in kernels)
    assert figures(folder) == before
    assert list(folder.glob("build/*/**/table1.*")) == []
    assert make(folder, "-n", "figures").stdout.count("tools.run") == 4


@pytest.mark.parametrize(
    ("code", "cause", "most_lines"),
    [
        long("import os; os.kill(os.getpid(), 9)", "kernel died", 3),
        long("import os; raise OSError(os.strerror(28))", "disk is full", 1),
    ],
)
def test_a_dead_kernel_or_a_full_disk_is_named(folder, code, cause, most_lines):
    write_notebook(folder / "notebooks/table2.ipynb", code)
    before = figures(folder)
    result = make(folder, "figures", "JOBS=1")
    said = own_lines(result.stdout)
    assert result.returncode != 0 and len(said) <= most_lines
    assert cause in said[0] and "earlier run" in said[-1]
    assert figures(folder) == before
    assert not (folder / "build/notebooks/table2/table2.ipynb").exists()


def test_the_line_names_the_results_that_are_new(tmp_path):
    (tmp_path / "old").touch()
    script = f"touch '{tmp_path}/new'; echo 'No space left on device' >&2; exit 1"
    command = [sys.executable, "-m", "tools.watch", tmp_path, "sh", "-c", script]
    result = subprocess.run(command, cwd=project.ROOT, capture_output=True, text=True)
    assert result.returncode == 1 and "disk is full" in result.stderr
    assert f"{tmp_path}/new" in result.stderr and f"{tmp_path}/old" not in result.stderr


@pytest.mark.slow
def test_refresh_takes_one_notebook_and_sees_an_edit_that_was_made_meanwhile(folder):
    edit_once = """
from pathlib import Path
Path(output_dir, "figure1.png").write_text("png")
Path(output_dir, "figure1.pdf").write_text("pdf")
print(edited := Path("edited").exists())
if not edited:
    Path("edited").touch()
    Path("bo/scheme.py").touch()
"""
    write_notebook(path := folder / "notebooks/figure1.ipynb", edit_once)
    others = {p: p.read_bytes() for p in folder.glob("notebooks/*") if p != path}

    def refresh():
        result = make(folder, "refresh", "NOTEBOOK=figure1")
        assert result.returncode == 0, result.stdout
        return result.stdout, project.cells(path, "code")[1].outputs[0].text

    said, printed = refresh()
    assert printed == "False\n" and "stale" in said and "Up to date" not in said
    said, printed = refresh()
    assert printed == "True\n" and said.endswith("Up to date in notebooks/: figure1.\n")
    assert refresh()[0] == "Up to date in notebooks/: figure1.\n"
    assert others == {p: p.read_bytes() for p in others}
    assert Path(folder, "figures/figure1.pdf").read_text() == "pdf"
    assert "no notebook 'figure3'" in make(folder, "refresh", "NOTEBOOK=figure3").stdout
