"""Measures whole runs of wormpath on undirected networks."""

import argparse
import json
import os
import statistics
import subprocess
import tempfile
import time
from pathlib import Path
from typing import Any

from harness import BUILD, REAL_GRAPHS, mock, mock_stats, wormpath

GRAPHS = {
    "Epinions": "soc-Epinions1.txt.gz",
    "Slashdot": "soc-Slashdot0811.undirected.txt.gz",
    "DBLP": "com-dblp.ungraph.txt.gz",
    "GitHub": "musae_git_edges.csv.gz",
    "Deezer": "deezer_HR.undirected.txt.gz",
}


def graphs(count: int) -> dict[str, Path]:
    """Returns the first `count` real graphs, or one generated graph if they are absent."""
    if REAL_GRAPHS.is_dir():
        return {name: REAL_GRAPHS / file for name, file in list(GRAPHS.items())[:count]}
    print("(The real graphs are absent: using a generated one.)")
    return {"Chung-Lu": generated(80_000, 10)}


def generated(nodes: int, mean_degree: int) -> Path:
    file = Path(f"chung-lu-{nodes}.txt")
    with file.open("w") as output:
        subprocess.run([BUILD / "write_graph", str(nodes), str(mean_degree)],
                       stdout=output, check=True)
    return file


def trials(graph: Path, *flags: object) -> list[Any]:
    """Runs an experiment, with one repeat by default, and returns its trials."""
    repeats = () if "--repeats" in flags else ("--repeats", 1)
    wormpath("experiment", "--graph", graph, "--out", "out", *repeats, *flags)
    return list(json.loads(Path("out/results.json").read_text())["trials"])


def summary(*words: object) -> Any:
    wormpath(*words, "--summary", "summary.json")
    return json.loads(Path("summary.json").read_text())


