"""The notebooks in a real JupyterLab: sliders, folds, links and saving."""

import json
import os
import re
import secrets
import shutil
import subprocess
import sys
import time
from pathlib import Path

import nbformat
import pytest
from playwright.sync_api import expect

from .. import project
from .reader import PICTURES, run_all, try_the_sliders

pytestmark = pytest.mark.browser


@pytest.fixture
def lab(tmp_path):
    """Gives a file's address in what `make lab` starts, for tmp_path/project."""
    folder, token = project.copy(tmp_path / "project"), secrets.token_hex()
    settings = {
        f"JUPYTER{name}_DIR": str(tmp_path / name)
        for name in ("_CONFIG", "_RUNTIME", "LAB_SETTINGS", "LAB_WORKSPACES")
    }
    command = [sys.executable, "-m", "jupyterlab", "--no-browser", "--ip=127.0.0.1"]
    command += ["--LabApp.news_url=None", "--LabApp.extension_manager=readonly"]
    command += ["--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate"]
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        command.append("--allow-root")
    environment = os.environ | settings | {"JUPYTER_TOKEN": token}
    environment |= {"PYTHONPATH": str(folder), "IPYTHONDIR": str(tmp_path / "ipython")}
    # Even the shortest run gets a progress bar.
    (startup := tmp_path / "ipython/profile_default/startup").mkdir(parents=True)
    (startup / "bar.py").write_text("import bo; bo._internal.progress.DELAY_SECONDS = 0")
    with subprocess.Popen(command, cwd=folder, env=environment) as server:
        try:
            while not (found := list(tmp_path.glob("_RUNTIME/jpserver-*-open.html"))):
                assert server.poll() is None
                time.sleep(0.2)
            info = Path(str(found[0]).replace("-open.html", ".json")).read_text()
            yield (
                lambda path: f"{json.loads(info)['url']}lab/tree/{path}?token={token}&reset"
            )
        finally:
            server.terminate()


def test_sliders_in_jupyterlab(lab, page, tmp_path):
    page.goto(lab("notebooks/explore.ipynb"))
    try_the_sliders(page, tmp_path)
    page.screenshot(path=PICTURES / "jupyterlab.png")


def test_a_solution_is_folded_in_jupyterlab(lab, page):
    page.goto(lab("notebooks/problems.ipynb"))
    fold = page.locator("details", has_text="Pair the terms")
    formula = fold.locator("mjx-container").first
    page.get_by_role("heading", name="Problem 5").scroll_into_view_if_needed()
    expect(page.get_by_text("# Solution to Problem 4").first).to_be_visible()
    expect(page.get_by_text("def trapezoidal")).to_be_hidden()
    expect(page.get_by_text("Q is kept: True")).to_be_hidden()
    expect(formula).to_be_hidden()
    fold.locator("summary").click()
    expect(formula).to_be_visible()
    page.screenshot(path=PICTURES / "solution.png")


def section_links():
    """Each link to a section, as seen from notebooks/, with that section's heading."""
    found = {}
    for path in (*project.NOTEBOOKS, *project.ROOT.glob("docs/*.md")):
        for file, anchor in re.findall(r"\]\(([\w./]+)#([^)]+)\)", project.prose(path)):
            target = (path.parent / file).resolve()
            headings = re.findall(r"^#+ (.*)", project.prose(target), re.M)
            link = f"{os.path.relpath(target, project.ROOT / 'notebooks')}#{anchor}"
            (found[link],) = (h for h in headings if h.replace(" ", "-") == anchor)
    assert len(found) > 40
    return found


def test_every_link_reaches_its_section_in_jupyterlab(lab, page, tmp_path):
    links = section_links()
    text = "# Links\n\n"  # the cell's toolbar covers part of its first line
    text += " ".join(f"[link {n}]({link})" for n, link in enumerate(links))
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_markdown_cell(text)])
    notebook.metadata = nbformat.from_dict(project.METADATA)
    nbformat.write(notebook, tmp_path / "project/notebooks/links.ipynb")
    page.set_viewport_size({"width": 1200, "height": 600})
    page.goto(lab("notebooks/links.ipynb"))
    for n, title in enumerate(links.values()):
        page.get_by_role("tab", name="links.ipynb").click()
        page.get_by_role("link", name=f"link {n}", exact=True).click()
        shown = page.locator(".jp-MainAreaWidget:not(.lm-mod-hidden)")
        heading = shown.get_by_role("heading", name=re.compile(f"^{re.escape(title)}¶?$"))
        expect(heading).to_be_in_viewport(timeout=30_000)


def test_a_students_link_reaches_its_problem_in_jupyterlab_and_the_book(lab, page, site):
    for address in (lab("notebooks/table2.ipynb"), f"{site}table2.html"):
        page.goto(address)
        expect(page.get_by_role("heading", name="Table 2").first).to_be_visible()
        page.mouse.move(800, 700)
        page.mouse.wheel(0, 10_000)
        page.get_by_role("link", name="Problem 7").click()
        expect(page.get_by_role("heading", name="Problem 7")).to_be_in_viewport()


@pytest.mark.parametrize("name", ["figure1", "table1", "figure2", "whole_line", "explore"])
def test_a_notebook_that_jupyterlab_ran_and_saved_passes(lab, page, tmp_path, name):
    folder = tmp_path / "project"
    shutil.copytree(project.ROOT / "tests", folder / "tests")
    path = folder / f"notebooks/{name}.ipynb"
    page.goto(lab(f"notebooks/{name}.ipynb"))
    run_all(page)
    expect(page.get_by_text("| Busy")).to_be_visible()

    def is_saved_after_its_run():
        page.keyboard.press("ControlOrMeta+s")
        page.wait_for_timeout(2000)
        has_run = all(cell.execution_count for cell in project.cells(path, "code"))
        return has_run and "this project" in project.read(path)

    while not is_saved_after_its_run():
        pass
    tests = ["tests/book/test_stored_notebooks.py", "tests/book/test_rerun.py"]

    def check():
        return project.nbval(folder, path, *tests, "-k", name)

    assert (result := check()).returncode == 0, result.stdout
    if name == "table1":
        path.write_text(project.read(path).replace("5.559", "5.558"), "utf-8")
        assert "2 failed" in check().stdout  # the table, and its check in NumPy
