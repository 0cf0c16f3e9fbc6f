"""The copy of a notebook that the book offers."""

import nbformat
import pytest

from tools.book import repository
from tools.book.download import download

from ..project import ROOT


@pytest.mark.parametrize(
    ("address", "command"),
    [("https://example.org/a/b", "git+https://example.org/a/b"), (None, "pip install . ")],
)
def test_a_download_begins_by_saying_how_to_get_bo(address, command, monkeypatch):
    monkeypatch.setattr(repository, "address", lambda: address)
    first, *rest = download(path := ROOT / "notebooks/table1.ipynb").cells
    assert command in first.source and "PyPI" in first.source
    assert rest == nbformat.read(path, 4).cells
