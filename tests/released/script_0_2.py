"""Uses every public call of the Python package of release 8bc7ae6 (version 0.2.0).

It must work with every later release, so it is never changed to fit one. Its one argument is the
path of wormpath-mock.
"""

import dataclasses
import datetime
import math
import pickle
import subprocess
import sys
import tempfile
from pathlib import Path

import pandas

import wormpath
from wormpath.answers import Answer, Answers, Audit, Estimate
from wormpath.errors import Error
from wormpath.network import Network
from wormpath.progress import Progress
from wormpath.reports import Core, Member, Neighborhood, Spend, Status
from wormpath.sources import from_function, open_api, open_graph

EDGES = "from;to\na;b\na;c\nb;d\nc;d\nd;e\nx;y\n"


def error_of(kind, call):
    try:
        call()
    except kind as error:
        return error
    raise AssertionError(f"no {kind.__name__} was raised")


def use_answers(network):
    answer = network.path("a", "e", method="exact", max_error=None, all_paths=True, max_paths=1,
                          avoid=())
    assert isinstance(answer, Answer) and answer["length"] == answer.length == 3
    assert (answer.source, answer.target, answer.status) == ("a", "e", "found")
    assert answer.exact and answer.lower_bound == 3 and answer.requests > 0
    assert answer.path == answer.names == answer.paths[0] == answer.paths_names[0]
    assert answer.path_count == 2 and answer.all_paths and answer.waypoints[0]["id"] == "d"
    for absent in ("reason explanation best_known missing problem in_the_way cut_off discreet "
                   "as_of").split():
        assert getattr(answer, absent) is None and absent not in dict(answer)
    assert "<svg" in answer.to_svg() and "<svg" in answer._repr_svg_()
    assert "shortest" in repr(answer)
    assert pickle.loads(pickle.dumps(answer)) == answer
    assert network.path("a", "e", avoid="d").cut_off in ("source", "target")
    assert network.path("a", "nobody").missing == "target"


def use_batches(network):
    options = {"method": "auto", "max_error": 0, "all_paths": False, "max_paths": 100,
               "avoid": ["b"], "budget": 50, "audit": 1}
    answers = network.batch([("a", "e"), ("a", "x")], **options)
    assert isinstance(answers, Answers) and isinstance(answers, list)
    assert [each.status for each in answers] == ["found", "no_path"]
    assert isinstance(answers.audit, Audit) and answers.audit.sampled == 1
    assert list(answers.to_pandas()["source"]) == list(pandas.DataFrame(answers)["source"])
    assert pickle.loads(pickle.dumps(answers)) == answers
    frame = pandas.DataFrame({"target": ["e"], "source": ["a"], "note": [1]})
    audit = network.batch(pairs=frame, audit=1).audit
    assert (audit.solved, audit.judged, audit.requests) == (1, 1, 0)
    assert isinstance(audit.mean_error, Estimate) and audit.mean_error.value == 0
    assert audit.exact_share.low <= audit.exact_share.value <= audit.exact_share.high
    from_a = network.paths_from(source="a", targets=["c", "e"], **options)
    assert [each.length for each in from_a] == [1, 3]
    assert [each.source for each in network.paths_to(target="a", sources=["e"], **options)] == ["e"]
    matrix = network.among(names=["a", "e", "x", "a"], **options).matrix(unproven=True)
    assert matrix.values.tolist()[0] == [0, 3, math.inf]
    assert network.among(["a"]) == [] and network.batch([]) == []
    assert Answers(answers[:1], audit=None, directed=True).matrix().shape == (2, 2)


