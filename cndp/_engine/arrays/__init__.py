"""The network as arrays, with its shortest paths and its flows."""

from .arrays import Arrays
from .bushes import Bushes, all_or_nothing, bushes_on_paths
from .graph import Graph
from .paths import Paths, incidence
from .trees import Trees
