from pathlib import Path

import pytest

from booktools.notebooks import chapters

pytestmark = pytest.mark.site

ROOT = Path(__file__).parents[2]


def address(source):
    return source.relative_to(ROOT).with_suffix(".html").as_posix()


PAGES = [address(path) for path in sorted(ROOT.glob("chapters/**/*.md"))]
CHAPTERS = [address(path) for path in chapters()]


def visit(page, url):
    page.goto(url)
    page.evaluate("async () => { await window.MathJax?.startup?.promise }")
    page.wait_for_load_state("networkidle")


@pytest.mark.parametrize("name", PAGES)
def test_a_page_is_whole_on_a_phone_with_no_other_host(page, site, name):
    page.set_viewport_size({"width": 390, "height": 800})
    visit(page, f"{site}/{name}")
    assert page.problems == []
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    assert page.locator(".math:not(:has(mjx-container)), mjx-merror").count() == 0
    assert page.locator(".pasted-text:empty, .output.stderr").count() == 0
    assert "{glue" not in "".join(page.locator("article p:not(:has(code))").all_text_contents())
    images = page.eval_on_selector_all(
        "article img", "all => all.map(i => [i.alt, i.naturalWidth])"
    )
    assert [alt for alt, width in images if not width or len(alt.split()) < 5] == []


@pytest.mark.parametrize("name", CHAPTERS)
def test_every_slider_moves_the_figure_from_the_keyboard_with_no_server(page, site, name):
    visit(page, (ROOT / "_build" / "html" / name).as_uri())
    explorers = page.locator(".shrimplib-explorer").all()
    assert explorers
    for explorer in explorers:
        image = explorer.locator("img")
        for slider in explorer.get_by_role("slider").all():
            slider.press("Home")
            before = image.get_attribute("src"), slider.get_attribute("aria-valuetext")
            slider.press("ArrowRight")
            assert image.get_attribute("src") != before[0]
            assert slider.get_attribute("aria-valuetext") != before[1]
    assert page.url.endswith(name)


@pytest.mark.parametrize("name", CHAPTERS)
def test_solutions_are_folded_and_executed(page, site, name):
    visit(page, f"{site}/{name}")
    solutions = page.locator("div.solution").all()
    assert len(solutions) == page.locator("div.exercise").count() >= 3
    for solution in solutions:
        assert solution.locator(".cell_output").count()
        folded = solution.bounding_box()["height"]
        solution.locator(".admonition-title").click()
        page.wait_for_function(
            "([box, height]) => box.offsetHeight > 2 * height",
            arg=[solution.element_handle(), folded],
        )


@pytest.mark.parametrize("mode", ["light", "dark"])
def test_tables_and_sliders_have_contrast_in_both_modes(page, site, mode):
    page.emulate_media(color_scheme=mode)
    visit(page, f"{site}/{CHAPTERS[0]}")
    assert page.locator("html").get_attribute("data-theme") == mode
    ratios = page.eval_on_selector_all(
        ".cell_output :is(td, th, li, p, .status, label span)",
        """all => {
          const parts = colour => colour.match(/[\\d.]+/g).map(Number);
          const linear = c => c <= 10 ? c / 3295 : ((c / 255 + 0.055) / 1.055) ** 2.4;
          const light = ([r, g, b]) => 0.2126 * linear(r) + 0.7152 * linear(g) + 0.0722 * linear(b);
          const ground = e => {
            const colour = parts(getComputedStyle(e).backgroundColor);
            return colour[3] < 0.5 ? ground(e.parentElement) : colour;
          };
          return all.map(e => {
            const pair = [parts(getComputedStyle(e).color), ground(e)].map(c => light(c) + 0.05);
            return Math.max(...pair) / Math.min(...pair);
          });
        }""",
    )
    assert min(ratios) >= 4.5


def test_the_front_door_and_search_work(page, site):
    page.goto(f"{site}/index.html")
    page.wait_for_url("**/chapters/index.html")
    page.goto(f"{site}/search.html?q=isopleth")
    page.locator("#search-results a[href*='yield-per-recruit']").first.wait_for()
    assert page.problems == []
