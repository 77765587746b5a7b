"""The homework notebook runs, and its outputs work in an HTML export with no network and no Python."""

import re
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient
from nbconvert import HTMLExporter
from playwright.sync_api import expect

pytestmark = pytest.mark.slow

ROOT = Path(__file__).parents[2]
ANOTHER_RUN = 'show("/?n=100&k=3&m=50&epsilon=0.2")'


def test_the_homework_runs_and_its_views_work_side_by_side(visit, tmp_path, monkeypatch):
    notebook = nbformat.read(ROOT / "examples" / "homework.ipynb", 4)
    assert not any(cell.get("outputs") or cell.get("execution_count") for cell in notebook.cells)
    notebook.cells.append(nbformat.v4.new_code_cell(ANOTHER_RUN))
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    NotebookClient(notebook, timeout=600, resources={"metadata": {"path": tmp_path}}).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert not [output for output in outputs if output.get("name") == "stderr"]
    assert sum("application/vnd.plotly.v1+json" in output.get("data", {}) for output in outputs) == 3

    # Jupyter's own template would fetch these libraries, which our outputs do not need.
    exporter = HTMLExporter(require_js_url="data:,", mathjax_url="data:,")
    (file := tmp_path / "homework.html").write_text(exporter.from_notebook_node(notebook)[0], encoding="utf-8")
    page = visit(file.as_uri(), offline=True)
    race, tooth, other = (page.locator("iframe").nth(index).content_frame for index in range(3))
    race.get_by_role("slider", name="Iteration").press("End")
    expect(race.locator('[data-method="own"]')).to_contain_text(re.compile(r"my_iht.*of 12 found"))
    expect(race.locator('[data-plot="residual"] .scatterlayer path').first).to_be_attached()
    expect(other.get_by_test_id("sss-lane")).to_have_count(4)
    expect(other.get_by_test_id("sss-player")).to_contain_text("K = 3")
    tooth.get_by_role("slider").press("End")
    expect(tooth.get_by_test_id("sss-result")).to_contain_text("30 of 181 views")
    # Each frame has grown or shrunk to its page.
    page.wait_for_function("""[...document.querySelectorAll("iframe")].every(
      (frame) => Math.abs(frame.contentDocument.documentElement.offsetHeight - frame.offsetHeight) < 5)""")
