"""Opens wormpath's output in other programs: reports in Chromium, and exports in NetworkX."""

import csv
import html
import json
import os
import re
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path
from unittest.mock import patch

import networkx

from harness import mock, wormpath

# A report allows no script of its own, so a page around it takes the measurements.
INSPECTOR = """<iframe src="{report}" style="width:{width}px;height:900px;border:0"></iframe>
<pre></pre><script>onload = () => {{
  const page = frames[0].document, faults = [];
  if (page.documentElement.scrollWidth > {width}) faults.push("the page scrolls sideways");
  for (const chart of page.querySelectorAll("svg")) {{
    const frame = chart.getBoundingClientRect();
    const texts = [...chart.querySelectorAll("text")].filter(text => text.textContent);
    texts.forEach((text, i) => {{
      const a = text.getBoundingClientRect();
      if (a.left < frame.left || a.right > frame.right || a.bottom > frame.bottom)
        faults.push("cut off: " + text.textContent);
      if (Math.max(a.height, a.width / text.textContent.length) < 9)
        faults.push("too small: " + text.textContent);
      for (const other of texts.slice(0, i)) {{
        const b = other.getBoundingClientRect();
        if (a.left < b.right && b.left < a.right && a.top + 2 < b.bottom && b.top + 2 < a.bottom)
          faults.push("overlap: " + text.textContent + " and " + other.textContent);
      }}
    }});
  }}
  document.querySelector("pre").textContent = JSON.stringify({{
    faults, charts: page.querySelectorAll("svg").length, text: page.body.innerText,
    fetched: frames[0].performance.getEntriesByType("resource").length}});
}}</script>"""

HOSTILE = "<img/src=x>&amp;"


