from pathlib import Path

import pytest


@pytest.fixture
def results(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("HOME", str(tmp_path))
    Path("build/run").mkdir(parents=True)
    Path("notebooks").mkdir()
    return Path("build/run/explore")
