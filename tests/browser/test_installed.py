import os
import subprocess
import sys
import zipfile

import pytest
from playwright.sync_api import expect

from benchmarks.harness import PLAYER, served
from sss_app.locations import site_folder
from tests.browser.saving import saved

pytestmark = pytest.mark.slow


def test_the_wheel_runs_outside_the_checkout_and_its_export_plays_with_the_server_stopped(visit, tmp_path):
    subprocess.run(
        [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path], cwd=site_folder(), check=True
    )
    installed = tmp_path / "installed"
    zipfile.ZipFile(next(tmp_path.glob("*.whl"))).extractall(installed)
    assert {path.name for path in installed.iterdir() if path.suffix != ".dist-info"} == {"sss_app", "sss_core"}
    assert {path.parent.name for path in installed.glob("*/py.typed")} == {"sss_app", "sss_core"}

    with served(cwd=tmp_path, env=os.environ | {"PYTHONPATH": str(installed)}) as server:
        assert server.process.cwd() == str((installed / "sss_app" / "site").resolve())
        assert {c.laddr.ip for c in server.process.net_connections() if c.status == "LISTEN"} <= {"127.0.0.1", "::1"}
        # The first visit to a fresh server is a link to an inner page.
        page = visit(f"{server.url}/unknown_k?k=100")
        page.get_by_role("link", name="Try this k in the playground").click()
        expect(page.locator(PLAYER)).to_contain_text("k = 100")
        page.goto(f"{server.url}/?n=200&m=100&epsilon=0.05&cosamp_k=100&adaptive=0&scan=k")
        expect(page.get_by_test_id("sss-scan")).to_have_attribute("data-ready", "true")
        download = saved(page, "Export this run")
        download.save_as(tmp_path / "run.html")
        page.goto("about:blank")

    page = visit((tmp_path / "run.html").as_uri(), offline=True)
    player = page.locator(PLAYER)
    expect(player).to_contain_text("k = 100")
    page.wait_for_function("element => element.dataset.iteration > 2", arg=player.element_handle())
    expect(player.locator(".js-plotly-plot")).to_have_count(6)
    page.wait_for_function("[...document.fonts].some(font => font.status == 'loaded')")
    page.get_by_test_id("sss-scan").fill("0")
    expect(player.locator('[data-testid="sss-lane"][data-method="sss_refit"]')).to_contain_text("2 of 2 found")
    assert "Breaking point" in saved(page, "SVG").path().read_text(encoding="utf-8")
