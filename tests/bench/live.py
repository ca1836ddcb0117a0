"""Requests on the live-shaped network of ../shared/yardstick, over HTTP, as Bluesky would serve it.

Usage: live.py [ACCOUNTS SEED] [paths] [plain] [batches] [shared]
"""

import contextlib
import json
import statistics
import subprocess
import sys
import tempfile
import urllib.request
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

from harness import BUILD, SHARED, json_lines, running, wormpath

WORLD_SOURCE = SHARED / "yardstick" / "serve_world.cpp"
Pair = tuple[str, str, int]
ROWS = [(edges, to) for edges in ("mutual", "directed") for to in ("active", "famous")]


class World:
    def __init__(self, url: str) -> None:
        self.url = url

    def get(self, target: str) -> str:
        opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        with opener.open(self.url + target) as reply:
            return str(reply.read().decode())

    def pairs(self, count: int, edges: str, to: str, seed: int) -> list[Pair]:
        lines = self.get(f"/pairs?count={count}&to={to}&edges={edges}&seed={seed}").splitlines()
        return [(f"u{a}.example", f"u{b}.example", int(d)) for a, b, d in map(str.split, lines)]

    def ask(self, command: list[str], edges: str, *flags: object) -> tuple[int, list[Any]]:
        """From an empty store. Returns the requests and the answers."""
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            answers = json_lines(wormpath(
                *command, "--api", "bluesky", "--base-url", self.url, "--rate", "100000/1s",
                "--edges", edges, "--store", folder / "store", "--summary", folder / "summary",
                "--format", "jsonl", *flags, exits=(0, 1, 3)).stdout)
            return int(json.loads((folder / "summary").read_text())["requests"]), answers

    def run(self, pairs: list[Pair], edges: str, *flags: object) -> tuple[int, list[Any]]:
        """The same, once the answers are checked."""
        with tempfile.NamedTemporaryFile("w") as file:
            file.write("".join(f"{a} {b}\n" for a, b, _ in pairs))
            file.flush()
            command = ["path", *pairs[0][:2]] if len(pairs) == 1 else ["batch", file.name]
            requests, answers = self.ask(command, edges, *flags)
        for answer, (_, _, distance) in zip(answers, pairs, strict=True):
            path = ",".join(did.removeprefix("did:plc:u") for did in answer["path"] or [])
            real = not path or self.get(f"/check?edges={edges}&path={path}") == "ok"
            if not real or answer["lower_bound"] is None or answer["lower_bound"] > distance:
                raise AssertionError(f"a false answer: {answer}")
            answer["error"] = answer["length"] - distance if path else None
        return requests, answers


def describe(answers: list[Any]) -> str:
    errors = [answer["error"] for answer in answers if answer["error"] is not None]
    return (f"{len(errors)} of {len(answers)} found, {errors.count(0)} shortest,"
            f" {sum(error <= 1 for error in errors)} within a hop,"
            f" {sum(answer['exact'] for answer in answers)} proven,"
            f" mean error {statistics.mean(errors or [0]):.3f}")


def single_paths(world: World, edges: str, to: str, *flags: object) -> None:
    with ThreadPoolExecutor(2) as pool:
        runs = list(pool.map(lambda pair: world.run([pair], edges, *flags),
                             world.pairs(100, edges, to, 1)))
    print(f"  {edges}, {to}: {statistics.mean(requests for requests, _ in runs):.1f} requests;",
          describe([answers[0] for _, answers in runs]))


def paths(world: World) -> None:
    print("One path from an empty store")
    for edges, to in ROWS:
        single_paths(world, edges, to)
    print("With --budget 40")
    single_paths(world, "mutual", "active", "--budget", 40)


def plain(world: World) -> None:
    print("Without counts and tests")
    with tempfile.NamedTemporaryFile("w", suffix=".toml") as config:
        config.write("extends = 'bluesky'\n[profiles]\nurl = ''\n[link_test]\nurl = ''\n")
        config.flush()
        for edges, to in ROWS:
            single_paths(world, edges, to, "--api", config.name)


def batches(world: World) -> None:
    def planned(edges: str, budget: int) -> str:
        requests, answers = world.run(world.pairs(300, edges, "active", 2), edges,
                                      "--budget", budget)
        return f"  {edges}: {requests} requests; {describe(answers)}"

    print("300 pairs on a budget")
    with ThreadPoolExecutor(2) as pool:
        print(*pool.map(planned, ["mutual", "mutual", "directed"], [15000, 6000, 3000]), sep="\n")


def shared(world: World) -> None:
    print("To one account from 200 others, in one batch and each from an empty store")
    for edges, to in ROWS:
        target = world.pairs(1, edges, to, 3)[0][1]
        sources = [source for source, _, _ in world.pairs(200, edges, "active", 4)]
        with tempfile.TemporaryDirectory() as name, ThreadPoolExecutor(2) as pool:
            (Path(name) / "names").write_text("\n".join(sources))
            together = pool.submit(world.ask, ["batch", f"{name}/names", "--to", target], edges)
            apart = list(pool.map(world.ask, [["path", source, target] for source in sources],
                                  [edges] * len(sources)))
            requests, answers = together.result()
        for answer, (_, (alone,)) in zip(answers, apart, strict=True):
            if answer["exact"] and alone["exact"] and answer["length"] != alone["length"]:
                raise AssertionError(f"two proofs disagree: {answer}, {alone}")
        print(f"  {edges}, {to}: {requests} against {sum(cost for cost, _ in apart)} requests;",
              sum(answer["exact"] for answer in answers), "proven")


@contextlib.contextmanager
def served_world(*size: object) -> Iterator[World]:
    flags = subprocess.check_output(["pkg-config", "--cflags", "--libs", "cpp-httplib"], text=True)
    subprocess.run(["g++", "-O2", "-std=c++20", WORLD_SOURCE, "-o", BUILD / "serve_world",
                    *flags.split()], check=True)
    with running(BUILD / "serve_world", *size, stdout=subprocess.PIPE) as server:
        assert server.stdout is not None
        yield World(server.stdout.readline().strip())


def main(words: list[str]) -> None:
    if not WORLD_SOURCE.exists():
        print("(../shared is absent: modelling a generated network of follows instead.)")
        with tempfile.TemporaryDirectory() as folder:
            print(wormpath("experiment", "--like", "bluesky", "--generate", 1_000_000,
                           "--pairs", 100, "--out", folder).stdout)
        return
    with served_world(*[word for word in words if word.isdigit()] or ["1000000", "1"]) as world:
        sections = [paths, plain, batches, shared]
        for section in [each for each in sections if each.__name__ in words] or sections:
            section(world)


if __name__ == "__main__":
    main(sys.argv[1:])
