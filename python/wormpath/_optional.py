"""Imports pandas or NetworkX at first use, so that the package does not depend on them."""

import importlib
from typing import Any


def load(name: str) -> Any:
    try:
        return importlib.import_module(name)
    except ImportError as error:
        raise ImportError(f"this needs {name}; install it with `pip install {name}`") from error
