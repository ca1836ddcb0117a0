"""Runs the same jobs through the command line and through Python, and compares whole results.

Each front end gets an empty store of its own. They may differ only in how they spell an option or
the command, and in when they fetched their facts.
"""

import dataclasses
import json
import logging
import re
import unittest.mock

import networkx

import wormpath
from harness import json_lines, mock_stats, wormpath as command
from support import Case

PEOPLE = [f"u{number}.example" for number in (3, 40, 77, 150, 310, 620)]
PAIRS = [(f"u{7 * i}.example", f"u{11 * i + 3}.example") for i in range(20)]
ODD_PAIRS = [("nobody.example", "u1.example"), ("u5.example", "u5.example"),
             ("u9.example", "u12.example"), ("https://elsewhere.example/u/1", "u1.example")]
TIMES = ("wait_seconds", "core_seconds", "route_seconds", "elapsed_seconds")
STUDIES = ("separation", "brokers")
EXCEPTIONS = {2: (wormpath.UsageError, wormpath.StoreError), 4: wormpath.ApiError}
# The command line closes with these lines. Python has their content in the summary instead.
CLOSING = re.compile(r"Spent |Audit: |Wrote |[\d,]+ pairs?: | +[\d-]+ hops |The budget is spent|"
                     r"The store does not hold enough;|pairs \d|searching|wormpath: ")


def flags_of(keywords):
    """Returns the flags that stand for Python's keywords."""
    flags = []
    for key, value in keywords.items():
        flag = "--all" if key == "all_paths" else "--" + key.replace("_", "-")
        values = value if isinstance(value, list) else [value]
        flags += [flag] if value is True else [f"{flag}={each}" for each in values]
    return flags


def with_flags(text):
    """Respells the keywords in one of Python's texts, such as `max_age`, as flags.

    It also undoes the advice to open the network again, which each run of the command line does.
    """
    text = text.replace(" (open the network again for that)", "")
    text = text.replace(". To try again, open the network again", "")
    text = text.replace("open the network again to go on", "run this again to go on")
    special = {"all_paths": "--all", "grow_core": "--core-size"}
    return re.sub(r"`([a-z_]+)`", lambda found: special.get(
        found[1], "--" + found[1].replace("_", "-")), text)


def comparable_summary(totals):
    """Returns a summary without its durations, and with only the presence of a command or date."""
    return {key: value for key, value in totals.items() if key not in TIMES} | {"provenance": {
        key: bool(value) if key in ("command", "oldest_fact", "newest_fact") else value
        for key, value in totals["provenance"].items()}}


def comparable_report(html):
    """Returns a report without its command and dates, which its downloads have too."""
    return re.sub(r'<dt>(Command|Oldest fact|Newest fact)</dt>.*\n|what was fetched [^<]*|'
                  r'%3Cmetadata%3E.*?%3C%2Fmetadata%3E', "", html)


class Notices(logging.Handler):
    def __init__(self):
        super().__init__()
        self.lines = []

    def emit(self, record):
        self.lines.append(record.getMessage())


