"""Runs the built programs, for the interop tests and the benchmarks."""

import atexit
import contextlib
import json
import os
import socket
import subprocess
import tempfile
import time
import urllib.request
from collections.abc import Iterator
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[1]
BUILD = Path(os.environ.get("WORMPATH_BUILD", ROOT / "build"))
SHARED = ROOT.parent / "shared"
REAL_GRAPHS = Path(os.environ.get("WORMPATH_GRAPHS", SHARED / "graphs"))

# wormpath records in this folder which host each token was used with.
DATA_HOME = tempfile.TemporaryDirectory()
atexit.register(DATA_HOME.cleanup)
os.environ["XDG_DATA_HOME"] = DATA_HOME.name


def wormpath(*words: object, exits: tuple[int, ...] = (0,)) -> subprocess.CompletedProcess[str]:
    ended = subprocess.run([BUILD / "wormpath", *map(str, words)], capture_output=True, text=True)
    if ended.returncode not in exits:
        raise AssertionError(f"wormpath {words} exited with {ended.returncode}:\n{ended.stderr}")
    return ended


def json_lines(text: str) -> list[Any]:
    return [json.loads(line) for line in text.splitlines()]


@contextlib.contextmanager
def running(*words: object, **options: Any) -> Iterator[subprocess.Popen[str]]:
    with subprocess.Popen([str(word) for word in words], text=True, **options) as process:
        try:
            yield process
        finally:
            process.terminate()


@contextlib.contextmanager
def mock(*flags: object) -> Iterator[str]:
    """Yields the URL of a wormpath-mock."""
    with running(BUILD / "wormpath-mock", *flags,
                 stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as process:
        assert process.stdout is not None
        yield process.stdout.readline().strip()


def mock_stats(url: str) -> Any:
    with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(url + "/stats") as reply:
        return json.load(reply)


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return int(listener.getsockname()[1])


def wait_for_port(port: int) -> None:
    for _ in range(200):
        with contextlib.suppress(OSError), socket.create_connection(("127.0.0.1", port)):
            return
        time.sleep(0.05)
    raise TimeoutError(f"nothing came to listen on port {port}")
