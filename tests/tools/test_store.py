"""Storing a run in notebooks/ loses no edit."""

import os
import shutil
from pathlib import Path

import nbformat
import pytest

from tools import run, store

from ..project import write_notebook


def texts(folder):
    return {path.name: path.read_text() for path in Path(folder).iterdir()}


def test_an_edit_that_is_saved_during_a_run_is_kept(results, capfd):
    source, executed = Path("notebooks/explore.ipynb"), results / "explore.ipynb"
    write_notebook(Path("edited.ipynb"), "print('my edit')")
    write_notebook(source, f"import shutil; shutil.copyfile('edited.ipynb', '{source}')")
    run.run(source, {}, results, printing=False)
    store.store(executed)
    assert source.read_bytes() == Path("edited.ipynb").read_bytes()
    assert "edited or moved" in capfd.readouterr().out


@pytest.mark.parametrize("change", ["attachment", "name"])
def test_a_new_picture_or_name_is_kept_too(change, results, capfd):
    def save(path, picture):
        cell = nbformat.v4.new_markdown_cell("![](attachment:p.png)")
        cell.attachments = {"p.png": {"image/png": picture}}
        path.parent.mkdir(exist_ok=True)
        nbformat.write(nbformat.v4.new_notebook(cells=[cell]), path)

    save(executed := results / "explore.ipynb", "AAAA")
    source = Path("notebooks", "renamed.ipynb" if change == "name" else executed.name)
    save(source, "BBBB")
    saved = texts("notebooks")
    store.store(executed)
    assert list(texts("notebooks")) == list(saved) and "BBBB" in source.read_text()
    assert ("edited or moved" in capfd.readouterr().out) == (change == "name")


def test_storing_does_not_reach_into_a_hard_linked_copy(results):
    write_notebook(Path("original.ipynb"), "1")
    before = Path("original.ipynb").read_bytes()
    os.link("original.ipynb", "notebooks/tiny.ipynb")
    shutil.copy("original.ipynb", "build/tiny.ipynb")
    store.store(Path("build/tiny.ipynb"))  # it numbers the cells
    assert Path("original.ipynb").read_bytes() == before
    assert Path("notebooks/tiny.ipynb").read_bytes() != before


def test_a_run_that_wrote_to_stderr_is_not_stored(results):
    write_notebook(source := Path("notebooks/tiny.ipynb"), "warn()")
    ran, before = nbformat.read(source, 4), source.read_bytes()
    ran.cells[1].outputs = [nbformat.v4.new_output("stream", name="stderr", text="Beware")]
    nbformat.write(ran, "build/tiny.ipynb")
    with pytest.raises(SystemExit, match=r"tiny.ipynb wrote to stderr.*\nBeware"):
        store.store(Path("build/tiny.ipynb"))
    assert source.read_bytes() == before
