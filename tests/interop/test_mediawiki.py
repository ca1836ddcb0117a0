"""The mediawiki preset against a real MediaWiki, served by PHP on loopback."""

import contextlib
import gzip
import os
import random
import sqlite3
import subprocess
import tempfile
import unittest
import urllib.parse
from pathlib import Path

import networkx

from harness import REAL_GRAPHS, free_port, json_lines, running, wait_for_port, wormpath

MEDIAWIKI = Path("/usr/share/mediawiki")
ODD = ["Q&A", "C++", "100% Love", "Café Zürich", "What?", "A, B; C", 'The "Best"', "Smile 😀",
       "=1+1", "O'Neil", "1984", "東京"]
SLASHED = "AC/DC"
WIKISPEEDIA = REAL_GRAPHS / "wikispeedia-links.tsv.gz"


def generate_wiki():
    """Returns each page's text, the graph of links between existing pages, and the redirects."""
    rng = random.Random(1)
    articles = [f"Topic {i}" for i in range(260)] + ODD + [SLASHED]
    redirects = {f"Alias {i}": rng.choice(articles) for i in range(25)}
    missing = [f"Red link {i}" for i in range(20)]
    links = {title: rng.sample(articles + list(redirects) + missing, rng.randrange(6))
             for title in articles}
    for title in articles[1:120]:
        links[title].append("Topic 0")
    links["Topic 0"] = articles[200:] + [f"Unwritten {i}" for i in range(520)]
    texts = {title: "Text. " + " ".join(f"[[{to}]]" for to in targets) + " [[Help:Contents]]"
             for title, targets in links.items()}
    for title, target in redirects.items():
        # The second link imitates those that templates add to a redirect. It must not count.
        texts[title] = f"#REDIRECT [[{target}]]\n[[{rng.choice(articles)}]]"
        links[title] = [target]
    graph = networkx.DiGraph()
    graph.add_nodes_from(texts)
    graph.add_edges_from((title, to) for title in links for to in links[title] if to in texts)
    return texts, graph, redirects


