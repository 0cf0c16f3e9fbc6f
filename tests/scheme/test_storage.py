"""Runs that are built by hand, saved and loaded."""

import cProfile
import io
import os
import pstats
import zipfile

import numpy as np
import pytest
from matplotlib.figure import Figure
from numpy.testing import assert_allclose, assert_array_equal, assert_equal
from scipy.io import loadmat, savemat

import bo
from bo.storage.arrays import from_arrays

from ..project import ROOT
from ..reference import UNEQUAL, both_grids

CIRCLE = bo.PeriodicGrid(np.pi, 9)
DOMAIN = {bo.PeriodicGrid: "circle", bo.LineGrid: "line"}


def u0(x):
    return np.exp(-((x - 0.7) ** 2))


@pytest.fixture
def path(tmp_path):
    return tmp_path / "run.npz"


@both_grids
def test_a_run_comes_back_whole(Grid, path):
    grid = Grid(9.1, 41).moved(0.3)
    run = bo.solve(u0, grid, 0.5, t0=0.1, t_eval=[0.2, 0.4], equation=UNEQUAL)
    bo.save(path, run)
    assert_equal(vars(kept := bo.load(path)), vars(run))
    assert repr(kept) == repr(run) and str(bo.assess(u0, kept)) == str(bo.assess(u0, run))
    assert all(array.dtype != object for array in dict(np.load(path)).values())


@pytest.mark.parametrize("solver", [None, lambda u, grid, T, dt: u + dt])
def test_a_study_comes_back_whole(solver, tmp_path, monkeypatch):
    grids = [bo.PeriodicGrid(9, N) for N in range(9, 21)]
    study = bo.convergence_study(
        u0, np.cos, grids, 1, dt=np.geomspace(0.3, 0.1, 12), solver=solver
    )
    monkeypatch.setenv("HOME", str(tmp_path))
    bo.save("~/new/study", study)
    kept = bo.load("~/new/study")
    for name in ("N", "E1", "E1_rate", "E2", "E2_rate", "dt", "seconds"):
        assert_array_equal(getattr(kept, name), getattr(study, name))
    assert_equal([*map(vars, kept.solutions)], [*map(vars, study.solutions)])
    assert [file.name for file in (tmp_path / "new").iterdir()] == ["study"]


def test_a_file_says_what_made_it(path):
    run = bo.solve(u0, CIRCLE, 0)
    for kept in run, bo.convergence_study(u0, u0, CIRCLE, 0):
        bo.save(path, kept, about="Δt = 0.1")
        assert np.load(path)["about"] == f"benjamin-ono {bo.__version__}; Δt = 0.1"
        assert type(bo.load(path)) is type(kept)
    with pytest.raises(TypeError, match="about must be text"):
        bo.save(path, run, about={"cfl": 1})
    bo.save(path, run)
    assert np.load(path)["about"] == f"benjamin-ono {bo.__version__}"


SAVES = {
    "run": lambda path: bo.save(path, bo.solve(u0, CIRCLE, 0)),
    "figure": lambda path: bo.plots.save(Figure((1, 1)), path),
    "table": lambda path: bo.tables.Table({"N": [1]}).save(path),
    "errors": lambda path: bo.tables.save_error_table(
        bo.convergence_study(u0, u0, CIRCLE, 0), None, path
    ),
}


