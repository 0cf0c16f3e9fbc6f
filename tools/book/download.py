"""The copy of a notebook that the book offers as a download."""

from pathlib import Path
from typing import Any

import nbformat

from . import repository


def download(path: Path) -> Any:
    """The notebook for a reader who does not have the rest of the project."""
    how = "get the project's folder, and run `pip install . ipywidgets` in it"
    if address := repository.address():
        how = f"run `pip install git+{address} ipywidgets`"
    text = (
        f"**To run this notebook you need our package `bo`.** To install it, {how}. Do not "
        "run `pip install bo`: the package of that name on PyPI is an unrelated one."
    )
    notebook = nbformat.read(path, 4)
    notebook.cells.insert(0, nbformat.v4.new_markdown_cell(text, id="install"))
    return notebook
