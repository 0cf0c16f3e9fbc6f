"""The book, its live notebooks and the sliders, in Chromium. Run by `make test-browser`.

CHROMIUM names the browser if it is not on PATH.
"""

import json
import os
import re
import secrets
import shutil
import subprocess
import sys
import threading
import time
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from urllib.parse import unquote, urlsplit

import nbformat
import numpy as np
import pytest
from playwright.sync_api import expect, sync_playwright

import bo
import bo.plots
from tools.book.contents import PARTS
from tools.store import METADATA

from . import project

pytestmark = pytest.mark.browser
expect.set_options(timeout=240_000)

FLAGS = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]
FLAGS += ["--disable-sync", "--no-first-run"]
BOOK, PICTURES = project.ROOT / "build/html", project.ROOT / "build/screenshots"
PAGES = ["index", *(name for part in PARTS.values() for name in part)]
SCREENS = {"desktop": (1280, "light"), "phone": (375, "dark")}


@pytest.fixture(scope="module")
def browser():
    names = [os.environ.get("CHROMIUM", "chromium"), "chromium-browser", "google-chrome"]
    if not (found := next(filter(None, map(shutil.which, names)), None)):
        pytest.fail("Install Chromium, or set CHROMIUM to its path.")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=found, args=FLAGS)


@pytest.fixture
def page(browser):
    with browser.new_context(viewport={"width": 1200, "height": 1400}) as context:
        yield context.new_page()


@pytest.fixture(scope="module")
def site():
    """The book's address on loopback, in a subfolder as on GitHub Pages."""

    class Quiet(SimpleHTTPRequestHandler):
        def log_message(self, *arguments):
            pass

    with ThreadingHTTPServer(
        ("127.0.0.1", 0), partial(Quiet, directory=BOOK.parent)
    ) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/html/"
        server.shutdown()


@pytest.mark.parametrize("screen", SCREENS)
@pytest.mark.parametrize("name", PAGES)
def test_page(page, site, name, screen):
    width, colours = SCREENS[screen]
    page.set_viewport_size({"width": width, "height": 800})
    page.emulate_media(color_scheme=colours)
    requests, faults = [], []
    page.on("request", lambda request: requests.append(request.url))
    page.on("pageerror", lambda error: faults.append(error))
    page.on("response", lambda r: r.ok or "favicon" in r.url or faults.append(r.url))
    page.goto(f"{site}{name}.html")
    page.evaluate("window.MathJax?.startup?.promise.then(() => document.fonts.ready)")
    page.screenshot(path=PICTURES / f"{name}-{screen}.png", full_page=True)

    assert faults == []
    assert all(url.startswith((site, "data:")) and "/live/" not in url for url in requests)
    assert page.evaluate("document.documentElement.scrollWidth") <= width
    text = page.inner_text("article")
    assert [raw for raw in ("$", "\\(", "VBox(") if raw in text] == []
    assert "--: |" not in "".join(page.locator(".cell_output").all_inner_texts())
    assert page.locator("mjx-merror").count() == 0
    assert page.evaluate(
        "[...document.images].every(i => i.naturalWidth && i.alt.includes(' '))"
    )
    following = page.locator("a.next-page").evaluate_all("links => links.map(a => a.href)")
    assert following == [f"{site}{n}.html" for n in PAGES[PAGES.index(name) + 1 :][:1]]


def test_every_link_leads_somewhere(page, site):
    ids, links = {}, set()
    for name in PAGES:
        page.goto(f"{site}{name}.html")
        ids[f"{name}.html"] = page.evaluate(
            "[...document.querySelectorAll('[id]')].map(e => e.id)"
        )
        links |= set(page.evaluate("[...document.links].map(a => a.href)"))
    for url in (
        urlsplit(link.removeprefix(site)) for link in links if link.startswith(site)
    ):
        assert (BOOK / unquote(url.path)).is_file()
        if url.fragment:
            assert f'id="{unquote(url.fragment)}"' in project.read(BOOK / url.path)
        if url.query:
            assert (BOOK / "live/files" / url.query.removeprefix("path=")).is_file()
    for module in (bo, bo.exact, bo.tables, bo.plots, bo.paper):
        names = {
            f"{module.__name__}.{n}" for n in module.__all__ if callable(getattr(module, n))
        }
        assert names <= {anchor for anchors in ids.values() for anchor in anchors}


@pytest.mark.parametrize("name", ["index", "figure2", "whole_line", "revival"])
def test_the_film_has_a_caption_and_starts_and_pauses(page, site, name):
    page.goto(f"{site}{name}.html")
    film = page.locator("video[controls][aria-label]")
    assert len(page.inner_text("figure:has(video) figcaption").split()) > 5
    film.scroll_into_view_if_needed()
    page.wait_for_function("document.querySelector('video').currentTime > 0.3")
    assert film.evaluate("film => (film.pause(), film.paused && film.duration > 2)")


