"""Requests where one carries many nodes: GitHub's GraphQL and MediaWiki, through the mock.

Usage: batched.py [paths] [core] [GRAPH] [SEED]
"""

import gzip
import json
import os
import random
import statistics
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import networkx

from harness import REAL_GRAPHS, json_lines, mock, wormpath

# The preset, how it reads links, and what the mock calls node N.
SERVICES = [("github", "mutual", "u{}"), ("github", "directed", "u{}"),
            ("mediawiki", "directed", "Page {}")]


def spend(*words: object) -> tuple[int, str]:
    """From an empty store. Returns the requests and the output."""
    with tempfile.TemporaryDirectory() as name:
        summary = Path(name) / "summary"
        output = wormpath(*words, "--rate", "100000/1s", "--store", Path(name) / "store",
                          "--summary", summary, "--format", "jsonl", exits=(0, 3)).stdout
        return int(json.loads(summary.read_text())["requests"]), output


def connected_pairs(graph: Any, count: int, seed: int) -> list[tuple[str, str, int]]:
    dice = random.Random(seed)
    nodes = sorted(graph)
    pairs: list[tuple[str, str, int]] = []
    while len(pairs) < count:
        source, target = dice.sample(nodes, 2)
        if networkx.has_path(graph, source, target):
            pairs.append((source, target, networkx.shortest_path_length(graph, source, target)))
    return pairs


def measure_paths(file: Path, api: str, edges: str, form: str,
                  pairs: list[tuple[str, str, int]]) -> str:
    with mock("--graph", file, "--dialect", api) as url:
        def ask(pair: tuple[str, str, int]) -> tuple[int, bool]:
            requests, output = spend("path", form.format(pair[0]), form.format(pair[1]),
                                     "--api", api, "--base-url", url, "--edges", edges)
            answer = json_lines(output)[0]
            if answer["lower_bound"] > pair[2] or (answer["length"] or pair[2]) < pair[2]:
                raise AssertionError(f"a false answer: {answer}")
            return requests, answer["exact"]

        with ThreadPoolExecutor(2) as pool:
            costs, proofs = zip(*pool.map(ask, pairs))
    return (f"{api}, {edges}: {statistics.mean(costs):.1f} requests a path (median"
            f" {statistics.median(costs):.0f}, most {max(costs)}),"
            f" {sum(proofs)} of {len(pairs)} proven")


def paths(file: Path, seed: int) -> None:
    with gzip.open(file, "rt") as lines:
        links = networkx.parse_edgelist(lines, create_using=networkx.DiGraph)
    pairs = {"directed": connected_pairs(links, 50, seed),
             "mutual": connected_pairs(links.to_undirected(reciprocal=True), 50, seed)}
    for api, edges, form in SERVICES:
        print(measure_paths(file, api, edges, form, pairs[edges]))


def core() -> None:
    for label in ("GraphQL", "REST"):
        quirks = ["--quirks", "rest-only"] if label == "REST" else []
        with mock("--graph", REAL_GRAPHS / "soc-Epinions1.txt.gz", "--dialect", "github",
                  *quirks) as url:
            requests, _ = spend("core", "--api", "github", "--base-url", url, "--seed", "u0",
                                "--core-size", 4552)
            print(f"An Epinions core of 4,552 by {label}: {requests} requests")


def main() -> None:
    os.environ["GITHUB_TOKEN"] = "for-the-mock"
    words = sys.argv[1:]
    sections = [word for word in words if word in ("paths", "core")] or ["paths", "core"]
    rest = [word for word in words if word not in sections]
    if "paths" in sections:
        paths(Path(rest[0]) if rest else REAL_GRAPHS / "ego-twitter.txt.gz",
              int(rest[1]) if len(rest) > 1 else 1)
    if "core" in sections:
        core()


if __name__ == "__main__":
    main()
