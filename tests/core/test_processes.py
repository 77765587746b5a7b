import os
import subprocess
import sys
import time
from contextlib import closing

import psutil
import pytest

from sss_core.host.processes import ONE_THREAD, Child, ChildEnded
from sss_core.host.workers import Workers


def wait_until_ended(pid):
    deadline = time.monotonic() + 30
    while time.monotonic() < deadline:
        try:
            if psutil.Process(pid).status() == psutil.STATUS_ZOMBIE:
                return True
        except psutil.NoSuchProcess:
            return True
        time.sleep(0.02)
    return False


def test_a_child_has_one_thread_and_may_print(tmp_path):
    (script := tmp_path / "job.py").write_text(
        "import os\ndef main(name):\n    print(name, flush=True)\n    return os.getenv(name)"
    )
    with closing(Child()) as child:
        assert {name: child.run(script, name) for name in ONE_THREAD} == ONE_THREAD


def test_a_worker_that_fails_or_dies_is_reported_and_replaced():
    with closing(Workers()) as workers:
        with pytest.raises(ChildProcessError):
            workers.run(os._exit, 1)
        with pytest.raises(ValueError, match="invalid literal"):
            workers.run(int, "text")
        assert workers.run(os.getpid) == workers.run(os.getpid)


def test_an_idle_worker_exits():
    assert wait_until_ended(Workers(idle_seconds=0.01).run(os.getpid))


@pytest.mark.skipif(os.name == "nt", reason="the launcher is a shell script")
def test_the_memory_limit_holds_behind_a_launcher(tmp_path, monkeypatch):
    (launcher := tmp_path / "python").write_text(f'#!/bin/sh\n"{sys.executable}" "$@"\nexit $?\n')
    launcher.chmod(0o755)
    (script := tmp_path / "job.py").write_text("import time\ndef main():\n    held = b'1' * 2**27\n    time.sleep(60)")
    monkeypatch.setattr(sys, "executable", str(launcher))
    with closing(Child(most_bytes=2**26)) as child:
        pid = child.run(os.getpid)
        assert psutil.Process(pid).ppid() != os.getpid()
        with pytest.raises(ChildEnded) as ended:
            child.run(script)
    assert ended.value.cause is MemoryError
    assert wait_until_ended(pid)


def test_the_time_limit_ends_a_job():
    with closing(Child(most_seconds=0.05)) as child, pytest.raises(ChildEnded) as ended:
        child.run(time.sleep, 60)
    assert ended.value.cause is TimeoutError


@pytest.mark.parametrize("ending", ["terminate", "kill"])
def test_a_busy_worker_ends_with_its_parent(ending):
    program = """
import os, time
from sss_core.host.workers import ProcessPool
pool = ProcessPool(1)
pid = pool.submit(lambda: os.getpid()).result()
job = pool.submit(time.sleep, 600)
print(pid, flush=True)
job.result()
"""
    with subprocess.Popen([sys.executable, "-c", program], stdout=subprocess.PIPE) as parent:
        pid = int(parent.stdout.readline())
        getattr(parent, ending)()
    assert wait_until_ended(pid)
