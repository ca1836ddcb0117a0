"""The user's function, as the library calls it."""

import warnings
from collections.abc import Callable, Iterable
from typing import Any

from ._ids import Ids
from .errors import Hidden, RetryAfter

Neighbors = Callable[[Any], Iterable[Any] | None]

_ENTRIES_COMPARED = 100_000


class Client:
    """Wraps the functions of `from_function`, and checks what they return.

    A call returns a list's ids, its state, and any wait as the text of a Retry-After header.
    """

    def __init__(self, neighbors: Neighbors, predecessors: Neighbors | None,
                 ids: Ids, *, undirected: bool) -> None:
        self._functions = {"out": neighbors, "in": predecessors or neighbors}
        self._ids = ids
        self._entries_left = _ENTRIES_COMPARED if undirected else 0
        self._first_lists: dict[str, set[str]] = {}

    def __call__(self, node: str, direction: str) -> tuple[list[str], str, str | None]:
        try:
            reply = self._functions[direction](self._ids.nodetype(node))
            if reply is None:
                return [], "gone", None
            ids = self._ids_in(reply, node)
        except Hidden:
            return [], "hidden", None
        except RetryAfter as wait:
            return [], "complete", wait._as_header()
        self._warn_if_one_way(node, ids)
        return ids, "complete", None

    def _ids_in(self, reply: Iterable[Any], node: str) -> list[str]:
        # These would pass for lists of letters, columns or keys, and be stored as such.
        wraps_a_list = isinstance(reply, dict) and any(
            value is None or isinstance(value, (list, tuple, str)) for value in reply.values())
        if wraps_a_list or isinstance(reply, (str, bytes)) or hasattr(reply, "columns"):
            raise TypeError(f"the neighbors of {node!r} must be a list of ids, not a whole "
                            f"{type(reply).__name__}; return the part that holds them")
        items = list(reply)
        try:
            return [self._ids.of_entry(item) for item in items]
        except TypeError as error:
            raise TypeError(f"in the neighbors of {node!r}: {error}; see `nodetype`") from None

    def _warn_if_one_way(self, node: str, ids: list[str]) -> None:
        """Checks, on the first lists only, that each edge is in the lists of both of its ends."""
        if self._entries_left <= 0:
            return
        for other in ids:
            if node not in self._first_lists.get(other, {node}):
                self._entries_left = 0
                warnings.warn(f"{node!r} lists {other!r}, but not the reverse. If links are "
                              "one-way, the answers are wrong: pass directed=True.", stacklevel=4)
                return
        self._first_lists[node] = set(ids)
        self._entries_left -= 1 + len(ids)
