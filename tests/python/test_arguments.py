"""The types of nodes, the forms of a wait, and the limits on lists of names."""

import ast
import datetime
import email.utils
import itertools
import time
import uuid
from decimal import Decimal
from fractions import Fraction

import networkx
import numpy

import wormpath
from support import Case


def chain_of(nodes):
    return networkx.path_graph(nodes).neighbors


class NodeTypes(Case):
    def test_an_end_is_the_functions_node_however_it_is_written(self):
        ids = [uuid.UUID(int=0xabc + number) for number in range(4)]
        for nodetype, nodes, ends in [
                (float, [1.0, 2.0, 3.0, 4.0], [(1, 4), ("1", "4e0"), (1.0, 4.0)]),
                (float, [1, 2, 3, 4], [(1, 4), ("1.0", 4.0)]),
                (float, [-0.0, 1.0, 2.0, 3.0], [(3, 0)]),
                (numpy.float64, list(numpy.arange(1.0, 5.0)), [(1, 4)]),
                (int, [1, 2, 3, 4], [("01", "+4"), (1.0, 4.0)]),
                (int, [1.0, 2.0, 3.0, 4.0], [(1, 4)]),
                (Decimal, [Decimal(f"{n}0.00") for n in range(1, 5)], [(10, "40.0")]),
                (Fraction, [Fraction(n, 2) for n in range(1, 5)], [("0.5", "4/2")]),
                (uuid.UUID, ids, [(ids[0].hex.upper(), ids[3].hex), (ids[0], ids[3])]),
                (ast.literal_eval, [(0, n) for n in range(4)], [("(0,0)", (0, 3))]),
                (str.lower, list("abcd"), [("A", "D")])]:
            for (source, target), directed in itertools.product(ends, (False, True)):
                with self.subTest(nodetype=nodetype, source=source, directed=directed), \
                        wormpath.from_function(chain_of(nodes), nodetype=nodetype,
                                               directed=directed) as network:
                    self.assertEqual(network.path(source, target).length, 3)

    def test_every_call_reads_its_nodes_that_way(self):
        with wormpath.from_function(chain_of([1.0, 2.0, 3.0, 4.0]), nodetype=float) as network:
            for answers in (network.batch([(1, 4)]), network.paths_from(1, [4]),
                            network.paths_to(4, [1]), network.among([1, "1.0", 4])):
                self.assertEqual([answer.length for answer in answers], [3])
            self.assertEqual(network.path(1, 4, avoid=2).status, "no_path")
            self.assertEqual(len(network.around(1, 2).members), 3)
            self.assertEqual(network.grow_core(2, 2).inner, 2)
            self.assertLessEqual(network.spend.requests, 4)

    def test_equal_nodes_that_print_differently_are_an_error_whose_advice_works(self):
        with wormpath.from_function(chain_of([1.0, 2.0, 3.0]), nodetype=ast.literal_eval,
                                    directed=True) as network:
            with self.assertRaisesRegex(wormpath.UsageError, "ask about '3.0'"):
                network.path("1.0", 3)
            self.assertEqual(network.path("1.0", "3.0").length, 2)

    def test_a_conversion_that_cannot_be_reversed_keeps_the_ids(self):
        lists = {"user:a": ["b"], "user:b": ["a", "c"], "user:c": ["b"]}
        with wormpath.from_function(lists.get, nodetype="user:{}".format) as network:
            self.assertEqual(network.path("a", "c").path, ["a", "b", "c"])


