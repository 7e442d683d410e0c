"""The machinery under the algorithms. No reader has to open it. These are the parts that many files use."""

from .arguments import by_edge, checked_amounts, checked_capacity
from .arrays import Arrays, Bushes, Graph, Paths, Trees, all_or_nothing, bushes_on_paths, incidence
from .errors import InputError, SolverError, Unreachable, amount, excerpt, flag, warn, whole_number
from .floats import Array, bisect, frozen, lowest_point
from .latency.latency import Permanent, as_typed, is_closed, power_text, read_latency
from .lazy import is_installed, is_sympy, nx, pooch, sympy
from .markup import as_text, html_table, latex, with_decimals
from .routing.gaps import TRIP_GAP, trip_gaps
from .routing.wardrop import GAP, wardrop_flow
