"""Each trip's own gap. In the gap of all trips together, one that costs much hides the others."""

import numpy as np

from ..arrays import Bushes, Trees
from ..arrays.forest import sums_above
from ..floats import Array
from .merges import labels

TRIP_GAP = 1e-6  # a flow is an equilibrium only if no trip's gap is larger


def trip_gaps(bushes: Bushes, tau: Array, trees: Trees) -> Array:
    """For each commodity, the share of its travellers' time that they spend above its shortest path."""
    spent = _mean_times(bushes.with_flow(bushes.flow), tau)
    is_travelled = (spent > 0) & (bushes.graph.demand > 0)
    return np.divide(spent - trees.distance, spent, out=np.zeros(len(spent)), where=is_travelled)


def _mean_times(bushes: Bushes, tau: Array) -> Array:
    """The mean time in which each commodity's sink is reached. At a merge, each way counts by its flow."""
    graph = bushes.graph
    rows = len(bushes.arc)
    label, merges = labels(bushes)
    parent = label[graph.start_of(bushes.place, bushes.arc)]
    last_merge, since_then = sums_above(parent, merges + 1, tau[graph.edge[bushes.arc]])

    ways = (label[bushes.place] >= rows).nonzero()[0]
    head = label[bushes.place[ways]] - rows
    share = bushes.flow[ways] / np.bincount(head, bushes.flow[ways])[head]
    tail = last_merge[ways]
    time = since_then[ways]
    at_merge: Array = np.zeros(merges + 1)  # the last entry is for the origins
    for _ in range(merges):  # each pass settles the merges that follow the settled ones
        before = at_merge
        at_merge = np.bincount(head, share * (before[tail] + time), merges + 1)
        if (at_merge == before).all():
            break
    by_label = np.concatenate([at_merge[last_merge] + since_then, at_merge])
    return by_label[label[graph.goal]]
