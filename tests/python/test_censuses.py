"""With a precision of 0, both studies must equal NetworkX, in the command line and in Python."""

import collections
import itertools
import random

import networkx
import pandas

import wormpath
from support import Case

READINGS = ("mutual", "either", "directed")
LEFT = ["p0", "p3", "p5", "p8", "p13", "p21"]
RIGHT = ["p1", "p9", "p14", "p17", "p22"]
OVERLAPPING = ["p3", "p5", "p9", "p20"]
ROSTER = {"a": LEFT[:4], "b": RIGHT[:4], "c": ["p2", "p12", "p19", "p21"]}


def follows():
    """Returns a sparse network with many tied paths, one-way links and a separate component."""
    rng = random.Random(5)
    graph = networkx.DiGraph([("p20", "p21"), ("p21", "p20"), ("p21", "p22"), ("p22", "p21")])
    for ends in networkx.connected_watts_strogatz_graph(20, 4, 0.15, seed=2).edges:
        source, target = (f"p{end}" for end in rng.sample(ends, 2))
        graph.add_edge(source, target)
        if rng.random() < 0.65:
            graph.add_edge(target, source)
    return graph


class Truth:
    """NetworkX's figures for the pairs of some blocks. A block is two lists of people."""

    def __init__(self, edges):
        self.directed = edges == "directed"
        self.graph = follows()
        if not self.directed:
            self.graph = self.graph.to_undirected(reciprocal=edges == "mutual").to_directed()
        self.distances = dict(networkx.all_pairs_shortest_path_length(self.graph))

    def lengths(self, blocks):
        """Returns the distance, or None, of each ordered pair of different people."""
        return [self.distances[source].get(target) for sources, targets in blocks
                for source, target in itertools.product(sources, targets) if source != target]

    def shares(self, blocks):
        connected = sum(length is not None for length in self.lengths(blocks))
        totals = collections.Counter()
        for sources, targets in blocks:
            totals.update(networkx.betweenness_centrality_subset(self.graph, sources, targets))
        return {node: total / connected for node, total in totals.items() if total > 1e-12}


