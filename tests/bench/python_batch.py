"""Measures the time that the Python package adds to routing a cached batch by method `e`."""

import csv
import os
import statistics
import tempfile
import time
from pathlib import Path

import wormpath
from whole_runs import graphs, trials


def main() -> None:
    for name, graph in graphs(1).items():
        native = statistics.median(
            trials(graph, "--methods", "e", "--core-sizes", "6%")[0]["inquiry_microseconds"]
            for _ in range(5))
        with Path("out/pairs-1.csv").open() as file:
            pairs = list(csv.reader(file))[1:]
        with wormpath.open_graph(graph) as network:
            network.grow_core("6%", pairs[0][0])
            times = []
            for _ in range(12):
                start = time.perf_counter()
                answers = network.batch(pairs, method="e")
                times.append(time.perf_counter() - start)
        start = time.perf_counter()
        found = sum(answer.status == "found" for answer in answers)
        reading = time.perf_counter() - start
        print(f"{name}, {found} paths; microseconds per pair: {native:.1f} inside the router,"
              f" {statistics.median(times[1:]) * 1e6 / len(pairs):.1f} for the call from Python,"
              f" and {reading * 1e6 / len(pairs):.1f} to first read an answer's fields")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        main()