class Outputs(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        self.graph = networkx.relabel_nodes(networkx.barabasi_albert_graph(400, 2, seed=1),
                                            lambda n: {0: HOSTILE, 1: 'é,"x"'}.get(n, f"n{n}"))
        self.edges = self.folder / "edges.csv"
        with self.edges.open("w", newline="") as file:
            csv.writer(file).writerows([("source", "target"), *self.graph.edges])

    def inspect(self, report, width):
        page = self.folder / "inspector.html"
        page.write_text(INSPECTOR.format(report=report.as_uri(), width=width))
        flags = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run",
                 "--disable-sync", "--disable-background-networking", "--disable-component-update",
                 "--allow-file-access-from-files", f"--user-data-dir={self.folder / 'profile'}"]
        if os.geteuid() == 0:
            flags.append("--no-sandbox")
        browser = shutil.which("chromium") or "chromium-browser"
        dom = subprocess.run([browser, *flags, "--dump-dom", page.as_uri()], check=True,
                             capture_output=True, text=True, timeout=120).stdout
        seen = json.loads(html.unescape(re.search("<pre>(.*?)</pre>", dom, re.S)[1]))
        self.assertEqual((seen["faults"], seen["fetched"]), ([], 0), width)
        return seen

    def test_the_experiment_report_is_legible_on_wide_and_narrow_screens(self):
        wormpath("experiment", "--generate", 20000, "--pairs", 2000, "--repeats", 2,
                 "--out", self.folder)
        for width in (1280, 375):
            seen = self.inspect(self.folder / "report.html", width)
            self.assertEqual(seen["charts"], 5)
            self.assertIn("For 2,000 pairs, use", seen["text"])

    def test_the_batch_report_keeps_names_as_text(self):
        pairs = self.folder / "pairs.txt"
        pairs.write_text("".join(f"n{i} n{401 - i}\n" for i in range(2, 200)))
        wormpath("batch", pairs, "--all", "--graph", self.edges,
                 "--report", self.folder / "batch.html")
        for width in (1280, 375):
            self.assertIn(HOSTILE, self.inspect(self.folder / "batch.html", width)["text"])

    def test_pictures_are_legible_with_three_nodes_and_with_five_hundred(self):
        layers = self.folder / "layers.csv"
        with layers.open("w", newline="") as file:
            csv.writer(file).writerows([("source", "target")] + [
                edge for i in range(250) for edge in
                [("start", f"first {i}"), (f"first {i}", f"第{i}"), (f"第{i}", "end"),
                 (f"first {i}", f"第{i * 7 % 250}")]])
        names = self.folder / "names.txt"
        names.write_text("".join(f"n{i}\n" for i in range(388, 400)))
        ends = list(self.graph[HOSTILE])[-2:]
        for shown, *words in [
                (HOSTILE, "path", *ends, "--graph", self.edges),
                ("第249", "path", "start", "end", "--all", "--max-paths", 500, "--graph", layers,
                 "--edges", "directed"),
                (HOSTILE, "around", "n2", "--hops", 9, "--graph", self.edges),
                ("12. n399", "batch", names, "--among", "--graph", self.edges)]:
            report = self.folder / "picture.html"
            self.assertNotIn("Graphviz", wormpath(*words, "--report", report).stderr)
            for width in (1280, 375):
                with self.subTest(words=words):
                    self.assertIn(shown, self.inspect(report, width)["text"])

    def test_the_reports_of_studies_are_legible(self):
        roster = self.folder / "roster.csv"
        labels = [HOSTILE, "a group with a long label", "第三"]
        roster.write_text("name,field\n" + "".join(f"n{i},{labels[i % 3]}\n"
                                                   for i in range(100, 190)))
        report = self.folder / "study.html"
        for study in ("separation", "brokers"):
            wormpath(study, roster, "--group-by", "field", "--pairs", 100, "--graph", self.edges,
                     "--report", report)
            for width in (1280, 375):
                with self.subTest(study=study):
                    seen = self.inspect(report, width)
                    self.assertEqual(seen["charts"], 2)
                    self.assertIn(HOSTILE, seen["text"])

    def test_a_picture_needs_no_graphviz(self):
        with patch.dict(os.environ, PATH=""):
            result = wormpath("around", "n2", "--hops", 2, "--graph", self.edges,
                              "--report", self.folder / "plain.html")
        self.assertIn("install the package graphviz", result.stderr)
        self.inspect(self.folder / "plain.html", 1280)

    def test_around_writes_the_ego_graph(self):
        wormpath("around", "n7", "--hops", 2, "--graph", self.edges,
                 "--out", self.folder / "near.graphml")
        near = networkx.read_graphml(self.folder / "near.graphml")
        self.assertTrue(networkx.utils.edges_equal(near.edges,
                                                   networkx.ego_graph(self.graph, "n7", 2).edges))
        self.assertEqual(dict(near.nodes(data="hops")),
                         networkx.single_source_shortest_path_length(self.graph, "n7", 2))

    def test_exports_load_with_the_right_nodes_and_edges(self):
        with mock("--graph", self.edges) as url:
            source = ["--api", "mock", "--base-url", url, "--store", self.folder / "store"]
            wormpath("core", "--seed", HOSTILE, "--core-size", 50, *source)
        for what in ("known", "core"):
            for ending in ("graphml", "csv"):
                wormpath("export", "--what", what, "--out", self.folder / f"{what}.{ending}",
                         *source)
        known = networkx.read_graphml(self.folder / "known.graphml")
        core = [node for node, ring in known.nodes(data="ring") if ring == "inner"]
        self.assertEqual(len(core), 50)
        self.assertEqual(known.nodes[HOSTILE],
                         {"name": HOSTILE, "label": HOSTILE, "ring": "inner", "state": "complete"})
        expected = {"known": networkx.Graph(self.graph.edges(core)),
                    "core": self.graph.subgraph(core)}
        for what, graph in expected.items():
            with (self.folder / f"{what}.csv").open(newline="") as file:
                rows = [(row["source"], row["target"]) for row in csv.DictReader(file)]
            for loaded in (networkx.read_graphml(self.folder / f"{what}.graphml"),
                           networkx.MultiGraph(rows)):
                self.assertEqual(set(loaded), set(graph))
                self.assertEqual(sorted(map(sorted, loaded.edges())),
                                 sorted(map(sorted, graph.edges)))
