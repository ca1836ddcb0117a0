"""Writes a call of a Network as text, for the provenance of its result."""

import numbers
from collections.abc import Callable
from typing import Any

# These keywords can hold people's names, which a provenance must not show.
_WITHHELD = ("avoid", "real_names")


def written_call(call: Callable[..., object], given: dict[str, Any]) -> str:
    """Returns text such as "network.brokers(..., top=5)". `given` has the arguments by name.

    Keywords that have their default are left out, and "..." stands for anything that names people.
    """
    code = call.__code__
    words = [f"hops={given[name]}" if name == "hops" else "..."
             for name in code.co_varnames[1:code.co_argcount] if given[name] is not None]
    for name, default in (call.__kwdefaults__ or {}).items():
        value = given[name]
        if type(value) is type(default) and value == default:
            continue
        if name not in _WITHHELD and isinstance(value, (str, numbers.Real)):
            words.append(f"{name}={value!r}" if isinstance(value, str) else f"{name}={value}")
        else:
            words.append(f"{name}=...")
    return f"network.{call.__name__}({', '.join(words)})"
