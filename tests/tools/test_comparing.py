"""The comparison of pictures and tables sees small faults, and lets round-off pass."""

import base64
import io
import platform
import re
import shutil
import subprocess
from importlib.metadata import distribution
from pathlib import Path

import numpy as np
import pytest
from matplotlib.figure import Figure
from PIL import Image

from tools import compare, figures, pictures, reference_card

from .. import project
from ..project import NOTEBOOKS, ROOT, cells, read
from ..stored_pictures import evidence, save_evidence
from .waiting import while_another_waits

LOCKED = re.search(r"^matplotlib==(\S+)", read("requirements.lock"), re.M)[1]


def plot(kind, label="N = 33", curves=2, error=0.0, width=3):
    figure = Figure(figsize=(width, 2), dpi=90)
    x, ax = np.linspace(0, 5, 41), figure.subplots()
    for k, style in enumerate(["k-", "y:"][:curves], 1):
        ax.plot(x, np.sin(k * x) + error * np.cos(7 * x), style, linewidth=0.5)
    ax.set(xlim=(0, 5), ylim=(-2, 2), xticks=[], yticks=[])
    ax.set_title(label, fontsize=7)
    figure.savefig(file := io.BytesIO(), format=kind)
    return file.getvalue()


@pytest.mark.parametrize("kind", ["png", "pdf"])
@pytest.mark.parametrize(
    "change",
    [
        {"curves": 1},
        {"label": "N = 38"},
        {"label": "N = 3.3"},
        {"error": 0.02},
        {"width": 4},
    ],
    ids=str,
)
def test_one_small_fault_is_seen(kind, change):
    assert compare.difference(f"a.{kind}", plot(kind), plot(kind, **change))


@pytest.mark.parametrize("kind", ["png", "pdf"])
def test_round_off_is_no_fault(kind):
    assert compare.difference(f"a.{kind}", plot(kind), plot(kind, error=1e-6)) is None


def film(*stills, duration=100):
    first, *rest = (Image.open(io.BytesIO(still)) for still in stills)
    first.save(
        file := io.BytesIO(), "png", save_all=True, append_images=rest, duration=duration
    )
    return file.getvalue()


def test_every_frame_of_a_film_is_compared(tmp_path):
    a, b, c, wrong = (plot("png", label=f"t = {t}") for t in (0, 1, 2, 7))
    assert "in frame 2" in pictures.difference(film(a, b, c), film(a, wrong, c))
    assert pictures.difference(film(a, b, c), film(a, b)) == "2 frames in place of 3"
    assert "length of time" in pictures.difference(film(a, b), film(a, b, duration=50))
    save_evidence(film(a, b, c), film(a, wrong, c), tmp_path / "film")
    red = (np.asarray(Image.open(tmp_path / "film-difference.png")) == (255, 0, 0)).all(-1)
    rows, columns = red.nonzero()
    assert np.ptp(rows) < 12 and np.ptp(columns) < 12  # one digit of the title


@pytest.mark.parametrize(
    ("row", "same"),
    [
        ("33,20.420,1.9997,0.39,71.2\n", True),
        ("33,20.419,1.9996,0.39,71.2\r\n", True),
        ("33,20.422,1.9996,0.39,71.2\n", False),
        ("33,20.420,-1.9996,0.39,71.2\n", False),
        ("34,20.420,1.9996,0.39,71.2\n", False),
        ("33,20.420,nan,0.39,71.2\n", False),
        ("33,20.420,1.9996,0.40,71.2\n", False),
        ("33,20.420,1.9996,0.39,71.3\n", False),
        ("33,20.420,1.9996,0.39,71.2\n65,5.5590,1.9194,5.76,6.75\n", False),
    ],
)
def test_only_the_last_decimal_of_our_own_numbers_may_tip(row, same):
    stored = b"33,20.420,1.9996,0.39,71.2\n"
    assert (compare.difference("a.csv", stored, row.encode()) is None) == same


def test_the_locked_matplotlib_drew_all_that_is_stored():
    """Else a check with the lock could excuse itself."""
    outputs = [o for path in NOTEBOOKS for c in cells(path, "code") for o in c.outputs]
    stored = [
        base64.b64decode(o.data["image/png"])
        for o in outputs
        if "image/png" in o.get("data", {})
    ]
    stored += [path.read_bytes() for path in ROOT.glob("figures/*.png")]
    assert set(map(reference_card.drawn_by, stored)) - {None} == {LOCKED}, (
        "run make refresh"
    )
    assert reference_card.drawn_by(reference_card.CARD.read_bytes()) == LOCKED


