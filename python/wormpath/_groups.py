"""Turns what a user gives as the groups of a study into the form that the library takes."""

import os
from collections.abc import Mapping
from typing import Any, NamedTuple

from . import _native
from ._ids import Ids
from .errors import UsageError
from .tables import _as_frame, _choices, _is_pandas, _log, _reading, _with_recorded_ids


class Group(NamedTuple):
    label: str
    names: list[str]
    address: str = ""


def groups_of(ids: Ids, group: Any, other: Any, group_by: str | int | None,
              reading: dict[str, Any]) -> list[Group]:
    """Returns the groups of a call. `reading` has the keywords that describe a table."""
    if group is None and other is not None:
        raise UsageError("`other` goes with `group`; give a single group as `group`", "other")
    if group_by is not None:
        if other is not None or not _is_table(group):
            raise UsageError("`group_by` takes its column from one DataFrame or file", "group_by")
        return _read_groups(ids, group, group_by, reading)
    if isinstance(other, Mapping) or (isinstance(group, Mapping) and other is not None):
        raise UsageError("a dict holds all the groups of a study; leave out `other`", "other")
    if isinstance(group, Mapping):
        if not group:
            raise UsageError("the dict of groups is empty", "group")
        given = {str(label): names for label, names in group.items()}
        if len(given) < len(group):
            raise UsageError("two labels of the dict of groups are the same as text", "group")
        _refuse_unused(list(given.values()), reading)
        return [_group_of(ids, names, reading)._replace(label=label)
                for label, names in given.items()]
    arguments = [each for each in (group, other) if each is not None]
    _refuse_unused(arguments, reading)
    groups = [_group_of(ids, each, reading) for each in arguments]
    if len(groups) == 2 and groups[0].label == groups[1].label:
        return [each._replace(label="") for each in groups]
    return groups


def _is_table(value: Any) -> bool:
    return _is_pandas(value) or isinstance(value, (str, os.PathLike))


def _refuse_unused(arguments: list[Any], reading: dict[str, Any]) -> None:
    for option in ("columns", "sheet"):
        if reading[option] is not None and not any(map(_is_table, arguments)):
            raise UsageError(f"`{option}` goes with a file or a DataFrame", option)


def _group_of(ids: Ids, names: Any, reading: dict[str, Any]) -> Group:
    if isinstance(names, str) and not (os.path.exists(os.path.expanduser(names))
                                       or _native.is_list_address(names)):
        raise UsageError("a group is a list of names, a table, or the address of a list on the "
                         f"service, and there is no file {names!r}", "group")
    if not _is_table(names):
        return Group("", ids.of_arguments(names, "group"))
    group, = _read_groups(ids, names, None, reading)
    return group._replace(label="") if _is_pandas(names) else group


def _read_groups(ids: Ids, table: Any, group_by: str | int | None, reading: dict[str, Any]
                 ) -> list[Group]:
    column = None
    if group_by is not None:
        if _is_pandas(table):
            # The names or the labels can be in the index, as in a Series of labels by name.
            table = _as_frame(table, 2, [group_by, *_choices(reading["columns"], [])])
        column, = _choices([group_by], list(table.columns) if _is_pandas(table) else [])
    read = _native.read_groups(_reading(table, 1, reading) | {"group_by": column})
    _log(read["notices"], read["warnings"])
    return [Group(each["label"], ids.of_arguments(_with_recorded_ids(each["names"], each), "group"),
                  each["address"]) for each in read["groups"]]
