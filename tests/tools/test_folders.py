"""A run shares no folder, and loses no file of the reader's."""

import signal
from contextlib import suppress
from pathlib import Path
from unittest.mock import Mock

import pytest

from tools import folders, run, stopping

from ..project import write_notebook
from .waiting import while_another_waits


def publish(folder, **files):
    with folders.scratch_beside(folder) as scratch:
        for name, text in files.items():
            (scratch / name).write_text(text)
        folders.publish(scratch, folder)


def texts(folder):
    return {path.name: path.read_text() for path in Path(folder).iterdir()}


def test_a_run_replaces_only_what_the_last_one_wrote(results, capfd):
    publish(results, same="1", outdated="2", edited="3", edited_and_needed="4")
    for name in ("mine", "mine_and_needed", "edited", "edited_and_needed"):
        (results / name).write_text(f"my {name}")
    publish(results, same="5", mine_and_needed="6", edited_and_needed="7")
    assert texts(results) == {
        "same": "5",
        "mine_and_needed": "6",
        "edited_and_needed": "7",
        "mine": "my mine",
        "edited": "my edited",
    }
    assert "build/kept/explore-1" in capfd.readouterr().out
    (results / "same").write_text("my same")
    publish(results, same="8")
    assert sorted(texts("build/kept/explore-1").values()) == [
        "my edited_and_needed",
        "my mine_and_needed",
    ]
    assert texts("build/kept/explore-2") == {"same": "my same"}


@pytest.mark.parametrize(
    "path", ["~/build/run/explore/a", "build/../build/run/explore/a", "link"]
)
def test_a_run_does_not_replace_its_own_input(results, path):
    publish(results, a="1")
    Path("link").symlink_to(results / "a")
    write_notebook(Path("notebooks/explore.ipynb"), parameters='N: int = 9\ndata: str = ""')
    with pytest.raises(SystemExit, match="would replace"):
        run.main("build/run", "explore", f"-p N 33 -p data {path}")
    assert texts(results) == {"a": "1"}


def test_a_failed_run_leaves_the_last_results_and_says_whose_they_are(results):
    source = Path("explore.ipynb")
    publish(results, picture="good")
    write_notebook(source, "open(f'{output_dir}/picture', 'w').write('half'); 1/0")
    with pytest.raises(SystemExit, match=r"(?s)ZeroDivisionError.*those of an earlier run"):
        run.run(source, {}, results, printing=False)
    assert texts(results).keys() == {"picture", "unfinished.ipynb"}
    assert texts(results)["picture"] == "good"
    publish(results, table="new")
    assert texts(results) == {"table": "new"}


def test_a_second_make_run_is_refused(results):
    write_notebook(Path("notebooks/explore.ipynb"))
    with (
        folders.locked(results, wait=False),
        pytest.raises(SystemExit, match="Another run"),
    ):
        run.main("build/run", "explore", "")


def test_a_second_make_figures_waits(results, monkeypatch):
    write_notebook(Path("notebooks/explore.ipynb"))
    order = []
    monkeypatch.setattr(run, "run", lambda *_, **__: order.append("second"))
    with while_another_waits(results, run.main, "build/run", "explore"):
        order.append("first")
    assert order == ["first", "second"]


def test_without_locks_a_run_goes_on_and_says_so(results, monkeypatch, capfd):
    monkeypatch.setattr(folders.fcntl, "flock", Mock(side_effect=OSError("No locks")))
    with folders.locked(results, wait=False):
        assert "let only one run use build/run/explore" in capfd.readouterr().out


def test_a_signal_does_not_leave_the_files_of_two_runs(results, monkeypatch):
    def move_and_signal(source, target):
        source.replace(target)
        signal.raise_signal(signal.SIGTERM)

    publish(results, a="1", b="2")
    monkeypatch.setattr(folders, "_move", move_and_signal)
    usual = signal.signal(signal.SIGTERM, stopping.stop)
    try:
        with suppress(stopping.Stopped):
            publish(results, a="3", b="4")
    finally:
        signal.signal(signal.SIGTERM, usual)
    assert texts(results) == {"a": "3", "b": "4"}