def test_pictures_are_comparable_with_the_locked_wheel():
    matplotlib = distribution("matplotlib")
    if matplotlib.version != LOCKED or "manylinux" not in matplotlib.read_text("WHEEL"):
        pytest.skip("This is not the Linux wheel of the locked matplotlib.")
    if platform.machine() != "x86_64":
        pytest.skip("The pictures were stored on an x86-64 processor.")
    assert reference_card.why_not_comparable() is None


def test_another_way_of_drawing_is_named(monkeypatch):
    reason = reference_card.why_not_comparable.__wrapped__
    card = reference_card.CARD.read_bytes()
    monkeypatch.setattr(reference_card, "draw", lambda: card)
    assert reason() is None
    monkeypatch.setattr(reference_card, "draw", (ROOT / "figures/figure1.png").read_bytes)
    assert "FreeType" in reason()
    monkeypatch.setattr(
        reference_card, "drawn_by", lambda png: "1.0" if png == card else "2.0"
    )
    assert re.match("this is matplotlib 2.0.*from matplotlib 1.0", reason())


@pytest.mark.slow
def test_nbvals_run_names_a_wrong_label_and_a_wrong_file(tmp_path):
    folder = project.copy(tmp_path)
    notebook = folder / "notebooks/figure1.ipynb"
    notebook.write_text(read(notebook).replace("$x$", "$t$"), "utf-8")
    shutil.copy(folder / "figures/figure2.png", folder / "figures/figure1.png")
    # Alone, as after --lf, the test must run the cells itself.
    result = project.nbval(folder, notebook, "-k", "pictures")
    excused = reference_card.why_not_comparable()
    assert result.returncode == (0 if excused else 1), result.stdout
    assert (excused or "1 failed") in result.stdout
    for name in ("figure1.ipynb, cell 3", "figures/figure1.png", "figures/figure1.pdf"):
        assert name in result.stdout
    expected, *others = evidence(folder / "build/pictures/figure1")
    assert expected.read_bytes() == (ROOT / "figures/figure2.png").read_bytes()
    others += evidence(folder / "build/pictures/figure1-cell3-1")
    assert all(path.exists() for path in others)


@pytest.mark.parametrize("with_git", [True, False])
def test_make_figures_says_which_results_differ(with_git, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "figures", tmp_path / "figures")
    monkeypatch.chdir(tmp_path)
    if with_git:
        if not shutil.which("git"):
            pytest.skip("There is no git on PATH.")
        for command in ("init", "add figures", "commit -m stored"):
            subprocess.run(["git", *command.split()], check=True, capture_output=True)
    names = ["figure1.png", "table1.csv", "table2.csv"]
    figures.keep()
    assert figures.COPY.exists() != with_git
    assert figures.agreement(names).startswith("All results agree")

    shutil.copy("figures/figure2.png", "figures/figure1.png")
    shutil.copy("figures/table1.csv", "figures/table2.csv")
    figures.keep()  # as a second run does
    monkeypatch.setattr(reference_card, "why_not_comparable", lambda: None)
    assert figures.agreement(names) == (
        "These differ from the stored results: figure1.png, table2.csv. "
        "The other results agree with the stored ones, up to round-off."
    )
    monkeypatch.setattr(reference_card, "why_not_comparable", lambda: "it is dark")
    assert figures.agreement(names[::2]) == (
        "These differ from the stored results: table2.csv. "
        "Not compared: figure1.png, since it is dark."
    )
    assert figures.agreement(["new.csv"]) == (
        "Not compared: new.csv, since no stored copy was found."
    )


def test_the_stored_results_are_kept_whole_and_by_one_job(results):
    Path("figures").mkdir()
    (dead := Path("figures/table1.csv")).symlink_to("nowhere")
    with pytest.raises(shutil.Error):
        figures.keep()
    dead.write_text("stored")
    with while_another_waits(Path("build", figures.COPY), figures.keep):
        assert not figures.COPY.exists()
    assert figures.stored("table1.csv") == b"stored"
