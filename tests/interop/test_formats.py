"""Compares our distances with those of NetworkX and igraph, on files that they and pandas write."""

import bz2
import csv
import gzip
import io
import json
import lzma
import random
import subprocess
import tempfile
import unittest
import zipfile
from pathlib import Path

import igraph
import networkx
import openpyxl
import pandas

from harness import BUILD, wormpath

ODD_NAMES = ['Ann "Annie" Lee', "Zoë & <co>", "O'Neil", "back\\slash", "Paris, Texas", "#tag",
             "@ann", "東京", "🐛", "007", "3", "n1", "&amp;", "*star", "%x", "a;b|c", "Ann", "ann"]


def sample_graph(kind, names):
    """Returns a sparse graph on `names`, listed in a random order. One node has no edge."""
    graph = kind()
    graph.add_nodes_from(random.Random(1).sample(names, len(names)))
    edges = networkx.gnm_random_graph(len(names) - 1, 24, seed=2, directed=True).edges
    graph.add_edges_from(((names[a], names[b]) for a, b in edges), weight=0.5)
    return graph


def sample_graphs():
    # The numbers differ from those that GML and Pajek give the nodes.
    for names in (ODD_NAMES, list(range(len(ODD_NAMES)))):
        for kind in (networkx.Graph, networkx.DiGraph):
            yield sample_graph(kind, names)


def as_igraph(graph):
    position = {name: at for at, name in enumerate(graph)}
    copy = igraph.Graph(len(graph), [(position[a], position[b]) for a, b in graph.edges],
                        directed=graph.is_directed())
    copy.vs["name"] = [str(name) for name in graph]
    return copy


def zipped(content):
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED) as writer:
        writer.writestr("données/graph", content)
        writer.writestr("données/README.txt", "about")
    return archive.getvalue()


def zstandard(content):
    return subprocess.run(["zstd", "-c"], input=content, capture_output=True, check=True).stdout


