"""The notebooks in JupyterLite."""

import pytest
from playwright.sync_api import expect

from .. import project
from .reader import PICTURES, run_all, try_the_sliders

pytestmark = pytest.mark.browser


def test_a_live_notebook_says_when_pyodide_cannot_be_fetched(page, site):
    page.route("**/pyodide.js", lambda route: route.abort())
    page.goto(f"{site}live/lab/index.html?path=notebooks/explore.ipynb")
    expect(page.locator("#bo-notice")).to_contain_text("could not be fetched")
    expect(page.get_by_text("Estimated error at the end").first).to_be_attached()


def test_live_sliders_and_upload(page, site, tmp_path):
    page.goto(f"{site}explore.html")
    page.get_by_role("link", name="Run it in the browser").click()
    expect(page.locator("#bo-notice")).to_contain_text("Python is loading")
    try_the_sliders(page, tmp_path)
    page.screenshot(path=PICTURES / "live.png")


@pytest.mark.parametrize("name", ["scheme", "internal_waves", "problems"])
def test_a_live_notebook_runs_to_its_end(page, site, name):
    page.goto(f"{site}live/lab/index.html?path=notebooks/{name}.ipynb")
    run_all(page)
    count = len(project.cells(project.ROOT / f"notebooks/{name}.ipynb", "code")) + 1
    page.get_by_role("heading", name="Try this").scroll_into_view_if_needed()
    done, error = page.get_by_text(f"[{count}]:").first, page.get_by_text("Traceback").first
    expect(done.or_(error)).to_be_attached()
    expect(error).not_to_be_attached()
