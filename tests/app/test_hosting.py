import asyncio
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from unittest.mock import Mock

import psutil
from streamlit import net_util
from streamlit.runtime.memory_session_storage import MemorySessionStorage
from streamlit.runtime.memory_uploaded_file_manager import MemoryUploadedFileManager
from streamlit.runtime.script_data import ScriptData
from streamlit.runtime.scriptrunner.script_cache import ScriptCache
from streamlit.runtime.uploaded_file_manager import UploadedFileRec
from streamlit.runtime.websocket_session_manager import WebsocketSessionManager
from streamlit.web.server.server_util import is_url_from_allowed_origins

from sss_app.server import hosting
from sss_core.experiments.engine import process_pool


def test_an_upload_goes_when_its_session_expires_though_nobody_else_comes():
    async def visit():
        now, storage, uploads = [0], MemorySessionStorage(ttl_seconds=60), MemoryUploadedFileManager("/upload")
        storage._cache._timer = lambda: now[0]
        manager = WebsocketSessionManager(storage, uploads, ScriptCache(), None)
        janitor = hosting.SessionJanitor(manager)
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
    hosting.forbid_address_look_up()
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


def test_background_workers_have_the_lowest_priority():
    with process_pool(1, background=True) as pool:
        assert psutil.Process(pool.submit(os.getpid).result()).nice() == getattr(psutil, "IDLE_PRIORITY_CLASS", 19)