def test_a_solution_is_folded_until_it_is_opened(page, site):
    page.goto(f"{site}problems.html")
    problem = page.locator("#problem-4-the-trapezoidal-rule")
    text, code = problem.locator("details").all()
    hidden = text.locator("mjx-container").first, code.get_by_text("Q is kept: True").first
    for fold, inside in zip((text, code), hidden, strict=True):
        expect(inside).to_be_attached()
        expect(inside).to_be_hidden()
        fold.locator("summary").click()
        expect(inside).to_be_visible()


def test_search(page, site):
    page.goto(f"{site}search.html?q=Talbot")
    expect(page.locator("#search-results a").first).to_have_text("The worst times")
    summary = page.locator("#search-results .context").first
    expect(summary).to_contain_text("Talbot")
    expect(summary).not_to_contain_text("\\")


@pytest.mark.parametrize(
    ("query", "first"),
    [
        ("(2.7)", "scheme.html#at-2-7"),
        ("Lemma 2.7", "stability.html#at-lemma-2-7"),
        ("(S7)", "stability.html#at-s7"),
        ("C4", "compactness.html#at-c4"),
        ("(2.24)", "compactness.html#at-2-23"),
        ("truncation error", "scheme.html#at-truncation-error"),
        ("soliton", "equation.html#at-soliton"),
        ("Sobolev", "stability.html"),
        ("Figure 1", "figure1.html"),
        ("Parseval", "textbook.html"),
        ("t_eval", "usage.html"),
        ("output_dir", "commands.html"),
    ],
)
def test_the_search_finds_the_definition_or_the_manual_first(page, site, query, first):
    page.goto(f"{site}search.html?q={query}")
    expect(page.locator("#search-results a").first).to_have_attribute("href", first)


@pytest.mark.parametrize(
    "query", ["t_eval", "trapezoidal", "code", "browser", "Strang", "np"]
)
def test_no_excerpt_has_code_buttons_or_a_solution(page, site, query):
    page.goto(f"{site}search.html?q={query}")
    expect(page.locator(".search-summary")).not_to_be_empty()
    page.wait_for_load_state("networkidle")
    text = page.inner_text("#search-results")
    never = r"Show the code|in the browser Download|with solutions\n|= bo\.|import m|def "
    assert re.findall(never, text) == []


def typeset(page, address):
    page.goto(address)
    page.evaluate("window.MathJax?.startup?.promise.then(() => document.fonts.ready)")
    page.evaluate("new Promise((done) => setTimeout(done, 300))")


UNLINKED = """() => {
    const article = document.querySelector("article").cloneNode(true);
    const skip = "a, pre, code, .math, .statement, h1, h2, h3";
    article.querySelectorAll(skip).forEach((element) => element.remove());
    return article.textContent;
}"""


@pytest.mark.parametrize("name", PAGES)
def test_every_mention_of_a_label_is_a_link(page, site, name):
    page.goto(f"{site}{name}.html")
    label = r"\((?:[A-Z]\d+|\d\.\d+[ab]?|★)\)|(?:[Ll]emma|[Tt]heorem)s? \d\.|lemma on \w+"
    assert re.findall(label, page.evaluate(UNLINKED)) == []


@pytest.mark.parametrize(
    ("name", "mention", "statement"),
    [
        ("rates", "(2.7)", "Iteration (2.7)."),
        ("rates", "(3.10)", "Formula (3.10), the symbol."),
        ("rates", "(★)", "(★)"),
        ("compactness", "(S10)", "(S10)"),
        ("no_cfl", "3.1", "Lemma 3.1."),
        ("no_cfl", "lemma on many steps", "Lemma (many steps)."),
        ("paper", "(2.12)", "A bound on the first iterate"),
    ],
)
def test_a_mention_leads_to_its_statement(page, site, name, mention, statement):
    page.goto(f"{site}{name}.html")
    page.locator("article").get_by_role("link", name=mention, exact=True).first.click()
    expect(page.locator(":target")).to_contain_text(statement)
    expect(page.locator(":target")).to_be_in_viewport()


FORMULAS = """() =>
[...document.querySelectorAll("article mjx-container")].map((formula) => {
    const holder = formula.parentElement, label = holder.querySelector(".eqno");
    const inner = formula.firstElementChild.getBoundingClientRect();
    const outer = formula.getBoundingClientRect();
    const scrolls = [formula, holder].some((e) => getComputedStyle(e).overflowX === "auto");
    return {
        text: holder.id || holder.previousSibling?.textContent,
        cut: inner.right > Math.min(outer.right, innerWidth) + 1,
        says_so: scrolls && getComputedStyle(holder, "::after").content.includes("Scroll")
            || !!holder.closest(".table-wrapper.too-wide"),
        label_hidden: !!label && label.getBoundingClientRect().right > innerWidth,
    };
})"""


