"""Reports to the user how far long work has come."""

from collections.abc import Callable
from typing import Any, NamedTuple, Protocol


class Progress(NamedTuple):
    """How far a call has come in a stage such as "core" or "pairs". `total` is 0 if unknown."""

    stage: str
    done: int
    total: int
    requests: int
    wait_seconds: float


class Bar(Protocol):
    """The part of a tqdm bar that is used."""

    n: Any

    def reset(self, total: Any = None) -> Any: ...
    def update(self, n: Any = 1) -> Any: ...
    def set_description(self, desc: Any = None, refresh: Any = True) -> Any: ...
    def set_postfix_str(self, s: str = "", refresh: bool = True) -> Any: ...


Watcher = Callable[[Progress], object] | Bar


def _as_callback(watcher: Watcher | None) -> Callable[..., object] | None:
    """Returns a function that takes the fields of Progress, and then any estimate of a study."""
    if watcher is None:
        return None
    if isinstance(watcher, type) or not (callable(watcher) or hasattr(watcher, "set_description")):
        raise TypeError(f"`progress` takes a function or a bar, such as tqdm(), not {watcher!r}")
    if callable(watcher):
        function = watcher
        return lambda *fields: function(Progress(*fields[:-1]))
    bar: Bar = watcher
    shown = None

    def move_bar(*fields: Any) -> None:
        nonlocal shown
        now, estimate = Progress(*fields[:-1]), fields[-1]
        if shown != (now.stage, now.total) or now.done < bar.n:
            shown = (now.stage, now.total)
            bar.set_description(now.stage, refresh=False)
            bar.reset(total=now.total)
        waiting = f", waiting {now.wait_seconds:.0f} s for quota" if now.wait_seconds >= 1 else ""
        bar.update(now.done - bar.n)
        parts = ["{:.2f} ({:.2f} to {:.2f})".format(*estimate) if estimate else "",
                 f"{now.requests} requests{waiting}" if now.requests else ""]
        bar.set_postfix_str(", ".join(filter(None, parts)))

    return move_bar
