"""Large stores: stores.py [store] [crawl] [corecrawl]."""

import contextlib
import json
import os
import sqlite3
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from harness import BUILD, wormpath
from live import WORLD_SOURCE, served_world

NOWHERE = "http://127.0.0.1:9"
REQUESTS = 300_000


def seconds(*words: object) -> float:
    start = time.perf_counter()
    wormpath(*words, exits=(0, 1, 3))
    return time.perf_counter() - start


def cold_questions(source: list[str], pairs: list[list[str]], methods: list[str]) -> None:
    status = json.loads(wormpath("status", "--format", "jsonl", *source).stdout)
    times = {method: [seconds("path", *pair, "--offline", "--method", method, *source)
                      for pair in pairs[:41]] for method in methods}
    times["status"] = [seconds("status", *source) for _ in range(9)]
    print(f"  {status['entries']} entries, {status['store_bytes'] / status['entries']:.1f} bytes"
          f" each, a core of {status['inner_ring']}; median and most seconds:",
          ", ".join(f"{name} {statistics.median(each):.3f} {max(each):.2f}"
                    for name, each in times.items()))


def migrate_with_a_kill(source: list[str]) -> None:
    start = time.perf_counter()
    with subprocess.Popen([str(BUILD / "wormpath"), "status", *source],
                          stderr=subprocess.PIPE, text=True) as first:
        assert first.stderr is not None
        quarters = (line for line in first.stderr if line.startswith("indexing"))
        for _ in range(3):
            next(quarters)
        first.kill()
    killed = time.perf_counter() - start
    print(f"  migration: killed after {killed:.1f} s, and ended in {seconds('status', *source):.1f}"
          " s more")


def store() -> None:
    print("A new process on a store that was written in format 1")
    source = ["--api", "bluesky", "--base-url", NOWHERE, "--store", "store"]
    for accounts, entries in ((1_000_000, 20_000_000), (6_000_000, 200_000_000)):
        written = subprocess.check_output(
            [str(BUILD / "write_store"), "store", NOWHERE, str(accounts), str(entries)], text=True)
        pairs = [line.split() for line in written.splitlines()]
        migrate_with_a_kill(source)
        cold_questions(source, pairs, ["auto", "exact", "e"])
        if entries == 20_000_000:
            wormpath("status", "--verify", *source)
            Path("pairs").write_text(written)
            by_node, whole = (
                [(answer["length"], answer["lower_bound"]) for answer in map(json.loads, wormpath(
                    "batch", "pairs", "--offline", "--method", "exact", "--format", "jsonl",
                    "--cache-memory", memory, *source, exits=(0, 3)).stdout.splitlines())]
                for memory in (0, 10_000))
            if by_node != whole:
                raise AssertionError("the answers depend on how the store is read")


def processor_seconds(pid: int) -> float:
    fields = Path(f"/proc/{pid}/stat").read_text().split()
    return (int(fields[13]) + int(fields[14])) / os.sysconf("SC_CLK_TCK")


def watch_crawl(by_core: bool) -> None:
    if not WORLD_SOURCE.exists():
        print("(../shared is absent: there is no live-shaped network to crawl.)")
        return
    with served_world(4_000_000, 3) as world:
        pairs = [[a, b] for a, b, _ in world.pairs(12_000, "mutual", "active", 5)]
        Path("pairs").write_text("".join(f"{a} {b}\n" for a, b in pairs))
        job = (["core", "--seed", pairs[0][0], "--core-size", "1000000"] if by_core
               else ["batch", "pairs", "--method", "exact"])
        source = ["--api", "bluesky", "--base-url", world.url, "--store", "store"]
        print(f"{REQUESTS} requests of `{job[0]}` on four million accounts")
        process = subprocess.Popen([str(BUILD / "wormpath"), *job, *source, "--quiet", "--rate",
                                    "1000000/1s"], stdout=subprocess.DEVNULL)
        marks = [(0.0, time.perf_counter())]
        while len(marks) <= 10:
            assert process.poll() is None, "the crawl has ended early"
            time.sleep(0.2)
            if int(world.get("/requests")) >= len(marks) * REQUESTS // 10:
                marks.append((processor_seconds(process.pid), time.perf_counter()))
        process.terminate()
        usage = os.wait4(process.pid, 0)[2]
    print(f"  peak {usage.ru_maxrss * 1024 / 1e6:.0f} MB")
    for clock, times in zip(("processor", "elapsed"), zip(*marks)):
        print(f"  {clock} ms a request, by tenths:",
              *(f"{(end - start) * 10_000 / REQUESTS:.2f}" for start, end in zip(times, times[1:])))
    with contextlib.closing(sqlite3.connect("store")) as database:
        for rows, table in (("people", "nodes"), ("tests of links", "links")):
            print(f"  {database.execute(f'SELECT count(*) FROM {table}').fetchone()[0]} {rows}")
    cold_questions(source, pairs, ["auto", "exact"] + ["e"] * by_core)


def main() -> None:
    for name in sys.argv[1:]:
        with tempfile.TemporaryDirectory() as folder:
            os.chdir(folder)
            store() if name == "store" else watch_crawl(name == "corecrawl")


if __name__ == "__main__":
    main()
