"""The menu of networks that several explorers share. It ends with the reader's latest drawing."""

import functools
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from .. import InputError, Network, relax
from ._definition import Control, Menu, Options, Values, View
from ._explorer import Explorer
from ._studio.drawing import read_drawing
from ._studio.shelf import latest_drawing
from ._studio.solving import network_of

GIVEN = "the network in the code"
MINE = "My network"
MOST_ROADS = 200  # in a drawing, or in a network that is stepped through


def limited(net: Network) -> Network:
    if len(net.edges) > MOST_ROADS:
        raise InputError(f"The network has {len(net.edges):,} roads, and this explorer takes up to {MOST_ROADS}.")
    return net


@functools.lru_cache(maxsize=4)  # the same drawing gives the same object, under which the explorers keep their results
def _network_in(drawing: bytes) -> Network:
    try:
        net = limited(network_of(read_drawing(drawing)))
        relax(net)
    except InputError as fault:
        raise InputError(f"Your latest drawing cannot be used yet. Correct it in the studio. {fault}") from None
    return net


class Networks:
    """An explorer's networks by name. It starts from the one that its cell has `given`, or else from the first."""

    def __init__(self, given: Network | None, built_in: Mapping[str, Any], framed: int | None = None) -> None:
        self.known = dict(built_in)
        if given is not None:
            relax(given)  # which refuses what is no network, or has no prices
            self.known = {GIVEN: given} | self.known
        names = list(self.known)
        self.menu = Menu("Network", names[0], [*names, MINE], names[:framed] if given is None else names[:1])

    def __getitem__(self, name: str) -> Any:
        if name != MINE:
            return self.known[name]
        drawing = latest_drawing()
        if drawing is None:
            raise InputError("You have not drawn a network yet. Draw one in the studio, and it will be here.")
        return _network_in(drawing)

    def options(self, offered: Callable[[Any], Sequence[Any]]) -> Options:
        """Another control's options, which depend on the network. A faulty drawing has none, which hides it."""

        def now(values: Values) -> Sequence[Any]:
            try:
                return offered(self[values["network"]])
            except InputError:
                return []

        return now

    def explorer(self, draw: Callable[..., View], controls: Mapping[str, Control], **settings: Any) -> Explorer:
        """`draw` takes the network first. What it refuses is a sentence, with no picture of another network left."""

        def drawn(network: str, **values: Any) -> View:
            try:
                view = draw(self[network], **values)
            except InputError as fault:
                if network != MINE:
                    raise
                view = View([], str(fault))
            return view._replace(drawing=network == MINE)

        return Explorer(drawn, {"network": self.menu, **controls}, **settings)
