"""Python beside the command line: one store, and the same answers for the same requests."""

import csv
import math
import pickle

import networkx
import pandas

import wormpath
from harness import mock_stats, wormpath as command
from support import Case

PAIRS = [(f"u{7 * i}.example", f"u{11 * i + 3}.example") for i in range(25)] + [
    ("nobody.example", "u1.example")]


class BesideTheCommandLine(Case):
    def setUp(self):
        super().setUp()
        self.source = self.serve("--generate", 2000)
        self.pairs = self.folder / "pairs"
        self.pairs.write_text("".join(f"{a} {b}\n" for a, b in PAIRS))

    def test_lines_and_requests_are_the_same(self):
        cases = [({}, {}, []), ({}, {"max_error": 1}, ["--max-error=1"]),
                 ({"edges": "directed"}, {"all_paths": True}, ["--all"]),
                 ({}, {"avoid": "u2.example"}, ["--avoid=u2.example"]), ({"budget": 60}, {}, []),
                 ({}, {"method": "m"}, ["--method=m", "--core-size=30", "--seed=u0.example"])]
        for number, (settings, question, flags) in enumerate(cases):
            with self.subTest(flags=flags, **settings):
                source = self.source | settings | {"concurrency": 1}
                start = mock_stats(self.url)["requests"]
                lines = self.command(source | {"store": self.folder / f"c{number}"},
                                     "batch", self.pairs, *flags, exits=(0, 3))
                spent = mock_stats(self.url)["requests"] - start
                with wormpath.open_api(**source | {"store": self.folder / f"p{number}"}) as network:
                    if "method" in question:
                        self.assertEqual(network.grow_core(30, "u0.example").inner, 30)
                    answers = network.batch(PAIRS, **question)
                self.assertEqual(network.spend.requests, spent)
                for line, answer in zip(lines, answers, strict=True):
                    self.assertEqual(line | {"explanation": 0}, {**answer, "explanation": 0})
                    self.assertEqual("explanation" in line, answer.explanation is not None)
                    self.assertNotIn("--", answer.explanation or "")

    def test_each_finds_what_the_other_has_fetched(self):
        first, = self.command(self.source, "path", *PAIRS[1])
        with wormpath.open_api(**self.source) as network:
            self.assertEqual(network.path(*PAIRS[1]).length, first["length"])
            self.assertEqual(network.spend.requests, 0)
            second = network.path(*PAIRS[2])
            line, = self.command(self.source, "path", *PAIRS[2], "--offline")
            self.assertEqual(line["length"], second.length)
            status, = self.command(self.source, "status")
            ours = vars(network.status())
            for field in "known_nodes known_edges complete entries requests runs".split():
                self.assertEqual(ours[field], status[field], field)
            self.assertEqual(ours["store"], self.source["store"])

    def test_graphs_are_those_of_export_and_around(self):
        flags = [f"--{key.replace('_', '-')}={value}" for key, value in self.source.items()]

        def edges_written(*words):
            command(*words, "--out", self.folder / "out.csv", *flags)
            with (self.folder / "out.csv").open() as file:
                return {frozenset((row["source"], row["target"])) for row in csv.DictReader(file)}

        with wormpath.open_api(**self.source) as network:
            near = network.around("u100.example")
            self.assertTrue(near.complete)
            self.assertEqual((near.members[0].name, near.members[0].hops), ("u100.example", 0))
            self.assertEqual(set(map(frozenset, near.to_networkx().edges)),
                             edges_written("around", "u100.example"))
            network.grow_core(10, "u100.example")
            for what in ("known", "core"):
                graph = network.to_networkx(what)
                self.assertEqual(set(map(frozenset, graph.edges)),
                                 edges_written("export", "--what", what))
            networkx.write_graphml(graph, self.folder / "core.graphml")

    def test_forgetting_keeps_the_network_open_and_its_budget(self):
        with wormpath.open_api(**self.source, budget=300) as network:
            middle = network.path(*PAIRS[1]).names[1]
            spent = network.spend.requests
            with wormpath.open_api(**self.source), self.assertRaises(wormpath.StoreError):
                network.forget(middle)
            self.assertTrue(network.forget(middle))
            self.assertEqual(network.spend.requests, spent)
            self.assertNotIn(middle, network.path(*PAIRS[1]).names or [])
            network.around("u0.example", 3)
        self.assertEqual(mock_stats(self.url)["requests"], 300)
        self.assertNotIn(middle.encode(), self.source["store"].read_bytes())


