"""The studio on the website, which cannot solve a new network: Braess's, with roads to switch and to widen."""

import functools
import math

from ... import Network, equilibrium, examples, optimum
from ..._scene.maps import Grip, Map, Scales, Switch, Touch
from .._definition import Control, Slider, Switches, View, steps
from .._explorer import Explorer
from .plan import plan_of
from .scores import HEIGHT, OPTIMUM, OWN, challenges, scoreboard, standing
from .solving import Fault, algorithms, own_design

SCALES = Scales(3, 2)
WIDTHS = steps(0.5, 3, 0.25)


def fixed_studio() -> Explorer:
    braess = examples.braess()
    whole = plan_of(braess)
    names = [f"{edge.tail}→{edge.head}" for edge in braess.edges]
    labels = [f"S = {edge.latency}\nprice {edge.price:g}" for edge in braess.edges]
    empty = Network(braess.edges, [("s", "t", 0)], positions=braess.positions)
    best = functools.cache(optimum)

    def draw(on: frozenset[str], sa: float, bt: float) -> View:
        capacity = [z if name in on else 0 for name, z in zip(names, [sa, math.inf, math.inf, bt, math.inf])]
        there = [e for e, name in enumerate(names) if name in on]
        plan = whole._replace(roads=tuple(whole.roads[e]._replace(capacity=capacity[e]) for e in there))
        try:
            designs = dict(algorithms(plan))
            net = designs["relaxation"].network
            designs |= {OWN: own_design(plan, net), OPTIMUM: best(net)}
            sentence = standing(designs)
        except Fault:
            designs = {}
            sentence = "The trip s → t has no route. Switch on roads that lead there."
        sliders = {0: Grip("sa", WIDTHS, sa), 3: Grip("bt", WIDTHS, bt)}
        touch = Touch(
            {e: grip for e, grip in sliders.items() if e in there},
            {e: Switch(["on", name], name in on) for e, name in enumerate(names)},
        )
        design = equilibrium(braess if designs else empty, capacity)
        drawing = Map(design, SCALES, labels, touch=touch, pace=(1, 1.5), size=complex(440, HEIGHT))
        scores = challenges(designs, len(there) - 1, names[there[-1]]) if designs else challenges(designs)
        return View([drawing, scoreboard(designs, [drawing.roads[e] for e in there], SCALES, None, scores)], sentence)

    controls: dict[str, Control] = {
        "on": Switches("Roads:", frozenset(names[:4]), names, names),
        "sa": Slider("Width of s → a", 1, WIDTHS),
        "bt": Slider("Width of b → t", 1, WIDTHS),
    }
    return Explorer(draw, controls, "the whole studio, in which you draw any network. The command cndp lab opens it")