@pytest.mark.parametrize("save", SAVES.values(), ids=SAVES)
def test_a_save_writes_only_where_it_was_told(save, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with open("mine", "wb") as file:
        for no_path in file, io.BytesIO(), None, b"mine", 3:
            with pytest.raises(TypeError, match="name of a file"):
                save(no_path)
    for folder in "results/", ".", "":
        with pytest.raises(IsADirectoryError, match="name of a file"):
            save(folder)
    assert os.listdir() == ["mine"]
    save("run.")
    assert {name[:5] for name in os.listdir()} - {"mine"} in ({"run."}, {"run.."})


def test_saving_over_something_keeps_its_mode_and_its_link_or_names_it(path, tmp_path):
    path.touch(0o600)
    (link := tmp_path / "link").symlink_to(path)
    SAVES["run"](link)
    assert link.is_symlink() and path.stat().st_mode & 0o777 == 0o600 and bo.load(path)
    (folder := tmp_path / "folder").mkdir()
    with pytest.raises(IsADirectoryError, match=r"folder'$"):
        SAVES["run"](folder)
    assert len(os.listdir(tmp_path)) == 3


@pytest.mark.skipif(os.geteuid() == 0, reason="root may write anywhere.")
def test_a_read_only_file_is_not_replaced(path):
    path.touch(0o400)
    with pytest.raises(PermissionError, match=r"run\.npz"):
        SAVES["run"](path)
    assert path.read_bytes() == b""


def test_a_device_is_not_replaced_and_only_a_run_is_saved(path):
    master, terminal = os.openpty()
    with open(master), open(terminal), pytest.raises(OSError, match="is not a file"):
        SAVES["run"](os.ttyname(terminal))
    path.write_text("earlier")
    with pytest.raises(TypeError, match=r"bo\.Solution or a bo\.Study"):
        bo.save(path, u0(CIRCLE.x))
    assert path.read_text() == "earlier"


def test_a_file_that_has_lost_its_last_arrays_is_refused(path):
    bo.save(path, bo.solve(u0, CIRCLE, 0.2, t_eval=[0.1]))
    arrays = dict(np.load(path))
    while arrays:
        arrays.popitem()
        np.savez(path, **arrays)
        with pytest.raises(ValueError, match="Cannot load"):
            bo.load(path)


def test_a_failed_save_leaves_the_earlier_file(path, monkeypatch):
    def half(file, **arrays):
        file.write_bytes(b"PK")
        raise OSError("No space left on device")

    path.write_text("earlier")
    monkeypatch.setattr(np, "savez", half)
    with pytest.raises(OSError, match=r"No space.*run\.npz"):
        bo.save(path, bo.solve(u0, CIRCLE, 0))
    assert list(path.parent.iterdir()) == [path] and path.read_text() == "earlier"


@both_grids
@pytest.mark.parametrize("version", [1, 4, 5])
def test_the_files_of_every_release_open(Grid, version, path):
    """Versions 2 and 3 added other files, and no arrays."""
    run = bo.solve(u0, grid := Grid.between(-3, 7, 21), 1, equation=UNEQUAL)
    arrays, given = {"x": grid.x, "t": run.t, "u": run.u}, {}
    if version >= 4:
        arrays |= {"domain": DOMAIN[Grid], "interval": grid.interval, **vars(UNEQUAL)}
    if version == 5:
        arrays["dt"] = run.dt
    np.savez(path, **arrays)
    if version == 1:
        given = {"domain": DOMAIN[Grid], "equation": UNEQUAL}
        for name in given:
            with pytest.raises(ValueError, match=r"Give domain=.*equation="):
                bo.load(path, **{name: given[name]})
    kept = bo.load(path, **given)
    assert type(kept.grid) is Grid and kept.equation == UNEQUAL
    assert_allclose(kept.x, run.x, atol=1e-13)
    assert_array_equal(kept.u, run.u)
    assert kept.dt == arrays.get("dt", 0)


@pytest.mark.filterwarnings("ignore:The finest rows")
def test_a_study_that_release_f3513be_saved_opens_whole(path):
    """It is the study below, with a reference of cos x."""
    released = ROOT / "tests/scheme/study_version_6.npz"
    kept = bo.load(released)
    study = bo.convergence_study(u0, np.cos, CIRCLE, 0, t0=-1, dt=[0.2, 0.1, 0.05])
    for name in ("N", "E1", "E1_rate", "E2", "E2_rate", "dt", "self_rate"):
        assert_allclose(getattr(kept, name), getattr(study, name), rtol=1e-6)
    bo.save(path, kept)
    old, new = dict(np.load(released)), dict(np.load(path))
    assert_equal({name: new[name] for name in old}, old)
    assert kept.seconds[2] == old["2/_seconds"] > 0


def test_a_negative_step_in_an_old_file_is_read_as_its_length(path):
    bo.save(path, bo.Solution(CIRCLE, [1, 0], np.ones((2, 9)), 0.25))
    np.savez(path, **dict(np.load(path)) | {"dt": -0.25})
    assert bo.load(path).dt == 0.25


def test_the_work_of_loading_a_study_is_linear_in_its_rows(path):
    def calls(rows):
        bo.save(path, bo.convergence_study(u0, np.cos, [CIRCLE] * rows, 0))
        arrays = dict(np.load(path))
        with cProfile.Profile() as profile:
            from_arrays(arrays, None, None)
        return pstats.Stats(profile).total_calls

    assert calls(20) < 2.05 * calls(10)


def test_the_earlier_manuals_recipe_still_works_and_its_mistake_is_seen(path):
    run = bo.solve(u0, bo.LineGrid(9, 21), 1)
    about = {"domain": "circle", "interval": run.grid.interval, **vars(run.equation)}
    np.savez(path, x=run.grid.x, t=run.t, u=run.u, dt=run.dt, **about)
    with np.load(path) as file:
        equation = bo.Equation(file["c"], file["alpha"], file["beta"])
        kept = bo.Solution(run.grid, file["t"], file["u"], file["dt"], equation=equation)
    assert_array_equal(kept.u, run.u)
    with pytest.raises(ValueError, match="not the points of PeriodicGrid"):
        bo.load(path)
    assert bo.load(path, domain="line").grid == run.grid
    with pytest.raises(ValueError, match="not of Equation"):
        bo.load(path, domain="line", equation=UNEQUAL)


def flipped(path):
    content = bytearray(path.read_bytes())
    content[content.index(b"u.npy") + 200] ^= 1
    path.write_bytes(content)


def bomb(path):
    with zipfile.ZipFile(path, "a") as archive:
        archive.writestr("large.npy", "")
        archive.getinfo("large.npy").file_size = 5 * 2**30


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda path: path.write_bytes(path.read_bytes()[:900]), "not a zip file"),
        (lambda path: path.write_text("x,u"), "not a zip file"),
        (flipped, "Bad CRC"),
        (lambda path: np.savez(path, weights=[1]), "no array 'x'"),
        (lambda path: np.savez(path, x=np.array([{}])), "Object arrays cannot be loaded"),
        (lambda path: np.savez(path, **dict(np.load(path)) | {"t": [0]}), "u must have"),
        (bomb, "more than the limit of 4 GiB"),
    ],
)
def test_a_damaged_or_foreign_file_is_named_with_the_cause(spoil, cause, path):
    bo.save(path, bo.solve(u0, CIRCLE, 1))
    spoil(path)
    with pytest.raises(ValueError, match=f"Cannot load .*run.npz: .*{cause}"):
        bo.load(path)


