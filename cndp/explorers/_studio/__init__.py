"""The studio: the reader draws a network, and competes with the algorithms on it."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ... import InputError, Network
from ..._engine import excerpt
from ...network import arrays_of
from .._definition import Values
from .._explorer import Explorer
from .controls import controls_for, packing_for
from .drawing import plan_from, read_drawing
from .edits import is_own
from .plan import Plan, plan_of
from .shelf import Shelf
from .solving import Fault, network_of
from .view import draw


class Studio(Explorer):
    """An explorer that remembers its drawing. However often it is shown, it is the same one."""

    def __init__(self, first: Plan) -> None:
        self._shelf = Shelf(first)
        earlier = [] if os.environ.get("CNDP_FRAMES") else self._shelf.earlier()  # a website shows none of its author's
        super().__init__(draw, controls_for(first, earlier), _packing=packing_for(first, earlier))
        self._first = first
        self._live: Any = None

    @property
    def network(self) -> Network:
        """The network that is drawn now. A half-built one raises `InputError`.

        Its capacities are those of your design, or today's if the task is to widen what exists.
        """
        try:
            return network_of(self._live.values["history"].plan if self._live else self._first)
        except Fault as fault:
            raise InputError(f"The studio holds no whole network. {fault}") from None

    def _keep(self, values: Values) -> None:
        if is_own(values):
            self._shelf.keep(values["history"].plan, values["history"].sheet)

    def _ipython_display_(self) -> None:
        from IPython.display import display

        from .._live import Live

        if os.environ.get("CNDP_FRAMES"):
            super()._ipython_display_()
            return
        self._live = self._live or Live(self._definition, self._keep)
        display(self._live.widget)


def _first_plan(start: Any) -> Plan:
    if start is None:
        return Plan()
    if isinstance(start, Network) or hasattr(start, "network"):
        arrays_of(start)  # which refuses a design or a gadget
        return plan_of(start)
    if isinstance(start, Mapping):
        return plan_from(start)
    if isinstance(start, str | os.PathLike) and os.path.isfile(start):
        return read_drawing(Path(start).read_bytes())
    raise InputError(f"The studio starts from a Network, a drawing's file or nothing, and not from {excerpt(start)}.")


def studio(net: Network | Mapping[str, Any] | str | os.PathLike[str] | None = None, existing: bool = False) -> Studio:
    """Draw a network, and compete with the algorithms on it.

    The studio is comfortable up to 30 nodes. See the page *Studio*.

    Parameters
    ----------
    net
        What it starts from: a `Network`, the path of a file that the studio has saved, the data in such a file, or
        nothing.
    existing
        Whether the network's capacities are today's roads, and the task is to widen them, as in `expand`.

    Returns
    -------
    Explorer
        As the last value of a cell, it shows itself. Its `network` is the `Network` that it shows now.

    Examples
    --------
    >>> from cndp import examples, explorers
    >>> explorers.studio(examples.three_towns()).network
    <Network: 3 nodes, 3 edges, 3 commodities>
    """
    if existing and isinstance(net, Network) and net.capacity is None:
        raise InputError("This network has no capacities to widen. Give it `capacity`, or leave `existing` out.")
    plan = _first_plan(net)
    lacks_prices = isinstance(net, Network) and arrays_of(net).unpriced.any()  # so it cannot be built from nothing
    return Studio(plan._replace(widens=plan.widens or bool(existing or lacks_prices)))