def real_articles():
    """Returns the links among Wikispeedia's 100 most linked articles and 1,000 random others."""
    with gzip.open(WIKISPEEDIA, "rt") as lines:
        graph = networkx.parse_edgelist(lines, create_using=networkx.DiGraph)
    graph = networkx.relabel_nodes(
        graph, lambda title: " ".join(urllib.parse.unquote(title).replace("_", " ").split()))
    titles = sorted((title for title in graph if "/" not in title and ":" not in title),
                    key=graph.in_degree, reverse=True)
    return graph.subgraph(titles[:100] + random.Random(3).sample(titles[100:], 1000))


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
            result = subprocess.run(["php", MEDIAWIKI / "maintenance" / script, *words],
                                    env=environment, capture_output=True, text=True)
            assert result.returncode == 0, result.stdout + result.stderr

        maintain("install.php", "--dbtype=sqlite", f"--dbpath={folder}", f"--confpath={folder}",
                 f"--server={cls.url}", "--scriptpath=/w", "--pass=only-on-loopback-1",
                 "Test wiki", "Admin")
        with settings.open("a") as file:
            file.write(f"\n$wgPingback = false;\n$wgJobRunRate = 0;\n"
                       f"$wgCacheDirectory = '{folder}/cache';\n")
        texts, cls.graph, cls.redirects = generate_wiki()
        cls.real = real_articles() if WIKISPEEDIA.exists() else networkx.DiGraph()
        assert not set(cls.real) & set(texts)
        for title in cls.real:
            texts[title] = " ".join(f"[[{to}]]" for to in cls.real[title]) or "Text."
        (folder / "pages").mkdir()
        for title, text in texts.items():
            (folder / "pages" / (title.removeprefix("AC/") + ".txt")).write_text(text)
        slashed = folder / "pages" / "DC.txt"
        maintain("importTextFiles.php", *sorted(set((folder / "pages").iterdir()) - {slashed}))
        maintain("importTextFiles.php", "--prefix=AC/", slashed)
        maintain("runJobs.php", "--type=refreshLinks")

        (folder / "www").mkdir()
        (folder / "www" / "w").symlink_to(MEDIAWIKI)
        (folder / "www" / "elsewhere").mkdir()
        (folder / "www" / "elsewhere" / "api.php").symlink_to(MEDIAWIKI / "api.php")
        stack.enter_context(running("php", "-d", "opcache.enable_cli=1", "-S", f"127.0.0.1:{port}",
                                    "-t", folder / "www", env=environment,
                                    stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL))
        wait_for_port(port)

    def api(self, store):
        return ["--api", "mediawiki", "--base-url", self.url, "--store", self.folder / store,
                "--rate", "1000/1s", "--format", "jsonl"]

    def check_paths(self, graph, pairs, *flags):
        """Checks a batch's answers against `graph`. Returns each request's query parameters."""
        file = self.folder / "pairs.csv"
        file.write_text("".join(",".join('"' + title.replace('"', '""') + '"' for title in pair)
                                + "\n" for pair in [("source", "target")] + pairs))
        result = wormpath("batch", file, "--max-pages", 100, "--verbose", *flags)
        answers = json_lines(result.stdout)
        self.assertEqual(len(answers), len(pairs))
        for pair, answer in zip(pairs, answers):
            source, target = (self.redirects.get(title, title) for title in pair)
            with self.subTest(flags=flags, answer=answer):
                if not networkx.has_path(graph, source, target):
                    self.assertEqual(answer["status"], "no_path")
                    continue
                self.assertTrue(answer["exact"])
                self.assertEqual(answer["length"],
                                 networkx.shortest_path_length(graph, source, target))
                self.assertTrue(networkx.is_path(graph, answer["path"]))
                self.assertEqual((answer["path"][0], answer["path"][-1]), (source, target))
        return [urllib.parse.parse_qs(urllib.parse.urlsplit(line.split()[1]).query)
                for line in result.stderr.splitlines() if line.startswith("GET ")]

    def check_each_edges_mode(self, graph, *flags):
        rng = random.Random(2)
        pairs = [rng.sample(list(self.graph), 2) for _ in range(60)]
        pairs += zip(ODD + [SLASHED], ["Alias 3", SLASHED] + ODD[::-1])
        for edges, read in [("directed", graph), ("either", graph.to_undirected()),
                            ("mutual", graph.to_undirected(reciprocal=True))]:
            self.check_paths(read, pairs, "--edges", edges, "--page-size", 40, *flags)

    def test_paths_equal_bfs_in_each_edges_mode(self):
        self.check_each_edges_mode(self.graph, *self.api("paths"))

    def test_a_study_draws_articles_and_shares_a_reply_among_draws(self):
        result = wormpath("separation", "--pairs", 20, "--verbose", *self.api("drawn"),
                          exits=(0, 3))
        with contextlib.closing(sqlite3.connect(self.folder / "drawn")) as store:
            rows = store.execute(
                "SELECT position, id FROM drawn_accounts JOIN nodes USING (node)").fetchall()
        articles = set(self.graph) - set(self.redirects) | set(self.real) | {"Main Page"}
        self.assertLessEqual({title for _, title in rows}, articles)
        self.assertLess(result.stderr.count("list=random"), len({draw for draw, _ in rows}))

    def test_free_redirects_do_not_count_as_hops(self):
        folded = networkx.relabel_nodes(self.graph, self.redirects)
        self.check_each_edges_mode(folded, "--free-redirects", *self.api("folded"))

    @unittest.skipUnless(WIKISPEEDIA.exists(), "the Wikispeedia graph is not here")
    def test_paths_between_real_articles_equal_bfs(self):
        rng = random.Random(4)
        hub = max(self.real, key=self.real.in_degree)
        pairs = [rng.sample(sorted(self.real), 2) for _ in range(40)]
        pairs.insert(3, [pairs[0][1], hub])
        queries = self.check_paths(self.real, pairs, "--page-size", 100, *self.api("real"))
        queries += self.check_paths(self.real.to_undirected(), pairs, "--edges", "either",
                                    "--page-size", 100, *self.api("real"))
        batches = [query for query in queries if "|" in query["titles"][0]]
        self.assertTrue(any(hub in query["titles"][0].split("|") for query in batches))
        self.assertTrue(any("pltitles" in query for query in batches))
        cuts = {}
        for query in batches:
            for token in query.get("plcontinue", []) + query.get("lhcontinue", []):
                request = (query["titles"][0], *query["prop"])
                cuts.setdefault(request, set()).add(token.split("|")[0])
        self.assertTrue(any(len(titles) > 1 for titles in cuts.values()),
                        "no continuation went from one title into another")

    def test_the_api_is_found_outside_its_usual_folder(self):
        flags = self.api("elsewhere")
        flags[flags.index(self.url)] += "/elsewhere"
        answer = json_lines(wormpath("path", "Topic 1", "Topic 0", *flags).stdout)[0]
        self.assertEqual(answer["length"], 1)

    def test_titles_as_people_type_them(self):
        url = f"{self.url}/wiki/{urllib.parse.quote('Café_Zürich')}"
        answer = json_lines(wormpath("path", "topic_0", url, *self.api("names")).stdout)[0]
        self.assertEqual(answer["path"], ["Topic 0", "Café Zürich"])

    def test_titles_that_are_not_articles_are_not_found(self):
        for title in ["Red link 1", "Unwritten 7", "Bad [title]", "Special:Version", "A|B",
                      "wikipedia:Jazz", "Help:Contents"]:
            result = wormpath("path", "Topic 0", title, *self.api("missing"), exits=(1,))
            self.assertEqual(json_lines(result.stdout)[0]["status"], "not_found", title)

    def test_probe_follows_a_continuation(self):
        self.assertIn("more follows", wormpath("probe", "Topic 0", *self.api("probe")).stdout)
