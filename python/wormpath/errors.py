"""Exceptions. "No path" and "budget spent" are answers, and raise nothing."""

import datetime
import math


class Error(Exception):
    """The base of wormpath's errors. `option` names the argument to change, or is empty."""

    def __init__(self, message: str, option: str = "") -> None:
        super().__init__(message)
        self.option = option


class UsageError(Error, ValueError):
    """An argument's value, or arguments that do not go together."""


class SeedError(UsageError):
    """The node to grow a core from does not exist, or hides its list. Try another node."""


class ConfigurationError(Error):
    """An API's description is invalid, or does not match the server's replies."""


class InputError(Error):
    """A file that is missing or cannot be read."""


class StoreError(Error):
    """A store that is locked, damaged, full or another network's."""


class ApiError(Error):
    """The API refused the credentials or kept failing. What was fetched is kept."""


class RetryAfter(Exception):
    """Raise it in the function of `from_function` to be called again later.

    It takes seconds, a Unix time, a timedelta, a datetime or the text of a Retry-After header. For
    None, an unreadable value or a time more than about a day away, the waits start at a second and
    grow. A longer duration than 25 hours is cut to that. The attribute `seconds` is NaN unless a
    number or a timedelta was given.
    """

    def __init__(self, seconds: float | str | datetime.timedelta | datetime.datetime | None = 0
                 ) -> None:
        super().__init__(seconds)
        self.seconds = math.nan
        self._text = ""
        if isinstance(seconds, datetime.datetime):
            self._text = f"{seconds.timestamp():.3f}"
        elif isinstance(seconds, datetime.timedelta):
            self.seconds = seconds.total_seconds()
        elif seconds is not None:
            try:
                self.seconds = float(seconds)
            except ValueError:
                self._text = str(seconds)

    def _as_header(self) -> str:
        return self._text if math.isnan(self.seconds) else f"{max(0, self.seconds):.6f}"


class Hidden(Exception):
    """Raise it in the function of `from_function` for a node whose list is private."""
