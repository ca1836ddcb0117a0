"""The github preset's queries, run by graphql-js against GitHub's published schema."""

import json
import os
import random
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path
from unittest import mock

import networkx

from harness import BUILD, json_lines, mock_stats, running, wormpath

PACKAGES = BUILD / "npm"


class GitHub(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        links = networkx.DiGraph(
            networkx.scale_free_graph(1500, alpha=0.1, beta=0.8, gamma=0.1, seed=1))
        rng = random.Random(1)
        links.add_edges_from([(b, a) for a, b in links.edges if rng.random() < 0.5])
        links.remove_edges_from(list(networkx.selfloop_edges(links)))
        self.links = networkx.relabel_nodes(links, "u{}".format)
        self.assertGreater(max(degree for _, degree in self.links.in_degree), 300)
        world = self.folder / "world.json"
        world.write_text(json.dumps({"following": networkx.to_dict_of_lists(self.links),
                                     "followers": networkx.to_dict_of_lists(self.links.reverse())}))
        script = shutil.copy(Path(__file__).with_name("github.mjs"), PACKAGES)
        server = self.enterContext(running("node", script, world, stdout=subprocess.PIPE))
        self.url = server.stdout.readline().strip()
        self.enterContext(mock.patch.dict(os.environ, GITHUB_TOKEN="only-on-loopback"))

    def api(self, store):
        return ["--api", "github", "--base-url", self.url, "--store", self.folder / store,
                "--rate", "1000/1s", "--max-pages", 100, "--format", "jsonl"]

    def test_paths_equal_bfs_and_each_query_costs_one_point(self):
        rng = random.Random(2)
        pairs = [rng.sample(list(self.links), 2) for _ in range(40)]
        file = self.folder / "pairs"
        file.write_text("".join(f"{a} {b}\n" for a, b in pairs))
        for edges, graph in [("directed", self.links), ("either", self.links.to_undirected()),
                             ("mutual", self.links.to_undirected(reciprocal=True))]:
            answers = json_lines(wormpath("batch", file, "--edges", edges, *self.api(edges)).stdout)
            for pair, answer in zip(pairs, answers, strict=True):
                with self.subTest(edges=edges, answer=answer):
                    if networkx.has_path(graph, *pair):
                        self.assertTrue(answer["exact"])
                        self.assertTrue(networkx.is_path(graph, answer["names"]))
                        self.assertEqual(answer["length"],
                                         networkx.shortest_path_length(graph, *pair))
                    else:
                        self.assertEqual(answer["status"], "no_path")
        stats = mock_stats(self.url)
        self.assertEqual((stats["invalid"], stats["most_connections"]), (0, 100))

    def test_an_unknown_login_is_not_found(self):
        result = wormpath("path", "u1", 'no"body', *self.api("unknown"), exits=(1,))
        self.assertEqual(json_lines(result.stdout)[0]["missing"], "target")
        self.assertEqual(mock_stats(self.url)["invalid"], 0)
