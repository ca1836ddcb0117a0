"""Counts requests on the mock's GitHub and MediaWiki, which return many lists in one reply."""

import argparse
import gzip
import json
import os
import random
import statistics
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import networkx

from harness import REAL_GRAPHS, json_lines, mock, wormpath

# Each row is a preset, an edge rule, and the format of the mock's name for a node.
SERVICES = [("github", "mutual", "u{}"), ("github", "directed", "u{}"),
            ("mediawiki", "directed", "Page {}")]


def run_uncached(*words: object) -> tuple[int, str]:
    """Runs wormpath from an empty store, and returns the number of requests and the output."""
    with tempfile.TemporaryDirectory() as name:
        summary = Path(name) / "summary"
        output = wormpath(*words, "--rate", "100000/1s", "--store", Path(name) / "store",
                          "--summary", summary, "--format", "jsonl", exits=(0, 3)).stdout
        return int(json.loads(summary.read_text())["requests"]), output


def connected_pairs(graph: Any, count: int, seed: int) -> list[tuple[str, str, int]]:
    generator = random.Random(seed)
    nodes = sorted(graph)
    pairs: list[tuple[str, str, int]] = []
    while len(pairs) < count:
        source, target = generator.sample(nodes, 2)
        if networkx.has_path(graph, source, target):
            pairs.append((source, target, networkx.shortest_path_length(graph, source, target)))
    return pairs


def measure_paths(file: Path, api: str, edges: str, name_format: str,
                  pairs: list[tuple[str, str, int]]) -> str:
    with mock("--graph", file, "--dialect", api) as url:
        def ask(pair: tuple[str, str, int]) -> tuple[int, bool]:
            requests, output = run_uncached(
                "path", name_format.format(pair[0]), name_format.format(pair[1]),
                "--api", api, "--base-url", url, "--edges", edges)
            answer = json_lines(output)[0]
            if answer["lower_bound"] > pair[2] or (answer["length"] or pair[2]) < pair[2]:
                raise AssertionError(f"a false answer: {answer}")
            return requests, answer["exact"]

        with ThreadPoolExecutor(2) as pool:
            costs, proofs = zip(*pool.map(ask, pairs))
    return (f"{api}, {edges}: {statistics.mean(costs):.1f} requests per path (median"
            f" {statistics.median(costs):.0f}, most {max(costs)}),"
            f" {sum(proofs)} of {len(pairs)} proven")


def paths(file: Path, seed: int) -> None:
    with gzip.open(file, "rt") as lines:
        links = networkx.parse_edgelist(lines, create_using=networkx.DiGraph)
    pairs = {"directed": connected_pairs(links, 50, seed),
             "mutual": connected_pairs(links.to_undirected(reciprocal=True), 50, seed)}
    for api, edges, name_format in SERVICES:
        print(measure_paths(file, api, edges, name_format, pairs[edges]))


def core(epinions: Path) -> None:
    for label in ("GraphQL", "REST"):
        quirks = ["--quirks", "rest-only"] if label == "REST" else []
        with mock("--graph", epinions, "--dialect", "github", *quirks) as url:
            requests, _ = run_uncached("core", "--api", "github", "--base-url", url, "--seed", "u0",
                                       "--core-size", 4552)
            print(f"An Epinions core of 4,552 by {label}: {requests} requests")


def main() -> None:
    parser = argparse.ArgumentParser(prog="./run bench batched", description=__doc__)
    parser.add_argument("--tables", nargs="+", choices=["paths", "core"], default=["paths", "core"])
    parser.add_argument("--graph", type=Path, default=REAL_GRAPHS / "ego-twitter.txt.gz",
                        help="a gzipped edge list for the table of paths")
    parser.add_argument("--seed", type=int, default=1, help="the seed for drawing the pairs")
    arguments = parser.parse_args()
    os.environ["GITHUB_TOKEN"] = "for-the-mock"
    for table in arguments.tables:
        graph = arguments.graph if table == "paths" else REAL_GRAPHS / "soc-Epinions1.txt.gz"
        if not graph.exists():
            print(f"(Skipped: {graph} is absent. docs/performance.md says where to get it.)")
        elif table == "paths":
            paths(graph, arguments.seed)
        else:
            core(graph)


if __name__ == "__main__":
    main()
