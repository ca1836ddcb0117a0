"""Reads pairs and names from files and pandas objects. The library chooses the columns."""

import json
import logging
import os
from collections.abc import Iterable
from typing import Any

from . import _native
from ._reporting import File
from .errors import UsageError

# Headings or numbers from 1, as a list or as text such as "ego,alter".
Columns = str | int | Iterable[str | int]


class _RecordedName(str):
    """A name from a file that wormpath wrote. A batch asks about `id`, which it stood for then."""

    id: str
    api: str  # The API that the id belongs to, or "" if the file does not say.


def _has_recorded_id(name: str) -> bool:
    """Whether the name must go to the library in a batch, since only that takes recorded ids."""
    return isinstance(name, _RecordedName) and name.id != ""


def read_pairs(table: File | Any, *, columns: Columns | None = None, sheet: str | None = None,
               real_names: str | Iterable[str] = (), header: bool | None = None,
               delimiter: str | None = None, encoding: str | None = None) -> list[tuple[str, str]]:
    """Returns the pairs of a file, a DataFrame or a Series, as `wormpath batch` reads them.

    Without `columns`, the headings or the values must show which two columns are meant; if they do
    not, this raises InputError. Rows with a missing value are left out, with a warning.
    `real_names` lists words such as "NA" that are names. The other keywords describe a file.
    """
    return _read_table(table, 2, dict(locals()))[0]


def read_names(table: File | Any, *, columns: Columns | None = None, sheet: str | None = None,
               real_names: str | Iterable[str] = (), header: bool | None = None,
               delimiter: str | None = None, encoding: str | None = None) -> list[str]:
    """Returns the names of a file, a DataFrame or a Series. See `read_pairs`."""
    return _read_table(table, 1, dict(locals()))[0]


def _read_with_other_columns(table: Any, wanted: int, columns: Columns | None,
                             real_names: str | Iterable[str]
                             ) -> tuple[list[Any], list[dict[str, Any]]]:
    """Returns the pairs or names of a table, and for each of them the other cells of its row."""
    if not _is_pandas(table) and not isinstance(table, (str, os.PathLike)):
        raise UsageError("`keep_columns` goes with a file or a DataFrame", "keep_columns")
    nodes, read = _read_table(table, wanted, {
        "columns": columns, "real_names": real_names, "keep_columns": True,
        **dict.fromkeys(["sheet", "header", "delimiter", "encoding"])})
    rows = read["rows"]
    if _is_pandas(table) and read["positions"]:  # The frame's own values keep their types.
        rows = _as_frame(table, wanted, columns).iloc[
            [number - 1 for number in read["row_numbers"]], read["positions"]
        ].itertuples(False, None)
    return nodes, [dict(zip(read["headings"], cells)) for cells in rows]


def _read_table(table: Any, wanted: int, keywords: dict[str, Any]
                ) -> tuple[list[Any], dict[str, Any]]:
    """Returns the pairs or the names of a table, and all else that the native module has read."""
    reader = _native.read_pairs if wanted == 2 else _native.read_names
    read = reader(_reading(table, wanted, {"keep_columns": False} | keywords))
    _log(read["notices"], read["warnings"])
    nodes = read["pairs" if wanted == 2 else "names"]
    if not read["ids"]:
        return nodes, read
    names = _with_recorded_ids(
        [name for each in nodes for name in (each if wanted == 2 else [each])], read)
    return (list(zip(names[::2], names[1::2])) if wanted == 2 else names), read


def _with_recorded_ids(names: list[str], read: dict[str, Any]) -> list[str]:
    """Attaches the `ids` and the `api` that the native module has read, if any, to the names."""
    def recorded(text: str, recorded_id: str) -> str:
        name = _RecordedName(text)
        name.id, name.api = recorded_id, read["api"]
        return name

    return list(map(recorded, names, read["ids"])) if read["ids"] else names


def _nodes_reading(nodes: Any, columns: Columns | None) -> dict[str, Any]:
    """Returns the keywords for a table of nodes as the native module takes them."""
    if nodes is None:
        return {"node_table": None, "node_columns": _choices(columns, [])}
    if _is_pandas(nodes) and (nodes.ndim == 1 or any(nodes.index.names) or nodes.shape[1] == 1):
        nodes = nodes.reset_index(drop=nodes.ndim == 2 and nodes.index.name in nodes.columns)
    reading = _reading(nodes, 1, {"columns": columns, "real_names": ()})
    return {"nodes": reading["path"], "node_table": reading["table"],
            "node_columns": reading["columns"]}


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
