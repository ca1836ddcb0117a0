"""Counts requests on generated networks of follows, which the mock serves in Bluesky's dialect.

The mock knows the whole network, so every path and lower bound is checked against the truth.
"""

import argparse
import contextlib
import json
import statistics
import tempfile
import urllib.parse
import urllib.request
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any, NamedTuple

from harness import json_lines, mock, wormpath

# The number of accounts and the random seed of each shape's network.
NETWORKS = {"young": (1_000_000, 5), "grown": (3_000_000, 1)}
BUDGET_SHARES = (0.1, 0.25, 0.5, 0.75)  # These are shares of the requests of exact search.
BUDGETS_OF_MANY_PAIRS = (8884, 15_823)
MOST_LOSS = 3
EDGES_AND_TARGETS = [(edges, to) for edges in ("mutual", "directed") for to in ("active", "famous")]


class Pair(NamedTuple):
    source: str
    target: str
    distance: int


class ServedNetwork:
    """Runs wormpath against one mock, each time from an empty store."""

    def __init__(self, url: str, shape: str) -> None:
        self.url = url
        self.shape = shape

    def truth(self, route: str, **parameters: object) -> Any:
        query = urllib.parse.urlencode(parameters, doseq=True)
        opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        with opener.open(f"{self.url}/truth/{route}?{query}") as reply:
            return json.load(reply)

    def pairs(self, count: int, edges: str, to: str, seed: int) -> list[Pair]:
        return [Pair(**pair)
                for pair in self.truth("pairs", count=count, edges=edges, to=to, seed=seed)]

    def run(self, command: list[str], edges: str, *flags: object) -> tuple[int, list[Any]]:
        """Returns the number of requests and the answers, and fails if a path is not real."""
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            answers = json_lines(wormpath(
                *command, "--api", "bluesky", "--base-url", self.url, "--rate", "100000/1s",
                "--edges", edges, "--store", folder / "store", "--summary", folder / "summary",
                "--format", "jsonl", *flags, exits=(0, 1, 3)).stdout)
            requests = int(json.loads((folder / "summary").read_text())["requests"])
        for answer in answers:
            if answer["path"] and not self.truth("path", edges=edges, id=answer["path"])["real"]:
                raise AssertionError(f"the path does not exist: {answer}")
        return requests, answers

    def route(self, pairs: list[Pair], edges: str, *flags: object) -> tuple[int, list[Any]]:
        """Returns the number of requests and the answers, and fails if a lower bound is false.

        Each answer gains "error": the hops by which its path is too long, or None without a path.
        """
        with tempfile.NamedTemporaryFile("w") as file:
            file.write("".join(f"{pair.source} {pair.target}\n" for pair in pairs))
            file.flush()
            command = (["path", pairs[0].source, pairs[0].target] if len(pairs) == 1
                       else ["batch", file.name])
            requests, answers = self.run(command, edges, *flags)
        for answer, pair in zip(answers, pairs, strict=True):
            if answer["lower_bound"] is None or answer["lower_bound"] > pair.distance:
                raise AssertionError(f"the lower bound is false: {answer}")
            answer["error"] = answer["length"] - pair.distance if answer["path"] else None
        return requests, answers


@contextlib.contextmanager
def served_network(shape: str, accounts: int, seed: int) -> Iterator[ServedNetwork]:
    with mock("--generate", accounts, "--shape", shape, "--random-seed", seed,
              "--dialect", "bluesky") as url:
        yield ServedNetwork(url, shape)


def describe(answers: list[Any]) -> str:
    errors = [answer["error"] for answer in answers if answer["error"] is not None]
    return (f"{len(errors)} of {len(answers)} found, {errors.count(0)} shortest,"
            f" {sum(error <= 1 for error in errors)} within a hop,"
            f" {sum(answer['exact'] for answer in answers)} proven,"
            f" mean error {statistics.mean(errors or [0]):.3f}")


def print_single_paths(network: ServedNetwork, edges: str, to: str, *flags: object) -> None:
    with ThreadPoolExecutor(2) as pool:
        runs = list(pool.map(lambda pair: network.route([pair], edges, *flags),
                             network.pairs(100, edges, to, seed=1)))
    print(f"  {edges}, {to}: {statistics.mean(requests for requests, _ in runs):.1f} requests;",
          describe([answers[0] for _, answers in runs]))


def single_paths(network: ServedNetwork) -> None:
    print("One path from an empty store")
    for edges, to in EDGES_AND_TARGETS:
        print_single_paths(network, edges, to)
    print("One path with --budget 40")
    print_single_paths(network, "mutual", "active", "--budget", 40)


def lists_only(network: ServedNetwork) -> None:
    print("One path from an empty store, without profile counts and link tests")
    with tempfile.NamedTemporaryFile("w", suffix=".toml") as config:
        config.write("extends = 'bluesky'\n[profiles]\nurl = ''\n[link_test]\nurl = ''\n")
        config.flush()
        for edges, to in EDGES_AND_TARGETS:
            print_single_paths(network, edges, to, "--api", config.name)


