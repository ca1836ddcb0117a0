"""Networks that are shared with other processes, through a fork or through their store."""

import contextlib
import multiprocessing
import os
import sqlite3
import threading
from unittest import mock

import networkx

import wormpath
from harness import ROOT
from support import Case

inherited = {}


def length_from_inherited(name):
    return inherited[name].path("1", "5").length


def length_from_own(source):
    with wormpath.open_api(**source) as network:
        return network.path("2", "9").length


def report_of_inherited(name):
    return inherited[name].report()


class Forks(Case):
    def setUp(self):
        super().setUp()
        self.addCleanup(inherited.clear)
        self.graph = self.edge_list(networkx.path_graph(12))
        self.source = self.serve("--graph", self.graph, dialect="mock")

    def in_worker(self, function, argument):
        with multiprocessing.get_context("fork").Pool(1) as pool:
            return pool.apply_async(function, (argument,)).get(60)

    def test_a_worker_is_told_to_open_its_own_network_and_can(self):
        with wormpath.open_api(**self.source) as inherited["api"]:
            inherited["answer"] = inherited["api"].path("1", "3")
            with self.assertRaisesRegex(wormpath.UsageError, "Open a network in each worker"):
                self.in_worker(length_from_inherited, "api")
            self.assertIn("<html", self.in_worker(report_of_inherited, "answer"))
            self.assertEqual(self.in_worker(length_from_own, self.source), 7)
            self.assertEqual(inherited["api"].path("2", "9").requests, 0)

    def test_a_graph_without_a_store_works_in_a_worker(self):
        with wormpath.open_graph(self.graph) as inherited["graph"]:
            self.assertEqual(self.in_worker(length_from_inherited, "graph"), 4)

    def test_a_network_that_was_in_a_call_raises_in_a_worker(self):
        called, forked = threading.Event(), threading.Event()

        def neighbors(node):
            called.set()
            forked.wait()
            return [int(node) - 1, int(node) + 1]

        with wormpath.from_function(neighbors) as inherited["busy"]:
            thread = threading.Thread(target=length_from_inherited, args=("busy",))
            thread.start()
            self.addCleanup(thread.join)
            called.wait()
            try:
                with self.assertRaisesRegex(wormpath.UsageError, "forked"):
                    self.in_worker(length_from_inherited, "busy")
            finally:
                forked.set()
            thread.join()


class SharedFiles(Case):
    def test_opening_waits_for_a_migration(self):
        source = self.serve("--generate", 50, dialect="mock")
        kept = ROOT / "tests" / "store" / "kept" / "format-3.sqlite"
        source["store"].write_bytes(kept.read_bytes())
        with contextlib.closing(sqlite3.connect(source["store"])) as migrating:
            migrating.execute("BEGIN IMMEDIATE")
            with self.assertLogs("wormpath", "INFO") as logs:
                wormpath.open_api(**source, moved=True,
                                  progress=lambda _: migrating.rollback()).close()
        self.assertIn("Waiting for another process", logs.output[0])

    def test_a_withheld_token_is_sent_once_the_advice_is_followed(self):
        source = self.serve("--generate", 50, "--token", "right", dialect="mastodon")
        self.enterContext(mock.patch.dict(os.environ, XDG_DATA_HOME=str(self.folder)))
        wormpath.open_api(**source, token="right").close()
        source["base_url"] = self.url.replace("127.0.0.1", "localhost")
        with self.assertLogs("wormpath", "WARNING") as logs, self.assertRaises(wormpath.ApiError):
            with wormpath.open_api(**source, token="right") as network:
                network.path("u1", "u2")
        self.assertIn("WORMPATH_ALLOW_TOKEN_HOST=localhost", logs.output[0])
        os.environ["WORMPATH_ALLOW_TOKEN_HOST"] = "localhost"
        with wormpath.open_api(**source, token="right") as network:
            self.assertTrue(network.path("u1", "u2").exact)
