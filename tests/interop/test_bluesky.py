"""The bluesky preset against Bluesky's own AppView, in a network namespace with only loopback."""

import contextlib
import json
import os
import random
import shutil
import sqlite3
import subprocess
import sys
import tempfile
import unittest
import urllib.error
import urllib.parse
import urllib.request
from pathlib import Path

import networkx

from harness import BUILD, json_lines, running, wait_for_port, wormpath

INSIDE = "WORMPATH_IN_NAMESPACE" in os.environ
NODE = os.environ.get("WORMPATH_APPVIEW_NODE")
PACKAGES = BUILD / "npm"
URL = "http://127.0.0.1:2584"
ACCOUNTS = 330
LISTED = range(1, 25)
RECORD_KEY = "3kaaaaaaaaaa2"


def did(number):
    return "did:plc:" + "".join("abcdefghij"[int(digit)] for digit in f"{number:024}")


def handle(number):
    return f"u{number}.wormpath.test"


def group_records():
    """Returns the records of a list that account 1 keeps, and of a starter pack made from it."""
    def uri(kind, key=RECORD_KEY):
        return f"at://{did(1)}/app.bsky.graph.{kind}/{key}"

    items = [[uri("listitem", "3kaaaaaaaaa" + did(number)[-2:]),
              {"list": uri("list"), "subject": did(number)}] for number in LISTED]
    return [[uri("list"), {"name": "Early", "purpose": "app.bsky.graph.defs#curatelist"}], *items,
            [uri("starterpack"), {"name": "Begin here", "list": uri("list")}]]


def generate_world():
    """Makes a network with account 0 as its hub.

    Blocks and inactive accounts are placed so that a client that ignored them would find paths
    that are too short.
    """
    rng = random.Random(1)
    follows = {(fan, 0) for fan in range(1, 260)} | {(0, idol) for idol in range(5, ACCOUNTS, 9)}
    for account in range(1, ACCOUNTS):
        for other in rng.sample(range(1, ACCOUNTS), rng.randrange(4)):
            follows |= {(account, other), (other, account)} if rng.random() < 0.6 else {
                (account, other)}
    follows = sorted(pair for pair in follows if pair[0] != pair[1])
    blocks = [(0, fan) for fan in range(5, 260, 6)] + [(fan, 0) for fan in range(7, 260, 12)]
    blocks += rng.sample(follows, 25)
    inactive = {number: "deactivated" for number in range(14, ACCOUNTS, 36)}
    inactive |= {number: "takendown" for number in range(32, ACCOUNTS, 36)}
    return {"handles": {did(number): handle(number) for number in range(ACCOUNTS)},
            "follows": [[did(a), did(b)] for a, b in follows],
            "blocks": [[did(a), did(b)] for a, b in set(blocks)],
            "records": group_records(),
            "inactive": {did(number): status for number, status in inactive.items()}}


def read_lists():
    """Reads every follow list without wormpath, and returns the graph to check answers against."""
    opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    graph = networkx.DiGraph()
    for actor in map(did, range(ACCOUNTS)):
        query = {"actor": actor, "limit": 100}
        with contextlib.suppress(urllib.error.HTTPError):
            while query.get("cursor", True):
                with opener.open(f"{URL}/xrpc/app.bsky.graph.getFollows?"
                                 + urllib.parse.urlencode(query)) as reply:
                    page = json.load(reply)
                graph.add_node(actor)
                graph.add_edges_from((actor, item["did"]) for item in page["follows"])
                query["cursor"] = page.get("cursor")
    return graph


@unittest.skipIf(INSIDE, "already running inside the namespace")
@unittest.skipUnless(NODE, "the AppView needs Node 22 or later; install it, or micromamba")
class Namespace(unittest.TestCase):
    def test_the_appview_tests_pass_inside_a_network_namespace(self):
        if subprocess.run(["unshare", "-rn", "ip", "link", "set", "lo", "up"]).returncode != 0:
            self.skipTest("a network namespace cannot be made here")
        subprocess.run(["unshare", "-rn", "sh", "-c", 'ip link set lo up && exec "$@"', "sh",
                        sys.executable, __file__, "-v", "AppView"],
                       env={**os.environ, "WORMPATH_IN_NAMESPACE": "1"}, check=True)


