"""Network: an open source, and the questions that it answers."""

import atexit
import contextlib
import itertools
import operator
import os
import threading
import weakref
from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path
from types import TracebackType
from typing import Any, Literal, SupportsIndex

from . import _native
from .answers import Answer, Answers
from .errors import ApiError, Error, UsageError
from .reports import Core, Member, Neighborhood, Spend, Status, _graph_of

Id = str | SupportsIndex
Method = Literal["auto", "exact", "e", "h", "m"]


def _count(option: str, value: Any, most: int = 2**63) -> int:
    if not 0 <= operator.index(value) <= most:
        raise UsageError(f"`{option}` must be from 0 to {most}, not {value}", option)
    return operator.index(value)


def _ids(names: Id | Iterable[Id]) -> list[str]:
    several = isinstance(names, Iterable) and not isinstance(names, (str, bytes))
    given: Any = names
    if hasattr(given, "columns"):
        if len(given.columns) != 1:
            raise TypeError("give one column of that DataFrame, as in frame['handle']")
        given = given.iloc[:, 0]
    return [_native.id_of(name) for name in (given if several else [given])]


class Network:
    """What `open_api`, `open_graph` and `from_function` return. Use it in a `with` block.

    Ids and names are text; a whole number stands for its digits. Ctrl-C stops any call, and the
    same call goes on from there. Threads may share a network, and take turns.
    """

    def __init__(self, opener: Callable[[dict[str, Any]], _native.Session],
                 settings: dict[str, Any]) -> None:
        self._session: _native.Session | None = None
        self._opener = opener
        self._settings = settings
        self._lock = threading.RLock()
        self._busy = False
        self._spent_before = Spend()
        self._session = opener(settings)
        self.directed: bool = self._session.is_directed()
        _open_networks.add(self)

    def __enter__(self) -> "Network":
        return self

    def __exit__(self, kind: type[BaseException] | None, error: BaseException | None,
                 traceback: TracebackType | None) -> None:
        with contextlib.nullcontext() if error is None else contextlib.suppress(ApiError):
            self.close()

    def close(self) -> None:
        """Stores the last replies, and lets go of the store. Answers stay usable.

        A call in another thread is stopped, and raises UsageError.
        """
        while not self._lock.acquire(timeout=0.01):
            if (running := self._session) is not None:
                running.cancel(True)
        try:
            if self._session is not None:
                self._end_session()
        finally:
            self._lock.release()

    @property
    def spend(self) -> Spend:
        """Requests, retries and waiting so far. It does not wait for a call in another thread."""
        before, session = self._spent_before, self._session
        now = Spend() if session is None else session.spend()
        return Spend._make(map(operator.add, before, now))

    def path(self, source: Id, target: Id, *, method: Method = "auto", max_error: int | None = None,
             all_paths: bool = False, max_paths: int = 100, avoid: Id | Iterable[Id] = ()
             ) -> Answer:
        """A short path, by default a shortest one unless there is a core.

        `max_error` fetches until it is proven within so many hops of the shortest. `all_paths`
        counts every shortest path, and lists `max_paths` of them. `avoid` leaves nodes out.
        """
        with self._working() as session:
            self._avoid(session, avoid, ends=[source, target])
            answer = self._route(session, [(source, target)], method, max_error, all_paths,
                                 max_paths, None, 0)[0]
        if answer.problem:
            raise UsageError(answer.problem)
        return answer

    def batch(self, pairs: Iterable[Sequence[Id]], *, method: Method = "auto",
              max_error: int | None = None, all_paths: bool = False, max_paths: int = 100,
              avoid: Id | Iterable[Id] = (), budget: int | None = None, audit: int = 0) -> Answers:
        """Answers many pairs, in order. Those with an end in common share their search.

        `pairs` may be a DataFrame of two columns, or with `source` and `target`. `budget` is the
        most requests for this call, within the network's own; "auto" plans how to spend it. Names
        to avoid are looked up first, even past it. `audit` solves so many random pairs exactly, to
        measure the error. The rest is as for `path`.
        """
        frame: Any = pairs
        if hasattr(frame, "itertuples"):
            named = {"source", "target"} <= set(frame.columns)
            pairs = (frame[["source", "target"]] if named else frame).itertuples(False, None)
        with self._working() as session:
            start = self.spend.requests
            self._avoid(session, avoid)
            ceilings = [] if budget is None else [
                max(0, _count("budget", budget) + start - self.spend.requests)]
            plans = method == "auto" and max_error is None and not self._settings["offline"]
            if plans and self._settings["budget"] is not None:
                ceilings.append(self._settings["budget"] - self.spend.requests)
            return self._route(session, pairs, method, max_error, all_paths, max_paths,
                               min(ceilings, default=None), _count("audit", audit))

    def paths_from(self, source: Id, targets: Iterable[Id], **options: Any) -> Answers:
        """A `batch` from one node to each of many."""
        return self.batch([(source, target) for target in _ids(targets)], **options)

    def paths_to(self, target: Id, sources: Iterable[Id], **options: Any) -> Answers:
        """A `batch` from each of many nodes to one."""
        return self.batch([(source, target) for source in _ids(sources)], **options)

    def among(self, names: Iterable[Id], **options: Any) -> Answers:
        """A `batch` of every two, both ways if edges are directed. See `Answers.matrix`."""
        choose = itertools.permutations if self.directed else itertools.combinations
        return self.batch(list(choose(dict.fromkeys(_ids(names)), 2)), **options)

    def around(self, center: Id, hops: int = 1, *, avoid: Id | Iterable[Id] = ()) -> Neighborhood:
        """Everyone within so many hops, and their edges. Each hop costs many times the last."""
        with self._working() as session:
            self._avoid(session, avoid, ends=[center])
            (node, _, obstacle, refusal), graph, complete, requests, stop = session.around(
                _native.id_of(center), _count("hops", hops, 10**6))
            self._check(stop)
        if node is None and stop is None and obstacle == "failed" and not refusal:
            raise ApiError(f"the API keeps failing on {center!r}")
        if node is None and stop is None and (refusal or obstacle is None):
            raise UsageError(refusal or f"{center!r} was not found; check the spelling", "center")
        return Neighborhood(*_parts_of(graph), self.directed, complete, requests, stop)

    def grow_core(self, size: int | str, seed: Id | None = None, *, node_count: int | None = None
                  ) -> Core:
        """Grows or resumes the core that methods "e", "h" and "m" route through.

        `size` is a number of nodes, or such as "6%" of a graph or of `node_count`. Without a
        `seed`, it goes on from the saved core.
        """
        if self.directed:
            raise UsageError("a core needs undirected edges; on directed ones, use exact search")
        with self._working() as session:
            if isinstance(size, str):
                size = _share_of(size, node_count or session.node_count())
            core = Core(**session.grow_core(_count("size", size),
                                            "" if seed is None else _native.id_of(seed)))
            self._check(core.stop)
            return core

    def build_index(self) -> int:
        """Builds the core's index now, as method "m" would at its first use. Returns its bytes."""
        with self._working() as session:
            size, stop = session.build_index()
            self._check(stop)
            return size

    def to_networkx(self, what: Literal["known", "core"] = "known") -> Any:
        """The known graph or its core, as for `Neighborhood.to_networkx`. Makes no request."""
        if what not in ("known", "core"):
            raise UsageError(f"`what` takes known or core, not {what}", "what")
        with self._working() as session:
            return _graph_of(*_parts_of(session.known(what == "core")), self.directed)

    def status(self, *, count: bool = False) -> Status:
        """What is known and spent. A large store's graph is estimated, unless `count`."""
        with self._working() as session:
            fields = session.status(count)
        store = fields.pop("store", None)
        return Status(**fields, store=None if store is None else Path(os.fsdecode(store)))

    def forget(self, name: Id) -> bool:
        """Erases a node from the store, and keeps it out. Returns whether it was there.

        Raises StoreError while another process or Network is fetching into that store.
        """
        with self._lock:
            with self._working() as session:
                text = _native.id_of(name)
                if session.status(False).get("store") is None:
                    return session.forget(text)  # It says why it cannot.
            self.close()
            try:
                with Network(self._opener, self._settings | {"offline": True}) as alone:
                    with alone._working() as session:
                        return session.forget(text)
            finally:
                budget = self._settings["budget"]
                left = None if budget is None else budget - self.spend.requests
                self._session = self._opener(self._settings | {"budget": left, "clear_wait": False})

    def _end_session(self) -> None:
        with self._working() as session:
            session.cancel(False)
            try:
                self._check(session.finish())
            finally:
                self._session, self._spent_before = None, self.spend
                session.close()

    @contextlib.contextmanager
    def _working(self) -> Iterator[_native.Session]:
        with self._lock:
            if self._session is None:
                raise UsageError("this network is closed; open it again")
            if self._busy:
                raise UsageError("a network cannot be used from within its own callbacks")
            self._busy = True
            try:
                yield self._session
            finally:
                self._busy = False

    def _check(self, stop: str | None) -> None:
        if stop in ("refused", "unavailable") and self._session is not None:
            raise ApiError(self._session.failure() or "the API keeps failing")

    def _avoid(self, session: _native.Session, avoid: Id | Iterable[Id],
               ends: Sequence[Id] = ()) -> None:
        names = _ids(avoid)
        nodes = set()
        for name, (node, stop, obstacle, refusal) in zip(names, session.avoid(names)):
            self._check(stop)
            if obstacle == "failed" and not refusal:
                raise ApiError(f"the API keeps failing on {name!r}")
            if node is None and (refusal or obstacle is None):
                why = f"cannot be looked up ({stop})" if stop else "was not found"
                raise UsageError(refusal or f"{name!r} {why}, and so cannot be avoided", "avoid")
            nodes.add(node)
        for end in _ids(ends) if names else []:
            if session.known_as(end) in nodes - {None}:
                raise UsageError(f"{end!r} is both asked about and avoided", "avoid")

    def _route(self, session: _native.Session, pairs: Iterable[object], method: str,
               max_error: int | None, all_paths: bool, max_paths: int, budget: int | None,
               audit: int) -> Answers:
        results = session.route(
            pairs, method, None if max_error is None else _count("max_error", max_error, 10**6),
            all_paths, _count("max_paths", max_paths), budget, audit)
        self._check(results.stop())
        return Answers._of(results, self.directed)


_open_networks: "weakref.WeakSet[Network]" = weakref.WeakSet()


@atexit.register
def _close_all() -> None:
    """A daemon thread must not be inside the library when the interpreter ends."""
    for network in list(_open_networks):
        with contextlib.suppress(Error):
            network.close()


def _parts_of(graph: "_native._Subgraph") -> tuple[list[Member], list[tuple[str, str]]]:
    members = [Member(*fields) for fields in graph[0]]
    return members, [(members[a].id, members[b].id) for a, b in graph[1]]


def _share_of(text: str, nodes: int | None) -> int:
    try:
        if not text.endswith("%"):
            return int(text)
        percent = float(text[:-1])
        if not 0 < percent <= 100:
            raise ValueError
    except ValueError:
        raise UsageError(f"`size` takes a number of nodes or such as '6%', not {text!r}",
                         "size") from None
    if nodes is None:
        raise UsageError("an API does not tell how many nodes it has; give `size` as a number, "
                         "or add `node_count`", "node_count")
    return max(1, int(nodes * percent / 100 + 1e-6))
