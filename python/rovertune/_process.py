"""Starts the binary: for one command, or as streams that are kept alive."""

from __future__ import annotations

import contextlib
import json
import os
import subprocess
import sys
import sysconfig
import tempfile
import threading
import weakref
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import IO, Any

from ._errors import Error, InputError, ProcessError, warn

Json = dict[str, Any]

# A request stays well under the limit of a stream's line.
MOST_BYTES = 32 << 20
_MOST_STREAMS = min(os.cpu_count() or 1, 8)
_MOST_POOLS = 8
_STANDARD_INPUT = ("standard input", "-")

# A fork waits for this lock. It would otherwise copy the pipes of a process
# that is just starting, and keep them open.
_starting = threading.RLock()


def binary() -> str:
    """Returns the path of the binary that was installed with this package, or ROVERTUNE_BINARY if that is set."""
    chosen = os.environ.get("ROVERTUNE_BINARY")
    if chosen:
        return chosen
    # The package lies in TARGET/ or in PREFIX/lib/pythonX.Y/site-packages/, unless the install is editable.
    above = list(Path(__file__).parents)
    folders = [folder / "bin" for folder in above[1:2] + above[4:5]]
    folders.append(Path(sysconfig.get_path("scripts")))
    for folder in folders:
        if (folder / "rovertune").is_file():
            return str(folder / "rovertune")
    raise ProcessError(f"the rovertune binary is in none of {', '.join(map(str, folders))}; install the package again")


def _start(
    args: Sequence[str], stdin: int | IO[bytes], stdout: int | IO[bytes], stderr: int | IO[bytes], detach: bool
) -> subprocess.Popen[bytes]:
    command = [binary(), args[0], "--json-errors", *args[1:]]
    try:
        with _starting:
            return subprocess.Popen(command, bufsize=0, stdin=stdin, stdout=stdout, stderr=stderr, start_new_session=detach)
    except OSError as error:
        raise ProcessError(f"cannot start {command[0]}: {error}") from error


def _refusal(answer: Json) -> InputError:
    if answer.get("file") in _STANDARD_INPUT:  # a place that the caller never saw
        return InputError(answer["error"])
    return InputError(answer["error"], answer.get("file"), answer.get("line"))


def _failure(status: int, log: str) -> Error:
    last = log.rstrip("\n").rpartition("\n")[2]
    if last.startswith('{"error":') and last.endswith("}"):
        return _refusal(json.loads(last))
    cause = f"was ended by signal {-status}" if status < 0 else f"ended with status {status}"
    return ProcessError(f"rovertune {cause}\n{log[:4000]}".strip())


def run(args: Sequence[str], aliases: Mapping[str, str] | None = None, stdin: bytes = b"", progress: bool = False) -> bytes:
    """Runs a command to its end, and returns its output. aliases has what messages call the temporary files."""
    log: list[str] = []
    warnings: list[str] = []
    with tempfile.TemporaryFile() as source, tempfile.TemporaryFile() as output:
        source.write(stdin)
        source.seek(0)
        with _start(args, source, output, subprocess.PIPE, detach=False) as process:
            assert process.stderr
            try:
                for raw in process.stderr:
                    line = _with_aliases(raw.decode(errors="replace"), aliases or {})
                    if line.startswith("warning: "):
                        warnings.append(line.removeprefix("warning: ").rstrip())
                        continue
                    log.append(line)
                    if progress and not line.startswith("{"):
                        sys.stderr.write(line)
                process.wait()
            finally:
                _stop(process)
        warn(warnings)
        if process.returncode != 0:
            raise _failure(process.returncode, "".join(log))
        output.seek(0)
        return output.read()


def _with_aliases(line: str, aliases: Mapping[str, str]) -> str:
    if not line.startswith('{"error":'):
        return _replace(line, aliases)
    answer = json.loads(line)
    if any(answer.get("file", "").startswith(path) for path in aliases):
        answer = {"error": answer["error"]}
    return json.dumps({**answer, "error": _replace(answer["error"], aliases)})


def _replace(text: str, aliases: Mapping[str, str]) -> str:
    for path in sorted(aliases, key=len, reverse=True):  # one may begin with another
        text = text.replace(path, aliases[path])
    return text


def _stop(process: subprocess.Popen[bytes]) -> None:
    """Gives a running command a moment to save its work."""
    process.terminate()
    try:
        with contextlib.suppress(subprocess.TimeoutExpired):
            process.wait(5)
    finally:
        process.kill()
        process.wait()


