import asyncio
import json
import os
import re
import socket
import subprocess
import sys
import urllib.request
from concurrent.futures import ThreadPoolExecutor
from unittest.mock import Mock

import pytest
from streamlit import net_util
from streamlit.runtime.memory_session_storage import MemorySessionStorage
from streamlit.runtime.memory_uploaded_file_manager import MemoryUploadedFileManager
from streamlit.runtime.script_data import ScriptData
from streamlit.runtime.scriptrunner.script_cache import ScriptCache
from streamlit.runtime.uploaded_file_manager import UploadedFileRec
from streamlit.runtime.websocket_session_manager import WebsocketSessionManager
from streamlit.web.server.server_util import is_url_from_allowed_origins
from streamlit.web.server.starlette import starlette_server

from sss_app.locations import site_folder
from sss_app.server import hosting, internals


def test_an_upload_goes_when_its_session_expires_though_nobody_else_comes():
    async def visit():
        now, storage, uploads = [0], MemorySessionStorage(ttl_seconds=60), MemoryUploadedFileManager("/upload")
        storage._cache._timer = lambda: now[0]
        manager = WebsocketSessionManager(storage, uploads, ScriptCache(), None)
        janitor = internals.SessionJanitor(manager)
        name = manager.connect_session(Mock(), ScriptData("app.py"), {})
        state = manager.get_session_info(name).session.session_state
        state["problem"] = "private"
        uploads.add_file(name, UploadedFileRec("1", "A.csv", "text/csv", b"1,2"))
        manager.disconnect_session(name)
        for now[0], is_kept in ((59, True), (61, False)):
            janitor.drop_expired()
            assert bool(uploads.get_files(name, ["1"])) == ("problem" in state) == is_kept

    with ThreadPoolExecutor(1) as thread:  # Playwright may have left an event loop running in this one.
        thread.submit(asyncio.run, visit()).result()


def test_a_foreign_origin_is_refused_without_asking_an_outside_service(monkeypatch):
    look_up = Mock(return_value=None)
    monkeypatch.setattr(net_util, "get_external_ip", look_up)
    monkeypatch.setattr(net_util, "get_internal_ip", lambda: None)
    assert not is_url_from_allowed_origins("http://elsewhere.invalid")
    assert look_up.call_count == 1
    internals.forbid_address_look_up()
    assert not is_url_from_allowed_origins("http://elsewhere.invalid")
    assert look_up.call_count == 1


def test_threads_can_be_limited_before_numpy_loads():
    check = "import sys, streamlit, sss_app.cli; sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", check]).returncode == 0


@pytest.mark.slow
def test_sigma_survives_a_pipe_in_a_legacy_code_page(tmp_path):
    (tmp_path / "both.csv").write_text("1,0,3,2\n0,1,5,0\n")
    command = [sys.executable, "-m", "sss_app", "solve", str(tmp_path / "both.csv")]
    done = subprocess.run(command, capture_output=True, env=os.environ | {"PYTHONIOENCODING": "cp1252"})
    assert "Estimated σ" in done.stderr.decode()


# The app is started in a process that reports each round of the janitor.
WATCH_THE_JANITOR = """
from sss_app.server import internals
drop_expired = internals.SessionJanitor.drop_expired
internals.SessionJanitor.drop_expired = lambda self: (drop_expired(self), print("a round", flush=True))
"""
STARTS = {
    "sss": "from sss_app.cli import main; main([])",
    "streamlit run": "from streamlit.web.cli import main; main(['run', 'app.py'])",
}


@pytest.mark.slow
@pytest.mark.parametrize("start", STARTS)
def test_every_launcher_starts_the_whole_app_where_the_environment_says(start):
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    url, printed = f"http://localhost:{port}/maths/sss", ""
    settings = {"PORT": str(port), "BASE_URL_PATH": "maths/sss", "HEADLESS": "true"}
    environment = os.environ | {f"STREAMLIT_SERVER_{name}": value for name, value in settings.items()}
    command = [sys.executable, "-u", "-c", WATCH_THE_JANITOR + STARTS[start]]
    output = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "encoding": "utf-8"}

    def get(path):
        request = urllib.request.Request(url + path, headers={"Accept-Encoding": "br"})
        with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request, timeout=120) as response:
            return response.headers["Content-Encoding"], response.read()

    with subprocess.Popen(command, cwd=site_folder(), env=environment, **output) as server:
        try:
            while "a round" not in printed or url not in printed:
                line = server.stdout.readline()
                assert line, printed
                printed += line
            script = re.search(r'src="\.(/static/js/[^"]+)"', get("/")[1].decode())[1]
            assert get(script)[0] == "br"
            assert "answers" in json.loads(get("/sss-preview/fast?n=100&k=3&m=50")[1])
        finally:
            server.kill()
    assert "is not as this app expects" not in printed


@pytest.mark.parametrize(
    ("name", "value", "message"),
    [("PORT", "abc", "STREAMLIT_SERVER_PORT must be"), ("MAX_UPLOAD_SIZE", "big", "'big' is not a valid integer")],
)
def test_a_bad_variable_is_named(name, value, message):
    environment = os.environ | {f"STREAMLIT_SERVER_{name}": value}
    command = [sys.executable, "-m", "sss_app", "--no-browser"]
    done = subprocess.run(command, capture_output=True, text=True, env=environment, timeout=120)
    assert (done.returncode, message in done.stderr, "Traceback" in done.stderr) == (2, True, False)


def test_the_servers_connections_send_without_delay():
    listener, _ = starlette_server._bind_server_socket("127.0.0.1", "127.0.0.1", 0, 1)
    hosting.send_without_delay(listener.getsockname()[1])
    listener.setblocking(True)
    with listener, socket.create_connection(listener.getsockname()), listener.accept()[0] as connection:
        assert connection.getsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY)


def test_renamed_internals_are_a_warning_each_and_no_crash(monkeypatch, caplog):
    monkeypatch.setattr("streamlit.runtime.get_instance", object)
    monkeypatch.delattr(net_util, "get_external_ip")
    for _ in range(2):
        internals.SessionJanitor().drop_expired()
        internals.forbid_address_look_up()
    assert ["uploads may stay" in record.message for record in caplog.records] == [True, False]
