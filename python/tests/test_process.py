"""The processes that are kept alive, under threads, fork, Ctrl-C and a sudden end."""

import gc
import multiprocessing
import os
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import rovertune
from rovertune import _process


@pytest.fixture(autouse=True)
def no_streams():
    _process._shared.clear()
    gc.collect()


def pids():
    return {stream.process.pid for stream in _process._streams if stream.close.alive}


def own_answer(n):
    """Each n has another rate, so that a mixed-up answer shows."""
    return rovertune.wer("a " * n + "b", "a " * n + "c") == 1 / (n + 1)


def python(code, **options):
    env = {**os.environ, "PYTHONPATH": str(Path(rovertune.__file__).parents[1])}
    return subprocess.Popen([sys.executable, "-c", code], env=env, text=True, stdout=subprocess.PIPE, **options)


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def is_running(pid):
    state = subprocess.run(["ps", "-o", "stat=", "-p", str(pid)], capture_output=True, text=True, check=False).stdout
    return state.strip()[:1] not in ("", "Z")


def test_one_process_serves_all_calls():
    assert own_answer(1)
    first = pids()
    assert all(map(own_answer, range(50)))
    assert pids() == first
    assert len(first) == 1


def test_threads():
    with ThreadPoolExecutor(32) as threads:
        assert all(threads.map(own_answer, range(400)))
    assert len(pids()) <= _process._MOST_STREAMS


def test_many_options_leave_few_processes():
    for collar in range(1, 13):
        words = [{"word": "a", "start": 0, "end": 1, "speaker": "A"}]
        assert rovertune.wer(words, words, metric="tcpwer", collar=collar) == 0
    assert len(pids()) == _process._MOST_POOLS


@pytest.mark.filterwarnings("ignore:.*multi-threaded:DeprecationWarning")
def test_fork_while_other_threads_are_calling():
    stop = threading.Event()

    def call_until_stopped(n):
        while not stop.is_set():
            assert own_answer(n)

    with ThreadPoolExecutor(4) as threads:
        calls = [threads.submit(call_until_stopped, n) for n in range(4)]
        try:
            wait_until(pids)
            before = pids()
            with multiprocessing.get_context("fork").Pool(3) as children:
                assert all(children.map_async(own_answer, range(60)).get(60))
        finally:
            stop.set()
        for call in calls:
            call.result()
    assert before <= pids()


def test_a_process_that_died_is_replaced():
    assert own_answer(1)
    (pid,) = pids()
    os.kill(pid, signal.SIGKILL)
    assert own_answer(100_000)  # more than a pipe holds
    assert pid not in pids()


def test_a_process_that_always_dies(tmp_path, monkeypatch):
    path = tmp_path / "rovertune"
    path.write_text("#!/bin/sh\necho out of luck >&2\nkill -9 $$\n")
    path.chmod(0o755)
    monkeypatch.setenv("ROVERTUNE_BINARY", str(path))
    for reference in ("a", path):
        with pytest.raises(rovertune.ProcessError, match="signal 9\nout of luck"):
            rovertune.wer(reference, "a")
    path.unlink()
    with pytest.raises(rovertune.ProcessError, match="cannot start"):
        rovertune.wer("a", "a")


def interrupt_when(condition):
    def interrupt():
        wait_until(condition)
        time.sleep(0.1)
        signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)

    signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job starts with it ignored
    threading.Thread(target=interrupt).start()


def test_ctrl_c_leaves_no_answer_for_the_next_call():
    assert own_answer(1)
    (pid,) = pids()
    os.kill(pid, signal.SIGSTOP)
    with pytest.raises(KeyboardInterrupt):
        interrupt_when(lambda: True)
        own_answer(2)
    assert own_answer(3)
    assert not is_running(pid)


def test_ctrl_c_ends_a_command(tmp_path):
    path = tmp_path / "ref.txt"
    os.mkfifo(path)
    writers = []
    with pytest.raises(KeyboardInterrupt):
        interrupt_when(lambda: writers.append(os.open(path, os.O_WRONLY)) or True)
        rovertune.score(path, "a")
    with pytest.raises(BrokenPipeError):  # nothing reads it any more
        os.write(writers[0], b"a")
    os.close(writers[0])


def test_no_process_outlives_python():
    code = """
import os, sys, rovertune
rovertune.wer("a", "a")
print(*[stream.process.pid for stream in rovertune._process._streams], flush=True)
if os.fork() == 0:
    sys.stdin.read()
os._exit(0)
"""
    with python(code, stdin=subprocess.PIPE) as parent:
        pid = int(parent.stdout.readline())
        parent.wait()
        wait_until(lambda: not is_running(pid))  # while the forked child still lives
