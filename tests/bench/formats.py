"""Measures the processor time and the memory that loading a graph takes in each format."""

import argparse
import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from harness import BUILD

MEAN_DEGREE = 20
# For each format: the start of the file, a node, what lies between the lists, an edge, the end.
TEMPLATES = {
    "edge list": ("", "", "", "user{0} user{1}\n", ""),
    "GraphML": ('<?xml version="1.0" encoding="utf-8"?>\n'
                '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n'
                '  <graph edgedefault="undirected">\n', '    <node id="user{0}" />\n', "",
                '    <edge source="user{0}" target="user{1}" />\n', "  </graph>\n</graphml>\n"),
    "GEXF": ("<gexf><graph><nodes>\n", '<node id="user{0}" label="user{0}" />\n',
             "</nodes><edges>\n", '<edge source="user{0}" target="user{1}" />\n',
             "</edges></graph></gexf>\n"),
    "GML": ("graph [\n", '  node [\n    id {0}\n    label "user{0}"\n  ]\n', "",
            "  edge [\n    source {0}\n    target {1}\n  ]\n", "]\n"),
    "Pajek": ("*Vertices {nodes}\n", '{0} "user{0}"\n', "*Edges\n", "{0} {1} 1.0\n", ""),
    "node-link JSON": ('{"nodes": [', '{{"id": "user{0}"}}, ', '{"id": "last"}], "links": [',
                       '{{"source": "user{0}", "target": "user{1}"}}, ', '["last", "last"]]}'),
    "JSON Lines": ("", "", "", '{{"source": "user{0}", "target": "user{1}"}}\n', ""),
}


def generated_edges(nodes: int) -> Iterator[list[str]]:
    with subprocess.Popen([BUILD / "write_graph", str(nodes), str(MEAN_DEGREE)],
                          stdout=subprocess.PIPE, text=True) as writer:
        assert writer.stdout is not None
        yield from (line.split() for line in writer.stdout)


def write(form: str, edge_count: int, path: Path) -> None:
    start, node, middle, edge, end = TEMPLATES[form]
    nodes = 2 * edge_count // MEAN_DEGREE
    with path.open("w") as file:
        file.write(start.replace("{nodes}", str(nodes)))
        file.writelines(node.format(number) for number in range(nodes))
        file.write(middle)
        file.writelines(edge.format(*ends) for ends in generated_edges(nodes))
        file.write(end)


def cost(*words: object, runs: int) -> tuple[float, float]:
    """Returns the least processor seconds of some runs of a command, and its peak megabytes."""
    costs = []
    for _ in range(runs):
        process = subprocess.Popen([str(word) for word in words], stdout=subprocess.DEVNULL)
        _, status, usage = os.wait4(process.pid, 0)
        assert os.waitstatus_to_exitcode(status) == 0, words
        costs.append((usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1000))
    return min(costs)


def measure(form: str, edge_count: int, path: Path) -> tuple[float, float]:
    write(form, edge_count, path)
    seconds, megabytes = cost(BUILD / "wormpath", "path", "user1", "user2", "--graph", path,
                              "--quiet", runs=3)
    print(f"  {form}, {edge_count:,} edges, {path.stat().st_size / 1e6:.0f} MB:"
          f" {seconds:.2f} s, peak {megabytes:.0f} MB")
    return seconds, megabytes


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--edges", type=int, default=1_000_000)
    edge_count = parser.parse_args().edges
    print("Loading a Chung-Lu graph and finding one path; processor time, best of 3 runs")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "graph"
        for form in TEMPLATES:
            seconds, megabytes = measure(form, edge_count, path)
            if form != "GraphML":
                continue
            theirs = cost(sys.executable, "-c",
                          "import networkx, sys; networkx.read_graphml(sys.argv[1])", path, runs=1)
            print(f"    NetworkX: {theirs[0]:.1f} s, peak {theirs[1]:.0f} MB; ours is"
                  f" {seconds / theirs[0]:.1%} of its time and {megabytes / theirs[1]:.1%} of its"
                  " memory")
            larger, _ = measure(form, 10 * edge_count, path)
            print(f"    ten times the edges take {larger / seconds:.1f} times as long")


if __name__ == "__main__":
    main()
