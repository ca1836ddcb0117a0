"""How results show themselves in a notebook, and the tables that they give."""

import math
import pickle
import tracemalloc

import networkx

import wormpath
from harness import mock_stats
from support import Case


class Printer:
    """Stands for IPython's printer, whose text a notebook saves beside each picture."""

    def __init__(self):
        self.printed = ""

    def text(self, text):
        self.printed += text


def displayed(result):
    """Returns all that a notebook would save of a result."""
    printer = Printer()
    if hasattr(result, "_repr_pretty_"):
        result._repr_pretty_(printer, False)
    drawn = [getattr(result, method)() or "" for method in ("_repr_html_", "_repr_svg_")
             if hasattr(result, method)]
    return "".join([printer.printed or repr(result), *drawn])


class Notebook(Case):
    def open_club(self):
        return self.enterContext(wormpath.open_graph(self.edge_list(networkx.karate_club_graph())))

    def assert_shows_itself(self, result, rows):
        self.assertLess(len(repr(result)), 160)
        self.assertIn("<svg", displayed(result))
        self.assertEqual(len(result.to_pandas()), rows)
        copy = pickle.loads(pickle.dumps(result))
        self.assertEqual(repr(copy), repr(result))
        self.assertTrue(copy.to_pandas().equals(result.to_pandas()))
        displayed(copy)

    def test_answers_and_neighborhoods(self):
        network = self.open_club()
        answers = network.among(range(10, 30))
        self.assertEqual(repr(answers), "<Answers for 190 pairs, 190 found>")
        self.assert_shows_itself(answers, 190)
        self.assert_shows_itself(answers[:5], 5)
        self.assert_shows_itself(answers[::2][:3] + answers[-1:], 4)
        self.assert_shows_itself(answers[7], 1)
        self.assertEqual(answers[:2].matrix().shape, (3, 3))
        self.assertEqual(len(answers[:0].to_pandas()), 0)
        near = network.around(11, 2)
        self.assert_shows_itself(near, 17)
        self.assertEqual(len(near.to_pandas("edges")), len(near.edges))

    def test_studies(self):
        network = self.open_club()
        study = network.separation(pairs=60)
        self.assert_shows_itself(study, len(study.hops))
        self.assertEqual(len(study.to_pandas("pairs")), study.pairs)
        self.assertEqual(study.to_pandas("figures").mean_hops_low[0], study.mean_hops.low)
        self.assertEqual(pickle.loads(pickle.dumps(study)).methods, study.methods)
        groups = network.separation({"a": range(5), "b": range(10, 15), "c": range(25, 30)},
                                    precision=0)
        self.assert_shows_itself(groups, 6)
        self.assert_shows_itself(groups[1:3], 2)
        self.assert_shows_itself(groups["c", "a"], len(groups["a", "c"].hops))
        self.assertEqual(len(groups["a", "c"].to_pandas("pairs")), 25)
        self.assertEqual(set(groups.figures(self.folder / "new")), {"distribution", "matrix"})
        self.assertIn("<svg", (self.folder / "new" / "matrix.svg").read_text())
        ranking = network.brokers(top=8, precision=0)
        self.assert_shows_itself(ranking, 8)
        self.assert_shows_itself(ranking[:3], 3)
        self.assertEqual(list(ranking[:2].to_pandas().name), ["0", "33"])
        self.assertEqual(list(ranking[:0].to_pandas().name), [])
        self.assertIn("'0', share 41.2%", repr(ranking[0]))

    def test_text_stays_text(self):
        label = "<b>$1 & $2</b>"
        with wormpath.open_graph(self.edge_list(networkx.path_graph(["a", "b", "<3&x", "c", "d"]))
                                 ) as network:
            groups = {label: ["a", "b"], "other": ["c", "d"]}
            study, ranking = network.separation(groups), network.brokers(groups)
        for result in (study, study[:1], study[0], ranking, ranking[:1]):
            self.assertNotRegex(result._repr_html_(), "<b>|<3&x")
        self.assertIn("&lt;3&amp;x", ranking[:1]._repr_html_())

    def test_answers_of_two_networks_still_have_a_text(self):
        mixed = self.open_club().batch([(1, 2)]) + self.open_club().batch([(3, 4)])
        self.assertEqual(displayed(mixed), "<Answers for 2 pairs, 2 found>")

    def test_an_experiment(self):
        experiment = self.open_club().experiment(methods=["exact", "e"], core_sizes=4, pairs=20,
                                                 repeats=2)
        self.assertEqual({trial["method"] for trial in experiment}, {"exact", "e"})
        self.assertIn("&lt;svg", displayed(experiment))
        self.assertIn("exact", displayed(experiment[:1]))
        self.assertEqual(len(experiment[:1].to_pandas()), 1)
        experiment.save(self.folder / "out")
        rows = (self.folder / "out" / "results.csv").read_text().splitlines()
        self.assertEqual(rows[0].split(",")[:9], list(experiment.to_pandas().columns)[:9])
        self.assertEqual(len(rows), 1 + len(experiment))

    def test_displaying_makes_no_request_and_names_nobody_who_may_mind(self):
        links = networkx.DiGraph(networkx.Graph([("ann", "shy"), ("shy", "bo"), ("bo", "cy")]))
        source = self.serve("--graph", self.edge_list(links), "--discreet", "shy")
        with wormpath.open_api(**source) as network:
            names = ["ann.example", "bo.example", "cy.example"]
            answers = network.among(names)
            ranking = network.brokers(names)
            self.assertIn("shy.example", [broker.name for broker in ranking])
            results = [answers, answers[:1], answers[0], network.around("bo.example"), ranking,
                       ranking[:1], ranking[1:], *ranking, network.separation(names)]
            before = mock_stats(self.url)["requests"]
            for result in results:
                with self.subTest(type(result).__name__):
                    self.assertNotIn("shy", displayed(result))
            self.assertIn("'bo.example > cy.example'", displayed(answers[2]))
            self.assertEqual(mock_stats(self.url)["requests"], before)

    def test_a_matrix_does_not_build_the_answers(self):
        answers = self.open_club().among(range(34))
        expected = pickle.loads(pickle.dumps(answers[:40])).matrix()
        self.assertTrue(answers[:40].matrix().equals(expected))
        self.assertTrue(math.isnan(expected.loc["2", "3"]))
        tracemalloc.start()
        self.addCleanup(tracemalloc.stop)
        matrix = answers.matrix()
        self.assertLess(tracemalloc.get_traced_memory()[1], 200 * len(answers))
        self.assertEqual(matrix.loc["16", "26"], 5)
