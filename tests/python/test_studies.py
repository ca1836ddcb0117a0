"""Studies as a user runs them: resuming, exit codes, output files, and the forms of a group."""

import csv
import json
import xml.etree.ElementTree

import networkx
import pandas

import wormpath
from harness import json_lines, mock_stats, wormpath as command
from support import Case

LEFT = [f"u{number}.example" for number in range(100, 130)]
RIGHT = [f"u{number}.example" for number in range(400, 430)]


def without_requests(lines):
    return [line | {"requests": None} for line in lines]


class CommandLine(Case):
    def setUp(self):
        super().setUp()
        self.source = self.serve("--generate", 600, "--mean-degree", 5)
        self.groups = [self.names("left.txt", LEFT), self.names("right.txt", RIGHT)]

    def names(self, file, names):
        (self.folder / file).parent.mkdir(exist_ok=True)
        (self.folder / file).write_text("".join(name + "\n" for name in names))
        return self.folder / file

    def served(self):
        return mock_stats(self.url)["requests"]

    def refusal(self, *words):
        flags = [f"--{key.replace('_', '-')}={value}" for key, value in self.source.items()]
        return command(*words, *flags, exits=(2,)).stderr

    def test_a_rerun_and_being_offline_spend_nothing_and_give_the_same_figures(self):
        for number, words in enumerate([("separation", *self.groups, "--precision=0.3"),
                                        ("brokers", *self.groups, "--pairs=40"),
                                        ("separation", "--pairs=40"), ("brokers", "--pairs=30")]):
            with self.subTest(words):
                source = self.source | {"store": self.folder / f"store{number}"}
                before = self.served()
                first = self.command(source, *words)
                self.assertEqual(first[0]["requests"], self.served() - before)
                before = self.served()
                for again in (self.command(source, *words),
                              self.command(source, *words, "--offline")):
                    self.assertEqual(without_requests(again), without_requests(first))
                self.assertEqual(self.served(), before)

    def sample(self, study, *flags, store, exits=(0,)):
        out = self.folder / "pairs.csv"
        self.command(self.source | {"store": self.folder / store}, study, *self.groups, *flags,
                     f"--pairs-out={out}", exits=exits)
        with out.open() as file:
            return [(row["source"], row["target"]) for row in csv.DictReader(file)]

    def test_a_larger_budget_extends_the_sample(self):
        for study in ("separation", "brokers"):
            with self.subTest(study):
                small, resumed, large = (
                    self.sample(study, "--precision=0", f"--budget={budget}", store=study + store,
                                exits=(3,)) for budget, store in [(70, "a"), (60, "a"), (150, "b")])
                self.assertLess(0, len(small))
                self.assertLess(len(small), min(len(resumed), len(large)))
                self.assertEqual(resumed[:len(small)], small)
                self.assertEqual(large[:len(small)], small)
                other = self.sample(study, "--pairs=9", "--random-seed=2", store=study + "a")
                self.assertNotEqual(other[:9], large[:9])

    def test_only_a_precision_that_was_asked_for_and_missed_exits_with_3(self):
        summary = self.folder / "summary.json"
        line, = self.command(self.source, "separation", *self.groups, "--budget=200")
        self.assertLess(line["mean_hops"]["low"], line["mean_hops"]["high"])
        self.command(self.source, "separation", *self.groups, "--offline", "--precision=0.001",
                     f"--summary={summary}", exits=(3,))
        totals = json.loads(summary.read_text())
        self.assertEqual(totals["outcome"], "unfinished")
        self.assertRegex(totals["provenance"]["command"], "^wormpath separation .*--offline")
        line, = self.command(self.source | {"store": self.folder / "empty"}, "separation",
                             *self.groups, "--budget=0", exits=(3,))
        self.assertIsNone(line["mean_hops"])

    def test_the_report_and_each_figure_are_written(self):
        for study, names in [("separation", {"distribution", "matrix"}),
                             ("brokers", {"picture", "ranking"})]:
            folder, report = self.folder / study / "figures", self.folder / "report.html"
            self.command(self.source, study, *self.groups, "--pairs=30", f"--figures={folder}",
                         f"--report={report}")
            self.assertIn("left", report.read_text())
            self.assertEqual({file.stem for file in folder.iterdir()}, names)
            for file in folder.iterdir():
                self.assertEqual(xml.etree.ElementTree.parse(file).getroot().tag[-3:], "svg")

    def test_mistakes_cost_no_request(self):
        left, missing = self.groups[0], self.folder / "no" / "file"
        for words, cause in [
                ([left, f"--pairs-out={missing}.csv"], "cannot write"),
                ([left, f"--report={missing}.html"], "cannot write"),
                ([left, f"--figures={left}/figures"], "cannot write to the folder"),
                ([left, f"--pairs-out={left}"], "would overwrite an input"),
                ([left, f"--pairs-out={left}.2", f"--summary={left}.2"], "another output"),
                ([left, f"--pairs-out={left}.xlsx"], "only CSV"),
                ([left, f"--report={left}.png"], "writes no .png"),
                ([left, missing], "cannot open"),
                ([left, left, left], "at most two groups"),
                ([left, left, "--group-by=2"], "exactly one"),
                ([left, "--group-by=team"], "no column"),
                ([self.names("empty", [])], "at least one name"),
                (["-", "-"], "standard input"),
                (["--columns=1"], "reads none"),
                (["--precision=-1"], "from 0 up"), (["--precision=nan"], "from 0 up"),
                (["--precision=0,1"], "such as 0.1"), (["--seed=1"], "--random-seed")]:
            for study in ("separation", "brokers"):
                with self.subTest(study=study, words=words):
                    self.assertIn(cause, self.refusal(study, *words))
        self.assertEqual(self.served(), 0)
        self.assertFalse(self.source["store"].exists())

    def test_two_files_take_their_labels_and_a_column_each(self):
        files = [self.names("a/list.csv", [f"{name},x" for name in LEFT[:3]]),
                 self.names("b/list.csv", [f"y,{name}" for name in RIGHT[:3]])]
        line, = self.command(self.source, "separation", *files, "--columns=1,2", "--precision=0")
        self.assertEqual([(each["label"], each["members"]) for each in line["sampled"]["groups"]],
                         [(str(file), 3) for file in files])

    def test_the_address_of_a_list_stands_for_its_members(self):
        # On the mock, an account's list holds those whom it follows.
        address = "at://u90.example/app.bsky.graph.list/follows"
        with wormpath.open_api(**self.source) as network:
            members = [each.name for each in network.around("u90.example").members[1:]]
            study = network.separation(address, precision=0)
            self.assertEqual(study.hops, network.separation(members, precision=0).hops)
            ranking = network.brokers({"listed": address, "named": LEFT[:3]}, precision=0)
        self.assertEqual(study.pairs, len(members) * (len(members) - 1) // 2)
        lines = self.command(self.source, "brokers", address, self.names("three", LEFT[:3]),
                             "--precision=0", "--offline")
        self.assertEqual([line["share"] for line in lines], [each["share"] for each in ranking])
        self.assertIn("has no columns", self.refusal("separation", address, "--group-by=team"))

    def test_the_sample_can_be_read_back_as_a_batch(self):
        out = self.folder / "pairs.csv"
        self.command(self.source, "separation", *self.groups, "--pairs=12", f"--pairs-out={out}")
        flags = [f"--{key.replace('_', '-')}={value}" for key, value in self.source.items()]
        answers = json_lines(command("batch", out, *flags, "--offline", "--format=jsonl").stdout)
        self.assertEqual([answer["length"] or 0 for answer in answers],
                         list(pandas.read_csv(out).length.fillna(0)))


class GroupsInPython(Case):
    def setUp(self):
        super().setUp()
        club = networkx.karate_club_graph()
        self.network = self.enterContext(wormpath.open_graph(self.edge_list(club)))
        self.frame = pandas.DataFrame(club.nodes(data="club"), columns=["user", "club"])
        self.clubs = {club: list(rows.user) for club, rows in self.frame.groupby("club")}

    def test_every_form_of_a_roster_gives_the_same_study(self):
        self.frame.to_csv(self.folder / "clubs.csv", index=False)
        self.frame.to_json(self.folder / "clubs.jsonl", orient="records", lines=True)
        expected = self.network.separation(self.clubs, precision=0)
        for table, column in [(self.frame, "club"), (self.frame[["club", "user"]], 1),
                              (self.frame.set_index("user"), "club"),
                              (self.frame.set_index("user").club, "club"),
                              (self.frame.set_index("club"), "club"),
                              (self.folder / "clubs.csv", "club"),
                              (str(self.folder / "clubs.jsonl"), 2)]:
            with self.subTest(type(table).__name__, column=column):
                study = self.network.separation(table, group_by=column, precision=0)
                self.assertTrue(study.matrix().equals(expected.matrix()))
        self.assertEqual(expected["Officer", "Mr. Hi"].mean_hops, expected.across)
        self.assertGreater(expected.difference.low, 0)

    def test_every_form_of_a_group_gives_the_same_study(self):
        names = self.clubs["Officer"]
        (self.folder / "names").write_text("\n".join(map(str, names)))
        expected = self.network.separation(names, precision=0)
        self.assertEqual((expected.pairs, expected.census), (17 * 16 // 2, True))
        for group in (set(names), iter(names), pandas.Series(names), pandas.Series(names).values,
                      self.frame[self.frame.club == "Officer"], self.folder / "names"):
            with self.subTest(type(group).__name__):
                self.assertEqual(self.network.separation(group, precision=0).hops, expected.hops)

    def test_rows_without_a_label_get_a_warning_whose_advice_works(self):
        frame = self.frame.replace({"Officer": "NA"})
        with self.assertLogs("wormpath", "WARNING") as logs:
            self.assertEqual(len(self.network.separation(frame, group_by="club", pairs=5)), 1)
        self.assertRegex(logs.output[0], "17 missing values.*`real_names` 'NA'")
        study = self.network.separation(frame, group_by="club", pairs=5, real_names="NA")
        self.assertEqual(len(study), 3)

    def test_mistakes(self):
        for arguments, keywords, cause in [
                (["ann"], {}, "there is no file"), ([None, [1, 2]], {}, "goes with `group`"),
                ([[1, 2]], {"group_by": "club"}, "one DataFrame"), ([{}], {}, "is empty"),
                ([self.clubs, [1]], {}, "leave out `other`"),
                ([self.frame], {"group_by": "team"}, "give `group_by` headings"),
                ([[1, 2]], {"columns": "user"}, "goes with a file"),
                ([[1, 2]], {"precision": -1}, "`precision`"),
                ([[1, 2]], {"precision": float("nan")}, "`precision`"),
                ([[1, 2]], {"precision": "fine"}, "`precision`"),
                ([[1, 2]], {"pairs": 0}, "`pairs`"), ([[1]], {}, "pair"), ([[]], {}, "")]:
            for study in (self.network.separation, self.network.brokers):
                with self.subTest(cause=cause), self.assertRaisesRegex(wormpath.Error, cause):
                    study(*arguments, **keywords)

    def test_the_provenance_has_the_call_without_its_names(self):
        study = self.network.brokers([1, 2], [30, 31], top=3, avoid=[13], random_seed=4)
        self.assertEqual(study.provenance.command,
                         "network.brokers(..., ..., top=3, random_seed=4, avoid=...)")
        self.assertEqual((study.provenance.avoided, study.provenance.random_seed), (["13"], 4))
        self.assertIn("wormpath", study.methods)
