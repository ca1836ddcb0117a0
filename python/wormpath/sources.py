"""Opening a network."""

import datetime
import logging
import math
import os
from collections.abc import Callable, Iterable
from typing import Any, Literal

from . import _native
from ._client import Client, Neighbors
from ._ids import Ids
from ._reporting import File
from .errors import UsageError
from .network import Network
from .progress import Watcher, _as_callback
from .tables import Columns, _nodes_reading, _reading

Edges = Literal["mutual", "either", "directed"]
Period = str | float | datetime.timedelta


def _milliseconds(period: Period) -> int:
    if isinstance(period, str):
        return _native.milliseconds_in(period)
    seconds = period.total_seconds() if isinstance(period, datetime.timedelta) else period
    if not 0 <= seconds < 1e12:
        raise UsageError(f"a period must be from 0 seconds on, not {period}", "max_age")
    return math.ceil(1000 * seconds)


def _open(opener: Callable[[dict[str, Any]], _native.Session], settings: dict[str, Any]) -> Network:
    convert: dict[str, Callable[[Any], object]] = {
        "rate": lambda rate: [str(each) for each in (
            rate if isinstance(rate, Iterable) and not isinstance(rate, str) else [rate])],
        "max_age": _milliseconds,
        "cache_memory": lambda megabytes: megabytes << 20,
        "index_memory": lambda megabytes: megabytes << 20,
    } | dict.fromkeys(["api", "path", "store"], lambda file: os.fsencode(os.path.expanduser(file)))
    settings = {key: convert[key](value) if key in convert and value is not None else value
                for key, value in settings.items()}
    if settings["store"]:  # `forget` opens the store again, perhaps after a change of folder.
        settings["store"] = os.path.abspath(settings["store"])
    logger = logging.getLogger("wormpath")
    return Network(opener, settings | {"on_notice": logger.info, "on_warning": logger.warning,
                                       "on_progress": _as_callback(settings["progress"])})


def open_api(api: File, *, base_url: str | None = None, store: File | None = None,
             edges: Edges | None = None, budget: int | None = None, offline: bool = False,
             rate: str | Iterable[str] | None = None, concurrency: int | None = None,
             max_pages: int | None = None, page_size: int | None = None,
             max_age: Period | None = None, token: str | None = None, contact: str | None = None,
             free_redirects: bool = False, moved: bool = False, clear_wait: bool = False,
             random_seed: int | None = None, cache_memory: int | None = None,
             index_memory: int | None = None, progress: Watcher | None = None,
             verbose: bool = False) -> Network:
    """Opens a preset such as "bluesky", or a TOML file. Makes no request.

    The keywords are the command line's flags, with the same defaults, and so the same store.
    `budget` is for the life of the network. `max_age` is seconds, a timedelta or text like "7d".
    `token` and `contact` replace those of the environment. `progress` is a function that takes a
    Progress, or a tqdm bar. `verbose` logs every request as a notice.
    """
    return _open(_native.api_session, dict(locals()))


def open_graph(path: File | Any, *, edges: Edges | None = None, store: File | None = None,
               budget: int | None = None, offline: bool = False, page_size: int | None = None,
               max_pages: int | None = None, header: bool | None = None,
               delimiter: str | None = None, encoding: str | None = None,
               random_seed: int | None = None, index_memory: int | None = None,
               progress: Watcher | None = None, columns: Columns | None = None,
               sheet: str | None = None, real_names: str | Iterable[str] = (),
               nodes: File | Any = None, node_columns: Columns | None = None) -> Network:
    """Reads a graph's file or a DataFrame of links, and counts the requests that an API would need.

    `read_pairs` explains the keywords that describe the table, and `open_api` the others.
    `nodes` is a file, a DataFrame or a Series that gives names to the ids. `node_columns` chooses
    its columns of ids and of names, if they are not clear.
    """
    settings = _reading(path, 2, dict(locals()))
    return _open(_native.graph_session, settings | _nodes_reading(nodes, node_columns))


def from_function(neighbors: Neighbors, *, directed: bool = False,
                  predecessors: Neighbors | None = None, nodetype: Callable[[str], Any] = str,
                  store: File | None = None, name: str = "function",
                  rate: str | Iterable[str] | None = None, budget: int | None = None,
                  offline: bool = False, max_age: Period | None = None, moved: bool = False,
                  random_seed: int | None = None, cache_memory: int | None = None,
                  index_memory: int | None = None, progress: Watcher | None = None,
                  clear_wait: bool = False) -> Network:
    """Puts your own client behind wormpath's store and rate limit. Each call is one request.

    `neighbors` gets `nodetype(id)`, and returns all of that node's neighbors, or None if there is
    no such node. It may raise Hidden or RetryAfter. Any other exception reaches you, and nothing is
    stored of that call. Unless `directed`, each edge must be in the lists of both of its ends.
    `predecessors` gives the links into a node, which makes a directed search far cheaper.

    A node's id is `str(nodetype(...))` of however it was written, so with `nodetype=float` the end
    1 is the function's 1.0. `nodetype` is called often, and should be a plain conversion.

    Without a `store`, lists are kept in memory. A store that was filled under another `name` is
    refused. The other keywords mean what they do for `open_api`.
    """
    settings = dict(locals())
    if not callable(neighbors) or not (predecessors is None or callable(predecessors)):
        raise TypeError("from_function takes functions from an id to the ids of its neighbors")

    owner = getattr(neighbors, "__self__", None)  # For `graph.neighbors`, this is a NetworkX graph.
    directed = directed or (hasattr(owner, "is_directed") and getattr(owner, "is_directed")())
    ids = Ids(nodetype)
    list_of = Client(neighbors, predecessors, ids, undirected=not (directed or predecessors))
    has_in_lists = predecessors is not None
    return _open(_native.function_session, settings | {
        "list_of": list_of, "ids": ids, "has_in_lists": has_in_lists,
        "canonical_id": None if nodetype is str else ids.canonical,
        "directed": directed or has_in_lists})