class Results(Case):
    def setUp(self):
        super().setUp()
        graph = networkx.Graph(["ab", "ac", "bd", "cd", "de", "xy"])
        self.network = self.enterContext(wormpath.open_graph(self.edge_list(graph)))

    def test_go_into_pandas_and_come_from_it(self):
        pairs = pandas.DataFrame({"note": 1, "target": ["e", "x"], "source": "a"})
        answers = self.network.batch(pairs)
        self.network.close()
        self.assertEqual(list(pandas.DataFrame(answers)["status"]), ["found", "no_path"])
        self.assertEqual(list(answers.to_pandas()["length"]), [3, pandas.NA])
        self.assertEqual(len(wormpath.Answers().to_pandas()), 0)
        self.assertEqual(pickle.loads(pickle.dumps(answers)), answers)

    def test_of_many_people_make_a_matrix(self):
        self.assertEqual(self.network.among(["a", "e", "x", "a"]).matrix().values.tolist(),
                         [[0, 3, math.inf], [3, 0, math.inf], [math.inf, math.inf, 0]])
        self.assertEqual([each.length for each in self.network.paths_to("a", ["b", "e"])], [1, 3])
        self.assertEqual(len(self.network.among(pandas.DataFrame({"handle": list("abc")}))), 3)
        self.assertEqual([each.target for each in self.network.paths_from("a", ["b"])], ["b"])
        with wormpath.open_graph(self.folder / "edges.txt", edges="directed") as network:
            self.assertEqual(network.among(["a", "e"]).matrix().values.tolist(),
                             [[0, 3], [math.inf, 0]])

    def test_avoid_only_for_one_call(self):
        self.assertEqual(self.network.path("a", "e", avoid="d").status, "no_path")
        self.assertEqual(self.network.path("a", "e", all_paths=True).path_count, 2)

    def test_come_with_an_audit(self):
        self.network.grow_core("50%", "a")
        audit = self.network.batch([("a", "e"), ("b", "c")], method="e", audit=2).audit
        self.assertEqual((audit.judged, audit.mean_error.value), (2, 0))

    def test_a_report_of_a_group_without_pairs_names_nobody_who_may_be_discreet(self):
        source = self.serve("--graph", self.folder / "edges.txt", "--discreet", "d")
        with wormpath.open_api(**source) as network, self.assertLogs("wormpath", "WARNING"):
            self.assertNotIn("d.example", network.among(["d.example"]).report())

    def test_a_report_takes_answers_of_several_calls_but_not_of_several_networks(self):
        answers = self.network.batch([("a", "b")])
        answers += self.network.batch([("x", "y"), ("a", "e")])
        self.assertIn(f"made {self.network.spend.requests} requests", answers.report())
        with wormpath.open_graph(self.folder / "edges.txt") as other:
            answers.append(other.path("a", "e"))
        with self.assertRaisesRegex(wormpath.UsageError, "different networks"):
            answers.report()

    def test_a_core_takes_sizes_in_every_form_of_a_number(self):
        self.assertEqual(self.network.grow_core("30%", "a", node_count=1e1).inner, 3)
        self.assertEqual(self.network.grow_core("+4").inner, 4)
        self.assertTrue(self.network.grow_core(2**63 - 1).exhausted)

    def test_draw_themselves_without_the_discreet(self):
        self.assertIsNone(self.network.path("a", "x")._repr_svg_())
        source = self.serve("--graph", self.folder / "edges.txt", "--discreet", "d")
        with wormpath.open_api(**source, edges="either") as network:
            answer = network.path("b.example", "e.example")
        self.assertIn(">b.example<", answer._repr_svg_())
        self.assertIn(">unnamed 1<", answer._repr_svg_())
        self.assertNotIn("d.example", answer._repr_svg_())

    def test_mistakes_raise_errors_that_name_the_keyword(self):
        network, edges = self.network, self.folder / "edges.txt"
        (self.folder / "bad.toml").write_text("nonsense")
        for kind, text, mistake in [
            (wormpath.UsageError, "`method` takes one of", lambda: network.path(1, 2, method="x")),
            (ValueError, "`budget` must be", lambda: network.batch([], budget=-1)),
            (ValueError, "`budget` cannot be -1", lambda: wormpath.open_graph(edges, budget=-1)),
            (ValueError, "grow_core", lambda: network.path("a", "b", method="e")),
            (ValueError, "cannot be avoided", lambda: network.path("a", "b", avoid="q")),
            (ValueError, "asked about and avoided", lambda: network.path("a", "b", avoid="a")),
            (ValueError, "was not found", lambda: network.around("q")),
            (ValueError, "yours to edit", lambda: network.forget("a")),
            (wormpath.SeedError, "`seed`", lambda: network.grow_core(2, "q")),
            (TypeError, "nan", lambda: network.batch([("a", math.nan)])),
            (TypeError, "a source and a target", lambda: network.batch(["ab"])),
            (wormpath.InputError, "missing", lambda: wormpath.open_graph(self.folder / "missing")),
            (wormpath.StoreError, "`store`", lambda: wormpath.open_graph(edges, store=edges)),
            (wormpath.ConfigurationError, "bad.toml",
             lambda: wormpath.open_api(self.folder / "bad.toml")),
        ]:
            with self.subTest(text), self.assertRaisesRegex(kind, text):
                mistake()
        self.assertTrue(network.path("a", "e").exact)

    def test_a_refused_token_raises(self):
        source = self.serve("--generate", 50, "--token", "right", dialect="mock")
        with self.assertRaisesRegex(wormpath.ApiError, "401"):
            with wormpath.open_api(**source, token="wrong") as network:
                network.path(1, 2)
