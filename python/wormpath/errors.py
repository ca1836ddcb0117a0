"""Exceptions. "No path" and "budget spent" are answers, and raise nothing."""


class Error(Exception):
    """The base of wormpath's errors. `option` names the argument to change, or is empty."""

    def __init__(self, message: str, option: str = "") -> None:
        super().__init__(message)
        self.option = option


class UsageError(Error, ValueError):
    """An argument's value, or arguments that do not go together."""


class SeedError(UsageError):
    """The seed of a core does not exist, or hides its list. Another may do."""


class ConfigurationError(Error):
    """An API's description, or its fit with the server."""


class InputError(Error):
    """A file that is missing or cannot be read."""


class StoreError(Error):
    """A store that is locked, damaged, full or another network's."""


class ApiError(Error):
    """The API refused the credentials or kept failing. What was fetched is kept."""


class RetryAfter(Exception):
    """Raise it in the function of `from_function` to be called again after so many seconds."""

    def __init__(self, seconds: float | str = 0) -> None:
        super().__init__(seconds)
        self.seconds = float(seconds)


class Hidden(Exception):
    """Raise it in the function of `from_function` for a node whose list is private."""