@unittest.skipUnless(INSIDE, "the Namespace test runs these inside a network namespace")
class AppView(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.folder = folder = Path(cls.enterClassContext(tempfile.TemporaryDirectory()))
        programs = max(Path("/usr/lib/postgresql").glob("*/bin"))
        not_root = ["unshare", "--user", "--map-user=1000", "--map-group=1000"]
        subprocess.run([*not_root, programs / "initdb", "-U", "appview", "-A", "trust", "--no-sync",
                        folder / "db"], check=True, stdout=subprocess.DEVNULL)
        cls.enterClassContext(running(*not_root, programs / "postgres", "-D", folder / "db", "-F",
                                      "-k", folder, "-h", "127.0.0.1", stderr=subprocess.DEVNULL))
        wait_for_port(5432)
        subprocess.run([programs / "pg_isready", "-q", "-h", "127.0.0.1", "-U", "appview"])

        cls.world = generate_world()
        (folder / "world.json").write_text(json.dumps(cls.world))
        script = shutil.copy(Path(__file__).with_name("appview.mjs"), PACKAGES)
        nowhere = "http://127.0.0.1:1"
        server = cls.enterClassContext(running(
            NODE, script, folder / "world.json",
            "postgresql://appview@127.0.0.1/postgres", stdout=subprocess.PIPE,
            env={"BSKY_PORT": "2584", "BSKY_PUBLIC_URL": URL, "BSKY_ADMIN_PASSWORDS": "unused",
                 "BSKY_DATAPLANE_URLS": "http://127.0.0.1:2585", "MOD_SERVICE_DID": did(9999),
                 "BSKY_DATAPLANE_HTTP_VERSION": "1.1", "BSKY_DID_PLC_URL": nowhere,
                 "BSKY_BSYNC_URL": nowhere}))
        assert server.stdout.readline() == "ready\n"
        cls.graph = read_lists()

    def ask(self, store, *words, **options):
        # With small pages and a low page cap, the hub's lists are too long to be read in full.
        return wormpath(*words, "--api", "bluesky", "--base-url", URL, "--rate", "1000/1s",
                        "--page-size", 10, "--max-pages", 5, "--store", self.folder / store,
                        "--format", "jsonl", "--verbose", **options)

    def assert_correct(self, answer, graph, source, target):
        if not networkx.has_path(graph, source, target):
            self.assertEqual(answer["status"], "no_path", answer)
            return
        self.assertTrue(answer["exact"], answer)
        self.assertEqual(answer["length"], networkx.shortest_path_length(graph, source, target))
        self.assertTrue(networkx.is_path(graph, answer["path"]), answer)
        self.assertEqual((answer["path"][0], answer["path"][-1]), (source, target))

    def test_a_list_and_a_starter_pack_are_groups(self):
        members = set(map(did, LISTED)) & set(self.graph)
        for title, address in [("Early", f"profile/{handle(1)}/lists"),
                               ("Begin here", f"starter-pack/{handle(1)}")]:
            self.ask(title, "separation", f"https://bsky.app/{address}/{RECORD_KEY}", "--pairs", 10,
                     exits=(0, 3))
            with contextlib.closing(sqlite3.connect(self.folder / title)) as store:
                rows = store.execute("SELECT title, id FROM listed_groups JOIN group_members "
                                     "USING (address) JOIN nodes USING (node)").fetchall()
            self.assertEqual({row for row in rows if row[1] in self.graph},
                             {(title, member) for member in members})

    def test_paths_equal_bfs_in_each_edges_mode(self):
        rng = random.Random(2)
        active = sorted(self.graph)
        pairs = [rng.sample(active, 2) for _ in range(30)]
        pairs += [(account, did(0)) for account in rng.sample(active[1:], 10)]
        pairs += [pair for pair in sorted(self.world["blocks"])[::4] if set(pair) <= set(active)]
        file = self.folder / "pairs.txt"
        file.write_text("".join(f"{self.world['handles'][a]} {b}\n" for a, b in pairs))
        graphs = {"directed": self.graph, "either": self.graph.to_undirected(),
                  "mutual": self.graph.to_undirected(reciprocal=True)}
        for edges, graph in graphs.items():
            result = self.ask(edges, "batch", file, "--edges", edges)
            self.assertIn("getRelationships", result.stderr)
            self.assertNotIn("Going on without", result.stderr)
            for pair, answer in zip(pairs, json_lines(result.stdout), strict=True):
                with self.subTest(edges=edges, pair=pair):
                    self.assert_correct(answer, graph, *pair)

    def test_a_follow_across_a_block_is_no_edge(self):
        for fan in (5, 7):
            self.assertIn([did(fan), did(0)], self.world["follows"])
            self.assertFalse(self.graph.has_edge(did(fan), did(0)))
            result = self.ask(f"block{fan}", "path", handle(fan), handle(0), "--edges", "directed",
                              exits=(0, 1))
            self.assert_correct(json_lines(result.stdout)[0], self.graph, did(fan), did(0))

    def test_accounts_that_are_not_active_are_not_found(self):
        for name in (handle(14), did(14), handle(32), did(32), "nobody.wormpath.test", "nobody"):
            result = self.ask(f"missing-{name}", "path", name, handle(0), "--edges", "directed",
                              exits=(1,))
            self.assertEqual(json_lines(result.stdout)[0]["status"], "not_found", name)


if __name__ == "__main__":
    unittest.main()