def use_graph(folder):
    (folder / "edges.csv").write_text(EDGES)
    with open_graph(path=folder / "edges.csv", edges="either", store=folder / "graph.sqlite",
                    budget=100, offline=False, page_size=100, max_pages=10, header=True,
                    delimiter="semicolon", encoding="utf-8", random_seed=1, index_memory=10,
                    progress=None) as network:
        assert isinstance(network, Network) and not network.directed
        use_answers(network)
        use_batches(network)
        near = network.around(center="a", hops=1, avoid="c")
        assert isinstance(near, Neighborhood) and near.complete and not near.directed
        assert near.members[0] == Member("a", "a", "periphery", "complete", False, 0)
        assert (near.edges, near.stop) == ([("a", "b")], None) and near.requests <= 2
        assert list(near.to_networkx().edges) == [("a", "b")]
        core = network.grow_core(size="50%", seed="d", node_count=4)
        assert isinstance(core, Core)
        assert (core.inner, core.exhausted, core.stop) == (2, False, None)
        assert list(dataclasses.asdict(core))[:6] == [
            "inner", "outer", "exhausted", "useful", "requests", "stop"]
        assert network.grow_core(3).inner == 3 and network.build_index() > 0
        assert network.path("a", "e", method="m").length == 3
        assert len(network.to_networkx(what="core")) == 3 < len(network.to_networkx())
        assert network.status(count=True).inner_ring == 3 and network.status().store is None
        assert error_of(wormpath.UsageError, lambda: network.path("a", "b", avoid="q")
                        ).option == "avoid"
        error_of(wormpath.UsageError, lambda: network.around("q"))
        error_of(wormpath.UsageError, lambda: network.forget("a"))
        error_of(wormpath.SeedError, lambda: network.grow_core(2, "q"))
    error_of(ValueError, lambda: network.path("a", "b"))
    error_of(wormpath.InputError, lambda: wormpath.open_graph(folder / "absent"))
    error_of(wormpath.StoreError,
             lambda: wormpath.open_graph(folder / "edges.csv", store=folder / "edges.csv"))


def use_function(folder):
    refusals, seen = [0.001], []

    def successors(number):
        if refusals:
            raise wormpath.RetryAfter(refusals.pop())
        if number == 20:
            raise wormpath.Hidden
        return [number + 1] if number < 30 else None

    network = from_function(
        neighbors=successors, directed=True, predecessors=lambda number: [number - 1],
        nodetype=int, store=folder / "function.sqlite", name="numbers", rate=["1000/1s"],
        budget=100, offline=False, max_age=datetime.timedelta(days=1), moved=False, random_seed=1,
        cache_memory=10, index_memory=10, progress=seen.append)
    assert network.directed and network.path(1, 4).path == ["1", "2", "3", "4"]
    assert not network.around(20).complete
    assert network.forget(name=2) and network.path(1, 4).status != "found"
    network.close()
    network.close()
    requests, retries, queries, cache_hits, wait_seconds = network.spend
    assert isinstance(network.spend, Spend) and requests > retries == 1 and wait_seconds > 0
    stage, done, total, requests, wait_seconds = seen[0]
    assert isinstance(seen[0], Progress) and stage == "pairs"


def use_api(folder, url):
    with open_api(api="github", base_url=url, store=folder / "api.sqlite", edges="either",
                  budget=200, offline=False, rate="1000/1s", concurrency=1, max_pages=10,
                  page_size=50, max_age="7d", token="right", contact="contact@example.org",
                  free_redirects=False, moved=False, clear_wait=True, random_seed=1,
                  cache_memory=10, index_memory=10, progress=lambda _: None) as network:
        assert network.path("b", "e").names[1] == "d"
        status = network.status()
        assert isinstance(status, Status) and status.store == folder / "api.sqlite"
        assert status.requests == network.spend.requests and status.runs == 1
        for count in ("known_nodes known_edges inner_ring outer_ring complete partial capped "
                      "hidden gone unfinished entries retries quota_left").split():
            assert getattr(status, count) >= 0
        assert not status.estimated and network.forget("d")

    def with_a_wrong_token():
        with open_api("github", base_url=url, store=folder / "other", token="wrong") as refused:
            refused.path("a", "e")

    assert isinstance(error_of(wormpath.ApiError, with_a_wrong_token), Error)
    (folder / "bad.toml").write_text("nonsense")
    error_of(wormpath.ConfigurationError, lambda: wormpath.open_api(folder / "bad.toml"))


def main():
    assert wormpath.__version__.count(".") == 2
    for public in (Answer, Answers, Audit, Core, Error, Estimate, Member, Neighborhood, Network,
                   Progress, Spend, Status, from_function, open_api, open_graph):
        assert getattr(wormpath, public.__name__) is public and public.__name__ in wormpath.__all__
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        use_graph(folder)
        use_function(folder)
        with subprocess.Popen([sys.argv[1], "--graph", folder / "edges.csv", "--dialect", "github",
                               "--token", "right"], stdout=subprocess.PIPE,
                              stderr=subprocess.DEVNULL, text=True) as mock:
            try:
                use_api(folder, mock.stdout.readline().strip())
            finally:
                mock.terminate()


main()
