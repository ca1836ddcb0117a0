"""Compares the forecasts that wormpath prints with the requests that the runs then make.

Each run is judged by its first forecast, and again by its last. For `around`, that is the sum over
the layers. Every question is asked of an empty store, and then about other nodes of the same store.
"""

import argparse
import collections
import gzip
import json
import random
import re
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

from harness import REAL_GRAPHS, wormpath
from live import served_network
from whole_runs import GRAPHS

# Draws that many pairs, of which the targets are famous if the second argument says "famous".
DrawPairs = Callable[[int, str], list[tuple[str, str]]]


class Run(NamedTuple):
    question: str
    requests: int
    first: int  # It is zero if the run printed no forecast.
    last: int


def forecasts(notices: str) -> tuple[int, int]:
    """Returns the first and the last forecast, each summed over the parts of the work."""
    parts = collections.defaultdict(list)
    pattern = r"^(?:Projected|Going by|Next: .*? at (\d+) hop).*?roughly ([\d,]+) requests"
    for hop, figure in re.findall(pattern, notices, re.MULTILINE):
        parts[hop].append(int(figure.replace(",", "")))
    return sum(part[0] for part in parts.values()), sum(part[-1] for part in parts.values())


def questions(draw: DrawPairs, chance: random.Random, scale: int, is_directed: bool
              ) -> Iterator[tuple[str, list[object], list[str]]]:
    """Yields each question's name, its command and the lines of its input file."""
    pairs = draw(scale * chance.choice([100, 200, 400]), "active")
    yield "batch", ["batch"], [" ".join(pair) for pair in pairs]
    pairs = draw(scale * chance.choice([300, 600, 1000]), chance.choice(["active", "famous"]))
    yield "--to", ["batch", "--to", pairs[0][1]], [source for source, _ in pairs]
    pairs = draw(scale * chance.choice([300, 600, 1000]), "active")
    yield "--from", ["batch", "--from", pairs[0][0]], [target for _, target in pairs]
    pairs = draw(scale * chance.choice([30, 45, 60]), "active")
    yield "--among", ["batch", "--among"], [source for source, _ in pairs]
    yield "around", ["around", draw(1, "famous")[0][1]], []
    yield "around", ["around", draw(1, "active")[0][0], "--hops", 1 if is_directed else 2], []
    if not is_directed:
        yield "core", ["core", "--seed", draw(1, "active")[0][0],
                       "--core-size", scale * chance.choice([60, 100, 200])], []


def measure(label: str, source: list[object], draw: DrawPairs, chance: random.Random, scale: int
            ) -> Iterator[Run]:
    is_directed = "directed" in source
    for cold, warm in zip(questions(draw, chance, scale, is_directed),
                          questions(draw, chance, scale, is_directed)):
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            for store, (question, command, lines) in (("empty", cold), ("warm", warm)):
                (folder / "input").write_text("\n".join(lines) + "\n")
                files: dict[str, list[object]] = {"batch": [folder / "input"],
                                                  "around": ["--out", folder / "near.csv"]}
                notices = wormpath(*command, *files.get(str(command[0]), []), *source, "--store",
                                   folder / "store", "--summary", folder / "summary",
                                   exits=(0, 3)).stderr
                requests = json.loads((folder / "summary").read_text())["requests"]
                run = Run(question, requests, *forecasts(notices))
                print(f"  {label}, {question} {len(lines) or ''}, {store} store: {requests}"
                      f" requests; first forecast {run.first}, last {run.last}")
                yield run


def follow_runs(shape: str, accounts: int, seed: int) -> Iterator[Run]:
    chance = random.Random(seed)
    with served_network(shape, accounts, seed) as network:
        for edges in ("mutual", "directed"):
            def draw(count: int, to: str) -> list[tuple[str, str]]:
                pairs = network.pairs(count, edges, to, chance.randrange(10**6))
                return [(pair.source, pair.target) for pair in pairs]

            yield from measure(f"{shape}, {edges}",
                               ["--api", "bluesky", "--base-url", network.url, "--edges", edges,
                                "--rate", "100000/1s"], draw, chance, scale=1)


def real_runs(seed: int) -> Iterator[Run]:
    chance = random.Random(seed)
    for name, file in GRAPHS.items():
        with gzip.open(REAL_GRAPHS / file, "rt") as lines:
            degrees = collections.Counter(node for line in lines if line[0].isdigit()
                                          for node in line.replace(",", " ").split()[:2])
        nodes = {"active": sorted(degrees),
                 "famous": [node for node, _ in degrees.most_common(100)]}

        def draw(count: int, to: str) -> list[tuple[str, str]]:
            return [(chance.choice(nodes["active"]), chance.choice(nodes[to]))
                    for _ in range(count)]

        yield from measure(name, ["--graph", REAL_GRAPHS / file], draw, chance, scale=3)


def print_totals(runs: list[Run]) -> None:
    def within(forecast: int, run: Run) -> bool:
        return run.requests / 2 <= forecast <= run.requests * 2

    for question in [*dict.fromkeys(run.question for run in runs), "all"]:
        asked = [run for run in runs if question in (run.question, "all")]
        told = [run for run in asked if run.first]
        print(f"{question}: of {len(told)} runs with a forecast, the first was within a factor of 2"
              f" in {sum(within(run.first, run) for run in told)}, and the last in"
              f" {sum(within(run.last, run) for run in told)}; the other {len(asked) - len(told)}"
              f" took at most {max((run.requests for run in asked if not run.first), default=0)}")


def main() -> None:
    parser = argparse.ArgumentParser(prog="./run bench forecast", description=__doc__)
    networks = ["young", "grown", "real"]
    parser.add_argument("--networks", nargs="+", choices=networks, default=networks)
    parser.add_argument("--accounts", type=int, default=200_000)
    parser.add_argument("--seeds", nargs="+", type=int, default=[22])
    arguments = parser.parse_args()
    for network in arguments.networks:
        print(f"== {network}")
        if network == "real" and not REAL_GRAPHS.is_dir():
            print("(The real graphs are absent.)")
            continue
        print_totals([run for seed in arguments.seeds
                      for run in (real_runs(seed) if network == "real"
                                  else follow_runs(network, arguments.accounts, seed))])


if __name__ == "__main__":
    main()