def loss(answers: list[Any]) -> float:
    return statistics.fmean(
        MOST_LOSS if answer["error"] is None else min(MOST_LOSS, answer["error"])
        for answer in answers)


def batches(network: ServedNetwork) -> None:
    print("300 pairs in one batch, on shares of the requests of exact search")
    for edges in ("mutual", "directed"):
        pairs = network.pairs(300, edges, "active", seed=2)
        full, answers = network.route(pairs, edges, "--method", "exact")
        print(f"  {edges}, exact: {full} requests; {describe(answers)}")
        losses = []
        for share in BUDGET_SHARES:
            budget = round(share * full)
            planned, exact = (network.route(pairs, edges, "--method", method, "--budget", budget)[1]
                              for method in ("auto", "exact"))
            losses.append((loss(planned), loss(exact)))
            print(f"    {budget} requests: loss {loss(planned):.2f} against {loss(exact):.2f};",
                  describe(planned))
        planned_sum, exact_sum = map(sum, zip(*losses))
        print(f"    ratio of the summed losses: {planned_sum / exact_sum:.2f}")


def many_pairs(network: ServedNetwork) -> None:
    print("2,000 directed pairs in one planned batch")
    pairs = network.pairs(2000, "directed", "active", seed=2)
    for budget in BUDGETS_OF_MANY_PAIRS:
        requests, answers = network.route(pairs, "directed", "--budget", budget)
        print(f"  --budget {budget}: {requests} requests; {describe(answers)}")


def after_core(network: ServedNetwork) -> None:
    print("100 pairs by default, without a core and after a core of 100")
    for edges in ("mutual", "directed"):
        pairs = network.pairs(100, edges, "active", seed=2)
        without, _ = network.route(pairs, edges)
        in_all, answers = network.route(pairs, edges, "--core-size", 100)
        after = sum(answer["requests"] for answer in answers)
        print(f"  {edges}: {without} requests without; {in_all - after} for the core, and then"
              f" {after}; {describe(answers)}")


def one_target(network: ServedNetwork) -> None:
    print("From 200 accounts to one target, in one batch and each from an empty store")
    for edges, to in EDGES_AND_TARGETS:
        target = network.pairs(1, edges, to, seed=3)[0].target
        sources = [pair.source for pair in network.pairs(200, edges, "active", seed=4)]
        with tempfile.TemporaryDirectory() as name, ThreadPoolExecutor(2) as pool:
            (Path(name) / "names").write_text("\n".join(sources))
            together = pool.submit(network.run, ["batch", f"{name}/names", "--to", target], edges)
            apart = list(pool.map(network.run, [["path", source, target] for source in sources],
                                  [edges] * len(sources)))
            requests, answers = together.result()
        for answer, (_, (alone,)) in zip(answers, apart, strict=True):
            if answer["exact"] and alone["exact"] and answer["length"] != alone["length"]:
                raise AssertionError(f"two proofs disagree: {answer}, {alone}")
        print(f"  {edges}, {to}: {requests} against {sum(cost for cost, _ in apart)} requests;",
              sum(answer["exact"] for answer in answers), "proven")


def all_paths(network: ServedNetwork) -> None:
    def describe_sets(answers: list[Any]) -> str:
        return (f"{sum(answer['all_paths'] for answer in answers)} of {len(answers)} complete,"
                f" {sum(int(answer['path_count']) for answer in answers)} paths")

    print("Every shortest path under mutual, with --all")
    with ThreadPoolExecutor(2) as pool:
        runs = list(pool.map(lambda pair: network.route([pair], "mutual", "--all"),
                             network.pairs(15, "mutual", "active", seed=1)))
    print("  15 pairs, each from an empty store:",
          f"{statistics.mean(requests for requests, _ in runs):.1f} requests;",
          describe_sets([answers[0] for _, answers in runs]))
    pairs = network.pairs(10, "mutual", "active", seed=2)
    with tempfile.NamedTemporaryFile("w") as file:
        file.write("".join(f"{one.source} {other.target}\n" for one in pairs for other in pairs))
        file.flush()
        requests, answers = network.run(["batch", file.name], "mutual", "--all")
    print(f"  10 sources against 10 targets: {requests} requests;", describe_sets(answers))


def main() -> None:
    tables = {"paths": single_paths, "lists-only": lists_only, "batches": batches,
              "many-pairs": many_pairs, "core": after_core,
              "one-target": one_target, "all-paths": all_paths}
    parser = argparse.ArgumentParser(prog="./run bench live", description=__doc__)
    parser.add_argument("--shapes", nargs="+", choices=NETWORKS, default=list(NETWORKS))
    parser.add_argument("--tables", nargs="+", choices=tables, default=list(tables))
    arguments = parser.parse_args()
    for shape in arguments.shapes:
        accounts, seed = NETWORKS[shape]
        print(f"== A {shape} network of {accounts} accounts, from seed {seed}")
        with served_network(shape, accounts, seed) as network:
            for table in arguments.tables:
                tables[table](network)


if __name__ == "__main__":
    main()
