"""DataFrames, Series and files as pairs, as names and as graphs."""

import numpy
import pandas

import wormpath
from support import Case

CHAIN = {"giver": ["ann", "bo", "cy"], "taker": ["bo", "cy", "di"]}


def ends(answers):
    return [(each.source, each.target) for each in answers]


class Tables(Case):
    def setUp(self):
        super().setUp()
        frame = pandas.DataFrame({"survey": [7, 7, 8]} | CHAIN)
        self.network = self.enterContext(wormpath.open_graph(frame, edges="directed"))

    def test_a_frame_is_read_as_its_file_is(self):
        wanted = list(zip(*CHAIN.values()))
        for frame in [pandas.DataFrame(CHAIN), pandas.DataFrame({"n": [1, 2, 1]} | CHAIN),
                      pandas.DataFrame({"To": CHAIN["taker"], "From": CHAIN["giver"]})]:
            frame.to_csv(self.folder / "pairs.csv")
            self.assertEqual(ends(self.network.batch(frame)), wanted)
            self.assertEqual(ends(self.network.batch(self.folder / "pairs.csv")), wanted)
        series = pandas.DataFrame(CHAIN).set_index("giver")["taker"]
        for table in [pandas.DataFrame(wanted), pandas.Series(wanted), series,
                      series.groupby("giver").apply(list)]:
            self.assertEqual(ends(self.network.batch(table)), wanted)

    def test_unclear_columns_are_refused_with_advice_that_works(self):
        frame = pandas.DataFrame([["x", "ann", "bo"], ["y", "cy", "di"]])
        with self.assertRaisesRegex(wormpath.InputError, '2 "c1".*`columns` c0,c1'):
            self.network.batch(frame)
        for columns in ["c1,c2", "2,3", [1, 2], ("c1", "c2")]:
            self.assertEqual(ends(self.network.batch(frame, columns=columns)),
                             [("ann", "bo"), ("cy", "di")])
        self.assertEqual(ends(self.network.paths_to("di", frame, columns="c1")),
                         [("ann", "di"), ("cy", "di")])
        with self.assertRaisesRegex(wormpath.InputError, "wormpath.read_names"):
            self.network.path("ann", "di", avoid=frame)
        with self.assertRaisesRegex(wormpath.UsageError, "goes with a file"):
            self.network.batch([("ann", "bo")], columns="2,1")

    def test_missing_values_are_counted_and_keep_whole_numbers_whole(self):
        frame = pandas.DataFrame({"source": [1, 2, 3], "target": [2, numpy.nan, None]})
        with self.assertLogs("wormpath", "WARNING") as logs, wormpath.open_graph(frame) as network:
            self.assertEqual([network.path(1, end).status for end in (2, 3)], ["found", "no_path"])
        self.assertIn("2 missing values", logs.output[0])
        with self.assertLogs("wormpath", "WARNING") as logs:
            self.assertEqual(wormpath.read_names(pandas.Series(["ZA", "NA", None])), ["ZA"])
        self.assertIn("`real_names` 'NA'", logs.output[0])
        self.assertEqual(wormpath.read_names(pandas.Series(["NA"]), real_names="NA"), ["NA"])
        for read in (wormpath.read_pairs, wormpath.read_names):
            with self.assertRaisesRegex(wormpath.InputError, "rounded"):
                read(pandas.DataFrame({"user": [2**60 + 1, None], "friend": [1, 2]}))

    def test_a_single_text_is_never_silently_the_wrong_thing(self):
        file = self.folder / "names.txt"
        file.write_text("bo\ncy\n")
        self.assertEqual(len(self.network.among(str(file))), 2)
        self.assertEqual(len(self.network.paths_from("ann", file)), 2)
        self.assertEqual(ends(self.network.paths_from("ann", "bo")), [("ann", "bo")])
        self.assertEqual(self.network.path("ann", "di", avoid=file).status, "no_path")
        for call in [lambda: self.network.among("ann"),
                     lambda: self.network.paths_to("di", str(file)),
                     lambda: self.network.path("ann", "di", avoid=str(file))]:
            self.assertRaises(wormpath.UsageError, call)

    def test_answers_have_the_columns_of_the_csv(self):
        frame = self.network.batch([("di", "ann"), ("ann", "di")]).to_pandas()
        self.assertEqual(list(frame.columns[:8]), ["source", "target", "status", "path", "length",
                                                   "lower_bound", "exact", "requests"])
