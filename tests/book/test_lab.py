import json
import os
import subprocess
import sys
import time

import nbformat
import pytest

from booktools.notebooks import chapters, export

pytestmark = pytest.mark.site


@pytest.fixture(scope="module")
def notebooks(tmp_path_factory):
    folder = tmp_path_factory.mktemp("notebooks")
    export(chapters(), folder)
    return folder


@pytest.fixture(scope="module")
def lab(notebooks, tmp_path_factory):
    """What a JupyterLab on loopback, with settings of its own, says of itself."""
    home = tmp_path_factory.mktemp("jupyter")
    folders = ["JUPYTER_RUNTIME_DIR", "JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR"]
    options = [
        *("--no-browser", "--allow-root", "--ip=127.0.0.1", "--expose-app-in-browser"),
        "--LabApp.news_url=",
        "--LabApp.extension_manager=readonly",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    ]
    server = subprocess.Popen(
        [sys.executable, "-m", "jupyterlab", notebooks, *options],
        env=os.environ | dict.fromkeys(folders, str(home)),
    )
    try:
        for _ in range(600):
            if list(home.glob("jpserver-*-open.html")):
                break
            time.sleep(0.1)
        yield json.loads(next(home.glob("jpserver-*.json")).read_text())
    finally:
        server.terminate()
        server.wait()


@pytest.mark.parametrize("name", [f"{path.stem}.ipynb" for path in chapters()])
def test_a_notebook_runs_to_its_end_and_a_slider_redraws(page, lab, notebooks, name):
    page.set_default_timeout(180_000)
    page.goto(f"{lab['url']}lab/workspaces/{name[:-6]}/tree/{name}?token={lab['token']}")
    session = "window.jupyterapp?.shell.currentWidget?.sessionContext"
    page.wait_for_function(f"{session}?.isReady && {session}.session.kernel.status === 'idle'")
    for command in ("notebook:run-all-cells", "docmanager:save"):
        page.evaluate(
            "c => { jupyterapp.commands.execute(c).then(() => window.done = c) }", command
        )
        page.wait_for_function("c => window.done === c", arg=command)

    cells = nbformat.read(notebooks / name, 4).cells
    code = [cell for cell in cells if cell.cell_type == "code"]
    assert all(cell.execution_count for cell in code)
    outputs = [output for cell in code for output in cell.outputs]
    assert [o for o in outputs if o.output_type == "error" or o.get("name") == "stderr"] == []

    index = next(n for n, cell in enumerate(cells) if "explore(" in cell.source)
    page.evaluate("n => jupyterapp.shell.currentWidget.content.scrollToItem(n + 1, 'end')", index)
    image = page.locator(".widget-html-content img")
    before = image.get_attribute("src")
    page.locator(".widget-slider [role='slider']").first.press("ArrowRight")
    page.wait_for_function(
        "old => document.querySelector('.widget-html-content img').src !== old", arg=before
    )
    assert image.get_attribute("src").startswith("data:image/png")
