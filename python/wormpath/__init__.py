"""Short paths between people in a social network that is seen through a rate-limited API.

    with wormpath.open_api("bluesky", budget=500) as network:
        answer = network.path("ann.example", "bo.example")
        study = network.separation(["ann.example", "bo.example", "cy.example"], precision=0.1)

Notices go to the logger "wormpath" at the level INFO. If a result is not quite what was asked for,
that is logged as a WARNING.
"""

from . import _native
from .answers import Answer, Answers
from .brokers import Broker, Brokers
from .errors import (ApiError, ConfigurationError, Error, Hidden, InputError, RetryAfter, SeedError,
                     StoreError, UsageError)
from .experiments import Experiment
from .network import Network
from .progress import Progress
from .reports import (Core, Member, Neighborhood, Person, Probe, Spend, Status, StoreStatus,
                      store_status)
from .separation import HopShare, Separation, Separations
from .sources import from_function, open_api, open_graph
from .summary import Audit, Estimate, Provenance, Summary
from .tables import read_names, read_pairs

__version__ = _native.version
__all__ = [
    "Answer", "Answers", "ApiError", "Audit", "Broker", "Brokers", "ConfigurationError", "Core",
    "Error", "Estimate", "Experiment", "Hidden", "HopShare", "InputError", "Member", "Neighborhood",
    "Network", "Person", "Probe", "Progress", "Provenance", "RetryAfter", "SeedError", "Separation",
    "Separations", "Spend", "Status", "StoreError", "StoreStatus", "Summary", "UsageError",
    "from_function", "open_api", "open_graph", "read_names", "read_pairs", "store_status",
]