def test_a_solution_may_be_built_from_lists_or_a_matlab_file(tmp_path):
    run = bo.solve(np.cos, CIRCLE, 1)
    savemat(tmp_path / "a.mat", {"t": run.t, "u": run.u, "dt": run.dt, "steps": run.steps})
    mat = loadmat(tmp_path / "a.mat")
    for built in (
        bo.Solution(CIRCLE, [0, 1], run.u.tolist(), run.dt, run.steps),
        bo.Solution(CIRCLE, mat["t"], mat["u"], mat["dt"], mat["steps"]),
    ):
        assert str(bo.assess(np.cos, built)) == str(bo.assess(np.cos, run))


def test_what_served_for_a_picture_is_still_taken():
    states = np.full((2, 9), np.nan, np.float32)
    backwards = bo.Solution(CIRCLE, [1, 0], states, None)
    assert backwards.u is states and backwards.dt == 0
    assert bo.Solution(CIRCLE, [0, 1], states, np.array([0.25, 0.5]), None).dt == 0.5
    with pytest.raises(ValueError, match="times must be sorted"):
        bo.interpolate_solution(backwards, 0, 0.5)


@pytest.mark.parametrize(
    ("t", "u", "cause"),
    [
        ([0, 1, 2], np.ones((2, 9)), r"u must .* \(3, 9\); got \(2, 9\)"),
        ([0, 1], np.ones((9, 2)), r"u must .* got \(9, 2\)"),
        ([1], np.ones(9), r"u must .* got \(9,\)"),
        (np.eye(2), np.ones((2, 9)), "t must be 1-D"),
        ([0], np.ones((1, 9), complex), "u must be real"),
    ],
)
def test_a_wrong_shape_is_refused_by_name(t, u, cause):
    with pytest.raises((TypeError, ValueError), match=cause):
        bo.Solution(CIRCLE, t, u, 0)
