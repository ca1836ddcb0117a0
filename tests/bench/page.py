"""Measures the time that `wormpath serve` takes to reply on a large store, and its memory."""

import argparse
import contextlib
import http.client
import json
import os
import random
import sqlite3
import statistics
import subprocess
import tempfile
import time
import urllib.parse
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from harness import BUILD, running, wormpath
from stores import ACCOUNTS_BY_ENTRIES, OFFLINE_URL, processor_seconds

QUESTIONS = 1000
IS_NOT_DISCREET = 16  # The flag of that name in src/store/node_table.hpp.


class Page:
    """Calls the page's routes as its scripts do, on one connection."""

    def __init__(self, address: str, pid: int) -> None:
        url = urllib.parse.urlsplit(address)
        self.pid = pid
        self.connection = http.client.HTTPConnection(url.netloc)
        self.headers = {"Authorization": "Bearer " + urllib.parse.parse_qs(url.query)["token"][0]}

    def call(self, route: str, body: Any = None) -> Any:
        self.connection.request("GET" if body is None else "POST", route,
                                None if body is None else json.dumps(body), self.headers)
        reply = self.connection.getresponse()
        answer = json.load(reply)
        if reply.status != 200:
            raise AssertionError(f"{route} answered {reply.status}: {answer}")
        while answer.get("phase") in ("queued", "running"):
            time.sleep(0.002)
            answer = self.call("/api/questions/" + answer["id"])
        return answer

    def megabytes(self) -> float:
        pages = int(Path(f"/proc/{self.pid}/statm").read_text().split()[1])
        return pages * os.sysconf("SC_PAGE_SIZE") / 2**20

    def measure(self, title: str, route: str, bodies: Iterable[Any]) -> list[Any]:
        """Prints the times of the replies, and returns the replies."""
        began = processor_seconds(self.pid)
        times, replies = [], []
        for body in bodies:
            start = time.perf_counter()
            replies.append(self.call(route, body))
            times.append(1000 * (time.perf_counter() - start))
        processor = 1000 * (processor_seconds(self.pid) - began) / len(times)
        print(f"  {title:<34}{len(times):>6}{statistics.median(times):>8.1f}"
              f"{sorted(times)[len(times) * 99 // 100]:>8.1f}{max(times):>9.1f}{processor:>11.1f}"
              f"{self.megabytes():>8.0f}")
        return replies


def measure_server(page: Page, names: list[str]) -> None:
    """`names` are accounts whose lists are stored. No two questions have one in common."""
    names = random.Random(1).sample(names, 4 * QUESTIONS)
    ends = [{"source": source, "target": target} for source, target in zip(names[::2], names[1::2])]
    print(f"  {'Milliseconds':<34}{'calls':>6}{'median':>8}{'99%':>8}{'longest':>9}"
          f"{'processor':>11}{'MB':>8}")
    offers = page.measure("completion", "/api/complete",
                          ({"text": name[:size]} for name in names[:100] for size in range(1, 7)))
    if not all(offer["people"] for offer in offers):
        raise AssertionError("the start of a stored name was not completed")
    step = QUESTIONS // 4
    states = []
    for first in range(0, QUESTIONS, step):
        states += page.measure(f"questions {first + 1} to {first + step}", "/api/questions",
                               ({"kind": "path", **each} for each in ends[first:first + step]))
    page.measure("POST /api/path", "/api/path", ends[QUESTIONS:])
    page.measure("all shortest paths", "/api/questions",
                 ({"kind": "path", "all": True, **each} for each in ends[:step]))
    results = [state["result"] for state in states]
    print(f"  Of the questions, {sum(bool(result['path']) for result in results)} have a path and"
          f" {sum(result['exact'] for result in results)} a proof.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--entries", type=int, choices=ACCOUNTS_BY_ENTRIES, default=20_000_000)
    entries = parser.parse_args().entries
    with tempfile.TemporaryDirectory() as folder:
        store = Path(folder) / "store"
        subprocess.check_output([BUILD / "write_store", store, OFFLINE_URL,
                                 str(ACCOUNTS_BY_ENTRIES[entries]), str(entries)])
        source = ["--api", "bluesky", "--base-url", OFFLINE_URL, "--store", store, "--quiet"]
        wormpath("status", *source)  # This upgrades the store to the current format.
        # A crawl also records that an account may be shown, which format 1 has no place for.
        with contextlib.closing(sqlite3.connect(store)) as database, database:
            database.execute("UPDATE nodes SET flags = ?", [IS_NOT_DISCREET])
            names = [name for name, in database.execute(
                "SELECT name FROM nodes JOIN lists USING (node) WHERE direction = 0 ORDER BY seq")]
        print(f"The page's server on a store of {entries} entries")
        with running(BUILD / "wormpath", "serve", "--offline", *source,
                     stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as server:
            assert server.stdout is not None
            measure_server(Page(server.stdout.readline().strip(), server.pid), names)


if __name__ == "__main__":
    main()
