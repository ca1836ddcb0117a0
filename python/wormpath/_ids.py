"""Turns the nodes that a user or a user's function gives into the library's ids, which are text."""

import decimal
import itertools
import os
from collections.abc import Callable, Iterable, Sized
from typing import Any

from . import _native
from .errors import InputError, UsageError
from .tables import _is_pandas, _RecordedName, read_names, read_pairs


def _too_many(option: str, noun: str) -> UsageError:
    return UsageError(f"`{option}` takes up to {_native.max_names:,} {noun}, and was given more; "
                      "give fewer in one call", option)


def limited(values: Iterable[Any], option: str, noun: str = "names") -> list[Any]:
    """Returns the values as a list. Raises UsageError if there are too many, even endlessly so."""
    taken: Any = values if isinstance(values, Sized) else list(
        itertools.islice(values, _native.max_names + 1))
    if len(taken) > _native.max_names:
        raise _too_many(option, noun)
    return list(taken)


def _text_of(node: Any) -> str:
    if isinstance(node, decimal.Decimal) and node.is_finite():  # 1.50 and 1.5 are one node.
        digits = format(node, "f") if node else "0"
        return digits.rstrip("0").rstrip(".") if "." in digits else digits
    return "0.0" if isinstance(node, float) and node == 0 else str(node)


class Ids:
    """Gives every way to write a node the same id, which is the text of `nodetype(node)`.

    A Network uses it for its arguments, and a Client for the entries of lists.
    """

    def __init__(self, nodetype: Callable[[str], Any] = str) -> None:
        self.nodetype = nodetype
        self._arguments: dict[Any, str] = {}  # The id under which each node was last asked about.

    def of_argument(self, value: Any) -> str:
        """Returns the id of a str, a whole number or a value of the `nodetype`."""
        if self.nodetype is str:
            is_text = type(value) is str or type(value) is _RecordedName
            return value if is_text else _native.id_of(value)  # type: ignore[no-any-return]
        try:
            text = _native.id_of(value)
        except TypeError:
            if not self._stands_for(text := self._text_of_value(value), value):
                raise
        text = self.canonical(text)
        try:
            node = self.nodetype(text)
            if self._stands_for(text, node):
                self._arguments[node] = text
        except Exception:  # The node cannot be hashed, or the function's call will report this.
            pass
        return text

    def of_arguments(self, names: Any, option: str, **reading: Any) -> list[str]:
        """Returns the ids of one name, of many, or of a table that `reading` describes."""
        if isinstance(names, str) and os.path.splitext(names)[1] and os.path.isfile(names):
            raise UsageError(f"{names!r} could be a name or a file; give `{option}` a pathlib.Path "
                             "for the names in that file, or a list for that one name", option)
        return [self.of_argument(name)
                for name in limited(self._names_in(names, reading), option)]

    def of_different(self, names: Any, **reading: Any) -> list[str]:
        """Returns the different ids for `among`, and reads no further than its limit."""
        if isinstance(names, (str, bytes)):  # One name would make no pair, so this is a file.
            if not os.path.exists(os.path.expanduser(names)):
                raise UsageError("`among` takes a list of names, or a file of them, and there is "
                                 f"no file {names!r}", "among")
            names = _read(read_names, names, reading)
            reading = {}
        different: dict[str, None] = {}
        for count, name in enumerate(self._names_in(names, reading)):
            different[self.of_argument(name)] = None
            if count >= _native.max_names:
                raise _too_many("among", "names, counting repeats")
            if len(different) > _native.max_names_among:
                raise UsageError(
                    f"`among` takes up to {_native.max_names_among:,} different names, and was "
                    "given more; ask about a sample of the pairs instead", "among")
        return list(different)

    def of_pairs(self, pairs: Any, **reading: Any) -> list[tuple[str, str]]:
        """Returns the pairs of a list or a table, in a form that the native module takes."""
        if isinstance(pairs, (str, os.PathLike)) or (_is_pandas(pairs) and not _holds_pairs(pairs)):
            pairs = _read(read_pairs, pairs, reading)
        else:
            _refuse_columns(reading)
        result = limited(pairs, "pairs", "pairs")
        if self.nodetype is str:  # The native module checks and converts these much faster.
            return result
        for index, pair in enumerate(result):
            is_sequence = hasattr(pair, "__getitem__") and hasattr(pair, "__len__")
            if not is_sequence or isinstance(pair, (str, dict)) or len(pair) != 2:
                raise TypeError(f"each pair must be a source and a target, not {pair!r}")
            source, target = pair
            result[index] = self.of_argument(source), self.of_argument(target)
        return result

    def of_entry(self, value: Any) -> str:
        """Returns the id of an entry in a list that the user's function has returned."""
        if self.nodetype is str:
            return _native.id_of(value)
        is_node = type(value) is self.nodetype
        text = _text_of(value) if is_node else self.canonical(self._text_of_value(value))
        try:
            asked_as = self._arguments.get(value, text)
        except TypeError:
            return text
        # Two ids for one node would let a search prove that there is no path to it.
        if asked_as != text:
            raise UsageError(f"{asked_as} and the function's {text} are equal, but are written "
                             f"differently; ask about {text!r}, or give a `nodetype` that makes "
                             "one value of both", "nodetype")
        return text

    def _names_in(self, names: Any, reading: dict[str, Any]) -> Iterable[Any]:
        is_file = isinstance(names, os.PathLike) and not self._stands_for(str(names), names)
        if is_file or _is_pandas(names):
            return _read(read_names, names, reading)
        _refuse_columns(reading)
        is_many = isinstance(names, Iterable) and not isinstance(names, (str, bytes))
        return names if is_many else [names]  # type: ignore[no-any-return]

    def _text_of_value(self, value: Any) -> str:
        """Writes a whole float as its digits if the `nodetype` reads only those, as `int` does."""
        text = str(value)
        if isinstance(value, float) and value.is_integer() and not self._stands_for(text, value):
            return str(int(value)) if self._stands_for(str(int(value)), value) else text
        return text

    def canonical(self, text: str) -> str:
        """Keeps the text as it is unless the node's own text is known to give the same node."""
        try:
            node = self.nodetype(text)
        except Exception:
            return text
        own = _text_of(node)
        return own if own == text or self._stands_for(own, node) else text

    def _stands_for(self, text: str, node: Any) -> bool:
        try:
            return bool(self.nodetype(text) == node)
        except Exception:
            return False


def _holds_pairs(table: Any) -> bool:
    """Whether this is a Series whose values are pairs, as `frame.apply(tuple, axis=1)` makes."""
    return table.ndim == 1 and all(
        isinstance(value, (tuple, list)) and len(value) == 2 for value in table)


def _refuse_columns(reading: dict[str, Any]) -> None:
    if reading.get("columns") is not None:
        raise UsageError("`columns` goes with a file or a DataFrame", "columns")


def _read(reader: Callable[..., list[Any]], table: Any, reading: dict[str, Any]) -> list[Any]:
    """Reads a table. If the fix is a keyword that the call lacks, the error says who has it."""
    try:
        return reader(table, **reading)
    except InputError as error:
        if error.option and not any(key.startswith(error.option) for key in reading):
            error.args = (f"{error} (that is a keyword of wormpath.{reader.__name__}, whose result "
                          "you can pass here)",)
        raise
