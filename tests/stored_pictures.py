"""A pytest plugin that compares the pictures of nbval's run with the stored ones.

nbval keeps each cell's outputs, but compares only their text. This adds one test after each
notebook's last cell. The notebook is also given an `output_dir`, as `make figures` gives it
one, so that the files in figures/ can be compared with what it writes. Whatever a progress
bar has left in a notebook that was saved from JupyterLab is no result, and is not compared.
"""

import base64
import shutil
import tempfile
from pathlib import Path

import pytest
from PIL import Image

from tools import compare
from tools.pictures import changed_pixels, count, frames
from tools.reference_card import why_not_comparable
from tools.store import remove_traces_of_waiting

PUBLISHED = ("figure1", "figure2", "table1", "table2")  # these notebooks write figures/
EVIDENCE = Path("build/pictures")


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report(collector):
    report = yield
    is_notebook = isinstance(collector, pytest.File) and collector.path.suffix == ".ipynb"
    if is_notebook and (cells := list(report.result)):
        collector.sanitize_patterns[r"(?m) +$"] = ""  # in the new run too
        for item in cells:
            remove_traces_of_waiting(item.cell)
        report.result.append(Pictures.from_parent(collector, name="pictures", cells=cells))
    return report


def pngs(outputs):
    data = (output.get("data", {}) for output in outputs)
    return [base64.b64decode(each["image/png"]) for each in data if "image/png" in each]


def evidence(stem):
    return [Path(f"{stem}-{kind}.png") for kind in ("expected", "actual", "difference")]


def save_evidence(expected, actual, stem):
    """Save both, and their difference in red. Of films, that is for the worst frame."""
    stem.parent.mkdir(parents=True, exist_ok=True)
    expected_file, actual_file, difference_file = evidence(stem)
    expected_file.write_bytes(expected)
    actual_file.write_bytes(actual)
    try:
        pairs = list(zip(frames(expected), frames(actual), strict=False))
    except OSError:
        return
    old, new = max(pairs, key=lambda pair: count(changed_pixels(*pair)))
    mask = changed_pixels(old, new)
    picture = Image.new("RGB", mask.size, "white")
    picture.paste(old.convert("L").point(lambda level: 192 + level // 4))  # faded
    picture.paste("red", mask=mask)
    picture.save(difference_file)


class Pictures(pytest.Item):
    def __init__(self, *, cells, **options):
        super().__init__(**options)
        self.cells, self.root = cells, self.config.rootpath
        self.written = Path(tempfile.mkdtemp(prefix="bo-"))
        self.config.add_cleanup(lambda: shutil.rmtree(self.written))
        for cell in (item.cell for item in cells):
            if (
                "parameters" in cell.metadata.get("tags", [])
                and "output_dir" in cell.source
            ):
                cell.source += f"\noutput_dir = {str(self.written)!r}"

    def reportinfo(self):
        return self.path, 0, f"the pictures of {self.path.name}"

    def runtest(self):
        if any(item.test_outputs is None for item in self.cells):
            for item in self.cells:  # as after pytest --lf, which selects only this test
                item.setup()
                item.runtest()
        self.faults, self.unsure = [], []
        self.compare_cells()
        if self.path.stem in PUBLISHED and self.path.parent == self.root / "notebooks":
            self.compare_files()
        if self.faults:
            advice = "If the change is meant, run make refresh and look at the pictures."
            pytest.fail("\n".join([*self.faults, advice]), pytrace=False)
        if self.unsure:
            pytest.skip(
                f"Not compared: {', '.join(self.unsure)}, since {why_not_comparable()}. "
                f"See {EVIDENCE}/."
            )

    def compare_cells(self):
        for item in self.cells:
            if not item.options["check"]:  # sliders, whose pictures are not stored
                continue
            name = f"{self.path.name}, cell {item.cell_num}"
            stored, drawn = pngs(item.cell.outputs), pngs(item.test_outputs)
            if len(stored) != len(drawn):
                self.faults.append(f"{name}: {len(drawn)} pictures, not {len(stored)}.")
            for number, pair in enumerate(zip(stored, drawn, strict=False), 1):
                self.compare(
                    name, f"{self.path.stem}-cell{item.cell_num}-{number}.png", *pair
                )

    def compare_files(self):
        stored = self.root.glob(f"figures/{self.path.stem}.*")
        for file in sorted({path.name for path in (*stored, *self.written.iterdir())}):
            old, new = self.root / "figures" / file, self.written / file
            if not old.exists():
                self.faults.append(f"figures/{file} is missing.")
            elif new.exists():
                self.compare(f"figures/{file}", file, old.read_bytes(), new.read_bytes())
            elif old.suffix in compare.PICTURES:
                self.faults.append(f"figures/{file} is not written by {self.path.name}.")

    def compare(self, name, file, expected, actual):
        stem, is_png = EVIDENCE / Path(file).stem, file.endswith(".png")
        for outdated in evidence(self.root / stem) if is_png else []:
            outdated.unlink(missing_ok=True)
        if not (how := compare.difference(file, expected, actual)):
            return
        if is_png:
            save_evidence(expected, actual, self.root / stem)
            how += f". See {stem}-expected.png, -actual.png and -difference.png"
        if file.endswith(compare.PICTURES) and why_not_comparable():
            self.unsure.append(name)
        else:
            self.faults.append(f"{name} differs from what the notebook now makes: {how}.")