class Formats(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        self.file = self.folder / "graph"  # It has no extension, so its content must decide.

    def assert_same_distances(self, graph, edges="directed", piped=None):
        """Asks for every pair of `graph` in self.file, or in the bytes `piped`."""
        pairs = [(a, b) for a in graph for b in graph if a != b]
        pair_file = self.folder / "pairs.csv"
        with pair_file.open("w", newline="") as file:
            csv.writer(file, quoting=csv.QUOTE_ALL).writerows([("source", "target"), *pairs])
        ended = subprocess.run(
            [BUILD / "wormpath", "batch", pair_file, "--graph", "-" if piped else self.file,
             "--edges", edges, "--method", "exact", "--format", "jsonl"],
            input=piped, capture_output=True)
        answers = [json.loads(line) for line in ended.stdout.splitlines()]
        self.assertEqual(len(answers), len(pairs), ended.stderr.decode())
        if graph.is_directed() and edges != "directed":
            graph = graph.to_undirected(reciprocal=edges == "mutual")
        theirs = dict(networkx.shortest_path_length(graph))
        for (a, b), answer in zip(pairs, answers):
            self.assertEqual(answer["length"] if answer["status"] == "found" else answer["status"],
                             theirs[a].get(b, "no_path"), (a, b))

    def check_graph_format(self, write):
        for graph in sample_graphs():
            write(graph, str(self.file))
            for edges in ("directed", "mutual", "either"):
                with self.subTest(graph=type(graph), first=next(iter(graph)), edges=edges):
                    self.assert_same_distances(graph, edges)

    def check_table_format(self, write):
        for graph in sample_graphs():
            graph.remove_nodes_from(list(networkx.isolates(graph)))
            frame = networkx.to_pandas_edgelist(graph)[["weight", "target", "source"]]
            if not graph.is_directed():
                frame["Type"] = "Undirected"
            with self.file.open("wb") as file:
                write(frame, file)
            with self.subTest(graph=type(graph), first=next(iter(graph))):
                self.assert_same_distances(graph)

    def test_graph_files_of_networkx(self):
        for write in (networkx.write_graphml, networkx.write_gexf, networkx.write_gml,
                      networkx.write_pajek):
            with self.subTest(write.__name__):
                self.check_graph_format(write)

    def test_node_link_json_of_networkx(self):
        def write(graph, path):
            data = networkx.node_link_data(graph)
            # NetworkX calls the list "links" up to version 3.5, and "edges" since.
            links = data.pop("links", None) or data.pop("edges")
            Path(path).write_text(json.dumps({**data, key: links}, sort_keys=True))

        for key in ("links", "edges"):
            self.check_graph_format(write)

    def test_graph_files_of_igraph(self):
        def write(graph, path):
            copy = as_igraph(graph)
            if form == "pajek":
                copy.vs["id"] = copy.vs["name"]  # Older versions take Pajek's labels from "id".
            copy.write(path, form)
            theirs = dict(networkx.shortest_path_length(graph))
            self.assertEqual(copy.distances(),
                             [[theirs[a].get(b, float("inf")) for b in graph] for a in graph])

        for form in ("graphml", "graphmlz", "gml", "pajek"):
            with self.subTest(form):
                self.check_graph_format(write)

    def test_tables_of_pandas(self):
        self.check_table_format(lambda frame, file: frame.to_json(file, orient="records"))
        self.check_table_format(lambda frame, file: frame.to_json(file, "records", lines=True))
        for engine in ("openpyxl", "xlsxwriter"):
            self.check_table_format(lambda frame, file: frame.to_excel(file, engine=engine))

    def test_a_workbook_in_the_layout_of_nodexl(self):
        graph = sample_graph(networkx.DiGraph, ODD_NAMES)
        book = openpyxl.Workbook(write_only=True)
        for name, rows in {
            "Edges": [(None, None, "Visual Properties"), ("Vertex 1", "Vertex 2", "Color"),
                      *graph.edges],
            "Vertices": [(None, "Labels"), ("Vertex", "Label"), *((name,) for name in graph)],
        }.items():
            sheet = book.create_sheet(name)
            for row in rows:
                sheet.append(row)
        book.save(self.file)
        self.assert_same_distances(graph)
        self.assert_same_distances(graph, piped=self.file.read_bytes())

    def test_packed_files_and_pipes(self):
        graph = sample_graph(networkx.DiGraph, ODD_NAMES)
        content = "\n".join(networkx.generate_graphml(graph)).encode()
        for pack in (gzip.compress, bz2.compress, lzma.compress, zstandard, zipped):
            with self.subTest(pack):
                self.file.write_bytes(pack(content))
                self.assert_same_distances(graph)
                self.assert_same_distances(graph, piped=pack(content))

    def test_they_read_our_exports(self):
        names = [name for name in ODD_NAMES if name != "@ann"]  # Our CSV guards a leading @.
        for kind, edges in ((networkx.Graph, "either"), (networkx.DiGraph, "directed")):
            graph = sample_graph(kind, names)
            networkx.write_graphml(graph, self.file)
            center = max(graph, key=lambda name: len(networkx.descendants(graph, name)))
            for out in ("out.graphml", "out.csv"):
                wormpath("around", center, "--hops", len(graph), "--graph", self.file,
                         "--edges", edges, "--out", self.folder / out)
            by_igraph = igraph.Graph.Read_GraphML(str(self.folder / "out.graphml"))
            frame = pandas.read_csv(self.folder / "out.csv", dtype=str)
            expected = dict(networkx.shortest_path_length(graph, center))
            for read in (networkx.read_graphml(self.folder / "out.graphml"),
                         networkx.from_pandas_edgelist(frame, create_using=kind)):
                self.assertEqual(read.is_directed(), graph.is_directed())
                self.assertEqual(dict(networkx.shortest_path_length(read, center)), expected)
            # igraph reads an ampersand in an XML attribute as "&#38;".
            ids = [name.replace("&#38;", "&") for name in by_igraph.vs["id"]]
            distances = by_igraph.distances(ids.index(center))[0]
            self.assertEqual({name: hops for name, hops in zip(ids, distances)
                              if hops != float("inf")}, expected)


if __name__ == "__main__":
    unittest.main()
