"""Network: a data source that has been opened, and the questions that it answers."""

import atexit
import contextlib
import operator
import os
import weakref
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from pathlib import Path
from types import TracebackType
from typing import Any, Literal, SupportsIndex

from . import _native
from ._groups import groups_of
from ._ids import Ids
from ._reporting import File
from ._study import Study
from ._written_call import written_call
from .answers import Answer, Answers
from .brokers import Broker, Brokers
from .errors import ApiError, Error, UsageError
from .experiments import Experiment
from .reports import Core, Neighborhood, Person, Probe, Spend, Status, _graph_of, _members_and_edges
from .separation import Separation, Separations
from .summary import Summary
from .tables import Columns, _has_recorded_id, _read_with_other_columns

Id = str | SupportsIndex | Hashable  # A value of the `nodetype` of `from_function` is an id too.
Method = Literal["auto", "exact", "e", "h", "m"]
Group = Iterable[Id] | File
Values = str | int | Iterable[str | int]


def _count(option: str, value: Any, most: int = 2**63) -> int:
    if not 0 <= operator.index(value) <= most:
        raise UsageError(f"`{option}` must be from 0 to {most}, not {value}", option)
    return operator.index(value)


def _budget(value: int | None) -> int | None:
    return None if value is None else _count("budget", value)


def _core_size(size: int | str) -> str:
    """Returns a size as the library reads it. A huge number, such as sys.maxsize, means all."""
    if isinstance(size, str):
        try:
            size = int(size)
        except ValueError:
            return str(size).strip()
    return str(min(_count("size", size), 2**32))


def _words(values: Values) -> list[str]:
    """Returns one value, a list, or text with commas, as the words that the library reads."""
    if isinstance(values, str):
        return [word.strip() for word in values.split(",")]
    return list(map(str, values)) if isinstance(values, Iterable) else [str(values)]