class _Stream:
    """A process that answers a line with a line. It ends when its input closes, so it never outlives Python."""

    def __init__(self, args: Sequence[str]) -> None:
        with _starting:
            self.log = tempfile.TemporaryFile(buffering=0)  # noqa: SIM115 (it lives as long as the process)
            try:
                # Detached, it does not get the Ctrl-C that is meant for the caller.
                self.process = _start([*args, "--stream"], subprocess.PIPE, subprocess.PIPE, self.log, detach=True)
            except BaseException:
                self.log.close()
                raise
            self.close = weakref.finalize(self, _release, self.process, self.log, os.getpid())
            _streams.add(self)

    def ask(self, request: bytes) -> Json:
        assert self.process.stdin and self.process.stdout
        rest = memoryview(request + b"\n")
        with contextlib.suppress(BrokenPipeError):  # its last words may tell why
            while rest:
                rest = rest[os.write(self.process.stdin.fileno(), rest) :]
        parts: list[bytes] = []
        while not parts or not parts[-1].endswith(b"\n"):
            parts.append(os.read(self.process.stdout.fileno(), 1 << 16))
            if not parts[-1]:
                status = self.process.wait()
                self.log.seek(0)
                raise _failure(status, self.log.read().decode(errors="replace"))
        answer: Json = json.loads(b"".join(parts))
        return answer


def _release(process: subprocess.Popen[bytes], log: IO[bytes], owner: int) -> None:
    if os.getpid() == owner:
        process.kill()
        process.wait()
    else:
        process.returncode = 0  # it is the parent's to wait for
    for file in (process.stdin, process.stdout, log):
        if file:
            file.close()


class _Slot:
    def __init__(self) -> None:
        self.lock = threading.Lock()
        self.stream: _Stream | None = None


class Pool:
    """Streams of one command. Another is started only while all are busy."""

    def __init__(self, args: Sequence[str], before_start: Callable[[], None] | None = None) -> None:
        self._args = args
        self._before_start = before_start
        self._has_warned = False
        self._turn = 0
        self.close()
        with _starting:
            _pools.add(self)

    def close(self) -> None:
        """Lets go of the streams. Each ends as soon as no call is using it."""
        self._slots = [_Slot() for _ in range(_MOST_STREAMS)]

    def ask(self, request: bytes) -> Json:
        slot = self._choose()
        with slot.lock:
            try:
                answer, warnings = self._exchange(slot, request)
            except ProcessError:  # a request changes nothing, so it can be sent again
                answer, warnings = self._exchange(slot, request)
        warn(warnings + answer.get("warnings", []))
        if "error" in answer:
            raise _refusal(answer)
        return answer

    def _choose(self) -> _Slot:
        slots = self._slots
        for slot in slots:
            if not slot.lock.locked():
                return slot
        self._turn += 1
        return slots[self._turn % len(slots)]

    def _exchange(self, slot: _Slot, request: bytes) -> tuple[Json, list[str]]:
        # The slot is empty meanwhile, so that an interrupted call leaves no answer for the next to find.
        stream = slot.stream
        slot.stream = None
        warnings: list[str] = []
        try:
            if stream is None:
                if self._before_start:
                    self._before_start()
                stream = _Stream(self._args)
                loaded = stream.ask(b'{"batch":[]}')
                if "error" in loaded:
                    raise _refusal(loaded)
                if not self._has_warned:
                    warnings = loaded["warnings"]
                    self._has_warned = True
            answer = stream.ask(request)
        except BaseException:
            if stream:
                stream.close()
            raise
        slot.stream = stream
        return answer, warnings


_streams: weakref.WeakSet[_Stream] = weakref.WeakSet()
_pools: weakref.WeakSet[Pool] = weakref.WeakSet()
_shared: dict[tuple[str, ...], Pool] = {}


def shared_pool(args: Sequence[str], version: str) -> Pool:
    """Returns the pool for a command. version tells apart the states of the files that it loads."""
    key = (version, *args)
    with _starting:
        pool = _shared.pop(key, None) or Pool(args)
        _shared[key] = pool
        if len(_shared) > _MOST_POOLS:
            del _shared[next(iter(_shared))]  # the one unused for longest
    return pool


def _leave_parents_streams() -> None:
    _starting.release()
    for stream in list(_streams):
        stream.close()
    for pool in list(_pools):
        pool.close()


os.register_at_fork(before=_starting.acquire, after_in_parent=_starting.release, after_in_child=_leave_parents_streams)