def time_and_memory(*words: object) -> tuple[float, float]:
    """Runs wormpath, and returns the seconds that it took and its peak megabytes."""
    start = time.perf_counter()
    process = subprocess.Popen([BUILD / "wormpath", *map(str, words), "--quiet"],
                               stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    assert os.waitstatus_to_exitcode(status) in (0, 3), words
    return time.perf_counter() - start, usage.ru_maxrss / 1000


def speed() -> None:
    print("Microseconds per inquiry, paths included; 6% core, 5,000 pairs, medians of 5 runs")
    for name, graph in graphs(3).items():
        times: dict[str, list[float]] = {}
        for seed in range(1, 6):
            for trial in trials(graph, "--methods", "exact,e,h,m", "--core-sizes", "6%",
                                "--random-seed", seed):
                times.setdefault(trial["method"], []).append(trial["inquiry_microseconds"])
        igraph = subprocess.check_output([BUILD / "igraph_baseline", graph, "out/pairs-1.csv"])
        times["igraph"] = [float(igraph)]
        medians = {method: statistics.median(values) for method, values in times.items()}
        print(f"  {name}:", ", ".join(f"{method} {us:.2f}" for method, us in medians.items()))
        print(f"    core and index of m: {trial['setup_seconds']:.2f} s,"
              f" {trial['setup_bytes'] / 1e6:.1f} MB")


def http() -> None:
    name, graph = next(iter(graphs(1).items()))
    size = trials(graph, "--methods", "e", "--core-sizes", "6%")[0]["core_size"]
    pairs = Path("out/pairs-1.csv").read_text().splitlines()
    Path("few.csv").write_text("\n".join(pairs[:301]))
    seed = pairs[1].split('"')[1]

    def api_flags(url: str, store: str) -> list[str]:
        return ["--api", "mock", "--base-url", url, "--store", store]

    print(f"{name} over HTTP on loopback")
    with mock("--graph", graph) as url:
        runs = [summary("batch", "out/pairs-1.csv", "--method", "e", "--core-size", size,
                        *api_flags(url, f"fast{i}.sqlite")) for i in range(3)]
        print(f"  core and 5,000 pairs by e: {runs[0]['requests']} requests in"
              f" {statistics.median(run['elapsed_seconds'] for run in runs):.1f} s")
    with mock("--graph", graph, "--rate", "100/1s") as url:
        run = summary("core", "--seed", seed, "--core-size", 400, "--rate", "100/1s",
                      *api_flags(url, "limited.sqlite"))
        print(f"  under 100/1s: {mock_stats(url)['rate_limited']} refused;"
              f" {run['requests']} requests in {run['elapsed_seconds']:.1f} s")
    with mock("--graph", graph, "--latency", 50) as url:
        for job in (["core", "--seed", seed, "--core-size", "300"],
                    ["batch", "few.csv", "--method", "e"]):
            one, eight = (summary(*job, "--concurrency", n, *api_flags(url, f"slow{n}.sqlite"))
                          for n in (1, 8))
            print(f"  {job[0]} at 50 ms, 8 connections against 1:"
                  f" {one['elapsed_seconds'] / eight['elapsed_seconds']:.1f} times faster,"
                  f" {eight['requests']} requests against {one['requests']}")


def budget() -> None:
    print("A planned budget against e with a 6% core; 5,000 pairs, means over 3 seeds")
    ratios = []
    for name, graph in graphs(5).items():
        rows = []
        for seed in (11, 12, 13):
            seeded = ("--random-seed", seed)
            exact, e = trials(graph, "--methods", "exact,e", "--core-sizes", "6%", *seeded)
            within_one = summary("batch", "out/pairs-1.csv", "--graph", graph, "--max-error", 1)
            same, less = trials(graph, "--methods", "auto", *seeded,
                                "--budgets", f"{e['requests']},{e['requests'] * 7 // 10}")
            rows.append([exact["requests"], e["requests"], e["mean_error"], same["mean_error"],
                         same["answered_share"], less["mean_error"], less["answered_share"],
                         within_one["requests"] / exact["requests"]])
        mean = [statistics.mean(column) for column in zip(*rows)]
        ratios.append(mean[3] / mean[2])
        print("  {}: exact {:.0f} requests; e {:.0f}, error {:.4f}; planned, error {:.4f}, {:.1%}"
              " answered; on 70%, error {:.4f}, {:.1%} answered; --max-error 1 costs {:.2f} of"
              " exact".format(name, *mean))
        few = trials(graph, "--methods", "exact,auto", "--pairs", 100, "--budgets", "200%",
                     "--repeats", 20)
        worst = max(auto["requests"] / exact["requests"]
                    for exact, auto in zip(few[::2], few[1::2]))
        print(f"    error {ratios[-1]:.2f} of e's. 100 pairs on twice exact's cost, worst of 20:"
              f" {worst:.2f} of its requests, {min(t['exact_share'] for t in few):.0%} exact")
    print(f"  geometric mean of the error ratios: {statistics.geometric_mean(ratios):.2f}")


def paper() -> None:
    print("Exact search, and e and h with a 6% core; means over 3 repeats")
    for name, graph in graphs(3).items():
        trials(graph, "--methods", "exact,e,h", "--core-sizes", "6%", "--pairs", "100,5000",
               "--repeats", 3)
        results = json.loads(Path("out/results.json").read_text())
        nodes = results["settings"]["nodes"]
        print(f"  {name}, {nodes} nodes")
        for row in results["summary"]:
            mean = {key: value["mean"] for key, value in row.items() if isinstance(value, dict)}
            break_even = mean.get("break_even_inquiries_requests")
            print(f"    {row['pairs']} pairs by {row['method']}: {mean['requests']:.0f} requests;"
                  f" {mean['exact_share']:.2%} shortest, {mean['within_1_share']:.2%} within one"
                  f" hop, {mean['within_2_share']:.2%} within two;"
                  f" {mean['nodes_fetched'] / nodes:.0%} of nodes fetched,"
                  f" {mean['nodes_seen'] / nodes:.0%} seen"
                  + (f"; cheaper than exact from {break_even:.0f} pairs" if break_even else ""))


def scale() -> None:
    print("A 1% core of a Chung-Lu graph, read from an edge list")
    for nodes in (1_000_000, 10_000_000):
        graph = generated(nodes, 20)
        seconds, megabytes = time_and_memory("core", "--graph", graph, "--seed", 12345,
                                             "--core-size", "1%", "--summary", "summary.json")
        core = json.loads(Path("summary.json").read_text())["core_seconds"]
        print(f"  {nodes} nodes, {10 * nodes} edges: core {core:.2f} s, after"
              f" {seconds - core:.1f} s of loading; peak {megabytes:.0f} MB")
        graph.unlink()


def main() -> None:
    benchmarks = {run.__name__: run for run in (speed, http, budget, paper, scale)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("benchmark", choices=benchmarks)
    benchmark = benchmarks[parser.parse_args().benchmark]
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        benchmark()


if __name__ == "__main__":
    main()