class Network:
    """What `open_api`, `open_graph` and `from_function` return. Use it in a `with` block.

    Ids and names are text; an integer 42 means the text "42". Ctrl-C stops any call, and making
    the same call again goes on from there. Threads may share a network; their calls take turns.

    A call's `budget` is the most requests that it may make. The network's own budget holds too.
    In place of a list of names, calls take a DataFrame, a Series or a file's pathlib.Path.
    A list of names or pairs may have up to 5 million entries, and `max_paths` may be 10 million.
    """

    def __init__(self, opener: Callable[[dict[str, Any]], _native.Session],
                 settings: dict[str, Any]) -> None:
        self._settings = settings  # The session borrows the functions in here.
        self._ids: Ids = settings.get("ids") or Ids()
        self._session = opener(settings)
        self.directed: bool = self._session.open()
        _open_networks.add(self)

    def __enter__(self) -> "Network":
        return self

    def __exit__(self, kind: type[BaseException] | None, error: BaseException | None,
                 traceback: TracebackType | None) -> None:
        with contextlib.nullcontext() if error is None else contextlib.suppress(ApiError):
            self.close()

    def close(self) -> None:
        """Stores the last replies, and closes the store. Answers stay usable.

        A call that is running in another thread is stopped, and raises UsageError.
        """
        self._session.close()

    @property
    def spend(self) -> Spend:
        """The requests, retries and waiting so far, including those of a call that is running."""
        return Spend(*self._session.spend())

    @property
    def summary(self) -> Summary:
        """The totals of all finished calls, with the outcome and the findings of the latest."""
        return Summary._from_json(self._session.summary())

    def path(self, source: Id, target: Id, *, method: Method = "auto", max_error: int | None = None,
             all_paths: bool = False, max_paths: int = 100, avoid: Id | Iterable[Id] = (),
             budget: int | None = None) -> Answer:
        """Finds a short path. By default it is a shortest one, unless a core is used to route it.

        With `max_error`, the search goes on until the path is proven to be within that many hops of
        the shortest. `all_paths` counts every shortest path, and lists `max_paths` of them. `avoid`
        leaves nodes out of the network; the answer is undecided until they have been looked up.
        """
        ends = self._ids.of_argument(source), self._ids.of_argument(target)
        routing = self._routing(Network.path, locals())
        if any(map(_has_recorded_id, ends)):
            results = self._session.batch([ends], routing)
        else:
            results = self._session.path(*ends, routing)
        results.network = weakref.ref(self)
        return Answer(results, 0)

    def batch(self, pairs: Iterable[Sequence[Id]] | File, *, method: Method = "auto",
              max_error: int | None = None, all_paths: bool = False, max_paths: int = 100,
              avoid: Id | Iterable[Id] = (), budget: int | None = None, audit: int = 0,
              columns: Columns | None = None, real_names: str | Iterable[str] = (),
              keep_columns: bool = False) -> Answers:
        """Answers many pairs, in order. Pairs with a node in common share their search.

        `pairs` may be a file or a DataFrame; `read_pairs` explains `columns` and `real_names`.
        `keep_columns` adds its other columns to the answers, with "input_" before a field's name.
        With a budget, the method "auto" plans how to spend it over all the pairs. `audit` checks
        that many random unproven paths, to measure the error. `path` explains the other keywords.
        """
        routing = self._routing(Network.batch, locals())
        kept: list[dict[str, Any]] = []
        if keep_columns:
            pairs, kept = _read_with_other_columns(pairs, 2, columns, real_names)
            columns = None
        ids = self._ids.of_pairs(pairs, columns=columns, real_names=real_names)
        return self._answers(self._session.batch(ids, routing), kept)

    def paths_from(self, source: Id, targets: Iterable[Id] | File, *, method: Method = "auto",
                   max_error: int | None = None, all_paths: bool = False, max_paths: int = 100,
                   avoid: Id | Iterable[Id] = (), budget: int | None = None, audit: int = 0,
                   columns: Columns | None = None, real_names: str | Iterable[str] = (),
                   keep_columns: bool = False) -> Answers:
        """Answers a batch from one node to each of many. The keywords are those of `batch`."""
        routing = self._routing(Network.paths_from, locals())
        ids, kept = self._names(targets, "targets", columns, real_names, keep_columns=keep_columns)
        end = self._ids.of_argument(source)
        if _has_recorded_id(end):
            return self._answers(self._session.batch([(end, each) for each in ids], routing), kept)
        return self._answers(self._session.paths_from(end, ids, routing), kept)

    def paths_to(self, target: Id, sources: Iterable[Id] | File, *, method: Method = "auto",
                 max_error: int | None = None, all_paths: bool = False, max_paths: int = 100,
                 avoid: Id | Iterable[Id] = (), budget: int | None = None, audit: int = 0,
                 columns: Columns | None = None, real_names: str | Iterable[str] = (),
                 keep_columns: bool = False) -> Answers:
        """Answers a batch from each of many nodes to one. The keywords are those of `batch`."""
        routing = self._routing(Network.paths_to, locals())
        ids, kept = self._names(sources, "sources", columns, real_names, keep_columns=keep_columns)
        end = self._ids.of_argument(target)
        if _has_recorded_id(end):
            return self._answers(self._session.batch([(each, end) for each in ids], routing), kept)
        return self._answers(self._session.paths_to(end, ids, routing), kept)

    def among(self, names: Iterable[Id] | File, *, method: Method = "auto",
              max_error: int | None = None, all_paths: bool = False, max_paths: int = 100,
              avoid: Id | Iterable[Id] = (), budget: int | None = None, audit: int = 0,
              columns: Columns | None = None, real_names: str | Iterable[str] = ()
              ) -> Answers:
        """Answers a batch of every pair of different names, both ways if edges are directed.

        It takes up to 2,000 names, and the keywords of `batch` except for `keep_columns`. See also
        `Answers.matrix`.
        """
        routing = self._routing(Network.among, locals())
        ids = self._ids.of_different(names, columns=columns, real_names=real_names)
        return self._answers(self._session.among(ids, routing))

    def around(self, center: Id, hops: int = 1, *, avoid: Id | Iterable[Id] = (),
               budget: int | None = None) -> Neighborhood:
        """Fetches everyone within some hops, and their edges. Each hop costs far more."""
        result = self._session.around(self._ids.of_argument(center), _count("hops", hops, 10**6),
                                      self._ids.of_arguments(avoid, "avoid"), _budget(budget),
                                      written_call(Network.around, locals()))
        result.network = weakref.ref(self)
        return Neighborhood._of(result, directed=self.directed)

    def separation(self, group: Group | Mapping[Any, Group] | None = None,
                   other: Group | None = None, *, precision: float | None = None,
                   pairs: int | None = None, group_by: str | int | None = None,
                   min_follows: int = 0, min_followers: int = 0, random_seed: int | None = None,
                   avoid: Id | Iterable[Id] = (), budget: int | None = None,
                   columns: Columns | None = None, sheet: str | None = None,
                   real_names: str | Iterable[str] = (), header: bool | None = None,
                   delimiter: str | None = None, encoding: str | None = None) -> Any:
        """Estimates how far apart people are, with 95% intervals, and returns a Separation.

        A group is a list of names, a Series, a DataFrame, a file, or the address of a list on the
        service. Pairs are drawn within `group`, from `group` to `other`, or with neither from the
        whole network. For a dict from labels to groups, or a table with the column `group_by`, it
        returns Separations, which has figures for each group and for each two groups.

        It stops when the mean is known to within `precision` hops, where 0 asks for every pair, or
        after `pairs` pairs, or at the budget. The same call with a larger budget extends the same
        sample. People with fewer than `min_follows` or `min_followers` are in no pair.
        `read_pairs` explains the keywords from `columns` on.
        """
        keywords = self._study(Network.separation, locals())
        result = self._session.separation(keywords)
        result.network = weakref.ref(self)
        study = Study(result)
        lines = [Separation(study, fields) for fields in study.lines]
        if keywords["each_with_each"]:
            return Separations(study, lines, directed=self.directed)
        return lines[0]

    def brokers(self, group: Group | Mapping[Any, Group] | None = None, other: Group | None = None,
                *, top: int = 20, precision: float | None = None, pairs: int | None = None,
                group_by: str | int | None = None, min_follows: int = 0, min_followers: int = 0,
                random_seed: int | None = None, avoid: Id | Iterable[Id] = (),
                budget: int | None = None, columns: Columns | None = None, sheet: str | None = None,
                real_names: str | Iterable[str] = (), header: bool | None = None,
                delimiter: str | None = None, encoding: str | None = None) -> Brokers:
        """Estimates who lies on the shortest paths between people, and ranks the `top` ones.

        It draws pairs as `separation` does, and takes the same keywords. With a dict or `group_by`,
        the pairs are those that cross groups. `precision` is a share, such as 0.05.
        """
        result = self._session.brokers(self._study(Network.brokers, locals()), _count("top", top))
        result.network = weakref.ref(self)
        study = Study(result)
        return Brokers(study, map(Broker, study.lines))

    def experiment(self, *, methods: Values = (), core_sizes: Values = (), budgets: Values = (),
                   pairs: Values = (), pairs_file: Iterable[Sequence[Id]] | File = (),
                   repeats: int | None = None, truth_sample: int | None = None,
                   seed: Id | None = None, like: File | None = None, node_count: int | None = None
                   ) -> Experiment:
        """Compares methods, core sizes and budgets on the same pairs.

        The keywords are the flags of `wormpath experiment`, and the first four take one value or a
        list. `pairs_file` takes whatever `batch` does. An API must have been opened with a budget.
        """
        counts = {"repeats": repeats, "truth_sample": truth_sample, "node_count": node_count}
        for option, count in counts.items():
            if count is not None and count < 1:
                raise UsageError(f"`{option}` must be at least 1, not {count}", option)
        return Experiment._of(*self._session.experiment(counts | {
            "methods": _words(methods), "core_sizes": _words(core_sizes),
            "budgets": _words(budgets), "pairs": _words(pairs),
            "pairs_file": self._ids.of_pairs(pairs_file),
            "seed": None if seed is None else self._ids.of_argument(seed),
            "like": like and os.fsencode(os.path.expanduser(like)),
            "edges": self._settings.get("edges"), "page_size": self._settings.get("page_size")}))

    def grow_core(self, size: int | str, seed: Id | None = None, *, node_count: int | None = None,
                  budget: int | None = None) -> Core:
        """Grows or resumes the core that the methods "e", "h" and "m" route through.

        `size` is a number of nodes, or a share such as "6%" of a graph or of `node_count`. Without
        a `seed`, it goes on from the saved core. On directed edges, it holds the follows of the
        most followed accounts, and serves only as a head start for exact search.
        """
        try:
            return Core(**self._session.grow_core(
                _core_size(size), "" if seed is None else self._ids.of_argument(seed),
                _count("node_count", int(node_count)) if node_count else None, _budget(budget)))
        except UsageError as error:
            # Other calls know the library's option `core_size` as this method; here it is `size`.
            error.args = (str(error).replace("`grow_core`", "`size`"),)
            error.option = "size" if error.option == "core_size" else error.option
            raise

    def drop_core(self) -> int:
        """Discards the core and its label index, and returns how many nodes it had.

        It is dropped from the store too. Every fetched list is kept.
        """
        return self._session.drop_core()

    def build_index(self) -> int:
        """Builds the core's label index now, as method "m" would at first use. Returns its size."""
        return self._session.build_index()

    def to_networkx(self, what: Literal["known", "core"] = "known") -> Any:
        """Returns the known graph or its core as a NetworkX graph. It makes no request.

        The nodes are ids, and their attributes are the other fields of Member.
        """
        if what not in ("known", "core"):
            raise UsageError(f"`what` takes known or core, not {what}", "what")
        return _graph_of(*_members_and_edges(self._session.known_graph(what)),
                         directed=self.directed)

    def status(self, *, count: bool = False, verify: bool = False) -> Status:
        """Tells what is known and what has been spent. It makes no request.

        The nodes and edges of a large store are estimated, unless `count` is true. `verify` checks
        the whole store, repairs an API's index, and raises StoreError for any other damage.
        """
        fields = self._session.status(count=count, verify=verify)
        store = fields.pop("store", None)
        return Status(**fields, store=None if store is None else Path(os.fsdecode(store)))

    def complete(self, text: str, *, limit: int = 10, budget: int | None = None) -> list[Person]:
        """Returns the people whose names begin with the text, the likeliest first.

        It asks the service's own search, if there is one and that takes no wait, at one request for
        each new text. With `budget=0` it reads only the store. Discreet people are left out.
        """
        found = self._session.complete(text, _count("limit", limit), _budget(budget))
        return [Person(*fields) for fields in found]

    def person(self, name: Id, *, budget: int | None = None) -> Person | None:
        """Returns a node's details, and fetches those that the store lacks.

        Returns None if there is no such node, or if its name could not be looked up.
        """
        fields = self._session.person(self._ids.of_argument(name), _budget(budget))
        return None if fields is None else Person(*fields)

    def forget(self, name: Id) -> bool:
        """Erases a node from the store, and keeps it out. Returns whether it was there.

        Raises StoreError while another process or Network is fetching into that store.
        """
        # A store from an earlier release may have the node under the text that was typed.
        spellings = {self._ids.of_argument(name)}
        if isinstance(name, (str, int)):
            spellings.add(str(name))
        return any([self._session.forget(spelling) for spelling in sorted(spellings)])

    def probe(self, name: Id) -> Probe:
        """Tries an API's configuration on one node, and explains the replies. No list is stored."""
        outcome, text, stop = self._session.probe(self._ids.of_argument(name))
        return Probe(fits=outcome == "done", text=text, stop=stop)

    def _routing(self, call: Callable[..., object], given: dict[str, Any]) -> dict[str, Any]:
        """Checks the keywords that `path` and the batches share. `given` has a call's arguments."""
        max_error = given["max_error"]
        return {"method": given["method"], "all_paths": given["all_paths"],
                "max_paths": _count("max_paths", given["max_paths"]),
                "max_error": None if max_error is None else _count("max_error", max_error, 10**6),
                "avoid": self._ids.of_arguments(given["avoid"], "avoid"),
                "budget": _budget(given["budget"]), "audit": _count("audit", given.get("audit", 0)),
                "command": written_call(call, given)}

    def _study(self, call: Callable[..., object], given: dict[str, Any]) -> dict[str, Any]:
        """Checks the arguments that `separation` and `brokers` share, and reads their groups."""
        reading = {key: given[key] for key in (
            "columns", "sheet", "real_names", "header", "delimiter", "encoding")}
        counts = {key: None if given[key] is None else _count(key, given[key], 2**64 - 1)
                  for key in ("pairs", "min_follows", "min_followers", "random_seed", "budget")}
        group, group_by = given["group"], given["group_by"]
        return counts | {"precision": given["precision"], "command": written_call(call, given),
                         "avoid": self._ids.of_arguments(given["avoid"], "avoid"),
                         "groups": groups_of(self._ids, group, given["other"], group_by, reading),
                         "each_with_each": group_by is not None or isinstance(group, Mapping)}

    def _names(self, names: Any, option: str, columns: Columns | None,
               real_names: str | Iterable[str], *, keep_columns: bool
               ) -> tuple[list[str], list[dict[str, Any]]]:
        """Returns the ids of a list or a table of names, and the cells to keep with each."""
        if not keep_columns:
            return self._ids.of_arguments(names, option, columns=columns, real_names=real_names), []
        names, kept = _read_with_other_columns(names, 1, columns, real_names)
        return self._ids.of_arguments(names, option), kept

    def _answers(self, results: _native.Results, kept: Iterable[dict[str, Any]] = ()) -> Answers:
        results.network = weakref.ref(self)
        answers = Answers._of(results, directed=self.directed)
        for answer, cells in zip(answers, kept):
            answer._line().update(cells)
        return answers


_open_networks: "weakref.WeakSet[Network]" = weakref.WeakSet()


@atexit.register
def _close_all() -> None:
    """Stops the calls of daemon threads, which must not be in the library when Python ends."""
    networks = list(_open_networks)
    _native.begin_exit()
    for network in networks:
        # A call that is stuck in the user's function would keep `close` waiting for ever.
        if not network._session.is_busy():
            with contextlib.suppress(Error):
                network.close()
