"""The mediawiki preset against a real MediaWiki, served by PHP on loopback."""

import contextlib
import os
import random
import subprocess
import tempfile
import unittest
import urllib.parse
from pathlib import Path

import networkx

from harness import free_port, json_lines, running, wait_for_port, wormpath

MEDIAWIKI = Path("/usr/share/mediawiki")
ODD = ["Q&A", "C++", "100% Love", "Café Zürich", "What?", "A, B; C", 'The "Best"', "Smile 😀",
       "=1+1", "O'Neil", "1984", "東京"]
SLASHED = "AC/DC"


def generate_wiki():
    """Each page's text, the graph of links between pages that exist, and the redirects."""
    dice = random.Random(1)
    articles = [f"Topic {i}" for i in range(260)] + ODD + [SLASHED]
    redirects = {f"Alias {i}": dice.choice(articles) for i in range(25)}
    missing = [f"Red link {i}" for i in range(20)]
    links = {title: dice.sample(articles + list(redirects) + missing, dice.randrange(6))
             for title in articles}
    for title in articles[1:120]:
        links[title].append("Topic 0")
    links["Topic 0"] = articles[200:] + [f"Unwritten {i}" for i in range(520)]
    texts = {title: "Text. " + " ".join(f"[[{to}]]" for to in targets) + " [[Help:Contents]]"
             for title, targets in links.items()}
    for title, target in redirects.items():
        # The second link stands for those that a redirect's templates add.
        texts[title] = f"#REDIRECT [[{target}]]\n[[{dice.choice(articles)}]]"
        links[title] = [target]
    graph = networkx.DiGraph()
    graph.add_nodes_from(texts)
    graph.add_edges_from((title, to) for title in links for to in links[title] if to in texts)
    return texts, graph, redirects


class MediaWiki(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        stack = contextlib.ExitStack()
        cls.addClassCleanup(stack.close)
        cls.folder = folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        port = free_port()
        cls.url = f"http://127.0.0.1:{port}"
        settings = folder / "LocalSettings.php"
        environment = {**os.environ, "MW_CONFIG_FILE": str(settings)}

        def maintain(script, *words):
            ended = subprocess.run(["php", MEDIAWIKI / "maintenance" / script, *words],
                                   env=environment, capture_output=True, text=True)
            assert ended.returncode == 0, ended.stdout + ended.stderr

        maintain("install.php", "--dbtype=sqlite", f"--dbpath={folder}", f"--confpath={folder}",
                 f"--server={cls.url}", "--scriptpath=/w", "--pass=only-on-loopback-1",
                 "Test wiki", "Admin")
        with settings.open("a") as file:
            file.write(f"\n$wgPingback = false;\n$wgJobRunRate = 0;\n"
                       f"$wgCacheDirectory = '{folder}/cache';\n")
        texts, cls.graph, cls.redirects = generate_wiki()
        (folder / "pages").mkdir()
        for title, text in texts.items():
            (folder / "pages" / (title.removeprefix("AC/") + ".txt")).write_text(text)
        slashed = folder / "pages" / "DC.txt"
        maintain("importTextFiles.php", *sorted(set((folder / "pages").iterdir()) - {slashed}))
        maintain("importTextFiles.php", "--prefix=AC/", slashed)
        maintain("runJobs.php")

        (folder / "www").mkdir()
        (folder / "www" / "w").symlink_to(MEDIAWIKI)
        stack.enter_context(running("php", "-d", "opcache.enable_cli=1", "-S", f"127.0.0.1:{port}",
                                    "-t", folder / "www", env=environment,
                                    stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL))
        wait_for_port(port)

    def api(self, store):
        return ["--api", "mediawiki", "--base-url", self.url, "--store", self.folder / store,
                "--rate", "1000/1s", "--format", "jsonl"]

    def test_paths_equal_bfs_in_each_reading(self):
        dice = random.Random(2)
        titles = list(self.graph)
        pairs = [dice.sample(titles, 2) for _ in range(60)]
        pairs += zip(ODD + [SLASHED], ["Alias 3", SLASHED] + ODD[::-1])
        file = self.folder / "pairs.csv"
        file.write_text("".join(",".join('"' + title.replace('"', '""') + '"' for title in pair)
                                + "\n" for pair in [("source", "target")] + pairs))
        readings = {"directed": self.graph, "either": self.graph.to_undirected(),
                    "mutual": self.graph.to_undirected(reciprocal=True)}
        for edges, graph in readings.items():
            answers = json_lines(wormpath("batch", file, "--edges", edges, "--page-size", 40,
                                          "--max-pages", 100, *self.api("paths")).stdout)
            self.assertEqual(len(answers), len(pairs))
            for pair, answer in zip(pairs, answers):
                source, target = (self.redirects.get(title, title) for title in pair)
                with self.subTest(edges=edges, answer=answer):
                    if not networkx.has_path(graph, source, target):
                        self.assertEqual(answer["status"], "no_path")
                        continue
                    self.assertTrue(answer["exact"])
                    self.assertEqual(answer["length"],
                                     networkx.shortest_path_length(graph, source, target))
                    self.assertTrue(networkx.is_path(graph, answer["path"]))
                    self.assertEqual((answer["path"][0], answer["path"][-1]), (source, target))

    def test_titles_as_people_type_them(self):
        url = f"{self.url}/wiki/{urllib.parse.quote('Café_Zürich')}"
        answer = json_lines(wormpath("path", "topic_0", url, *self.api("names")).stdout)[0]
        self.assertEqual(answer["path"], ["Topic 0", "Café Zürich"])

    def test_what_is_no_article_is_not_found(self):
        for title in ["Red link 1", "Unwritten 7", "Bad [title]", "Special:Version", "A|B",
                      "wikipedia:Jazz", "Help:Contents"]:
            ended = wormpath("path", "Topic 0", title, *self.api("missing"), exits=(1,))
            self.assertEqual(json_lines(ended.stdout)[0]["status"], "not_found", title)

    def test_probe_follows_a_continuation(self):
        self.assertIn("more follows", wormpath("probe", "Topic 0", *self.api("probe")).stdout)
