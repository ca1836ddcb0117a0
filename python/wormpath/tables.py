"""Reads pairs and names from files and pandas objects. The library chooses the columns."""

import json
import logging
import os
from collections.abc import Iterable
from typing import Any

from . import _native
from ._reporting import File

# Headings or numbers from 1, as a list or as text such as "ego,alter".
Columns = str | int | Iterable[str | int]


def read_pairs(table: File | Any, *, columns: Columns | None = None, sheet: str | None = None,
               real_names: str | Iterable[str] = (), header: bool | None = None,
               delimiter: str | None = None, encoding: str | None = None) -> list[tuple[str, str]]:
    """Returns the pairs of a file, a DataFrame or a Series, as `wormpath batch` reads them.

    Without `columns`, the headings or the values must show which two columns are meant; if they do
    not, this raises InputError. Rows with a missing value are left out, with a warning.
    `real_names` lists words such as "NA" that are names. The other keywords describe a file.
    """
    pairs, notices, warnings = _native.read_pairs(_reading(table, 2, dict(locals())))
    _log(notices, warnings)
    return pairs


def read_names(table: File | Any, *, columns: Columns | None = None, sheet: str | None = None,
               real_names: str | Iterable[str] = (), header: bool | None = None,
               delimiter: str | None = None, encoding: str | None = None) -> list[str]:
    """Returns the names of a file, a DataFrame or a Series. See `read_pairs`."""
    names, notices, warnings = _native.read_names(_reading(table, 1, dict(locals())))
    _log(notices, warnings)
    return names


def _is_pandas(value: Any) -> bool:
    return hasattr(value, "iloc") and hasattr(value, "isna")


def _reading(table: Any, wanted: int, keywords: dict[str, Any]) -> dict[str, Any]:
    """Returns the keywords as the native module takes them, for reading `wanted` columns."""
    real_names = keywords["real_names"]
    reading = keywords | {"real_names": [real_names] if isinstance(real_names, str)
                          else list(real_names)}
    if not _is_pandas(table):
        return reading | {"path": os.fsencode(os.path.expanduser(table)), "table": None,
                          "columns": _choices(keywords["columns"], [])}
    frame = _as_frame(table, wanted, keywords["columns"])
    labels = list(frame.columns)
    return reading | {
        "path": type(table).__name__, "columns": _choices(keywords["columns"], labels),
        "table": [(_heading(label), _cells(frame.iloc[:, at])) for at, label in enumerate(labels)]}


def _as_frame(table: Any, wanted: int, columns: Columns | None) -> Any:
    """Returns a DataFrame, with the index as its first columns if that holds nodes."""
    frame = table if hasattr(table, "columns") else table.to_frame()
    index = frame.index
    named = [name for name in index.names if name is not None and name not in frame.columns]
    is_chosen = any(name in named for name in _choices(columns, []))
    completes_pair = wanted == 2 and (
        len(frame.columns) < 2 or (len(index) > 1 and index.equals(frame.columns))
        or any(str(name).lower() in ("source", "target") for name in named))
    holds_nodes = bool(named) or index.dtype == object
    return frame.reset_index() if holds_nodes and (is_chosen or completes_pair) else frame


def _heading(label: Any) -> str:
    """A label that is a number gets a letter, so that it is not taken for a column's position."""
    if isinstance(label, tuple):
        return " ".join(str(part) for part in label if part != "")
    return f"c{label}" if isinstance(label, int) else str(label)


def _choices(columns: Columns | None, labels: list[Any]) -> list[str]:
    """Returns the columns as the library takes them. A DataFrame's labels come before numbers."""
    if columns is None:
        return []
    if isinstance(columns, str) and columns not in labels:
        return columns.split(",")
    chosen = [columns] if isinstance(columns, (str, int)) else list(columns)
    if all(labels.count(each) == 1 for each in chosen):
        return [str(labels.index(each) + 1) for each in chosen]
    return [str(each) for each in chosen]


def _cells(column: Any) -> list[str]:
    exact_below = 2**24 if str(column.dtype).lower() == "float32" else 2**53
    return ["" if is_missing else value if type(value) is str else _text(value, exact_below)
            for value, is_missing in zip(column.tolist(), column.isna().tolist())]


def _text(value: Any, exact_below: int) -> str:
    """pandas turns integers into floats if one is missing, which rounds those that are large."""
    if isinstance(value, float) and value.is_integer():
        return str(int(value)) if abs(value) < exact_below else f"{value:.5e}"
    if isinstance(value, (list, set)) or getattr(value, "ndim", 0) == 1:
        items = sorted(value, key=str) if isinstance(value, set) else value
        return json.dumps([_text(item, exact_below) for item in items], ensure_ascii=False)
    return str(value)


def _log(notices: list[str], warnings: list[str]) -> None:
    logger = logging.getLogger("wormpath")
    for notice in notices:
        logger.info(notice)
    for warning in warnings:
        logger.warning(warning)
