import asyncio
import os
import socket
import subprocess
import sys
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
from sss_app.server import internals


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


def test_sigma_survives_a_pipe_in_a_legacy_code_page(tmp_path):
    (tmp_path / "both.csv").write_text("1,0,3,2\n0,1,5,0\n")
    command = [sys.executable, "-m", "sss_app", "solve", str(tmp_path / "both.csv")]
    done = subprocess.run(command, capture_output=True, env=os.environ | {"PYTHONIOENCODING": "cp1252"})
    assert "Estimated σ" in done.stderr.decode()


WATCH_THE_JANITOR = """
import os, sys, threading, urllib.request
from sss_app.locations import site_folder
from sss_app.server import internals, internals
drop_expired = internals.SessionJanitor.drop_expired
internals.SessionJanitor.drop_expired = lambda self: (drop_expired(self), print("a round", flush=True), os._exit(0))
port = sys.argv[1]
"""
STARTS = {
    "sss": "from sss_app.cli import main; main(['--no-browser', '--port', port])",
    # This route runs app.py, as a page view does.
    "streamlit run": """
def view():
    while True:
        try:
            direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
            return direct.open(f"http://localhost:{port}/_stcore/script-health-check")
        except OSError:
            threading.Event().wait(0.1)
threading.Thread(target=view, daemon=True).start()
from streamlit.web.cli import main
main(["run", "app.py", f"--server.port={port}", "--server.headless=1", "--server.scriptHealthCheckEnabled=1"])
""",
}


@pytest.mark.parametrize("start", STARTS)
def test_the_janitor_starts_and_finds_what_it_needs(start):
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = str(probe.getsockname()[1])
    command = [sys.executable, "-c", WATCH_THE_JANITOR + STARTS[start], port]
    done = subprocess.run(command, capture_output=True, text=True, timeout=120, cwd=site_folder())
    assert "a round" in done.stdout
    assert "is not as this app expects" not in done.stderr


def test_the_servers_connections_send_without_delay(monkeypatch):
    monkeypatch.setattr(starlette_server, "_bind_socket", starlette_server._bind_socket)  # to put it back
    internals.send_without_delay()
    listener, _ = starlette_server._bind_server_socket("127.0.0.1", "127.0.0.1", 0, 1)
    listener.setblocking(True)
    with listener, socket.create_connection(listener.getsockname()), listener.accept()[0] as connection:
        assert connection.getsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY)


def test_renamed_internals_are_a_warning_each_and_no_crash(monkeypatch, caplog):
    monkeypatch.setattr("streamlit.runtime.exists", lambda: True)
    monkeypatch.setattr("streamlit.runtime.get_instance", object)
    monkeypatch.delattr(net_util, "get_external_ip")
    for _ in range(2):
        assert internals.event_loop() is None
        internals.SessionJanitor().drop_expired()
        internals.forbid_address_look_up()
    assert ["uploads may stay" in record.message for record in caplog.records] == [True, True, False]
