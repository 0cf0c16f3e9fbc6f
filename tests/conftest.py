from functools import partial

import matplotlib
import matplotlib.pyplot as plt
import pytest
from hypothesis import settings

import bo

matplotlib.use("agg")
settings.register_profile(
    "seeded", derandomize=True, max_examples=25, deadline=None, database=None
)
settings.load_profile("seeded")


@pytest.fixture
def loose_tolerance(monkeypatch):
    """Make explore's runs quicker, for tests that judge errors of about 1 %."""
    monkeypatch.setattr("bo.notebook.refinement.solve", partial(bo.solve, tol=1e-6))


@pytest.fixture
def ax():
    figure, ax = plt.subplots()
    yield ax
    plt.close(figure)
