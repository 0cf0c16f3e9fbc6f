"""The built book can be read without a mouse, at any zoom."""

import pytest
from playwright.sync_api import expect

from .reader import typeset

pytestmark = pytest.mark.browser

FOCUS = """() => {
    const element = document.activeElement;
    if (element === document.body || element.wasVisited) return null;
    element.wasVisited = !element.matches("video"); // it has several stops
    // Some part of it must be on the screen, with nothing else on top.
    const seen = [...element.getClientRects()].some((box) => {
        const left = Math.max(box.left, 0), right = Math.min(box.right, innerWidth);
        const top = Math.max(box.top, 0), bottom = Math.min(box.bottom, innerHeight);
        const there = document.elementFromPoint((left + right) / 2, (top + bottom) / 2);
        return left < right && top < bottom && element.contains(there);
    });
    return {
        html: element.outerHTML.slice(0, 120),
        seen,
        is_idle_formula: !!element.closest(".math:not(.too-wide)"),
    };
}"""


@pytest.mark.parametrize("key", ["Tab", "Shift+Tab"])
@pytest.mark.parametrize("zoom", [1, 2, 4])
@pytest.mark.parametrize("name", ["index", "stability", "usage"])
def test_the_focus_never_leaves_the_screen(page, site, name, zoom, key):
    page.set_viewport_size({"width": 1366 // zoom, "height": 900 // zoom})
    page.emulate_media(reduced_motion="reduce")  # a playing film hides its controls in time
    typeset(page, f"{site}{name}.html")
    stops = []
    while page.keyboard.press(key) or (stop := page.evaluate(FOCUS)):
        stops.append(stop)
    assert [stop["html"] for stop in stops if not stop["seen"]] == []
    assert [stop["html"] for stop in stops if stop["is_idle_formula"]] == []
    for part in "sidebar-search", "compactness.html", "next-page":
        assert any(part in stop["html"] for stop in stops)


def test_the_arrow_keys_scroll_a_wide_formula(page, site):
    page.set_viewport_size({"width": 390, "height": 800})
    typeset(page, f"{site}stability.html")
    page.locator("div.too-wide > mjx-container[tabindex='0']").first.press("ArrowRight")
    page.wait_for_function("document.activeElement.scrollLeft > 0")


def test_folded_code_has_its_visible_name_and_a_ring(page, site):
    typeset(page, f"{site}table1.html")
    fold = page.locator("summary").first
    before = fold.screenshot()
    page.keyboard.press("Tab")
    fold.focus()
    assert fold.screenshot() != before and fold.get_attribute("aria-label") is None
    page.keyboard.press("Enter")
    expect(page.get_by_text("Hide the code").first).to_be_visible()


def test_a_film_waits_for_a_reader_who_wants_reduced_motion(page, site):
    page.emulate_media(reduced_motion="reduce")
    typeset(page, f"{site}index.html")
    film = page.locator("video")
    assert film.evaluate("film => film.paused && !film.autoplay && !film.currentTime")
    film.press("Space")
    page.wait_for_function("document.querySelector('video').currentTime > 0")


def test_on_a_phone_the_findings_have_whole_lines(page, site):
    page.set_viewport_size({"width": 375, "height": 800})
    typeset(page, f"{site}index.html")
    widths = [
        cell.bounding_box()["width"] for cell in page.locator("#what-we-found td").all()
    ]
    assert 300 < min(widths) <= max(widths) < 375
