"""Each test provokes a piece of advice in Python, follows it, and sees that it works."""

import functools

import networkx

import wormpath
from support import Case

REOPEN = "(open the network again for that)"


class Advice(Case):
    def setUp(self):
        super().setUp()
        self.graph = networkx.path_graph(9)
        self.function = functools.partial(wormpath.from_function, self.graph.neighbors,
                                          nodetype=int)

    def sources(self):
        edges = self.edge_list(self.graph)
        api = self.serve("--graph", edges, dialect="mock")
        return [functools.partial(self.function, store=self.folder / "function"),
                functools.partial(wormpath.open_graph, edges, store=self.folder / "graph"),
                functools.partial(wormpath.open_api, **api)]

    def test_a_networks_budget_is_renewed_by_opening_it_again(self):
        for source in self.sources():
            explanations = []
            for _ in range(4):
                with source(budget=3) as network:
                    explanations.append(network.path(0, 8, budget=3).explanation)
            self.assertEqual(explanations[0],
                             "the budget is spent; open the network again to go on")
            self.assertIsNone(explanations[-1])

    def test_a_calls_budget_is_renewed_by_calling_again_even_without_a_store(self):
        for source in (self.function, functools.partial(wormpath.open_graph,
                                                        self.edge_list(self.graph))):
            for call in (lambda: network.path(0, 8, budget=3),
                         lambda: network.batch([(0, 8)], budget=3)[0]):
                with source(budget=100) as network:
                    answers = [call() for _ in range(5)]
                self.assertIn("run this again to go on", answers[0].explanation)
                self.assertTrue(answers[-1].exact)

    def test_a_budget_is_to_be_raised_if_nothing_else_helps(self):
        with self.function(budget=3) as network:
            self.assertTrue(network.path(0, 8, budget=0).explanation.endswith("raise `budget`"))
            self.assertIn(f"raise `budget` {REOPEN}", network.path(0, 8).explanation)
        with self.function(budget=30) as network:
            self.assertTrue(network.path(0, 8).exact)

    def test_offline_is_left_out_by_opening_again(self):
        for source in self.sources():
            with source(offline=True) as network:
                self.assertIn(f"without `offline` {REOPEN}", network.path(0, 8).explanation)
            with source() as network:
                self.assertTrue(network.path(0, 8).exact)

    def test_a_function_is_advised_only_options_that_it_has(self):
        graph = networkx.DiGraph([(0, 1), (2, 1)])
        source = functools.partial(wormpath.from_function, graph.successors, nodetype=int,
                                   predecessors=graph.predecessors, store=self.folder / "store")
        with source() as network:
            explanation = network.path(0, 2).explanation
        self.assertNotIn("`edges`", explanation)
        self.assertRegex(explanation, r"`max_age` 0 asks again.*open the network again")
        graph.add_edge(1, 2)
        with source(max_age=0) as network:
            self.assertTrue(network.path(0, 2).exact)
        with wormpath.from_function({}.get) as network:
            self.assertNotIn("address", network.path("a", "b").explanation)
