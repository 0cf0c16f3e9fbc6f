"""The chapter that predicts the errors: other waves than the paper's, and Table 2."""

import numpy as np
import pytest

import bo

from ..project import ROOT, cells, prose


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


def test_the_collisions_prediction_is_compared_with_todays_table_2():
    path = ROOT / "notebooks/prediction.ipynb"
    measured = np.genfromtxt(ROOT / "figures/table2.csv", delimiter=",", names=True)["E1"]
    assert "{:.4g}, {:.4g} and {:.4g} %".format(*measured[-3:]) in prose(path)
    [cell] = [cell for cell in cells(path, "code") if "Δt → 0" in cell.source]
    rows = cell.outputs[0].data["text/plain"].splitlines()[-2:]
    predicted = [float(row.split("|")[2]) for row in rows]
    assert predicted == pytest.approx(measured[-2:], rel=0.01)
