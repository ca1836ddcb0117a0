"""Measures large stores: how fast a new process answers from one, and what filling one costs."""

import argparse
import contextlib
import json
import os
import sqlite3
import statistics
import subprocess
import tempfile
import time
from pathlib import Path
from typing import Literal

from harness import BUILD, mock_stats, wormpath
from live import served_network

OFFLINE_URL = "http://127.0.0.1:9"  # It only identifies the store; no request is made to it.
CRAWL_REQUESTS = 300_000
# The number of accounts in the network behind a store, for each number of list entries.
ACCOUNTS_BY_ENTRIES = {20_000_000: 1_000_000, 200_000_000: 6_000_000}


def seconds(*words: object) -> float:
    start = time.perf_counter()
    wormpath(*words, exits=(0, 1, 3))
    return time.perf_counter() - start


def time_new_processes(source: list[str], pairs: list[list[str]], methods: list[str]) -> None:
    """Prints how long `path --offline` and `status` take on the store, each in a new process."""
    status = json.loads(wormpath("status", "--format", "jsonl", *source).stdout)
    times = {method: [seconds("path", *pair, "--offline", "--method", method, *source)
                      for pair in pairs[:41]] for method in methods}
    times["status"] = [seconds("status", *source) for _ in range(9)]
    print(f"  {status['entries']} entries, {status['store_bytes'] / status['entries']:.1f} bytes"
          f" each, a core of {status['inner_ring']}; median and longest seconds:",
          ", ".join(f"{name} {statistics.median(each):.3f} {max(each):.2f}"
                    for name, each in times.items()))


def migrate_with_a_kill(source: list[str]) -> None:
    """Times an upgrade of the store that is killed partway through indexing and then resumed."""
    start = time.perf_counter()
    with subprocess.Popen([str(BUILD / "wormpath"), "status", *source],
                          stderr=subprocess.PIPE, text=True) as first:
        assert first.stderr is not None
        progress_lines = (line for line in first.stderr if line.startswith("indexing"))
        for _ in range(3):
            next(progress_lines)
        first.kill()
    killed = time.perf_counter() - start
    print(f"  migration: killed after {killed:.1f} s, and ended in {seconds('status', *source):.1f}"
          " s more")


def measure_stores(sizes: list[int]) -> None:
    print("A new process on a store that was written in format 1")
    source = ["--api", "bluesky", "--base-url", OFFLINE_URL, "--store", "store"]
    for entries in sizes:
        accounts = ACCOUNTS_BY_ENTRIES[entries]
        print(f"  From a young network of {accounts} accounts")
        written = subprocess.check_output(
            [str(BUILD / "write_store"), "store", OFFLINE_URL, str(accounts), str(entries)],
            text=True)
        pairs = [line.split() for line in written.splitlines()]
        migrate_with_a_kill(source)
        time_new_processes(source, pairs, ["auto", "exact", "e"])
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


def measure_crawl(command: Literal["core", "batch"]) -> None:
    """Stops the command after CRAWL_REQUESTS requests, and prints its memory, speed and store."""
    by_core = command == "core"
    with served_network("young", accounts=4_000_000, seed=3) as network:
        pairs = [[a, b] for a, b, _ in network.pairs(12_000, "mutual", "active", seed=5)]
        Path("pairs").write_text("".join(f"{a} {b}\n" for a, b in pairs))
        job = (["core", "--seed", pairs[0][0], "--core-size", "1000000"] if by_core
               else ["batch", "pairs", "--method", "exact"])
        source = ["--api", "bluesky", "--base-url", network.url, "--store", "store"]
        print(f"{CRAWL_REQUESTS} requests of `{command}` on four million accounts")
        process = subprocess.Popen([str(BUILD / "wormpath"), *job, *source, "--quiet", "--rate",
                                    "1000000/1s"], stdout=subprocess.DEVNULL)
        marks = [(0.0, time.perf_counter())]
        while len(marks) <= 10:
            assert process.poll() is None, "the crawl has ended early"
            time.sleep(0.2)
            if mock_stats(network.url)["requests"] >= len(marks) * CRAWL_REQUESTS // 10:
                marks.append((processor_seconds(process.pid), time.perf_counter()))
        process.terminate()
        usage = os.wait4(process.pid, 0)[2]
    print(f"  peak {usage.ru_maxrss * 1024 / 1e6:.0f} MB")
    for clock, times in zip(("processor", "elapsed"), zip(*marks)):
        print(f"  {clock} ms per request, in each tenth of the crawl:",
              *(f"{(end - start) * 10_000 / CRAWL_REQUESTS:.2f}"
                for start, end in zip(times, times[1:])))
    with contextlib.closing(sqlite3.connect("store")) as database:
        for rows, table in (("people", "nodes"), ("link tests", "links")):
            print(f"  {database.execute(f'SELECT count(*) FROM {table}').fetchone()[0]} {rows}")
    time_new_processes(source, pairs, ["auto", "exact"] + ["e"] * by_core)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("benchmark", choices=["store", "crawl", "corecrawl"])
    parser.add_argument("--entries", nargs="+", type=int, choices=ACCOUNTS_BY_ENTRIES,
                        default=list(ACCOUNTS_BY_ENTRIES), help="the sizes that `store` measures")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        if arguments.benchmark == "store":
            measure_stores(arguments.entries)
        else:
            measure_crawl("core" if arguments.benchmark == "corecrawl" else "batch")


if __name__ == "__main__":
    main()