class OldSpellings(Case):
    def test_in_a_store_still_lead_to_the_same_nodes_and_cost_nothing(self):
        lists, calls = {100: ["007"], 7: ["100", "042"], 42: ["007"]}, []

        def neighbors(node):
            calls.append(node)
            return lists[int(node)]

        for directed in (False, True):
            options = {"store": self.folder / str(directed), "directed": directed}
            # With the nodetype str, ids are stored as written, as earlier releases always did.
            with wormpath.from_function(neighbors, **options) as network:
                self.assertEqual(network.path(100, "042").length, 2)
                network.path(7, 42, budget=0)
            calls.clear()
            for offline in (True, False):
                with wormpath.from_function(neighbors, nodetype=int, offline=offline,
                                            **options) as network:
                    self.assertEqual(network.path(100, 42).length, 2)
            self.assertEqual(calls, [])
            with wormpath.from_function(neighbors, nodetype=int, **options) as network:
                self.assertEqual(network.path(42, 100).length, 2)
                self.assertTrue(network.forget(7))
            self.assertNotIn(b"007", options["store"].read_bytes())


class Waits(Case):
    def first_wait(self, value, **options):
        """Returns the seconds that wormpath means to wait after RetryAfter(value)."""
        waits = []

        def refuse(_):
            raise wormpath.RetryAfter(value)

        def watch(progress):
            if progress.wait_seconds > 0:
                waits.append(progress.wait_seconds)
                raise KeyboardInterrupt

        with self.assertRaises(KeyboardInterrupt), \
                wormpath.from_function(refuse, progress=watch, **options) as network:
            network.batch([(0, 1)])
        return waits[0]

    def test_are_read_as_a_retry_after_header_is(self):
        then = time.time() + 6000
        for value in (6000, "6000", then, int(then * 1000), datetime.timedelta(minutes=100),
                      datetime.datetime.fromtimestamp(then),
                      email.utils.formatdate(then, usegmt=True)):
            with self.subTest(value=value):
                self.assertAlmostEqual(self.first_wait(value), 6000, delta=600)
        for value in (None, "soon", time.time() + 10**7, float("inf")):
            with self.subTest(value=value):
                self.assertLess(self.first_wait(value), 60)
        self.assertAlmostEqual(self.first_wait(7 * 86400), 25 * 3600, delta=600)

    def test_can_be_cleared_as_the_notice_says(self):
        store = self.folder / "store"
        with self.assertLogs("wormpath") as logs:
            self.first_wait(80_000, store=store)
        self.assertIn("open the network again with `clear_wait`", logs.output[0])
        with wormpath.from_function(chain_of("01"), store=store, clear_wait=True) as network:
            self.assertEqual(network.path(0, 1).length, 1)


class Limits(Case):
    def test_endless_lists_are_refused(self):
        with wormpath.from_function(chain_of("01")) as network:
            for option, call in {
                    "targets": lambda: network.paths_from(0, itertools.repeat(1)),
                    "sources": lambda: network.paths_to(0, range(10**12)),
                    "pairs": lambda: network.batch(itertools.repeat((0, 1))),
                    "avoid": lambda: network.around(0, avoid=itertools.repeat(1))}.items():
                with self.assertRaisesRegex(wormpath.UsageError, f"`{option}` .* 5,000,000"):
                    call()
            with self.assertRaisesRegex(wormpath.UsageError, "up to 2,000 different names"):
                network.among(itertools.count())
            with self.assertRaisesRegex(wormpath.UsageError, "`max_paths` .* 10,000,000"):
                network.path(0, 1, all_paths=True, max_paths=10**7 + 1)
            self.assertEqual(network.spend.requests, 0)
            self.assertEqual(network.path(0, 1, all_paths=True, max_paths=10**7).path_count, 1)


class StoreStatus(Case):
    def test_needs_no_source(self):
        store = self.folder / "store"
        with wormpath.from_function(chain_of("0123"), store=store) as network:
            network.grow_core(2, 1)
            known = network.status(verify=True)
            self.assertEqual(wormpath.store_status(store).requests, known.requests)
        status = wormpath.store_status(store, count=True, verify=True)
        self.assertEqual((status.filled_by, status.complete, status.entries, status.inner_ring),
                         ("function", known.complete, known.entries, 2))
        with self.assertRaisesRegex(wormpath.StoreError, "check `store`"):
            wormpath.store_status(self.folder / "absent")