class Parity(Case):
    maxDiff = None

    def setUp(self):
        super().setUp()
        self.notices = Notices()
        logger = logging.getLogger("wormpath")
        self.addCleanup(logger.setLevel, logger.level)
        self.addCleanup(logger.removeHandler, self.notices)
        logger.setLevel(logging.INFO)
        logger.addHandler(self.notices)
        self.jobs = 0

    def words_for(self, call, arguments):
        """Returns the command that does what a call of Network does."""
        if call == "path":
            return ["path", *arguments]
        if call == "around":
            return ["around", arguments[0], f"--hops={arguments[1]}",
                    f"--out={self.folder / 'near.graphml'}"]
        if call in STUDIES:
            files = [self.folder / f"group {number + 1}" for number in range(len(arguments))]
            for file, names in zip(files, arguments):
                file.write_text("".join(name + "\n" for name in names))
            return [call, *files]
        rows = [row if isinstance(row, str) else "\t".join(row) for row in arguments[-1]]
        (self.folder / "input").write_text("".join(row + "\n" for row in rows))
        return ["batch", self.folder / "input", *{
            "batch": [], "among": ["--among"], "paths_from": [f"--from={arguments[0]}"],
            "paths_to": [f"--to={arguments[0]}"]}[call]]

    def by_command_line(self, source, call, arguments, keywords):
        summary, report = self.folder / "summary.json", self.folder / "report.html"
        report.unlink(missing_ok=True)
        ended = command(*self.words_for(call, arguments), *flags_of(source | keywords),
                        "--format=jsonl", f"--summary={summary}", f"--report={report}",
                        exits=range(5))
        errors = [line for line in ended.stderr.splitlines() if line.startswith("wormpath: ")]
        if errors:
            cause = errors[0].removeprefix("wormpath: ").split(" What was fetched is kept")[0]
            return {"exit": ended.returncode, "error": cause.removesuffix(".")}
        result = json_lines(ended.stdout)
        if call == "around" and report.exists():
            graph = networkx.read_graphml(self.folder / "near.graphml")
            result = [[(node, facts["name"], facts["state"], facts["hops"])
                       for node, facts in graph.nodes.items()], set(map(frozenset, graph.edges))]
        totals = json.loads(summary.read_text())
        return {"exit": ended.returncode, "result": result,
                "summary": comparable_summary(totals),
                "notices": [line for line in ended.stderr.splitlines() if not CLOSING.match(line)],
                "report": comparable_report(report.read_text()) if report.exists() else None}

    def by_python(self, source, call, arguments, keywords):
        self.notices.lines.clear()
        opener = wormpath.open_api if "api" in source else wormpath.open_graph
        try:
            with opener(**{"path" if key == "graph" else key: value
                           for key, value in source.items()}) as network:
                found = getattr(network, call)(*arguments, **keywords)
                report = found.report() if call != "around" or found.members else None
        except wormpath.Error as error:
            self.assertNotRegex(str(error), r"(^| )--[a-z]")
            exit_code, = (code for code, kind in EXCEPTIONS.items() if isinstance(error, kind))
            return {"exit": exit_code, "error": with_flags(str(error)).removesuffix(".")}
        if call == "around":
            result = [[(each.id, each.name, each.state, each.hops) for each in found.members],
                      set(map(frozenset, found.edges))] if found.members else []
        else:
            result = [dict(line) for line in ([found] if call in ("path", "separation") else found)]
            self.assertNotIn("--", json.dumps(result))
            result = json.loads(with_flags(json.dumps(result)))
        self.assertNotIn(" --", " ".join(self.notices.lines))
        totals = {key: value for key, value in dataclasses.asdict(network.summary).items()
                  if value is not None and key not in TIMES}
        if "audit" in totals:
            totals["audit"] = {key: value._asdict() if isinstance(value, tuple) else value
                               for key, value in totals["audit"].items()}
        return {"exit": network.summary.exit_code, "result": result,
                "summary": comparable_summary(json.loads(json.dumps(totals))),
                "notices": list(map(with_flags, self.notices.lines)),
                "report": report and comparable_report(with_flags(report))}

    def compare(self, source, expected_exit, call, *arguments, **keywords):
        self.jobs += 1
        results = []
        with self.subTest(call=call, job=self.jobs, **keywords):
            for front_end in (self.by_command_line, self.by_python):
                own = source | {"store": self.folder / f"{front_end.__name__}{self.jobs}"}
                before = mock_stats(self.url)["requests"] if "api" in source else 0
                results.append(front_end(own, call, arguments, keywords))
                if "api" in source:
                    results[-1]["served"] = mock_stats(self.url)["requests"] - before
            self.assertEqual(*results)
            self.assertEqual(results[0]["exit"], expected_exit, results[0])

    def bluesky(self, *flags, **settings):
        return self.serve("--generate", 2000, *flags) | {"concurrency": 1} | settings

    def test_answers_and_their_explanations(self):
        source = self.bluesky("--hidden", "9,12", "--discreet", "0,1")
        self.compare(source, 0, "path", *PAIRS[2])
        self.compare(source, 0, "path", *PAIRS[2], all_paths=True, max_paths=2)
        self.compare(source, 1, "path", *ODD_PAIRS[0])
        self.compare(source, 0, "batch", PAIRS, max_error=1, audit=3)
        self.compare(source, 3, "batch", PAIRS[:3] + ODD_PAIRS, avoid=["u2.example"])
        self.compare(source | {"edges": "directed"}, 0, "among", PEOPLE[:4] + PEOPLE[:1])
        self.compare(source, 0, "among", PEOPLE[:1])
        self.compare(source, 0, "paths_from", PEOPLE[0], PEOPLE[1:])
        self.compare(source, 0, "paths_to", PEOPLE[0], PEOPLE[1:], method="exact")
        self.compare(source, 0, "around", "u1500.example", 1)

    def test_budgets_and_being_offline(self):
        source = self.bluesky()
        self.compare(source | {"budget": 60}, 0, "batch", PAIRS[:1] * 2)
        self.compare(source | {"budget": 25}, 3, "batch", PAIRS)
        self.compare(source, 3, "batch", PAIRS, budget=25, audit=2)
        self.compare(source, 3, "among", PEOPLE, budget=4, method="exact")
        self.compare(source, 3, "path", *PAIRS[5], budget=2)
        self.compare(source, 3, "around", "u0.example", 2, budget=9)
        for limit in ({"budget": 0}, {"offline": True}):
            self.compare(source | limit, 3, "path", *PAIRS[5], avoid=["u2.example"])
            self.compare(source | limit, 3, "batch", PAIRS[:2], avoid=["u2.example"])
            self.compare(source | limit, 3, "around", "u0.example", 1, avoid=["u2.example"])

    def test_studies(self):
        source = self.bluesky("--hidden", "40", "--discreet", "0,1")
        left, right = PEOPLE + ["nobody.example"], [source for source, _ in PAIRS[1:]]
        for study in STUDIES:
            self.compare(source, 0, study, left)
            self.compare(source, 0, study, left, right, pairs=12, random_seed=3, min_follows=4,
                         avoid=["u2.example"])
            self.compare(source, 0, study, pairs=10, min_followers=2)
            self.compare(source, 3, study, right, precision=0.001, budget=20)
            self.compare(source | {"offline": True}, 3, study, left, right)
            self.compare(source, 2, study, PEOPLE[:1])
        self.compare(source, 0, "brokers", PEOPLE[2:], top=2, precision=0)

    def test_mistakes(self):
        source = self.bluesky()
        self.compare(source, 2, "path", *ODD_PAIRS[3])
        self.compare(source, 2, "path", *PAIRS[1], avoid=["nobody.example"])
        self.compare(source, 2, "path", *PAIRS[1], avoid=[PAIRS[1][0]])
        self.compare(source, 2, "path", *PAIRS[1], avoid=[ODD_PAIRS[3][0]])
        self.compare(source, 2, "path", *PAIRS[1], method="e")
        self.compare(source, 2, "batch", PAIRS, all_paths=True, max_error=1)
        self.compare(source, 2, "among", [f"u{number}.example" for number in range(2001)])
        self.compare(source, 2, "around", "nobody.example", 1)

    def test_an_api_that_refuses_the_token(self):
        source = self.serve("--generate", 50, "--token", "right", dialect="github")
        self.compare(source, 4, "path", "u1", "u2")
        self.compare(source, 4, "batch", [("u1", "u2")], avoid=["u3"])
        self.compare(source, 4, "around", "u1", 1)
        self.compare(source, 4, "separation", ["u1", "u2"])

    def test_an_api_whose_names_take_requests_of_their_own(self):
        source = self.serve("--generate", 300, dialect="steam") | {"concurrency": 1}
        self.enterContext(unittest.mock.patch.dict("os.environ", STEAM_API_KEY="key"))
        first = 76561190000000001
        pairs = [(str(first + n), str(first + 200 - n)) for n in range(40)]
        self.compare(source, 0, "batch", pairs)

    def test_a_graph(self):
        source = {"graph": self.edge_list(networkx.Graph(
            [("ann", "bo"), ("bo", "cy"), ("cy", "di"), ("x", "y")]))}
        self.compare(source, 1, "path", "ann", "x")
        self.compare(source, 1, "path", "anne", "di")
        self.compare(source, 1, "path", "ann", "di", avoid=["bo"])
        self.compare(source, 0, "among", ["ann", "di", "x", "nobody"])
        self.compare(source, 3, "batch", [("ann", "di")], budget=1)
        self.compare(source, 0, "separation")
        self.compare(source, 0, "brokers", ["ann", "x"], ["cy", "di"])
        self.compare(source, 2, "path", "ann", "di", avoid=["nobody"])

    def test_a_probe(self):
        source = self.bluesky()
        for name, fits in (("u0.example", True), ("nobody.example", False)):
            ended = command("probe", name, *flags_of(source), exits=(0 if fits else 2,))
            with wormpath.open_api(**source) as network:
                probe = network.probe(name)
            self.assertEqual(probe.fits, fits)
            self.assertEqual(probe.text + "The configuration fits these replies.\n" * fits,
                             ended.stdout)
