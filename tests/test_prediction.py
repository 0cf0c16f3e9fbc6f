"""The chapter that predicts the errors, on waves other than the paper's."""

import numpy as np
import pytest

import bo

from .project import ROOT, cells


def first_part(monkeypatch, **parameters):
    """Run the cells up to the table of the wave. The prediction may not call `solve`."""
    names, solve = {}, bo.solve
    monkeypatch.setattr(bo, "solve", None)
    for cell in cells(ROOT / "notebooks/prediction.ipynb", "code"):
        exec(cell.source, names)
        names.update(parameters)
        if "predicted" in names:
            monkeypatch.setattr(bo, "solve", solve)
        if "table" in names:
            return


@pytest.mark.parametrize(
    ("c", "L", "T", "Ns"),
    [(1, 10, 7.3, [384, 513]), (0.25, 12.6, 100, [33, 129]), (0.5, 7, 0.01, [65])],
)
def test_the_prediction_is_within_2_per_cent(monkeypatch, tmp_path, c, L, T, Ns):
    first_part(monkeypatch, c=c, L=L, T=T, Ns=Ns, output_dir=str(tmp_path))
    table = np.genfromtxt(tmp_path / "prediction.csv", delimiter=",", names=True, ndmin=1)
    assert table.dtype.names == ("N", "E1", "E1_predicted")
    assert table["N"].tolist() == Ns
    assert table["E1_predicted"] == pytest.approx(table["E1"], rel=0.02)
