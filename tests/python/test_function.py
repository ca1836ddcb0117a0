"""from_function, and how calls behave towards the rest of Python."""

import ast
import gc
import io
import os
import random
import signal
import subprocess
import sys
import threading
import time
import weakref

import networkx
from tqdm import tqdm

import wormpath
from harness import mock_stats
from support import Case


class Counted:
    """A graph's neighbors, and the calls for them."""

    def __init__(self, graph):
        self.graph = graph
        self.calls = []

    def __call__(self, node):
        self.calls.append(int(node))
        return self.graph[int(node)] if int(node) in self.graph else None


class Functions(Case):
    def test_give_the_distances_of_networkx(self):
        for seed in range(9):
            graph = networkx.gnm_random_graph(120, 150 + 20 * seed, seed, directed=seed % 3 > 0)
            settings = [{}, {"directed": True},
                        {"predecessors": getattr(graph, "predecessors", None)}][seed % 3]
            dice = random.Random(seed)
            pairs = [(dice.randrange(120), dice.randrange(120)) for _ in range(40)]
            with wormpath.from_function(graph.neighbors, nodetype=int, **settings,
                                        cache_memory=seed // 6 * 100) as network:
                answers = network.batch(pairs)
            for (source, target), answer in zip(pairs, answers, strict=True):
                with self.subTest(seed=seed, source=source, target=target):
                    distances = networkx.shortest_path_length(graph, source)
                    self.assertEqual(answer.length, distances.get(target))
                    self.assertTrue(answer.exact or answer.status == "no_path", answer)
                    self.assertTrue(networkx.is_path(graph, list(map(int, answer.path or []))))

    def test_are_called_once_for_a_node_across_runs_and_budgets(self):
        function = Counted(networkx.path_graph(12))
        for _ in range(4):
            with wormpath.from_function(function, store=self.folder / "s", budget=3) as network:
                answer = network.path(0, 11)
                self.assertEqual(answer.reason, None if answer.exact else "budget")
        self.assertEqual(answer.length, 11)
        self.assertEqual(len(function.calls), len(set(function.calls)))
        with wormpath.from_function(function, store=self.folder / "s", max_age=0) as network:
            self.assertEqual(network.path(0, 1).requests, 1)
            self.assertEqual(network.path(0, 99).status, "not_found")
            self.assertTrue(network.forget(5))
            self.assertEqual(network.path(0, 11).status, "no_path")
        with self.assertRaises(wormpath.StoreError):
            wormpath.from_function(function, store=self.folder / "s", name="another")

    def test_that_raise_reach_the_user_and_store_nothing(self):
        graph, failures = networkx.path_graph(5), [KeyError("mine"), KeyError("midway")]

        def neighbors(node):
            if len(failures) == 2:
                raise failures.pop(0)
            for neighbor in graph[node]:
                yield neighbor
                if failures:
                    raise failures.pop()

        with wormpath.from_function(neighbors, nodetype=int, store=self.folder / "s") as network:
            for text in ("mine", "midway"):
                with self.assertRaisesRegex(KeyError, text):
                    network.path(0, 4)
                self.assertEqual(network.status().complete, 0)
            self.assertEqual(network.path(0, 4).length, 4)
        for reply, kind in (("ab", TypeError), ([1.5], TypeError), ({"friends": ["b"]}, TypeError),
                            ([""], wormpath.UsageError)):
            with self.assertRaises(kind), wormpath.from_function(lambda _: reply) as network:
                network.path("a", "b")

    def test_may_say_hidden_or_later(self):
        graph, refusals = networkx.path_graph(4), [0.05]

        def neighbors(node):
            if refusals:
                raise wormpath.RetryAfter(refusals.pop())
            if node in (1, 2):
                raise wormpath.Hidden
            return graph[node]

        with wormpath.from_function(neighbors, nodetype=int) as network:
            answer = network.path(0, 3)
        self.assertEqual((answer.status, answer.reason), ("undecided", "hidden"))
        self.assertEqual(network.spend.retries, 1)
        self.assertGreater(network.spend.wait_seconds, 0)

    def test_keep_to_the_rate_across_runs_and_stop_waiting_on_ctrl_c(self):
        function = Counted(networkx.path_graph(12))

        def interrupt(progress):
            if progress.wait_seconds > 3000:
                os.kill(os.getpid(), signal.SIGINT)

        for _ in range(2):
            with wormpath.from_function(function, store=self.folder / "s", rate="4/1h",
                                        progress=interrupt) as network:
                with self.assertRaises(KeyboardInterrupt):
                    network.path(0, 11)
                self.assertEqual(network.status().quota_left, 0)
            self.assertEqual(len(function.calls), 4)

    def test_may_have_nodes_of_any_type_that_their_text_gives_back(self):
        grid = networkx.grid_2d_graph(3, 3)
        with wormpath.from_function(grid.neighbors, nodetype=ast.literal_eval) as network:
            self.assertEqual(network.path("(0, 0)", "(2, 2)").length, 4)

    def test_that_give_one_way_links_are_noticed(self):
        with wormpath.from_function(lambda node: [int(node) + 1]) as network:
            with self.assertWarnsRegex(UserWarning, "directed=True"):
                network.batch([(2, 3), (1, 9)], budget=6)
        with wormpath.from_function(networkx.DiGraph(["ab"]).neighbors) as network:
            self.assertEqual(network.path("b", "a").status, "no_path")

    def test_that_refer_to_their_network_do_not_keep_it_alive(self):
        function = Counted(networkx.path_graph(3))
        function.network = wormpath.from_function(function)
        self.assertEqual(function.network.path(0, 2).length, 2)
        alive = weakref.ref(function)
        del function
        gc.collect()
        self.assertIsNone(alive())

    def test_cannot_call_their_own_network(self):
        with wormpath.from_function(lambda _: network.status()) as network:
            with self.assertRaisesRegex(wormpath.UsageError, "own callbacks"):
                network.path(1, 2)
        with self.assertRaisesRegex(wormpath.UsageError, "closed"):
            network.path(1, 2)


class LongCalls(Case):
    def test_let_other_threads_run_and_lose_nothing_to_ctrl_c(self):
        source = self.serve("--generate", 3000, "--latency", 5, dialect="mock")

        def interrupt():  # It gets this far only if the crawl has let go of the GIL.
            while mock_stats(self.url)["requests"] < 20:
                time.sleep(0.01)
            os.kill(os.getpid(), signal.SIGINT)

        with wormpath.open_api(**source) as network:
            threading.Thread(target=interrupt, daemon=True).start()
            with self.assertRaises(KeyboardInterrupt):
                network.grow_core(3000, 0)
            self.assertLess(network.status().inner_ring, 200)
            self.assertEqual(network.grow_core(200).inner, 200)
        with wormpath.open_api(**source | {"store": self.folder / "calm"}) as calm:
            self.assertEqual(network.spend.requests, calm.grow_core(200, 0).requests)

    def test_move_a_tqdm_bar_and_stop_if_a_callback_raises(self):
        edges = self.edge_list(networkx.path_graph(70_000))
        with tqdm(file=io.StringIO()) as bar, wormpath.open_graph(edges, progress=bar) as network:
            network.batch([(node, node + 2) for node in range(50)])
            self.assertEqual((bar.desc, bar.n, bar.total), ("pairs: ", 50, 50))
        with self.assertRaises(ZeroDivisionError):
            wormpath.open_graph(edges, progress=lambda _: 1 / 0)

    def test_in_a_daemon_thread_are_stopped_at_exit(self):
        ended = subprocess.run([sys.executable, "-c", """if True:
            import threading, time, wormpath
            network = wormpath.from_function(lambda n: [int(n) - 1, int(n) + 1])
            threading.Thread(target=network.path, args=(0, 10**9), daemon=True).start()
            while network.spend.requests < 5:
                time.sleep(0.01)"""], capture_output=True, timeout=60)
        self.assertEqual(ended.returncode, 0, ended.stderr)

    def test_of_several_threads_take_turns(self):
        graph, lengths = networkx.cycle_graph(60), {}
        with wormpath.from_function(graph.neighbors, nodetype=int) as network:
            threads = [threading.Thread(target=lambda n=n: lengths.update({n: network.path(0, n)}))
                       for n in range(20, 26)]
            for thread in threads:
                thread.start()
            for thread in threads:
                thread.join()
        self.assertEqual([lengths[n].length for n in range(20, 26)], list(range(20, 26)))