@pytest.mark.parametrize(
    "name", ["scheme", "stability", "compactness", "rates", "homework"]
)
def test_on_a_phone_a_wide_formula_says_that_it_scrolls(page, site, name):
    page.set_viewport_size({"width": 390, "height": 800})
    typeset(page, f"{site}{name}.html")
    formulas = page.evaluate(FORMULAS)
    assert any(formula["cut"] for formula in formulas)
    assert [f for f in formulas if f["cut"] > f["says_so"] or f["label_hidden"]] == []


def test_a_picture_can_be_enlarged(page, site):
    page.set_viewport_size({"width": 390, "height": 800})
    page.goto(f"{site}stability.html")
    page.locator(".cell_output img").first.click()
    page.wait_for_url("**/*.png")
    assert page.evaluate("document.images[0].naturalWidth") > 2 * 390


OUT_OF_PLACE = """() => [...document.body.querySelectorAll("*")].filter((element) => {
    const box = element.getBoundingClientRect(), style = getComputedStyle(element);
    if (!element.checkVisibility() || element.closest("mjx-container")) return false;
    const overflows = element.scrollWidth > element.clientWidth + 1;
    const isClipped = overflows && style.overflowX !== "visible";
    const floats = ["fixed", "sticky"].includes(style.position);
    const isOutside = box.left < -1 || box.right > innerWidth + 1;
    return box.width > 1 && (floats || isClipped || isOutside);
}).map((element) => element.outerHTML.slice(0, 150))"""


@pytest.mark.parametrize(("paper", "millimetres"), [("A4", 210), ("Letter", 216)])
@pytest.mark.parametrize("name", PAGES)
def test_a_printed_page_has_nothing_cut_or_covered(page, site, name, paper, millimetres):
    typeset(page, f"{site}{name}.html")
    page.pdf(path=PICTURES / f"{name}-{paper}.pdf", format=paper)
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    page.emulate_media(media="print")
    page.set_viewport_size({"width": int((millimetres - 30) / 25.4 * 96), "height": 900})
    assert page.evaluate(OUT_OF_PLACE) == []
    assert [formula for formula in page.evaluate(FORMULAS) if formula["cut"]] == []


def test_the_api_hides_private_names_and_links_to_the_source(page, site):
    page.goto(f"{site}api.html")
    assert not re.findall(r"\b_[A-Za-z]+", page.inner_text("article"))
    page.locator("[id='bo.solve'] .viewcode-link").click()
    expect(page.locator("#solve")).to_contain_text("def solve(")


def test_a_live_notebook_says_when_pyodide_cannot_be_fetched(page, site):
    page.route("**/pyodide.js", lambda route: route.abort())
    page.goto(f"{site}live/lab/index.html?path=notebooks/explore.ipynb")
    expect(page.locator("#bo-notice")).to_contain_text("could not be fetched")
    expect(page.get_by_text("Estimated error at the end").first).to_be_attached()


def run_all(page):
    expect(page.get_by_text("| Idle")).to_be_visible()
    page.get_by_role("menuitem", name="Run", exact=True).click()
    page.get_by_text("Run All Cells", exact=True).last.click()


def try_the_sliders(page, folder):
    run_all(page)
    controls = page.locator(".widget-vbox").first
    expect(controls).to_contain_text("Estimated error")  # before any is moved
    picture, slider = (
        controls.locator("img").last,
        controls.locator(".noUi-handle").nth(3),
    )  # N
    controls.screenshot(path=PICTURES / "sliders.png")
    first = picture.get_attribute("src")
    slider.press("Home")
    expect(controls).to_contain_text("The grid is too coarse")
    expect(picture).not_to_have_attribute("src", first)

    x = np.linspace(80, 120, 201)
    np.savetxt(folder / "my wave.csv", np.c_[x, -8 / (4 + (x - 100) ** 2)], delimiter=";")
    with page.expect_file_chooser() as chooser:
        controls.get_by_role("button", name="Read a profile").click()
    chooser.value.set_files(folder / "my wave.csv")
    expect(controls.locator("select").nth(1)).to_have_value("line")
    expect(controls).to_contain_text("speed 0.49")
    expect(controls).not_to_contain_text("too coarse")
    picture.scroll_into_view_if_needed()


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
    command += ["--allow-root"] * (hasattr(os, "geteuid") and os.geteuid() == 0)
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
    text = " ".join(f"[link {n}]({link})" for n, link in enumerate(links))
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_markdown_cell(text)])
    notebook.metadata = nbformat.from_dict(METADATA)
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
    command = [sys.executable, "-m", "pytest", "--nbval", "--nbval-current-env", path]
    command += ["tests/test_notebooks.py", "tests/test_rerun.py", "-k", name]

    def check():
        return subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8")

    assert (result := check()).returncode == 0, result.stdout
    if name == "table1":
        path.write_text(project.read(path).replace("5.559", "5.558"), "utf-8")
        assert "1 failed" in check().stdout