class Censuses(Case):
    def for_each_source(self, check):
        """Calls `check` with the truth for each reading of edges, of a file and of the mock."""
        path = self.edge_list(follows())
        api = self.serve("--graph", path)
        for edges, (source, ending) in itertools.product(
                READINGS, [({"graph": path}, ""), (api, ".example")]):
            with self.subTest(edges=edges, source=next(iter(source))):
                self.source, self.ending = source | {"edges": edges}, ending
                check(Truth(edges))

    def both_front_ends(self, study, *groups, roster=None):
        """Returns the JSON lines of the command, having checked that Python gives the same."""
        groups = [[name + self.ending for name in group] for group in groups]
        files = [self.folder / f"group {number}" for number in range(1, len(groups) + 1)]
        for file, group in zip(files, groups):
            file.write_text("".join(name + "\n" for name in group))
        keywords = {"precision": 0} | ({"top": 100} if study == "brokers" else {})
        if roster:
            frame = pandas.DataFrame([(name + self.ending, label) for name, label in roster],
                                     columns=["handle", "team"])
            files, groups = [self.folder / "roster.csv"], [frame]
            frame.to_csv(files[0], index=False)
            keywords["group_by"] = "team"
        lines = self.command(self.source | keywords, study, *files)
        opener = wormpath.open_api if "api" in self.source else wormpath.open_graph
        with opener(**{key.replace("graph", "path"): value
                       for key, value in self.source.items()}) as network:
            found = getattr(network, study)(*groups, **keywords)
        found = [found] if isinstance(found, wormpath.Separation) else found
        self.assertEqual(*([{key: line[key] for key in line if key not in ("requests", "sampled")}
                            for line in each] for each in (lines, found)))
        return [line | {"requests": None} for line in lines]

    def assert_exactly(self, estimate, value):
        self.assertEqual((estimate["low"], estimate["high"]), (estimate["value"],) * 2)
        self.assertAlmostEqual(estimate["value"], value, places=9)

    def assert_separation(self, line, lengths):
        connected = [length for length in lengths if length is not None]
        self.assertTrue(line["census"])
        self.assertEqual(line["proven"], line["pairs"])
        self.assert_exactly(line["connected"], len(connected) / len(lengths))
        self.assert_exactly(line["mean_hops"], sum(connected) / len(connected))
        shares = {each["hops"]: each for each in line["hops"] if each["value"] > 0}
        self.assertEqual(set(shares), set(connected))
        for hops, share in shares.items():
            self.assert_exactly(share, connected.count(hops) / len(connected))

    def assert_brokers(self, lines, shares):
        self.assertEqual({line["name"] for line in lines}, {name + self.ending for name in shares})
        for line in lines:
            self.assert_exactly(line["share"], shares[line["name"].removesuffix(self.ending)])
        values = [round(line["share"]["value"], 9) for line in lines]
        self.assertEqual(values, sorted(values, reverse=True))

    def check(self, truth, blocks, pairs, *groups):
        line, = self.both_front_ends("separation", *groups)
        self.assert_separation(line, truth.lengths(blocks))
        self.assertEqual(line["pairs"], pairs)
        self.assert_brokers(self.both_front_ends("brokers", *groups), truth.shares(blocks))
        return line

    def test_everybody(self):
        @self.for_each_source
        def _(truth):
            everybody = list(truth.graph)
            if "graph" in self.source:
                self.check(truth, [(everybody, everybody)], 23 * 22 // (2 - truth.directed))
                return
            # Drawn accounts allow no census, but each pair that is drawn must be right.
            self.command(self.source, "separation", "--precision=0", exits=(2,))
            with wormpath.open_api(**self.source) as network:
                sample = network.separation(pairs=10).to_pandas("pairs").fillna({"length": 0})
            self.assertEqual(len(sample), 10)
            for pair in sample.itertuples():
                source, target = (name.removesuffix(self.ending)
                                  for name in (pair.source, pair.target))
                self.assertEqual(pair.length, truth.distances[source].get(target, 0))

    def test_one_group_with_a_repeated_and_an_unknown_name(self):
        @self.for_each_source
        def _(truth):
            self.check(truth, [(LEFT, LEFT)], 30 if truth.directed else 15,
                       [*LEFT, LEFT[0], "nobody"])

    def test_two_groups(self):
        @self.for_each_source
        def _(truth):
            line = self.check(truth, [(LEFT, RIGHT)], 30, LEFT, RIGHT)
            within, across = (mean_of_means(truth, lines) for lines in (
                [[(LEFT, LEFT)], [(RIGHT, RIGHT)]], [[(LEFT, RIGHT)]]))
            self.assert_exactly(line["difference"], across - within)

    def test_two_groups_that_overlap(self):
        @self.for_each_source
        def _(truth):
            self.check(truth, [(LEFT, OVERLAPPING)], 22, LEFT, OVERLAPPING)

    def test_a_roster_in_any_order(self):
        rows = [(name, label) for label, names in ROSTER.items() for name in names]
        shuffled = random.Random(1).sample(rows, len(rows))

        @self.for_each_source
        def _(truth):
            lines = self.both_front_ends("separation", roster=rows)
            self.assertEqual([(line["from"], line["to"]) for line in lines],
                             [(a, b) for a in ROSTER for b in ROSTER if truth.directed or a <= b])
            for line in lines:
                self.assert_separation(
                    line, truth.lengths([(ROSTER[line["from"]], ROSTER[line["to"]])]))
            ranking = self.both_front_ends("brokers", roster=rows)
            self.assert_brokers(
                ranking, truth.shares(list(itertools.permutations(ROSTER.values(), 2))))
            self.assertEqual(self.both_front_ends("separation", roster=shuffled), lines)
            self.assertEqual(self.both_front_ends("brokers", roster=shuffled), ranking)

    def test_the_order_of_a_group_changes_nothing(self):
        @self.for_each_source
        def _(_truth):
            for study in ("separation", "brokers"):
                self.assertEqual(self.both_front_ends(study, LEFT, RIGHT),
                                 self.both_front_ends(study, LEFT[::-1], RIGHT[::-1]))


def mean_of_means(truth, lines):
    connected = [[each for each in truth.lengths(blocks) if each is not None] for blocks in lines]
    return sum(sum(lengths) / len(lengths) for lengths in connected) / len(connected)
